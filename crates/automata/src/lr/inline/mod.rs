//! Multiplies optionals, groups and rules with parameters out into their users, only where a conflict needs it.
//!
//! Each round builds the automaton and replaces one occurrence in each production that takes part in a conflict.

mod choose;
mod substitute;

use super::automaton::Automaton;
use super::construct::{self, Method};
use super::loops::check_loops;
use grammar_cfg::analysis::Sets;
use grammar_cfg::cfg::{Cfg, ProductionId, RuleId, Step};
use grammar_cfg::diagnostic::Diagnostic;
use grammar_cfg::index::Id;
use std::collections::HashSet;
use substitute::Occurrence;

/// The most productions that conflicts may turn one production into. Past it, that one is left as written.
pub const ALTERNATIVE_BUDGET: usize = 1024;

/// The most rounds of multiplying out.
pub const ROUND_BUDGET: usize = 100;

/// No round starts once the automata built so far have this many transitions and kernel items in all.
const WORK_BUDGET: usize = 6_000_000;

/// Inlines the `#[inline]` rules, multiplies out what takes part in conflicts, and builds the minimal LR(1)
/// automaton of the result. The conflicts that remain are in the automaton.
pub fn build_inlining(mut cfg: Cfg) -> Result<(Cfg, Automaton), Diagnostic> {
    substitute::marked_rules(&mut cfg)?;
    let written: Vec<Vec<ProductionId>> = cfg.rules.iter().map(|rule| rule.productions.clone()).collect();
    let mut history =
        History { written, roots: cfg.productions.ids().collect(), futile: HashSet::new(), is_cut_short: false };
    let (written_count, mut rounds, mut work) = (cfg.productions.len(), 0, 0);
    loop {
        let sets = Sets::new(&cfg);
        let mut automaton = construct::construct(&cfg, &sets, Method::Minimal)?;
        work += automaton.states.iter().map(|state| state.transitions.len() + state.kernel.len()).sum::<usize>();
        let is_spent = rounds == ROUND_BUDGET || work > WORK_BUDGET;
        automaton.is_cut_short = is_spent || history.is_cut_short;
        let occurrences = if automaton.conflicts.is_empty() || is_spent {
            Vec::new()
        } else {
            choose::occurrences(&cfg, &sets, &automaton, |production, rule| !history.is_futile(production, rule))
        };
        if occurrences.is_empty() {
            check_loops(&cfg, &automaton)?;
            // What was made last and then undone need not take up room in the tables.
            let needed = cfg.rules.iter().flat_map(|rule| &rule.productions).map(|live| live.index() + 1);
            cfg.productions.truncate(needed.fold(written_count, usize::max));
            return Ok((cfg, automaton));
        }
        occurrences.into_iter().for_each(|occurrence| history.multiply(&mut cfg, occurrence));
        rounds += 1;
    }
}

/// What it takes to undo multiplying that cannot help.
struct History {
    /// The productions of each rule before the first round: the *roots*.
    written: Vec<Vec<ProductionId>>,
    /// The root that each production was made from.
    roots: Vec<ProductionId>,
    /// A root, and a rule that is not to be multiplied into it again.
    futile: HashSet<(ProductionId, RuleId)>,
    /// Whether some root has passed [`ALTERNATIVE_BUDGET`].
    is_cut_short: bool,
}

impl History {
    fn root(&self, production: ProductionId) -> ProductionId {
        self.roots[production.index()]
    }

    fn is_futile(&self, production: ProductionId, rule: RuleId) -> bool {
        self.futile.contains(&(self.root(production), rule))
    }

    fn multiply(&mut self, cfg: &mut Cfg, occurrence: Occurrence) {
        let (root, outer) = (self.root(occurrence.production), cfg.productions[occurrence.production].rule);
        if !cfg.rules[outer].productions.contains(&occurrence.production) {
            // Its root was restored earlier in this round.
            return;
        }
        let made = substitute::replace(cfg, occurrence);
        self.roots.resize(cfg.productions.len(), root);
        let live = &cfg.rules[outer].productions;
        let family: Vec<_> = live.iter().copied().filter(|&production| self.root(production) == root).collect();
        let twins = || {
            let twin = |&new: &ProductionId| {
                let is_twin = |&&old: &&_| old != new && cfg.productions[old].symbols == cfg.productions[new].symbols;
                live.iter().find(is_twin).map(|&old| (new, old))
            };
            made.iter().find_map(twin)
        };
        let culprits = if family.len() > ALTERNATIVE_BUDGET {
            self.is_cut_short = true;
            cfg.productions[root].rules().collect()
        } else if let Some((new, old)) = twins() {
            // The grammar is ambiguous, which is best explained as it was written.
            differing_rules(cfg, new, old)
        } else {
            return;
        };
        self.futile.extend(culprits.into_iter().chain([occurrence.rule]).map(|rule| (root, rule)));
        self.restore(cfg, root);
    }

    /// Puts `root` back in place of all that was made from it.
    fn restore(&self, cfg: &mut Cfg, root: ProductionId) {
        let rule = cfg.productions[root].rule;
        let live = &mut cfg.rules[rule].productions;
        live.retain(|&production| self.root(production) != root);
        let written = &self.written[rule.index()];
        let earlier: HashSet<_> = written.iter().take_while(|&&other| other != root).collect();
        live.insert(live.partition_point(|&production| earlier.contains(&self.root(production))), root);
    }
}

/// The rules that two productions with the same symbols derive in different ways.
fn differing_rules(cfg: &Cfg, a: ProductionId, b: ProductionId) -> Vec<RuleId> {
    let (a, b) = (cfg.steps(a), cfg.steps(b));
    let start = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[start..], &b[start..]);
    let end = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
    let differing = a[..a.len() - end].iter().chain(&b[..b.len() - end]);
    differing
        .filter_map(|step| match *step {
            Step::Reduce(production) => Some(cfg.productions[production].rule),
            Step::Symbol(_) => None,
        })
        .collect()
}
