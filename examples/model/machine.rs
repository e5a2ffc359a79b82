//! Reverse Polish with jumps, and the stack machine that runs it. A `bool` is 0 or 1, and variables start at 0.

use super::compiler::Type;
use std::error::Error;
use std::fmt;
use std::io::{self, BufRead, Write};

#[derive(Default)]
pub struct Program<'a> {
    /// Their names, by number.
    pub variables: Vec<&'a str>,
    pub code: Vec<Instruction>,
}

#[derive(Clone, Copy)]
pub enum Instruction {
    Push(i64),
    Load(usize),
    Store(usize),
    Not,
    Binary(Operator),
    Jump(usize),
    JumpUnless(usize),
    Read(Type),
    Write(Type),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Program<'_> {
    /// Reads words from `input`, and writes a value a line to `output`.
    pub fn run(&self, mut input: impl BufRead, mut output: impl Write) -> Result<(), Box<dyn Error>> {
        let (mut memory, mut stack, mut next) = (vec![0; self.variables.len()], Vec::new(), 0);
        while let Some(&instruction) = self.code.get(next) {
            next += 1;
            let mut pop = || stack.pop().expect("operands are emitted before their operator");
            match instruction {
                Instruction::Push(value) => stack.push(value),
                Instruction::Load(variable) => stack.push(memory[variable]),
                Instruction::Store(variable) => memory[variable] = pop(),
                Instruction::Not => {
                    let operand = pop();
                    stack.push(1 - operand);
                }
                Instruction::Binary(operator) => {
                    let (right, left) = (pop(), pop());
                    let result = operator.apply(left, right);
                    stack.push(result.ok_or_else(|| format!("{left} {operator} {right} has no 64-bit value"))?);
                }
                Instruction::Jump(target) => next = target,
                Instruction::JumpUnless(target) => next = if pop() == 0 { target } else { next },
                Instruction::Read(wanted) => stack.push(read(&mut input, wanted)?),
                Instruction::Write(Type::Int) => writeln!(output, "{}", pop())?,
                Instruction::Write(Type::Bool) => writeln!(output, "{}", pop() != 0)?,
            }
        }
        Ok(())
    }
}

fn read(input: impl BufRead, wanted: Type) -> Result<i64, Box<dyn Error>> {
    let is_blank = |byte: &io::Result<u8>| byte.as_ref().is_ok_and(u8::is_ascii_whitespace);
    let bytes = input.bytes().skip_while(is_blank).take_while(|byte| !is_blank(byte));
    let word = String::from_utf8(bytes.collect::<Result<_, _>>()?)?;
    let value = match wanted {
        Type::Int => word.parse().ok(),
        Type::Bool => word.parse::<bool>().ok().map(i64::from),
    };
    let found = if word.is_empty() { "the end of the input".into() } else { format!("`{word}`") };
    Ok(value.ok_or_else(|| format!("`read` expected {wanted}, found {found}"))?)
}

impl Operator {
    fn apply(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Self::Or => Some(a | b),
            Self::And => Some(a & b),
            Self::Equal => Some((a == b).into()),
            Self::NotEqual => Some((a != b).into()),
            Self::Less => Some((a < b).into()),
            Self::Greater => Some((a > b).into()),
            Self::AtMost => Some((a <= b).into()),
            Self::AtLeast => Some((a >= b).into()),
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => a.checked_div(b),
        }
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(["or", "and", "=", "!=", "<", ">", "<=", ">=", "+", "-", "*", "/"][*self as usize])
    }
}

/// An instruction a line, after its address.
impl fmt::Display for Program<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (address, &instruction) in self.code.iter().enumerate() {
            write!(f, "{address}: ")?;
            match instruction {
                Instruction::Push(value) => writeln!(f, "{value}"),
                Instruction::Load(variable) => writeln!(f, "{}", self.variables[variable]),
                Instruction::Store(variable) => writeln!(f, "store {}", self.variables[variable]),
                Instruction::Not => writeln!(f, "not"),
                Instruction::Binary(operator) => writeln!(f, "{operator}"),
                Instruction::Jump(target) => writeln!(f, "jump {target}"),
                Instruction::JumpUnless(target) => writeln!(f, "jump {target} if false"),
                Instruction::Read(wanted) => writeln!(f, "read {wanted}"),
                Instruction::Write(given) => writeln!(f, "write {given}"),
            }?;
        }
        write!(f, "{}: end", self.code.len())
    }
}
