//! Writes the `GuideTables`.

use crate::{DfaState, Lexer};
use grammar_cfg::{Cfg, Collect, Id, Layout, TokenId, TokenSource, graph, sorted_set};
use grammar_tables::NONE;
use grammar_tables::guide::{GuideTablesBuilder, MAY_OPEN, MAY_RUN_IN_VAIN, Trait};

/// The tables as bytes. There are none if the lexer needs no guide.
pub(crate) fn write(cfg: &Cfg, lexer: &Lexer) -> Vec<u8> {
    if !cfg.is_guided() && !lexer.has_line_starts() {
        return Vec::new();
    }
    let count = cfg.tokens.len();
    let mut tables = GuideTablesBuilder {
        asks_parser: cfg.asks_parser(),
        newline: NONE,
        indent: NONE,
        dedent: NONE,
        end_marker: cfg.end_marker().map_or(NONE, |token| token.0),
        traits: vec![0; count],
        closers: vec![Vec::new(); count],
        tested: vec![Vec::new(); count],
        ..GuideTablesBuilder::default()
    };
    for (id, token) in cfg.tokens.entries() {
        match &token.source {
            TokenSource::Lexed(pattern) => {
                mark(&mut tables, id, Trait::Contextual, pattern.is_contextual);
                mark(&mut tables, id, Trait::Opener, pattern.is_opener());
                mark(&mut tables, id, Trait::JoinsLines, pattern.joins_lines);
            }
            TokenSource::Tested { base, .. } => {
                mark(&mut tables, *base, Trait::Tested, true);
                tables.tested[base.index()].push(id.0);
            }
            _ => {}
        }
    }
    if let Some(layout) = &cfg.layout {
        add_layout(cfg, layout, &mut tables);
    }
    let (within_line, at_line_start) = lexer.mode_starts().split_at(lexer.mode_count);
    for (start, other) in within_line.iter().zip(at_line_start) {
        tables.line_starts.resize(tables.line_starts.len().max(start.index() + 1), 0);
        tables.line_starts[start.index()] = other.0 as u16;
    }
    if lexer.lexables().any(|(_, token)| token.pattern.is_contextual) {
        tables.cautions = cautions(lexer);
        tables.outlasting = cfg.tokens.ids().map_vec(|token| outlasting(lexer, token));
    }
    tables.to_bytes()
}

fn mark(tables: &mut GuideTablesBuilder, token: TokenId, property: Trait, holds: bool) {
    tables.traits[token.index()] |= if holds { property as u8 } else { 0 };
}

fn add_layout(cfg: &Cfg, layout: &Layout, tables: &mut GuideTablesBuilder) {
    (tables.newline, tables.is_newline_contextual) = (layout.newline.0, layout.is_contextual);
    if let Some([indent, dedent]) = layout.indent {
        (tables.indent, tables.dedent) = (indent.0, dedent.0);
    }
    for pair in &layout.brackets {
        mark(tables, pair.opener, Trait::Bracket, true);
        mark(tables, pair.closer, Trait::Bracket, true);
        mark(tables, pair.opener, Trait::HidesLines, pair.hides_lines);
        tables.closers[pair.opener.index()].push(pair.closer.0);
    }
    tables.has_when_stuck = layout.when_stuck.is_some();
    layout.when_stuck.iter().flatten().for_each(|&token| mark(tables, token, Trait::NeedsNoBreak, true));
    layout.after.iter().flatten().for_each(|&token| mark(tables, token, Trait::EndsLine, true));
    for token in cfg.tokens.ids() {
        mark(tables, token, Trait::EndsLine, layout.after.is_none() && layout.when_stuck.is_none());
    }
    // A repair may insert a token that a test makes, which then acts as the one that it is made of.
    for token in cfg.tokens.ids().filter(|&token| cfg.untested(token) != token) {
        tables.traits[token.index()] = tables.traits[cfg.untested(token).index()] & Trait::EndsLine as u8;
    }
}

/// Only round a cycle can a run go far, so only there is it worth asking whether any of its tokens can stand.
fn cautions(lexer: &Lexer) -> Vec<u8> {
    let edges = lexer.dfa.predecessors().iter().map_vec(|states| states.iter().map_vec(|state| state.index()));
    let is_on_cycle = graph::on_cycle(&edges, &graph::components(&edges));
    lexer.dfa.accepts.ids().map_vec(|state: DfaState| {
        let (accepts, is_contextual) =
            (&lexer.dfa.accepts[state], |&id: &TokenId| lexer.token(id).pattern.is_contextual);
        let is_in_vain =
            is_on_cycle[state.index()] && accepts.iter().chain(&lexer.candidates[state]).all(is_contextual);
        let may_open = accepts.iter().any(|id| is_contextual(id) && lexer.token(*id).rank.is_opener);
        u8::from(is_in_vain) * MAY_RUN_IN_VAIN + u8::from(may_open) * MAY_OPEN
    })
}

fn outlasting(lexer: &Lexer, token: TokenId) -> Vec<u32> {
    let Some(opener) = lexer.tokens[token].as_ref().filter(|it| it.rank.is_opener) else { return Vec::new() };
    let states = lexer.dfa.accepts.ids().filter(|&state| lexer.dfa.accepts[state].contains(&token));
    let later =
        states.flat_map(|state| &lexer.candidates[state]).filter(|&&it| lexer.token(it).outlasts(opener.rank.priority));
    sorted_set(later.map_vec(|it| it.0))
}
