//! The file format. The decoder here follows the definitions in `docs/reference/format.md`, and
//! uses no bincode.

use crate::kit::*;
use crate::notation::{Builder, Tokens, eat, embedding, next, tokens};
use crate::tame::register;
use hopump_check::{Ask, Certificate, Claim, ReadOptions, Rejection, read_grammar};
use hopump_kernel::certificate::proof::Proof;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};

fn page() -> &'static str {
    let mut pages = hopump_manual::ARCHIVED_PAGES.iter();
    pages.find(|(name, _)| *name == "format.md").unwrap().1
}

fn block(language: &str) -> &'static str {
    page()
        .split_once(&format!("```{language}"))
        .unwrap()
        .1
        .split_once("```")
        .unwrap()
        .0
}

fn example() -> Vec<u8> {
    let digits = block("hex")
        .lines()
        .flat_map(|line| line.split('#').next().unwrap().split_whitespace());
    digits
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect()
}

fn sealed(payload: &[u8]) -> Vec<u8> {
    sealed_as(1, payload)
}

fn sealed_as(version: u8, payload: &[u8]) -> Vec<u8> {
    let bytes = [b"HOPUMP\0\x1a".as_slice(), &[version, 0, 0, 0], payload].concat();
    [bytes.as_slice(), &Sha256::digest(&bytes)].concat()
}

#[derive(Clone)]
enum Kind {
    Named(String, Option<Box<Kind>>),
    List(Box<Kind>),
    Optional(Box<Kind>),
    Pair(Box<[Kind; 2]>),
    Record(Vec<(String, Kind)>),
    Variants(BTreeMap<u64, (String, Vec<Kind>)>),
}

fn kind(text: &mut Tokens) -> Kind {
    match next(text).as_str() {
        "?" => Kind::Optional(Box::new(kind(text))),
        "[" => (Kind::List(Box::new(kind(text))), next(text)).0,
        "(" => (Kind::Pair(Box::new([kind(text), kind(text)])), next(text)).0,
        "{" => {
            let mut fields = Vec::new();
            while !eat(text, "}") {
                fields.push((next(text), kind(text)));
            }
            Kind::Record(fields)
        }
        "0" => {
            let mut variants = BTreeMap::from([(0, variant(text))]);
            while eat(text, "|") {
                variants.insert(next(text).parse().unwrap(), variant(text));
            }
            Kind::Variants(variants)
        }
        name => Kind::Named(
            name.into(),
            eat(text, "<").then(|| (Box::new(kind(text)), next(text)).0),
        ),
    }
}

fn variant(text: &mut Tokens) -> (String, Vec<Kind>) {
    let (name, mut fields) = (next(text), Vec::new());
    if eat(text, "(") {
        while !eat(text, ")") {
            fields.push(kind(text));
        }
    } else if text.front().is_some_and(|token| token == "{") {
        fields.push(kind(text));
    }
    (name, fields)
}

fn definitions() -> BTreeMap<String, Kind> {
    let mut text = tokens(&block("text").replace([',', ':'], " "), "(){}[]<>?|=");
    let mut definitions = BTreeMap::new();
    while !text.is_empty() {
        let Kind::Named(name, _) = kind(&mut text) else {
            panic!("a definition starts with its name")
        };
        assert!(eat(&mut text, "="));
        definitions.insert(name, kind(&mut text));
    }
    definitions
}

struct Decoder<'a> {
    definitions: &'a BTreeMap<String, Kind>,
    version: u8,
    rest: &'a [u8],
    /// The variants met so far, each with the name of its definition.
    met: &'a mut BTreeSet<(String, u64)>,
}

impl Decoder<'_> {
    fn take(&mut self, length: usize) -> &[u8] {
        self.rest.split_off(..length).unwrap()
    }

    fn integer(&mut self) -> u64 {
        match self.take(1)[0] {
            small @ ..=250 => small.into(),
            wide => self
                .take(2 << (wide - 251))
                .iter()
                .rev()
                .fold(0, |sum, &byte| sum << 8 | u64::from(byte)),
        }
    }

    fn value(&mut self, kind: &Kind, within: &str, label: Option<&Kind>) -> Value {
        match kind {
            Kind::Named(name, argument) => match (name.as_str(), argument.as_deref()) {
                ("u32" | "u64", _) => json!(self.integer()),
                ("bool", _) => json!(self.take(1) == [1]),
                ("unit", _) => Value::Null,
                ("string", _) => {
                    let length = self.integer() as usize;
                    json!(str::from_utf8(self.take(length)).unwrap())
                }
                ("L", _) => self.value(label.unwrap(), within, None),
                (_, Some(Kind::Named(passed, _))) if passed == "L" => {
                    self.value(&self.definitions[name], name, label)
                }
                (_, argument) => self.value(&self.definitions[name], name, argument),
            },
            Kind::List(item) => (0..self.integer())
                .map(|_| self.value(item, within, label))
                .collect(),
            Kind::Optional(_) if self.take(1) == [0] => Value::Null,
            Kind::Optional(item) => self.value(item, within, label),
            Kind::Pair(parts) => parts
                .iter()
                .map(|kind| self.value(kind, within, label))
                .collect(),
            Kind::Record(fields) => {
                let field = |(name, kind): &(String, Kind)| {
                    let newer = within != "Source" && (name == "question" || name == "witness");
                    let value =
                        (self.version > 1 || !newer).then(|| self.value(kind, within, label))?;
                    (!newer || !value.is_null()).then(|| (name.clone(), value))
                };
                fields.iter().filter_map(field).collect()
            }
            Kind::Variants(variants) => {
                let number = self.integer();
                self.met.insert((within.into(), number));
                let (name, fields) = &variants[&number];
                match &fields
                    .iter()
                    .map(|kind| self.value(kind, within, label))
                    .collect::<Vec<_>>()[..]
                {
                    [] => json!(name),
                    [only] => json!({ name: only }),
                    several => json!({ name: several }),
                }
            }
        }
    }
}

fn counted() -> Certificate {
    bound("%within a{2}. S -> a e.", "S 0 (Ceiling q0.3)")
}

fn with_source() -> Certificate {
    let mut options = ReadOptions::default();
    options.characters = true;
    options.ask = Some(Ask::Member("é".into()));
    let grammar = read_grammar("S -> 'é'".as_bytes(), &options)
        .unwrap()
        .grammar;
    Certificate {
        proof: Proof::Finite(table(&grammar, "Start 0 (Ceiling q0.1)")),
        grammar,
        witness: None,
    }
}

fn payload(bytes: &[u8]) -> &[u8] {
    &bytes[12..bytes.len() - 32]
}

/// Certificates that hold every variant and every width of integer between them. Not all are right.
fn samples() -> Vec<Certificate> {
    let mut odd_steps = bound(crate::bound::IDLE, crate::bound::IDLE_TYPING);
    let mut builder = Builder::new("");
    builder.step(
        "(Stuck.250 none (Sub b65536 (Opaque fin (Dereliction 251 (Cite.65535 18446744073709551615)))))",
    );
    bound_of(&mut odd_steps).derivation = builder.derivation;

    let mut odd_chain = crate::chain::chained();
    let Proof::Infinite {
        chain: Some(chain), ..
    } = &mut odd_chain.proof
    else {
        unreachable!()
    };
    chain.spine.side = hopump_kernel::certificate::proof::Side::Inside;
    chain.spine.steps = embedding("(Abs (Split.7.8 (Heads _ Refl) Refl))");
    (chain.links[0].first.lead, chain.links[0].first.offset) = (3, 4);
    let paper = pump(crate::paper::DOUBLING, "R", crate::paper::DERIVATION);
    vec![
        bound(crate::bound::IDLE, crate::bound::IDLE_TYPING),
        odd_steps,
        odd_chain,
        paper,
        register(),
        crate::lines::doubled(),
        witnessed(
            "%within (). S -> e.",
            "S 0 (Ceiling q300.1)",
            "S 0 (Transition q0.1 q0.1)",
        ),
        bound("%outside a*. S -> a e.", "S 0 (Ceiling q0.1)"),
        counted(),
        with_source(),
        bound("%member p e e. S -> p e e.", "S 0 (Ceiling q0.3)"),
        bound(
            "%automaton q p -> q top. %end. S -> p e e.",
            "S 0 (Ceiling q0.3)",
        ),
        claimed(
            Proof::Holds,
            "%property q e -> . %end. S -> e.",
            "S 0 (Transition q0.none q0.none)",
        ),
        claimed(
            Proof::Violated,
            "%alternating q e -> false. %end. S -> e.",
            "S 0 (Transition q0.0 q0.0)",
        ),
    ]
}

#[test]
fn the_documented_bytes_are_enough_to_decode() {
    let (definitions, mut met) = (definitions(), BTreeSet::new());
    for certificate in samples() {
        let bytes = certificate.to_bytes();
        let payload = &bytes[12..bytes.len() - 32];
        assert_eq!(sealed_as(bytes[8], payload), bytes);
        let mut decoder = Decoder {
            definitions: &definitions,
            version: bytes[8],
            rest: payload,
            met: &mut met,
        };
        let mut decoded = decoder.value(&definitions["Certificate"], "", None);
        if decoder.version == 3 && decoder.take(1) == [1] {
            decoded["grammar"]["source"] = decoder.value(&definitions["Source"], "Source", None);
        }
        assert!(decoder.rest.is_empty());
        assert_eq!(decoded, serde_json::to_value(&certificate).unwrap());
        assert_eq!(decode(&bytes), Ok(certificate));
    }
    for (name, kind) in definitions {
        let Kind::Variants(variants) = kind else {
            continue;
        };
        for number in variants.into_keys() {
            assert!(
                met.contains(&(name.clone(), number)),
                "no sample has variant {number} of {name}"
            );
        }
    }
}

#[test]
fn the_documented_example_is_accepted() {
    let certificate = decode(&example()).unwrap();
    assert_eq!(
        serde_json::from_str::<Certificate>(block("json")).unwrap(),
        certificate
    );
    assert_eq!(certificate.to_bytes(), example());
    let theorem = check(certificate).unwrap();
    assert_eq!(theorem.claim(), Claim::AtMost(2));
    assert!(page().contains(&format!("digest is `{}`", theorem.digest())));
}

#[test]
fn the_digest_is_as_documented() {
    let word = |number: u32| number.to_le_bytes().to_vec();
    let text = |text: &str| [word(text.len() as u32), text.into()].concat();
    let node = |tag: u8, number: u32| [vec![tag], word(number)].concat();
    let arrow = |from: &[u8], to: &[u8]| Sha256::digest([from, to].concat()).to_vec();
    let ground = vec![0; 32];
    let unary = arrow(&ground, &ground);
    let bytes = [
        vec![
            word(2),
            text("br"),
            word(2),
            word(0),
            text("e"),
            word(0),
            word(1),
            word(2),
            word(1),
        ],
        vec![
            text("F"),
            arrow(&unary, &unary),
            vec![1],
            unary.clone(),
            vec![1],
            ground.clone(),
        ],
        vec![
            node(4, 2),
            node(2, 0),
            node(0, 1),
            node(0, 0),
            node(3, 0),
            node(5, 1),
            node(3, 1),
        ],
        vec![text("Top"), ground, node(3, 1)],
    ];
    let rules = "%start Top. %count e.  F f x -> f x | br Top e.  Top -> e.";
    let hash = |more: &[u8]| {
        format!(
            "{:x}",
            Sha256::digest([&bytes.concat().concat(), more].concat())
        )
    };
    assert_eq!(grammar(rules).digest().unwrap(), hash(&[]));
    for (directive, kind, spaced) in [
        ("%member br( e )e.", 3, "br (e) e"),
        (
            "%automaton q e=. q br→q q . %end.",
            2,
            "q e -> .\nq br -> q q.",
        ),
    ] {
        let asked = grammar(&format!("{directive} {rules}"));
        assert_eq!(
            asked.digest().unwrap(),
            hash(&[word(kind), text(spaced)].concat())
        );
    }
}

fn refusal(bytes: &[u8]) -> String {
    decode(bytes).unwrap_err().to_string()
}

#[test]
fn an_unknown_version_is_named_before_anything_else() {
    let mut bytes = example();
    bytes[8] = 4;
    assert_eq!(decode(&bytes), Err(Rejection::UnknownVersion(4)));
    assert_eq!(
        refusal(&bytes[..12]),
        "the certificate has format version 4, and this checker reads versions 1 to 3"
    );
}

#[test]
fn damage_is_noticed() {
    let bytes = example();
    assert!(refusal(b"S -> e.").starts_with("not a certificate"));
    for position in 12..bytes.len() {
        assert!(refusal(&bytes[..position]).contains("cut short"));
        let mut damaged = bytes.clone();
        damaged[position] ^= 1;
        assert!(refusal(&damaged).contains("SHA-256 does not match"));
    }
    assert!(refusal(&bytes[..10]).contains("cut short"));
}

#[test]
fn a_sealed_payload_is_still_decoded_with_care() {
    let bytes = example();
    let payload = &bytes[12..bytes.len() - 32];
    let (root, before) = payload.split_last().unwrap();
    let with_root = |root: &[u8]| sealed(&[before, root].concat());
    assert_eq!(decode(&with_root(&[251, *root, 0])), decode(&bytes));
    for malformed in [&[253, *root, 0, 0, 0, 0, 0, 0, 0][..], &[254], &[255], &[]] {
        assert!(refusal(&with_root(malformed)).starts_with("the payload cannot be decoded"));
    }
    assert_eq!(
        refusal(&with_root(&[*root, 0])),
        "the payload has bytes after its end"
    );

    // False lengths, of a table and of a name.
    let huge = [253, 255, 255, 255, 255, 255, 255, 255, 127];
    assert!(refusal(&sealed(&huge)).starts_with("the payload cannot be decoded"));
    let name = sealed(&[&[1], &huge[..]].concat());
    assert_eq!(verdict(decode(&name)), "the decoded bytes of all tables");
}

#[test]
fn a_proof_is_written_in_the_first_version_that_holds_it() {
    let (old, new) = (example(), register().to_bytes());
    assert_eq!((old[8], new[8]), (1, 2));
    assert_eq!(decode(&sealed_as(2, payload(&new))), Ok(register()));
    assert_eq!(
        decode(&sealed_as(0, payload(&old))),
        Err(Rejection::UnknownVersion(0))
    );

    // Version 2 has a byte for the question, which follows the grammar's 26, and one for the
    // witness.
    let narrow = payload(&old);
    let (grammar, proof) = narrow.split_at(26);
    let widened = sealed_as(2, &[grammar, &[0], proof, &[0]].concat());
    assert_eq!(decode(&widened), decode(&old));
}

/// The certificate in a file that says it has version 1, and has that version's fields.
fn as_version_1(certificate: &Certificate) -> Result<Certificate, Rejection> {
    let bytes = certificate.to_bytes();
    if bytes[8] == 1 {
        return decode(&bytes);
    }
    let mut met = BTreeSet::new();
    let (definitions, payload) = (definitions(), &bytes[12..bytes.len() - 33]);
    let mut decoder = Decoder {
        definitions: &definitions,
        version: 1,
        rest: payload,
        met: &mut met,
    };
    decoder.value(&definitions["Grammar"], "", None);
    let (grammar, rest) = payload.split_at(payload.len() - decoder.rest.len());
    decode(&sealed(&[grammar, &rest[1..]].concat()))
}

#[test]
fn version_1_holds_nothing_newer() {
    let lacks = "the proof has a rule, a type or a name that version 1 of the format lacks";
    let leaf = |proof, step: &str| claimed(proof, "S -> e.", &format!("S 0 {step}"));
    assert_eq!(
        verdict(as_version_1(&leaf(Proof::Finite, "(Const 1)")).and_then(check)),
        ACCEPTED
    );
    for newer in [
        register(),
        leaf(Proof::Holds, "(Const 1)"),
        leaf(Proof::Violated, "(Const 1)"),
    ] {
        assert_eq!(as_version_1(&newer).unwrap_err().to_string(), lacks);
    }
    for step in ["(Ceiling 1)", "(Transition 1 1)", "(Const q0.1)"] {
        assert!(
            as_version_1(&leaf(Proof::Finite, step))
                .and_then(check)
                .is_err(),
            "{step}"
        );
    }
}

#[test]
fn a_quoted_terminal_alone_needs_version_2() {
    let quoted = bound("S -> \"E\".", "S 0 (Const 1)");
    assert_eq!(
        (
            quoted.version(),
            bound("S -> \"e\".", "S 0 (Const 1)").version()
        ),
        (2, 1)
    );
    assert!(
        as_version_1(&quoted)
            .unwrap_err()
            .to_string()
            .contains("a name that version 1 of the format lacks")
    );
}

#[test]
fn a_question_or_a_witness_alone_needs_version_2() {
    let leaf = "S 0 (Const 1)";
    assert_eq!(bound("S -> e.", leaf).version(), 1);
    assert_eq!(bound("%member e. S -> e.", leaf).version(), 2);
    assert_eq!(witnessed("S -> e.", leaf, leaf).version(), 2);
}

#[test]
fn a_count_or_a_source_alone_needs_version_3() {
    assert_eq!(counted().version(), 3);
    assert_eq!(with_source().version(), 3);
    let braces = bound(
        r#"%within "{" "\"{". S -> "{" ("\"{" e)."#,
        "S 0 (Ceiling q0.3)",
    );
    assert_eq!(braces.version(), 2);
    assert_eq!(verdict(check(braces)), ACCEPTED);
}

#[test]
fn version_2_holds_no_count_and_no_source() {
    let bytes = counted().to_bytes();
    let (no_source, older) = payload(&bytes).split_last().unwrap();
    assert_eq!(*no_source, 0);
    assert!(refusal(&sealed_as(2, older)).contains("that version 2 of the format lacks"));
    assert_eq!(
        refusal(&sealed_as(2, payload(&with_source().to_bytes()))),
        "the payload has bytes after its end"
    );
}

#[test]
fn version_3_has_a_byte_for_the_source() {
    let bytes = register().to_bytes();
    let with_end = |end: &[u8]| sealed_as(3, &[payload(&bytes), end].concat());
    assert_eq!(decode(&with_end(&[0])), Ok(register()));
    for malformed in [&[][..], &[1], &[2]] {
        assert!(refusal(&with_end(malformed)).starts_with("the payload cannot be decoded"));
    }
}

#[test]
fn a_source_is_decoded_with_care() {
    let bytes = with_source().to_bytes();
    assert_eq!(verdict(decode(&bytes).and_then(check)), ACCEPTED);
    // The source ends in its question and an absent count.
    let before = payload(&bytes).strip_suffix(b"\x02\xc3\xa9\x00").unwrap();
    let not_utf8: [&[u8]; 6] = [
        b"\xc3",
        b"\xa9",
        b"\xc0\x80",
        b"\xe0\x80\x80",
        b"\xed\xa0\x80",
        b"\xf4\x90\x80\x80",
    ];
    for word in not_utf8 {
        let payload = [before, &[word.len() as u8], word, &[0]].concat();
        assert!(refusal(&sealed_as(3, &payload)).starts_with("the payload cannot be decoded"));
    }
}

/// The verified checker accepts this one, since it does not read the source.
#[test]
fn a_false_source_is_decoded_and_then_rejected() {
    let mut forged = with_source();
    forged.grammar.source.as_mut().unwrap().files[0] = "S -> 'éé'".into();
    assert_eq!(
        verdict(decode(&forged.to_bytes()).and_then(check)),
        "the grammar is the translation of the source"
    );
}
