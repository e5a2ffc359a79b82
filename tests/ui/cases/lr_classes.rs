//! Each LR class refuses a grammar of the next.

use grammar_runtime::grammar;

grammar! {
    #![class(lr(0))]
    mod lr0;
    sum = "n" "+" sum | "n";
}

grammar! {
    #![class(slr(1))]
    mod slr;
    stmt = place "=" value | value;
    place = "*" value | "x";
    value = place;
}

grammar! {
    #![class(lalr(1))]
    mod lalr;
    s = "a" e "c" | "a" f "d" | "b" f "c" | "b" e "d";
    e = "x";
    f = "x";
}

grammar! {
    #![class(lr(1))]
    mod lr1;
    s = "a" s "a" | "a";
}

fn main() {}
