//! What generated parsers call, and the `grammar!` macro itself.

#![no_std]

extern crate alloc;

mod blob;

mod cold;

mod decode;
pub use decode::{DecodeError, decode};

mod error;
pub use error::{Error, ErrorKind, Note, Recovery};

mod external;

mod glr;
pub use glr::{Forest, ForestNode, PathQuery, Reading, Witness};
mod hot;

mod info;

mod lexer;

mod lr_tables;

mod machine;

mod output;
pub use output::Output;

mod recover;
pub use recover::Recovered;

mod scan;

mod tables;

mod tree;
pub use tree::{Node, Tree, Visit};

/// What generated code and the `grammar` tool call. Not part of the public interface: it may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::blob::*;

    pub use crate::cold::{derive, explain};

    pub use crate::external::{External, Lexed};

    /// The GLR engine.
    pub mod glr {
        pub use crate::glr::{MAX_FOREST, Values, choose, forest, parse, parse_lexed, query, token_of_label};
    }
    pub use crate::hot::*;

    pub use crate::lexer::*;

    pub use crate::lr_tables::*;

    pub use crate::machine::*;

    pub use crate::output::IntoOutput;

    pub use crate::recover::recover;

    pub use crate::scan::*;

    pub use crate::tables::{Input, Tables};

    pub use crate::tree::tree;
}
