//! The predictive driver, with its stack on the heap. It is the engine `ll`, and takes over deep input from `descent`.

use crate::emitted::{Detours, Place};
use crate::event::{Event, Halt};
use crate::token::{Token, TokenSource};
use alloc::vec::Vec;
use grammar_tables::ll::{Decision, Instruction, LlTables};

/// How much deeper the input may nest once `descent` has handed it over.
pub const SPILLED_NESTING: usize = 90_000;

/// Runs a routine from `cursor`, and gives the cursor before the first token that it leaves.
///
/// # Errors
/// If the tokens do not fit or nest deeper than `max_nesting`, or `listener` fails.
#[inline]
pub fn run_ll<'i, Source: TokenSource, E>(
    tables: &LlTables<'_>,
    start: (u32, usize),
    text: &'i [u8],
    source: &mut Source,
    cursor: Source::Cursor,
    listener: impl FnMut(Event<'i>) -> Result<(), Halt<E>>,
) -> Result<Source::Cursor, Halt<E>> {
    run_ll_with(tables, None, start, text, source, cursor, listener)
}

/// The same for routines that may have parts, and forks that `detours` has already decided.
///
/// # Errors
/// As [`run_ll`].
#[inline(always)]
pub fn run_ll_with<'i, Source: TokenSource, E>(
    tables: &LlTables<'_>,
    mut detours: Option<&mut Detours>,
    (routine, max_nesting): (u32, usize),
    text: &'i [u8],
    source: &mut Source,
    mut cursor: Source::Cursor,
    mut listener: impl FnMut(Event<'i>) -> Result<(), Halt<E>>,
) -> Result<Source::Cursor, Halt<E>> {
    // Each is an address to return to, over a bit that says whether the call nests.
    let (mut returns, mut nesting) = (Vec::<u32>::with_capacity(64), 0);
    let mut after = cursor;
    let mut token = next_out_of_line(source, &mut after);
    let mut address = predict(tables, &mut detours, routine, &mut token, source, &mut after).ok_or(Halt::Syntax)?;
    loop {
        address += 1;
        let instruction = tables.instruction(address - 1);
        match instruction {
            Instruction::Match(kind) => source.reconsider(&mut token, &mut after, |other| other == kind),
            Instruction::Forbid(row) => source.reconsider(&mut token, &mut after, |kind| tables.tests(row, kind)),
            _ => {}
        }
        let routine = match instruction {
            Instruction::Match(kind) if kind == token.kind => {
                listener(Event::Shift { token, sample: None })?;
                cursor = after;
                token = source.next(&mut after);
                continue;
            }
            Instruction::Reduce(production) => {
                listener(Event::Reduce { production, next: token.start })?;
                continue;
            }
            Instruction::Return => {
                let Some(back) = returns.pop() else { return Ok(cursor) };
                (address, nesting) = (back >> 1, nesting - (back as usize & 1));
                continue;
            }
            Instruction::Part(part) => {
                let (detours, mut place) =
                    (detours.as_mut().ok_or(Halt::Syntax)?, Place { before: cursor, token, after });
                detours.run_from(part, text, source, &mut place, |_, event| listener(event))?;
                Place { before: cursor, token, after } = place;
                continue;
            }
            Instruction::Forbid(row) if matches!(tables.cell(row, token.kind), Decision::Fail) => continue,
            Instruction::Match(_) | Instruction::Forbid(_) => return Err(Halt::Syntax),
            Instruction::Nest(_) if nesting == max_nesting => return Err(Halt::OutOfStack(token.start)),
            Instruction::Nest(routine) => {
                returns.push(address << 1 | 1);
                nesting += 1;
                routine
            }
            Instruction::Call(routine) => {
                returns.push(address << 1);
                routine
            }
            Instruction::Jump(routine) => routine,
        };
        let Some(alternative) = predict(tables, &mut detours, routine, &mut token, source, &mut after) else {
            return Err(Halt::Syntax);
        };
        address = alternative;
    }
}

/// The address of the alternative of `routine` that fits `token`, and if need be the tokens from `after` on.
#[inline(always)]
fn predict<Source: TokenSource>(
    tables: &LlTables<'_>,
    detours: &mut Option<&mut Detours>,
    routine: u32,
    token: &mut Token,
    source: &mut Source,
    after: &mut Source::Cursor,
) -> Option<u32> {
    let mut decision = tables.decision(routine);
    if let Decision::Look(row) = decision {
        source.reconsider(token, after, |kind| tables.tests(row, kind));
        decision = tables.cell(row, token.kind);
    } else if let (Decision::Fork(row), Some(detours)) = (decision, detours) {
        decision = tables.cell(row + detours.recall()? as u32, 0);
    }
    let mut ahead = *after;
    while let Decision::Look(row) = decision {
        decision = tables.cell(row, next_out_of_line(source, &mut ahead).kind);
    }
    if let Decision::Run(address) = decision { Some(address) } else { None }
}

/// The first token, and those that a few decisions look ahead to, are not worth another copy of the lexer.
#[inline(never)]
fn next_out_of_line<Source: TokenSource>(source: &mut Source, cursor: &mut Source::Cursor) -> Token {
    source.next(cursor)
}
