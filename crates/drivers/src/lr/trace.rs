//! One derivation, read from the items that a recognizer has kept.

use super::chains::forced;
use super::one_path::only_derivation;
use super::recognizer::{Cause, ItemId, NO_ITEM, Recognizer};
use super::scouts::Stop;
use crate::derivation::Move;
use alloc::{vec, vec::Vec};
use grammar_tables::grammar::GrammarTables;
use grammar_tables::lr::LrTables;
use grammar_tables::{END, ProductionId, TokenKind};

/// A part of the derivation that is yet to be listed.
enum Pending {
    /// The label of an edge: a finished item, or none for a token.
    Symbol(ItemId),
    Reduce(ProductionId),
}

/// The moves of some derivation of the tokens that `next` gives, if they are a sentence. It goes round no cycle.
pub(crate) fn derive_on_all_stacks(
    lr: &LrTables,
    grammar: &GrammarTables,
    entry: usize,
    next: &mut dyn FnMut() -> TokenKind,
) -> Option<Vec<Move>> {
    let mut taken = Vec::new();
    let mut record = || {
        let token = next();
        taken.push(token);
        token
    };
    match only_derivation(lr, grammar, entry, &mut record) {
        Ok(derivation) => Some(derivation.moves),
        Err(Stop::Rejected) => None,
        Err(Stop::Undecided) => {
            let mut taken = taken.iter();
            trace(lr, entry, &mut || taken.next().map_or_else(&mut *next, |&token| token))
        }
    }
}

/// The same on the graph of all stacks, which any ambiguity needs.
fn trace(lr: &LrTables, entry: usize, next: &mut dyn FnMut() -> TokenKind) -> Option<Vec<Move>> {
    let (mut recognizer, mut frontier) =
        Recognizer::new(lr, |it, from, token| it.advance_all(from, token), &[lr.start(entry)]);
    (recognizer.is_traced, recognizer.is_ranked) = (true, !lr.preferences.is_empty());
    let mut token = None;
    while token != Some(END) {
        frontier = recognizer.advance(frontier, *token.insert(next()))?;
    }

    let root = recognizer.gss[recognizer.below(frontier.first)?].data.first_edge;
    let (mut pending, mut moves) = (vec![Pending::Symbol(recognizer.gss[root].label)], Vec::new());
    while let Some(next) = pending.pop() {
        match next {
            Pending::Symbol(NO_ITEM) => moves.push(Move::SHIFT),
            Pending::Symbol(item) => unfold(lr, &recognizer, item, &mut pending),
            Pending::Reduce(production) => moves.push(Move::reduce(production)),
        }
    }
    Some(moves)
}

/// Pushes the parts of a finished item, the leftmost last.
fn unfold(lr: &LrTables, recognizer: &Recognizer, mut item: ItemId, pending: &mut Vec<Pending>) {
    let (gss, start) = (&recognizer.gss, pending.len());
    loop {
        match recognizer.item(item).cause {
            Cause::Pop(earlier, edge) => {
                pending.push(Pending::Symbol(gss[edge].label));
                item = earlier;
            }
            Cause::Reduce(production) => {
                pending.push(Pending::Reduce(production));
                return pending[start..].reverse();
            }
            Cause::Forced(inner, token) => {
                let (mut goto, last) = (recognizer.item(inner).goto, recognizer.item(item).goto);
                let mut left = Vec::new();
                while goto != last
                    && let Some((production, next)) = forced(lr, gss, goto, token, |&it| left.push(Pending::Symbol(it)))
                {
                    pending.push(Pending::Reduce(production));
                    goto = next;
                }
                pending[start..].reverse();
                pending.push(Pending::Symbol(inner));
                return pending.append(&mut left);
            }
        }
    }
}
