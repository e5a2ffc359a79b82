//! The conflicts that a fix should remove.

use crate::explain::Example;
use crate::explain::cause::Source;
use crate::explain::tree::Tree;
use grammar_automata::ll;
use grammar_automata::lr::Conflict;
use grammar_cfg::{Cfg, Pair, Set, TokenId};
use std::borrow::Borrow;

/// A conflict in terms that stay the same when the grammar is changed elsewhere.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum ConflictKey {
    /// This may or may not end before this token.
    Lr(Source, TokenId),
    /// These two cannot be told apart.
    Ll([Source; 2]),
}

/// What one error is about.
pub(crate) struct Problem<'a> {
    /// What a fix should remove.
    pub keys: Set<ConflictKey>,
    /// The one of them that the example shows, which a fix must remove.
    pub shown: ConflictKey,
    /// The LR conflicts behind it.
    pub conflicts: &'a [&'a Conflict],
    pub example: &'a Example,
    pub trees: &'a [Tree<'a>; 2],
    /// Further sentences that pass through the conflicts. A fix says so if it loses one.
    pub others: &'a [Example],
}

pub(crate) fn lr_keys(cfg: &Cfg, conflicts: &[impl Borrow<Conflict>]) -> Set<ConflictKey> {
    let mut keys = Set::default();
    for Conflict { reductions, token, .. } in conflicts.iter().map(Borrow::borrow) {
        reductions.iter().for_each(|&id| _ = keys.insert(ConflictKey::Lr(Source::of(cfg, id), *token)));
    }
    keys
}

pub(crate) fn ll_keys(cfg: &Cfg, conflicts: &[impl Borrow<ll::Conflict>]) -> Set<ConflictKey> {
    conflicts.iter().map(|conflict| ll_key(cfg, conflict.borrow())).collect()
}

pub(crate) fn ll_key(cfg: &Cfg, conflict: &ll::Conflict) -> ConflictKey {
    ConflictKey::Ll(conflict.productions.map_both(|id| Source::of(cfg, id)))
}
