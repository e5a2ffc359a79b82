//! Top-down parsers: the grammar rewritten into routines, and how each chooses its alternative.
//!
//! Actions are symbols. Each production becomes its symbols and then a marker that reduces it, and rewriting
//! carries the markers like any other symbol. So the reductions come in the order of the grammar as written,
//! which is the order of an LR parser's too.

mod build;
mod contexts;
mod decide;
mod example;
mod factor;
mod left_recursion;
mod lookahead;
mod refusal;
mod resolve;
pub mod tables;

pub use build::{DEFAULT_LOOKAHEAD, build, check, rewrite};
pub use decide::MAX_CONFLICTS;
pub use refusal::{Conflict, ConflictKind, Example, Refusal};
