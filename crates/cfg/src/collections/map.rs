//! A map, in the order of insertion.

use super::Set;
use crate::collect::Collect;
use crate::sort_by_key;
use std::borrow::Borrow;
use std::hash::Hash;

/// A value for each of some keys.
#[derive(Clone, Debug)]
pub struct Map<K, V> {
    keys: Set<K>,
    values: Vec<V>,
}

impl<K: Hash + Eq, V> Map<K, V> {
    /// How many keys there are.
    pub fn count(&self) -> usize {
        self.values.len()
    }

    /// The value of `key`.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values[self.keys.position(key)?])
    }

    /// The value of `key`, which is what `make` gives if the key is new.
    pub fn or_insert_with(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let position = self.keys.intern(key);
        if position == self.values.len() {
            self.values.push(make());
        }
        &mut self.values[position]
    }

    /// The value of `key`, which is `value` if the key is new.
    pub fn or_insert(&mut self, key: K, value: V) -> &mut V {
        self.or_insert_with(key, || value)
    }

    /// Sets the value of `key`, and gives the one that it had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let position = self.keys.intern(key);
        if position < self.values.len() {
            return Some(std::mem::replace(&mut self.values[position], value));
        }
        self.values.push(value);
        None
    }

    /// Every key with its value.
    pub fn entries(&self) -> impl Iterator<Item = (&K, &V)> {
        (0..self.values.len()).map(|position| (&self.keys[position], &self.values[position]))
    }

    /// The values, in the order of their keys' first insertion.
    pub fn into_values(self) -> Vec<V> {
        self.values
    }

    /// Every key with its value, sorted by key.
    pub fn sorted(&self) -> Vec<(&K, &V)>
    where
        K: Ord,
    {
        let mut entries = self.entries().collect_vec();
        sort_by_key(&mut entries, |entry| entry.0);
        entries
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { keys: Set::default(), values: Vec::new() }
    }
}
