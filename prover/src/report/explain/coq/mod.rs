//! The theorem as a Coq file, which proves it by running the verified checker on the certificate's
//! bytes.
//!
//! What a user wrote appears in string literals, and in one `comment`.

mod claim;
mod comment;
mod grammar;
mod rules;
mod source;
mod tree;

use hopump_check::Theorem;
use source::Source;

const HEAD: &str = "\
(* Written by hopump. To check it, run this in a copy of hopump's source:

     make -C checker/coq
     coqc -Q checker/coq/theories Hopump FILE.v

   Spec.v defines the terms of the theorem, and Export.v the notation of the rules. *)

From Hopump Require Import Export.
Open Scope string_scope.
Open Scope list_scope.
Open Scope N_scope.
";

/// Coq recurses on the length of a string and of a list, so both are kept short.
const LINE_BYTES: usize = 50;
const PART_LINES: usize = 200;

pub fn render(theorem: &Theorem) -> String {
    let mut source = Source::default();
    source.lines(HEAD);
    comment::write(&mut source, theorem);
    grammar::write(&mut source, theorem.grammar());
    let claim = claim::state(&mut source, theorem);
    bytes(&mut source, &theorem.certificate().to_bytes());
    claim.prove(&mut source);
    source.finish()
}

fn bytes(source: &mut Source, bytes: &[u8]) {
    source.lines("\n(** The bytes of the certificate. The statement does not depend on them. *)\n");
    let parts = bytes.chunks(LINE_BYTES * PART_LINES);
    let count = parts.len();
    for (number, part) in parts.enumerate() {
        let lines: Vec<String> = part.chunks(LINE_BYTES).map(hexadecimal_line).collect();
        source.lines(&format!(
            "Definition part{number} := [\n{} ].\n",
            lines.join(";\n")
        ));
    }
    source.lines("Definition certificate := hexadecimal (concat");
    source.list((0..count).map(|number| format!("part{number}")));
    source.lines(").\n");
}

fn hexadecimal_line(bytes: &[u8]) -> String {
    let digits: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    format!("  \"{digits}\"")
}
