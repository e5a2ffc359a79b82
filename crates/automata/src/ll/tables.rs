//! Writes the `LlTables`.

use crate::routines::predict::Starts;
use crate::routines::{Decision, Op, Program};
use grammar_cfg::Id;
use grammar_tables::ProductionId;
use grammar_tables::ll::{self, Instruction, LlTablesBuilder};

/// The tables of `program`, as bytes.
pub fn write(program: &Program) -> Vec<u8> {
    let (starts, row_length) = (Starts::new(program), program.token_count + 1);
    let mut tables = LlTablesBuilder { token_count: program.token_count as u32, ..LlTablesBuilder::default() };
    for ban in program.bans.iter() {
        let row = tables.rows.len();
        tables.rows.resize(row + row_length, ll::Decision::Fail.encode());
        ban.iter().for_each(|token| tables.rows[row + token.index()] = ll::Decision::Run(0).encode());
    }
    let parts = program.parts();
    for routine in program.routines.iter() {
        let mut addresses = Vec::new();
        if let Some(number) = routine.part().and_then(|part| parts.iter().position(|&it| it == part)) {
            addresses.push(tables.program.len() as u32);
            tables.program.extend([Instruction::Part(number as u32).encode(), Instruction::Return.encode()]);
        }
        for alternative in &routine.alternatives {
            addresses.push(tables.program.len() as u32);
            for (position, &op) in alternative.ops.iter().enumerate() {
                let rest = &alternative.ops[position + 1..];
                tables.program.push(Instruction::encode(match op {
                    Op::Token(token) => Instruction::Match(token.0 as u16),
                    Op::Reduce(production) => Instruction::Reduce(ProductionId(production.0)),
                    Op::Forbid(ban) => Instruction::Forbid(ban.0 * row_length as u32),
                    Op::Call(callee) if rest.is_empty() => Instruction::Jump(callee.0),
                    Op::Call(callee) if starts.can_be_empty(program, rest) => Instruction::Call(callee.0),
                    Op::Call(callee) => Instruction::Nest(callee.0),
                }));
            }
            tables.program.push(Instruction::Return.encode());
        }
        tables.decisions.push(add_rows(&routine.decision, &addresses, row_length, &mut tables.rows));
    }
    tables.to_bytes()
}

/// The cell for `decision`, whose alternatives start at `addresses`.
fn add_rows(decision: &Decision, addresses: &[u32], row_length: usize, rows: &mut Vec<u32>) -> u32 {
    let run = |position: usize| ll::Decision::Run(addresses[position]);
    match decision {
        Decision::Take(position) => run(*position).encode(),
        Decision::Part(_) => run(0).encode(),
        Decision::Fork(_) => {
            let row = rows.len();
            rows.extend((0..addresses.len()).map(|position| run(position).encode()));
            ll::Decision::Fork(row as u32).encode()
        }
        Decision::Switch { cases, default } => {
            let row = rows.len();
            rows.resize(row + row_length, default.map_or(ll::Decision::Fail, run).encode());
            for (tokens, decision) in cases {
                let cell = add_rows(decision, addresses, row_length, rows);
                tokens.iter().for_each(|token| rows[row + token.index()] = cell);
            }
            ll::Decision::Look(row as u32).encode()
        }
    }
}
