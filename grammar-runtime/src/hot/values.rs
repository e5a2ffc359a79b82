//! Small helpers for the values of generated code.

use super::{Extent, Height};
use crate::machine::Fault;
use alloc::vec::Vec;
use core::num::NonZeroUsize;

/// How the fallible actions of a parse have gone, and why it stopped if it did. The hot path returns only `None`.
#[derive(Debug)]
pub struct Outcome<E> {
    actions: usize,
    fault: Fault<E>,
}

impl<E> Outcome<E> {
    /// That of a parse that has not begun.
    #[inline]
    #[expect(clippy::new_without_default, reason = "generated code cannot count on any trait being in scope")]
    pub fn new() -> Self {
        Self { actions: 0, fault: Fault::Syntax }
    }

    /// Keeps the fault of a driver.
    #[inline]
    pub fn keep<T>(&mut self, result: Result<T, Fault<E>>) -> Option<T> {
        result.map_err(|fault| self.stop(fault)).ok()
    }

    /// The extent of a written rule whose symbols have `extent`, unless its tree is higher than `limit`.
    #[inline]
    pub fn raise<B>(&mut self, extent: Extent<B, Height>, limit: usize) -> Option<Extent<B, Height>> {
        extent.raised(limit).or_else(|| self.fail(Fault::TooHigh(limit)))
    }

    /// Counts a fallible action, and keeps its error.
    #[inline(always)]
    pub fn check<T>(&mut self, result: Result<T, E>) -> Option<T> {
        match result {
            Ok(value) => {
                self.actions += 1;
                Some(value)
            }
            Err(error) => {
                self.stop(Fault::Action { ordinal: self.actions, error });
                None
            }
        }
    }

    /// Notes why the parse stops, and gives the `None` to return.
    #[inline(always)]
    pub fn fail<T>(&mut self, fault: Fault<E>) -> Option<T> {
        self.stop(fault);
        None
    }

    #[cold]
    #[inline(never)]
    fn stop(&mut self, fault: Fault<E>) {
        self.fault = fault;
    }

    /// Why the parse stopped. With nothing noted, the input was no sentence.
    #[cold]
    pub fn take_fault(&mut self) -> Fault<E> {
        core::mem::replace(&mut self.fault, Fault::Syntax)
    }
}

/// The cursor that a routine returns. It is never zero, so that with a value it still fits two registers.
#[derive(Clone, Copy, Debug)]
pub struct Resume(NonZeroUsize);

impl Resume {
    /// Wraps a cursor, which like any offset leaves its top bit clear.
    #[inline(always)]
    pub fn new(cursor: usize) -> Self {
        const TOP_BIT: NonZeroUsize = NonZeroUsize::new(1 << (usize::BITS - 1)).unwrap();
        Self(TOP_BIT | cursor)
    }

    /// The cursor.
    #[inline(always)]
    pub fn get(self) -> usize {
        self.0.get() & (usize::MAX >> 1)
    }
}

/// A list that is about to get an item, with the room that `push` would give it but without its slow path.
#[inline(always)]
pub fn new_list<T>() -> Vec<T> {
    Vec::with_capacity(if size_of::<T>() > 1024 { 1 } else { 4 })
}

/// A list of one item.
#[inline(always)]
pub fn first_item<T>(item: T) -> Vec<T> {
    let mut list = new_list();
    list.push(item);
    list
}

/// Takes the values from `base` up as a list.
#[inline(always)]
pub fn take_list<T>(stack: &mut Vec<T>, base: usize) -> Vec<T> {
    /// A list this long that has the stack to itself is not worth copying.
    const LONG: usize = 1024;
    if base == 0 && stack.len() >= LONG { core::mem::take(stack) } else { stack.split_off(base) }
}

/// Takes the top of a stack of values.
#[inline(always)]
pub fn pop_value<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => unbalanced(),
    }
}

/// The top of a stack of values.
#[inline(always)]
pub fn top_value<T>(stack: &mut [T]) -> &mut T {
    match stack.last_mut() {
        Some(value) => value,
        None => unbalanced(),
    }
}

/// `false`, in a form that lints do not see through.
#[inline(always)]
pub fn no() -> bool {
    false
}

/// Stands for a value where none is ever needed, without making the code after it unreachable.
#[cold]
pub fn never<T>() -> T {
    unreachable!("generated code does not come here")
}

#[cold]
fn unbalanced() -> ! {
    unreachable!("every symbol that is reduced has pushed its value")
}
