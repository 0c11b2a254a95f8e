//! A table whose keys each belong to a node or a variable, their *home*.
//!
//! The search moves from node to neighbouring node. A hash table would scatter its lookups over all of
//! memory, which on a large program costs more than everything else. Here the first few entries of a home
//! are on a list, and only crowded homes use a hash table.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};

/// A longer list is slower than hashing.
const LISTED: usize = 6;
const END: u32 = u32::MAX;

/// Numbers distinct keys in the order of their arrival. Equal keys must have the same home.
#[derive(Default)]
pub struct Homes<K, V> {
    /// Each key, with the next on its home's list.
    pub keys: Vec<(K, u32)>,
    pub values: Vec<V>,
    first: Vec<u32>,
    crowded: HashTable<u32>,
}

impl<K: Hash + Eq, V: Default> Homes<K, V> {
    /// The key's number, and whether the key is new.
    pub fn insert<Q: Hash + Eq + ?Sized>(
        &mut self,
        home: u32,
        key: &Q,
        own: fn(&Q) -> K,
    ) -> (u32, bool)
    where
        K: Borrow<Q>,
    {
        let Homes {
            keys,
            values,
            first,
            crowded,
        } = self;
        if first.len() <= home as usize {
            first.resize(home as usize + 1, END);
        }
        let (number, mut at, mut listed) = (keys.len() as u32, first[home as usize], 0);
        while at != END {
            if keys[at as usize].0.borrow() == key {
                return (at, false);
            }
            (at, listed) = (keys[at as usize].1, listed + 1);
        }
        if listed < LISTED {
            at = std::mem::replace(&mut first[home as usize], number);
        } else {
            let hash = FxBuildHasher.hash_one(key);
            if let Some(&known) =
                crowded.find(hash, |&known| keys[known as usize].0.borrow() == key)
            {
                return (known, false);
            }
            crowded.insert_unique(hash, number, |&known| {
                FxBuildHasher.hash_one(&keys[known as usize].0)
            });
        }
        keys.push((own(key), at));
        values.push(V::default());
        (number, true)
    }

    pub fn entry(&mut self, home: u32, key: K) -> &mut V
    where
        K: Clone,
    {
        let number = self.insert(home, &key, K::clone).0;
        &mut self.values[number as usize]
    }
}
