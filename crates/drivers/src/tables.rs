//! All the tables of one grammar, with the parts of the drivers that they need.

use crate::abridge::{Abridge, abridge};
use crate::derivation::{self, Move};
use crate::guide::{self, Guide, NewGuide, Parts};
use crate::input::{Input, Modes, SwitchMode};
use crate::lexer::Lexer;
use crate::lr::{self, Advance, Recognizer};
use alloc::{boxed::Box, vec::Vec};
use grammar_tables::grammar::GrammarTables;
use grammar_tables::lr::LrTables;
use grammar_tables::{Encoding, StateId, TokenKind};

/// Finds the moves that derive some tokens as an entry.
type Derive = fn(&LrTables, &GrammarTables, usize, &mut dyn FnMut() -> TokenKind) -> Option<Vec<Move>>;

/// What every engine finds its errors, repairs and trees with.
#[derive(Clone, Copy)]
pub struct Tables<'t> {
    /// The lexer.
    pub lexer: Lexer<'t>,
    /// The LR(1) automaton.
    pub lr: LrTables<'t>,
    /// The names and productions.
    pub grammar: GrammarTables<'t>,
    /// The most bytes, and the most nodes, that a tree may have. Only tests lower it.
    pub tree_limit: u32,
    // These are chosen while the grammar's `static` is evaluated, so a program links only what its grammars need.
    pub(crate) switch_mode: SwitchMode,
    pub(crate) abridge: Option<Abridge>,
    new_guide: Option<NewGuide>,
    advance: Advance,
    derive: Derive,
    as_written: fn(&LrTables, &GrammarTables, Vec<Move>) -> Vec<Move>,
}

impl<'t> Tables<'t> {
    /// Reads the three tables in place.
    pub const fn new(lexer: &'t [u8], lr: &'t [u8], grammar: &'t [u8]) -> Self {
        let (lexer, lr, grammar) = (Lexer::new(lexer), LrTables::new(lr), GrammarTables::new(grammar));
        Self {
            lexer,
            lr,
            grammar,
            tree_limit: u32::MAX,
            switch_mode: if lexer.tables.switches.is_empty() {
                |_, _, mode, stack, _| (mode, stack)
            } else {
                Modes::switch
            },
            abridge: if grammar.needs_abridging { Some(abridge) } else { None },
            new_guide: if lexer.tables.guide.is_empty() { None } else { Some(guide::new) },
            advance: lr::advance_for(&lr),
            derive: if lr.is_deterministic() { lr::derive_on_one_stack } else { lr::derive_on_all_stacks },
            as_written: if grammar.has_inlined() { derivation::as_written } else { |_, _, moves| moves },
        }
    }

    /// How the input is read.
    #[inline]
    pub fn encoding(&self) -> Encoding {
        self.lexer.tables.encoding()
    }

    /// The same for text that is not the start of an input, so that no byte-order mark or first line is passed over.
    pub(crate) fn past_the_start(mut self) -> Self {
        (self.lexer.tables.keeps_bom, self.lexer.tables.skips_first_line) = (true, false);
        self
    }

    /// What a guide is made from.
    #[inline]
    pub(crate) fn parts(&self) -> Parts<'_> {
        Parts { lexer: &self.lexer, lr: &self.lr, grammar: &self.grammar, advance: self.advance }
    }

    /// The guide of the lexer through `input` as an entry, if the grammar needs one.
    #[inline]
    pub(crate) fn guide<'a>(&'a self, input: Input<'a, 'a>, entry: usize) -> Option<Box<dyn Guide + 'a>> {
        self.new_guide.map(|new| new(self.parts(), input, entry))
    }

    /// A recognizer that starts from one stack, given from the bottom.
    pub(crate) fn recognizer(&self, states: &[StateId]) -> (Recognizer<'_>, lr::Frontier) {
        Recognizer::new(&self.lr, self.advance, states)
    }

    /// The moves of a derivation of the tokens that `next` gives, in the grammar as written, if they are a sentence.
    /// Of several derivations it is always the same.
    pub(crate) fn derive(&self, entry: usize, next: &mut dyn FnMut() -> TokenKind) -> Option<Vec<Move>> {
        Some(self.as_written((self.derive)(&self.lr, &self.grammar, entry, next)?))
    }

    /// Turns the moves of a whole derivation on the LR tables into those of base productions.
    pub fn as_written(&self, moves: Vec<Move>) -> Vec<Move> {
        (self.as_written)(&self.lr, &self.grammar, moves)
    }
}
