//! `CITATION.cff` stays fit for Zenodo, in step with the packages, and complete about the paper.

const CITATION: &str = include_str!("../../../CITATION.cff");

/// The value of a key that is not nested in another.
fn field(key: &str) -> Option<&'static str> {
    let start = format!("{key}: ");
    CITATION.lines().find_map(|line| line.strip_prefix(&start))
}

#[test]
fn the_citation_has_one_licence_and_the_current_version() {
    let licence = field("license").expect("one licence, not a list");
    let offered: Vec<&str> = env!("CARGO_PKG_LICENSE").split(" OR ").collect();
    assert!(offered.contains(&licence), "{licence}");
    assert_eq!(field("version"), Some(env!("CARGO_PKG_VERSION")));
}

#[test]
fn the_paper_is_cited_with_its_authors_year_and_venue() {
    let mut references = CITATION.lines().skip_while(|&line| line != "references:");
    assert_eq!(references.next(), Some("references:"));

    let paper = [
        "  - type: conference-paper",
        "    title: Pumping Lemma for Higher-order Languages",
        "    authors:",
        "      - given-names: Kazuyuki",
        "        family-names: Asada",
        "      - given-names: Naoki",
        "        family-names: Kobayashi",
        "    year: 2017",
        "    conference:",
        "      name: ICALP 2017",
    ];
    assert_eq!(references.take(paper.len()).collect::<Vec<_>>(), paper);
}
