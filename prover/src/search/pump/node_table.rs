//! A table whose entries each belong to a node or a variable, their *home*.
//!
//! The search moves from node to neighbouring node. A hash table would scatter its lookups over all of
//! memory, which on a large program costs more than everything else. Here the first few entries of a home
//! are on a list, and only crowded homes use a hash table.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::ops::Index;

const LISTED: usize = 6;
const END: u32 = u32::MAX;

/// Numbers distinct values in the order of their arrival. Equal values must have the same home.
pub struct Homes<T> {
    /// Each value, with the next on its home's list.
    entries: Vec<(T, u32)>,
    first: Vec<u32>,
    crowded: HashTable<u32>,
}

impl<T> Default for Homes<T> {
    fn default() -> Self {
        Homes { entries: Vec::new(), first: Vec::new(), crowded: HashTable::new() }
    }
}

impl<T: Hash + Eq> Homes<T> {
    /// The value's number, and whether the value is new.
    pub fn insert<Q>(&mut self, home: u32, value: &Q, own: impl FnOnce(&Q) -> T) -> (u32, bool)
    where
        T: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        let Homes { entries, first, crowded } = self;
        if first.len() <= home as usize {
            first.resize(home as usize + 1, END);
        }
        let (number, mut at, mut listed) = (entries.len() as u32, first[home as usize], 0);
        while at != END {
            if entries[at as usize].0.borrow() == value {
                return (at, false);
            }
            (at, listed) = (entries[at as usize].1, listed + 1);
        }
        if listed < LISTED {
            entries.push((own(value), std::mem::replace(&mut first[home as usize], number)));
            return (number, true);
        }
        let hash = FxBuildHasher.hash_one(value);
        if let Some(&known) = crowded.find(hash, |&known| entries[known as usize].0.borrow() == value) {
            return (known, false);
        }
        crowded.insert_unique(hash, number, |&known| FxBuildHasher.hash_one(&entries[known as usize].0));
        entries.push((own(value), END));
        (number, true)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }
}

impl<T> Index<u32> for Homes<T> {
    type Output = T;

    fn index(&self, number: u32) -> &T {
        &self.entries[number as usize].0
    }
}
