//! The word grammar behind a theorem, as a comment.

use super::source::Source;
use hopump_check::Theorem;
use hopump_check::wording::question::subject;

const NOTE: &str = "\
G is the translation of these rules, but the theorem is about G alone. So that
   they stay in this comment, a space parts each star from a parenthesis beside it, and a line whose
   double quotes do not pair up gets one more at its end.";

pub fn write(source: &mut Source, theorem: &Theorem) {
    let Some(translation) = theorem.translation() else {
        return;
    };
    source.lines(&format!("\n(* {NOTE}\n\n"));
    for rule in &translation.rules {
        for text in rule.lines() {
            line(source, &format!("  {text}"));
        }
    }

    source.lines("\n");
    let start = &translation.start;
    let title = translation.title();
    line(source, &format!("They are read as {title}, from {start}."));
    if let Some(subject) = subject(theorem.grammar()) {
        line(source, &format!("The question is about {subject}."));
    }
    source.lines("*)\n");
}

/// Coq looks for comments and for strings inside a comment.
fn line(source: &mut Source, text: &str) {
    let mut text = text.replace("(*", "( *").replace("*)", "* )");
    if text.matches('"').count() % 2 == 1 {
        text += "  \"";
    }
    source.lines(format!("   {text}").trim_end());
    source.lines("\n");
}
