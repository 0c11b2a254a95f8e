//! A word grammar with numbers for names. Nonterminal 0 is the start symbol.

#[derive(Clone, Debug)]
pub enum Symbol {
    Letter(usize),
    Parameter(usize),
    /// A nonterminal, the index that it pushes, and its arguments.
    Call(usize, Option<usize>, Vec<Vec<Symbol>>),
}

pub struct Rule {
    pub name: usize,
    pub pops: Option<usize>,
    pub right: Vec<Symbol>,
}

pub struct Grammar {
    pub arities: Vec<usize>,
    pub rules: Vec<Rule>,
}
