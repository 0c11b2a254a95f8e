//! Which arguments may reach each variable, and which two types one and the same argument can have.
//!
//! Flow analysis offers a variable the types of all arguments that may reach it. In
//! `F x -> br x x`, called as `F s` and as `F t`, saturation would also give one x the type of s
//! and the other that of t. With ten uses there are very many such mixtures, and no call supplies
//! any. So two types of a variable are *compatible* only once some one argument has both.

use crate::search::ir::program::{Few, Kind, Program, VarId};
use crate::search::pump::analysis::facts::FactId;
use crate::search::pump::analysis::node_table::NodeTable;
use crate::search::pump::analysis::rules::{Rules, Usage};
use crate::search::pump::analysis::types::{Binding, EnvId, TyId};
use crate::stack::deeper;
use rustc_hash::FxHashMap;

/// The small steps that are charged for looking up a pair of types.
const LOOKUP_STEPS: usize = 2;

/// Where arguments meet variables: a flow class of functions, and a copy of their variable.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Slot {
    pub class: u32,
    pub copy: u32,
}

/// Two different types at one slot, the lesser first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TypePair {
    slot: Slot,
    types: [TyId; 2],
}

pub struct Compatibility {
    /// The slot of each variable.
    slots: Vec<Slot>,
    /// For each flow class, whether it may copy its argument. Without this list, all may.
    copying: Option<Vec<bool>>,
    /// The facts about arguments that have brought a type to a slot.
    arguments: NodeTable<(Slot, TyId), Few>,
    /// Whether a pair is compatible. It counts as incompatible while it is being looked into.
    verdicts: FxHashMap<TypePair, bool>,
    /// What the present test has cost.
    small_steps: usize,
}

impl Compatibility {
    /// `classes` has the flow class of each node.
    pub fn new(program: &Program, classes: &[u32], copying: Option<Vec<bool>>) -> Self {
        let mut slots = vec![Slot::default(); program.variables.len()];
        for (node, &class) in program.nodes.iter().zip(classes) {
            if let Kind::Abs(copies, _) = &node.kind {
                for (copy, &variable) in (0..).zip(copies) {
                    slots[variable as usize] = Slot { class, copy };
                }
            }
        }
        Compatibility {
            slots,
            copying,
            arguments: NodeTable::default(),
            verdicts: FxHashMap::default(),
            small_steps: 0,
        }
    }

    pub fn slot(&self, variable: VarId) -> Slot {
        self.slots[variable as usize]
    }

    pub fn usage(&self, slot: Slot) -> Usage {
        match &self.copying {
            Some(copying) if !copying[slot.class as usize] => Usage::AtMostOnce,
            _ => Usage::MayCopy,
        }
    }

    /// Notes that an argument brings a type to a slot. Says whether it is the first to do so.
    pub fn add_argument(&mut self, slot: Slot, ty: TyId, argument: FactId) -> bool {
        let arguments = self.arguments.entry(slot.class, (slot, ty));
        arguments.push(argument);
        arguments.len() == 1
    }

    /// New arguments may have made a pair compatible, and never the reverse.
    pub fn forget_refusals(&mut self) {
        self.verdicts.retain(|_, compatible| *compatible);
    }

    /// Whether the types of each variable in the environment are compatible, two by two.
    pub fn is_consistent(&mut self, env: EnvId, rules: &mut Rules) -> bool {
        let is_consistent = self.environments_agree(env, env, rules);
        rules.small_steps += std::mem::take(&mut self.small_steps);
        is_consistent
    }

    /// Whether each variable can have its types in the one environment with those in the other.
    fn environments_agree(&mut self, one: EnvId, other: EnvId, rules: &Rules) -> bool {
        let others = rules.types.bindings(other);
        for &Binding { variable, ty } in rules.types.bindings(one) {
            let first = others.partition_point(|binding| binding.variable < variable);
            for other in &others[first..] {
                if other.variable != variable {
                    break;
                }
                self.small_steps += LOOKUP_STEPS;
                if other.ty == ty {
                    continue;
                }
                let pair = TypePair {
                    slot: self.slot(variable),
                    types: [ty.min(other.ty), ty.max(other.ty)],
                };
                if !self.is_compatible(pair, rules) {
                    return false;
                }
            }
        }
        true
    }

    fn is_compatible(&mut self, pair: TypePair, rules: &Rules) -> bool {
        if let Some(&known) = self.verdicts.get(&pair) {
            return known;
        }
        self.verdicts.insert(pair, false);
        let is_compatible = self.some_argument_has_both(pair, rules);
        self.verdicts.insert(pair, is_compatible);
        is_compatible
    }

    /// Whether one node has brought both types, under environments that agree in their turn.
    fn some_argument_has_both(
        &mut self,
        TypePair { slot, types }: TypePair,
        rules: &Rules,
    ) -> bool {
        let [ones, others] = types.map(|ty| self.arguments.entry(slot.class, (slot, ty)).clone());
        self.small_steps += ones.len() * others.len();
        for &one in &ones {
            let one = &rules.facts[one];
            for &other in &others {
                let other = &rules.facts[other];
                if one.node == other.node
                    && deeper(|| self.environments_agree(one.env, other.env, rules))
                {
                    return true;
                }
            }
        }
        false
    }
}
