//! Writes an automaton as the blob that the runtime's `LrTables` reads.

use super::automaton::{Action, Automaton, Conflict, State, StateId};
use super::displace::{self, Row, VACANT};
use super::loops;
use grammar_cfg::blob::BlobWriter;
use grammar_cfg::cfg::{Cfg, Symbol, TokenId};
use grammar_cfg::token_set::TokenSet;

// An action's low two bits say what it is, and the rest which one.
const SHIFT: u32 = 0;
const REDUCE: u32 = 1;
const FORK: u32 = 2;
const ERROR: u32 = 3;
const ACCEPT: u32 = 1 << 2 | 3;

/// The token of a vacant slot. It is neither a token nor the runtime's `INVALID`.
const NO_TOKEN: u16 = u16::MAX - 1;

/// The packed tables. Each state's commonest reduction is its default, for the tokens that it has no action for.
pub fn write(cfg: &Cfg, automaton: &Automaton) -> Vec<u8> {
    // A default is taken before tokens that no lookahead vouches for, so it could close a loop.
    let allows_defaults = !loops::are_possible(cfg);
    let (mut action_rows, mut goto_rows, mut defaults) = (Vec::new(), Vec::new(), Vec::new());
    let mut scratch = vec![ERROR; cfg.tokens.len()];
    let mut first_fork = 0;
    for (id, state) in automaton.states.entries() {
        let count = automaton.conflicts[first_fork..].iter().take_while(|conflict| conflict.state == id).count();
        let conflicts = &automaton.conflicts[first_fork..][..count];
        let (row, default) = action_row(state, conflicts, first_fork, allows_defaults, &mut scratch);
        first_fork += count;
        action_rows.push(row);
        defaults.push(default);
        let mut gotos = Row::default();
        state.gotos().for_each(|(rule, target)| gotos.push(rule.0, target.0));
        goto_rows.push(gotos);
    }
    let (actions, gotos) = (displace::pack(&action_rows), displace::pack(&goto_rows));
    let token = |&column: &u32| if column == VACANT { NO_TOKEN } else { column as u16 };
    let fork = |conflict: &Conflict| -> Vec<u32> {
        let encode = |action| match action {
            Action::Shift(target) => shift(conflict.token, target),
            Action::Reduce(production) => production.0 << 2 | REDUCE,
        };
        automaton.actions(conflict.state, conflict.token).map(encode).collect()
    };
    let states =
        (0..automaton.states.len()).flat_map(|state| [actions.bases[state], defaults[state], gotos.bases[state]]);
    let productions =
        cfg.productions.iter().flat_map(|production| [production.rule.0, production.symbols.len() as u32]);

    let mut blob = BlobWriter::default();
    blob.words(&states.collect::<Vec<_>>());
    blob.halves(&actions.columns.iter().map(token).collect::<Vec<_>>());
    blob.words(&actions.values);
    blob.words(&gotos.values);
    blob.words(&productions.collect::<Vec<_>>());
    blob.lists(&automaton.conflicts.iter().map(fork).collect::<Vec<_>>());
    blob.words(&automaton.starts.iter().map(|start| start.0).collect::<Vec<_>>());
    blob.words(&[cfg.tokens.len() as u32, automaton.has_resolved().into()]);
    blob.finish()
}

#[inline(always)]
fn shift(token: TokenId, target: StateId) -> u32 {
    if token.0 == TokenId::END.0 { ACCEPT } else { target.0 << 2 | SHIFT }
}

/// The entries of `state` and its default. `actions` is room for one action a token.
fn action_row(
    state: &State,
    conflicts: &[Conflict],
    first_fork: usize,
    allows_default: bool,
    actions: &mut [u32],
) -> (Row, u32) {
    let mut listed = TokenSet::empty(actions.len());
    let candidates = state.reductions.iter().filter(|reduction| allows_default && !reduction.lookahead.is_empty());
    let default = candidates.max_by_key(|reduction| reduction.lookahead.len()).map(|reduction| reduction.production);
    let mut set = |token: TokenId, action| {
        listed.insert(token);
        actions[token.0 as usize] = action;
    };
    // Later entries overwrite earlier ones.
    for reduction in &state.reductions {
        reduction.banned.iter().for_each(|token| set(token, ERROR));
    }
    for reduction in &state.reductions {
        let action = reduction.production.0 << 2 | REDUCE;
        if Some(reduction.production) != default {
            reduction.lookahead.iter().for_each(|token| set(token, action));
        } else {
            let banned = state.reductions.iter().flat_map(|other| other.banned.iter());
            banned.filter(|&token| reduction.lookahead.contains(token)).for_each(|token| set(token, action));
        }
    }
    for &(symbol, target) in &state.transitions {
        if let Symbol::Token(token) = symbol
            && !state.removed_shifts.contains(token)
        {
            set(token, shift(token, target));
        }
    }
    for (offset, conflict) in conflicts.iter().enumerate() {
        set(conflict.token, ((first_fork + offset) as u32) << 2 | FORK);
    }
    let default = default.map_or(ERROR, |production| production.0 << 2 | REDUCE);
    let mut row = Row::default();
    for token in listed.iter() {
        if actions[token.0 as usize] != default {
            row.push(token.0, actions[token.0 as usize]);
        }
    }
    (row, default)
}
