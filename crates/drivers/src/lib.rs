//! The code that generated parsers run on, and the interpreter too: tokens, drivers, errors, recovery and trees.
//!
//! **Unstable.** Depend on `grammar-runtime`, which re-exports what is public interface. This crate is apart from
//! that one so that it need not wait for the macro to be built.

#![no_std]

extern crate alloc;

mod abridge;
mod continuations;
mod derivation;
mod diagnosis;
pub mod emitted;
mod error;
mod event;
mod find;
mod guide;
mod guided_lr;
mod input;
pub mod lexer;
mod ll;
pub mod lr;
mod output;
mod prefix;
mod recovery;
mod replay;
mod sentence;
mod set;
mod skeleton;
mod sort;
mod source;
mod stream;
mod tables;
mod text;
mod token;
mod tree;

pub use continuations::continuations;
pub use derivation::Move;
pub use diagnosis::diagnose;
pub use error::wording::{Quoted, is_invisible, quote};
pub use error::{Error, ErrorKind, Lines, Locator, Note, Position, Recovery};
pub use event::{Event, Halt};
pub use grammar_decode::{DecodeError, decode};
pub use grammar_tables::ll::LlTables;
pub use grammar_tables::{END, Encoding, INVALID, MISALIGNED, ProductionId, StateId, TokenKind};
pub use guided_lr::{Request, parse_guided, prefix_guided, recover_tested};
pub use input::{Cursor, Extent, External, Input, Lexed};
pub use ll::{SPILLED_NESTING, run_ll, run_ll_with};
pub use lr::run_lr;
pub use output::{IntoOutput, Output, join_outputs};
pub use prefix::{Prefix, Reach};
pub use recovery::{Recovered, recover};
pub use replay::{parse_deferred, replay};
pub use sentence::Sentence;
pub use set::Set;
pub use skeleton::{Gaps, Sink, TreeSink, accepts, tell_sink, tree_on_tables};
pub use sort::sorted_by_key;
pub use source::{Scanner, Window};
pub use stream::Stream;
pub use tables::Tables;
pub use text::Text;
pub use token::{Token, TokenSource};
pub use tree::{Node, Tree, TreeBuilder, Visit, literal, tree, tree_of_tokens, view};
