//! The weight of a program's tree. Each node weighs an affine form in the weights of its parameters.

use super::error::{Result, too_large};
use super::program::{Id, Node, Program};
use hopump_check::index::SymbolId;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// Limits in machine words: on those that arithmetic goes through, and on those held at one time.
const WORK: u64 = 2_000_000_000;
const HELD: u64 = 40_000_000;

/// What a number costs besides its digits.
const OVERHEAD: u64 = 16;

/// Each parameter with its coefficient, in ascending order. `None` stands for the constant.
type Form = Vec<(Option<u32>, BigUint)>;

fn words(number: &BigUint) -> u64 {
    number.bits() / 64 + 1
}

fn footprint(form: &Form) -> u64 {
    form.iter()
        .map(|(_, number)| OVERHEAD + words(number))
        .sum()
}

/// Arithmetic in which every number from 2^bits up is 2^bits.
struct Capped {
    bits: u64,
    work: u64,
}

impl Capped {
    fn cap(&self) -> BigUint {
        BigUint::from(1u32) << self.bits
    }

    fn product(&mut self, a: &BigUint, b: &BigUint) -> Result<BigUint> {
        let overflows = a.bits() + b.bits() > self.bits + 1;
        let (short, long) = (words(a).min(words(b)), words(a).max(words(b)));
        self.work += OVERHEAD + long * if overflows { 2 } else { 2 * short.isqrt() };
        if self.work > WORK {
            return too_large("even with sharing, counting its nodes passes the limit on work");
        }
        Ok(if overflows { self.cap() } else { a * b })
    }

    fn collect(&self, mut terms: Form) -> Form {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|term, kept| {
            let alike = term.0 == kept.0;
            if alike {
                kept.1 += &term.1;
            }
            alike
        });
        terms
            .iter_mut()
            .filter(|term| term.1.bits() > self.bits)
            .for_each(|term| term.1 = self.cap());
        terms
    }
}

impl Program {
    /// The number of nodes that count, or `None` if that is 2^bits or more.
    pub fn weigh(&self, counts: impl Fn(SymbolId) -> bool, bits: u64) -> Result<Option<BigUint>> {
        let mut uses = vec![0u32; self.root.at() + 1];
        uses[self.root.at()] = 1;
        for id in (0..=self.root.0).rev().map(Id) {
            if uses[id.at()] > 0 {
                self.parts(id).iter().for_each(|part| uses[part.at()] += 1);
            }
        }

        let (mut arithmetic, mut held) = (Capped { bits, work: 0 }, 0);
        let mut forms: FxHashMap<Id, Form> = FxHashMap::default();
        let one = BigUint::from(1u32);
        for id in (0..=self.root.0).map(Id) {
            if uses[id.at()] == 0 {
                continue;
            }
            let (parts, mut terms) = (self.parts(id), Form::new());
            let mut add = |terms: &mut Form, factor: &BigUint, part: Id| {
                forms[&part].iter().try_for_each(|(parameter, number)| {
                    arithmetic
                        .product(factor, number)
                        .map(|product| terms.push((*parameter, product)))
                })
            };
            match self.get(id) {
                Node::Parameter(number) => terms.push((Some(number), one.clone())),
                Node::Symbol(symbol, _) => {
                    terms.extend(counts(symbol).then(|| (None, one.clone())));
                    parts
                        .iter()
                        .try_for_each(|&child| add(&mut terms, &one, child))?;
                }
                Node::Call(function, _) => {
                    let (first, body) = self.function(function);
                    for (parameter, factor) in &forms[&body] {
                        match parameter.and_then(|number| number.checked_sub(first)) {
                            Some(position) => add(&mut terms, factor, parts[position as usize])?,
                            None => terms.push((*parameter, factor.clone())),
                        }
                    }
                }
                _ => unreachable!("the parts of a tree are trees"),
            }
            let form = arithmetic.collect(terms);
            arithmetic.work += footprint(&form);
            held += footprint(&form);
            if held > HELD || arithmetic.work > WORK {
                return too_large("even with sharing, counting its nodes passes the limit on work");
            }
            forms.insert(id, form);
            for part in parts {
                uses[part.at()] -= 1;
                if uses[part.at()] == 0 {
                    held -= forms.remove(&part).as_ref().map_or(0, footprint);
                }
            }
        }
        let weight = forms[&self.root]
            .first()
            .map(|term| term.1.clone())
            .unwrap_or_default();
        Ok((weight.bits() <= bits).then_some(weight))
    }

    /// The children of a terminal, or the arguments of a call and then the body called.
    fn parts(&self, id: Id) -> Vec<Id> {
        match self.get(id) {
            Node::Symbol(_, children) => self.items(children),
            Node::Call(function, arguments) => {
                let mut parts = self.items(arguments);
                parts.push(self.function(function).1);
                parts
            }
            _ => Vec::new(),
        }
    }
}
