//! The model language. Its marks, such as `#[defines]`, are for its language server, in `grammar-server/examples`.

use super::compiler::{Compiler, Hole, Type};
use super::machine::{Instruction, Operator};

grammar_runtime::grammar! {
    pub mod model;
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
    new_name = #[defines(variable)] name:NAME @{ c.declare(name)?; };
    #[display("a type")]
    type -> Type = #[highlight(type)] "int" => { Type::Int } | #[highlight(type)] "bool" => { Type::Bool };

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

    variable -> usize = #[refers] name:NAME => { c.look_up(name)? };
}
