//! What generated parsers call, and the `grammar!` macro itself.

#![no_std]

extern crate alloc;

mod blob;

mod decode;
pub use decode::{DecodeError, decode};

mod lexer;

mod lr_tables;

mod machine;

mod scan;

/// What generated code and the `grammar` tool call. Not part of the public interface: it may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::blob::*;

    pub use crate::lexer::*;

    pub use crate::lr_tables::*;

    pub use crate::machine::*;

    pub use crate::scan::*;
}
