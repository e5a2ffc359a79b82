//! Runs the DFA as fast as it goes, and notes nothing on the way.

use grammar_tables::lexer::{DEAD, DfaState, LOOPS, LexerTables};

/// Runs from `state` as far as the text allows. Gives the last live state, and where that was.
#[inline(always)]
pub(super) fn run(tables: &LexerTables, mut state: DfaState, text: &[u8], mut at: usize) -> (DfaState, usize) {
    while let Some(&byte) = text.get(at) {
        let next = tables.transition(state, byte);
        if (1..LOOPS).contains(&next) {
            (state, at) = (next, at + 1);
        } else if next == DEAD {
            return if byte.is_ascii() { (state, at) } else { run_past_ascii(tables, state, text, at) };
        } else {
            // While the state stays the same, no look-up has to wait for the one before.
            (state, at) = (next & !LOOPS, at + 1);
            while text.get(at).is_some_and(|&byte| tables.transition(state, byte) == next) {
                at += 1;
            }
        }
    }
    (state, at)
}

#[inline(never)]
fn run_past_ascii(tables: &LexerTables, mut state: DfaState, text: &[u8], mut at: usize) -> (DfaState, usize) {
    while let Some((character, end)) = tables.encoding().decode(text, at) {
        match tables.step(state, character) {
            DEAD => break,
            next => (state, at) = (next, end),
        }
    }
    (state, at)
}
