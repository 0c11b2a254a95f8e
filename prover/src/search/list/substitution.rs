//! Fills the holes in a set of contexts, which are trees with holes.
//!
//! Each occurrence of a hole gets a tree of its own, as under call by name. So `br □ □`, filled
//! with {`a`, `b`}, gives four trees.

use super::caps::Causes;
use super::sets::{Result, Set, Sets};
use super::trees::{CLOSED, Class, HoleId, Node, Occurrences, Shape, TreeId, Trees};
use crate::stack::deeper;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// What takes the place of a hole, if anything does.
pub type Filling<'f> = &'f dyn Fn(HoleId) -> Option<Set>;

/// A context of at most this size is quicker to plug again than to memoise.
const SMALL_CONTEXT: u32 = 32;

/// What contexts have become under one filling.
type Filled = FxHashMap<TreeId, Set>;

/// What a context has become with a tree in its one hole.
type Plugged = FxHashMap<(TreeId, TreeId), TreeId>;

impl Sets<'_> {
    pub fn fill(&mut self, contexts: &Set, filling: Filling) -> Result<Set> {
        let mut results = Vec::new();
        let mut memo = Filled::default();
        for class in self.classes(contexts) {
            self.fill_class(class, filling, &mut memo, &mut results)?;
        }
        Ok(self.set_of(results))
    }

    /// Adds to `results` what the contexts of one class become.
    fn fill_class(
        &mut self,
        contexts: &[TreeId],
        filling: Filling,
        memo: &mut Filled,
        results: &mut Vec<TreeId>,
    ) -> Result<()> {
        let holes = self.trees.holes_of(contexts[0]);
        let fillers = holes
            .iter()
            .filter_map(|occurrences| filling(occurrences.hole));
        let fillers: Vec<Set> = fillers.collect();
        if fillers.is_empty() {
            results.extend_from_slice(contexts);
            return Ok(());
        }
        if fillers.iter().any(|filler| filler.is_empty()) {
            return Ok(());
        }

        // With one occurrence of one hole, as in a word, only the smallest results need be built.
        if let [Occurrences { count: 1, .. }] = holes[..] {
            let mut plugged = if contexts.len() > 1 {
                Some(Plugged::default())
            } else {
                None
            };
            let mut combine =
                |trees: &mut Trees, context, tree| plug(trees, context, tree, plugged.as_mut());
            return self.combine_sets(contexts, &fillers[0], &mut combine, results);
        }

        for &context in contexts {
            let filled = self.fill_context(context, filling, memo)?;
            results.extend_from_slice(&filled);
        }
        Ok(())
    }

    fn fill_context(
        &mut self,
        context: TreeId,
        filling: Filling,
        memo: &mut Filled,
    ) -> Result<Set> {
        let node = self.trees[context];
        if node.class == CLOSED {
            return Ok(Set::from([context]));
        }
        if let Some(known) = memo.get(&context) {
            return Ok(known.clone());
        }

        let filled = match node.shape() {
            Shape::Pair(left, right) => {
                let left = deeper(|| self.fill_context(left, filling, memo))?;
                let right = deeper(|| self.fill_context(right, filling, memo))?;
                self.product(&left, &right)?
            }
            Shape::Hole(hole) => filling(hole).unwrap_or_else(|| Set::from([context])),
            Shape::Gap(causes) => self.fill_gap(node, causes, filling)?,
            Shape::Terminal(_) => unreachable!("a terminal has no holes"),
        };
        memo.insert(context, filled.clone());
        Ok(filled)
    }

    /// A gap loses the holes that are filled, and grows by the least that can take their places.
    fn fill_gap(&mut self, gap: Node, causes: Causes, filling: Filling) -> Result<Set> {
        let mut size = gap.size;
        let mut kept = Class::new();
        let mut fillers = Vec::new();
        for &occurrences in &self.trees.classes[gap.class] {
            match filling(occurrences.hole) {
                Some(filler) => {
                    size = size.saturating_sub(occurrences.count);
                    fillers.push((filler, occurrences.count));
                }
                None => kept.push(occurrences),
            }
        }

        let class = self.trees.classes.intern(kept);
        let mut gaps = Set::from([self.trees.gap(size, class, causes)]);
        for (filler, count) in fillers {
            gaps = self.grow_gaps(gaps, &filler, count)?;
        }
        Ok(gaps)
    }

    /// Adds `count` trees of the filler to some gaps, by repeated squaring.
    fn grow_gaps(&mut self, mut gaps: Set, filler: &[TreeId], mut count: u32) -> Result<Set> {
        // Only sizes and classes matter, so a gap stands for the least member of each class.
        let mut least = Vec::new();
        for class in self.classes(filler) {
            let first = self.trees[class[0]];
            least.push(self.trees.gap(first.size, first.class, first.causes()));
        }

        let mut power = Set::from(least);
        loop {
            if count % 2 == 1 {
                gaps = self.product(&gaps, &power)?;
            }
            count /= 2;
            if count == 0 {
                return Ok(gaps);
            }
            power = self.product(&power, &power)?;
        }
    }
}

/// Puts a tree into the one hole of a context. Contexts that end alike share the work through
/// `memo`.
fn plug(
    trees: &mut Trees,
    mut context: TreeId,
    filler: TreeId,
    mut memo: Option<&mut Plugged>,
) -> TreeId {
    let size = trees[context].size + trees[filler].size - 1;
    if let Some(gap) = trees.gap_in_place_of(size, trees[filler].class, [context, filler]) {
        return gap;
    }

    // Down to the hole, or to a part that has been plugged before.
    let mut ancestors = SmallVec::<[TreeId; SMALL_CONTEXT as usize]>::new();
    let mut tree = filler;
    while let Shape::Pair(left, right) = trees[context].shape() {
        if trees[context].size > SMALL_CONTEXT
            && let Some(memo) = &memo
            && let Some(&known) = memo.get(&(context, filler))
        {
            tree = known;
            break;
        }
        ancestors.push(context);
        context = if trees[left].class == CLOSED {
            right
        } else {
            left
        };
    }

    for &context in ancestors.iter().rev() {
        let Shape::Pair(left, right) = trees[context].shape() else {
            unreachable!("only a pair has parts")
        };
        tree = if trees[left].class == CLOSED {
            trees.pair(left, tree)
        } else {
            trees.pair(tree, right)
        };
        if trees[context].size > SMALL_CONTEXT
            && let Some(memo) = &mut memo
        {
            memo.insert((context, filler), tree);
        }
    }
    tree
}
