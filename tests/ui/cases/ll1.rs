//! The three LL(1) conflicts, and left recursion.

use grammar_runtime::grammar;

grammar! {
    #![class(ll(1))]
    mod start_alike;
    token NAME = r"[a-z]+";
    stmt = NAME "=" NAME | NAME "(" ")";
}

grammar! {
    #![class(ll(1))]
    mod both_empty;
    decl = flags "fn";
    flags = "pub"? | "const"?;
}

grammar! {
    #![class(ll(1))]
    mod starts_like_what_follows;
    list = "x" {"," "x"} "," "...";
}

grammar! {
    #![class(ll(1))]
    mod left_recursion;
    sum = term "+" "n" | "n";
    term = sum "*";
}

fn main() {}
