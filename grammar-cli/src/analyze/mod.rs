//! What can be said of a grammar as written, conflicts or not.

mod analysis;
pub mod first_k;
mod json;
pub mod precedence_functions;
mod text;

pub use analysis::Analysis;
