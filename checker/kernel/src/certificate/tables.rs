//! A certificate, and the sizes of its tables.

use super::proof::{Bound, Chain, Derivation, Embed, Embedding, Proof, Pump};
use crate::grammar::Grammar;
use serde::{Deserialize, Serialize};

/// A grammar and a proof about it. Only `check` says whether the proof is right.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    #[doc(hidden)]
    pub grammar: Grammar,
    #[doc(hidden)]
    pub proof: Proof,
    /// Beside a bound: lower bound types, which show that some tree exists.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Bound>,
}

/// The size of one part of a proof.
#[derive(Clone, Copy)]
pub struct TableSize {
    pub steps: usize,
    /// Its other entries, such as types.
    pub others: usize,
}

#[doc(hidden)]
impl Certificate {
    /// The size of each part of the proof and of the witness.
    pub fn tables(&self) -> Vec<TableSize> {
        let mut tables = match &self.proof {
            Proof::Infinite { pump, chain } => pump_tables(pump, chain.as_ref()),
            Proof::Finite(bound) | Proof::Holds(bound) | Proof::Violated(bound) => {
                bound_tables(bound)
            }
        };
        if let Some(witness) = &self.witness {
            tables.extend(bound_tables(witness));
        }
        tables
    }

    pub fn steps(&self) -> usize {
        self.tables().iter().map(|table| table.steps).sum()
    }

    /// The entries of all tables. Each takes memory that the budget of work does not count.
    pub(crate) fn entries(&self) -> usize {
        let grammar = &self.grammar;
        let mut entries = grammar.terminals.len()
            + grammar.names.len()
            + grammar.sorts.len()
            + grammar.terms.len()
            + grammar.rules.len();
        for table in self.tables() {
            entries += table.steps + table.others;
        }
        entries
    }
}

fn bound_tables(bound: &Bound) -> Vec<TableSize> {
    vec![
        TableSize::of_derivation(&bound.derivation),
        TableSize::of_list(&bound.entries),
    ]
}

fn pump_tables(pump: &Pump, chain: Option<&Chain>) -> Vec<TableSize> {
    let mut tables = vec![
        TableSize::of_derivation(&pump.derivation),
        TableSize::of_derivation(&pump.linearity.derivation),
    ];
    let Some(Chain { links, spine }) = chain else {
        return tables;
    };
    tables.push(TableSize::of_embedding(spine));
    tables.push(TableSize::of_list(links));
    for link in links {
        tables.push(TableSize::of_derivation(&link.first.derivation));
        tables.push(TableSize::of_derivation(&link.second.derivation));
        if let Some(descend) = &link.descend {
            tables.push(TableSize::of_derivation(&descend.directed.derivation));
            tables.push(TableSize::of_derivation(&descend.linearity.derivation));
            tables.push(TableSize::of_embedding(&descend.weak));
        }
    }
    tables
}

impl TableSize {
    fn of_derivation<L>(derivation: &Derivation<L>) -> Self {
        TableSize {
            steps: derivation.steps.len(),
            others: derivation.types.len(),
        }
    }

    fn of_list<T>(entries: &[T]) -> Self {
        TableSize {
            steps: 0,
            others: entries.len(),
        }
    }

    /// A skipped argument takes one byte in the file and eight in memory, so arguments count as
    /// entries.
    fn of_embedding(embedding: &Embedding) -> Self {
        let mut arguments = 0;
        for step in &embedding.steps {
            if let Embed::Heads(premises) = step {
                arguments += premises.len();
            }
        }
        TableSize {
            steps: embedding.steps.len(),
            others: arguments,
        }
    }
}
