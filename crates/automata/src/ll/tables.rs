//! Packs a program for the runtime's predictive driver.
//!
//! The program is a list of words, each an operation in its low three bits and an operand above them. A decision
//! is a row with a word for each token and one for invalid text: nothing, a place in the program, or a further row.

use crate::routines::predict::Starts;
use crate::routines::{Decision, Op, Program};
use grammar_cfg::blob::BlobWriter;
use grammar_cfg::index::Id;

const TOKEN: u32 = 0;
const REDUCE: u32 = 1;
const FORBID: u32 = 2;
/// A call after which a token must still come, so that it counts as nesting.
const NEST: u32 = 3;
const CALL: u32 = 4;
const JUMP: u32 = 5;
const RETURN: u32 = 6;

const FAIL: u32 = 0;
const RUN: u32 = 1;
const LOOK: u32 = 2;

/// The tables that the runtime's `LlTables` reads.
pub fn write(source: &Program) -> Vec<u8> {
    let starts = Starts::new(source);
    let (mut program, mut rows, mut decisions) = (Vec::new(), Vec::new(), Vec::new());
    for ban in source.bans.iter() {
        rows.extend(
            (0..=source.token_count).map(|token| u32::from(token < source.token_count && ban.contains(Id::new(token)))),
        );
    }
    for routine in source.routines.iter() {
        let mut places = Vec::new();
        for alternative in &routine.alternatives {
            places.push(program.len() as u32);
            for (position, &op) in alternative.ops.iter().enumerate() {
                let rest = &alternative.ops[position + 1..];
                program.push(match op {
                    Op::Token(token) => token.0 << 3 | TOKEN,
                    Op::Reduce(production) => production.0 << 3 | REDUCE,
                    Op::Forbid(ban) => (ban.0 * (source.token_count as u32 + 1)) << 3 | FORBID,
                    Op::Call(callee) if rest.is_empty() => callee.0 << 3 | JUMP,
                    Op::Call(callee) if starts.can_be_empty(source, rest) => callee.0 << 3 | CALL,
                    Op::Call(callee) => callee.0 << 3 | NEST,
                });
            }
            program.push(RETURN);
        }
        decisions.push(pack(source, &routine.decision, &places, &mut rows));
    }
    let mut blob = BlobWriter::default();
    [&program, &rows, &decisions, &vec![source.token_count as u32]].into_iter().for_each(|section| blob.words(section));
    blob.finish()
}

fn pack(source: &Program, decision: &Decision, places: &[u32], rows: &mut Vec<u32>) -> u32 {
    let run = |position: usize| places[position] << 2 | RUN;
    match decision {
        Decision::Take(position) => run(*position),
        Decision::Switch { cases, default } => {
            let row = rows.len();
            rows.resize(row + source.token_count + 1, default.map_or(FAIL, run));
            for (tokens, decision) in cases {
                let word = pack(source, decision, places, rows);
                tokens.iter().for_each(|token| rows[row + token.index()] = word);
            }
            (row as u32) << 2 | LOOK
        }
    }
}
