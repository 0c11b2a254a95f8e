//! The reports. `tests/scripts/reports.sh` goes on to compile and to browse them.

mod coq;
mod links;
mod omissions;
mod outputs;
mod pictures;
mod questions;
mod words;

use crate::sample::theorem;
use hopump::{Certificate, ChainMode, Claim, ReportFormat, Theorem, explain};
use serde_json::Value;

const FORMATS: [ReportFormat; 4] = [
    ReportFormat::Text,
    ReportFormat::Latex,
    ReportFormat::LatexBody,
    ReportFormat::Html,
];
const DOUBLING: &str = include_str!("../../../certs/paper-doubling.hog");

const GALLERY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../certs");

pub fn stored(name: &str) -> Theorem {
    let bytes = std::fs::read(format!("{GALLERY}/{name}.hopc")).unwrap();
    hopump::check(Certificate::from_bytes(&bytes).unwrap()).unwrap()
}

pub fn gallery() -> impl Iterator<Item = (String, Theorem)> {
    let files = std::fs::read_dir(GALLERY)
        .unwrap()
        .map(|entry| entry.unwrap().file_name());
    let names = files.filter_map(|file| Some(file.to_str()?.strip_suffix(".hopc")?.to_string()));
    let names: Vec<String> = names.collect();
    assert!(!names.is_empty(), "{GALLERY} has no certificate");
    names.into_iter().map(|name| (name.clone(), stored(&name)))
}

/// What stands between each `open` and the next `close`.
fn between<'a>(text: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    text.split(open)
        .skip(1)
        .map(|rest| rest.split(close).next().unwrap())
        .collect()
}

fn without_tags(html: &str) -> String {
    html.split('<')
        .map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text))
        .collect()
}

/// The data behind each of a page's derivations.
fn derivations(page: &str) -> Vec<Value> {
    let scripts = page.split("<script type=\"application/json\">").skip(1);
    let values = scripts.map(|rest| {
        serde_json::from_str::<Value>(rest.split("</script>").next().unwrap()).unwrap()
    });
    values.filter(Value::is_object).collect()
}

fn assert_well_formed(theorem: &Theorem) {
    for format in FORMATS {
        let report = explain(theorem, format);
        assert!(report.ends_with('\n') && !report.contains(['‹', '›', '⟦', '⟪', '«']));
        assert!(report.contains(theorem.sentences()[0].split(['`', '"']).next().unwrap()));
        if matches!(format, ReportFormat::Latex | ReportFormat::LatexBody) {
            assert!(report.is_ascii() && report.lines().all(|line| line.len() < 100_000));
            assert_eq!(report.matches('{').count(), report.matches('}').count());
            assert_eq!(
                report.contains("\\begin{document}"),
                format == ReportFormat::Latex
            );
        }
    }
}

#[test]
fn text_for_each_claim() {
    let text = |grammar, chain| explain(&theorem(grammar, chain), ReportFormat::Text);
    insta::assert_snapshot!("chain", text(DOUBLING, ChainMode::Require));
    insta::assert_snapshot!(
        "pump",
        text(
            "%count a. S -> F e. F x -> x | a (G x). G y -> F (b y).",
            ChainMode::Skip
        )
    );
    insta::assert_snapshot!(
        "bound",
        text("S -> Two a e. Two f x -> f (f x) | x.", ChainMode::Skip)
    );
}

#[test]
fn every_step_of_a_gallery_proof_is_shown() {
    let mut claims = Vec::new();
    for (name, theorem) in gallery() {
        assert_well_formed(&theorem);
        let shown = derivations(&explain(&theorem, ReportFormat::Html));
        let lines: usize = shown
            .iter()
            .map(|data| data["lines"].as_array().unwrap().len())
            .sum();
        assert_eq!(lines, theorem.certificate().steps(), "{name}");
        assert!(
            !explain(&theorem, ReportFormat::Latex).contains("\\vdots"),
            "{name}"
        );
        claims.push(theorem.claim());
    }
    let kinds = [
        Claim::Chain,
        Claim::Bounded,
        Claim::Empty,
        Claim::Holds,
        Claim::Violated,
    ];
    assert!(kinds.iter().all(|claim| claims.contains(claim)));
}

#[test]
fn names_come_through_unharmed() {
    let theorem = theorem(
        "S -> T_2' e. T_2' x_1' -> x_1' | a_b' (T_2' (c x_1')).",
        ChainMode::Require,
    );
    for (format, names) in [
        (ReportFormat::Text, ["T_2' x_1' → x_1'", "a_b'/1"]),
        (
            ReportFormat::Html,
            ["<b>T_2'</b> <var>x_1'</var>", "<code>a_b'</code>"],
        ),
        (
            ReportFormat::Latex,
            [
                r"\hpn{T\_2\textquotesingle{}}",
                r"\hpv{x\_1\textquotesingle{}}",
            ],
        ),
    ] {
        let report = explain(&theorem, format);
        assert!(names.iter().all(|name| report.contains(name)), "{report}");
    }
}

#[test]
fn variables_of_one_name_are_told_apart() {
    let grammar = "S -> F e. F x -> (fun y -> (fun x -> p x y) (G x)) x. G a -> a. H -> a e.";
    let text = explain(&theorem(grammar, ChainMode::Skip), ReportFormat::Text);
    assert!(text.contains("F x → (λy. (λx₁. p x₁ y) (G x)) x"), "{text}");
    assert!(text.contains("G a₁ → a₁"), "{text}");
}

#[test]
fn a_page_marks_the_embedding_and_needs_nothing_else() {
    let page = explain(
        &theorem("S -> F e. F x -> x | a (F (b x)).", ChainMode::Require),
        ReportFormat::Html,
    );
    let pairs: Vec<&str> = page.split("data-images=\"").skip(1).collect();
    assert_eq!(pairs.len(), 5);
    for pair in pairs {
        let images: Vec<usize> = serde_json::from_str(pair.split('"').next().unwrap()).unwrap();
        let letters = |svg: &str| -> Vec<char> {
            svg.match_indices("</text>")
                .filter_map(|(end, _)| svg[..end].chars().last())
                .collect()
        };
        let trees: Vec<Vec<char>> = pair.split("</svg>").take(2).map(letters).collect();
        assert!(!images.is_empty());
        assert!(images.is_sorted_by(|a, b| a < b) && trees[0].len() < trees[1].len());
        assert_eq!(
            images
                .iter()
                .map(|&image| trees[1][image])
                .collect::<Vec<_>>(),
            trees[0]
        );
    }
    let page = page.replace("xmlns=\"http://www.w3.org/2000/svg\"", "");
    assert!(!page.contains("http") && !page.contains("src=") && !page.contains("url("));
}

#[test]
fn the_grammar_follows_the_theorem() {
    let of_pump = ["The first trees", "The loop", "Derivations"];
    let of_bound = ["The table of bounds", "Derivations"];
    for (grammar, later_titles) in [(DOUBLING, &of_pump[..]), ("S -> a e.", &of_bound)] {
        for format in FORMATS {
            let report = explain(&theorem(grammar, ChainMode::Skip), format);
            let after = &report[report.find("The language is").unwrap()..];
            let place = |title: &str| after.find(title).expect(title);
            for title in later_titles {
                assert!(place("The grammar") < place(title), "{format:?}: {title}");
            }
        }
    }
}

#[test]
fn formulas_have_their_numbers_put_in() {
    let text = |name| {
        explain(&stored(name), ReportFormat::Text)
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    for (name, formula) in [
        ("paper-doubling", "at least i + 4 nodes"),
        ("paper-doubling", "π_i = tree(C[D^i[t]])"),
        ("paper-doubling", "size(π_i) ≤ exp₂(56·i + 49)."),
        ("paper-doubling", "exp₂(x) = 2^(2^x)."),
        ("paper-period-two", "at least 2·i + 3 nodes"),
        ("regular-even", "size(π_i) ≤ i + 1."),
    ] {
        assert!(text(name).contains(formula), "{}", text(name));
    }
    let swapping = theorem(
        "S -> F a b. F f g -> f (g e) | c (F g f).",
        ChainMode::Require,
    );
    assert!(explain(&swapping, ReportFormat::Text).contains("π_i = tree(C[D^(2·i)[t]])"));
    assert!(explain(&swapping, ReportFormat::Latex).contains(r"(C[D^{2\cdot i}[t]])"));

    // The search for clutter below relies on this markup.
    let page = explain(&swapping, ReportFormat::Html);
    assert!(page.contains("<i>D</i><sup>2·<i>i</i></sup>"));
    assert!(explain(&stored("paper-doubling"), ReportFormat::Html).contains("exp<sub>2<"));
    for (name, theorem) in gallery() {
        let page = explain(&theorem, ReportFormat::Html);
        for clutter in [
            "<i>D</i><sup>0<",
            "<i>D</i><sup>1<",
            "exp<sub>0<",
            " 1·<i>i",
            ">1·<i>i",
            "</i> + 0",
            "adds 0",
        ] {
            assert!(!page.contains(clutter), "{name}: {clutter}");
        }
    }
}

#[test]
fn no_names_can_pass_for_all_or_none() {
    for (count, phrase) in [
        ("all terminals", "only 2 of the 5 terminals: "),
        ("none", "only 1 of the 5 terminals: "),
        ("all terminals none a e", "all terminals"),
    ] {
        let grammar =
            format!("%terminals all/0 terminals/0 none/0 a/1 e/0. %count {count}. S -> a S | e.");
        let theorem = theorem(&grammar, ChainMode::Skip);
        assert!(
            theorem
                .to_string()
                .contains(&format!("Counted    {phrase}"))
        );
        for (format, key) in
            FORMATS
                .into_iter()
                .zip(["Counted    ", "Counted}}{", "Counted}}{", "Counted<td>"])
        {
            assert!(
                explain(&theorem, format).contains(&format!("{key}{phrase}")),
                "{format:?}"
            );
        }
    }
}
