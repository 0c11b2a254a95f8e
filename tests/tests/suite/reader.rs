//! The grammar reader and printer.

use hopump_check::{Expect, Format, Grammar, ReadOptions, read_grammar};
use hopump_kernel::grammar::{Expr, Sort};
use hopump_kernel::index::SortId;
use hopump_kernel::limits;

const HOG: &str = "\
# Doubling, déjà vu
%count a.
S -> R A.
R f -> f e | R (fun x -> f (f x)).
A x -> a x x.
";

const HRS: &str = "\
/* Doubling, /* nested */ déjà vu */
%BEGING
S = R A.
R f -> br (f e) (R (_fun x -> f (f x))).
A x -> a x x.
%ENDG
%BEGINATA /* %ENDATA */
q0 a -> (1,q0) /\\ (2,q0).
%ENDATA
";

const INF: &str = "\
(* Doubling, (* nested *) déjà vu *)
Grammar.
S -> R A.
R f -> b (f e) (R (fun x -> f (f x))).
A x -> t (a x) (p x leaf (q x)).
End.
Terminals.
p -> 3 + $.
q -> 1.
leaf -> 0 $.
spare -> 2 *.
End.
";

/// Options from the text of `--count` and `--choice`.
pub fn options(count: Option<&str>, choice: Option<&str>) -> ReadOptions {
    let names = |list: &str| list.split_terminator(',').map(String::from).collect();
    let mut options = ReadOptions::default();
    options.count = count.map(names);
    options.choice = choice.map(names);
    options
}

pub fn read(text: impl AsRef<[u8]>) -> Grammar {
    read_grammar(text.as_ref(), &ReadOptions::default())
        .unwrap()
        .grammar
}

pub fn refusal(text: impl AsRef<[u8]>) -> String {
    read_grammar(text.as_ref(), &ReadOptions::default())
        .map(drop)
        .unwrap_err()
        .to_string()
}

fn sort_text(grammar: &Grammar, sort: SortId) -> String {
    match grammar.sorts[sort.at()] {
        Sort::Ground => "o".into(),
        Sort::Arrow(from, to) => {
            format!("({}>{})", sort_text(grammar, from), sort_text(grammar, to))
        }
    }
}

/// Everything but the names of variables and the order of tables, written without the printer.
fn meaning(grammar: &Grammar) -> String {
    let mut text = format!("{:?} {:?}", grammar.terminals, grammar.start);
    for rule in &grammar.rules {
        text += &format!("\n{} {}", rule.name, sort_text(grammar, rule.sort));
        let mut pending = vec![rule.body];
        while let Some(term) = pending.pop() {
            let term = &grammar.terms[term.at()];
            text += &match term {
                Expr::Var(index, sort) => format!(" v{index}:{}", sort_text(grammar, *sort)),
                Expr::Abs(_, sort, _) => format!(" λ{}", sort_text(grammar, *sort)),
                Expr::App(..) => " @".into(),
                Expr::Const(terminal, children) => format!(" t{}/{}", terminal.0, children.len()),
                Expr::Choice(sides) => format!(" +{}", sides.len()),
                Expr::Nonterminal(nonterminal) => format!(" N{}", nonterminal.0),
            };
            pending.extend(term.children().rev());
        }
    }
    text
}

#[track_caller]
pub fn assert_round_trip(grammar: &Grammar) {
    let text = grammar.to_string();
    assert!(meaning(&read(&text)) == meaning(grammar), "{text}");
}

#[test]
fn a_rule_has_de_bruijn_indices_under_shared_lambdas() {
    let grammar =
        read("S -> F a e. F f x -> f x. F g -> F (fun y -> g (g y)). %terminals a/1 e/0.");
    assert_eq!(
        meaning(&grammar).lines().skip(1).collect::<Vec<_>>(),
        [
            "S o @ @ N1 λo t0/1 v0:o t1/0",
            "F ((o>o)>(o>o)) λ(o>o) λo +2 @ v1:(o>o) v0:o @ @ N1 λo @ v2:(o>o) @ v2:(o>o) v0:o v0:o",
        ]
    );
}

#[test]
fn formats_are_told_by_content() {
    let sources = [HOG, HRS, INF]
        .map(|text| read_grammar(text.as_bytes(), &options(Some("a"), None)).unwrap());
    assert_eq!(
        sources.each_ref().map(|source| source.format),
        [Format::Hog, Format::Hrs, Format::Inf]
    );
    assert_eq!(sources[0].grammar, sources[1].grammar);
    let source = read_grammar(
        b"Grammar -> End. End -> e. %expect chain.",
        &ReadOptions::default(),
    )
    .unwrap();
    assert_eq!(
        (source.format, source.expect),
        (Format::Hog, Some(Expect::Chain))
    );
}

#[test]
fn elaboration() {
    let or = "%BEGING S -> or e (br (a e) (F or)). F f -> f e e. %ENDG";
    let cases = [
        (HOG, None, None),
        (HOG, Some("e"), None),
        (HOG, Some(""), None),
        (HOG, None, Some("a")),
        (HRS, None, None),
        (HRS, None, Some("")),
        (INF, None, None),
        (INF, Some("q,t"), Some("p")),
        (or, None, Some("or")),
        (or, None, Some("br,or,amb")),
        ("%BEGING S -> br e. %ENDG", None, None),
        (
            "%BEGING S -> F (fun e). F f -> f End. End -> f'. %ENDG",
            None,
            None,
        ),
        (
            "Grammar. S -> F p b. F f g -> f (g e e) e. End. Terminals. p -> 2. End.",
            None,
            None,
        ),
        ("S -> (a | F b) e | (e | (c | e)). F f -> f.", None, None),
        ("S -> F (F G) e. F f -> f. G x -> x.", None, None),
        (
            "S -> (fun f -> f) a e | F fun x -> a x | x. F f -> f e.",
            None,
            None,
        ),
        (
            "%terminals a/2 e/0 unused/3. S -> K a. K _ -> e.",
            None,
            None,
        ),
        (
            "F x -> a x. %start S. S -> F x. Unreachable _ _ -> F. F a -> a.",
            None,
            None,
        ),
        (
            "S -> F e. F x -> (fun y x -> a x y) x x. F y -> G (a y). G f -> f e.",
            None,
            None,
        ),
    ];
    let mut report = String::new();
    for (text, count, choice) in cases {
        let source = read_grammar(text.as_bytes(), &options(count, choice)).unwrap();
        assert_round_trip(&source.grammar);
        let title = text.lines().next().unwrap();
        report += &format!(
            "=== {title}\n=== count {count:?}, choice {choice:?}\n{}",
            source.grammar
        );
        source
            .notes
            .iter()
            .for_each(|note| report += &format!("note: {note}\n"));
        report += "\n";
    }
    insta::assert_snapshot!(report);
}

#[test]
fn the_way_a_file_is_saved_does_not_matter() {
    for clean in [HOG, HRS, INF] {
        let texts = [
            clean.to_string(),
            clean.replace('\n', "\r\n"),
            clean.replace('\n', "\r"),
            clean.replace('\n', "\u{2028}"),
            clean.replace(' ', "\t"),
            clean.replace(' ', "\u{a0}"),
            clean.replace("->", "→"),
            clean.replace("_fun x ->", "λx.").replace("fun x ->", "λx."),
            clean.replace("_fun ", "λ").replace("fun ", "λ"),
            clean.replace("_fun ", "\\").replace("fun ", "\\"),
            clean.replace('|', "+"),
            clean.replace("vu", "\u{85} vu"),
            clean.trim_end().to_string(),
            format!("\n \n{clean}"),
        ];
        for text in texts
            .iter()
            .flat_map(|text| [text.clone(), format!("\u{feff}{text}")])
        {
            let mut files = vec![
                text.clone().into_bytes(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            ];
            files.extend(
                text.chars()
                    .map(|c| u8::try_from(c).ok())
                    .collect::<Option<Vec<u8>>>(),
            );
            for file in files {
                assert_eq!(read(&file), read(clean), "{file:?}");
            }
        }
    }
}

#[test]
fn places_count_lines_and_characters() {
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("\u{feff}# é{end}S → F.{end}F → a\u{a0}G.");
        let error = read_grammar(text.as_bytes(), &ReadOptions::default()).unwrap_err();
        assert_eq!(error.place(), Some((3, 7)));
        assert!(
            error
                .in_file("g.hog")
                .starts_with("g.hog:3:7: the nonterminal `G`")
        );
    }
}

#[test]
fn bad_files() {
    let cases: &[&[u8]] = &[
        b"",
        b"# nothing\n",
        b"HOPUMP\0\x1a\x01\0\0\0",
        b"\x7fELF\x02\x01\0\0",
        b"\xff\xfeS\0 \0-",
        b"\xff\xfe\0\0S\0\0\0",
        b"S -> F e  # no stop\nF x -> x.",
        b"S -> F e F x -> x.",
        b"S -> e\n",
        b"S -> e\n%count e.",
        b"%count e\nS -> e.",
        b"S -> f e.\nf x -> x.",
        b"S -> Twise a e.\nTwice f x -> f (f x).",
        b"S -> Other.",
        b"%start s.",
        b"%start T. S -> e.",
        b"%start S. %start S. S -> e.",
        b"%counts a. S -> e.",
        b"%count a, e. S -> a e.",
        b"%count leef. S -> leaf.",
        b"%expect big. S -> e.",
        b"%terminals a. S -> a.",
        b"%terminals a/1 a/2. S -> a.",
        b"%terminals cons/2 nil/0. S -> cons nil nill.",
        b"%terminals a/2 e/0. S -> a e.",
        b"S -> a (b e.",
        b"S -> a e).",
        b"S -> a ().",
        b"S -> e | .",
        b"S -> | e.",
        b"S -> a(e, e).",
        b"S -> e;",
        b"S e.",
        b"S -> F e. F X -> e.",
        b"S -> F e e. F x x -> x.",
        b"S -> F (fun -> e).",
        b"S -> caf\xe9.",
        b"S -> a\xe2\x80\x8be.",
        b"S -> \x1b[2J.",
        b"/* C */ S -> e.",
        b"S -> e. // C++",
        b"F x -> x.\nS -> F e.",
        b"S -> F.\nF x -> a x.",
        b"S -> a e | a e e.",
        b"S -> a (fun x -> x).",
        b"S -> F a.\nF f -> f F.",
        b"S -> F a.\nF f -> f I.\nI x -> x.",
        b"S -> e.\nF x -> x x.",
        b"%BEGING S -> e.",
        b"%BEGING S -> e\n%ENDG",
        b"%BEGING S -> e. %ENDG %BEGINA q e -> .",
        b"%BEGING S -> e. %ENDG %BEGING T -> e. %ENDG",
        b"%BEGING S -> e. %ENDG T -> e.",
        b"/* /* */ %BEGING S -> e. %ENDG",
        b"%BEGING S -> e | e. %ENDG",
        b"%BEGING S -> F (fun x -> x). %ENDG",
        b"Grammar. S -> e.",
        b"Grammar.\nS -> e\nEnd.",
        b"Grammar. S -> e. Terminals. End.",
        b"Grammar. S -> c. End.",
        b"Grammar. S -> a e e. End.",
        b"Grammar. S -> e. End. Terminals. b -> 2 +. End.",
        b"Grammar. S -> e. End. Terminals. c -> 2 + *. End.",
        b"Grammar. S -> e. End. Terminals. End. S -> a e.",
    ];
    let entries = cases
        .iter()
        .map(|text| format!("{}\n    {}\n", text.escape_ascii(), refusal(text)));
    insta::assert_snapshot!(entries.collect::<String>());
}

#[test]
fn bad_options() {
    let cases = [
        (Some("A"), None),
        (Some("br"), None),
        (None, Some("or")),
        (None, Some("e")),
    ];
    let entries = cases.map(|(count, choice)| {
        let error = read_grammar(HRS.as_bytes(), &options(count, choice)).unwrap_err();
        assert_eq!(error.place(), None);
        error.in_file("g.hrs")
    });
    insta::assert_snapshot!(entries.join("\n"));
}

/// Rules in which `Fi` has order `2i`. With `twice`, each sort is twice as long as the one before.
fn tower(height: u32, twice: bool) -> String {
    let rule = |i: u32| {
        format!(
            "F{i} f -> f{}.\n",
            format!(" F{}", i - 1).repeat(1 + usize::from(twice))
        )
    };
    format!(
        "S -> e.\nF0 -> e.\n{}",
        (1..=height).map(rule).collect::<String>()
    )
}

#[test]
fn limits_are_exact_and_named() {
    let arity = limits::ARITY as usize;
    let pairs = [
        [0, 1].map(|more| tower(limits::ORDER / 2, false) + ["", "G -> K F30. K x -> e."][more]),
        [0, 1].map(|more| format!("S -> a{}.", " e".repeat(arity + more))),
        [0, 1].map(|more| format!("S -> e. F{} -> e.", " _".repeat(arity + more))),
        [0, 1].map(|more| format!("%terminals a/{} e/0. S -> e.", arity + more)),
        [0, 1].map(|more| format!("S -> {}.", "e".repeat(limits::NAME_BYTES + more))),
        [0, 1].map(|more| format!("S -> e.#{}", " ".repeat(limits::GRAMMAR_BYTES - 8 + more))),
    ];
    let mut messages = Vec::new();
    for [within, over] in pairs {
        assert_eq!(read(within).rules[0].name, "S");
        messages.push(refusal(over));
    }
    messages.push(refusal(format!(
        "%terminals a/{arity} e/0.\nS -> e{}. K x -> e.",
        " | K a".repeat(200)
    )));
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn sorts_stay_shared() {
    assert!(read(tower(30, true)).sorts.len() < 200);
    let message = refusal(tower(30, true) + "G -> a F30.");
    assert!(
        message.contains("sort clash: `F30`") && message.len() < 600,
        "{message}"
    );
}

#[test]
fn deep_and_long_grammars_need_no_stack() {
    const N: usize = 60_000;
    let nest = |open: &str, close: &str| {
        format!("S -> {}e{}. F f -> f e.", open.repeat(N), close.repeat(N))
    };
    let chain: String = (0..N)
        .map(|i| format!("F{i} x -> F{} (a x).\n", i + 1))
        .collect();
    let work = move || {
        for (text, terms) in [
            (nest("(", ")"), 1),
            (nest("a (", ")"), N),
            (nest("(e | ", ")"), N),
            (nest("(", " | e)"), N),
            (nest("F (fun x -> ", ")"), 2 * N),
            (nest("F λx. ", ""), 2 * N),
            (nest("(fun x -> ", ") e"), 2 * N),
            (format!("S -> F0 e.\n{chain}F{N} x -> x."), 3 * N),
        ] {
            let grammar = read(text);
            assert!(grammar.terms.len() >= terms);
            assert_round_trip(&grammar);
        }
        assert!(
            refusal(nest("fun x -> ", "").replacen("S", "S -> e. G", 1)).contains("arity limit")
        );
        assert!(refusal(nest("a (", ")") + "G x -> x x.").contains("sort clash"));
        assert!(refusal(tower(N as u32, true)).contains("order limit"));
        assert_eq!(
            read(format!("{}{}{HRS}", "/* ".repeat(N), "*/ ".repeat(N))),
            read(HRS)
        );
    };
    on_small_stack(work);
}

#[test]
fn names_of_variables_cannot_change_the_printed_meaning() {
    let mut grammar = read("S -> F e x1. F x y -> (fun z -> a x (a y (a z e))) x2.");
    for name in [
        "e",
        "x",
        "x1",
        "x3",
        "fun",
        "_",
        "",
        "S",
        "y -> e. G z",
        "é",
    ] {
        grammar.names.fill(name.into());
        assert_round_trip(&grammar);
    }
}

/// A term with no regard for sorts, so that only some can be read.
fn random_term(random: &mut fastrand::Rng, depth: u32) -> String {
    let shape = if depth == 0 { 0 } else { random.u32(0..8) };
    let name = random
        .choice(["x", "x", "y", "y", "F", "G", "a", "c", "e", "e"])
        .unwrap();
    let mut term = || random_term(random, depth - 1);
    match shape {
        0..=2 => name.into(),
        3..=5 => format!("({} {})", term(), term()),
        6 => format!("({} | {})", term(), term()),
        _ => format!("(fun y -> {})", term()),
    }
}

#[test]
fn random_grammars_print_and_read_back() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut readable = 0;
    for _ in 0..20_000 {
        let [s, f, g] = [2, 3, 2].map(|depth| random_term(&mut random, depth));
        let directive = random
            .choice(["", "%terminals a/1 c/2 e/0 x/0 y/0."])
            .unwrap();
        let text = format!("{directive} S -> {s}. F x -> {f}. G x y -> {g}.");
        let choice = random.choice([None, Some("br,c")]).unwrap();
        if let Ok(source) = read_grammar(text.as_bytes(), &options(None, choice)) {
            assert_round_trip(&source.grammar);
            readable += 1;
        }
    }
    assert!(readable > 1_000, "{readable}");
}

#[test]
fn a_damaged_file_is_read_or_refused_with_a_place() {
    for text in [HOG, HRS, INF, include_str!("../../fuzz/samples/data.hrs")] {
        let mut readable = 0;
        let mut refused = 0;
        for at in 0..text.len() {
            let (before, after) = text.as_bytes().split_at(at);
            let inserts = b"(),.|%\\*/#=0\xce"
                .chunks(1)
                .map(|byte| [before, byte, after].concat());
            for file in inserts.chain([before.to_vec(), [before, &after[1..]].concat()]) {
                match read_grammar(&file, &ReadOptions::default()) {
                    Ok(source) => {
                        assert_round_trip(&source.grammar);
                        readable += 1;
                    }
                    Err(error) => {
                        assert!(error.place().is_some(), "{error}");
                        refused += 1;
                    }
                }
            }
        }
        assert!(
            readable >= 10 && refused >= 10,
            "{readable} read, {refused} refused of {text}"
        );
    }
}

/// Runs `work` on a stack that any recursion over a deep input would overflow.
pub fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    const STACK_BYTES: usize = 256 << 10;
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(work).unwrap().join().unwrap();
}
