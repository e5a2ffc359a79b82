//! One input with two trees, and the fix for each kind.

use grammar_runtime::grammar;

grammar! {
    mod operators;
    token N = r"[0-9]+";
    e = e "+" e | e "-" e | e "*" e | "-" e | N;
}

grammar! {
    mod one_operator_forgotten;
    precedence { left "+"; left "*"; }
    e = e "+" e | e "*" e | e "/" e | "n";
}

grammar! {
    mod operators_in_a_rule;
    e = e op e | "n";
    op = "+" | "*";
}

grammar! {
    mod dangling_else;
    stmt = "if" "c" "then" stmt ["else" stmt] | "go";
}

grammar! {
    mod two_names;
    s = variable | constant;
    variable = "x";
    constant = "x";
}

grammar! {
    mod same_ebnf_twice;
    s = "a"* "a"*;
}

grammar! {
    #![bytes]
    mod bytes;
    pub v = v b"\xff" v | "a";
}

fn main() {}
