//! What only emitted code calls. It says no more than yes or no: a diagnosis works out the errors.

mod byte_class;
mod lexer;
mod measures;
mod scan;
mod stack_budget;
mod status;
mod values;
mod wide;

pub use crate::token::slice;
pub use byte_class::ByteClass;
pub use lexer::{EmittedLex, EmittedNext, EmittedSource, Keywords, LexerCache, keyword};
pub use measures::{Height, Span};
pub use scan::{PAST_END, byte_at, has_bytes, run, run_plain};
pub use stack_budget::StackBudget;
pub use status::Status;
pub use values::{Resume, first_item, never, new_list, no, pop_value, take_list, top_value};
