//! The compiler's own errors point at the tokens that the user wrote.

use grammar_runtime::grammar;

grammar! {
    mod in_action;
    pub wrong_type -> bool = n:r"[0-9]+" => { n };
    pub unknown_name -> u32 = "x" => { missing };
}

grammar! {
    mod passed_on;
    pub number -> u32 = "1";
    pub untyped = "1" => { 1 };
}

grammar! {
    mod in_group;
    pub s -> u8 = x:("a" | digit) => { drop(x); 0 };
    digit -> u8 = "1" => { 1 };
}

grammar! {
    mod differing;
    token A = r"a+";
    pub s -> u8 = x:(A | "(" A A ")") => { drop(x); 0 };
    pub t -> Vec<u8> = empty;
    empty = ();
}

fn main() {}
