//! Writes the `LexerTables`.

use crate::Lexer;
use crate::alphabet::ClassId;
use crate::dfa::{Dfa, DfaState};
use grammar_cfg::{Collect, Id, ModeSwitch, TokenId};
use grammar_tables::lexer::{self, CLOSES_AS_LINE, DEAD, LOOPS, LexerTablesBuilder, OPENS_LINE};
use grammar_tables::{INVALID, NONE};

/// The tables of `lexer`, as bytes.
pub fn write(lexer: &Lexer) -> Vec<u8> {
    let mut tables = LexerTablesBuilder {
        is_bytes: lexer.is_bytes,
        keeps_bom: lexer.keeps_bom,
        skips_first_line: lexer.skip_first_line.is_some(),
        first_line_start: lexer.skip_first_line.clone().unwrap_or_default().into_bytes(),
        guide: lexer.guide.clone(),
        ..LexerTablesBuilder::default()
    };
    if lexer.mode_count > 0 {
        add_states(lexer, &mut tables);
        add_tokens(lexer, &mut tables);
    }
    tables.to_bytes()
}

fn add_states(lexer: &Lexer, tables: &mut LexerTablesBuilder) {
    let Lexer { alphabet, dfa, .. } = lexer;
    (tables.state_count, tables.class_count) = (dfa.state_count() as u32, dfa.class_count as u32);
    for byte in 0..=u8::MAX {
        let class = if lexer.is_narrow(byte) { alphabet.class_of(byte.into()).0 } else { tables.class_count };
        tables.columns.push(class * tables.state_count);
    }
    for (range, class) in alphabet.ranges() {
        tables.ranges.push([*range.start() as u32, class.0]);
    }
    tables.transitions = columns(dfa, alphabet.class_of(' '));
    tables.starts = dfa.starts[..lexer.mode_count].iter().map(|start| start.0 as u16).collect();
    let numbers = |tokens: &[TokenId]| tokens.iter().map(|token| token.0).collect();
    for state in dfa.accepts.ids() {
        tables.plain_tokens.push(lexer.plain_token(state).map_or(INVALID, |token| token.0 as u16));
        tables.accepts.push(numbers(&dfa.accepts[state]));
        tables.candidates.push(numbers(&lexer.candidates[state]));
    }
}

/// The transitions a class at a time, and then a column that is all dead.
fn columns(dfa: &Dfa, space: ClassId) -> Vec<u16> {
    let loops = |state| state != DfaState::DEAD && dfa.next(state, space) == state;
    let cells: Vec<u16> =
        dfa.accepts.ids().map(|state| state.0 as u16 | if loops(state) { LOOPS } else { 0 }).collect();
    let mut columns = vec![DEAD; cells.len() * (dfa.class_count + 1)];
    // Indexing a slice is no call, even unoptimised.
    let (cells, all) = (cells.as_slice(), columns.as_mut_slice());
    for state in dfa.accepts.ids() {
        let mut at = state.index();
        for target in dfa.row(state) {
            all[at] = cells[target.index()];
            at += cells.len();
        }
    }
    columns
}

fn add_tokens(lexer: &Lexer, tables: &mut LexerTablesBuilder) {
    let count = lexer.tokens.len();
    let has_switch = lexer.lexables().any(|(_, token)| token.pattern.switch.is_some());
    tables.switches = vec![lexer::ModeSwitch::Stay.encode(); if has_switch { count } else { 0 }];
    let mut has_pop = vec![false; lexer.mode_count];
    for (_, token) in lexer.lexables().filter(|(_, token)| token.pattern.switch == Some(ModeSwitch::Pop)) {
        token.pattern.modes.iter().for_each(|mode| has_pop[mode.index()] = true);
    }
    (tables.guards, tables.closers) = (vec![Vec::new(); count], vec![String::new(); count]);
    (tables.inner_starts, tables.groups) = (vec![DEAD; count], vec![NONE; count]);
    for (id, token) in lexer.lexables() {
        let at = id.index();
        if let Some(switch) = token.pattern.switch {
            tables.switches[at] = lexer::ModeSwitch::encode(match switch {
                ModeSwitch::Push(mode) if has_pop[mode.index()] => lexer::ModeSwitch::Push(mode.0),
                ModeSwitch::Push(mode) => lexer::ModeSwitch::PushForGood(mode.0),
                ModeSwitch::Switch(mode) => lexer::ModeSwitch::Switch(mode.0),
                ModeSwitch::Pop => lexer::ModeSwitch::Pop,
            });
        }
        for flags in token.guard.as_deref().unwrap_or_default().chunks(32) {
            tables.guards[at].push(flags.iter().rev().fold(0, |bits, &flag| bits << 1 | u32::from(flag)));
        }
        if let Some(until) = &token.pattern.until {
            tables.closers[at].clone_from(&until.closer);
            tables.until_flags.resize(count, 0);
            tables.until_flags[at] =
                u8::from(token.rank.opens_line) * OPENS_LINE + u8::from(until.is_line) * CLOSES_AS_LINE;
        }
        if let Some(count) = token.count {
            tables.counts.resize(lexer.tokens.len(), 0);
            tables.counts[at] = count.encode();
        }
        if let Some(nfa) = token.group.as_ref().filter(|_| token.count.is_none_or(|it| it.margins.is_none())) {
            tables.groups[at] = tables.group_moves.len() as u32;
            for moves in crate::group::moves(nfa, &lexer.alphabet).unwrap_or_default() {
                tables.group_moves.push(moves.iter().map_vec(|next| next.encode()));
            }
        }
    }
    for (token, start) in lexer.lone_openers().zip(&lexer.dfa.starts[lexer.mode_starts().len()..]) {
        tables.inner_starts[token.index()] = start.0 as u16;
    }
}
