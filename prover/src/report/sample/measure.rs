//! The weight of a program's tree, without writing the tree out.
//!
//! Each node weighs an affine form in the weights of its parameters. For example, `a x (b x)`
//! weighs 2·x + 2, and a call puts the forms of its arguments into that of the function's body.

use super::error::{Result, too_large};
use super::program::{Id, Node, Program};
use hopump_kernel::index::SymbolId;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// Limits in machine words: on those that arithmetic goes through, and on those held at one time.
const MOST_WORK: u64 = 2_000_000_000;
const MOST_HELD: u64 = 40_000_000;

/// The machine words that a number costs besides its digits.
const OVERHEAD: u64 = 16;

const TOO_MUCH_WORK: &str = "even with sharing, counting its nodes passes the limit on work";

struct Summand {
    /// `None` stands for the constant.
    parameter: Option<u32>,
    coefficient: BigUint,
}

/// A sum. Once it is simplified, its parameters are distinct and ascend.
type Affine = Vec<Summand>;

fn machine_words(number: &BigUint) -> u64 {
    number.bits() / u64::from(u64::BITS) + 1
}

fn footprint(form: &Affine) -> u64 {
    form.iter()
        .map(|summand| OVERHEAD + machine_words(&summand.coefficient))
        .sum()
}

/// Metered arithmetic in which every number from 2^bits up is 2^bits.
struct Capped {
    bits: u64,
    work: u64,
}

impl Capped {
    fn cap(&self) -> BigUint {
        BigUint::from(1u32) << self.bits
    }

    fn spend(&mut self, work: u64) -> Result<()> {
        self.work += work;
        if self.work > MOST_WORK {
            return too_large(TOO_MUCH_WORK);
        }
        Ok(())
    }

    fn product(&mut self, a: &BigUint, b: &BigUint) -> Result<BigUint> {
        let shorter = machine_words(a).min(machine_words(b));
        let longer = machine_words(a).max(machine_words(b));
        let overflows = a.bits() + b.bits() > self.bits + 1;
        if overflows {
            self.spend(OVERHEAD + 2 * longer)?;
            return Ok(self.cap());
        }
        // Multiplying numbers of n words takes about n^1.5 steps.
        self.spend(OVERHEAD + 2 * longer * shorter.isqrt())?;
        Ok(a * b)
    }

    /// Adds `factor · form` to `sum`.
    fn add_multiple(&mut self, sum: &mut Affine, factor: &BigUint, form: &Affine) -> Result<()> {
        for summand in form {
            sum.push(Summand {
                parameter: summand.parameter,
                coefficient: self.product(factor, &summand.coefficient)?,
            });
        }
        Ok(())
    }

    fn simplified(&self, mut sum: Affine) -> Affine {
        sum.sort_by_key(|summand| summand.parameter);
        sum.dedup_by(|summand, kept| {
            let is_alike = summand.parameter == kept.parameter;
            if is_alike {
                kept.coefficient += &summand.coefficient;
            }
            is_alike
        });
        for summand in &mut sum {
            if summand.coefficient.bits() > self.bits {
                summand.coefficient = self.cap();
            }
        }
        sum
    }
}

struct Weigher<'a, F> {
    program: &'a Program,
    counts: F,
    arithmetic: Capped,
    /// The forms of the nodes that a later node still needs.
    forms: FxHashMap<Id, Affine>,
    /// Their footprint.
    held: u64,
    one: BigUint,
}

impl<F: Fn(SymbolId) -> bool> Weigher<'_, F> {
    /// The form of a node, from those of its parts.
    fn form_of(&mut self, id: Id, parts: &[Id]) -> Result<Affine> {
        let mut sum = Affine::new();
        match self.program.get(id) {
            Node::Parameter(number) => sum.push(Summand {
                parameter: Some(number),
                coefficient: self.one.clone(),
            }),
            Node::Symbol(symbol, _) => {
                if (self.counts)(symbol) {
                    sum.push(Summand {
                        parameter: None,
                        coefficient: self.one.clone(),
                    });
                }
                for child in parts {
                    let child = &self.forms[child];
                    self.arithmetic.add_multiple(&mut sum, &self.one, child)?;
                }
            }
            Node::Call(function, _) => {
                let (first, body) = self.program.function(function);
                for summand in &self.forms[&body] {
                    let factor = &summand.coefficient;
                    if let Some(number) = summand.parameter
                        && number >= first
                    {
                        let argument = &self.forms[&parts[(number - first) as usize]];
                        self.arithmetic.add_multiple(&mut sum, factor, argument)?;
                    } else {
                        sum.push(Summand {
                            parameter: summand.parameter,
                            coefficient: factor.clone(),
                        });
                    }
                }
            }
            _ => unreachable!("the parts of a tree are trees"),
        }
        Ok(self.arithmetic.simplified(sum))
    }

    fn hold(&mut self, id: Id, form: Affine) -> Result<()> {
        let footprint = footprint(&form);
        self.arithmetic.spend(footprint)?;
        self.held += footprint;
        if self.held > MOST_HELD {
            return too_large(TOO_MUCH_WORK);
        }
        self.forms.insert(id, form);
        Ok(())
    }

    fn release(&mut self, id: Id) {
        if let Some(form) = self.forms.remove(&id) {
            self.held -= footprint(&form);
        }
    }
}

impl Program {
    /// The number of nodes, or `None` if that is 2^bits or more.
    pub fn size(&self, bits: u64) -> Result<Option<BigUint>> {
        self.weigh(|_| true, bits)
    }

    /// The number of nodes that count, or `None` if that is 2^bits or more.
    pub fn weigh(&self, counts: impl Fn(SymbolId) -> bool, bits: u64) -> Result<Option<BigUint>> {
        let mut weigher = Weigher {
            program: self,
            counts,
            arithmetic: Capped { bits, work: 0 },
            forms: FxHashMap::default(),
            held: 0,
            one: BigUint::from(1u32),
        };
        let mut uses_left = self.uses();
        for id in (0..=self.root.0).map(Id) {
            if uses_left[id.at()] == 0 {
                continue;
            }
            let parts = self.parts(id);
            let form = weigher.form_of(id, &parts)?;
            weigher.hold(id, form)?;
            for part in parts {
                uses_left[part.at()] -= 1;
                if uses_left[part.at()] == 0 {
                    weigher.release(part);
                }
            }
        }

        // The root has no parameter, so its form is a constant or empty.
        let weight = match weigher.forms[&self.root].first() {
            Some(constant) => constant.coefficient.clone(),
            None => BigUint::ZERO,
        };
        if weight.bits() > bits {
            return Ok(None);
        }
        Ok(Some(weight))
    }

    /// For each node up to the root, how often it is a part of a node that the root needs.
    fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; self.root.at() + 1];
        uses[self.root.at()] = 1;
        for id in (0..=self.root.0).rev().map(Id) {
            if uses[id.at()] > 0 {
                for part in self.parts(id) {
                    uses[part.at()] += 1;
                }
            }
        }
        uses
    }

    /// The children of a terminal, or the arguments of a call and then the body called.
    fn parts(&self, id: Id) -> Vec<Id> {
        match self.get(id) {
            Node::Symbol(_, children) => self.items(children),
            Node::Call(function, arguments) => {
                let (_, body) = self.function(function);
                let mut parts = self.items(arguments);
                parts.push(body);
                parts
            }
            _ => Vec::new(),
        }
    }
}
