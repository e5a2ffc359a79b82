//! What is true of a grammar whatever parses it.

pub mod classes;
mod reasons;
mod relations;
mod sets;
mod shortest;
mod spanned;

pub use relations::{Relation, Relations, apply_precedence};
pub use sets::{Sets, nullable};
pub use shortest::Shortest;
pub use spanned::Spanned;
