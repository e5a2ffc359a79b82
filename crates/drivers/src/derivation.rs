//! A derivation as a list of moves.

use alloc::vec::Vec;
use grammar_tables::ProductionId;
use grammar_tables::grammar::{GrammarTables, Step};
use grammar_tables::lr::LrTables;

/// A move of a shift-reduce parser, in four bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move(u32);

impl Move {
    /// The shift of the next token.
    pub const SHIFT: Move = Move(u32::MAX);

    /// A reduction.
    #[inline]
    pub fn reduce(production: ProductionId) -> Self {
        Self(production.0)
    }

    /// The production that it reduces, unless it is a shift.
    #[inline]
    pub fn production(self) -> Option<ProductionId> {
        (self != Self::SHIFT).then_some(ProductionId(self.0))
    }
}

/// Replaces each inlined production of a derivation, or of the start of one, by the base productions that it stands for.
///
/// A base reduction inside an inlined production comes before the subtrees to its right, which the tables finish
/// first. Going from the root down and from right to left puts each in its place.
pub(crate) fn as_written(lr: &LrTables, grammar: &GrammarTables, moves: Vec<Move>) -> Vec<Move> {
    let mut written = Vec::with_capacity(moves.len() + moves.len() / 4);
    // Base reductions, each with the number of subtrees that must still be waiting when it is listed.
    let mut held: Vec<(usize, ProductionId)> = Vec::new();
    // `due` is that number for the last of them.
    let (mut waiting, mut due) = (moves.len(), usize::MAX);
    for &next in moves.iter().rev() {
        waiting -= 1;
        match next.production() {
            Some(production) if grammar.is_inlined(production) => {
                grammar.steps(production).for_each(|step| match step {
                    Step::Reduce(base) => held.push((waiting, base)),
                    Step::Token(_) | Step::Rule(_) => waiting += 1,
                });
                due = waiting;
            }
            production => {
                written.push(next);
                waiting += production.map_or(0, |production| lr.production(production).1);
            }
        }
        if waiting == due {
            while let Some((_, base)) = held.pop_if(|held| held.0 == waiting) {
                written.push(Move::reduce(base));
            }
            due = held.last().map_or(usize::MAX, |held| held.0);
        }
    }
    written.reverse();
    written
}
