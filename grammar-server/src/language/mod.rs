//! The server for the language that a grammar describes.
//!
//! It keeps no tree: each request parses the document again. Only the first diagnostics after a keystroke in a long
//! text use what is `settled` from earlier versions.
//!
//! A tree has no nodes for EBNF, so it does not say which of a rule's marks a child stands under. `shapes` writes each
//! rule as a regular expression over its children, `matching` runs that on a node, and `marked` gives the stretches of
//! text that have marks. `names` resolves those that are names. The other modules each answer some requests.

mod checks;
mod colours;
mod compiled;
mod completion;
mod marked;
mod matching;
mod names;
mod renaming;
mod repaired;
mod service;
mod settled;
mod shapes;
mod source;
mod structure;

pub use checks::{Check, Document};
pub use compiled::Language;
pub use names::Name;
pub use service::LanguageService;
pub use source::Loaded;
