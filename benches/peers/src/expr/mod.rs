//! Arithmetic, each expression ended by `;`, evaluated in wrapping `i64` and summed.

mod chumsky;
mod generate;
mod lalrpop_logos;
mod logos_hand;
mod ours;
mod peg;
mod pest;
mod token;
mod winnow;

use crate::Contestant;
pub use generate::generate;

/// Has every kind of token.
pub const SAMPLE: &str = " 1 + 23*-(4 - -5)*6 - 7;\n(12345678901234567890123) ; ";

pub fn contestants<'a>() -> Vec<Contestant<'a, i64>> {
    vec![
        ("grammar! descent", ours::descent::parse),
        ("grammar! ll", ours::ll::parse),
        ("grammar! lr", ours::lr::parse),
        ("grammar! glr", ours::glr::parse),
        ("logos + hand-written", logos_hand::parse),
        ("winnow", winnow::parse),
        ("peg", peg::parse),
        ("LALRPOP + logos", lalrpop_logos::parse),
        ("chumsky", chumsky::parse),
        ("pest", pest::parse),
    ]
}

/// The action on an integer, the same for everyone. The needless test keeps the loop from being unrolled, which
/// costs some contestants more than their parsing does.
#[inline]
fn int(digits: &[u8]) -> i64 {
    let digits = digits.iter().take_while(|digit| digit.is_ascii_digit());
    digits.fold(0i64, |n, digit| n.wrapping_mul(10).wrapping_add(i64::from(digit - b'0')))
}
