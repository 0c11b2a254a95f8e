//! Gives each distinct value a number, so that the searches compare and store numbers alone.

use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};
use std::ops::Index;

/// Numbers distinct values in the order of their arrival.
#[derive(Clone)]
pub struct Table<T>(IndexSet<T, FxBuildHasher>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Table(IndexSet::default())
    }
}

impl<T: Hash + Eq> Table<T> {
    /// The value's number, and whether the value is new.
    pub fn insert(&mut self, value: T) -> (u32, bool) {
        let (number, new) = self.0.insert_full(value);
        (number as u32, new)
    }

    pub fn intern(&mut self, value: T) -> u32 {
        self.insert(value).0
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn into_values(self) -> Vec<T> {
        self.0.into_iter().collect()
    }
}

impl<T> Index<u32> for Table<T> {
    type Output = T;

    fn index(&self, number: u32) -> &T {
        &self.0[number as usize]
    }
}

/// Numbers distinct lists in the order of their arrival, and keeps them in one block of memory.
#[derive(Default)]
pub struct Lists {
    words: Vec<u32>,
    spans: Vec<(u32, u32)>,
    /// Each number with the hash of its list, so that the table can grow without reading the lists.
    numbers: HashTable<(u32, u32)>,
}

impl Lists {
    /// The list's number, and whether the list is new.
    pub fn insert(&mut self, list: &[u32]) -> (u32, bool) {
        let (hash, spread) = (FxBuildHasher.hash_one(list) as u32, |hash: u32| {
            u64::from(hash) * 0x1_0000_0001
        });
        if let Some(known) = self.numbers.find(spread(hash), |known| {
            known.1 == hash && self[known.0] == *list
        }) {
            return (known.0, false);
        }
        let number = self.spans.len() as u32;
        self.spans
            .push((self.words.len() as u32, list.len() as u32));
        self.words.extend_from_slice(list);
        self.numbers
            .insert_unique(spread(hash), (number, hash), |known| spread(known.1));
        (number, true)
    }
}

impl Index<u32> for Lists {
    type Output = [u32];

    fn index(&self, number: u32) -> &[u32] {
        let (start, length) = self.spans[number as usize];
        &self.words[start as usize..][..length as usize]
    }
}
