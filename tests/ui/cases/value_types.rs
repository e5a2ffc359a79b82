//! A type that cannot work gives one error, on the type.

use grammar_runtime::grammar;

pub enum Step<'a> {
    Named(&'a str),
}

grammar! {
    mod hidden_lifetime;
    context depth: &mut usize;
    pub s -> Step = "(" s ")" | name:r"[a-z]+" => { *depth += 1; Step::Named(name) };
}

grammar! {
    mod opaque;
    pub s -> impl Iterator<Item = u8> = text:r"[a-z]+" => { text.bytes() };
}

fn main() {}
