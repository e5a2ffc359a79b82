//! The predictive driver, with its stack on the heap. It is the engine `ll`, and takes over long lists from `descent`.

use crate::event::{Event, Halt};
use crate::token::TokenSource;
use alloc::vec::Vec;
use grammar_tables::ll::{Decision, Instruction, LlTables};

/// How deep the input may nest inside a list that `descent` has handed over. Its values may drop recursively,
/// so `descent` keeps a limit here too.
pub const SPILLED_NESTING: usize = 2000;

/// Runs a routine from `cursor`, and gives the cursor before the first token that it leaves.
///
/// # Errors
/// If the tokens do not fit or nest deeper than `max_nesting`, or `listener` fails.
#[inline]
pub fn run_ll<'i, Source: TokenSource, E>(
    tables: &LlTables<'_>,
    (routine, max_nesting): (u32, usize),
    text: &'i str,
    source: &mut Source,
    mut cursor: Source::Cursor,
    mut listener: impl FnMut(Event<'i>) -> Result<(), Halt<E>>,
) -> Result<Source::Cursor, Halt<E>> {
    // Each is an address to return to, over a bit that says whether the call nests.
    let (mut returns, mut nesting) = (Vec::<u32>::with_capacity(64), 0);
    let mut after = cursor;
    let mut token = source.next(&mut after);
    let (mut instruction, mut address) = (Instruction::Jump(routine), 0);
    loop {
        match instruction {
            Instruction::Match(kind) if kind != token.kind => return Err(Halt::Syntax),
            Instruction::Match(_) => {
                listener(Event::Shift { token, text: token.text(text) })?;
                cursor = after;
                token = source.next(&mut after);
            }
            Instruction::Reduce(production) => listener(Event::Reduce { production, next: token.start })?,
            Instruction::Forbid(row) if matches!(tables.cell(row, token.kind), Decision::Fail) => {}
            Instruction::Forbid(_) => return Err(Halt::Syntax),
            Instruction::Nest(routine) | Instruction::Call(routine) | Instruction::Jump(routine) => {
                if !matches!(instruction, Instruction::Jump(_)) {
                    let nests = matches!(instruction, Instruction::Nest(_));
                    returns.push(address << 1 | u32::from(nests));
                    nesting += usize::from(nests);
                    if nesting > max_nesting {
                        return Err(Halt::OutOfStack(token.start));
                    }
                }
                let (mut decision, mut ahead) = (tables.decision(routine), after);
                if let Decision::Look(row) = decision {
                    decision = tables.cell(row, token.kind);
                }
                while let Decision::Look(row) = decision {
                    decision = tables.cell(row, source.next(&mut ahead).kind);
                }
                let Decision::Run(alternative) = decision else { return Err(Halt::Syntax) };
                address = alternative;
            }
            Instruction::Return => {
                let Some(back) = returns.pop() else { return Ok(cursor) };
                nesting -= back as usize & 1;
                address = back >> 1;
            }
        }
        instruction = tables.instruction(address);
        address += 1;
    }
}
