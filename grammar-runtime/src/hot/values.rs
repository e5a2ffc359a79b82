//! Small helpers for the values of generated code.

use crate::machine::Fault;
use alloc::vec::Vec;

/// How the fallible actions of a parse have gone, and why it stopped if it did. The hot path returns only `None`.
#[derive(Debug)]
pub struct Outcome<E> {
    actions: usize,
    fault: Fault<E>,
}

impl<E> Default for Outcome<E> {
    #[inline]
    fn default() -> Self {
        Self { actions: 0, fault: Fault::Syntax }
    }
}

impl<E> Outcome<E> {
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

/// A list of one item, with the room that `push` would give it but without its slow path.
#[inline(always)]
pub fn first_item<T>(item: T) -> Vec<T> {
    let mut list = Vec::with_capacity(if size_of::<T>() > 1024 { 1 } else { 4 });
    list.push(item);
    list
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

/// Stands for a value where none is ever needed, without making the code after it unreachable.
#[cold]
pub fn never<T>() -> T {
    unreachable!("generated code does not come here")
}

#[cold]
fn unbalanced() -> ! {
    unreachable!("every symbol that is reduced has pushed its value")
}
