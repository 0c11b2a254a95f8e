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
        let (number, _) = self.insert(value);
        number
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
    spans: Vec<Span>,
    entries: HashTable<Entry>,
}

/// Where a list lies among the words.
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    length: u32,
}

/// The number of a list, with its hash so that the table can grow without reading the lists.
struct Entry {
    number: u32,
    hash: u32,
}

/// The table reads both ends of a 64-bit hash, so each half gets the 32 bits that are kept.
fn widen(hash: u32) -> u64 {
    (u64::from(hash) << u32::BITS) | u64::from(hash)
}

impl Lists {
    /// The list's number, and whether the list is new.
    pub fn insert(&mut self, list: &[u32]) -> (u32, bool) {
        let hash = FxBuildHasher.hash_one(list) as u32;
        let is_same = |entry: &Entry| entry.hash == hash && self[entry.number] == *list;
        if let Some(known) = self.entries.find(widen(hash), is_same) {
            return (known.number, false);
        }

        let number = self.spans.len() as u32;
        self.spans.push(Span {
            start: self.words.len() as u32,
            length: list.len() as u32,
        });
        self.words.extend_from_slice(list);
        let rehash = |entry: &Entry| widen(entry.hash);
        self.entries
            .insert_unique(widen(hash), Entry { number, hash }, rehash);
        (number, true)
    }

    pub fn intern(&mut self, list: &[u32]) -> u32 {
        let (number, _) = self.insert(list);
        number
    }
}

impl Index<u32> for Lists {
    type Output = [u32];

    fn index(&self, number: u32) -> &[u32] {
        let Span { start, length } = self.spans[number as usize];
        &self.words[start as usize..][..length as usize]
    }
}
