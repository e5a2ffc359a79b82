//! Undoes inlining that cannot help: it makes too many productions, or two that are the same.

use super::substitute::{self, Occurrence};
use grammar_cfg::{Cfg, Collect, Id, ProductionId, RuleId, Set, Step};

/// The most productions that conflicts may turn one production into. Past it, that one is left as written.
pub const ALTERNATIVE_BUDGET: usize = 1024;

/// What it takes to undo inlining.
pub(super) struct History {
    /// The productions of each rule before the first round: the *roots*.
    written: Vec<Vec<ProductionId>>,
    /// The root that each production was made from.
    roots: Vec<ProductionId>,
    /// A root, and a rule that is not to be inlined into it again.
    futile: Set<(ProductionId, RuleId)>,
    /// Whether some root has passed [`ALTERNATIVE_BUDGET`].
    pub is_cut_short: bool,
}

impl History {
    pub fn new(cfg: &Cfg) -> Self {
        let written = cfg.rules.iter().map_vec(|rule| rule.productions.clone());
        History { written, roots: cfg.productions.ids().collect_vec(), futile: Set::default(), is_cut_short: false }
    }

    fn root(&self, production: ProductionId) -> ProductionId {
        self.roots[production.index()]
    }

    pub fn is_futile(&self, production: ProductionId, rule: RuleId) -> bool {
        self.futile.contains(&(self.root(production), rule))
    }

    pub fn inline(&mut self, cfg: &mut Cfg, occurrence: Occurrence) {
        let (root, outer) = (self.root(occurrence.production), cfg.productions[occurrence.production].rule);
        if !cfg.rules[outer].productions.contains(&occurrence.production) {
            // Its root was restored earlier in this round.
            return;
        }
        let made = substitute::replace(cfg, occurrence);
        self.roots.resize(cfg.productions.len(), root);
        let live = &cfg.rules[outer].productions;
        let count = live.iter().filter(|&&production| self.root(production) == root).count();
        let duplicate = |&new: &ProductionId| {
            let is_same = |&&old: &&_| old != new && cfg.productions[old].symbols == cfg.productions[new].symbols;
            Some((new, *live.iter().find(is_same)?))
        };
        let culprits: Vec<RuleId> = if count > ALTERNATIVE_BUDGET {
            self.is_cut_short = true;
            cfg.productions[root].rules().collect_vec()
        } else if let Some((new, old)) = made.iter().find_map(duplicate) {
            // The grammar is ambiguous, which is best explained as it was written.
            differing_rules(cfg, new, old)
        } else {
            return;
        };
        self.futile.insert((root, occurrence.rule));
        culprits.into_iter().for_each(|rule| _ = self.futile.insert((root, rule)));
        self.restore(cfg, root);
    }

    /// Puts `root` back in place of all that was made from it.
    fn restore(&self, cfg: &mut Cfg, root: ProductionId) {
        let rule = cfg.productions[root].rule;
        let live = &mut cfg.rules[rule].productions;
        live.retain(|&production| self.root(production) != root);
        let written = &self.written[rule.index()];
        let earlier: Set<_> = written.iter().copied().take_while(|&other| other != root).collect();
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
    let rule = |step: &Step| if let Step::Reduce(id) = *step { Some(cfg.productions[id].rule) } else { None };
    differing.filter_map(rule).collect_vec()
}
