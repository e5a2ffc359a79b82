//! What `descent` and `ll` refuse.

use grammar_runtime::grammar;

grammar! {
    #![engine(descent)]
    mod no_lookahead_is_enough;
    s = round | square;
    round = "(" round ")" | "x";
    square = "(" square "]" | "y";
}

grammar! {
    #![engine(ll)]
    mod ambiguous;
    e = e "+" e | e "*" e | "n";
}

grammar! {
    #![engine(descent)]
    mod hidden_left_recursion;
    s = @{} s "x" | "y";
}

fn main() {}
