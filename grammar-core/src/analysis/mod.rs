//! What is true of a grammar whatever parses it.

pub mod classes;
mod functions;
mod relations;
mod sets;
mod shortest;
mod spanned;
mod strings;

pub use functions::PrecedenceFunctions;
pub use relations::{Relation, Relations, apply_precedence};
pub use sets::{Sets, nullable};
pub use shortest::Shortest;
pub use spanned::Spanned;
pub use strings::{FirstK, MAX_K, STRING_BUDGET, Strings};
