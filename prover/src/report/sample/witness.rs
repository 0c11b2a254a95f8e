//! The one tree of a certificate without a pump: the witness of a bound, or what a property
//! rejects.

use super::claim::{Form, witness_table};
use super::error::{Result, too_large};
use super::extract::{ANY, UNION, extract};
use super::program::Program;
use super::top::{WORK, breadth_first, with_budget};
use super::tree::{Label, Leaf, Tree};
use hopump_check::{Grammar, Theorem};
use hopump_kernel::calculus::compute::{Head, Triple};
use hopump_kernel::calculus::terms::{GROUND, Symbol, Term, Terms};
use hopump_kernel::certificate::proof::Bound;
use hopump_kernel::grammar::names::{name_of, text_of, unquoted};
use hopump_kernel::index::{SymbolId, TermId, TerminalId};
use hopump_kernel::rules::bound::Bounded;
use hopump_kernel::{limits, rejection};
use hopump_reader::words::{self, unescaped};
use num_bigint::BigUint;

/// The most nodes of a prefix that has unions. They are found one by one, with no sharing.
const UNITED_NODES: u64 = 1_000_000;

/// The name of a child that a prefix does not look at.
const BLANK: &str = "_";

const WRITTEN_BY_CHECKER: &str = "the checker writes terminals of the grammar";

pub struct Witness<'a> {
    pub form: Form,
    grammar: &'a Grammar,
    terms: Terms,
    /// The witness is t, and both contexts are the bare hole.
    triple: Triple,
    has_unions: bool,
    /// What evaluation may spend.
    entries: usize,
}

/// A node of a path.
pub struct Turn<'a> {
    pub letter: &'a str,
    /// The child that the path takes, counted from 1, or 0 where the path ends.
    pub direction: u32,
}

impl<'a> Turn<'a> {
    /// Reads a name such as `(br,2)`.
    fn read(name: &'a str) -> Option<Self> {
        let inside = name.strip_prefix('(')?.strip_suffix(')')?;
        let (letter, direction) = inside.rsplit_once(',')?;
        let direction = direction.parse().ok()?;
        Some(Turn { letter, direction })
    }

    pub fn along(path: &'a Tree) -> impl Iterator<Item = Self> {
        path.nodes().filter_map(|node| Turn::read(&node.name))
    }
}

/// The name may be as it is shown, with escapes or needless quotes.
pub fn terminal_named(grammar: &Grammar, name: &str) -> Option<TerminalId> {
    let name = name_of(&text_of(&unescaped(name)));
    grammar
        .terminals
        .binary_search_by(|terminal| terminal.name.cmp(&name))
        .ok()
        .map(TerminalId::new)
}

impl<'a> Witness<'a> {
    pub fn of(theorem: &'a Theorem, entries: usize) -> Result<Self> {
        let (table, checked) = witness_table(theorem)?;
        Self::from_table(theorem, table, checked, entries)
            .or_else(|_| too_large("turning its derivation into a term passes a limit"))
    }

    fn from_table(
        theorem: &'a Theorem,
        table: &Bound,
        checked: &Bounded,
        entries: usize,
    ) -> rejection::Result<Self> {
        let grammar = theorem.grammar();
        let form = Form::of(grammar);
        let mut terms = with_budget(theorem.terms(), limits::WORK_CEILING);

        // A derivation may allow several trees. Where the theorem names one, that is the witness.
        let named = theorem.witness().and_then(|(_, tree)| tree);
        let root = match named.or(theorem.counterexample()) {
            Some(text) => read(grammar, &mut terms, text, form)?,
            None => extract(grammar, &mut terms, table, &checked.goals)?,
        };

        let has_unions = match form {
            Form::Tree | Form::Path => false,
            Form::Prefix => {
                let parts = terms.subterms(&[root])?;
                let is_union = |part| matches!(terms.get(part), Term::Const(UNION, _));
                parts.into_iter().any(is_union)
            }
        };
        let hole = terms.make(Term::Hole(GROUND))?;
        let triple = Triple {
            c: hole,
            d: hole,
            t: root,
        };
        Ok(Witness {
            form,
            grammar,
            terms,
            triple,
            has_unions,
            entries,
        })
    }

    fn program(&self) -> Result<Program> {
        Program::evaluate(&self.terms, self.triple, 0, self.entries)
    }

    fn name(&self, symbol: SymbolId) -> String {
        if symbol == ANY {
            BLANK.into()
        } else if let Symbol::Directed(letter, direction) = self.terms.symbol(symbol) {
            format!("({},{direction})", self.name(letter))
        } else {
            words::terminal(&self.terms.show_symbol(self.grammar, symbol))
        }
    }

    /// All of it, if it has at most `most` nodes.
    pub fn tree(&self, most: u64) -> Result<Tree> {
        if !self.has_unions {
            return self.program()?.tree_with(|symbol| self.name(symbol), most);
        }
        let most = most.min(UNITED_NODES);
        match self.top(most as usize) {
            Some(tree) if !tree.is_cut() => Ok(tree),
            _ => too_large(format!("it passes {most} nodes or the limit on work")),
        }
    }

    /// The number of its nodes other than `_`, or `None` if that is 2^bits or more.
    pub fn size(&self, bits: u64) -> Result<Option<BigUint>> {
        if !self.has_unions {
            return self.program()?.weigh(|symbol| symbol != ANY, bits);
        }
        let tree = self.tree(UNITED_NODES)?;
        let is_blank = |node: &Label| node.name == BLANK && node.arity == 0;
        let size = tree.nodes().filter(|node| !is_blank(node)).count();
        Ok(Some(size.into()))
    }

    /// At most `most` nodes, if the root is within reach.
    pub fn top(&self, most: usize) -> Option<Tree> {
        let mut terms = with_budget(&self.terms, WORK);
        breadth_first(vec![self.triple.t], most, |prefixes| {
            let (symbol, children) = open_union(&mut terms, prefixes)?;
            Some((self.name(symbol), children))
        })
    }

    /// Its tree as the theorem writes it.
    pub fn as_term(&self, tree: &Tree) -> String {
        match self.form {
            Form::Tree | Form::Prefix => tree.term(),
            Form::Path => tree.nodes().map(|node| node.name.as_str()).collect(),
        }
    }

    /// Its tree as letters with spaces between them.
    pub fn as_word(&self, tree: Tree) -> Result<String> {
        match self.form {
            Form::Tree => tree.shown(self.grammar).word(Leaf::of(self.grammar)),
            Form::Prefix => tree.word(Leaf::Written),
            Form::Path => {
                let letters: Vec<&str> = Turn::along(&tree).map(|turn| turn.letter).collect();
                Ok(letters.join(" "))
            }
        }
    }
}

/// The root of a union of prefixes, and its children, each of which is again a union. The prefixes
/// are of one tree, so they agree wherever two of them have a terminal.
fn open_union(
    terms: &mut Terms,
    mut prefixes: Vec<TermId>,
) -> Option<(SymbolId, Vec<Vec<TermId>>)> {
    prefixes.sort_unstable();
    prefixes.dedup();

    let mut root = ANY;
    let mut unions = Vec::new();
    while let Some(prefix) = prefixes.pop() {
        let (head, children) = terms.head_form(prefix).ok()?;
        match head {
            Head::Terminal(ANY | UNION) => prefixes.extend(children),
            Head::Terminal(symbol) => {
                root = symbol;
                unions.resize(children.len(), Vec::new());
                for (union, child) in unions.iter_mut().zip(children) {
                    union.push(child);
                }
            }
            Head::Parameter(..) => return None,
        }
    }
    Some((root, unions))
}

/// The term for a witness that the checker has written, such as `a (b e) _` or `(a,1)(e,0)`.
fn read(grammar: &Grammar, terms: &mut Terms, text: &str, form: Form) -> rejection::Result<TermId> {
    let end_of_node = match form {
        Form::Tree | Form::Prefix => ' ',
        Form::Path => ')',
    };
    let mut is_unquoted = unquoted();
    let nodes: Vec<&str> = text
        .split_inclusive(|c| is_unquoted(c) && c == end_of_node)
        .collect();

    // The nodes are in preorder. So from the last to the first, each finds its children on top.
    let terminal = |name| terminal_named(grammar, name).expect(WRITTEN_BY_CHECKER);
    let mut subtrees = Vec::new();
    for &node in nodes.iter().rev() {
        let is_blank = node.trim_end_matches([')', ' ']) == BLANK;
        let (symbol, arity) = match form {
            Form::Path => {
                let turn = Turn::read(node).expect(WRITTEN_BY_CHECKER);
                let letter = terms.intern(Symbol::Terminal(terminal(turn.letter)));
                let symbol = terms.intern(Symbol::Directed(letter, turn.direction));
                (symbol, subtrees.len())
            }
            Form::Prefix if is_blank => (ANY, 0),
            Form::Tree | Form::Prefix => {
                let terminal = terminal(node.trim_matches(['(', ')', ' ']));
                let arity = grammar.terminals[terminal.at()].arity as usize;
                (terms.intern(Symbol::Terminal(terminal)), arity)
            }
        };
        let children: Vec<TermId> = subtrees.drain(subtrees.len() - arity..).rev().collect();
        subtrees.push(terms.constant(symbol, &children)?);
    }
    Ok(subtrees[0])
}
