//! The syntax of Lua 5.4, rule for rule as in section 9 of its manual.

use super::ast::*;

grammar_runtime::grammar! {
    // The tree drops recursively. Lua itself stops at 200 levels, each of which is a few rules.
    #![max_depth(1000)]
    #![skip_first_line("#")]
    pub mod lua;

    skip r"[ \t\r\n\v\f]+";
    skip COMMENT = r"--[^\r\n]*";
    #[until("]$1]")]
    skip LONG_COMMENT = r"--\[(=*)\[";

    #[display("a name")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    // `3x` and `1..2` are malformed numbers, not several tokens.
    #[display("a number")]
    #[not_before(r"[A-Za-z0-9_.]")]
    token NUMBER = r"(?xi-u)
          ( [0-9]+ (\.[0-9]*)? | \.[0-9]+ ) (e[+-]?[0-9]+)?
        | 0x ( [0-9a-f]+ (\.[0-9a-f]*)? | \.[0-9a-f]+ ) (p[+-]?[0-9]+)?";

    #[display("a string")]
    token STRING = r#"(?x)
          " ( [^"\\\r\n] | \\ ( [abfnrtv\\"'0-9] | \r\n? | \n\r? | z[[:space:]]* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\} ) )* "
        | ' ( [^'\\\r\n] | \\ ( [abfnrtv\\"'0-9] | \r\n? | \n\r? | z[[:space:]]* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\} ) )* '"#;

    #[display("a long string")]
    #[until("]$1]")]
    token LONG_STRING = r"\[(=*)\[";

    precedence {
        left "or";
        left "and";
        left "<" ">" "<=" ">=" "~=" "==";
        left "|";
        left "~";
        left "&";
        left "<<" ">>";
        right "..";
        left "+" "-";
        left "*" "/" "//" "%";
        level UNARY;
        right "^";
        // A `(` goes on with a call rather than start the next statement, even on a new line.
        level COMPLETE;
        level "(";
    }

    pub chunk -> Block<'input> = block;

    block -> Block<'input>
        = statements:statement* returned:["return" expr ** "," [";"]] => { Block { statements, returned } };

    #[display("a statement")]
    statement -> Statement<'input>
        = ";" => { Statement::Empty }
        | targets:var ++ "," "=" values:expr ++ "," => { Statement::Assign { targets, values } }
        | #[prec(COMPLETE)] call:call => { Statement::Call(call) }
        | "::" name:NAME "::" => { Statement::Label(name) }
        | "break" => { Statement::Break }
        | "goto" name:NAME => { Statement::Goto(name) }
        | "do" body:block "end" => { Statement::Do(body) }
        | "while" condition:expr "do" body:block "end" => { Statement::While(Box::new(Guarded { condition, body })) }
        | "repeat" body:block "until" condition:expr => { Statement::Repeat(Box::new(Guarded { condition, body })) }
        | "if" branches:branch ++ "elseif" otherwise:["else" block] "end"
            => { Statement::If { branches, otherwise: otherwise.map(Box::new) } }
        | "for" name:NAME "=" start:expr "," limit:expr step:["," expr] "do" body:block "end"
            => { Statement::NumericFor(Box::new(NumericFor { name, start, limit, step, body })) }
        | "for" names:NAME ++ "," "in" values:expr ++ "," "do" body:block "end"
            => { Statement::GenericFor(Box::new(GenericFor { names, values, body })) }
        | "function" path:NAME ++ "." method:[":" NAME] function:function_body
            => { Statement::Function { path, method, function } }
        | "local" "function" name:NAME function:function_body => { Statement::LocalFunction { name, function } }
        | "local" variables:variable ++ "," values:["=" expr ++ ","]
            => { Statement::Local { variables, values: values.unwrap_or_default() } };

    branch -> Guarded<'input> = condition:expr "then" body:block => { Guarded { condition, body } };

    variable -> Variable<'input> = name:NAME attribute:attribute? => { Variable { name, attribute } };

    attribute -> Attribute = "<" name:NAME ">" => {
        match name {
            "const" => Attribute::Const,
            "close" => Attribute::Close,
            _ => Err(format!("unknown attribute `{name}`: expected `const` or `close`"))?,
        }
    };

    #[display("an expression")]
    expr -> Expr<'input>
        = "nil" => { Expr::Nil }
        | "false" => { Expr::Bool(false) }
        | "true" => { Expr::Bool(true) }
        | text:NUMBER => { Expr::Number(text) }
        | string
        | "..." => { Expr::Varargs }
        | "function" function:function_body => { Expr::Function(function) }
        | #[prec(COMPLETE)] prefix
        | table
        | a:expr "or" b:expr => { BinaryOp::Or.of(a, b) }
        | a:expr "and" b:expr => { BinaryOp::And.of(a, b) }
        | a:expr "<" b:expr => { BinaryOp::Less.of(a, b) }
        | a:expr ">" b:expr => { BinaryOp::Greater.of(a, b) }
        | a:expr "<=" b:expr => { BinaryOp::LessOrEqual.of(a, b) }
        | a:expr ">=" b:expr => { BinaryOp::GreaterOrEqual.of(a, b) }
        | a:expr "~=" b:expr => { BinaryOp::NotEqual.of(a, b) }
        | a:expr "==" b:expr => { BinaryOp::Equal.of(a, b) }
        | a:expr "|" b:expr => { BinaryOp::BitOr.of(a, b) }
        | a:expr "~" b:expr => { BinaryOp::BitXor.of(a, b) }
        | a:expr "&" b:expr => { BinaryOp::BitAnd.of(a, b) }
        | a:expr "<<" b:expr => { BinaryOp::ShiftLeft.of(a, b) }
        | a:expr ">>" b:expr => { BinaryOp::ShiftRight.of(a, b) }
        | a:expr ".." b:expr => { BinaryOp::Concat.of(a, b) }
        | a:expr "+" b:expr => { BinaryOp::Add.of(a, b) }
        | a:expr "-" b:expr => { BinaryOp::Subtract.of(a, b) }
        | a:expr "*" b:expr => { BinaryOp::Multiply.of(a, b) }
        | a:expr "/" b:expr => { BinaryOp::Divide.of(a, b) }
        | a:expr "//" b:expr => { BinaryOp::FloorDivide.of(a, b) }
        | a:expr "%" b:expr => { BinaryOp::Modulo.of(a, b) }
        | a:expr "^" b:expr => { BinaryOp::Power.of(a, b) }
        | #[prec(UNARY)] "not" a:expr => { UnaryOp::Not.of(a) }
        | #[prec(UNARY)] "#" a:expr => { UnaryOp::Length.of(a) }
        | #[prec(UNARY)] "-" a:expr => { UnaryOp::Negate.of(a) }
        | #[prec(UNARY)] "~" a:expr => { UnaryOp::BitNot.of(a) };

    // Inlined, so that the parser need not say whether a call is a statement or a prefix before it sees a `(`.
    // It has no action of its own, which would have to wait, and make all the others wait too.
    #[inline]
    prefix -> Expr<'input> = var | call | parenthesized;

    parenthesized -> Expr<'input> = "(" inner:expr ")" => { Expr::Parenthesized(Box::new(inner)) };

    var -> Expr<'input>
        = name:NAME => { Expr::Name(name) }
        | table:prefix "[" key:expr "]" => { Expr::Index(Box::new([table, key])) }
        | table:prefix "." name:NAME => { Expr::Field(Box::new(table), name) };

    call -> Expr<'input> = callee:prefix method:[":" NAME] arguments:arguments
        => { Expr::Call(Box::new(Call { callee, method, arguments })) };

    arguments -> Vec<Expr<'input>> = "(" expr ** "," ")" | only:(table | string) => { vec![only] };

    string -> Expr<'input> = text:(STRING | LONG_STRING) => { Expr::String(text) };

    function_body -> Box<Function<'input>> = "(" (parameters, is_variadic):parameters ")" body:block "end"
        => { Box::new(Function { parameters, is_variadic, body }) };

    parameters -> (Vec<&'input str>, bool)
        = names:NAME ++ "," dots:["," "..."] => { (names, dots.is_some()) }
        | dots:["..."] => { (Vec::new(), dots.is_some()) };

    table -> Expr<'input> = "{" #[trailing] fields:field ** ("," | ";") "}" => { Expr::Table(fields) };

    #[display("a field")]
    field -> Field<'input>
        = "[" key:expr "]" "=" value:expr => { Field::Keyed(key, value) }
        | name:NAME "=" value:expr => { Field::Named(name, value) }
        | value:expr => { Field::Positional(value) };
}
