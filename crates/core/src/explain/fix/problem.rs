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
pub(super) enum ConflictKey {
    /// This may or may not end before this token.
    Lr(Source, TokenId),
    /// These two cannot be told apart.
    Ll([Source; 2]),
}

/// What one error is about.
pub(crate) struct Problem<'a> {
    /// What a fix should remove.
    pub(super) keys: Set<ConflictKey>,
    /// The one of them that the example shows, which a fix must remove.
    pub(super) shown: ConflictKey,
    /// The LR conflicts behind it.
    pub(super) conflicts: &'a [&'a Conflict],
    pub(super) example: &'a Example,
    pub(super) trees: &'a [Tree<'a>; 2],
}

impl<'a> Problem<'a> {
    pub fn of_lr(
        cfg: &Cfg,
        conflicts: &'a [&'a Conflict],
        shown: &Conflict,
        example: &'a Example,
        trees: &'a [Tree<'a>; 2],
    ) -> Self {
        let keys = lr_keys(cfg, conflicts);
        let shown = ConflictKey::Lr(Source::of(cfg, shown.reductions[0]), shown.token);
        Problem { keys, shown, conflicts, example, trees }
    }

    pub fn of_ll(
        cfg: &Cfg,
        group: &[&ll::Conflict],
        conflicts: &'a [&'a Conflict],
        example: &'a Example,
        trees: &'a [Tree<'a>; 2],
    ) -> Self {
        let (keys, shown) = (ll_keys(cfg, group), ll_key(cfg, group[0]));
        Problem { keys, shown, conflicts, example, trees }
    }
}

pub(super) fn lr_keys(cfg: &Cfg, conflicts: &[impl Borrow<Conflict>]) -> Set<ConflictKey> {
    let mut keys = Set::default();
    for Conflict { reductions, token, .. } in conflicts.iter().map(Borrow::borrow) {
        reductions.iter().for_each(|&id| _ = keys.insert(ConflictKey::Lr(Source::of(cfg, id), *token)));
    }
    keys
}

pub(super) fn ll_keys(cfg: &Cfg, conflicts: &[impl Borrow<ll::Conflict>]) -> Set<ConflictKey> {
    conflicts.iter().map(|conflict| ll_key(cfg, conflict.borrow())).collect()
}

fn ll_key(cfg: &Cfg, conflict: &ll::Conflict) -> ConflictKey {
    ConflictKey::Ll(conflict.productions.map_both(|id| Source::of(cfg, id)))
}
