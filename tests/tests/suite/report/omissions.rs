//! A report that is cut says what it leaves out, and names a place that has it.

use super::links::assert_links_hold;
use super::{assert_well_formed, between, derivations};
use crate::sample::theorem;
use hopump::{ChainMode, ReportFormat, explain};
use hopump_kernel::certificate::proof::Proof;
use hopump_tests::families;

const PAGE: &str = r"{\hpcode\texttt{hopump explain CERT -{}-format html -o proof.html}}";
const TEXT: &str = r"The text report has them all: run {\hpcode\texttt{hopump explain CERT}}";

fn lines(page: &str) -> usize {
    derivations(page)
        .iter()
        .map(|data| data["lines"].as_array().unwrap().len())
        .sum()
}

#[test]
fn a_deep_proof_counts_the_steps_that_only_the_page_has() {
    let theorem = theorem(&families::nested_term(30_000), ChainMode::Skip);
    assert_well_formed(&theorem);
    let latex = explain(&theorem, ReportFormat::Latex);
    let steps = theorem.certificate().steps();
    let shown = latex.matches("\\infer").count();
    assert!(shown <= 2_000 && latex.contains("\\vdots") && latex.contains(PAGE));
    assert!(latex.contains(&format!(
        "leaves out {} of its {steps} steps",
        steps - shown
    )));
    assert!(latex.contains("for a premise that is left out: entry 0."));
    assert_eq!(lines(&explain(&theorem, ReportFormat::Html)), steps);
}

#[test]
fn a_long_loop_names_the_roots_and_lines_that_are_cut() {
    let theorem = theorem(&families::doubling_loop(1_500), ChainMode::Skip);
    assert_well_formed(&theorem);
    assert_links_hold(&theorem);
    let latex = explain(&theorem, ReportFormat::Latex);
    assert!(
        latex.contains(r"lines 1201 (for $\hpn{F1200}$) to 1501 (for $\hpn{T}$).")
            && latex.contains(TEXT)
    );
    assert!(explain(&theorem, ReportFormat::Text).contains("F1200 f → F1201 f"));
    assert!(latex.contains("left out: ``One round, $D$'' and ``The way out, $t$''."));
    assert!(latex.contains(r"{\hplink{proof-the-pump-ptr}{The pump (PTr)}}"));
    assert!(explain(&theorem, ReportFormat::Html).contains("<button class=\"more\" data-left="));
}

#[test]
fn a_long_table_names_the_entries_that_are_cut() {
    let theorem = theorem(&families::idle_loop(1_500), ChainMode::Skip);
    assert_links_hold(&theorem);
    let latex = explain(&theorem, ReportFormat::Latex);
    let certificate = theorem.certificate();
    let Proof::Finite(bound) = &certificate.proof else {
        panic!("the language is finite")
    };
    let derived = between(&latex, "\\hpanchor{entry-", "}");
    for (table, is_witness) in [
        (bound, false),
        (certificate.witness.as_ref().unwrap(), true),
    ] {
        assert!(latex.contains(&format!("Entry 1200 to {}.", table.entries.len() - 1)));
        let shown = derived
            .iter()
            .filter(|entry| entry.starts_with('w') == is_witness)
            .count();
        assert!(latex.contains(&format!("Left out altogether: entries {shown} to ")));
    }
    assert!(
        latex.matches("\\hphead{").count() > 20,
        "the head is repeated"
    );
}

#[test]
fn a_step_shows_all_of_its_many_premises() {
    let sides: Vec<String> = (0..200).map(|side| format!("a{side} e")).collect();
    let theorem = theorem(&format!("S -> {}.", sides.join(" | ")), ChainMode::Skip);
    assert_links_hold(&theorem);
    let latex = explain(&theorem, ReportFormat::Latex);
    assert_eq!(
        between(&latex, "\\hplist{", "\\hptree")[0]
            .matches("\\hpref{Lemma}")
            .count(),
        200
    );
    assert!(!latex.contains("leaves out"));
}

#[test]
fn an_abbreviation_too_wide_for_print_is_named() {
    let theorem = theorem(
        &format!("S -> e | p S {}.", "c ".repeat(3_000)),
        ChainMode::Skip,
    );
    let latex = explain(&theorem, ReportFormat::Latex);
    assert!(
        latex.contains(r"leaves out 2 abbreviations: $\xi _{1}$; $\sigma _{1}$. The HTML report")
    );
    assert!(latex.contains("(3000 times)"));
}

#[test]
fn a_proof_too_long_for_the_page_points_to_its_json() {
    let theorem = theorem(&families::nested_term(400_000), ChainMode::Skip);
    let page = explain(&theorem, ReportFormat::Html);
    let steps = theorem.certificate().steps();
    assert!(page.contains(&format!(
        "leaves out {} of its {steps} steps",
        steps - lines(&page)
    )));
    for report in [page, explain(&theorem, ReportFormat::Latex)] {
        assert!(
            report.contains("hopump convert CERT -o proof.json")
                && !report.contains("HTML report has")
        );
    }
}
