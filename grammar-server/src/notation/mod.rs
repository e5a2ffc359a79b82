//! The server for grammars themselves: `.grammar` files, and the `grammar!` blocks of Rust files.
//!
//! The build's reader drops a rule that has a mistake, and whatever `#[cfg]` leaves out. A rename must miss neither. So
//! names are found by `lexemes`, `brackets` and `items`, which take any text. Errors come from the build's own analysis,
//! once `repair` has blanked the items that are not even tokens.

mod analysis;
mod brackets;
mod completion;
mod file;
mod fixes;
mod heads;
mod hover;
mod index;
mod items;
mod lexemes;
mod navigation;
mod project;
mod repair;
mod search;
mod service;

pub use file::File;
pub use fixes::replacements;
pub use search::crate_root;
pub use service::NotationService;
