//! Looks for a counterexample to a theorem, by rewriting.

use hopump::{Sample, SampleFormat, Theorem, sample};
use hopump_kernel::grammar::question as stored;
use hopump_kernel::theorem::{Conclusion, Evidence};
use hopump_tests::question::{Kind, Question};
use hopump_tests::rewrite::{Membership, begins_with, enumerate, generates, prefix};
use hopump_tests::syntax::Grammar;
use hopump_tests::tree::Tree;
use itertools::Itertools;

const FUEL: usize = 2_000;
const LARGEST_TREE: u32 = 300;

/// The grammar as the interpreter reads it, which is with the start symbol's rule first and no
/// question.
pub fn language(grammar: &hopump::Grammar) -> Grammar {
    let text = hopump::Grammar {
        question: None,
        ..grammar.clone()
    }
    .to_string();
    let text = text
        .lines()
        .filter(|line| !line.starts_with("%start"))
        .join("\n");
    let mut language: Grammar = text.parse().expect(&text);
    language.rules.swap(0, grammar.start.at());
    language
}

/// The question as the interpreter reads it, which is from its text alone.
pub fn question(grammar: &hopump::Grammar) -> Option<Question> {
    let question = grammar.question.as_ref()?;
    let kind = match question.kind {
        stored::Kind::Within => Kind::Within,
        stored::Kind::Outside => Kind::Outside,
        stored::Kind::Automaton => Kind::Automaton,
        stored::Kind::Member => Kind::Member,
        stored::Kind::Property => Kind::Property,
        stored::Kind::Alternating => Kind::Alternating,
    };
    let text = question.text.clone();
    Some(Question { kind, text })
}

type Test<'a> = &'a dyn Fn(&Tree) -> bool;

/// Why the theorem is false of `language`, if the interpreter can tell.
pub fn refutation(theorem: &Theorem, language: &Grammar) -> Option<String> {
    let asked = match question(theorem.grammar()) {
        Some(question) => question.test(),
        None => Box::new(|_: &Tree| true),
    };
    match theorem.conclusion() {
        Conclusion::Holds => {
            let top = prefix(language, 12, 2 * FUEL);
            (!asked(&top)).then(|| format!("the prefix {top:?} is rejected"))
        }
        Conclusion::Violated => against_violation(theorem.counterexample()?, language, &asked),
        Conclusion::Infinite | Conclusion::Chain => against_pump(theorem, language, &asked),
        Conclusion::Empty | Conclusion::AtMost(_) | Conclusion::Bounded => {
            against_bound(theorem, language, &asked)
        }
    }
}

fn against_violation(shown: &str, scheme: &Grammar, accepted: Test) -> Option<String> {
    let path = shown.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    let text = match path {
        Some(path) => path_as_tree(path, scheme),
        None => shown.to_owned(),
    };
    let top: Tree = text.parse().expect(shown);
    if begins_with(scheme, &top, 10 * FUEL) == Membership::No {
        return Some(format!("the scheme's tree does not begin with {shown}"));
    }
    accepted(&top).then(|| format!("{shown} is accepted"))
}

/// The path `a,2)(b,0` becomes the prefix `(a _ (b))`.
fn path_as_tree(path: &str, scheme: &Grammar) -> String {
    let mut tree = String::from("?");
    for step in path.rsplit(")(") {
        let (letter, child) = step.split_once(',').unwrap();
        let children = (1..=scheme.terminals[letter])
            .map(|i| if i.to_string() == child { &tree } else { "_" });
        tree = format!("({letter} {})", children.format(" "));
    }
    tree
}

/// exp_height(base), or 2¹²⁷ where that is more.
fn saturating_tower(height: u32, base: u128) -> u128 {
    let mut power = base;
    for _ in 0..height {
        power = 1 << power.min(127);
    }
    power
}

/// Whether a theorem on a bound leaves room for a tree of this weight.
pub fn allows(theorem: &Theorem, weight: u128) -> bool {
    match theorem.conclusion() {
        Conclusion::Empty => false,
        Conclusion::AtMost(most) => weight <= most.into(),
        Conclusion::Bounded => true,
        Conclusion::Infinite | Conclusion::Chain | Conclusion::Holds | Conclusion::Violated => {
            panic!("this is no bound: {theorem}")
        }
    }
}

fn against_bound(theorem: &Theorem, language: &Grammar, asked: Test) -> Option<String> {
    let found = enumerate(language, FUEL);
    let weight = |tree: &Tree| tree.weight(&language.counted);
    let heaviest = found
        .trees
        .iter()
        .filter(|tree| asked(tree))
        .max_by_key(|tree| weight(tree));
    if let Some(tree) = heaviest
        && !allows(theorem, weight(tree))
    {
        return Some(format!("the language has {tree:?}"));
    }
    let (least, shown) = theorem.witness()?;
    if found.exhaustive && heaviest.map(weight) < Some(least.into()) {
        return Some(format!("no tree weighs {least}"));
    }
    let tree: Tree = shown?.parse().unwrap();
    let wrong = weight(&tree) != least.into()
        || !asked(&tree)
        || generates(language, &tree, FUEL) == Membership::No;
    wrong.then(|| format!("{tree:?} is no witness of the weight {least}"))
}

fn against_pump(theorem: &Theorem, language: &Grammar, asked: Test) -> Option<String> {
    let Evidence::Infinite { pump, chain } = theorem.evidence() else {
        panic!("there is no pump")
    };
    let found = enumerate(language, FUEL);
    let weight = |tree: &Tree| tree.weight(&language.counted);
    if found.exhaustive {
        return Some(format!("the language has only {} trees", found.trees.len()));
    }

    for (i, tree) in (0..).zip(first_trees(theorem, Sample::Pump)) {
        if weight(&tree) < u128::from(pump.c1 + i * pump.c2 + pump.c3) {
            return Some(format!("tree {i} is too light: {tree}"));
        }
        if !asked(&tree) || generates(language, &tree, FUEL) == Membership::No {
            return Some(format!("tree {i} is not in the language: {tree}"));
        }
    }

    let chain = chain.as_ref()?;
    let trees = first_trees(theorem, Sample::Chain);
    for (i, tree) in trees.iter().enumerate() {
        let base = u128::try_from(&chain.c * i + &chain.d).unwrap_or(u128::MAX);
        if tree.size() > saturating_tower(chain.height, base) {
            return Some(format!("π_{i} is too large: {tree}"));
        }
    }
    let broken = trees
        .iter()
        .tuple_windows()
        .find(|(tree, next)| !tree.strictly_embeds_in(next));
    broken.map(|(tree, next)| format!("{tree} does not embed strictly in {next}"))
}

/// Up to three trees of a sequence, as long as they are small.
fn first_trees(theorem: &Theorem, sequence: fn(u64) -> Sample) -> Vec<Tree> {
    let tree = |i| {
        let size: u32 = sample(theorem, sequence(i), SampleFormat::Size)
            .ok()?
            .parse()
            .ok()?;
        (size <= LARGEST_TREE).then(|| {
            sample(theorem, sequence(i), SampleFormat::Term)
                .unwrap()
                .parse()
                .unwrap()
        })
    };
    (0..3).map_while(tree).collect()
}
