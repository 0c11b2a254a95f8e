//! A short notation for derivations. It checks nothing, so it can write wrong ones too.
//!
//! | Text | Meaning |
//! | --- | --- |
//! | `o`, `{σ1 σ2}τ` | A ground type and an arrow. Members keep the order in which they are written. |
//! | `0/12:τ` | τ with flag 0 and markers 1 and 2. In LT, `1:τ` is linear and a bare τ is not. |
//! | `none`, `3`, `b0`, `fin`, `empty`, `plus` | Ground types of Bound and STr. |
//! | `q1`, `q1.3` | The state 1, in PTr and with a weight. |
//! | `(Transition σ τ premises…)` | A terminal at the type σ. |
//! | `(Rule τ premises…)` | A step. A rule's number follows a dot, as in `Choice.1`. |
//! | `(Weak.0 σ τ premise)` | Weakening by the binding `#0 : σ`. |
//! | `type name = τ;` | Lists a type now, which fixes its place in intersections. |
//! | `name = step;` | `name` then builds the step anew, and `@name` shares it. The last definition wins. |

use hopump_kernel::certificate::proof::{
    Derivation, Embed, Leaves, Marks, Multiplicity, Rule, Shape, Step, Type, Weight,
};
use hopump_kernel::index::{EntryId, StepId, TypeId};
use std::collections::{HashMap, VecDeque};
use std::hash::Hash;

pub type Tokens = VecDeque<String>;

pub fn tokens(text: &str, punctuation: &str) -> Tokens {
    let spaced = punctuation.chars().fold(text.to_string(), |text, c| {
        text.replace(c, &format!(" {c} "))
    });
    spaced.split_whitespace().map(String::from).collect()
}

pub fn next(tokens: &mut Tokens) -> String {
    tokens.pop_front().expect("the text ends too soon")
}

pub fn eat(tokens: &mut Tokens, token: &str) -> bool {
    tokens.front().is_some_and(|first| first == token) && tokens.pop_front().is_some()
}

pub trait Written: Copy + Eq + Hash {
    fn parse(word: &str) -> Self;
    /// The label of a type that is written without one, given that of its result.
    fn implied(result: Option<Self>) -> Self;
}

impl Written for Marks {
    fn parse(word: &str) -> Self {
        let (flags, markers) = word.split_once('/').expect(word);
        let set = |digits: &str| digits.bytes().map(|digit| 1 << (digit - b'0')).sum();
        Marks {
            flags: set(flags),
            markers: set(markers),
        }
    }

    fn implied(_: Option<Self>) -> Self {
        Marks::default()
    }
}

impl Written for Multiplicity {
    fn parse(word: &str) -> Self {
        assert_eq!(word, "1");
        Multiplicity::One
    }

    fn implied(_: Option<Self>) -> Self {
        Multiplicity::Many
    }
}

impl Written for () {
    fn parse(word: &str) {
        panic!("FTr has no label {word}")
    }

    fn implied(_: Option<Self>) {}
}

impl Written for Leaves {
    fn parse(word: &str) -> Self {
        match word {
            "empty" => Leaves::Empty,
            "plus" => Leaves::Plus,
            _ => panic!("STr has no label {word}"),
        }
    }

    fn implied(result: Option<Self>) -> Self {
        result.expect("a ground type is written as its label")
    }
}

impl Written for Weight {
    fn parse(word: &str) -> Self {
        match (word, word.strip_prefix('b')) {
            ("none", _) => Weight::None,
            ("fin", _) => Weight::Fin,
            // `2a3` is 2·α + 3, and `2l3` is its line.
            _ if word.contains(['a', 'l']) => {
                let (c, d) = word.split_once(['a', 'l']).unwrap();
                let make = if word.contains('a') {
                    Weight::Affine
                } else {
                    Weight::Line
                };
                make(c.parse().expect(word), d.parse().expect(word))
            }
            (_, Some(index)) => Weight::Opaque(index.parse().expect(word)),
            _ => Weight::Number(word.parse().expect(word)),
        }
    }

    fn implied(result: Option<Self>) -> Self {
        result.expect("a ground type is written as its label")
    }
}

pub struct Builder<L> {
    pub derivation: Derivation<L>,
    listed: HashMap<Type<L>, TypeId>,
    types: HashMap<String, TypeId>,
    steps: HashMap<String, Tokens>,
    shared: HashMap<String, StepId>,
}

const PUNCTUATION: &str = "(){}:@=";

impl<L: Written> Builder<L> {
    pub fn new(definitions: &str) -> Self {
        let mut builder = Builder {
            derivation: Derivation {
                types: Vec::new(),
                steps: Vec::new(),
            },
            listed: HashMap::new(),
            types: HashMap::new(),
            steps: HashMap::new(),
            shared: HashMap::new(),
        };
        for definition in definitions
            .split(';')
            .filter(|definition| !definition.trim().is_empty())
        {
            let mut text = tokens(definition, PUNCTUATION);
            let (is_type, name) = (eat(&mut text, "type"), next(&mut text));
            assert!(eat(&mut text, "="), "{definition}");
            if is_type {
                let ty = builder.read_type(&mut text);
                builder.types.insert(name, ty);
            } else {
                builder.steps.insert(name, text);
            }
        }
        builder
    }

    pub fn ty(&mut self, text: &str) -> TypeId {
        self.read_type(&mut tokens(text, PUNCTUATION))
    }

    pub fn step(&mut self, text: &str) -> StepId {
        self.read_whole(tokens(text, PUNCTUATION))
    }

    pub fn list(&mut self, label: L, shape: Shape) -> TypeId {
        *self
            .listed
            .entry(Type { label, shape })
            .or_insert_with_key(|ty| {
                self.derivation.types.push(ty.clone());
                TypeId::new(self.derivation.types.len() - 1)
            })
    }

    pub fn push(&mut self, rule: Rule, ty: TypeId, premises: &[StepId]) -> StepId {
        self.derivation.steps.push(Step {
            rule,
            ty,
            premises: premises.to_vec(),
        });
        StepId::new(self.derivation.steps.len() - 1)
    }

    fn read_type(&mut self, text: &mut Tokens) -> TypeId {
        let word = next(text);
        if eat(text, ":") {
            let inner = self.read_type(text);
            return self.list(
                L::parse(&word),
                self.derivation.types[inner.at()].shape.clone(),
            );
        }
        match word.as_str() {
            "o" => self.list(L::implied(None), Shape::Ground),
            "{" => {
                let mut members = Vec::new();
                while !eat(text, "}") {
                    members.push(self.read_type(text));
                }
                let result = self.read_type(text);
                let label = L::implied(Some(self.derivation.types[result.at()].label));
                self.list(label, Shape::Arrow(members, result))
            }
            name if self.types.contains_key(name) => self.types[name],
            state if state.starts_with('q') => {
                let (number, label) = state[1..].split_once('.').unwrap_or((&state[1..], ""));
                let label = if label.is_empty() {
                    L::implied(None)
                } else {
                    L::parse(label)
                };
                self.list(label, Shape::State(number.parse().expect(state)))
            }
            label => self.list(L::parse(label), Shape::Ground),
        }
    }

    fn read_whole(&mut self, mut text: Tokens) -> StepId {
        let step = self.read_step(&mut text);
        assert!(text.is_empty(), "text is left over: {text:?}");
        step
    }

    fn read_step(&mut self, text: &mut Tokens) -> StepId {
        if eat(text, "@") {
            let name = next(text);
            if !self.shared.contains_key(&name) {
                let step = self.read_whole(self.steps[&name].clone());
                self.shared.insert(name.clone(), step);
            }
            return self.shared[&name];
        }
        if !eat(text, "(") {
            let name = next(text);
            return self.read_whole(self.steps.get(&name).expect(&name).clone());
        }
        let rule = match numbered(&next(text)) {
            ("Var", _) => Rule::Var,
            ("Abs", _) => Rule::Abs,
            ("App", _) => Rule::App,
            ("Const", _) => Rule::Const,
            ("Hole", _) => Rule::Hole,
            ("Weak", numbers) => Rule::Weak(numbers[0], self.read_type(text)),
            ("Mark", _) => Rule::Mark,
            ("Choice", numbers) => Rule::Choice(numbers[0]),
            ("NT", _) => Rule::Nonterminal,
            ("Directed", numbers) => Rule::Directed(numbers[0]),
            ("Dereliction", _) => Rule::Dereliction,
            ("Choices", _) => Rule::Choices,
            ("Stuck", numbers) => Rule::Stuck(numbers[0]),
            ("Cite", numbers) => Rule::Cite(EntryId(numbers[0])),
            ("Sub", _) => Rule::Sub,
            ("Opaque", _) => Rule::Opaque,
            ("Tame", _) => Rule::Tame,
            ("Line", _) => Rule::Line,
            ("Transition", _) => Rule::Transition(self.read_type(text)),
            ("Ceiling", _) => Rule::Ceiling,
            (other, _) => panic!("there is no rule {other}"),
        };
        let (ty, mut premises) = (self.read_type(text), Vec::new());
        while !eat(text, ")") {
            premises.push(self.read_step(text));
        }
        self.push(rule, ty, &premises)
    }
}

fn numbered(word: &str) -> (&str, Vec<u32>) {
    let mut parts = word.split('.');
    (
        parts.next().unwrap(),
        parts.map(|number| number.parse().expect(word)).collect(),
    )
}

/// `Refl`, `(Abs p)`, `(Heads p _ p)` with `_` for a skipped argument, `(Dive.child p)` and
/// `(Split.parameter.argument used unused)`.
pub fn embedding(text: &str) -> Vec<Embed> {
    let mut steps = Vec::new();
    read_embed(&mut tokens(text, "()"), &mut steps);
    steps
}

fn read_embed(text: &mut Tokens, steps: &mut Vec<Embed>) -> Option<StepId> {
    if eat(text, "_") {
        return None;
    }
    let open = eat(text, "(");
    let word = next(text);
    let mut premises = Vec::new();
    while open && !eat(text, ")") {
        premises.push(read_embed(text, steps));
    }
    let premise = |position: usize| premises[position].unwrap();
    steps.push(match numbered(&word) {
        ("Refl", _) => Embed::Refl,
        ("Abs", _) => Embed::Abs(premise(0)),
        ("Heads", _) => Embed::Heads(premises),
        ("Dive", numbers) => Embed::Dive(numbers[0], premise(0)),
        ("Split", numbers) => Embed::Split {
            parameter: numbers[0],
            argument: numbers[1],
            used: premise(0),
            unused: premise(1),
        },
        (other, _) => panic!("there is no rule {other}"),
    });
    Some(StepId::new(steps.len() - 1))
}
