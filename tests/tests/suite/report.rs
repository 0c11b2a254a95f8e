//! The reports. `tests/scripts/reports.sh` goes on to compile and to browse them.

use crate::sample::theorem;
use hopump::{ChainMode, Claim, ReportFormat, Theorem, explain};
use hopump_tests::families;
use serde_json::Value;

const FORMATS: [ReportFormat; 4] =
    [ReportFormat::Text, ReportFormat::Latex, ReportFormat::LatexBody, ReportFormat::Html];
const DOUBLING: &str = include_str!("../../../certs/paper-doubling.hog");

/// The data behind each of a page's derivations.
fn derivations(page: &str) -> Vec<Value> {
    let scripts = page.split("<script type=\"application/json\">").skip(1);
    let values =
        scripts.map(|rest| serde_json::from_str::<Value>(rest.split("</script>").next().unwrap()).unwrap());
    values.filter(Value::is_object).collect()
}

fn assert_well_formed(theorem: &Theorem) {
    for format in FORMATS {
        let report = explain(theorem, format);
        assert!(report.ends_with('\n') && !report.contains(['‹', '›']));
        assert!(report.contains(&theorem.sentences()[0]));
        if matches!(format, ReportFormat::Latex | ReportFormat::LatexBody) {
            assert!(report.is_ascii() && report.lines().all(|line| line.len() < 100_000));
            assert_eq!(report.matches('{').count(), report.matches('}').count());
            assert_eq!(report.contains("\\begin{document}"), format == ReportFormat::Latex);
        }
    }
}

#[test]
fn text_for_each_claim() {
    let text = |grammar, chain| explain(&theorem(grammar, chain), ReportFormat::Text);
    insta::assert_snapshot!("chain", text(DOUBLING, ChainMode::Require));
    insta::assert_snapshot!(
        "pump",
        text("%count a. S -> F e. F x -> x | a (G x). G y -> F (b y).", ChainMode::Skip)
    );
    insta::assert_snapshot!("bound", text("S -> Two a e. Two f x -> f (f x) | x.", ChainMode::Skip));
}

#[test]
fn every_step_of_a_gallery_proof_is_shown() {
    let mut claims = Vec::new();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../certs")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "hog") {
            continue;
        }
        let theorem = theorem(&std::fs::read_to_string(&path).unwrap(), ChainMode::Auto);
        assert_well_formed(&theorem);
        let shown = derivations(&explain(&theorem, ReportFormat::Html));
        let lines: usize = shown.iter().map(|data| data["lines"].as_array().unwrap().len()).sum();
        assert_eq!(lines, theorem.certificate().proof.steps(), "{path:?}");
        assert!(!explain(&theorem, ReportFormat::Latex).contains("\\vdots"), "{path:?}");
        claims.push(theorem.claim());
    }
    assert!([Claim::Chain, Claim::Bounded, Claim::Empty].iter().all(|claim| claims.contains(claim)));
}

#[test]
fn names_come_through_unharmed() {
    let theorem = theorem("S -> T_2' e. T_2' x_1' -> x_1' | a_b' (T_2' (c x_1')).", ChainMode::Require);
    for (format, names) in [
        (ReportFormat::Text, ["T_2' x_1' → x_1'", "a_b'/1"]),
        (ReportFormat::Html, ["<b>T_2'</b> <var>x_1'</var>", "<code>a_b'</code>"]),
        (ReportFormat::Latex, [r"\hpn{T\_2\textquotesingle{}}", r"\hpv{x\_1\textquotesingle{}}"]),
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
    let page = explain(&theorem("S -> F e. F x -> x | a (F (b x)).", ChainMode::Require), ReportFormat::Html);
    let pairs: Vec<&str> = page.split("data-images=\"").skip(1).collect();
    assert_eq!(pairs.len(), 5);
    for pair in pairs {
        let images: Vec<usize> = serde_json::from_str(pair.split('"').next().unwrap()).unwrap();
        let letters = |svg: &str| -> Vec<char> {
            svg.match_indices("</text>").filter_map(|(end, _)| svg[..end].chars().last()).collect()
        };
        let trees: Vec<Vec<char>> = pair.split("</svg>").take(2).map(letters).collect();
        assert!(images.is_sorted_by(|a, b| a < b) && trees[0].len() < trees[1].len());
        assert_eq!(images.iter().map(|&image| trees[1][image]).collect::<Vec<_>>(), trees[0]);
    }
    let page = page.replace("xmlns=\"http://www.w3.org/2000/svg\"", "");
    assert!(!page.contains("http") && !page.contains("src=") && !page.contains("url("));
}

#[test]
fn a_deep_proof_is_cut_short_and_says_so() {
    let theorem = theorem(&families::nested_term(30_000), ChainMode::Skip);
    assert_well_formed(&theorem);
    let latex = explain(&theorem, ReportFormat::Latex);
    assert!(latex.contains("only 2000 are shown") && latex.contains("\\vdots"));
    assert!(latex.matches("\\infer").count() <= 2_000);
}

#[test]
fn a_long_loop_is_cut_short_and_says_so() {
    let theorem = theorem(&families::doubling_loop(1_500), ChainMode::Skip);
    assert_well_formed(&theorem);
    assert!(explain(&theorem, ReportFormat::Latex).contains("For reasons of length, this leaves out"));
    assert!(explain(&theorem, ReportFormat::Html).contains("<button class=\"more\" data-left="));
}
