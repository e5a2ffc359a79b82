//! The grammar as written, with spans. Types and actions stay opaque tokens.

mod grammar;
mod options;
mod print;
mod tokens;

pub use grammar::*;
pub use options::{Class, Engine, MAX_LOOKAHEAD, Options};
pub use tokens::*;
