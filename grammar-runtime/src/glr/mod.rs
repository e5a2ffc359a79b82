//! The GLR engine: every tree that the LR tables allow, in one shared forest.
//!
//! `parser` runs a plain LR stack for as long as it can, and hands the other tokens to `stacks`. Both write to a
//! `store`, from which `derivation` lists the moves of one tree at a time. Only then does a machine run, so no action
//! runs on a branch that dies. `view` reads a store as the grammar was written, for `forest`, `dot` and `ambiguity`.

mod ambiguity;
mod derivation;
mod dot;
mod forest;
mod parser;
mod paths;
mod repeats;
mod stacks;
mod store;
mod view;

pub use forest::{Forest, ForestNode, Reading};
pub use paths::{PathQuery, Witness, query, token_of_label};

use crate::cold::moves::{self, Move};
use crate::cold::sentence::Sentence;
use crate::cold::{disagreement, explain};
use crate::error::{Error, ErrorKind};
use crate::machine::{END, Fault, INVALID, Lexeme, Step, TokenKind};
use crate::scan::slice;
use crate::tables::{Input, Tables};
use alloc::{format, vec::Vec};
use derivation::Odometer;
use parser::Failure;
use view::Parse;

/// The most nodes that a forest may have without `#![max_forest]`. Each way to derive a node counts as one more.
pub const MAX_FOREST: usize = 1 << 25;

/// Parses the input, and runs `machine` on its tree if it has exactly one.
pub fn parse<'i, E>(
    tables: &'i Tables<'i>,
    input: Input<'i, '_>,
    entry: usize,
    limit: usize,
    machine: impl FnMut(Step<'i>) -> Result<(), Fault<E>>,
) -> Result<(), Error<E>> {
    let parse = read(tables, input, entry, limit)?;
    let moves = derivation::only(&tables.info, &parse.store).ok_or_else(|| ambiguity::narrowest(&parse))?;
    feed(&parse, &moves, machine)
}

/// Like [`parse`], with the tokens from a faster lexer. `next` takes a cursor, as in the other engines' drivers.
pub fn parse_lexed<'i, E>(
    tables: &'i Tables<'i>,
    input: Input<'i, '_>,
    entry: usize,
    limit: usize,
    cursor: usize,
    mut next: impl FnMut(usize) -> (Lexeme, usize),
    mut machine: impl FnMut(Step<'i>) -> Result<(), Fault<E>>,
) -> Result<(), Error<E>> {
    // The tokens are lexed again for the machine, which is faster than keeping their spans.
    let (mut tokens, mut ahead) = (Vec::new(), cursor);
    while !matches!(tokens.last(), Some(&(END | INVALID))) {
        let (lexeme, after) = next(ahead);
        tokens.push(lexeme.kind);
        ahead = after;
    }
    let store =
        parser::parse(tables, entry, &tokens, limit).map_err(|failure| refuse(tables, input, entry, limit, failure))?;
    let Some(moves) = derivation::only(&tables.info, &store) else {
        return Err(ambiguity::narrowest(&Parse::new(tables, Sentence::read(tables, input), store)));
    };
    drop((store, tokens));
    let (mut lexeme, mut cursor) = next(cursor);
    let fed = moves.iter().try_for_each(|made| match made.production() {
        Some(production) => machine(Step::Reduce { production, next: lexeme.start }),
        None => {
            machine(Step::Shift { lexeme, text: slice(input.text, lexeme.start, lexeme.end) })?;
            (lexeme, cursor) = next(cursor);
            Ok(())
        }
    });
    fed.map_err(|fault| explain(tables, input, entry, fault))
}

/// All the trees of the input. It runs no actions.
pub fn forest<'i, K>(
    tables: &'i Tables<'i>,
    input: Input<'i, '_>,
    entry: usize,
    limit: usize,
    kinds: &'i [K],
) -> Result<Forest<'i, K>, Error> {
    Ok(Forest { parse: read(tables, input, entry, limit)?, entry, kinds })
}

/// Parses the input, asks `chooser` about each ambiguous node of the tree, and then runs `machine` on that tree.
pub fn choose<'i, K, E>(
    tables: &'i Tables<'i>,
    input: Input<'i, '_>,
    entry: usize,
    limit: usize,
    kinds: &'i [K],
    chooser: impl for<'f> FnMut(ForestNode<'f, 'i, K>) -> Option<Reading<'f, 'i, K>>,
    machine: impl FnMut(Step<'i>) -> Result<(), Fault<E>>,
) -> Result<(), Error<E>> {
    let forest = Forest { parse: read(tables, input, entry, limit)?, entry, kinds };
    feed(&forest.parse, &forest.chosen(chooser)?, machine)
}

/// The trees of an input, to run machines on one after another.
pub struct Values<'i, E> {
    /// The error is taken out when it is reported.
    parse: Result<Parse<'i>, Option<Error<E>>>,
    odometer: Odometer,
}

impl<'i, E> Values<'i, E> {
    /// Parses the input.
    pub fn new(tables: &'i Tables<'i>, input: Input<'i, '_>, entry: usize, limit: usize) -> Self {
        Self { parse: read(tables, input, entry, limit).map_err(Some), odometer: Odometer::new(&tables.info) }
    }

    /// Runs `machine` on the next tree, if there is one. An input that has no tree gives its error, once.
    pub fn run(&mut self, machine: impl FnMut(Step<'i>) -> Result<(), Fault<E>>) -> Option<Result<(), Error<E>>> {
        match &mut self.parse {
            Ok(parse) => Some(feed(parse, &self.odometer.next(&parse.tables.info, &parse.store)?, machine)),
            Err(error) => error.take().map(Err),
        }
    }
}

fn read<'i, E>(
    tables: &'i Tables<'i>,
    input: Input<'i, '_>,
    entry: usize,
    limit: usize,
) -> Result<Parse<'i>, Error<E>> {
    let sentence = Sentence::read(tables, input);
    let last = if sentence.open_mode.is_some() { INVALID } else { END };
    let tokens: Vec<TokenKind> = sentence.words.iter().map(|word| word.kind).chain([last]).collect();
    match parser::parse(tables, entry, &tokens, limit) {
        Ok(store) => Ok(Parse::new(tables, sentence, store)),
        Err(failure) => Err(refuse(tables, input, entry, limit, failure)),
    }
}

fn feed<'i, E>(
    parse: &Parse<'i>,
    moves: &[Move],
    machine: impl FnMut(Step<'i>) -> Result<(), Fault<E>>,
) -> Result<(), Error<E>> {
    moves::feed(parse.tables, &parse.sentence, moves, machine)
        .map_err(|stopped| stopped.unwrap_or_else(|| disagreement(parse.tables, parse.sentence.text)))
}

#[cold]
fn refuse<E>(tables: &Tables, input: Input, entry: usize, limit: usize, failure: Failure) -> Error<E> {
    match failure {
        Failure::Syntax => explain(tables, input, entry, Fault::Syntax),
        Failure::TooLarge { word } => {
            let Lexeme { start, end, .. } = Sentence::read(tables, input).lexeme_of(word);
            let message = format!(
                "the forest of this input has more than {limit} nodes; \
                 make the grammar less ambiguous, or raise the limit with `#![max_forest(N)]`"
            );
            Error::new(ErrorKind::ForestTooLarge, tables, input.text, start..end, message)
        }
    }
}
