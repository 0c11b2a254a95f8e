//! Joins definitions into rules, and says which rule each name means.
//!
//! A name means the rule of its own file, so two RFCs may each have a rule `host`. If that file has
//! none, or only prose in its place, the name means the rule of another file. A built-in rule comes
//! last, even after prose: `CHAR = <any character>` need not be the core rule.

use super::fault::Fault;
use super::files::Files;
use super::tree::{Definition, Expr, Name, NodeId, Role, Tree};
use crate::notation::Notation;
use hopump_kernel::hashing::HashMap;

/// A position in [`Rules::all`].
pub type RuleId = usize;

pub struct Rules<'a> {
    pub tree: &'a Tree,
    pub files: &'a Files,
    pub notation: Notation,
    pub all: Vec<Rule<'a>>,
    /// For each key, one rule from each file that defines it.
    by_key: HashMap<String, Vec<RuleId>>,
    /// For each node that is a name, the rule that it means.
    targets: Vec<Option<RuleId>>,
}

pub struct Rule<'a> {
    /// One or more, whose bodies are alternatives.
    pub definitions: Vec<&'a Definition>,
    pub file: usize,
    /// Why it has no meaning.
    pub fault: Option<Fault>,
}

/// What a name means in some file.
pub enum Meaning {
    Rule(RuleId),
    Undefined,
    /// Several other files define it.
    Ambiguous,
}

impl<'a> Rule<'a> {
    pub fn name(&self) -> &'a Name {
        &self.definitions[0].name
    }

    pub fn bodies(&self) -> impl DoubleEndedIterator<Item = NodeId> {
        self.definitions.iter().map(|definition| definition.body)
    }
}

impl<'a> Rules<'a> {
    pub fn of(tree: &'a Tree, files: &'a Files, notation: Notation) -> Self {
        let mut rules = Rules {
            tree,
            files,
            notation,
            all: Vec::new(),
            by_key: HashMap::default(),
            targets: Vec::new(),
        };
        let mut further = Vec::new();
        for definition in &tree.definitions {
            match definition.role {
                Role::Whole => rules.add_whole(definition),
                Role::Part => rules.add_part(definition),
                Role::Further => further.push(definition),
            }
        }
        for definition in further {
            rules.add_further(definition);
        }

        for node in &tree.nodes {
            let name = node.expr.rule_name();
            let target = match name.map(|name| rules.meaning(name, node.span.start)) {
                Some(Meaning::Rule(rule)) => Some(rule),
                Some(Meaning::Undefined | Meaning::Ambiguous) | None => None,
            };
            rules.targets.push(target);
        }
        rules
    }

    /// The rule that a node names, if it names one.
    pub fn target(&self, node: NodeId) -> Option<RuleId> {
        self.targets[node]
    }

    /// The rules of this name, in all files.
    pub fn named(&self, name: &str) -> &[RuleId] {
        let found = self.by_key.get(&self.notation.key(name));
        found.map(Vec::as_slice).unwrap_or_default()
    }

    /// What a name means at this place.
    pub fn meaning(&self, name: &str, at: usize) -> Meaning {
        let built_in = self.files.built_in();
        let file = self.files.file_at(at);
        let named = self.named(name);
        let in_file = |file| named.iter().copied().find(|&it| self.all[it].file == file);

        // The built-in rules belong to the grammar's own file.
        if file == built_in {
            let rule = in_file(0).or(in_file(built_in));
            return rule.map_or(Meaning::Undefined, Meaning::Rule);
        }
        let own = in_file(file);
        if let Some(rule) = own
            && !self.is_placeholder(rule)
        {
            return Meaning::Rule(rule);
        }

        let mut others = named
            .iter()
            .copied()
            .filter(|&rule| self.all[rule].file != built_in && !self.is_placeholder(rule));
        match (others.next(), others.next()) {
            (Some(rule), None) => Meaning::Rule(rule),
            (Some(_), Some(_)) => Meaning::Ambiguous,
            (None, _) => {
                let rule = own.or(in_file(built_in)).or(named.first().copied());
                rule.map_or(Meaning::Undefined, Meaning::Rule)
            }
        }
    }

    /// Whether it only says where to look, as `port = <port, see RFC 3986>` does.
    pub fn is_placeholder(&self, rule: RuleId) -> bool {
        let rule = &self.all[rule];
        rule.fault.is_none() && self.is_prose(rule.definitions[0])
    }

    fn is_prose(&self, definition: &Definition) -> bool {
        let body = &self.tree.nodes[definition.body].expr;
        definition.role == Role::Whole && matches!(body, Expr::Meaningless(_))
    }

    fn add_rule(&mut self, definition: &'a Definition, fault: Option<Fault>) {
        let key = self.notation.key(&definition.name.text);
        self.by_key.entry(key).or_default().push(self.all.len());
        self.all.push(Rule {
            definitions: vec![definition],
            file: self.files.file_at(definition.name.at),
            fault,
        });
    }

    fn add_whole(&mut self, definition: &'a Definition) {
        let Name { ref text, at } = definition.name;
        let file = self.files.file_at(at);
        let mut namesakes = self.named(text).iter().copied();
        let Some(rule) = namesakes.find(|&rule| self.all[rule].file == file) else {
            return self.add_rule(definition, None);
        };

        let first = self.all[rule].definitions[0];
        let both_are_prose = self.is_prose(first) && self.is_prose(definition);
        if !both_are_prose && !self.are_alike(first.body, definition.body) {
            let advice = match self.notation {
                Notation::Abnf => "`=/` adds alternatives, and names ignore case",
                Notation::Plain | Notation::Ebnf | Notation::Iso | Notation::Gbnf => {
                    "join the two with `|`, or remove one"
                }
            };
            let cause = format!("`{text}` is defined a second time, in another way; {advice}");
            self.all[rule].fault.get_or_insert(Fault::new(at, cause));
        }
    }

    fn add_part(&mut self, definition: &'a Definition) {
        match self.named(&definition.name.text).first() {
            Some(&rule) => self.all[rule].definitions.push(definition),
            None => self.add_rule(definition, None),
        }
    }

    fn add_further(&mut self, definition: &'a Definition) {
        let Name { ref text, at } = definition.name;
        let cause = match self.meaning(text, at) {
            Meaning::Rule(rule) => return self.all[rule].definitions.push(definition),
            Meaning::Undefined => format!(
                "`=/` adds to `{text}`, which has no rule with `=`; \
                 give the file that has one with --with"
            ),
            Meaning::Ambiguous => {
                // None of them is known to be complete.
                let cause = format!("`=/` adds to `{text}`, which several other files define");
                for rule in self.named(text).to_vec() {
                    self.all[rule].fault.get_or_insert(Fault::new(at, &cause));
                }
                return;
            }
        };
        self.add_rule(definition, Some(Fault::new(at, cause)));
    }

    /// Whether two nodes are written alike, apart from spacing and the spelling of literals.
    pub fn are_alike(&self, left: NodeId, right: NodeId) -> bool {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let left = &self.tree.nodes[left].expr;
            let right = &self.tree.nodes[right].expr;
            if !self.have_same_head(left, right) || left.parts().len() != right.parts().len() {
                return false;
            }
            let rights = right.parts().iter().copied();
            pending.extend(left.parts().iter().copied().zip(rights));
        }
        true
    }

    fn have_same_head(&self, left: &Expr, right: &Expr) -> bool {
        let counts = |expr: &Expr| match *expr {
            Expr::Repeat { least, most, .. } => Some((least, most)),
            _ => None,
        };
        match (left, right) {
            (Expr::Class(left), Expr::Class(right)) => left == right,
            (Expr::Name(left), Expr::Name(right)) => {
                self.notation.key(left) == self.notation.key(right)
            }
            (Expr::Repeat { .. }, Expr::Repeat { .. }) => counts(left) == counts(right),
            (Expr::Sequence(_), Expr::Sequence(_)) => true,
            (Expr::Choice(_), Expr::Choice(_)) => true,
            (Expr::Except(_), Expr::Except(_)) => true,
            _ => false,
        }
    }
}
