//! Stacks that a cursor holds by one number each.

use crate::input::StackId;
use alloc::{vec, vec::Vec};

/// How many of the entries that have been pushed on one stack are looked through for an equal one.
const MOST_COMPARED: usize = 8;

/// What lies under the bottom of every stack.
const FLOOR: StackId = StackId(1);

/// A trie of stacks, none of them empty. Equal ones nearly always have one number, so an ordinary text needs few, and
/// two parses that have come to the same point can be seen to.
pub(super) struct Stacks<T> {
    entries: Vec<Entry<T>>,
}

struct Entry<T> {
    value: T,
    below: StackId,
    /// The newest entry on this one, and the next older on the same as this one.
    newest_above: Option<StackId>,
    older: Option<StackId>,
}

impl<T: Copy + PartialEq> Stacks<T> {
    /// [`StackId::FIRST`] holds `bottom`.
    pub fn new(bottom: T) -> Self {
        let entry = |newest_above| Entry { value: bottom, below: FLOOR, newest_above, older: None };
        Self { entries: vec![entry(None), entry(Some(StackId::FIRST))] }
    }

    #[inline]
    pub fn top(&self, stack: StackId) -> T {
        self.entry(stack).value
    }

    /// `stack` without its top, unless that is all it has.
    #[inline]
    pub fn popped(&self, stack: StackId) -> Option<StackId> {
        Some(self.entry(stack).below).filter(|&below| below != FLOOR)
    }

    /// `stack`, and each stack under it.
    pub fn downwards(&self, stack: StackId) -> impl Iterator<Item = StackId> {
        core::iter::successors(Some(stack), |&stack| self.popped(stack))
    }

    pub fn pushed(&mut self, below: StackId, value: T) -> StackId {
        let older = self.entry(below).newest_above;
        let mut above = core::iter::successors(older, |&it| self.entry(it).older).take(MOST_COMPARED);
        if let Some(equal) = above.find(|&it| self.top(it) == value) {
            return equal;
        }
        let stack = StackId(self.entries.len() as u32);
        self.entries.push(Entry { value, below, newest_above: None, older });
        self.entries[below.0 as usize].newest_above = Some(stack);
        stack
    }

    /// `stack` with another top.
    pub fn replaced(&mut self, stack: StackId, value: T) -> StackId {
        if self.top(stack) == value { stack } else { self.pushed(self.entry(stack).below, value) }
    }

    #[inline]
    fn entry(&self, stack: StackId) -> &Entry<T> {
        &self.entries[stack.0 as usize]
    }
}
