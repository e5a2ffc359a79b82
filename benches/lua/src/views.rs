//! A lossless tree, and a visit to all of it through typed views, beside the example's typed tree.

use crate::grammar::lua;
use harness::{Corpus, Race, Result, Verdict};
use viewed::Kind;
use viewed::syntax::*;

type Node<'t> = grammar_runtime::Node<'t, Kind>;

// The example's grammar, with names in place of its actions.
grammar_runtime::grammar! {
    #![syntax]
    #![skip_first_line("#")]
    mod viewed;

    skip r"[ \t\r\n\v\f]+";
    skip COMMENT = r"--[^\r\n]*";
    #[until("]$1]")]
    skip LONG_COMMENT = r"--\[(=*)\[";

    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    #[not_before(r"[A-Za-z0-9_.]")]
    token NUMBER = r"(?xi-u)
          ( [0-9]+ (\.[0-9]*)? | \.[0-9]+ ) (e[+-]?[0-9]+)?
        | 0x ( [0-9a-f]+ (\.[0-9a-f]*)? | \.[0-9a-f]+ ) (p[+-]?[0-9]+)?";

    token STRING = r#"(?x)
          " ( [^"\\\r\n] | \\ ( [abfnrtv\\"'0-9] | \r\n? | \n\r? | z[[:space:]]* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\} ) )* "
        | ' ( [^'\\\r\n] | \\ ( [abfnrtv\\"'0-9] | \r\n? | \n\r? | z[[:space:]]* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\} ) )* '"#;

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
        level COMPLETE;
        level "(";
    }

    pub chunk = block;
    block = statements:statement* returned:["return" expr ** "," [";"]];
    statement
        = ";" => Empty
        | targets:var ++ "," "=" values:expr ++ "," => Assign
        | #[prec(COMPLETE)] call
        | "::" NAME "::" => Label
        | "break" => Break
        | "goto" NAME => Goto
        | "do" block "end" => Do
        | "while" expr "do" block "end" => While
        | "repeat" block "until" expr => Repeat
        | "if" branches:branch ++ "elseif" ["else" block] "end" => If
        | "for" NAME "=" start:expr "," limit:expr step:["," expr] "do" block "end" => NumericFor
        | "for" names:NAME ++ "," "in" values:expr ++ "," "do" block "end" => GenericFor
        | "function" path:NAME ++ "." method:[":" NAME] function_body => Function
        | "local" "function" NAME function_body => LocalFunction
        | "local" variables:variable ++ "," values:["=" expr ++ ","] => Local;
    branch = expr "then" block;
    variable = NAME attribute?;
    attribute = "<" NAME ">";
    expr
        = value:("nil" | "false" | "true" | NUMBER | "...") => Constant
        | string
        | "function" function_body => Function
        | #[prec(COMPLETE)] prefix
        | table
        | left:expr
          operator:("or" | "and" | "<" | ">" | "<=" | ">=" | "~=" | "==" | "|" | "~" | "&" | "<<" | ">>" | ".."
              | "+" | "-" | "*" | "/" | "//" | "%" | "^")
          right:expr => Binary
        | #[prec(UNARY)] operator:("not" | "#" | "-" | "~") expr => Unary;
    #[inline]
    prefix = var | call | parenthesized;
    parenthesized = "(" expr ")";
    var = NAME => Name | prefix "[" expr "]" => Index | prefix "." NAME => Field;
    call = prefix [":" NAME] arguments;
    arguments = "(" values:expr ** "," ")" => List | table | string;
    string = text:(STRING | LONG_STRING);
    function_body = "(" parameters ")" block "end";
    parameters = names:NAME ++ "," ["," dots:"..."] | dots:["..."];
    table = "{" #[trailing] fields:field ** ("," | ";") "}";
    field = "[" key:expr "]" "=" value:expr => Keyed | NAME "=" expr => Named | expr;
}

pub fn race(arguments: &harness::Arguments) -> Result {
    let corpus = Corpus::agreed(arguments.texts("lua")?, judge)?;
    let mut race = Race::default();
    race.enter("tree_chunk, and every view", corpus.each(|text| visit(&viewed::tree_chunk(text))))
        .enter("the example's parse_chunk", corpus.each(lua::parse_chunk))
        .remark("It builds its typed tree and drops it, but visits nothing.");
    corpus.run(&mut race, "Lua through views", arguments.rounds);
    Ok(())
}

/// The visit must meet every name, constant and operator that the tree has.
fn judge(text: &str) -> Verdict {
    let tree = viewed::tree_chunk(text);
    if !tree.errors().is_empty() || lua::parse_chunk(text).is_err() {
        return Verdict::RefusedBy("grammar!");
    }
    let has_method = |leaf: &Node| match leaf.kind() {
        Kind::Literal_ if leaf.parent().is_some_and(|it| it.kind() == Kind::Expr) => leaf.text() != "function",
        Kind::Literal_ => leaf.text() == "...",
        _ => !leaf.is_skipped(),
    };
    Verdict::compare(visit(&tree), tree.leaves().filter(has_method).map(Node::weight).sum())
}

fn visit(tree: &grammar_runtime::Tree<Kind>) -> usize {
    Chunk::cast(tree.root()).map_or(0, |chunk| chunk.block().weight())
}

/// How many bytes of names, constants and operators there are in a part of the tree. Finding that calls every method.
trait Weight {
    fn weight(self) -> usize;
}

impl Weight for Node<'_> {
    fn weight(self) -> usize {
        self.span().len()
    }
}

fn all(parts: impl IntoIterator<Item: Weight>) -> usize {
    parts.into_iter().map(Weight::weight).sum()
}

macro_rules! weights {
    ($($view:ident: $it:ident => $weight:expr;)*) => {$(
        impl Weight for $view<'_> {
            fn weight(self) -> usize {
                let $it = self;
                $weight
            }
        }
    )*};
}

weights! {
    Block: it => all(it.statements()) + all(it.returned());
    Statement: it => match it {
        Statement::Empty(_) | Statement::Break(_) => 0,
        Statement::Assign(it) => all(it.targets()) + all(it.values()),
        Statement::Call(it) => it.weight(),
        Statement::Label(it) => it.name().weight(),
        Statement::Goto(it) => it.name().weight(),
        Statement::Do(it) => it.block().weight(),
        Statement::While(it) => it.expr().weight() + it.block().weight(),
        Statement::Repeat(it) => it.block().weight() + it.expr().weight(),
        Statement::If(it) => all(it.branches()) + all(it.block()),
        Statement::NumericFor(it) => it.name().weight() + all([it.start(), it.limit()]) + all(it.step()) + it.block().weight(),
        Statement::GenericFor(it) => all(it.names()) + all(it.values()) + it.block().weight(),
        Statement::Function(it) => all(it.path()) + all(it.method()) + it.function_body().weight(),
        Statement::LocalFunction(it) => it.name().weight() + it.function_body().weight(),
        Statement::Local(it) => all(it.variables()) + all(it.values()),
    };
    Branch: it => it.expr().weight() + it.block().weight();
    Variable: it => it.name().weight() + all(it.attribute().map(Attribute::name));
    Expr: it => match it {
        Expr::Constant(it) => it.value().weight(),
        Expr::String(it) => it.text().weight(),
        Expr::Function(it) => it.function_body().weight(),
        Expr::Prefix(it) => it.weight(),
        Expr::Table(it) => all(it.fields()),
        Expr::Binary(it) => it.left().weight() + it.operator().weight() + it.right().weight(),
        Expr::Unary(it) => it.operator().weight() + it.expr().weight(),
    };
    Prefix: it => match it {
        Prefix::Var(it) => it.weight(),
        Prefix::Call(it) => it.weight(),
        Prefix::Parenthesized(it) => it.expr().weight(),
    };
    Var: it => match it {
        Var::Name(it) => it.name().weight(),
        Var::Index(it) => it.prefix().weight() + it.expr().weight(),
        Var::Field(it) => it.prefix().weight() + it.name().weight(),
    };
    Call: it => it.prefix().weight() + all(it.name()) + match it.arguments() {
        Arguments::List(it) => all(it.values()),
        Arguments::Table(it) => all(it.fields()),
        Arguments::String(it) => it.text().weight(),
    };
    FunctionBody: it => all(it.parameters().names()) + all(it.parameters().dots()) + it.block().weight();
    Field: it => match it {
        Field::Keyed(it) => all([it.key(), it.value()]),
        Field::Named(it) => it.name().weight() + it.expr().weight(),
        Field::Expr(it) => it.weight(),
    };
}
