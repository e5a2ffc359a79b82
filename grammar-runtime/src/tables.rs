//! What every cold driver is given: a grammar's tables, and an input.

use crate::cold::graph::{Advance, advance_for};
use crate::cold::moves::{Derivation, derivation_for};
use crate::external::External;
use crate::info::Info;
use crate::lexer::{LexerTables, Shortcut};
use crate::lr_tables::LrTables;

/// The tables of one grammar.
#[derive(Clone, Copy)]
pub struct Tables<'t> {
    /// Its lexer. Empty with an `extern` lexer.
    pub lexer: LexerTables<'t>,
    /// Its LR(1) automaton.
    pub lr: LrTables<'t>,
    /// Its names and shapes.
    pub info: Info<'t>,
    // These are chosen while the grammar's `static` is evaluated, so a program links only what its grammars need.
    pub(crate) advance: Advance,
    pub(crate) derivation: Derivation,
}

impl<'t> Tables<'t> {
    /// Reads the three blobs in place.
    pub const fn new(lexer: &'t [u8], lr: &'t [u8], info: &'t [u8]) -> Self {
        let info = Info::new(info);
        let (advance, derivation) = (advance_for(&info), derivation_for(&info));
        Self { lexer: LexerTables::new(lexer), lr: LrTables::new(lr), info, advance, derivation }
    }
}

/// A text, and its tokens if an `extern` lexer made them.
#[derive(Clone, Copy)]
pub struct Input<'i, 'x> {
    pub(crate) text: &'i str,
    pub(crate) external: Option<&'x External>,
    pub(crate) shortcut: Option<Shortcut>,
}

impl<'i, 'x> Input<'i, 'x> {
    /// A text for the grammar's own lexer.
    pub const fn text(text: &'i str) -> Self {
        Self { text, external: None, shortcut: None }
    }

    /// A text with the tokens that were collected from it.
    pub const fn external(text: &'i str, external: &'x External) -> Self {
        Self { text, external: Some(external), shortcut: None }
    }

    /// The same, with an emitted lexer to try before the tables.
    #[must_use]
    pub const fn with_shortcut(self, shortcut: Shortcut) -> Self {
        Self { shortcut: Some(shortcut), ..self }
    }
}
