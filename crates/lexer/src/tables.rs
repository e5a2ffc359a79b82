//! Writes the lexer's blob. The runtime's `LexerTables` reads it, and says what each section means.

use crate::Lexer;
use crate::alphabet::ClassId;
use crate::dfa::{Dfa, DfaState};
use crate::pattern::Lexable;
use grammar_cfg::blob::BlobWriter;
use grammar_cfg::cfg::ModeSwitch;
use grammar_cfg::index::Id;

/// The runtime's `INVALID`, and the mark of a field that a token does not have.
const NONE: u16 = u16::MAX;

/// The `switch` of a token with `#[pop]`.
const POP: u16 = u16::MAX - 1;

/// The bit of a transition that says that its target loops on a space, so that a long run there is likely.
const LINGERS: u32 = 1 << 15;

/// The tables that the runtime's lexer reads.
pub fn write(lexer: &Lexer) -> Vec<u8> {
    if lexer.mode_count == 0 {
        return Vec::new();
    }
    let Lexer { alphabet, dfa, .. } = lexer;
    let mut blob = BlobWriter::default();
    blob.words(&[
        dfa.state_count() as u32,
        dfa.class_count as u32,
        lexer.keeps_bom.into(),
        lexer.skip_first_line.is_some().into(),
    ]);
    blob.bytes(lexer.skip_first_line.as_deref().unwrap_or_default().as_bytes());

    let class_of_byte =
        |byte: u8| if byte.is_ascii() { alphabet.class_of(byte.into()).index() } else { dfa.class_count };
    blob.words(&(0..=u8::MAX).map(|byte| (class_of_byte(byte) * dfa.state_count()) as u32).collect::<Vec<_>>());
    let ranges: Vec<_> = alphabet.ranges().collect();
    blob.words(&ranges.iter().map(|(range, _)| *range.start() as u32).collect::<Vec<_>>());
    blob.words(&ranges.iter().map(|(_, class)| class.0).collect::<Vec<_>>());

    blob.bytes(&columns(dfa, alphabet.class_of(' ')));
    blob.halves(&dfa.starts[..lexer.mode_count].iter().map(|start| start.0 as u16).collect::<Vec<_>>());
    let plain_token = |state| lexer.plain_token(state).map_or(NONE, |token| token.0 as u16);
    blob.halves(&dfa.accepts.ids().map(plain_token).collect::<Vec<_>>());
    for lists in [&dfa.accepts, &lexer.candidates] {
        blob.lists(&lists.iter().map(|ids| ids.iter().map(|id| id.0).collect()).collect::<Vec<Vec<u32>>>());
    }
    write_tokens(lexer, &mut blob);
    blob.finish()
}

/// The transitions as 16-bit numbers, a class at a time, and then a column that is all dead.
fn columns(dfa: &Dfa, space: ClassId) -> Vec<u8> {
    let lingers = |state| state != DfaState::DEAD && dfa.next(state, space) == state;
    let marked: Vec<u32> = dfa.accepts.ids().map(|state| state.0 | if lingers(state) { LINGERS } else { 0 }).collect();
    let marked = marked.as_slice();
    let column_bytes = dfa.state_count() * 2;
    let mut columns = vec![0; column_bytes * (dfa.class_count + 1)];
    let bytes = columns.as_mut_slice();
    for state in dfa.accepts.ids() {
        let mut at = state.index() * 2;
        for target in dfa.row(state) {
            let cell = marked[target.index()];
            (bytes[at], bytes[at + 1]) = (cell as u8, (cell >> 8) as u8);
            at += column_bytes;
        }
    }
    columns
}

fn write_tokens(lexer: &Lexer, blob: &mut BlobWriter) {
    fn each<T: Clone>(lexer: &Lexer, absent: T, mut field: impl FnMut(&Lexable) -> Option<T>) -> Vec<T> {
        lexer.tokens.iter().map(|token| token.as_ref().and_then(&mut field).unwrap_or(absent.clone())).collect()
    }
    let switch = |switch| match switch {
        ModeSwitch::Push(mode) => mode.0 as u16,
        ModeSwitch::Pop => POP,
    };
    blob.halves(&if lexer.is_stateful() { each(lexer, NONE, |t| t.pattern.switch.map(switch)) } else { Vec::new() });

    let bits = |flags: &[bool]| flags.iter().rev().fold(0, |word, &flag| word << 1 | u32::from(flag));
    blob.lists(&each(lexer, Vec::new(), |token| Some(token.guard.as_ref()?.chunks(32).map(bits).collect())));
    blob.strings(&each(lexer, String::new(), |token| Some(token.pattern.until.as_ref()?.closer.clone())));

    let mut inner_starts = vec![NONE; lexer.tokens.len()];
    for (token, start) in lexer.nested_openers().zip(&lexer.dfa.starts[lexer.mode_count..]) {
        inner_starts[token.index()] = start.0 as u16;
    }
    blob.halves(&inner_starts);

    let mut moves = Vec::new();
    blob.words(&each(lexer, u32::MAX, |token| {
        let first = moves.len() as u32;
        moves.extend(token.group.as_ref()?.moves(&lexer.alphabet));
        Some(first)
    }));
    blob.lists(&moves);
}
