//! A language server for any language that has a grammar.
//!
//! It gives an editor every syntax error, colours, folds, growing selections and the completion of keywords. Marks in the
//! grammar, such as `#[defines]` and `#[refers]`, add an outline, definitions, references and renaming. This is all of a
//! server with one check of its own:
//!
//! ```no_run
//! const GRAMMAR: &str = r#"
//!     skip r"\s+";
//!     token NAME = r"[a-z]+";
//!     pub file = statement*;
//!     statement = "let" #[defines(variable)] NAME ";" | "print" #[refers] NAME ";";
//! "#;
//!
//! fn main() -> std::io::Result<()> {
//!     grammar_server::Server::new(GRAMMAR)
//!         .check(|document| {
//!             for name in document.names().iter().filter(|name| name.declaration().is_none()) {
//!                 document.error(name.span(), format!("`{}` is not declared", name.text()));
//!             }
//!         })
//!         .run()
//! }
//! ```

mod language;
mod notation;
mod places;
mod protocol;
mod server;
mod stamp;

pub use language::{Document, Name};
pub use server::Server;

/// What the `grammar` tool uses. It may change in any release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::language::{Language, Loaded};
    pub use crate::notation::{crate_root, replacements};
    pub use crate::places::forget_spans;
    pub use crate::server::enter_at;

    use crate::{language::LanguageService, notation::NotationService, protocol::serve};
    use grammar_core::notation::CfgOption;
    use std::io::{self, Read, Write};

    /// Serves the language that `load` gives, and calls that again when one of its files changes.
    pub fn serve_language(
        load: impl FnMut() -> Loaded,
        input: impl Read + Send + 'static,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        serve(&mut LanguageService::new(Box::new(load), Vec::new()), input, output)
    }

    /// Serves grammars themselves. `#[cfg]` holds for the options `cfg`.
    pub fn serve_notation(
        cfg: Vec<CfgOption>,
        input: impl Read + Send + 'static,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        serve(&mut NotationService::new(cfg), input, output)
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/editors.md")]
mod manual {}
