//! References lead somewhere, and a body suits any paper.

use super::{between, gallery, stored};
use crate::sample::theorem;
use hopump::{ChainMode, ReportFormat, Theorem, explain};
use std::collections::BTreeSet;

fn assert_each_leads_to_one_place(links: Vec<&str>, places: Vec<&str>) {
    let distinct = BTreeSet::from_iter(&places);
    assert_eq!(distinct.len(), places.len());
    assert!(!links.is_empty());
    assert_eq!(links.iter().find(|link| !distinct.contains(link)), None);
}

/// The body as TeX reads it when the line has the width at this position.
fn at_width(body: &str, position: usize) -> String {
    let chosen = |piece: &str| match piece.split_once("\\fi\n") {
        Some((cuts, rest)) => cuts.split("\\or\n").nth(position).unwrap().to_string() + rest,
        None => unreachable!("a choice ends"),
    };
    let mut pieces = body.split("\\ifcase\\hpcut");
    pieces.next().unwrap().to_string() + &pieces.map(chosen).collect::<String>()
}

pub fn assert_links_hold(theorem: &Theorem) {
    let body = explain(theorem, ReportFormat::LatexBody);
    for latex in (0..3)
        .map(|width| at_width(&body, width))
        .chain([explain(theorem, ReportFormat::Latex)])
    {
        let latex = latex
            .split_once("The checker")
            .unwrap()
            .1
            .replace("\\hpheading", "\\hpanchor");
        let latex = latex
            .replace("\\hpref{Lemma}{", "\\hplink{lemma-")
            .replace("\\hpref{List}{", "\\hplink{lemma-");
        assert_each_leads_to_one_place(
            between(&latex, "\\hplink{", "}"),
            between(&latex, "\\hpanchor{", "}"),
        );
    }
    let page = explain(theorem, ReportFormat::Html).replace("\\\"", "\"");
    let page = between(&page, "<main>", "</main>")[0];
    assert_each_leads_to_one_place(
        between(page, "href=\"#", "\""),
        between(page, " id=\"", "\""),
    );
}

#[test]
fn every_link_of_the_gallery_leads_to_one_place() {
    gallery().for_each(|(_, theorem)| assert_links_hold(&theorem));
}

#[test]
fn lemmas_and_entries_are_links() {
    let bound = theorem("S -> F e. F x -> a x.", ChainMode::Skip);
    for format in [ReportFormat::Latex, ReportFormat::LatexBody] {
        let latex = explain(&stored("paper-doubling"), format);
        assert!(
            latex.contains(r"\hpref{Lemma}{1}") && latex.contains(r"\hpanchor{lemma-1}Lemma 1")
        );
        assert_eq!(latex.contains("]{hyperref}"), format == ReportFormat::Latex);
        let latex = explain(&bound, format);
        assert!(
            latex.contains(r"\hplink{entry-0}{Bound-Cite 0}")
                && latex.contains(r"\hplink{row-0}{Entry 0}")
        );
    }
    assert!(explain(&bound, ReportFormat::Html).contains(r##"<a href=\"#entry-0\">Bound-Cite 0"##));
}

#[test]
fn a_body_needs_neither_one_column_nor_a_second_run() {
    let body = explain(&stored("paper-doubling"), ReportFormat::LatexBody);
    for command in ["longtable", "\\label", "\\ref", "\\usepackage{hyperref}"] {
        assert!(!body.contains(command), "{command}");
    }
    let lemmas = [0, 1, 2].map(|width| at_width(&body, width).matches("\\hpanchor{lemma-").count());
    assert!(
        lemmas.is_sorted_by(|wide, narrow| wide < narrow),
        "{lemmas:?}"
    );
}
