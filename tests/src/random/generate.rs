//! Draws sorts for the nonterminals, then terms of those sorts.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::syntax::{Grammar, Rule, Sort, Term};

const NAMES: [&str; 6] = ["S", "F", "G", "H", "J", "K"];

/// Something that a term may begin with. Heads are drawn in proportion to their weights.
#[derive(Clone)]
struct Head {
    term: Term,
    sort: Sort,
    weight: u32,
}

struct Generator {
    rng: Rng,
    heads: Vec<Head>,
    variables: usize,
}

impl Generator {
    /// Drawn as a `u32`, since a `usize` would give other grammars on other machines.
    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    fn sort(&mut self, order: u32) -> Sort {
        if order == 0 {
            return Sort::GROUND;
        }
        let main = self.sort(order - 1);
        // The sorts κ → κ are those whose functions can be iterated.
        let mut arguments = if self.chance(55) {
            main.0.clone()
        } else {
            Vec::new()
        };
        arguments.insert(0, main);
        if arguments.len() < 3 && self.chance(25) {
            let place = self.below(arguments.len() + 1);
            let extra = if self.chance(70) {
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
        if main.0.is_empty() || self.chance(20) {
            let order = self.rng.u32(..=main.order());
            return self.sort(order);
        }
        let mut sort = main.0[self.below(main.0.len())].clone();
        if self.chance(60) {
            sort.0.insert(0, sort.clone());
        }
        sort
    }

    /// Brings a new variable of each sort into scope. Those of high order are favoured as heads.
    fn bind(&mut self, sorts: &[Sort]) -> Vec<String> {
        let mut names = Vec::new();
        for sort in sorts {
            self.variables += 1;
            let name = format!(
                "{}{}",
                ["x", "f", "g", "h"][sort.order().min(3) as usize],
                self.variables
            );
            let weight = 60 << (2 * sort.order());
            self.heads.push(Head {
                term: Term::Variable(name.clone()),
                sort: sort.clone(),
                weight,
            });
            names.push(name);
        }
        names
    }

    /// A head that has `sort` after some arguments, or after none if `bare`.
    fn head(&mut self, sort: &Sort, bare: bool) -> Option<Head> {
        let weight = |head: &Head| {
            let fits = if bare {
                head.sort == *sort
            } else {
                head.sort.0.ends_with(&sort.0)
            };
            if fits { head.weight } else { 0 }
        };
        let total: u32 = self.heads.iter().map(weight).sum();
        let mut ticket = self.rng.u32(..total.max(1));
        let head = self.heads.iter_mut().find(|head| {
            let hit = ticket < weight(head);
            ticket = ticket.saturating_sub(weight(head));
            hit
        })?;
        // What has been used gives way to what has not.
        head.weight = (head.weight / 4).max(head.weight.min(6));
        Some(head.clone())
    }

    fn term(&mut self, sort: &Sort, depth: u32) -> Term {
        let deeper = depth.saturating_sub(1);
        if depth > 0 && self.chance(6) {
            return self.term(sort, deeper).or(self.term(sort, deeper));
        }
        let lambda = !sort.0.is_empty() && depth > 0 && self.chance(15);
        if !lambda && let Some(head) = self.head(sort, depth == 0) {
            let arguments = &head.sort.0[..head.sort.0.len() - sort.0.len()];
            return arguments
                .iter()
                .fold(head.term, |term, sort| term.apply(self.term(sort, deeper)));
        }
        // Some terminal is a leaf, so only a function sort comes here. At depth 0 the body may still call
        // a parameter, or λs of high order would all be constant.
        let outer = self.heads.len();
        let parameters = self.bind(&sort.0);
        let first = self.heads[outer..]
            .iter()
            .max_by_key(|head| head.sort.order())
            .cloned();
        let body = match first {
            Some(head) if depth == 0 && self.chance(85) => head
                .sort
                .0
                .iter()
                .fold(head.term, |term, sort| term.apply(self.term(sort, 0))),
            _ => self.term(&Sort::GROUND, depth),
        };
        self.heads.truncate(outer);
        body.under(&parameters)
    }

    /// A call of `callee`, where each of the given parameters is often passed on as it is.
    fn call(&mut self, callee: usize, sorts: &[Sort], parameters: &[String]) -> Term {
        let mut term = Term::Nonterminal(NAMES[callee].into());
        for (index, sort) in sorts.iter().enumerate() {
            term = term.apply(match parameters.get(index) {
                Some(name) if self.chance(40) => Term::Variable(name.clone()),
                _ => {
                    let depth = self.rng.u32(1..=2);
                    self.term(sort, depth)
                }
            });
        }
        term
    }

    /// Starts a rule. Calls of earlier nonterminals are rare, so that most rules can end.
    fn enter(&mut self, index: usize, sorts: &[Sort], terminals: &BTreeMap<String, usize>) {
        self.variables = 0;
        self.heads.clear();
        for (name, &arity) in terminals {
            self.heads.push(Head {
                term: Term::Terminal(name.clone()),
                sort: Sort::first_order(arity),
                weight: 6,
            });
        }
        for (other, sort) in sorts.iter().enumerate() {
            let weight = if other > index {
                40
            } else {
                u32::from(self.chance(20)) * 3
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
        match self.head(&Sort::first_order(1), false) {
            Some(head) if self.chance(40) => {
                let arguments = &head.sort.0[..head.sort.0.len() - 1];
                arguments
                    .iter()
                    .fold(head.term, |term, sort| term.apply(self.term(sort, 1)))
                    .apply(call)
            }
            _ => call,
        }
    }

    fn rules(
        &mut self,
        order: u32,
        terminals: &BTreeMap<String, usize>,
        endless: bool,
    ) -> Vec<Rule> {
        let main = self.sort(order);
        let mut sorts = vec![Sort::GROUND, main.clone()];
        for _ in 0..self.below(4) {
            sorts.push(self.helper_sort(&main));
        }

        let mut rules = Vec::new();
        for (index, sort) in sorts.iter().enumerate() {
            let name = NAMES[index].to_owned();
            self.enter(index, &sorts, terminals);
            let loops = index > 0 && self.chance(if index == 1 { 90 } else { 15 });
            // Some rules are not η-expanded.
            let taken = if !loops && self.chance(20) {
                self.below(sort.0.len() + 1)
            } else {
                sort.0.len()
            };
            let parameters = self.bind(&sort.0[..taken]);
            let unused = self.heads.clone();
            let mut body = match index {
                0 => self.call(1, &main.0, &[]),
                _ => self.way_out(&Sort(sort.0[taken..].to_vec()), &parameters),
            };
            if loops {
                // A loop gains only if it builds on the parameters, however often the way out used them.
                self.heads = unused;
                let again = self.looping_body(index, sort, &parameters);
                if endless {
                    body = again;
                } else if self.chance(30) {
                    rules.push(Rule {
                        name: name.clone(),
                        parameters: parameters.clone(),
                        body: again,
                    });
                } else {
                    body = body.or(again);
                }
            }
            rules.push(Rule {
                name,
                parameters,
                body,
            });
        }
        rules
    }
}

/// A well-sorted grammar of two to six rules, all reachable, whose inferred order is exactly `order`.
/// It depends only on the arguments. The order is at most 4.
pub fn grammar(seed: u64, order: u32) -> Grammar {
    assert!(order <= 4, "random grammars have order 0 to 4");
    // Seeds of fastrand that are close give streams that are alike at first, so draw the real seed.
    let rng = Rng::with_seed(seed.wrapping_mul(5).wrapping_add(order.into())).fork();
    let mut generator = Generator {
        rng,
        heads: Vec::new(),
        variables: 0,
    };

    let alphabet: &[(&str, usize)] = match generator.below(10) {
        0..3 => &[("a", 1), ("b", 1), ("e", 0)],
        3..9 => &[("a", 1), ("b", 1), ("e", 0), ("p", 2), ("z", 0)],
        _ => &[("a", 1), ("e", 0), ("p", 2), ("q", 3), ("z", 0)],
    };
    let terminals: BTreeMap<String, usize> = alphabet
        .iter()
        .map(|&(name, arity)| (name.into(), arity))
        .collect();
    let single = generator.chance(50).then(|| {
        let index = if generator.chance(60) {
            0
        } else {
            generator.below(alphabet.len())
        };
        alphabet[index].0
    });
    let counted = terminals
        .keys()
        .filter(|name| single.is_none_or(|only| only == *name))
        .cloned()
        .collect();
    let endless = generator.chance(12);

    let mut grammar = Grammar {
        terminals,
        counted,
        expect: None,
        rules: Vec::new(),
    };
    loop {
        grammar.rules = generator.rules(order, &grammar.terminals, endless);
        let sorting = grammar.sorting().expect("terms are drawn by their sorts");
        let terms: Vec<&Term> = grammar
            .rules
            .iter()
            .flat_map(|rule| rule.body.subterms())
            .collect();
        let small = grammar.rules.len() <= 6 && terms.len() <= 50 + 15 * order as usize;
        let counts = terms
            .iter()
            .any(|term| matches!(term, Term::Terminal(name) if grammar.counted.contains(name)));
        // A parameter that is never called gets the sort `o` from the text, which can lower the order.
        let exact = sorting.order == order
            && sorting
                .nonterminals
                .values()
                .any(|sort| sort.order() == order);
        if small && counts && exact && grammar.reachable().len() == sorting.nonterminals.len() {
            return grammar;
        }
    }
}
