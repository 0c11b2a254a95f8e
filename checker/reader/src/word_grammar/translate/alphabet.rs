//! The letters of a grammar of characters.
//!
//! Characters share a letter if each set in the grammar and in the question has all or none of
//! them. The sets `[0-9]` and `[0-4a]` give the letters `[0-4]`, `[5-9]` and `a`. Each set is then
//! a union of letters, so a string is in the language just if the word of its letters is.

use crate::characters::CharSet;
use crate::characters::letters::text_for;
use hopump_kernel::hashing::{HashMap, HashSet};
use hopump_kernel::limits::GRAMMAR_NODES;
use std::ops::Range;

#[derive(Default)]
pub struct Alphabet {
    /// The text of each letter, in order of least character.
    pub letters: Vec<String>,
    /// For each set that was given, the letters that make it up, in ascending order.
    unions: HashMap<CharSet, Vec<usize>>,
}

/// With the set at this position, the sets cut each other into more pieces than a grammar has
/// nodes.
pub struct TooManyClasses(pub usize);

/// The points at which some set begins or ends. An *interval* lies between two neighbours.
struct Cuts(Vec<u32>);

impl Cuts {
    fn of(sets: &[&CharSet]) -> Self {
        let ranges = sets.iter().flat_map(|set| set.ranges());
        let mut points: Vec<u32> = ranges
            .flat_map(|&(first, last)| [first, last + 1])
            .collect();
        points.sort_unstable();
        points.dedup();
        Cuts(points)
    }

    /// The intervals of each range of a set.
    fn intervals(&self, set: &CharSet) -> impl Iterator<Item = Range<usize>> {
        let position = |point: u32| self.0.partition_point(|&it| it < point);
        let ranges = set.ranges().iter();
        ranges.map(move |&(first, last)| position(first)..position(last + 1))
    }
}

impl Alphabet {
    pub fn of(sets: &[&CharSet]) -> Result<Alphabet, TooManyClasses> {
        let cuts = Cuts::of(sets);
        let distinct = distinct_within_limit(sets, &cuts)?;
        let blocks = blocks(&distinct, &cuts);

        let mut letter_of_block = HashMap::default();
        let mut classes: Vec<Vec<(u32, u32)>> = Vec::new();
        for (interval, block) in blocks.iter().enumerate() {
            if block.is_none() {
                continue;
            }
            let letter = *letter_of_block.entry(block).or_insert(classes.len());
            if letter == classes.len() {
                classes.push(Vec::new());
            }
            classes[letter].push((cuts.0[interval], cuts.0[interval + 1] - 1));
        }

        let mut unions = HashMap::default();
        for set in distinct {
            let intervals = cuts.intervals(set).flatten();
            let mut letters: Vec<usize> =
                intervals.map(|it| letter_of_block[&blocks[it]]).collect();
            letters.sort_unstable();
            letters.dedup();
            unions.insert(set.clone(), letters);
        }
        let classes = classes.into_iter().map(CharSet::new);
        Ok(Alphabet {
            letters: classes.map(|class| text_for(&class)).collect(),
            unions,
        })
    }

    /// The letters that make up one of the sets that were given.
    pub fn letters_in(&self, set: &CharSet) -> &[usize] {
        &self.unions[set]
    }
}

fn distinct_within_limit<'a>(
    sets: &[&'a CharSet],
    cuts: &Cuts,
) -> Result<Vec<&'a CharSet>, TooManyClasses> {
    let mut seen = HashSet::default();
    let mut distinct = Vec::new();
    let mut pieces = 0;
    for (position, &set) in sets.iter().enumerate() {
        if !seen.insert(set) {
            continue;
        }
        distinct.push(set);
        pieces += cuts.intervals(set).map(|it| it.len()).sum::<usize>();
        if pieces > GRAMMAR_NODES {
            return Err(TooManyClasses(position));
        }
    }
    Ok(distinct)
}

/// Numbers the intervals, so that two have the same number just if they lie in the same sets. One
/// that lies in no set gets no number. Each set renumbers the intervals that it holds.
fn blocks(sets: &[&CharSet], cuts: &Cuts) -> Vec<Option<usize>> {
    let mut blocks = vec![None; cuts.0.len()];
    let mut unused = 0;
    for set in sets {
        let mut renumbered = HashMap::default();
        for interval in cuts.intervals(set).flatten() {
            let fresh = unused + renumbered.len();
            blocks[interval] = Some(*renumbered.entry(blocks[interval]).or_insert(fresh));
        }
        unused += renumbered.len();
    }
    blocks
}
