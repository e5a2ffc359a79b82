//! The LL tables: a program for each routine of a top-down parser, and rows that choose among its alternatives.

use crate::ids::{ProductionId, TokenKind};
use crate::section::table_format;

table_format! {
    /// The routines of a top-down parser.
    LlTables, LlTablesBuilder {
        /// How many tokens the grammar has. A row has a cell for each, and one more for invalid text.
        token_count: number,
        /// The [`Instruction`]s of every alternative, one after another.
        program: u32s,
        /// The rows, one after another. A cell is a [`Decision`].
        rows: u32s,
        /// By routine: the [`Decision`] that starts it.
        decisions: u32s,
    }
}

/// A step of an alternative.
#[derive(Clone, Copy)]
pub enum Instruction {
    /// Takes this token.
    Match(TokenKind),
    /// Completes this production.
    Reduce(ProductionId),
    /// Fails unless the next token's cell, in the row that starts here, is [`Decision::Fail`].
    Forbid(u32),
    /// Calls this routine. A token must still come after it, so it counts as nesting.
    Nest(u32),
    /// Calls this routine.
    Call(u32),
    /// Ends in this routine.
    Jump(u32),
    /// Ends.
    Return,
    /// Runs this part on the LR tables.
    Part(u32),
}

impl Instruction {
    /// Its number in a table: the low three bits say what it is, and the rest are its operand.
    pub fn encode(self) -> u32 {
        match self {
            Instruction::Match(token) => u32::from(token) << 3,
            Instruction::Reduce(production) => production.0 << 3 | 1,
            Instruction::Forbid(row) => row << 3 | 2,
            Instruction::Nest(routine) => routine << 3 | 3,
            Instruction::Call(routine) => routine << 3 | 4,
            Instruction::Jump(routine) => routine << 3 | 5,
            Instruction::Return => 6,
            Instruction::Part(part) => part << 3 | 7,
        }
    }

    #[inline(always)]
    fn decode(number: u32) -> Self {
        match (number & 7, number >> 3) {
            (0, token) => Instruction::Match(token as TokenKind),
            (1, production) => Instruction::Reduce(ProductionId(production)),
            (2, row) => Instruction::Forbid(row),
            (3, routine) => Instruction::Nest(routine),
            (4, routine) => Instruction::Call(routine),
            (5, routine) => Instruction::Jump(routine),
            (7, part) => Instruction::Part(part),
            _ => Instruction::Return,
        }
    }
}

/// How far the choice of an alternative has got.
#[derive(Clone, Copy)]
pub enum Decision {
    /// None fits.
    Fail,
    /// It is the one at this address of the program.
    Run(u32),
    /// It depends on one more token, in the row that starts here.
    Look(u32),
    /// It depends on a fork of the LR tables. The row that starts here has a cell for each action of that.
    Fork(u32),
}

impl Decision {
    /// Its number in a table: the low two bits say what it is, and the rest where.
    pub fn encode(self) -> u32 {
        match self {
            Decision::Fail => 0,
            Decision::Run(address) => address << 2 | 1,
            Decision::Look(row) => row << 2 | 2,
            Decision::Fork(row) => row << 2 | 3,
        }
    }

    #[inline(always)]
    fn decode(number: u32) -> Self {
        match (number & 3, number >> 2) {
            (1, address) => Decision::Run(address),
            (2, row) => Decision::Look(row),
            (3, row) => Decision::Fork(row),
            _ => Decision::Fail,
        }
    }
}

impl LlTables<'_> {
    /// The instruction at `address`.
    #[inline(always)]
    pub fn instruction(&self, address: u32) -> Instruction {
        Instruction::decode(self.program.get(address as usize))
    }

    /// The decision that starts `routine`.
    #[inline(always)]
    pub fn decision(&self, routine: u32) -> Decision {
        Decision::decode(self.decisions.get(routine as usize))
    }

    /// Whether the row that starts at `row` tells `token` from those that cannot stand.
    #[inline]
    pub fn tests(&self, row: u32, token: TokenKind) -> bool {
        self.rows.get(row as usize + usize::from(token)) != self.rows.get((row + self.token_count) as usize)
    }

    /// The cell of `token` in the row that starts at `row`.
    #[inline(always)]
    pub fn cell(&self, row: u32, token: TokenKind) -> Decision {
        Decision::decode(self.rows.get(row as usize + usize::from(token).min(self.token_count as usize)))
    }
}
