//! Every pump has a picture, however large its trees.

use super::{between, gallery, stored, without_tags};
use crate::sample::theorem;
use hopump::{ChainMode, ReportFormat, Theorem, explain};
use hopump_kernel::theorem::Conclusion;

/// The title and the nodes of each picture.
fn pictures(theorem: &Theorem) -> Vec<(String, String)> {
    let picture = |pane: &str| {
        let nodes: Vec<String> = between(pane, "<g class=\"node\">", "</g>")
            .into_iter()
            .map(without_tags)
            .collect();
        (
            without_tags(between(pane, "<p>", "</p>")[0]),
            nodes.join(" "),
        )
    };
    between(
        &explain(theorem, ReportFormat::Html),
        "class=\"pane\"",
        "</svg>",
    )
    .into_iter()
    .map(picture)
    .collect()
}

/// Each round adds a `b` to a word whose length is a tower of this many twos.
fn above_a_tower(twos: usize) -> Theorem {
    let mut grammar = String::from("T1 f x -> f (f x). ");
    grammar.extend((2..=twos).map(|level| format!("T{level} g f -> g (g f). ")));
    let numerals: Vec<String> = (1..=twos).rev().map(|level| format!("T{level}")).collect();
    theorem(
        &format!(
            "S -> {} a (L e). L x -> x | b (L x). {grammar} %count b.",
            numerals.join(" ")
        ),
        ChainMode::Skip,
    )
}

#[test]
fn every_pump_of_the_gallery_shows_two_trees() {
    for (name, theorem) in gallery() {
        let is_pump = match theorem.conclusion() {
            Conclusion::Infinite | Conclusion::Chain => true,
            Conclusion::Empty | Conclusion::AtMost(_) | Conclusion::Bounded => false,
            Conclusion::Holds | Conclusion::Violated => false,
        };
        assert_eq!(pictures(&theorem).len() >= 2, is_pump, "{name}");
    }
}

#[test]
fn a_witness_or_a_counterexample_is_drawn() {
    for (name, title, nodes) in [
        ("doubling-shallow", "The witness", "a a e e a e e".into()),
        (
            "finite-idle-loop",
            "The witness, the top only",
            "a ".repeat(46) + "⋯",
        ),
        (
            "file-unsafe",
            "The counterexample",
            "(open,1) (br,2) (read,1) (close,1) (br,1) (close,0)".into(),
        ),
        (
            "pairs-alternating",
            "The counterexample",
            "cons _ cons _ cons pair succ succ succ zero succ succ succ zero _".into(),
        ),
    ] {
        assert_eq!(pictures(&stored(name)), [(title.into(), nodes)]);
    }
    for name in ["empty", "file-safe"] {
        assert_eq!(pictures(&stored(name)), []);
    }
}

#[test]
fn a_large_tree_is_cut_with_a_mark() {
    let top = "a ".repeat(46) + "⋯";
    assert_eq!(
        pictures(&stored("tower-order-4"))[0],
        (
            "π0 = tree(C[t]), the top of 65537 nodes".into(),
            top.clone()
        )
    );
    assert_eq!(pictures(&above_a_tower(5))[0].1, top);
}

#[test]
fn a_tree_whose_root_is_out_of_reach_shows_its_term() {
    let [(title, nodes)] = &pictures(&above_a_tower(7))[..] else {
        panic!("there is one picture")
    };
    assert_eq!(title, "The term C[t]");
    assert!(
        nodes.starts_with("@ λg f") && nodes.contains('⋯'),
        "{nodes}"
    );
}
