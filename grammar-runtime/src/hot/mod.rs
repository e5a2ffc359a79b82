//! What the engines call while they parse. It only says yes or no: errors are worked out by the cold driver.
//!
//! A driver gets its tokens from a closure that takes a *cursor*, and gives the token there and the cursor after it.
//! The cursor is a byte offset, or a position in a list of tokens that were lexed beforehand.

mod buffer;
mod extent;
mod ll;
mod lr;
mod stack;
mod values;

pub use buffer::{lex_all, lexeme_at};
pub use extent::{Height, Span};
pub use ll::{LlTables, SPILLED_NESTING, run_ll};
pub use lr::run_lr;
pub use stack::StackBudget;
pub use values::{Outcome, Resume, first_item, never, new_list, no, pop_value, take_list, top_value};
