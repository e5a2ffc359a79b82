//! Distinct keys, numbered as they first appear.

use super::buckets::{Buckets, hash_of};
use crate::{Id, IndexVec};
use std::borrow::Borrow;
use std::hash::Hash;

/// Gives each distinct key the next free id, and reads as the list of those keys.
///
/// It is its own worklist: a construction interns the states that it finds, and goes through them by position.
#[derive(Clone, Debug)]
pub struct Interner<I, K> {
    keys: IndexVec<I, K>,
    buckets: Buckets,
}

/// A set, in the order of insertion.
pub type Set<K> = Interner<usize, K>;

impl<I: Id, K: Hash + Eq> Interner<I, K> {
    /// The id of `key`, which is added if it is new.
    pub fn intern(&mut self, key: K) -> I {
        let hash = hash_of(&key);
        if let Some(position) = self.buckets.find(hash, &|position| self.keys[I::new(position)] == key) {
            return I::new(position);
        }
        self.buckets.push(hash);
        self.keys.push(key)
    }

    /// Adds `key`, and says whether it was new.
    pub fn insert(&mut self, key: K) -> bool {
        let count = self.keys.len();
        self.intern(key).index() == count
    }

    /// The position of `key`, if it is there.
    pub fn position<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.buckets.find(hash_of(key), &|position| self.keys[I::new(position)].borrow() == key)
    }

    /// Whether `key` is there.
    pub fn contains(&self, key: &K) -> bool {
        self.position(key).is_some()
    }

    /// Forgets all but the first `len` keys.
    pub fn truncate(&mut self, len: usize) {
        self.buckets.truncate(len);
        self.keys.truncate(len);
    }

    /// The keys, by their ids.
    pub fn into_keys(self) -> IndexVec<I, K> {
        self.keys
    }
}

impl<I, K> Default for Interner<I, K> {
    fn default() -> Self {
        Self { keys: IndexVec::default(), buckets: Buckets::default() }
    }
}

impl<I: Id, K: Hash + Eq> FromIterator<K> for Interner<I, K> {
    fn from_iter<Keys: IntoIterator<Item = K>>(keys: Keys) -> Self {
        let mut interner = Self::default();
        for key in keys {
            interner.intern(key);
        }
        interner
    }
}

impl<I, K> std::ops::Deref for Interner<I, K> {
    type Target = IndexVec<I, K>;
    fn deref(&self) -> &IndexVec<I, K> {
        &self.keys
    }
}
