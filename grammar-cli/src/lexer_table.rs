//! The lexer's DFA, as a table or a graph.

use crate::markup::printable;
use crate::table::{Graph, Table, row};
use grammar_core::cfg::Cfg;
use grammar_core::lexer::{DfaState, Lexer};
use itertools::Itertools;
use std::ops::RangeInclusive;

/// A class shows this many ranges. One of Unicode's can have hundreds.
const SHOWN_RANGES: usize = 12;

/// A row for each transition.
pub fn table(cfg: &Cfg, lexer: &Lexer) -> Table {
    let mut rows = vec![row("State", ["Accepts", "On", "Go to"])];
    for state in live_states(lexer) {
        let mut moves = edges(lexer, state).map(|(target, class)| row(class, [target.0]));
        let heads = row(title(cfg, lexer, state), [accepted(cfg, lexer, state).join(" or ")]);
        rows.push([heads, moves.next().unwrap_or_default()].concat());
        rows.extend(moves.map(|cells| [row("", [""]), cells].concat()));
    }
    Table::default().section(format!("The lexer's DFA: {} states", live_states(lexer).count()), rows)
}

/// A node for each state but the dead one.
pub fn graph(cfg: &Cfg, lexer: &Lexer) -> Graph {
    let mut graph = Graph::default();
    for state in live_states(lexer) {
        let tokens = accepted(cfg, lexer, state);
        let (is_start, is_accepting) = (lexer.dfa.starts.contains(&state), !tokens.is_empty());
        graph.node(state.0 - 1, &row(title(cfg, lexer, state), tokens), is_start, is_accepting);
        edges(lexer, state).for_each(|(target, class)| graph.edge(state.0 - 1, &class, target.0 - 1));
    }
    graph
}

fn live_states(lexer: &Lexer) -> impl Iterator<Item = DfaState> {
    lexer.dfa.accepts.ids().filter(|&state| state != DfaState::DEAD)
}

fn title(cfg: &Cfg, lexer: &Lexer, state: DfaState) -> String {
    let modes = cfg.modes.entries().filter(|&(mode, _)| lexer.start(mode) == state);
    modes.fold(state.0.to_string(), |title, (_, name)| format!("{title} ({name})"))
}

fn accepted(cfg: &Cfg, lexer: &Lexer, state: DfaState) -> Vec<String> {
    let name = |&token| {
        let token = &cfg.tokens[token];
        format!("{}{}", if token.is_skipped() { "skip " } else { "" }, printable(&token.written))
    };
    lexer.dfa.accepts[state].iter().map(name).collect()
}

/// Where `state` leads, each with the characters that lead there.
fn edges(lexer: &Lexer, state: DfaState) -> impl Iterator<Item = (DfaState, String)> {
    let ranges = lexer.alphabet.ranges().map(|(range, class)| (range, lexer.dfa.next(state, class)));
    let runs = ranges.coalesce(|a, b| if a.1 == b.1 { Ok((*a.0.start()..=*b.0.end(), a.1)) } else { Err((a, b)) });
    let runs = runs.collect_vec();
    let live = runs.iter().filter(|run| run.1 != DfaState::DEAD).map(|(range, target)| (*target, range.clone()));
    live.into_group_map().into_iter().sorted_by_key(|&(target, _)| target).map(move |(target, own)| {
        // A class that reaches from the first character to the last reads better as what it leaves out.
        let is_negated = runs.len() > 1 && runs[0].1 == target && runs[runs.len() - 1].1 == target;
        let others = runs.iter().filter(|run| run.1 != target).map(|run| run.0.clone());
        (target, if is_negated { class_text("^", &others.collect::<Vec<_>>()) } else { class_text("", &own) })
    })
}

fn class_text(prefix: &str, ranges: &[RangeInclusive<char>]) -> String {
    let spell = |&c: &char| match c {
        '\\' | '[' | ']' | '^' | '-' => format!("\\{c}"),
        ' '..='~' => c.to_string(),
        _ => c.escape_default().to_string(),
    };
    let range = |range: &RangeInclusive<char>| match range.start() == range.end() {
        true => spell(range.start()),
        false => format!("{}-{}", spell(range.start()), spell(range.end())),
    };
    let more = if ranges.len() > SHOWN_RANGES { "…" } else { "" };
    format!("[{prefix}{}{more}]", ranges.iter().take(SHOWN_RANGES).map(range).collect::<String>())
}
