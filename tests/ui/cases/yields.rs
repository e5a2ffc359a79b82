//! Misuse of `#[yields]`, `#[prec(())]` and `#![lalr]`.

use grammar_runtime::grammar;

grammar! {
    mod misplaced;
    s = late | inner | empty | span | twice | inlined;
    late = "a" #[yields("b")] "b";
    inner = (#[yields("b")] "a" | "b");
    empty = #[yields()] "a";
    span = #[yields(@span)] "a";
    twice = #[prec(())] "a" #[prec(())] "b";
    #[inline]
    inlined = #[yields("b")] "a";
}

grammar! {
    mod no_tokens;
    skip SPACE = " ";
    token NAME = "name";
    s = #[yields(s, NAMES, SPACE)] NAME;
}

grammar! {
    mod nothing_is_earlier;
    s = a | b;
    a = #[yields(@end)] "x";
    b = "x";
}

grammar! {
    #![engine(lr)]
    #![lalr]
    mod merged;
    s = "1" a "p" | "1" b "q" | "2" a "q" | "2" b "p";
    a = "x";
    b = "x";
}

fn main() {}
