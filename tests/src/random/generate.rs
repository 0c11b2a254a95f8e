//! Draws sorts for the nonterminals, then terms of those sorts.
//!
//! The odds are tuned so that empty, bounded and growing languages are all common at each order,
//! which `every_kind_of_language_is_common_at_every_order` tests.

use std::collections::{BTreeMap, BTreeSet};

use super::dice::{Dice, HIGHEST_ORDER, combined_seed};
use crate::syntax::{Grammar, Rule, Sort, Term};

/// The start symbol, the main nonterminal, which has the grammar's order, and its helpers.
const NAMES: [&str; 6] = ["S", "F", "G", "H", "J", "K"];
const START: usize = 0;
const MAIN: usize = 1;
const MOST_HELPERS: usize = 3;

/// How the name of a variable begins, by its order.
const STEMS: [&str; 4] = ["x", "f", "g", "h"];

/// The weights of heads. A variable's is that of a tree, times a factor for each order, so that
/// parameters of high order get called. Earlier nonterminals are rare, so that most rules can end.
const TERMINAL_WEIGHT: u32 = 6;
const TREE_VARIABLE_WEIGHT: u32 = 60;
const FACTOR_PER_ORDER: u32 = 4;
const LATER_NONTERMINAL_WEIGHT: u32 = 40;
const EARLIER_NONTERMINAL_WEIGHT: u32 = 3;

/// A larger grammar is drawn again, since the interpreter would see little of its language.
const MOST_RULES: usize = 6;
const MOST_TERMS: usize = 50;
const MORE_TERMS_PER_ORDER: usize = 15;

/// Terminals with their arities.
type Alphabet = &'static [(&'static str, usize)];

/// Something that a term may begin with. Heads are drawn in proportion to their weights.
#[derive(Clone)]
struct Head {
    term: Term,
    sort: Sort,
    weight: u32,
}

/// How a head comes to have the sort that is wanted.
#[derive(Clone, Copy)]
enum Fit {
    AsItIs,
    AfterArguments,
}

/// Whether a rule that loops also has a way out. Without one, the language is most likely empty.
#[derive(Clone, Copy, PartialEq)]
enum Loops {
    CanEnd,
    Endless,
}

struct Generator {
    dice: Dice,
    heads: Vec<Head>,
    variables: usize,
}

impl Generator {
    fn sort(&mut self, order: u32) -> Sort {
        if order == 0 {
            return Sort::GROUND;
        }
        let main = self.sort(order - 1);
        // The sorts κ → κ are those whose functions can be iterated.
        let mut arguments = if self.dice.chance(55) {
            main.0.clone()
        } else {
            Vec::new()
        };
        arguments.insert(0, main);
        if arguments.len() < 3 && self.dice.chance(25) {
            let place = self.dice.below(arguments.len() + 1);
            let extra = if self.dice.chance(70) {
                Sort::GROUND
            } else {
                arguments[0].clone()
            };
            arguments.insert(place, extra);
        }
        Sort(arguments)
    }

    /// The sort of a helper for `main`: mostly one that makes or transforms an argument of it.
    fn helper_sort(&mut self, main: &Sort) -> Sort {
        if main.0.is_empty() || self.dice.chance(20) {
            let order = self.dice.between(0, main.order());
            return self.sort(order);
        }
        let mut sort = main.0[self.dice.below(main.0.len())].clone();
        if self.dice.chance(60) {
            sort.0.insert(0, sort.clone());
        }
        sort
    }

    /// Brings a new variable of each sort into scope.
    fn bind(&mut self, sorts: &[Sort]) -> Vec<String> {
        let mut names = Vec::new();
        for sort in sorts {
            self.variables += 1;
            let stem = STEMS[(sort.order() as usize).min(STEMS.len() - 1)];
            let name = format!("{stem}{}", self.variables);
            self.heads.push(Head {
                term: Term::Variable(name.clone()),
                sort: sort.clone(),
                weight: TREE_VARIABLE_WEIGHT * FACTOR_PER_ORDER.pow(sort.order()),
            });
            names.push(name);
        }
        names
    }

    fn head(&mut self, sort: &Sort, fit: Fit) -> Option<Head> {
        let fits = |head: &Head| match fit {
            Fit::AsItIs => head.sort == *sort,
            Fit::AfterArguments => head.sort.0.ends_with(&sort.0),
        };
        let fitting: Vec<&mut Head> = self.heads.iter_mut().filter(|head| fits(head)).collect();
        let total: u32 = fitting.iter().map(|head| head.weight).sum();
        let mut ticket = self.dice.below(total.max(1) as usize) as u32;
        for head in fitting {
            if ticket < head.weight {
                // What has been used gives way to what has not, but is no rarer than a terminal.
                let floor = head.weight.min(TERMINAL_WEIGHT);
                head.weight = (head.weight / 4).max(floor);
                return Some(head.clone());
            }
            ticket -= head.weight;
        }
        None
    }

    /// Gives a head all but the last `left` of its arguments.
    fn applied(&mut self, head: Head, left: usize, depth: u32) -> Term {
        let given = head.sort.0.len() - left;
        let mut term = head.term;
        for sort in &head.sort.0[..given] {
            term = term.apply(self.term(sort, depth));
        }
        term
    }

    fn term(&mut self, sort: &Sort, depth: u32) -> Term {
        let deeper = depth.saturating_sub(1);
        if depth > 0 && self.dice.chance(6) {
            return self.term(sort, deeper).or(self.term(sort, deeper));
        }
        if !sort.0.is_empty() && depth > 0 && self.dice.chance(15) {
            return self.lambda(sort, depth);
        }
        let fit = if depth == 0 {
            Fit::AsItIs
        } else {
            Fit::AfterArguments
        };
        match self.head(sort, fit) {
            Some(head) => self.applied(head, sort.0.len(), deeper),
            // Some terminal is a leaf, so this is the sort of a function.
            None => self.lambda(sort, depth),
        }
    }

    fn lambda(&mut self, sort: &Sort, depth: u32) -> Term {
        let outer = self.heads.len();
        let parameters = self.bind(&sort.0);
        let highest = self.heads[outer..]
            .iter()
            .max_by_key(|head| head.sort.order())
            .cloned();
        // At depth 0 the body may still call a parameter, or λs of high order would all be
        // constant.
        let body = match highest {
            Some(head) if depth == 0 && self.dice.chance(85) => self.applied(head, 0, 0),
            _ => self.term(&Sort::GROUND, depth),
        };
        self.heads.truncate(outer);
        body.under(&parameters)
    }

    /// A call of `callee`, where each of the given parameters is often passed on as it is.
    fn call(&mut self, callee: usize, sorts: &[Sort], parameters: &[String]) -> Term {
        let mut term = Term::Nonterminal(NAMES[callee].into());
        for (index, sort) in sorts.iter().enumerate() {
            let argument = match parameters.get(index) {
                Some(name) if self.dice.chance(40) => Term::Variable(name.clone()),
                _ => {
                    let depth = self.dice.between(1, 2);
                    self.term(sort, depth)
                }
            };
            term = term.apply(argument);
        }
        term
    }

    /// Starts a rule, with the terminals and nonterminals as the only heads.
    fn enter(&mut self, index: usize, sorts: &[Sort], terminals: &BTreeMap<String, usize>) {
        self.variables = 0;
        self.heads.clear();
        for (name, &arity) in terminals {
            self.heads.push(Head {
                term: Term::Terminal(name.clone()),
                sort: Sort::first_order(arity),
                weight: TERMINAL_WEIGHT,
            });
        }
        for (other, sort) in sorts.iter().enumerate() {
            let weight = if other > index {
                LATER_NONTERMINAL_WEIGHT
            } else if self.dice.chance(20) {
                EARLIER_NONTERMINAL_WEIGHT
            } else {
                0
            };
            self.heads.push(Head {
                term: Term::Nonterminal(NAMES[other].into()),
                sort: sort.clone(),
                weight,
            });
        }
    }

    /// A body that most likely mentions one of the parameters, if there are any.
    fn way_out(&mut self, sort: &Sort, parameters: &[String]) -> Term {
        let term = self.term(sort, 2);
        let mentions =
            |term: &&Term| matches!(term, Term::Variable(name) if parameters.contains(name));
        if parameters.is_empty() || term.subterms().iter().any(mentions) {
            term
        } else {
            self.term(sort, 2)
        }
    }

    /// A rule that calls its own nonterminal, perhaps beneath another head.
    fn looping_body(&mut self, index: usize, sort: &Sort, parameters: &[String]) -> Term {
        let call = self.call(index, &sort.0, parameters);
        match self.head(&Sort::first_order(1), Fit::AfterArguments) {
            Some(head) if self.dice.chance(40) => self.applied(head, 1, 1).apply(call),
            _ => call,
        }
    }

    /// The one or two rules of the nonterminal that has just been entered.
    fn rules_of(&mut self, index: usize, sorts: &[Sort], loops: Loops) -> Vec<Rule> {
        let sort = &sorts[index];
        let is_loop = match index {
            START => false,
            MAIN => self.dice.chance(90),
            _ => self.dice.chance(15),
        };
        // Some rules are not η-expanded.
        let taken = if !is_loop && self.dice.chance(20) {
            self.dice.below(sort.0.len() + 1)
        } else {
            sort.0.len()
        };
        let parameters = self.bind(&sort.0[..taken]);
        let rule = |body| Rule {
            name: NAMES[index].into(),
            parameters: parameters.clone(),
            body,
        };

        let unused = self.heads.clone();
        let body = if index == START {
            self.call(MAIN, &sorts[MAIN].0, &[])
        } else {
            self.way_out(&Sort(sort.0[taken..].to_vec()), &parameters)
        };
        if !is_loop {
            return vec![rule(body)];
        }

        // A loop gains only if it builds on the parameters, however often the way out used them.
        self.heads = unused;
        let again = self.looping_body(index, sort, &parameters);
        if loops == Loops::Endless {
            vec![rule(again)]
        } else if self.dice.chance(30) {
            vec![rule(again), rule(body)]
        } else {
            vec![rule(body.or(again))]
        }
    }

    fn rules(
        &mut self,
        order: u32,
        terminals: &BTreeMap<String, usize>,
        loops: Loops,
    ) -> Vec<Rule> {
        let main = self.sort(order);
        let mut sorts = vec![Sort::GROUND, main.clone()];
        for _ in 0..self.dice.below(MOST_HELPERS + 1) {
            sorts.push(self.helper_sort(&main));
        }

        let mut rules = Vec::new();
        for index in 0..sorts.len() {
            self.enter(index, &sorts, terminals);
            rules.extend(self.rules_of(index, &sorts, loops));
        }
        rules
    }

    fn alphabet(&mut self) -> Alphabet {
        match self.dice.below(10) {
            0..3 => &[("a", 1), ("b", 1), ("e", 0)],
            3..9 => &[("a", 1), ("b", 1), ("e", 0), ("p", 2), ("z", 0)],
            _ => &[("a", 1), ("e", 0), ("p", 2), ("q", 3), ("z", 0)],
        }
    }

    /// All terminals, or one, which is most often the first.
    fn counted(&mut self, alphabet: Alphabet) -> BTreeSet<String> {
        if !self.dice.chance(50) {
            return alphabet.iter().map(|&(name, _)| name.into()).collect();
        }
        let (name, _) = if self.dice.chance(60) {
            alphabet[0]
        } else {
            self.dice.pick(alphabet)
        };
        BTreeSet::from([name.into()])
    }
}

/// Whether a grammar is small, has a counted terminal and this order, and uses all its rules.
fn is_suitable(grammar: &Grammar, order: u32) -> bool {
    let sorting = grammar.sorting().expect("terms are drawn by their sorts");
    let terms: Vec<&Term> = grammar
        .rules
        .iter()
        .flat_map(|rule| rule.body.subterms())
        .collect();
    let most_terms = MOST_TERMS + MORE_TERMS_PER_ORDER * order as usize;
    let is_small = grammar.rules.len() <= MOST_RULES && terms.len() <= most_terms;
    let counts = terms
        .iter()
        .any(|term| matches!(term, Term::Terminal(name) if grammar.counted.contains(name)));
    // A parameter that is never called gets the sort `o` from the text, which can lower the order.
    let mut sorts = sorting.nonterminals.values();
    let has_order = sorting.order == order && sorts.any(|sort| sort.order() == order);
    is_small && counts && has_order && grammar.reachable().len() == sorting.nonterminals.len()
}

/// A well-sorted grammar of two to six rules, all reachable, whose inferred order is exactly
/// `order`. It depends only on the arguments. The order is at most 4.
pub fn grammar(seed: u64, order: u32) -> Grammar {
    assert!(
        order <= HIGHEST_ORDER,
        "random grammars have order 0 to {HIGHEST_ORDER}"
    );
    let mut generator = Generator {
        dice: Dice::new(combined_seed(seed, order)),
        heads: Vec::new(),
        variables: 0,
    };
    let alphabet = generator.alphabet();
    let mut grammar = Grammar {
        terminals: alphabet
            .iter()
            .map(|&(name, arity)| (name.into(), arity))
            .collect(),
        counted: generator.counted(alphabet),
        expect: None,
        rules: Vec::new(),
    };
    let loops = if generator.dice.chance(12) {
        Loops::Endless
    } else {
        Loops::CanEnd
    };
    loop {
        grammar.rules = generator.rules(order, &grammar.terminals, loops);
        if is_suitable(&grammar, order) {
            return grammar;
        }
    }
}
