//! Spine, Word and Descend, and their arithmetic.

use crate::kit::*;
use crate::notation::{Builder, Written, embedding};
use crate::ptr::{COMB_TRIPLE, COMBS, DIRECTED, PUMP, directed};
use hopump_check::{Certificate, Claim, Rejection};
use hopump_kernel::certificate::proof::{
    Chain, Descend, Embedding, Linearity, Link, Progression, Proof, Side, Transformation,
};
use hopump_kernel::rules::chain::{self, Chained};

/// Wraps `inner` n times, at the `#` of `outer`.
fn nest(outer: &str, n: u32, inner: &str) -> String {
    (0..n).fold(inner.to_string(), |inner, _| outer.replace('#', &inner))
}

/// An outside embedding that dives k times, at the `#` of `around`.
pub fn dives(around: &str, j: u32, k: u32) -> Embedding {
    let steps = embedding(&nest(around, 1, &nest("(Dive.0 #)", k, "Refl")));
    Embedding {
        side: Side::Outside,
        at: Progression { j, k },
        steps,
    }
}

fn run(rules: &str, chain: &Chain) -> Result<Chained, Rejection> {
    let grammar = triple_grammar(rules);
    let mut context = context(&grammar);
    let triple = triple(&mut context, false);
    chain::check(&mut context, chain, triple)
}

/// j, k, the height, c and d.
fn figures(rules: &str, chain: &Chain) -> [u32; 5] {
    let Chained {
        at, height, c, d, ..
    } = run(rules, chain).unwrap();
    [
        at.j,
        at.k,
        height,
        c.try_into().unwrap(),
        d.try_into().unwrap(),
    ]
}

pub fn spine(spine: Embedding) -> Chain {
    Chain {
        links: Vec::new(),
        spine,
    }
}

#[test]
fn spine_gives_the_progression_and_the_sizes() {
    // The sizes of C, D and t are 1, 3 and 6.
    let rules = "C -> g H.  D -> b H (a e).  T -> (fun x -> b x x) e.";
    assert_eq!(
        figures(rules, &spine(dives("(Heads #)", 0, 1))),
        [0, 1, 1, 3, 7]
    );
    assert_eq!(
        figures(rules, &spine(dives("(Heads #)", 5, 4))),
        [5, 4, 1, 12, 22]
    );
}

#[test]
fn the_height_is_the_order_of_all_three_terms() {
    let redex = "(fun f -> f e) a";
    let height = |c: &str, d: &str, t: &str| {
        figures(
            &format!("C -> b H ({c}).  D -> b H ({d}).  T -> {t}."),
            &spine(dives("(Heads # Refl)", 0, 1)),
        )[2]
    };
    assert_eq!(
        [
            height("e", "e", "e"),
            height(redex, "e", "e"),
            height("e", redex, "e"),
            height("e", "e", redex)
        ],
        [0, 2, 2, 2]
    );
}

#[test]
fn a_weak_chain_is_not_strict() {
    let weak = "the chain is strict";
    let idle = Embedding {
        steps: embedding("Refl"),
        ..dives("#", 0, 1)
    };
    assert_eq!(
        verdict(run("C -> H.  D -> H.  T -> e.", &spine(idle))),
        weak
    );
    // The hole may drop the argument that grows, and here it does.
    assert_eq!(
        verdict(run(
            "C -> H e.  D x -> H (a x).  T x -> e.",
            &spine(dives("(Heads #)", 0, 1))
        )),
        weak
    );

    // Inside, C may drop what grows.
    let inside = Embedding {
        side: Side::Inside,
        ..dives("#", 0, 1)
    };
    assert_eq!(
        verdict(run("C -> H.  D -> a H.  T -> e.", &spine(dives("#", 0, 1)))),
        ACCEPTED
    );
    assert_eq!(
        verdict(run(
            "C -> (fun x -> e) H.  D -> a H.  T -> e.",
            &spine(inside)
        )),
        weak
    );
    assert_eq!(
        verdict(run("C -> H.  D -> a H.  T -> e.", &spine(dives("#", 0, 0)))),
        "a progression moves"
    );
}

#[test]
fn an_outside_derivation_knows_nothing_of_t() {
    let steps = embedding("(Heads (Dive.0 Refl))");
    let judge = |side| {
        let embedding = Embedding {
            side,
            at: Progression { j: 0, k: 1 },
            steps: steps.clone(),
        };
        verdict(run("C -> H.  D -> a H.  T -> a e.", &spine(embedding)))
    };
    // Inside, every step is right.
    assert_eq!(judge(Side::Inside), "the chain is strict");
    assert_eq!(judge(Side::Outside), "the heads are equal");
}

/// Words of one letter, with one more at each round.
const WORDS: &str = "C -> H e.  D x -> H (a x).  T x -> a x.";

/// FTr and STr for `WORDS`, or for the paths of the combs. Each is given its lead, period and
/// offset.
fn word_link(first: [u32; 3], second: [u32; 3]) -> Link {
    fn laid_out<L: Written>([lead, period, offset]: [u32; 3], text: String) -> Transformation<L> {
        Transformation {
            lead,
            period,
            ..transformation(offset, &text)
        }
    }
    let rounds = |n, inner: &str| nest("(Abs f (App o # (Const o (Var o))))", n, inner);
    let ftr = format!(
        "type f = {{o}}o;  c = (App o {} (Const o));  d = {};  t = {};",
        rounds(first[0], "(Hole f)"),
        rounds(first[1], "(Hole f)"),
        rounds(first[2], "(Abs f (Const o (Var o)))"),
    );
    let letters = |n, inner: &str| nest("(Const plus # letter)", n, inner);
    let str = format!(
        "letter = (Const plus (Const plus) (Const empty));  c = (Const plus {} (Const empty));  d = {};  t = {};",
        letters(first[0] + first[1] * second[0], "(Hole plus)"),
        letters(first[1] * second[1], "(Hole plus)"),
        letters(first[2] + first[1] * second[2], "letter"),
    );
    Link {
        descend: None,
        first: laid_out(first, ftr),
        second: laid_out(second, str),
    }
}

const PLAIN: [u32; 3] = [0, 1, 0];

#[test]
fn word_lowers_the_height() {
    // The lowered triple is □, `br □ a` and `a`, and a word has one node more than it has letters.
    let chain = Chain {
        links: vec![word_link(PLAIN, PLAIN)],
        spine: dives("#", 0, 1),
    };
    assert_eq!(figures(WORDS, &chain), [0, 1, 0, 2, 2]);
    assert_eq!(
        verdict(run("C -> H e.  D x -> H (b x x).  T x -> x.", &chain)),
        "the triple is over a word alphabet"
    );
}

#[test]
fn offsets_and_periods_compose() {
    let links = vec![word_link([0, 2, 5], [0, 3, 4])];
    let at = Progression { j: 7, k: 2 };
    let chain = Chain {
        links,
        spine: Embedding {
            at,
            ..dives("#", 0, 12)
        },
    };
    // j = 2·(3·7 + 4) + 5 and k = 2·3·2. The lowered D has 6 letters and t has 14.
    assert_eq!(figures(WORDS, &chain), [55, 12, 0, 12 * 2, 12 * 7 + 27 + 1]);

    let links = vec![word_link([1, 2, 0], [3, 1, 0])];
    let spine = Embedding {
        at: Progression { j: 0, k: 1 },
        ..dives(&nest("(Heads # Refl)", 7, "#"), 0, 2)
    };
    assert_eq!(
        figures(WORDS, &Chain { links, spine }),
        [7, 2, 0, 4, 14 + 1 + 1]
    );
}

#[test]
fn a_transformation_has_a_period_and_its_arithmetic_does_not_wrap() {
    let chain = Chain {
        links: vec![word_link([0, 0, 0], PLAIN)],
        spine: dives("#", 0, 1),
    };
    assert_eq!(
        verdict(run(WORDS, &chain)),
        "a transformation's period is positive"
    );

    let source = |lead, period, offset, j, k| {
        Transformation {
            lead,
            period,
            offset,
            ..word_link(PLAIN, PLAIN).first
        }
        .source(Progression { j, k })
    };
    const MAX: u32 = u32::MAX;
    assert_eq!(
        source(1, 1, 2, MAX - 3, MAX),
        Ok(Progression { j: MAX, k: MAX })
    );
    assert_eq!(
        verdict(source(1, 1, 2, MAX - 2, 1)),
        "a chain's start and period"
    );
    assert_eq!(
        verdict(source(0, 2, 0, 0, 1 << 31)),
        "a chain's start and period"
    );
    assert_eq!(
        verdict(source(MAX, MAX, MAX, MAX, MAX)),
        "a chain's start and period"
    );
}

#[test]
fn a_chain_has_no_more_links_than_orders() {
    let chain = |links| Chain {
        links: vec![word_link(PLAIN, PLAIN); links],
        spine: dives("#", 0, 1),
    };
    assert_eq!(
        verdict(run(WORDS, &chain(60))),
        "the triple is over a word alphabet"
    );
    assert_eq!(verdict(run(WORDS, &chain(61))), "the links of a chain");
}

/// Descend for the combs, with the progressions of its weak chain, of its paths and of its claim.
fn descent(weak: [u32; 2], paths: [u32; 2], [j, k]: [u32; 2]) -> Chain {
    let grammar = triple_grammar(COMB_TRIPLE);
    let mut context = context(&grammar);
    let output = directed(&mut context, "").unwrap();
    let directed = transformation(0, DIRECTED);
    let (linearity, weak) = (
        linearity(&context.terms, output),
        dives("(Heads #)", weak[0], weak[1]),
    );
    let descend = Some(Descend {
        directed,
        linearity,
        weak,
        at: Progression { j, k },
    });
    Chain {
        links: vec![Link {
            descend,
            ..word_link(PLAIN, PLAIN)
        }],
        spine: dives("#", paths[0], paths[1]),
    }
}

fn descend_of(chain: &mut Chain) -> &mut Descend {
    chain.links[0].descend.as_mut().unwrap()
}

/// A certificate with every kind of stage.
pub fn chained() -> Certificate {
    let mut certificate = pump(COMBS, "A", PUMP);
    let Proof::Infinite { chain, .. } = &mut certificate.proof else {
        unreachable!()
    };
    *chain = Some(descent([0, 2], [1, 3], [4, 6]));
    certificate
}

#[test]
fn a_certificate_whose_spine_is_inside_is_not_strict() {
    let judge = |side, steps| {
        let mut certificate = chained();
        let Proof::Infinite { chain, .. } = &mut certificate.proof else {
            unreachable!()
        };
        *chain = Some(spine(Embedding {
            side,
            at: Progression { j: 0, k: 1 },
            steps: embedding(steps),
        }));
        verdict(check(certificate))
    };
    assert_eq!(
        judge(Side::Inside, "(Abs (Heads (Dive.0 Refl) Refl))"),
        "the chain is strict"
    );
    assert_eq!(
        judge(Side::Outside, "(Heads (Dive.0 Refl))"),
        "the chain is strict"
    );
}

#[test]
fn descend_passes_through_paths_and_leaves() {
    let grammar = triple_grammar(COMB_TRIPLE);
    let mut context = context(&grammar);
    let triple = triple(&mut context, false);
    let stage = chain::check(&mut context, &descent([0, 1], [0, 1], [0, 1]), triple)
        .unwrap()
        .stages[0];
    let stages = [
        stage.directed.unwrap(),
        stage.word,
        stage.first,
        stage.lowered,
    ];
    assert_eq!(
        stages.map(|triple| tree(&mut context.terms, &grammar, triple, 1).join(" ")),
        [
            "b<1> b<1> e<0> e<0> e<0>",
            "b<1> b<1> e",
            "br br br b<1> e br b<1> e e",
            "br b<1> b<1>"
        ]
    );
}

#[test]
fn a_path_follows_the_direction() {
    let rules = "C -> H (b e e).  D x -> H (b e x).  T x -> b e x.";
    let text = "bxe = (Directed.2 whole e (Var whole));  c = (App whole (Hole tau) (Mark whole (Directed.0 leaf e e)));";
    let grammar = triple_grammar(rules);
    let mut context = context(&grammar);
    let output = directed(&mut context, text).unwrap();
    let path = hopump_kernel::rules::chain::words::path(&mut context.terms, output).unwrap();
    assert_eq!(
        show(&context, path),
        ["□ e", "λ. □ (b<2> #0)", "λ. b<2> #0"]
    );
}

#[test]
fn the_theorem_states_the_chain() {
    let certificate = chained();
    assert_eq!(certificate.steps(), 83);
    let theorem = check(certificate).unwrap();
    assert_eq!(theorem.claim(), Claim::Chain);
    insta::assert_snapshot!(theorem);
}

#[test]
fn periods_line_up() {
    let weak = "the weak chain covers the progression";
    let strict = "the strict chain of paths covers the progression";
    for (weak_at, paths, claimed, expected) in [
        ([0, 2], [1, 3], [4, 6], ACCEPTED),
        ([4, 6], [4, 6], [4, 6], ACCEPTED),
        ([0, 2], [1, 3], [10, 12], ACCEPTED),
        ([0, 2], [1, 3], [4, 3], weak),
        ([0, 2], [1, 3], [7, 6], weak),
        ([6, 2], [1, 3], [4, 6], weak),
        ([0, 2], [1, 3], [4, 0], weak),
        ([0, 2], [1, 3], [4, 2], strict),
        ([0, 2], [1, 3], [2, 6], strict),
        ([0, 2], [7, 3], [4, 6], strict),
    ] {
        let result = run(COMB_TRIPLE, &descent(weak_at, paths, claimed));
        assert_eq!(
            verdict(result),
            expected,
            "{weak_at:?} {paths:?} {claimed:?}"
        );
    }
}

#[test]
fn descend_needs_all_its_premises() {
    let altered = |change: fn(&mut Descend)| {
        let mut chain = descent([0, 1], [0, 1], [0, 1]);
        change(descend_of(&mut chain));
        verdict(run(COMB_TRIPLE, &chain))
    };
    assert_eq!(
        altered(|descend| descend.weak.steps = embedding("Refl")),
        "the two terms are the same"
    );
    assert_eq!(
        altered(|descend| descend.weak.at.k = 0),
        "a progression moves"
    );
    assert_eq!(
        altered(|descend| descend.linearity.derivation.steps.clear()),
        "a reference is to an earlier step"
    );
    let inside = |descend: &mut Descend| {
        descend.weak.side = Side::Inside;
        descend.weak.steps = embedding("(Abs (Heads (Dive.0 Refl) Refl))");
    };
    assert_eq!(altered(inside), ACCEPTED);
}

#[test]
fn descend_applies_its_own_offset() {
    let mut chain = descent([0, 1], [0, 1], [2, 3]);
    let text = format!("{DIRECTED} t = (Abs tau (App whole (Abs tau bxe) bxe));");
    descend_of(&mut chain).directed = transformation(1, &text);
    let Link { first, second, .. } = word_link([0, 1, 1], PLAIN);
    (chain.links[0].first, chain.links[0].second) = (Transformation { offset: 0, ..first }, second);
    // The sizes are those of the triple itself: 2, 5 and 4.
    assert_eq!(figures(COMB_TRIPLE, &chain), [3, 3, 1, 15, 2 + 15 + 4]);
}

#[test]
fn links_follow_one_another() {
    // The second link starts from □, `br □ a` and `a`, and lowers them to □, `br br<1> □` and
    // `br<1>`.
    let directed = "type w = /0:o;  a = (Directed.0 0/:o);  c = (Hole w);  d = (Directed.1 w c a);  t = (Mark w a);";
    let mut builder = Builder::new("");
    let [c, d] =
        ["(Hole 1:o)", "(Const 1:o (Hole 1:o) (Const 1:o))"].map(|step| builder.step(step));
    let second = Link {
        descend: Some(Descend {
            directed: transformation(0, directed),
            linearity: Linearity {
                derivation: builder.derivation,
                c,
                d,
            },
            weak: dives("#", 0, 1),
            at: Progression { j: 4, k: 3 },
        }),
        first: transformation(0, "c = (Hole o);  d = (Const o c);  t = (Const o);"),
        second: transformation(
            1,
            "c = (Hole plus);  d = (Const plus (Const plus) c);  t = (Const plus (Const plus) (Const empty));",
        ),
    };
    let spine = Embedding {
        steps: embedding("(Dive.1 Refl)"),
        ..dives("#", 0, 1)
    };
    let chain = Chain {
        links: vec![word_link(PLAIN, PLAIN), second],
        spine,
    };
    // The sizes are those of the first lowered triple, on its own progression.
    assert_eq!(figures(WORDS, &chain), [4, 3, 0, 2 * 3, 2 * 4 + 1 + 1]);
}

#[test]
fn a_rejection_names_its_link() {
    let mut certificate = chained();
    let Proof::Infinite {
        chain: Some(chain), ..
    } = &mut certificate.proof
    else {
        unreachable!()
    };
    descend_of(chain).weak.steps = embedding("(Heads _)");
    let skipped = check(certificate).unwrap_err();
    let misaligned = run(COMB_TRIPLE, &descent([0, 2], [1, 3], [4, 2])).unwrap_err();
    let other_head = run(
        "C -> H.  D -> a H.  T -> e.",
        &spine(dives("(Heads #)", 0, 1)),
    )
    .unwrap_err();
    insta::assert_snapshot!(format!("{skipped}\n\n{misaligned}\n\n{other_head}"));
}
