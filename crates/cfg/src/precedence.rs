//! What the `precedence` block says of one reduction and one shift, as Bison reads it.

use crate::{Associativity, Cfg, ProductionId, TokenId};
use std::cmp::Ordering;

/// Which of a shift and a reduction precedence leaves.
#[derive(PartialEq, Eq)]
pub enum Winner {
    /// The token binds tighter.
    Shift,
    /// The production binds tighter.
    Reduce,
    /// They are `nonassoc`, so the token is an error.
    Neither,
    /// Precedence does not say, so the conflict stays.
    Both,
}

/// Holds reducing `production` against shifting `token`.
pub fn winner(cfg: &Cfg, production: ProductionId, token: TokenId) -> Winner {
    let (Some(reduce), Some(shift)) = (cfg.productions[production].level, cfg.tokens[token].level) else {
        return Winner::Both;
    };
    match (reduce.cmp(&shift), cfg.levels[shift].associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Winner::Reduce,
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Winner::Shift,
        (Ordering::Equal, Associativity::NonAssoc) => Winner::Neither,
        (Ordering::Equal, Associativity::Unspecified) => Winner::Both,
    }
}
