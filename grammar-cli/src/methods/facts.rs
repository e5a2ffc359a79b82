//! What the general methods know of a grammar, to drop hopeless branches early.

use crate::names::Names;
use grammar_core::cfg::{Cfg, RuleId, Sets, Shortest};

/// A grammar with its first tokens and shortest lengths.
pub struct Facts {
    pub names: Names,
    pub entry: RuleId,
    pub sets: Sets,
    pub shortest: Shortest,
}

impl Facts {
    pub fn new(cfg: Cfg, entry: usize) -> Facts {
        Facts {
            entry: cfg.entries[entry],
            sets: Sets::new(&cfg),
            shortest: Shortest::new(&cfg),
            names: Names::new(cfg),
        }
    }
}
