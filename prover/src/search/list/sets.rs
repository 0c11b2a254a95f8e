//! Sets of trees, of which only the smallest are kept: their unions, products and substitutions.

use super::trees::{CLOSED, CROWDED, Class, LARGE, TreeId, Trees};
use crate::search::meter::Meter;
use crate::search::options::Unknown;
use crate::stack::deeper;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// For each class in turn, its smallest trees in order, and then a gap if any are left out.
pub type Set = Rc<[TreeId]>;

/// What takes the place of a hole, if anything does.
pub type Filling<'f> = &'f dyn Fn(u32) -> Option<Set>;

/// A context of more nodes than this is worth remembering.
const SHORT: u32 = 32;

pub enum Stop {
    /// This evaluation has had its share of work.
    Overrun,
    Limit(Unknown),
}

pub type Result<T> = std::result::Result<T, Stop>;

pub struct Sets<'m> {
    pub trees: Trees,
    pub meter: Meter<'m>,
    /// The work at which an evaluation is given up.
    pub until: u64,
}

impl Sets<'_> {
    pub fn charge(&mut self, work: usize) -> Result<()> {
        self.meter
            .tick(work + std::mem::take(&mut self.trees.work))
            .map_err(Stop::Limit)?;
        if self.meter.work > self.until {
            Err(Stop::Overrun)
        } else {
            Ok(())
        }
    }

    pub fn of(&mut self, mut all: Vec<TreeId>) -> Set {
        let trees = &mut self.trees;
        trees.work += all.len();
        all.sort_by(|&a, &b| {
            trees[a]
                .class
                .cmp(&trees[b].class)
                .then_with(|| trees.compare(a, b))
        });
        all.dedup();
        let (mut kept, mut rest) = (Vec::new(), all.as_slice());
        while let Some(class) = rest.first().map(|&first| trees[first].class) {
            let (alike, later) =
                rest.split_at(rest.partition_point(|&it| trees[it].class == class));
            let whole = alike
                .iter()
                .take(trees.caps.crowd)
                .take_while(|&&it| trees[it].causes().is_none())
                .count();
            kept.extend(&alike[..whole]);
            if let Some(size) = alike.get(whole).map(|&next| trees[next].size) {
                let left_out = alike[whole..]
                    .iter()
                    .map(|&it| trees[it])
                    .take_while(|it| it.size == size);
                let causes = left_out.fold(0, |causes, it| causes | it.causes().unwrap_or(CROWDED));
                kept.push(trees.gap(size, class, causes));
            }
            rest = later;
        }
        kept.into()
    }

    pub fn union(&mut self, sets: &[Set]) -> Set {
        let mut filled = sets.iter().filter(|set| !set.is_empty());
        match (filled.next(), filled.next()) {
            (Some(only), None) => only.clone(),
            _ => self.of(sets.concat()),
        }
    }

    /// A gap in place of each tree that is too large for an argument.
    pub fn cut(&mut self, set: &Set) -> Set {
        let (large, trees) = (self.trees.caps.large, &mut self.trees);
        let cut = |&tree: &TreeId| {
            if trees[tree].size <= large {
                return tree;
            }
            let support = trees.support(trees[tree].class);
            trees.gap(
                (large + 1).max(trees.classes[support].len() as u32),
                support,
                LARGE,
            )
        };
        let all = Vec::from_iter(set.iter().map(cut));
        if *all == **set {
            set.clone()
        } else {
            self.of(all)
        }
    }

    fn classes<'s>(&self, set: &'s [TreeId]) -> Vec<&'s [TreeId]> {
        set.chunk_by(|&a, &b| self.trees[a].class == self.trees[b].class)
            .collect()
    }

    pub fn product(&mut self, left: &[TreeId], right: &[TreeId]) -> Result<Set> {
        let mut all = Vec::new();
        self.join(left, right, &mut Trees::pair, &mut all)?;
        Ok(self.of(all))
    }

    /// Adds the smallest results of `combine`, for each two classes. It must add up sizes, keep the order, and
    /// give different results for different trees on one side.
    fn join(
        &mut self,
        left: &[TreeId],
        right: &[TreeId],
        combine: &mut impl FnMut(&mut Trees, TreeId, TreeId) -> TreeId,
        all: &mut Vec<TreeId>,
    ) -> Result<()> {
        let enough = self.trees.caps.crowd.saturating_add(1);
        let by_size = |alike: &[TreeId]| {
            let blocks = alike.chunk_by(|&a, &b| self.trees[a].size == self.trees[b].size);
            Vec::from_iter(blocks.map(|block| (self.trees[block[0]].size, block.to_vec())))
        };
        let [lefts, rights] =
            [left, right].map(|set| Vec::from_iter(self.classes(set).into_iter().map(by_size)));
        for (left, right) in lefts
            .iter()
            .flat_map(|left| rights.iter().map(move |right| (left, right)))
        {
            let block =
                |i: usize, j: usize| Some(Reverse((left.get(i)?.0 + right.get(j)?.0, i, j)));
            let (mut next, mut level, mut found) =
                (BinaryHeap::from_iter(block(0, 0)), Vec::new(), 0);
            while let Some(Reverse((size, i, j))) = next.pop() {
                next.extend(
                    block(i, j + 1)
                        .into_iter()
                        .chain(block(i + 1, 0).filter(|_| j == 0)),
                );
                for (a, b) in left[i]
                    .1
                    .iter()
                    .flat_map(|&a| right[j].1.iter().map(move |&b| (a, b)))
                    .take(enough - found)
                {
                    level.push(combine(&mut self.trees, a, b));
                    self.charge(1)?;
                }
                if next.peek().is_none_or(|Reverse(block)| block.0 > size) {
                    level.sort_unstable();
                    level.dedup();
                    found += level.len();
                    let is_over = found >= enough
                        || level.iter().any(|&it| self.trees[it].causes().is_some());
                    all.append(&mut level);
                    if is_over {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// Each occurrence of a hole gets a tree of its own, as under call by name.
    pub fn fill(&mut self, contexts: &Set, filling: Filling) -> Result<Set> {
        let (mut all, mut known) = (Vec::new(), FxHashMap::default());
        for alike in self.classes(contexts) {
            let holes = self.trees.classes[self.trees[alike[0]].class].clone();
            let fillers = Vec::from_iter(holes.iter().filter_map(|it| filling(it.0)));
            match (&holes[..], &fillers[..]) {
                (_, []) => all.extend(alike),
                _ if fillers.iter().any(|filler| filler.is_empty()) => {}
                ([(_, 1)], [filler]) => {
                    let mut known = (alike.len() > 1).then(FxHashMap::default);
                    self.join(
                        alike,
                        filler,
                        &mut |trees, context, tree| plug(trees, context, tree, &mut known),
                        &mut all,
                    )?;
                }
                _ => alike.iter().try_for_each(|&it| {
                    self.fill_one(it, filling, &mut known)
                        .map(|set| all.extend(&*set))
                })?,
            }
        }
        Ok(self.of(all))
    }

    fn fill_one(
        &mut self,
        context: TreeId,
        filling: Filling,
        known: &mut FxHashMap<TreeId, Set>,
    ) -> Result<Set> {
        let node = self.trees[context];
        if node.class == CLOSED {
            return Ok([context].into());
        }
        if let Some(set) = known.get(&context) {
            return Ok(set.clone());
        }
        let set = match node.causes() {
            None if node.is_pair() => {
                let left = deeper(|| self.fill_one(node.left, filling, known))?;
                let right = deeper(|| self.fill_one(node.right, filling, known))?;
                self.product(&left, &right)?
            }
            None => filling(node.right).unwrap_or([context].into()),
            Some(causes) => {
                let holes = self.trees.classes[node.class].iter().copied();
                let (filled, kept): (Class, Class) = holes.partition(|it| filling(it.0).is_some());
                let size = filled
                    .iter()
                    .fold(node.size, |size, it| size.saturating_sub(it.1));
                let class = self.trees.classes.intern(kept);
                let mut set: Set = [self.trees.gap(size, class, causes)].into();
                for (hole, count) in filled {
                    set = self.repeat(set, &filling(hole).unwrap_or_default(), count)?;
                }
                set
            }
        };
        Ok(known.entry(context).or_insert(set).clone())
    }

    /// Adds `count` trees of the `filler` to some gaps.
    fn repeat(&mut self, mut gaps: Set, filler: &[TreeId], mut count: u32) -> Result<Set> {
        let least = self
            .classes(filler)
            .into_iter()
            .map(|alike| self.trees[alike[0]])
            .collect::<Vec<_>>();
        let mut power = Set::from_iter(
            least
                .iter()
                .map(|it| self.trees.gap(it.size, it.class, it.causes().unwrap_or(0))),
        );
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

/// Fills the one hole of a context. Contexts that end alike share the work through `known`.
fn plug(
    trees: &mut Trees,
    mut context: TreeId,
    mut tree: TreeId,
    known: &mut Option<FxHashMap<(TreeId, TreeId), TreeId>>,
) -> TreeId {
    let (filler, size) = (tree, trees[context].size + trees[tree].size - 1);
    if let Some(gap) = trees.gap_for(size, trees[tree].class, [context, tree]) {
        return gap;
    }
    let mut path = smallvec::SmallVec::<[TreeId; SHORT as usize]>::new();
    while let Some(node) = Some(trees[context]).filter(|node| node.is_pair()) {
        if let Some(&done) = known
            .as_ref()
            .filter(|_| node.size > SHORT)
            .and_then(|it| it.get(&(context, filler)))
        {
            tree = done;
            break;
        }
        path.push(context);
        context = if trees[node.left].class == CLOSED {
            node.right
        } else {
            node.left
        };
    }
    for context in path.into_iter().rev() {
        let node = trees[context];
        tree = if trees[node.left].class == CLOSED {
            trees.pair(node.left, tree)
        } else {
            trees.pair(tree, node.right)
        };
        if let Some(known) = known.as_mut().filter(|_| node.size > SHORT) {
            known.insert((context, filler), tree);
        }
    }
    tree
}
