//! JSON by RFC 8259: built into a tree of slices, or only checked.

mod chumsky;
mod generate;
mod lalrpop_logos;
mod logos_hand;
mod ours;
mod peg;
mod pest;
mod token;
mod value;
mod winnow;

use crate::Contestant;
pub use generate::generate;
use value::{Build, Value};

/// Has every kind of token.
pub const SAMPLE: &str =
    r#" {"a\n\u00e9é": [-0.5e+10, 12345678901234567890, 0, true, false, null, [], {}], "": {"k":"\"/"}} "#;

/// serde_json is not among them: its tree unescapes strings, converts numbers and sorts keys.
pub fn builders<'a>() -> Vec<Contestant<'a, Value<'a>>> {
    [in_both(), vec![("chumsky", chumsky::parse), ("pest", pest::parse)]].concat()
}

pub fn checkers<'a>() -> Vec<Contestant<'a, ()>> {
    let serde_json = |text| serde_json::from_str::<serde::de::IgnoredAny>(text).ok().map(drop);
    [in_both(), vec![("serde_json", serde_json)]].concat()
}

fn in_both<'a, B: Build<'a>>() -> Vec<Contestant<'a, B>> {
    vec![
        ("grammar! descent", ours::descent::parse),
        ("grammar! ll", ours::ll::parse),
        ("grammar! lr", ours::lr::parse),
        ("grammar! glr", ours::glr::parse),
        ("logos + hand-written", logos_hand::parse),
        ("winnow", winnow::parse),
        ("peg", peg::parse),
        ("LALRPOP + logos", lalrpop_logos::parse),
    ]
}
