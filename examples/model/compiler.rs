//! The context of the grammar's actions: the names declared so far, and the code emitted so far.

use super::machine::{Instruction, Operator, Program};
use std::collections::HashMap;
use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Int,
    Bool,
}

/// The address of a jump whose target is not known yet.
pub struct Hole(usize);

#[derive(Default)]
pub struct Compiler<'a> {
    program: Program<'a>,
    /// The number of each variable.
    scope: HashMap<&'a str, usize>,
    /// By number. The names of a declaration have none until its `:`.
    types: Vec<Type>,
}

impl<'a> Compiler<'a> {
    pub fn finish(self) -> Program<'a> {
        self.program
    }

    pub fn declare(&mut self, name: &'a str) -> Result<(), String> {
        if self.scope.insert(name, self.program.variables.len()).is_some() {
            return Err(format!("`{name}` is declared twice"));
        }
        self.program.variables.push(name);
        Ok(())
    }

    /// Ends a declaration.
    pub fn give_type(&mut self, declared: Type) {
        self.types.resize(self.program.variables.len(), declared);
    }

    pub fn look_up(&self, name: &str) -> Result<usize, String> {
        self.scope.get(name).copied().ok_or_else(|| format!("`{name}` is not declared"))
    }

    pub fn assign(&mut self, variable: usize, value: Type) -> Result<(), String> {
        let (name, declared) = (self.program.variables[variable], self.types[variable]);
        if value != declared {
            return Err(format!("`{name}` is {declared}, but the value is {value}"));
        }
        self.emit(Instruction::Store(variable));
        Ok(())
    }

    pub fn read(&mut self, variable: usize) {
        self.emit(Instruction::Read(self.types[variable]));
        self.emit(Instruction::Store(variable));
    }

    pub fn load(&mut self, variable: usize) -> Type {
        self.emit(Instruction::Load(variable));
        self.types[variable]
    }

    pub fn constant(&mut self, value: i64, its_type: Type) -> Type {
        self.emit(Instruction::Push(value));
        its_type
    }

    pub fn not(&mut self, operand: Type) -> Result<Type, String> {
        self.emit(Instruction::Not);
        if operand == Type::Bool { Ok(operand) } else { Err(format!("`not` needs bool, not {operand}")) }
    }

    pub fn binary(&mut self, left: Type, operator: Operator, right: Type) -> Result<Type, String> {
        use Operator::*;
        let (operand, result) = match operator {
            Or | And => (Type::Bool, Type::Bool),
            Equal | NotEqual => (left, Type::Bool),
            Less | Greater | AtMost | AtLeast => (Type::Int, Type::Bool),
            Add | Subtract | Multiply | Divide => (Type::Int, Type::Int),
        };
        if (left, right) != (operand, operand) {
            return Err(format!("`{operator}` needs {operand} and {operand}, not {left} and {right}"));
        }
        self.emit(Instruction::Binary(operator));
        Ok(result)
    }

    pub fn jump_unless(&mut self, condition: Type) -> Result<Hole, String> {
        if condition != Type::Bool {
            return Err(format!("a condition must be bool, not {condition}"));
        }
        self.emit(Instruction::JumpUnless(0));
        Ok(Hole(self.here() - 1))
    }

    pub fn jump(&mut self) -> Hole {
        self.emit(Instruction::Jump(0));
        Hole(self.here() - 1)
    }

    /// `exit` is taken where the condition fails. If there is an `else`, `past` jumps over it, and stands just
    /// before it.
    pub fn end_if(&mut self, exit: Hole, past: Option<Hole>) {
        self.fill(exit, past.as_ref().map_or(self.here(), |past| past.0 + 1));
        if let Some(past) = past {
            self.land(past);
        }
    }

    /// Makes a jump go to the next instruction.
    pub fn land(&mut self, hole: Hole) {
        self.fill(hole, self.here());
    }

    /// The address of the next instruction.
    pub fn here(&self) -> usize {
        self.program.code.len()
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.program.code.push(instruction);
    }

    fn fill(&mut self, hole: Hole, address: usize) {
        if let Instruction::Jump(target) | Instruction::JumpUnless(target) = &mut self.program.code[hole.0] {
            *target = address;
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if *self == Type::Int { "int" } else { "bool" })
    }
}
