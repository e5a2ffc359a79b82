//! Writes the `LrTables`.

use super::automaton::{Action, Automaton, Conflict, State, StateId};
use super::displace::{self, Row, VACANT};
use super::loops;
use grammar_cfg::{Cfg, IndexVec, Production, ProductionId, RuleId, Sets, Symbol, TokenId, TokenSet};
use grammar_tables::lr::{self, LrTablesBuilder};

/// The fewest unit reductions in a row that are faster to remember than to make.
const LONG_CHAIN: usize = 4;

/// The tables of `automaton`, as bytes. Each state's commonest reduction is its default, for the tokens that it has
/// no action for.
pub fn write(cfg: &Cfg, automaton: &Automaton) -> Vec<u8> {
    // A default is taken before tokens that no lookahead vouches for, so it could close a loop.
    let allows_defaults = !loops::are_possible(cfg);
    let mut tables = LrTablesBuilder { has_resolved_conflicts: automaton.has_resolved(), ..LrTablesBuilder::default() };
    let (mut action_rows, mut goto_rows, mut defaults) = (Vec::new(), Vec::new(), Vec::new());
    let mut scratch = vec![0; cfg.tokens.len()];
    for (id, state) in automaton.states.entries() {
        let later = &automaton.conflicts[tables.forks.len()..];
        let conflicts = &later[..later.iter().take_while(|conflict| conflict.state == id).count()];
        let (row, default) = action_row(state, conflicts, tables.forks.len(), allows_defaults, &mut scratch);
        action_rows.push(row);
        defaults.push(default);
        for &Conflict { token, .. } in conflicts {
            let encode = |action| match action {
                Action::Shift(target) => shift(token, target),
                Action::Reduce(production) => reduce(production),
            };
            tables.forks.push(automaton.actions(id, token).map(encode).collect());
        }
        let mut gotos = Row::default();
        state.gotos().for_each(|(rule, target)| gotos.push(rule.0, target.0));
        goto_rows.push(gotos);
    }

    let (actions, gotos) = (displace::pack(&action_rows), displace::pack(&goto_rows));
    for (state, default) in defaults.into_iter().enumerate() {
        // An empty row lies past the last cell, so that no cell is read for it.
        let base =
            if action_rows[state].columns.is_empty() { actions.columns.len() as u32 } else { actions.bases[state] };
        tables.states.push([default, base, gotos.bases[state]]);
    }
    for (cell, &token) in actions.columns.iter().enumerate() {
        tables.cells.push((if token == VACANT { lr::VACANT } else { token as u16 }, actions.values[cell]));
    }
    tables.gotos = gotos.values;
    if !automaton.conflicts.is_empty() {
        tables.forks.extend(targets(cfg, automaton).into_iter().rev());
    }
    write_productions(cfg, &mut tables);
    tables.starts = automaton.starts.iter().map(|start| start.0).collect();
    tables.to_bytes()
}

/// By rule: the states that it leads to.
fn targets(cfg: &Cfg, automaton: &Automaton) -> Vec<Vec<u32>> {
    let (mut targets, mut is_listed) =
        (vec![Vec::new(); cfg.rules.len()], IndexVec::filled(false, automaton.states.len()));
    for (rule, target) in automaton.states.iter().flat_map(State::gotos) {
        if !std::mem::replace(&mut is_listed[target], true) {
            targets[rule.0 as usize].push(target.0);
        }
    }
    targets
}

/// Writes all that does not depend on the automaton.
fn write_productions(cfg: &Cfg, tables: &mut LrTablesBuilder) {
    let (nullable, mut is_ranked) = (Sets::new(cfg).nullable, IndexVec::filled(false, cfg.rules.len()));
    let chains = reductions_after(cfg, LONG_CHAIN, &|symbols| match *symbols {
        [only] => only.rule(),
        [first, Symbol::Rule(tail)] if nullable[tail] => first.rule(),
        _ => None,
    });
    let cascades = reductions_after(cfg, lr::SHORT_CASCADE + 1, &|symbols| symbols.last()?.rule());
    tables.has_long_cascades = cascades.iter().any(|&count| count > lr::SHORT_CASCADE);
    if cfg.productions.iter().any(|it| it.preference != 0) {
        tables.preferences = cfg.productions.iter().map(|it| it.preference as u32).collect();
        cfg.productions.iter().for_each(|it| is_ranked[it.rule] |= it.preference != 0);
    }
    for production @ Production { rule, symbols, .. } in cfg.productions.iter() {
        let mark = match symbols.len() {
            _ if is_ranked[*rule] => lr::IS_RANKED,
            1 if chains[*rule] + 1 >= LONG_CHAIN && !cfg.has_marks(production) => lr::STARTS_CHAIN,
            _ => 0,
        };
        tables.has_chains |= mark == lr::STARTS_CHAIN;
        tables.productions.push([rule.0, symbols.len() as u32, mark]);
    }
}

/// By rule: how many reductions in a row may follow it, counted up to `most`. One follows the rule that `inner` finds
/// among its symbols.
fn reductions_after(cfg: &Cfg, most: usize, inner: &dyn Fn(&[Symbol]) -> Option<RuleId>) -> IndexVec<RuleId, usize> {
    let (mut counts, mut steps) = (IndexVec::filled(0, cfg.rules.len()), Vec::new());
    for production in cfg.live_productions() {
        let Production { rule, symbols, .. } = &cfg.productions[production];
        steps.extend(inner(symbols).map(|inner| (inner, *rule)));
    }
    for _ in 0..most {
        for &(inner, outer) in &steps {
            counts[inner] = most.min(counts[outer] + 1).max(counts[inner]);
        }
    }
    counts
}

#[inline(always)]
fn shift(token: TokenId, target: StateId) -> u32 {
    if token.0 == TokenId::END.0 { lr::Action::Accept } else { lr::Action::Shift(grammar_tables::StateId(target.0)) }
        .encode()
}

fn reduce(production: ProductionId) -> u32 {
    lr::Action::Reduce(grammar_tables::ProductionId(production.0)).encode()
}

/// The entries of `state` and its default. `actions` is room for one action a token.
fn action_row(
    state: &State,
    conflicts: &[Conflict],
    first_fork: usize,
    allows_default: bool,
    actions: &mut [u32],
) -> (Row, u32) {
    let (mut listed, error) = (TokenSet::empty(), lr::Action::Error.encode());
    let candidates = state.reductions.iter().filter(|reduction| allows_default && !reduction.lookahead.is_empty());
    let default = candidates.max_by_key(|reduction| reduction.lookahead.len()).map(|reduction| reduction.production);
    let mut set = |token: TokenId, action| {
        listed.insert(token);
        actions[token.0 as usize] = action;
    };
    // Later entries overwrite earlier ones.
    for reduction in &state.reductions {
        reduction.banned.iter().for_each(|token| set(token, error));
    }
    for reduction in &state.reductions {
        let action = reduce(reduction.production);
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
        set(conflict.token, lr::Action::Fork((first_fork + offset) as u32).encode());
    }
    let default = default.map_or(error, reduce);
    let mut row = Row::default();
    for token in listed.iter() {
        if actions[token.0 as usize] != default {
            row.push(token.0, actions[token.0 as usize]);
        }
    }
    (row, default)
}
