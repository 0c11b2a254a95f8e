//! The subset construction, on both sides of an exception at once.

use super::automaton::{Automaton, Budget, Move, State};
use super::sides::Sides;
use crate::word_grammar::fault::Result;
use hopump_kernel::hashing::HashMap;
use std::collections::{BTreeMap, BTreeSet};

/// Units of work for putting a state in an ordered set.
const INSERTION_COST: usize = 4;

/// The states that a word can lead to, in ascending order. It lists only those that read a letter
/// or end a side.
type Subset = Vec<usize>;

pub fn of(sides: &Sides, budget: &mut Budget) -> Result<Automaton> {
    let entries = vec![sides.first.entry, sides.second.entry];
    let mut subsets = vec![closure(sides, entries, budget)?];
    let mut numbers = HashMap::default();
    numbers.insert(subsets[0].clone(), 0);

    let mut states = Vec::new();
    while let Some(subset) = subsets.get(states.len()) {
        let accepts = subset.contains(&sides.first.exit) && !subset.contains(&sides.second.exit);
        let mut letters_by_state: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (targets, letters) in successors(sides, subset, budget)? {
            let next = closure(sides, targets, budget)?;
            let first_side_goes_on = next.first().is_some_and(|&it| it < sides.second.entry);
            if !first_side_goes_on {
                continue;
            }
            let number = *numbers.entry(next.clone()).or_insert(subsets.len());
            if number == subsets.len() {
                subsets.push(next);
                budget.allow_states(subsets.len())?;
            }
            letters_by_state.entry(number).or_default().extend(letters);
        }

        let mut moves = Vec::new();
        for (to, mut letters) in letters_by_state {
            letters.sort_unstable();
            moves.push(Move { letters, to });
        }
        states.push(State { accepts, moves });
    }
    Ok(trimmed(states))
}

/// Each list of states that some letter leads to, with all such letters.
fn successors(
    sides: &Sides,
    subset: &Subset,
    budget: &mut Budget,
) -> Result<BTreeMap<Vec<usize>, Vec<usize>>> {
    let mut by_letter: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for &state in subset {
        for &(letters, target) in &sides.states[state].reads {
            budget.spend(1 + letters.len())?;
            for &letter in letters {
                by_letter.entry(letter).or_default().push(target);
            }
        }
    }
    let mut by_targets: BTreeMap<Vec<usize>, Vec<usize>> = BTreeMap::new();
    for (letter, targets) in by_letter {
        by_targets.entry(targets).or_default().push(letter);
    }
    Ok(by_targets)
}

/// Where these states lead without reading.
fn closure(sides: &Sides, mut pending: Vec<usize>, budget: &mut Budget) -> Result<Subset> {
    let mut reached = BTreeSet::new();
    while let Some(state) = pending.pop() {
        budget.spend(INSERTION_COST)?;
        if reached.insert(state) {
            pending.extend(&sides.states[state].epsilon);
        }
    }
    let matters = |&state: &usize| {
        let is_exit = state == sides.first.exit || state == sides.second.exit;
        is_exit || !sides.states[state].reads.is_empty()
    };
    Ok(reached.into_iter().filter(matters).collect())
}

/// Drops the states that accept no word.
fn trimmed(states: Vec<State>) -> Automaton {
    let mut predecessors = vec![Vec::new(); states.len()];
    for (from, state) in states.iter().enumerate() {
        for step in &state.moves {
            predecessors[step.to].push(from);
        }
    }
    let mut is_live = vec![false; states.len()];
    let mut pending: Vec<usize> = (0..states.len()).filter(|&it| states[it].accepts).collect();
    while let Some(state) = pending.pop() {
        is_live[state] = true;
        // This empties the list, so each move is followed once.
        pending.append(&mut predecessors[state]);
    }

    // Every state is reached from the first. So if any is live, the first stays first.
    let mut new_numbers = Vec::new();
    let mut live_states = Vec::new();
    for (state, &is_live) in states.into_iter().zip(&is_live) {
        new_numbers.push(live_states.len());
        if is_live {
            live_states.push(state);
        }
    }
    for state in &mut live_states {
        state.moves.retain(|step| is_live[step.to]);
        for step in &mut state.moves {
            step.to = new_numbers[step.to];
        }
    }
    Automaton {
        states: live_states,
    }
}
