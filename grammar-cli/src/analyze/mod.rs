//! What can be said of a grammar as written, conflicts or not. What would take too long is `None`.

mod classes;
pub mod first_k;
mod json;
pub mod precedence_functions;
mod text;

use classes::{Automata, Built};
use first_k::{FirstK, Strings};
use grammar_core::cfg::analysis::{Relations, Sets};
use grammar_core::cfg::{Cfg, IndexVec, RuleId, TokenId};
use grammar_core::lr::{Automaton, ConflictCounts, Method};
use grammar_core::notation::{Class, Grammar};

/// The lengths of the strings in FIRST and FOLLOW.
const LOOKAHEADS: [usize; 2] = [1, 2];

/// The facts about one grammar.
pub struct Analysis<'g> {
    cfg: &'g Cfg,
    /// Each class, and whether the grammar is in it.
    pub classes: Vec<(Class, Option<bool>)>,
    /// Its states are those of LR(0).
    lalr: Option<Size>,
    minimal: Option<Size>,
    canonical: Option<Size>,
    /// For each of [`LOOKAHEADS`].
    sets: [SetsK<'g>; 2],
    operator_relations: Option<Relations>,
}

/// An automaton in figures.
#[derive(Clone, Copy)]
struct Size {
    states: usize,
    conflicts: ConflictCounts,
}

struct SetsK<'g> {
    k: usize,
    first: Option<FirstK<'g>>,
    follow: Option<IndexVec<RuleId, Strings>>,
}

/// Each class and whether `grammar` is in it, without the rest of an [`Analysis`]. `cfg` is as for that.
pub fn classes(grammar: &Grammar, cfg: &Cfg) -> Vec<(Class, Option<bool>)> {
    let sets = Sets::new(cfg);
    let automata = Automata::new(cfg, &sets);
    let [lalr, minimal] = [Method::Lalr, Method::Minimal].map(|method| automata.build(method));
    classes::verdicts(grammar, &automata, lalr.as_ref(), minimal.as_ref())
}

impl<'g> Analysis<'g> {
    /// Analyses `grammar`, of which `cfg` is the lowering with left-recursive repetitions.
    pub fn new(grammar: &Grammar, cfg: &'g Cfg) -> Self {
        let sets = Sets::new(cfg);
        let automata = Automata::new(cfg, &sets);
        let (lalr, minimal) = (automata.build(Method::Lalr), automata.build(Method::Minimal));
        let sets_k = |k| {
            let first = FirstK::new(cfg, k);
            SetsK { k, follow: first.as_ref().and_then(FirstK::follow), first }
        };
        let size = |built: &Option<Built>| built.as_ref().map(|built| Size::of(&built.automaton));
        Analysis {
            cfg,
            classes: classes::verdicts(grammar, &automata, lalr.as_ref(), minimal.as_ref()),
            lalr: size(&lalr),
            minimal: size(&minimal),
            canonical: size(&automata.build(Method::Canonical)),
            sets: LOOKAHEADS.map(sets_k),
            operator_relations: Relations::operator(cfg).ok(),
        }
    }

    /// The written rules that some entry reaches, with their names.
    fn rules(&self) -> impl Iterator<Item = (RuleId, &'g str)> + use<'g> {
        let reachable = self.cfg.reachable();
        let written = self.cfg.rules.entries().filter(move |&(id, rule)| rule.kind.is_some() && reachable[id]);
        written.map(|(id, rule)| (id, rule.name.as_str()))
    }

    /// A token's name, or if it has none, its literal without quotes.
    fn word(&self, token: TokenId) -> &'g str {
        let token = &self.cfg.tokens[token];
        token.literal.as_ref().filter(|_| token.written.starts_with('"')).unwrap_or(&token.written)
    }
}

impl Size {
    fn of(automaton: &Automaton) -> Size {
        Size { states: automaton.states.len(), conflicts: automaton.conflict_counts() }
    }
}
