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

grammar! {
    mod instances;
    pub s = rows<"a"> rows<"b"> rows<"c"> rows<"d"> rows<"e"> rows<"f"> rows<"g"> rows<"h">;
    rows<A> = cells<(A "1")> cells<(A "2")> cells<(A "3")> cells<(A "4")> cells<(A "5")> cells<(A "6")> cells<(A "7")> cells<(A "8")>;
    cells<A> = parts<(A "1")> parts<(A "2")> parts<(A "3")> parts<(A "4")> parts<(A "5")> parts<(A "6")> parts<(A "7")> parts<(A "8")> parts<(A "9")>;
    parts<A> = one<(A "1")> one<(A "2")> one<(A "3")> one<(A "4")> one<(A "5")> one<(A "6")> one<(A "7")> one<(A "8")> one<(A "9")>;
    one<A> = A;
}

grammar! {
    #![engine(lr)]
    mod multiplying;
    pub s = ("a" | "A") ("b" | "B") ("c" | "C") ("d" | "D") ("e" | "E") ("f" | "F") ("g" | "G") ("h" | "H")
            ("i" | "I") ("j" | "J") ("k" | "K") "x"
          | ("a" | "A" | "1") ("b" | "B" | "1") ("c" | "C" | "1") ("d" | "D" | "1") ("e" | "E" | "1") ("f" | "F" | "1")
            ("g" | "G" | "1") ("h" | "H" | "1") ("i" | "I" | "1") ("j" | "J" | "1") ("k" | "K" | "1") "y";
}

fn main() {}
