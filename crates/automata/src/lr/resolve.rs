//! Resolves conflicts: first by `#[greedy]`, then by precedence as Bison applies it, and last by `#[yields]`.

use super::{Automaton, Conflict, State, StateId};
use grammar_cfg::precedence::{Winner, winner};
use grammar_cfg::{Cfg, Collect, ProductionId, Sets, TokenId, TokenSet};

/// Takes the losing actions out of `automaton`, and lists the conflicts that remain.
pub(super) fn resolve(cfg: &Cfg, sets: &Sets, automaton: &mut Automaton) {
    let ends = rival_ends(cfg);
    for id in automaton.states.ids() {
        let state = &mut automaton.states[id];
        for reduction in &mut state.reductions {
            if let Some(yielded) = yielded(cfg, sets, reduction.production) {
                reduction.banned = reduction.lookahead.intersection(&yielded);
                reduction.lookahead.subtract(&yielded);
            }
        }
        if let Some(ends) = &ends {
            yield_at_end(cfg, ends, state);
        }
        for conflict in unresolved_conflicts(cfg, sets, id, state) {
            let token = conflict.token;
            let Resolution { shifts, reductions } =
                resolution(cfg, token, conflict.shifts, &conflict.reductions).after_yields(cfg, token);
            if conflict.shifts && !shifts {
                state.removed_shifts.insert(token);
            }
            for reduction in &mut state.reductions {
                if reduction.lookahead.contains(token) && reductions.binary_search(&reduction.production).is_err() {
                    reduction.lookahead.remove(token);
                    reduction.banned.insert(token);
                }
            }
            if !shifts && reductions.is_empty() {
                automaton.moot_conflicts += moot_conflicts(cfg, &conflict);
            }
            if usize::from(shifts) + reductions.len() > 1 {
                automaton.conflicts.push(Conflict { state: id, token, shifts, reductions });
            }
        }
    }
}

/// The end of the input and `@end`, if the grammar has both and some alternative yields before them.
pub(super) fn rival_ends(cfg: &Cfg) -> Option<TokenSet> {
    let mut ends = TokenSet::only(cfg.end_marker()?);
    ends.insert(TokenId::END);
    cfg.productions.iter().any(|production| production.yields_before.contains(&TokenId::END)).then_some(ends)
}

/// To the tables `ends` are two tokens, but they stand at one place, so an action before one is a rival before both.
fn yield_at_end(cfg: &Cfg, ends: &TokenSet, state: &mut State) {
    let shifts = state.transitions.iter().any(|it| it.0.token().is_some_and(|token| ends.contains(token)));
    let reductions = state.reductions.iter().filter(|it| it.lookahead.intersects(ends)).map_vec(|it| it.production);
    let left = Resolution { shifts, reductions }.after_yields(cfg, TokenId::END).reductions;
    for reduction in state.reductions.iter_mut().filter(|it| !left.contains(&it.production)) {
        reduction.banned.union_with(&reduction.lookahead.intersection(ends));
        reduction.lookahead.subtract(ends);
    }
}

/// Bison leaves standing the reductions that it has not dropped when `nonassoc` strikes, and counts their conflicts.
fn moot_conflicts(cfg: &Cfg, conflict: &Conflict) -> usize {
    let winners = conflict.reductions.iter().map(|&production| winner(cfg, production, conflict.token));
    let losers = winners.take_while(|winner| *winner != Winner::Neither).filter(|winner| *winner == Winner::Shift);
    (conflict.reductions.len() - losers.count() - 1).saturating_sub(1)
}

/// The tokens before which `#[greedy]` forbids reducing `production`.
fn yielded(cfg: &Cfg, sets: &Sets, production: ProductionId) -> Option<TokenSet> {
    cfg.productions[production].yields_to.map(|symbol| sets.first_of(&[symbol]))
}

/// The conflicts that an unresolved state has after `#[greedy]` and before precedence.
pub(super) fn unresolved_conflicts(cfg: &Cfg, sets: &Sets, id: StateId, state: &State) -> Vec<Conflict> {
    if state.reductions.is_empty() || state.reductions.len() + state.transitions.len() == 1 {
        return Vec::new();
    }
    let mut shifted = TokenSet::empty();
    state.transitions.iter().filter_map(|it| it.0.token()).for_each(|token| _ = shifted.insert(token));
    let (mut taken, mut in_conflict) = (shifted.clone(), TokenSet::empty());
    let mut claims = Vec::new();
    for reduction in &state.reductions {
        let mut claim = reduction.lookahead.clone();
        if let Some(yielded) = yielded(cfg, sets, reduction.production) {
            claim.subtract(&yielded);
        }
        in_conflict.union_with(&claim.intersection(&taken));
        taken.union_with(&claim);
        claims.push((reduction.production, claim));
    }
    let conflict = |token| {
        let claimants = claims.iter().filter(|(_, claim)| claim.contains(token));
        let reductions = claimants.map_vec(|&(production, _)| production);
        Conflict { state: id, token, shifts: shifted.contains(token), reductions }
    };
    in_conflict.iter().map_vec(conflict)
}

/// The actions that precedence leaves.
#[derive(PartialEq, Eq)]
pub(super) struct Resolution {
    pub shifts: bool,
    pub reductions: Vec<ProductionId>,
}

impl Resolution {
    /// Without the reductions that give way before `token` to the shift, or to one that is written earlier.
    pub fn after_yields(mut self, cfg: &Cfg, token: TokenId) -> Self {
        // Inlining and parameters number productions out of their written order.
        let place = |id: ProductionId| (cfg.productions[id].origin.rule, cfg.productions[id].origin.alternative);
        let winner = self.reductions.iter().map(|&id| place(id)).min().filter(|_| !self.shifts);
        self.reductions.retain(|&id| !cfg.productions[id].yields_before.contains(&token) || Some(place(id)) == winner);
        self
    }
}

/// Holds each reduction in turn against the shift, for as long as the shift stands.
///
/// Two lists of reductions that have the same resolution have it together too. Merging states relies on that.
pub(super) fn resolution(cfg: &Cfg, token: TokenId, shifts: bool, reductions: &[ProductionId]) -> Resolution {
    let mut left = Resolution { shifts, reductions: Vec::new() };
    for &production in reductions {
        match if left.shifts { winner(cfg, production, token) } else { Winner::Both } {
            Winner::Shift => {}
            Winner::Both => left.reductions.push(production),
            Winner::Reduce => {
                left.shifts = false;
                left.reductions.push(production);
            }
            Winner::Neither => return Resolution { shifts: false, reductions: Vec::new() },
        }
    }
    left
}
