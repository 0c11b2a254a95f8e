//! The report for a CI server.

use super::failure::{Failure, Kind};

/// One test case for each file's name and failure.
pub fn report(cases: &[(String, Option<Failure>)]) -> String {
    let escape = |c: char| match c {
        '<' | '>' | '&' | '"' | '\n' => format!("&#{};", u32::from(c)),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => c.escape_default().to_string(),
        _ => c.to_string(),
    };
    let escaped = |text: &str| text.chars().map(escape).collect::<String>();
    let count = |kind| cases.iter().flat_map(|(_, failure)| failure).filter(|it| it.kind == kind).count();
    let (tests, failures, errors) = (cases.len(), count(Kind::Rejected), count(Kind::Error));
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n\
         <testsuite name=\"hopump-check\" tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\">\n"
    );
    for (name, failure) in cases {
        xml += &format!("  <testcase classname=\"hopump-check\" name=\"{}\">", escaped(name));
        if let Some(Failure { kind, message }) = failure {
            let (tag, message) = (if *kind == Kind::Error { "error" } else { "failure" }, escaped(message));
            xml += &format!("<{tag} message=\"{message}\">{message}</{tag}>");
        }
        xml += "</testcase>\n";
    }
    xml + "</testsuite>\n</testsuites>\n"
}
