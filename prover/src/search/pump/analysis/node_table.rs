//! A table whose keys each belong to a node, a variable or another small number: their *owner*.
//!
//! The search moves from node to neighbouring node. A hash table would scatter its lookups over all
//! of memory, which on a large program costs more than everything else. Here the first few keys of
//! an owner are on a linked list, and only the rest go into a hash table.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};

/// The most keys on one owner's list. A longer list is slower than hashing.
const LONGEST_LIST: usize = 6;

const END_OF_LIST: u32 = u32::MAX;

struct Link<K> {
    key: K,
    /// The next key on its owner's list.
    next: u32,
}

/// Numbers distinct keys in the order of their arrival. Equal keys must have the same owner.
pub struct NodeTable<K, V> {
    keys: Vec<Link<K>>,
    values: Vec<V>,
    /// For each owner, the first key on its list.
    heads: Vec<u32>,
    /// The keys that found their list full.
    overflow: HashTable<u32>,
}

impl<K, V> Default for NodeTable<K, V> {
    fn default() -> Self {
        NodeTable {
            keys: Vec::new(),
            values: Vec::new(),
            heads: Vec::new(),
            overflow: HashTable::new(),
        }
    }
}

impl<K: Hash + Eq, V: Default> NodeTable<K, V> {
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn key(&self, number: u32) -> &K {
        &self.keys[number as usize].key
    }

    pub fn value(&self, number: u32) -> &V {
        &self.values[number as usize]
    }

    pub fn value_mut(&mut self, number: u32) -> &mut V {
        &mut self.values[number as usize]
    }

    /// The key's number, and whether the key is new. A new key gets the default value.
    pub fn insert<Q>(&mut self, owner: u32, key: &Q, to_owned: fn(&Q) -> K) -> (u32, bool)
    where
        Q: Hash + Eq + ?Sized,
        K: Borrow<Q>,
    {
        let owner = owner as usize;
        if self.heads.len() <= owner {
            self.heads.resize(owner + 1, END_OF_LIST);
        }

        let mut length = 0;
        let mut listed = self.heads[owner];
        while listed != END_OF_LIST {
            let link = &self.keys[listed as usize];
            if link.key.borrow() == key {
                return (listed, false);
            }
            listed = link.next;
            length += 1;
        }

        let number = self.keys.len() as u32;
        let mut next = END_OF_LIST;
        if length < LONGEST_LIST {
            next = self.heads[owner];
            self.heads[owner] = number;
        } else {
            let hash = FxBuildHasher.hash_one(key);
            let key_of = |known: u32| &self.keys[known as usize].key;
            let is_equal = |&known: &u32| key_of(known).borrow() == key;
            if let Some(&known) = self.overflow.find(hash, is_equal) {
                return (known, false);
            }
            let hash_of = |&known: &u32| FxBuildHasher.hash_one(key_of(known));
            self.overflow.insert_unique(hash, number, hash_of);
        }

        let key = to_owned(key);
        self.keys.push(Link { key, next });
        self.values.push(V::default());
        (number, true)
    }

    /// The key's value, which is the default if the key is new.
    pub fn entry(&mut self, owner: u32, key: K) -> &mut V
    where
        K: Clone,
    {
        let (number, _) = self.insert(owner, &key, K::clone);
        self.value_mut(number)
    }
}
