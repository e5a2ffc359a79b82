//! A compiler in one pass, and a stack machine that runs its code: `cargo run --example model -- [--code] FILE…`.
//!
//! There is no tree. Effects and actions check names and types, and emit reverse Polish with jumps, as the parser
//! passes them. `--code` prints that instead of running it. A program's `read` takes words from standard input.

mod compiler;
mod machine;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use compiler::{Compiler, Hole, Type};
use machine::{Instruction, Operator, Program};
use std::io;
use std::process::ExitCode;
use support::{Failure, Outcome};

grammar_runtime::grammar! {
    mod model;
    context c: &mut Compiler<'input>;

    skip r"\s+";
    #[until("}")]
    skip COMMENT = "{";
    #[display("a name")]
    token NAME = r"\p{XID_Start}\p{XID_Continue}*";
    #[display("a number")]
    token NUMBER = r"[0-9]+";

    precedence {
        left "or";
        left "and";
        left "=" "!=";
        left "<" ">" "<=" ">=";
        left "+" "-";
        left "*" "/";
        right "not";
    }

    pub program = "program" "var" declaration ++ "," block;

    declaration = new_name ++ "," ":" t:type @{ c.give_type(*t); };
    new_name = name:NAME @{ c.declare(name)?; };
    #[display("a type")]
    type -> Type = "int" => { Type::Int } | "bool" => { Type::Bool };

    block = "begin" statement ++ ";" "end";

    #[display("a statement")]
    statement
        = target:variable ":=" value:expression @{ c.assign(*target, *value)?; }
        | block
        | "while" start:here exit:condition "do" statement => { c.emit(Instruction::Jump(start)); c.land(exit) }
        | "if" exit:condition "then" statement #[greedy] past:otherwise? => { c.end_if(exit, past) }
        | "read" "(" target:variable ")" @{ c.read(*target); }
        | "write" "(" value:expression ")" @{ c.emit(Instruction::Write(*value)); };

    here -> usize = => { c.here() };
    condition -> Hole = value:expression => { c.jump_unless(value)? };
    otherwise -> Hole = "else" past:jump statement => { past };
    jump -> Hole = => { c.jump() };

    // The value of an expression is its type. Its code has been emitted by then.
    #[display("an expression")]
    expression -> Type
        = a:expression "or" b:expression => { c.binary(a, Operator::Or, b)? }
        | a:expression "and" b:expression => { c.binary(a, Operator::And, b)? }
        | a:expression "=" b:expression => { c.binary(a, Operator::Equal, b)? }
        | a:expression "!=" b:expression => { c.binary(a, Operator::NotEqual, b)? }
        | a:expression "<" b:expression => { c.binary(a, Operator::Less, b)? }
        | a:expression ">" b:expression => { c.binary(a, Operator::Greater, b)? }
        | a:expression "<=" b:expression => { c.binary(a, Operator::AtMost, b)? }
        | a:expression ">=" b:expression => { c.binary(a, Operator::AtLeast, b)? }
        | a:expression "+" b:expression => { c.binary(a, Operator::Add, b)? }
        | a:expression "-" b:expression => { c.binary(a, Operator::Subtract, b)? }
        | a:expression "*" b:expression => { c.binary(a, Operator::Multiply, b)? }
        | a:expression "/" b:expression => { c.binary(a, Operator::Divide, b)? }
        | "not" a:expression => { c.not(a)? }
        | "(" expression ")"
        | source:variable => { c.load(source) }
        | digits:NUMBER => { c.constant(digits.parse()?, Type::Int) }
        | "true" => { c.constant(1, Type::Bool) }
        | "false" => { c.constant(0, Type::Bool) };

    variable -> usize = name:NAME => { c.look_up(name)? };
}

const PRIMES: &str = include_str!("primes.model");

fn main() -> ExitCode {
    support::run_with(
        &["--code"],
        |_| PRIMES,
        |option, text| match (compile(text)?, option) {
            (program, Some(_)) => support::print(program),
            (program, None) => program.run(io::stdin().lock(), io::stdout()).map_err(Failure::Other),
        },
    )
}

fn compile(text: &str) -> Outcome<Program<'_>> {
    let mut compiler = Compiler::default();
    if model::parse_program(text, &mut compiler).is_err() {
        // Some actions have run, so recovery needs a new context.
        compiler = Compiler::default();
        model::recover_program(text, &mut compiler).into_result()?;
    }
    Ok(compiler.finish())
}
