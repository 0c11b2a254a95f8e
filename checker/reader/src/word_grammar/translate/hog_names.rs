//! The names of a translation.

use super::naming::{Case, Namer};
use super::productions::{Nonterminal, Productions};
use super::stacks::{Head, Stacks};
use crate::characters::shown::on_one_line;
use crate::translation::Counterpart;
use hopump_kernel::grammar::names::{END_MARK, name_of};
use hopump_kernel::hashing::HashMap;

/// What everything is called in the translation.
pub struct HogNames {
    pub letters: Vec<String>,
    pub parameters: Vec<String>,
    /// The nonterminal for each head of [`Stacks`].
    pub heads: Vec<String>,
    /// For each nonterminal that pops, the variable that stands for what it makes of the stack.
    /// It is empty for the others.
    pub poppers: Vec<String>,
    pub start: String,
    /// A nonterminal without words.
    pub stuck: String,
    /// The variable for the rest of the word.
    pub continuation: String,
    /// What begins a function: `fun`, unless that is a letter.
    pub lambda: &'static str,
}

impl HogNames {
    pub fn of(grammar: &Productions, stacks: &Stacks) -> Self {
        let mut upper = Namer::new(Case::Upper);
        let mut lower = Namer::new(Case::Lower);

        // Letters are part of the theorem, so they keep their names and all else gives way.
        let letters: Vec<String> = grammar
            .letters
            .list()
            .iter()
            .map(|letter| name_of(letter))
            .collect();
        for letter in &letters {
            lower.reserve(letter);
        }
        lower.reserve(END_MARK);
        lower.reserve("_");
        let lambda = if lower.reserve("fun") { "fun " } else { "\\" };
        let parameters = lower.all(grammar.parameters.list().iter());

        let mut heads = upper.all(grammar.nonterminals.iter().map(|it| &it.name));
        let mut poppers = vec![String::new(); grammar.nonterminals.len()];
        for &Head { nonterminal, pops } in &stacks.heads {
            let Some(index) = pops else { continue };
            let index = &grammar.indices.list()[index];
            heads.push(upper.fresh(&format!("{}_{index}", heads[nonterminal])));
            if poppers[nonterminal].is_empty() {
                poppers[nonterminal] = lower.fresh(&format!("pop{}", heads[nonterminal]));
            }
        }

        HogNames {
            letters,
            parameters,
            heads,
            poppers,
            start: upper.fresh("Start"),
            stuck: upper.fresh("Stuck"),
            continuation: lower.fresh("k"),
            lambda,
        }
    }

    /// What each nonterminal of the translation is, by its name there.
    pub fn counterparts(
        &self,
        grammar: &Productions,
        stacks: &Stacks,
    ) -> HashMap<String, Counterpart> {
        let mut counterparts = HashMap::default();
        counterparts.insert(self.start.clone(), Counterpart::Start);
        counterparts.insert(self.stuck.clone(), Counterpart::Stuck);
        for (head, spelt) in stacks.heads.iter().zip(&self.heads) {
            let Nonterminal { name, stands_for } = &grammar.nonterminals[head.nonterminal];
            let name = on_one_line(name);
            let counterpart = match (stands_for, head.pops) {
                (Some(words), _) => Counterpart::Helper(on_one_line(words)),
                (None, None) => Counterpart::Rule(name),
                (None, Some(index)) => {
                    let index = on_one_line(&grammar.indices.list()[index]);
                    Counterpart::Popping(format!("{name}[{index}]"))
                }
            };
            counterparts.insert(spelt.clone(), counterpart);
        }
        counterparts
    }
}
