//! The predictive driver, with its stack on the heap. It is the engine `ll`, and takes over long lists from `descent`.
//!
//! The program is a list of words, each an operation in its low three bits and an operand above them. A decision
//! is a row with a word for each token and one for invalid text: nothing, a place in the program, or a further row.

use crate::blob::{BlobReader, Words};
use crate::machine::{Fault, Lexeme, Step, TokenKind};
use crate::scan::slice;
use alloc::vec::Vec;

/// How deep the input may nest inside a list that `descent` has handed over. Its values may drop recursively,
/// so `descent` keeps a limit here too.
pub const SPILLED_NESTING: usize = 2000;

const TOKEN: u32 = 0;
const REDUCE: u32 = 1;
const FORBID: u32 = 2;
const NEST: u32 = 3;
const CALL: u32 = 4;
const JUMP: u32 = 5;

const RUN: u32 = 1;
const LOOK: u32 = 2;

/// A top-down plan, read in place.
#[derive(Clone, Copy)]
pub struct LlTables<'t> {
    program: Words<'t>,
    rows: Words<'t>,
    /// The decision of each routine.
    decisions: Words<'t>,
    token_count: usize,
}

impl<'t> LlTables<'t> {
    /// Reads the tables from their blob.
    pub const fn new(blob: &'t [u8]) -> Self {
        let mut reader = BlobReader::new(blob);
        let (program, rows, decisions) = (reader.words(), reader.words(), reader.words());
        Self { program, rows, decisions, token_count: reader.words().get(0) as usize }
    }

    #[inline(always)]
    fn cell(&self, row: u32, kind: TokenKind) -> u32 {
        self.rows.get(row as usize + usize::from(kind).min(self.token_count))
    }
}

/// Runs a routine from `cursor`, and gives the cursor of the first token that it leaves.
///
/// # Errors
/// If the tokens do not fit or nest deeper than `max_nesting`, or `machine` fails.
#[inline]
pub fn run_ll<'i, E>(
    tables: &LlTables<'_>,
    (routine, max_nesting): (u32, usize),
    text: &'i str,
    mut cursor: usize,
    mut next: impl FnMut(usize) -> (Lexeme, usize),
    mut machine: impl FnMut(Step<'i>) -> Result<(), Fault<E>>,
) -> Result<usize, Fault<E>> {
    // Each is a place to return to, over a bit that says whether the call nests.
    let (mut returns, mut nesting) = (Vec::<u32>::with_capacity(64), 0);
    let (mut lexeme, mut after) = next(cursor);
    let (mut operation, mut place) = (routine << 3 | JUMP, 0);
    loop {
        match (operation & 7, operation >> 3) {
            (TOKEN, kind) if kind != u32::from(lexeme.kind) => return Err(Fault::Syntax),
            (TOKEN, _) => {
                machine(Step::Shift { lexeme, text: slice(text, lexeme.start, lexeme.end) })?;
                cursor = after;
                (lexeme, after) = next(cursor);
            }
            (REDUCE, production) => machine(Step::Reduce { production, next: lexeme.start })?,
            (FORBID, row) if tables.cell(row, lexeme.kind) != 0 => return Err(Fault::Syntax),
            (FORBID, _) => {}
            (call @ (NEST | CALL | JUMP), routine) => {
                if call != JUMP {
                    returns.push(place << 1 | u32::from(call == NEST));
                    nesting += usize::from(call == NEST);
                    if nesting > max_nesting {
                        return Err(Fault::OutOfStack(lexeme.start));
                    }
                }
                let mut decision = tables.decisions.get(routine as usize);
                if decision & 3 == LOOK {
                    decision = tables.cell(decision >> 2, lexeme.kind);
                }
                let mut ahead = (lexeme, after);
                while decision & 3 == LOOK {
                    ahead = next(ahead.1);
                    decision = tables.cell(decision >> 2, ahead.0.kind);
                }
                if decision & 3 != RUN {
                    return Err(Fault::Syntax);
                }
                place = decision >> 2;
            }
            _ => {
                let Some(back) = returns.pop() else { return Ok(cursor) };
                nesting -= back as usize & 1;
                place = back >> 1;
            }
        }
        operation = tables.program.get(place as usize);
        place += 1;
    }
}
