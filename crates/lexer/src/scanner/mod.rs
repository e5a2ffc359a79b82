//! Decides how the lexer becomes code.
//!
//! The code is only a shortcut: wherever it would be large or subtle, it *gives up*, and the table lexer takes the
//! token from its start. A token is *simple* where no other that takes part starts with any of its first bytes. At a
//! *fused* site the parser dispatches on such a byte, and scans the token in place. That multiplies the code, so the
//! other sites of a large grammar are *eager*: one function passes over skipped text and lexes the next token.

mod blanks;
mod build;
mod code;
mod graph;
mod keywords;
mod structure;

pub use build::{MAX_FUSED_SITES, MAX_LEXICONS, build};
pub use code::{ByteSet, Code, Context, Exit, Label, Lexicon, LexiconId, Run, Scanner, Scanners, Statement, Take};
pub use grammar_tables::lexer::{PAST_BYTES, PAST_END};
pub use keywords::Keywords;
