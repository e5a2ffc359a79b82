//! Inlines optionals, groups and rules with parameters into their users, only where a conflict needs it.
//!
//! Each round builds the automaton and replaces one occurrence in each production that takes part in a conflict.

mod choose;
mod history;
mod substitute;

pub use history::ALTERNATIVE_BUDGET;

use super::automaton::Automaton;
use super::construct::{Method, construct};
use super::loops::check_loops;
use grammar_cfg::{Cfg, Diagnostic, Id, Sets};
use history::History;

/// The most rounds of inlining.
pub const ROUND_BUDGET: usize = 100;

/// No round starts once the automata built so far have this many transitions and kernel items in all.
const WORK_BUDGET: usize = 6_000_000;

/// Inlines the `#[inline]` rules, inlines what takes part in conflicts, and builds the minimal LR(1)
/// automaton of the result, or with `#![lalr]` the LALR(1) one. The conflicts that remain are in the automaton.
pub fn build_inlining(mut cfg: Cfg) -> Result<(Cfg, Automaton), Diagnostic> {
    substitute::marked_rules(&mut cfg)?;
    let mut history = History::new(&cfg);
    let (written_count, mut rounds, mut work) = (cfg.productions.len(), 0, 0);
    loop {
        let sets = Sets::new(&cfg);
        let mut automaton = construct(&cfg, &sets, if cfg.is_lalr { Method::Lalr } else { Method::Minimal })?;
        work += automaton.size();
        let is_spent = rounds == ROUND_BUDGET || work > WORK_BUDGET;
        automaton.is_cut_short = is_spent || history.is_cut_short;
        let occurrences = if automaton.conflicts.is_empty() || is_spent {
            Vec::new()
        } else {
            choose::occurrences(&cfg, &sets, &automaton, &|production, rule| !history.is_futile(production, rule))
        };
        if occurrences.is_empty() {
            check_loops(&cfg, &automaton)?;
            // What was made last and then undone need not take up room in the tables.
            let needed = cfg.all_productions().fold(written_count, |count, (live, _)| count.max(live.index() + 1));
            cfg.productions.truncate(needed);
            return Ok((cfg, automaton));
        }
        occurrences.into_iter().for_each(|occurrence| history.inline(&mut cfg, occurrence));
        rounds += 1;
    }
}
