//! Sets of trees, of which only the smallest are kept, with their unions and products.

use super::caps::{Caps, Causes};
use super::trees::{TreeId, Trees};
use crate::search::meter::Meter;
use crate::search::options::Unknown;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// For each class in turn, its smallest trees in order, and then a gap if any are left out.
pub type Set = Rc<[TreeId]>;

/// Why an evaluation has not ended.
pub enum Stop {
    /// It has had its share of work.
    Overrun,
    /// A limit of the user's has been reached.
    Limit(Unknown),
}

pub type Result<T> = std::result::Result<T, Stop>;

pub struct Sets<'m> {
    pub trees: Trees,
    pub meter: Meter<'m>,
    /// The evaluation is given up once the meter shows more than this.
    pub until: u64,
}

/// The members of a set that have one class and one size.
struct Block<'s> {
    size: u32,
    members: &'s [TreeId],
}

impl<'m> Sets<'m> {
    pub fn new(caps: Caps, meter: Meter<'m>) -> Self {
        Sets {
            trees: Trees::new(caps),
            meter,
            until: u64::MAX,
        }
    }

    /// Charges this work, and what has been done on trees since the last call.
    pub fn charge(&mut self, work: usize) -> Result<()> {
        let on_trees = std::mem::take(&mut self.trees.work);
        self.meter.tick(work + on_trees).map_err(Stop::Limit)?;
        if self.meter.work > self.until {
            Err(Stop::Overrun)
        } else {
            Ok(())
        }
    }

    /// The set that stands for these trees and gaps.
    pub fn set_of(&mut self, mut members: Vec<TreeId>) -> Set {
        let trees = &mut self.trees;
        trees.work += members.len();
        members.sort_by(|&a, &b| {
            let by_class = trees[a].class.cmp(&trees[b].class);
            by_class.then_with(|| trees.compare(a, b))
        });
        members.dedup();

        let mut kept = Vec::new();
        let mut rest = members.as_slice();
        while let Some(&first) = rest.first() {
            let class = self.trees[first].class;
            let end = rest.partition_point(|&member| self.trees[member].class == class);
            self.keep_smallest(&rest[..end], &mut kept);
            rest = &rest[end..];
        }
        kept.into()
    }

    /// Of one class in order, keeps the trees up to the cap or the first gap, and a gap for the
    /// rest.
    fn keep_smallest(&mut self, members: &[TreeId], kept: &mut Vec<TreeId>) {
        let trees = &mut self.trees;
        let within_cap = members.iter().take(trees.caps.set_size);
        let count = within_cap
            .take_while(|&&member| !trees[member].is_gap())
            .count();
        let (smallest, left_out) = members.split_at(count);
        kept.extend_from_slice(smallest);

        let Some(&first) = left_out.first() else {
            return;
        };
        let first = trees[first];
        // Only what hides the very next size counts as a cause, so that no cap rises in vain.
        let mut causes = Causes::NONE;
        for &member in left_out {
            let member = trees[member];
            if member.size != first.size {
                break;
            }
            causes |= match member.as_gap() {
                Some(gap) => gap.causes,
                None => Causes::SET_SIZE,
            };
        }
        kept.push(trees.gap(first.size, first.class, causes));
    }

    pub fn union(&mut self, sets: &[Set]) -> Set {
        let mut nonempty = sets.iter().filter(|set| !set.is_empty());
        match (nonempty.next(), nonempty.next()) {
            (Some(only), None) => only.clone(),
            _ => self.set_of(sets.concat()),
        }
    }

    /// The set with a gap in place of each member that is too large for an argument.
    pub fn cap_as_argument(&mut self, set: &Set) -> Set {
        let members = set.iter().map(|&member| self.cap_member(member));
        let members: Vec<TreeId> = members.collect();
        if *members == **set {
            set.clone()
        } else {
            self.set_of(members)
        }
    }

    /// The gap forgets the size, and how often each hole occurs. So arguments are finitely many.
    fn cap_member(&mut self, member: TreeId) -> TreeId {
        let trees = &mut self.trees;
        let cap = trees.caps.argument_size;
        if trees[member].size <= cap {
            return member;
        }
        let support = trees.support(trees[member].class);
        let holes = trees.classes[support].len() as u32;
        trees.gap(holes.max(cap + 1), support, Causes::ARGUMENT_SIZE)
    }

    /// The members of a set, class by class.
    pub fn classes<'s>(&self, set: &'s [TreeId]) -> Vec<&'s [TreeId]> {
        set.chunk_by(|&a, &b| self.trees[a].class == self.trees[b].class)
            .collect()
    }

    /// The pairs of a member on the left and one on the right.
    pub fn product(&mut self, left: &[TreeId], right: &[TreeId]) -> Result<Set> {
        let mut pairs = Vec::new();
        self.combine_sets(left, right, &mut Trees::pair, &mut pairs)?;
        Ok(self.set_of(pairs))
    }

    /// Adds the smallest results of `combine` to `results`, for each two classes. `combine` must
    /// add up sizes, keep the order, and give different results for different trees on one side.
    pub fn combine_sets(
        &mut self,
        left: &[TreeId],
        right: &[TreeId],
        combine: &mut impl FnMut(&mut Trees, TreeId, TreeId) -> TreeId,
        results: &mut Vec<TreeId>,
    ) -> Result<()> {
        let lefts = self.blocks_by_class(left);
        let rights = self.blocks_by_class(right);
        for left in &lefts {
            for right in &rights {
                self.combine_classes(left, right, combine, results)?;
            }
        }
        Ok(())
    }

    fn blocks_by_class<'s>(&self, set: &'s [TreeId]) -> Vec<Vec<Block<'s>>> {
        let classes = self.classes(set).into_iter();
        classes.map(|members| self.blocks(members)).collect()
    }

    fn blocks<'s>(&self, class: &'s [TreeId]) -> Vec<Block<'s>> {
        let mut blocks = Vec::new();
        for members in class.chunk_by(|&a, &b| self.trees[a].size == self.trees[b].size) {
            let size = self.trees[members[0]].size;
            blocks.push(Block { size, members });
        }
        blocks
    }

    /// Takes the pairs of blocks by the sum of their sizes. It stops after the size at which there
    /// is a gap, or one result more than a set keeps.
    fn combine_classes(
        &mut self,
        left: &[Block],
        right: &[Block],
        combine: &mut impl FnMut(&mut Trees, TreeId, TreeId) -> TreeId,
        results: &mut Vec<TreeId>,
    ) -> Result<()> {
        let entry = |i: usize, j: usize| Reverse((left[i].size + right[j].size, i, j));
        let mut queue = BinaryHeap::from([entry(0, 0)]);
        let mut wanted = self.trees.caps.set_size.saturating_add(1);
        let mut of_this_size = Vec::new();

        while let Some(Reverse((size, i, j))) = queue.pop() {
            // Each pair of blocks is queued once, by a pair that is smaller.
            if j + 1 < right.len() {
                queue.push(entry(i, j + 1));
            }
            if j == 0 && i + 1 < left.len() {
                queue.push(entry(i + 1, 0));
            }

            let with_each_right = |&a| right[j].members.iter().map(move |&b| (a, b));
            for (a, b) in left[i]
                .members
                .iter()
                .flat_map(with_each_right)
                .take(wanted)
            {
                of_this_size.push(combine(&mut self.trees, a, b));
                self.charge(1)?;
            }
            if let Some(&Reverse((next_size, _, _))) = queue.peek()
                && next_size <= size
            {
                continue;
            }

            of_this_size.sort_unstable();
            of_this_size.dedup();
            wanted = wanted.saturating_sub(of_this_size.len());
            let has_gap = of_this_size
                .iter()
                .any(|&result| self.trees[result].is_gap());
            results.append(&mut of_this_size);
            if wanted == 0 || has_gap {
                break;
            }
        }
        Ok(())
    }
}
