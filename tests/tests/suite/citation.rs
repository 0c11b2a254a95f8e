//! `CITATION.cff` stays fit for Zenodo, and in step with the packages.

#[test]
fn the_citation_has_one_licence_and_the_current_version() {
    let field = |key: &str| {
        include_str!("../../../CITATION.cff")
            .lines()
            .find_map(|line| line.strip_prefix(key))
    };
    let licence = field("license: ").expect("one licence, not a list");
    assert!(
        env!("CARGO_PKG_LICENSE")
            .split(" OR ")
            .any(|offered| offered == licence),
        "{licence}"
    );
    assert_eq!(field("version: "), Some(env!("CARGO_PKG_VERSION")));
}
