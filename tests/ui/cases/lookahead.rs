//! Grammars that are not ambiguous, but whose choice comes too early.

use grammar_runtime::grammar;

grammar! {
    mod inline;
    s = getter args "." | setter args "=";
    getter = "x";
    setter = "x";
    args = "(" args? ")";
}

grammar! {
    mod effect;
    s = @{} args "." | args "=";
    args = "(" args? ")";
}

grammar! {
    #![engine(lr)]
    mod two_tokens;
    s = label "x" ":" | name "x" "=";
    label = "a" label | "a";
    name = "a" | "b" name;
}

fn main() {}
