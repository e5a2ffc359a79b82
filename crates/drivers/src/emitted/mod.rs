//! What only emitted code calls. It says no more than yes or no: a diagnosis works out the errors.

mod byte_class;
mod cache;
mod detours;
mod keywords;
mod layout;
mod measures;
mod scan;
mod source;
mod stack_budget;
mod status;
mod values;
mod wide;

pub use crate::lexer::starts_line;
pub use crate::text::slice_text;
pub use crate::token::slice;
pub use byte_class::ByteClass;
pub use cache::{EmittedLex, LexerCache, Progress};
pub use detours::Detours;
pub(crate) use detours::Place;
pub use grammar_tables::{guide::GuideTables, lr::PartTables};
pub use keywords::{Keywords, keyword};
pub use measures::{Frame, Height, Span};
pub use scan::{Margin, PAST_END, byte_at, has_bytes, head_at, holds_at, run, run_blanks, run_plain, run_uneven};
pub use source::{ContextualSource, EmittedBatch, EmittedNext, EmittedSource};
pub use stack_budget::StackBudget;
pub use status::Status;
pub use values::{Resume, counted_value, first_item, never, new_list, no, pop_value, push_item, top_value};
