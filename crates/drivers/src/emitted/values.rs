//! Small helpers for the values of generated code.

use crate::lexer::Lexer;
use crate::text::Text;
use alloc::vec::Vec;
use core::num::NonZeroUsize;
use grammar_tables::TokenKind;

/// The cursor that a routine returns. It is never zero, so that with a value it still fits two registers.
#[derive(Clone, Copy, Debug)]
pub struct Resume(NonZeroUsize);

impl Resume {
    /// Wraps a cursor, which like any offset leaves its top bit clear.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(cursor: usize) -> Self {
        const TOP_BIT: NonZeroUsize = NonZeroUsize::new(1 << (usize::BITS - 1)).unwrap();
        Self(TOP_BIT | cursor)
    }

    /// The cursor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(self) -> usize {
        self.0.get() & (usize::MAX >> 1)
    }
}

/// A list that is about to get an item, with room for a few but without the slow path of `push`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn new_list<T>() -> Vec<T> {
    // Allocators are fastest for blocks of up to about 120 bytes, which is worth one item less.
    Vec::with_capacity(match size_of::<T>() {
        31..=40 => 3,
        1025.. => 1,
        _ => 4,
    })
}

/// A list of one item.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn first_item<T>(item: T) -> Vec<T> {
    let mut list = new_list();
    list.push(item);
    list
}

/// Adds to a list.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push_item<T>(list: &mut Vec<T>, item: T) {
    if list.len() < list.capacity() { list.push(item) } else { push_to_full(list, item) }
}

#[inline(never)]
fn push_to_full<T>(list: &mut Vec<T>, item: T) {
    /// Allocators keep blocks of up to this many bytes at hand. A new one then costs far less than `realloc`.
    const SMALL_BLOCK: usize = 1000;
    if 2 * size_of_val(&**list) <= SMALL_BLOCK {
        let mut longer = Vec::with_capacity((2 * list.len()).max(4));
        longer.append(list);
        *list = longer;
    }
    list.push(item);
}

/// Takes the top of a stack of values.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pop_value<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => unbalanced(),
    }
}

/// The top of a stack of values.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn top_value<T>(stack: &mut [T]) -> &mut T {
    match stack.last_mut() {
        Some(value) => value,
        None => unbalanced(),
    }
}

/// `false`, in a form that lints do not see through.
#[cfg_attr(not(debug_assertions), inline(always))]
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

/// The value of a token with `#[counted]`.
#[inline]
pub fn counted_value<'i, T: Text + ?Sized>(
    lexer: &Lexer,
    text: &'i T,
    kind: TokenKind,
    start: usize,
    end: usize,
) -> &'i T {
    text.part(lexer.value_start(text.bytes(), kind, start, end), end)
}
