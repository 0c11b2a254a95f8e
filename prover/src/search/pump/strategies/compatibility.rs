//! Which two types one and the same argument can have.
//!
//! Flow analysis offers a variable the types of all arguments that may reach it. A variable that is used
//! ten times can mix those in very many ways, and nearly all the mixtures fit no real argument.

use crate::search::ir::program::Few;
use crate::search::pump::analysis::node_table::Homes;
use crate::search::pump::analysis::rules::Rules;
use crate::search::pump::analysis::types::{EnvId, TyId};
use crate::stack::deeper;
use rustc_hash::FxHashMap;

/// A flow class of functions, and a copy of their variable.
type Slot = (u32, u32);

#[derive(Default)]
pub struct Pairs {
    /// The slot of each variable.
    pub slots: Vec<Slot>,
    /// The facts about arguments that have brought a type to a slot.
    pub arguments: Homes<(Slot, TyId), Few>,
    /// The classes that may copy an argument, if only those are told whether it is productive.
    pub copying: Option<Vec<bool>>,
    /// A pair counts as refused while it is being looked into.
    pub known: FxHashMap<(Slot, TyId, TyId), bool>,
}

impl Pairs {
    pub fn copies(&self, class: u32) -> bool {
        self.copying
            .as_ref()
            .is_none_or(|copying| copying[class as usize])
    }

    /// Whether each variable can have its types in the one environment together with those in the other.
    pub fn agree(&mut self, one: EnvId, other: EnvId, rules: &Rules, handled: &mut usize) -> bool {
        let others = rules.types.bindings(other);
        rules.types.bindings(one).iter().all(|&(x, ty)| {
            let same = &others[others.partition_point(|binding| binding.0 < x)..];
            same.iter()
                .take_while(|binding| binding.0 == x)
                .all(|&(_, with)| {
                    *handled += 2;
                    ty == with
                        || self.fit(
                            (self.slots[x as usize], ty.min(with), ty.max(with)),
                            rules,
                            handled,
                        )
                })
        })
    }

    fn fit(
        &mut self,
        pair @ (slot, ty, with): (Slot, TyId, TyId),
        rules: &Rules,
        handled: &mut usize,
    ) -> bool {
        if let Some(&known) = self.known.get(&pair) {
            return known;
        }
        self.known.insert(pair, false);
        let [ones, others] = [ty, with].map(|ty| self.arguments.entry(slot.0, (slot, ty)).clone());
        *handled += ones.len() * others.len();
        let fits = ones.iter().map(|&one| rules.facts[one]).any(|one| {
            let mut beside = others
                .iter()
                .map(|&other| rules.facts[other])
                .filter(|other| other.node == one.node);
            beside.any(|other| deeper(|| self.agree(one.env, other.env, rules, handled)))
        });
        self.known.insert(pair, fits);
        fits
    }
}
