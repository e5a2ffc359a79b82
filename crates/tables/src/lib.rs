//! The formats of a grammar's tables, each defined once for the analysis that writes it and the driver that reads it.
//!
//! A table travels as one byte string, which the compiler takes far faster than a token for each number, and is read
//! in place. In a `static`, reading it costs nothing at run time.
//!
//! **Unstable.** This crate serves `grammar-runtime`, and changes with it.

#![no_std]

extern crate alloc;

pub mod count;
mod encoding;
pub mod grammar;
pub mod group;
pub mod guide;
mod ids;
pub mod keywords;
pub mod lexer;
pub mod ll;
pub mod lr;
mod node;
mod section;

pub use encoding::Encoding;
pub use ids::{END, GAP, INVALID, MISALIGNED, NONE, ProductionId, RuleId, StateId, TokenKind};
pub use node::NodeKey;
pub use section::{Lists, Records, Strings, U16s, U32s};
