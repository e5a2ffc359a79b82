//! A small language. It has no actions and no types: the labels and the names give it a typed tree.

grammar_runtime::grammar! {
    #![syntax]
    // The formatter calls itself for each level.
    #![max_depth(500)]
    pub mod script;

    skip r"\s+";
    skip COMMENT = r"//[^\r\n]*";
    #[until("*/")]
    skip BLOCK_COMMENT = "/*";

    #[display("a name")]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    #[display("a number")]
    token NUMBER = r"[0-9]+";
    #[display("a string")]
    token STRING = r#""([^"\\\r\n]|\\[^\r\n])*""#;

    precedence {
        left "||";
        left "&&";
        nonassoc "==" "!=" "<" "<=" ">" ">=";
        left "+" "-";
        left "*" "/" "%";
        level PREFIX;
    }

    /// A whole text.
    pub file = statements:statement*;

    #[display("a statement")]
    statement
        = "fn" name:NAME "(" #[trailing] parameters:NAME ** "," ")" body:block => Function
        | "let" name:NAME ["=" value:expr] ";" => Let
        | target:NAME "=" value:expr ";" => Assign
        | "while" condition:expr body:block => While
        | "return" value:expr? ";" => Return
        | "if" branches:branch ++ ("else" "if") ["else" otherwise:block] => If
        | call ";" => Call;

    /// What runs if a condition holds.
    branch = condition:expr body:block;
    block = "{" statements:statement* close:"}";

    #[display("an expression")]
    expr
        = left:expr
          operator:("||" | "&&" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "+" | "-" | "*" | "/" | "%")
          right:expr => Binary
        | #[prec(PREFIX)] operator:("-" | "!") operand:expr => Prefix
        | "(" inner:expr ")" => Enclosed
        | text:(NAME | NUMBER | STRING) => Atom
        | call;

    call = NAME "(" #[trailing] arguments:expr ** "," ")";
}
