//! The classes that are not about LR conflicts.

use grammar_runtime::grammar;

grammar! {
    #![class(strong_ll(2))]
    mod strong;
    s = "a" x "a" "a" | "b" x "b" "a";
    x = "b" | ();
}

grammar! {
    #![class(simple_ll(1))]
    mod simple;
    s = a | "x" | "x" "y";
    a = "a";
}

grammar! {
    #![class(regular)]
    mod regular;
    s = "(" s ")" | "x";
}

grammar! {
    #![class(operator_precedence)]
    mod floyd;
    e = e "+" e | "n";
}

grammar! {
    #![class(simple_precedence)]
    mod wirth;
    e = e "+" t | t;
    t = t "*" "n" | "n";
}

fn main() {}
