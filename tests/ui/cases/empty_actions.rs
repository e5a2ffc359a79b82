//! A block that gives no value has its type error on its own braces.

use grammar_runtime::grammar;

pub enum Lexeme {
    Number,
}

grammar! {
    mod actions;
    token NAME = r"[a-z]+";
    token SHORT = NAME if {};
    pub s -> u32 = SHORT => {} | digits:r"[0-9]+" => { digits.parse::<u32>()?; };
}

grammar! {
    mod values;
    extern Lexeme { NUMBER -> u32 = Lexeme::Number => {}; }
    pub s -> u32 = NUMBER;
}

fn main() {}
