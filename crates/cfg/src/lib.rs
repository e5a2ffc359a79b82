//! A context-free grammar as data, what is true of it whatever parses it, and the containers that all phases share.
//!
//! **Unstable.** This crate serves the `grammar!` macro and the `grammar` tool, and changes with them.

pub mod analysis;
mod budget;
mod cfg;
mod collect;
mod collections;
mod diagnostic;
pub mod graph;
mod index;
mod label;
pub mod precedence;
mod sort;
mod symbol;
mod token;
mod token_set;
mod values;
mod views;

pub use analysis::{Sets, Shortest, Spanned};
pub use budget::{Budget, TooLarge};
pub use cfg::*;
pub use collect::{Collect, Pair};
pub use collections::{Interner, Map, Set};
pub use diagnostic::{Diagnostic, Excerpt, FileId, Placement, Severity, SpanRange, Suggestion};
pub use index::{Id, IndexVec};
pub use label::{Binding, Label};
pub use sort::{sort, sort_by_key, sort_numbers, sorted_set};
pub use symbol::{KindId, LevelId, ModeId, RuleId, Symbol, TokenId};
pub use token::*;
pub use token_set::TokenSet;
pub use values::*;
pub use views::*;
