//! The report for a CI server.

use super::failure::{Failure, Kind};

pub struct Case {
    pub name: String,
    pub failure: Option<Failure>,
    pub seconds: f64,
}

pub fn report(cases: &[Case]) -> String {
    let escape = |c: char| match c {
        '<' | '>' | '&' | '"' | '\n' => format!("&#{};", u32::from(c)),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => c.escape_default().to_string(),
        _ => c.to_string(),
    };
    let escaped = |text: &str| text.chars().map(escape).collect::<String>();
    let count = |kind| {
        cases
            .iter()
            .flat_map(|case| &case.failure)
            .filter(|it| it.kind == kind)
            .count()
    };
    let (tests, failures, errors) = (cases.len(), count(Kind::Rejected), count(Kind::Error));
    let seconds: f64 = cases.iter().map(|case| case.seconds).sum();
    let totals =
        format!(r#"tests="{tests}" failures="{failures}" errors="{errors}" time="{seconds:.3}""#);
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += &format!("<testsuites name=\"hopump-check\" {totals}>\n");
    xml += &format!("<testsuite name=\"hopump-check\" {totals} skipped=\"0\">\n");
    for Case {
        name,
        failure,
        seconds,
    } in cases
    {
        let name = escaped(name);
        xml +=
            &format!(r#"  <testcase classname="hopump-check" name="{name}" time="{seconds:.3}">"#);
        if let Some(failure @ Failure { kind, message }) = failure {
            let tag = if *kind == Kind::Error {
                "error"
            } else {
                "failure"
            };
            let (verdict, message) = (failure.verdict(), escaped(message));
            xml += &format!(r#"<{tag} type="{verdict}" message="{message}">{message}</{tag}>"#);
        }
        xml += "</testcase>\n";
    }
    xml + "</testsuite>\n</testsuites>\n"
}
