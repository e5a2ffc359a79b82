//! What would explode stops at a stated limit.

use grammar_runtime::grammar;

grammar! {
    mod arguments;
    pub s = grow<"a">;
    grow<X> = X | "," grow<(X X)>;
}

grammar! {
    mod lexer;
    pub s = r"[ab]*a[ab]{20}";
}

grammar! {
    #![class(ll(16))]
    mod lookahead;
    s = x x x x x x x x x x x x x x x "1" | y y y y y y y y y y y y y y y "2";
    x = "a" | "b" | "c" | "d";
    y = "a" | "b" | "c" | "d";
}

grammar! {
    mod inlining;
    pub s = x x x x x x x x x x;
    #[inline] x = "a" | "b" | "c" | "d" | "e";
}

fn main() {}
