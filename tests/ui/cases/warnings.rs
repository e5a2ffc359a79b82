//! Warnings, which are errors here only so that they are compared.

#![deny(warnings)]

use grammar_runtime::grammar;

grammar! {
    mod unused;
    token NEVER = "never";
    precedence { left "%"; }
    pub s = "a";
    forgotten = "b";
}

grammar! {
    #![allow(unused)]
    mod allowed;
    token NEVER = "never";
    pub s = "a";
    forgotten = "b";
}

grammar! {
    mod unreachable;
    precedence { level "b"; level "a"; }
    pub s = a "b" | "a" "b" "c";
    a = "a";
}

grammar! {
    mod plain_string;
    token N = "[0-9]+";
    pub s = N;
}

grammar! {
    mod unused_label;
    pub s -> u8 = a:"a" => { 0 };
}

grammar! {
    #![bytes]
    mod dot_in_a_count;
    #[counted(big_endian)] token DATA = r"\x01(..)";
    #[counted(big_endian)] token SOUND = r"(?s)\x02(..)";
    pub s = DATA | SOUND;
}

fn main() {}
