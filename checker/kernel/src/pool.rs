//! A table without repeats, numbered in order of first entry.

use crate::hashing::HashMap;
use std::hash::Hash;

/// Most terms are the only one to be built on their newest part. So that part notes the first such
/// term, and only the others go into a hash table, where each lookup would miss the cache.
#[derive(Clone, Debug)]
pub struct Pool<T> {
    pub entries: Vec<T>,
    /// The greatest position that an entry refers to, if it refers to any.
    newest_part: fn(&T) -> Option<usize>,
    /// For each entry, the first entry whose newest part it is.
    first_user: Vec<Option<u32>>,
    others: HashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Pool<T> {
    pub fn new(newest_part: fn(&T) -> Option<usize>) -> Self {
        Pool {
            entries: Vec::new(),
            newest_part,
            first_user: Vec::new(),
            others: HashMap::default(),
        }
    }

    pub fn find(&self, entry: &T) -> Option<u32> {
        if let Some(part) = (self.newest_part)(entry) {
            let first = self.first_user[part]?;
            if self.entries[first as usize] == *entry {
                return Some(first);
            }
        }
        self.others.get(entry).copied()
    }

    /// Enters what `find` has not found.
    pub fn push(&mut self, entry: T) -> u32 {
        let position = self.entries.len() as u32;
        match (self.newest_part)(&entry).map(|part| &mut self.first_user[part]) {
            Some(first @ None) => *first = Some(position),
            _ => {
                self.others.insert(entry.clone(), position);
            }
        }
        self.entries.push(entry);
        self.first_user.push(None);
        position
    }

    pub fn add(&mut self, entry: T) -> u32 {
        self.find(&entry).unwrap_or_else(|| self.push(entry))
    }
}
