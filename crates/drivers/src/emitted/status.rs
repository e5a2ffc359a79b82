//! Why emitted code has stopped.

use crate::event::Halt;

/// How the fallible actions of a parse have gone, and why it stopped if it did. Its functions return only `None`.
#[derive(Debug)]
pub struct Status<E> {
    actions: usize,
    halt: Halt<E>,
    max_depth: Option<usize>,
}

impl<E> Status<E> {
    /// That of a parse that has not begun.
    #[inline]
    pub fn new(max_depth: Option<usize>) -> Self {
        Self { actions: 0, halt: Halt::Syntax, max_depth }
    }

    /// Keeps the reason why a driver has stopped, if it has.
    #[inline]
    pub fn keep<T>(&mut self, result: Result<T, Halt<E>>) -> Option<T> {
        result.map_err(|halt| self.stop(halt)).ok()
    }

    /// Counts a fallible action, and keeps its error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check<T>(&mut self, result: Result<T, E>) -> Option<T> {
        match result {
            Ok(value) => {
                self.actions += 1;
                Some(value)
            }
            Err(error) => {
                self.stop(Halt::Action { ordinal: self.actions, error });
                None
            }
        }
    }

    /// Notes why the parse stops, and gives the `None` to return.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fail<T>(&mut self, halt: Halt<E>) -> Option<T> {
        self.stop(halt);
        None
    }

    #[cold]
    #[inline(never)]
    fn stop(&mut self, halt: Halt<E>) {
        self.halt = halt;
    }

    /// Why the parse stopped. With nothing noted, the input was no sentence or its tree too high, and the diagnosis
    /// tells which.
    #[cold]
    pub fn take_halt(&mut self) -> Halt<E> {
        match (core::mem::replace(&mut self.halt, Halt::Syntax), self.max_depth) {
            (Halt::Syntax, Some(limit)) => Halt::TooHigh(limit),
            (halt, _) => halt,
        }
    }
}
