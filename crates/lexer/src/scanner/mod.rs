//! Decides how the lexer becomes code.
//!
//! The code is only a shortcut: wherever it would be large or subtle, it *gives up*, and the table lexer takes the
//! token from its start. There are two styles. In a small grammar the lexer is *fused* into the parser, which
//! dispatches on a byte and scans a simple token in place. In a large one that would multiply the code, so the
//! lexer is *eager*: one function passes over skipped text and lexes the next token.

mod build;
mod code;
mod graph;
mod keywords;
mod structure;

pub use build::build;
pub use code::{ByteSet, Code, Exit, Label, Run, Scanner, Scanners, Statement, Take};
pub use grammar_tables::lexer::PAST_END;
pub use keywords::Keywords;
