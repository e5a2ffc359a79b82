//! What generated parsers call, and the `grammar!` macro itself.

#![no_std]

extern crate alloc;

mod blob;
mod cold;
mod decode;
mod error;
mod external;
mod glr;
mod hot;
mod info;
mod lexer;
mod lr_tables;
mod machine;
mod output;
mod recover;
mod scan;
mod tables;
mod tree;

pub use decode::{DecodeError, decode};
pub use error::{Error, ErrorKind, Note, Recovery};
pub use glr::{Forest, ForestNode, PathQuery, Reading, Witness};
pub use output::Output;
pub use recover::Recovered;
pub use tree::{Node, Tree, Visit};

/// Generates a module that parses a grammar.
///
/// The grammar is checked when the crate is built. For each entry rule `expr` the module has `parse_expr`, which
/// stops at the first error; `recover_expr`, which reports them all; and `tree_expr`, which gives a lossless tree.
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

/// What generated code and the `grammar` tool call. Not part of the public interface: it may change in any release.
#[doc(hidden)]
pub mod __private {
    // The user's own names may hide the prelude where generated code stands.
    pub use alloc::vec::Vec;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{str, u32, usize};
    pub use core::result::Result::{self, Err, Ok};
    pub use core::{clone::Clone, iter::IntoIterator, marker::PhantomData, ops::Range};

    pub use crate::{Error, Output, Recovered, Tree};
    pub use grammar_macros::grammar;

    /// What `?` in an action converts to, unless the grammar has an `error` item.
    pub type BoxedError = alloc::boxed::Box<dyn core::error::Error + Send + Sync>;

    pub use crate::blob::*;

    pub use crate::cold::{derive, explain};

    pub use crate::external::{External, Lexed};

    /// The GLR engine.
    pub mod glr {
        pub use crate::glr::{MAX_FOREST, Values, choose, forest, parse, parse_lexed, query, token_of_label};
    }
    pub use crate::{Forest, ForestNode, PathQuery, Reading};
    pub use core::{cmp::Ord, convert::AsRef, iter::Iterator, iter::from_fn, ops::FnMut};

    pub use crate::hot::*;

    pub use crate::lexer::*;

    pub use crate::lr_tables::*;

    pub use crate::machine::*;

    pub use crate::output::{IntoOutput, join_outputs};

    pub use crate::recover::recover;

    pub use crate::scan::*;

    pub use crate::tables::{Input, Tables};

    pub use crate::tree::tree;
}
