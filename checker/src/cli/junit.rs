//! The report for a CI server.

use super::failure::{Failure, Kind};

pub struct Case {
    pub name: String,
    pub failure: Option<Failure>,
    pub seconds: f64,
}

pub fn report(cases: &[Case]) -> String {
    let totals = totals(cases);
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += &format!("<testsuites name=\"hopump-check\" {totals}>\n");
    xml += &format!("<testsuite name=\"hopump-check\" {totals} skipped=\"0\">\n");
    for case in cases {
        xml += &test_case(case);
    }
    xml + "</testsuite>\n</testsuites>\n"
}

fn totals(cases: &[Case]) -> String {
    let count = |kind: Kind| {
        let failures = cases.iter().filter_map(|case| case.failure.as_ref());
        failures.filter(|failure| failure.kind == kind).count()
    };
    let tests = cases.len();
    let failures = count(Kind::Rejected);
    let errors = count(Kind::Error);
    let seconds: f64 = cases.iter().map(|case| case.seconds).sum();
    format!(r#"tests="{tests}" failures="{failures}" errors="{errors}" time="{seconds:.3}""#)
}

fn test_case(case: &Case) -> String {
    let name = escaped(&case.name);
    let seconds = case.seconds;
    let mut xml =
        format!(r#"  <testcase classname="hopump-check" name="{name}" time="{seconds:.3}">"#);
    if let Some(failure) = &case.failure {
        let tag = match failure.kind {
            Kind::Error => "error",
            Kind::Rejected | Kind::Unknown => "failure",
        };
        let verdict = failure.verdict();
        let message = escaped(&failure.message);
        xml += &format!(r#"<{tag} type="{verdict}" message="{message}">{message}</{tag}>"#);
    }
    xml + "</testcase>\n"
}

/// Fit for an attribute and for content. What XML cannot hold at all is written as Rust would.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '<' | '>' | '&' | '"' | '\n' => format!("&#{};", u32::from(c)),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => c.escape_default().to_string(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
