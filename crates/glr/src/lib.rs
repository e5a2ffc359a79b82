//! The GLR engine: every tree that the LR tables allow, in one shared forest.
//!
//! `Glr::parse` makes no forest where looking ahead decides every fork. Otherwise
//! `parser` runs one LR stack for as long as it can, and hands the other tokens to `stacks`. Both write to an `sppf`,
//! from which `trees` lists the moves of one tree at a time. Only then is a listener told, so no action runs on a
//! branch that dies. `raw` reads the SPPF as the grammar was written, for `forest`, `dot` and `ambiguity`.
//!
//! **Unstable.** Depend on `grammar-runtime`, which re-exports what is public interface.

#![no_std]

extern crate alloc;

mod ambiguity;
mod dot;
mod duplicates;
mod foresight;
mod forest;
mod parser;
pub mod paths;
mod raw;
mod sppf;
mod stacks;
mod trees;

pub use forest::{Forest, ForestNode, Reading};

use alloc::{format, vec::Vec};
use grammar_drivers::lr::{OnlyDerivation, only_derivation};
use grammar_drivers::{
    Error, ErrorKind, Event, Halt, Input, Move, Scanner, Sentence, Tables, Text, Token, TokenKind, TokenSource,
    diagnose, replay,
};
use raw::RawForest;
use stacks::NoForest;
use trees::Trees;

/// The most nodes that a forest may have without `#![max_forest]`. Each way to derive a node counts as one more.
pub const MAX_FOREST: usize = 1 << 25;

/// The most nodes that a forest gains for a symbol: one as a token or a run, and two for each reduction that pushes or
/// pops it, since a node's family counts too.
const NODES_BY_STEP: usize = 6;

/// An input to be parsed by this engine.
#[derive(Clone, Copy)]
pub struct Glr<'i, 'x> {
    /// The grammar.
    pub tables: &'i Tables<'i>,
    /// The input.
    pub input: Input<'i, 'x>,
    /// The rule that it should be.
    pub entry: usize,
    /// The most nodes that its forest may have.
    pub limit: usize,
}

impl<'i> Glr<'i, '_> {
    /// Parses the input, whose tokens `source` gives, and tells `listener` of its tree.
    ///
    /// # Errors
    /// Unless it has exactly one tree, and `listener` succeeds.
    pub fn parse<E>(
        self,
        source: &mut impl TokenSource,
        mut listener: impl FnMut(Event<'i>) -> Result<(), Halt<E>>,
    ) -> Result<(), Error<E>> {
        let mut cursor = source.start();
        let moves = match self.without_forest(&mut || source.next(&mut cursor).kind) {
            Some(moves) => moves,
            None => {
                let mut cursor = source.start();
                self.by_forest(&mut || source.next(&mut cursor))?
            }
        };

        // The tokens are lexed again, which is faster than keeping their spans.
        let mut cursor = source.start();
        let mut token = source.next(&mut cursor);
        let told = moves.iter().try_for_each(|next| match next.production() {
            Some(production) => listener(Event::Reduce { production, next: token.start }),
            None => {
                listener(Event::Shift { token, sample: None })?;
                token = source.next(&mut cursor);
                Ok(())
            }
        });
        told.map_err(|halt| diagnose(self.tables, self.input, self.entry, halt))
    }

    /// The same for an input that has an extent.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    pub fn parse_extent<E>(self, listener: impl FnMut(Event<'i>) -> Result<(), Halt<E>>) -> Result<(), Error<E>> {
        let forest = self.raw_forest()?;
        let moves = trees::only(self.tables, &forest.sppf).ok_or_else(|| ambiguity::narrowest(&forest))?;
        replay(self.tables, &forest.sentence, &moves, listener)
    }

    /// All the trees of the input, which the user gave as `text`. `kinds` are the variants of the grammar's `Kind`.
    ///
    /// # Errors
    /// If it has none, or their forest is too large.
    pub fn forest<K, T: ?Sized>(self, text: &'i T, kinds: &'i [K]) -> Result<Forest<'i, K, T>, Error> {
        Ok(Forest { raw: self.raw_forest()?, entry: self.entry, kinds, text })
    }

    /// Asks `chooser` about each ambiguous node of the input's tree, and then tells `listener` of that tree.
    ///
    /// # Errors
    /// If there is no forest, or `chooser` or `listener` fails.
    pub fn choose<K, T: Text + ?Sized, E>(
        self,
        text: &'i T,
        kinds: &'i [K],
        chooser: impl for<'f> FnMut(ForestNode<'f, 'i, K, T>) -> Option<Reading<'f, 'i, K, T>>,
        listener: impl FnMut(Event<'i>) -> Result<(), Halt<E>>,
    ) -> Result<(), Error<E>> {
        let forest = Forest { raw: self.raw_forest()?, entry: self.entry, kinds, text };
        replay(self.tables, &forest.raw.sentence, &forest.chosen(chooser)?, listener)
    }

    /// The trees of the input, to tell listeners of one after another.
    pub fn each_tree<E>(self) -> EachTree<'i, E> {
        EachTree { forest: self.raw_forest().map_err(Some), trees: Trees::new(self.tables) }
    }

    /// The moves of the only tree, if looking ahead decides each fork, and a limit that was lowered allows its forest.
    fn without_forest(self, next: &mut dyn FnMut() -> TokenKind) -> Option<Vec<Move>> {
        if self.tables.grammar.has_cycles {
            return None;
        }
        let OnlyDerivation { moves, tried } =
            only_derivation(&self.tables.lr, &self.tables.grammar, self.entry, next).ok()?;
        let most_nodes = if tried == 0 { 1 } else { (moves.len() + tried).saturating_mul(NODES_BY_STEP) };
        // Someone who lowers the limit wants such input refused. The default only guards the memory of a forest.
        (self.limit >= MAX_FOREST || most_nodes <= self.limit).then(|| self.tables.as_written(moves))
    }

    /// The moves of the only tree in the forest.
    fn by_forest<E>(self, next: &mut dyn FnMut() -> Token) -> Result<Vec<Move>, Error<E>> {
        let sppf = parser::parse(self.tables, self.entry, self.limit, next).map_err(|failure| self.refuse(failure))?;
        match trees::only(self.tables, &{ sppf }) {
            Some(moves) => Ok(moves),
            None => Err(ambiguity::narrowest(&self.raw_forest()?)),
        }
    }

    fn raw_forest<E>(self) -> Result<RawForest<'i>, Error<E>> {
        let (mut scanner, mut sentence) =
            (Scanner::new(self.tables, self.input, self.entry), Sentence::new(&self.input));
        let mut cursor = scanner.start();
        let next: &mut dyn FnMut() -> Token = &mut || sentence.read(&mut scanner, &mut cursor);
        let sppf = parser::parse(self.tables, self.entry, self.limit, next).map_err(|failure| self.refuse(failure))?;
        Ok(RawForest::new(self.tables, sentence, sppf))
    }

    #[cold]
    fn refuse<E>(self, (reason, token): (NoForest, Token)) -> Error<E> {
        let Self { tables, input, entry, limit } = self;
        if let NoForest::Rejected = reason {
            return diagnose(tables, input, entry, Halt::Syntax);
        }
        let message = format!(
            "the forest of this input has more than {limit} nodes; \
             make the grammar less ambiguous, or raise the limit with `#![max_forest(N)]`"
        );
        Error::new(ErrorKind::ForestTooLarge, tables, input.text, token.span(), message)
    }
}

/// What [`Glr::each_tree`] gives.
pub struct EachTree<'i, E> {
    /// The error is taken out when it is reported.
    forest: Result<RawForest<'i>, Option<Error<E>>>,
    trees: Trees,
}

impl<'i, E> EachTree<'i, E> {
    /// Tells `listener` of the next tree, if there is one. An input that has no tree gives its error, once.
    pub fn tell(&mut self, listener: impl FnMut(Event<'i>) -> Result<(), Halt<E>>) -> Option<Result<(), Error<E>>> {
        match &mut self.forest {
            Ok(RawForest { tables, sentence, sppf, .. }) => {
                Some(replay(tables, sentence, &self.trees.next(tables, sppf)?, listener))
            }
            Err(error) => error.take().map(Err),
        }
    }
}
