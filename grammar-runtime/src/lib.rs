//! The [`grammar!`] macro, and the types that the parsers it generates give: errors, trees and forests.

#![no_std]

extern crate alloc;

#[doc(inline)]
pub use {
    grammar_drivers::{
        DecodeError, Error, ErrorKind, Lines, Node, Note, Output, Recovered, Recovery, Stream, Tree, Visit, decode,
    },
    grammar_glr::{Forest, ForestNode, Reading, paths::PathQuery, paths::Witness},
};

/// Generates a module that parses a grammar.
///
/// The grammar is checked when the crate is built. For each entry rule `expr` the module has `parse_expr`, which
/// stops at the first error; `recover_expr`, which reports them all; `tree_expr`, which gives a lossless tree;
/// `prefix_expr`, for the start of an input; and `stream_expr`, for input that comes in pieces.
///
/// ```
/// grammar_runtime::grammar! {
///     pub mod sums;
///
///     skip r"\s+";
///     token NUMBER = r"[0-9]+";
///
///     pub sum -> u32 = terms:term ++ "+" => { terms.iter().sum() };
///     term -> u32 = n:NUMBER => { n.parse()? } | "(" sum ")";
/// }
///
/// assert_eq!(sums::parse_sum("1 + (2 + 3)").unwrap(), 6);
/// assert_eq!(sums::parse_sum("1 +").unwrap_err().to_string(), "1:4: expected `(` or NUMBER, found end of input");
/// ```
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { $crate $($grammar)* }
    };
}

/// What generated code calls. Not part of the public interface: it may change in any release.
#[doc(hidden)]
pub mod __private {
    // The user's own names may hide the prelude where generated code stands.
    pub use alloc::vec::Vec;
    pub use core::iter::{IntoIterator, Iterator, from_fn};
    pub use core::ops::{Deref, DerefMut, FnMut, Range};
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u32, usize};
    pub use core::result::Result::{self, Err, Ok};
    pub use core::{clone::Clone, cmp::Ord, convert::AsRef, marker::PhantomData};

    pub use grammar_drivers::{emitted::*, *};
    pub use grammar_glr::{paths::*, *};
    pub use grammar_macros::{configured, grammar};

    /// What `?` in an action converts to, unless the grammar has an `error` item.
    pub type BoxedError = alloc::boxed::Box<dyn core::error::Error + Send + Sync>;
}
