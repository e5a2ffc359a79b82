//! The grammar as written, with spans. Types and actions stay opaque tokens.

mod grammar;
mod marks;
mod options;
mod print;
mod tokens;

pub use grammar::*;
pub use marks::{EditorMark, Role, SYMBOL_KINDS, TOKEN_TYPES};
pub use options::{Class, Engine, MAX_LOOKAHEAD, Options};
pub use print::definition;
pub use tokens::*;
