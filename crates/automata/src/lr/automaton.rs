//! An LR automaton as data.

use grammar_cfg::{Cfg, Collect, IndexVec, ProductionId, RuleId, Symbol, TokenId, TokenSet, graph, index_type};

index_type!(
    /// A state of an LR automaton.
    pub StateId
);

/// The automaton of all the entries of a grammar. As in Bison, it accepts by shifting the end of the input.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// In breadth-first order. Those that precedence has cut off are kept.
    pub states: IndexVec<StateId, State>,
    /// Where each entry starts.
    pub starts: Vec<StateId>,
    /// The conflicts that nothing resolves, by state and then by token.
    pub conflicts: Vec<Conflict>,
    /// Whether a budget stopped inlining, which might have removed some of them.
    pub is_cut_short: bool,
    /// How many conflicts between reductions Bison counts where `nonassoc` makes the token an error anyway.
    pub(super) moot_conflicts: usize,
}

/// A state.
#[derive(Clone, Debug)]
pub struct State {
    /// The items whose dot is past a symbol, sorted.
    pub kernel: Vec<Item>,
    /// The item of an entry's imaginary production, if the state has one.
    pub goal: Option<Goal>,
    /// Sorted, so tokens come first. Shifts that precedence removed are still here.
    pub transitions: Vec<(Symbol, StateId)>,
    /// The tokens that precedence forbids to shift.
    pub removed_shifts: TokenSet,
    /// One for each complete item, sorted by production.
    pub reductions: Vec<Reduction>,
}

/// A position in a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many of its symbols are behind.
    pub dot: usize,
}

/// A position in the imaginary production that is an entry rule and then the end of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Goal {
    /// The position of the entry in [`Cfg::entries`].
    pub entry: usize,
    /// 0 at the start, 1 after the rule, 2 after the end of the input.
    pub dot: usize,
}

/// When a state reduces a production.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// The production.
    pub production: ProductionId,
    /// The tokens before which it is reduced.
    pub lookahead: TokenSet,
    /// The tokens that precedence or `#[greedy]` took out of `lookahead`.
    pub banned: TokenSet,
}

/// A state that has several actions before one token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The state.
    pub state: StateId,
    /// The token.
    pub token: TokenId,
    /// Whether shifting is one of the actions.
    pub shifts: bool,
    /// The other actions, sorted.
    pub reductions: Vec<ProductionId>,
}

/// Conflicts, counted as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    /// One for each state and token that has a shift and some reduction.
    pub shift_reduce: usize,
    /// One for each reduction after the first, of each state and token.
    pub reduce_reduce: usize,
}

/// What a state does before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Takes the token. Taking the end of the input accepts.
    Shift(StateId),
    /// Completes a production.
    Reduce(ProductionId),
}

impl Automaton {
    /// One in which no conflict has been looked for yet.
    pub(super) fn new(states: IndexVec<StateId, State>, starts: Vec<StateId>) -> Self {
        Self { states, starts, conflicts: Vec::new(), is_cut_short: false, moot_conflicts: 0 }
    }

    /// How many transitions and kernel items it has: a measure of the work that building it takes.
    pub fn size(&self) -> usize {
        self.states.iter().map(|state| state.transitions.len() + state.kernel.len()).sum()
    }

    /// Where `symbol` leads from `state`, even if precedence removed that shift.
    pub fn goto(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let state = &self.states[state];
        state.position(symbol).map(|position| state.transitions[position].1)
    }

    /// All that `state` may do before `token`, the shift first. There are no default reductions.
    pub fn actions(&self, state: StateId, token: TokenId) -> impl Iterator<Item = Action> + '_ {
        let State { removed_shifts, reductions, .. } = &self.states[state];
        let shift = self.goto(state, Symbol::Token(token)).filter(|_| !removed_shifts.contains(token));
        let reductions = reductions.iter().filter(move |reduction| reduction.lookahead.contains(token));
        shift.map(Action::Shift).into_iter().chain(reductions.map(|reduction| Action::Reduce(reduction.production)))
    }

    /// Whether precedence or `#[greedy]` took any action away.
    pub fn has_resolved(&self) -> bool {
        self.states.iter().any(|state| {
            !state.removed_shifts.is_empty() || state.reductions.iter().any(|reduction| !reduction.banned.is_empty())
        })
    }

    /// The same with an error in the place of each conflict. What it accepts has just one tree.
    pub fn without_conflicts(&self) -> Self {
        let mut automaton = self.clone();
        for Conflict { state, token, shifts, reductions } in std::mem::take(&mut automaton.conflicts) {
            let state = &mut automaton.states[state];
            if shifts {
                state.removed_shifts.insert(token);
            }
            for reduction in state.reductions.iter_mut().filter(|it| reductions.contains(&it.production)) {
                reduction.lookahead.remove(token);
                reduction.banned.insert(token);
            }
        }
        automaton
    }

    /// How many conflicts nothing resolves, as Bison would report.
    pub fn conflict_counts(&self) -> ConflictCounts {
        ConflictCounts {
            shift_reduce: self.conflicts.iter().filter(|conflict| conflict.shifts).count(),
            reduce_reduce: self.conflicts.iter().map(|conflict| conflict.reductions.len() - 1).sum::<usize>()
                + self.moot_conflicts,
        }
    }

    /// For each state, those that have a transition to it, in order.
    pub fn predecessors(&self) -> IndexVec<StateId, Vec<StateId>> {
        let mut predecessors = IndexVec::filled(Vec::new(), self.states.len());
        for (id, state) in self.states.entries() {
            for &(_, target) in &state.transitions {
                predecessors[target].push(id);
            }
        }
        predecessors
    }

    /// Which states a start leads to without a shift that precedence removed.
    pub fn reachable(&self) -> IndexVec<StateId, bool> {
        let targets = |state: &State| state.kept_transitions().map_vec(|(_, target)| target);
        graph::reachable(&self.states.iter().map_vec(targets), self.starts.clone())
    }
}

impl State {
    /// The kernel, and then the items at the start of each rule that can begin here.
    pub fn items<'a>(&'a self, cfg: &'a Cfg) -> impl Iterator<Item = Item> + 'a {
        let predicted = self.gotos().flat_map(|(rule, _)| &cfg.rules[rule].productions);
        self.kernel.iter().copied().chain(predicted.map(|&production| Item { production, dot: 0 }))
    }

    /// The transitions, without the shifts that precedence removed.
    pub fn kept_transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> + '_ {
        let is_removed = |symbol| matches!(symbol, Symbol::Token(token) if self.removed_shifts.contains(token));
        self.transitions.iter().copied().filter(move |&(symbol, _)| !is_removed(symbol))
    }

    /// The transitions on rules.
    pub fn gotos(&self) -> impl Iterator<Item = (RuleId, StateId)> + '_ {
        let shifts = self.transitions.partition_point(|(symbol, _)| matches!(symbol, Symbol::Token(_)));
        self.transitions[shifts..].iter().filter_map(|&(symbol, target)| Some((symbol.rule()?, target)))
    }

    /// The tokens before which precedence or `#[greedy]` forbids reducing `production`, if there are any.
    pub(crate) fn banned(&self, production: ProductionId) -> Option<&TokenSet> {
        let reduction = self.reductions.iter().find(|reduction| reduction.production == production)?;
        (!reduction.banned.is_empty()).then_some(&reduction.banned)
    }

    /// The position of the transition on `symbol`. The library's search is several times slower unoptimised.
    pub(super) fn position(&self, symbol: Symbol) -> Option<usize> {
        let (transitions, wanted) = (self.transitions.as_slice(), rank(symbol));
        let (mut low, mut high) = (0, transitions.len());
        while low < high {
            let middle = (low + high) / 2;
            let found = rank(transitions[middle].0);
            if found == wanted {
                return Some(middle);
            } else if found < wanted {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        None
    }
}

/// A number that sorts as `symbol` does.
#[inline(always)]
fn rank(symbol: Symbol) -> u32 {
    match symbol {
        Symbol::Token(token) => token.0,
        Symbol::Rule(rule) => rule.0 | 1 << 31,
    }
}

impl Item {
    /// The item at the end of `production`.
    pub fn complete(cfg: &Cfg, production: ProductionId) -> Item {
        Item { production, dot: cfg.productions[production].symbols.len() }
    }

    /// The item that this one comes from, with the dot one symbol earlier.
    pub fn previous(self) -> Item {
        Item { dot: self.dot - 1, ..self }
    }

    /// The symbols after the dot.
    pub fn rest(self, cfg: &Cfg) -> &[Symbol] {
        &cfg.productions[self.production].symbols[self.dot..]
    }

    /// The symbol after the dot.
    pub fn next(self, cfg: &Cfg) -> Option<Symbol> {
        self.rest(cfg).first().copied()
    }
}
