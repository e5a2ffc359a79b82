//! Finds the rules that a state is sure to read before some tokens, as a generalised left-corner parser (Demers, 1977)
//! announces them.
//!
//! After `(`, C may be in a cast, a compound literal or parentheses. But before a number each of those that is left reads
//! an expression, so that can be a call. Such a rule *dominates* the token: every chain of predictions from the state's
//! kernel to an item that acts on the token passes through it.

use crate::lr::{Automaton, Item, State, StateId};
use grammar_cfg::{Cfg, Collect, IndexVec, RuleId, Symbol, TokenId, TokenSet};

/// A rule that a state may announce.
#[derive(Clone)]
pub(super) struct Corner {
    pub rule: RuleId,
    /// The tokens that it dominates.
    pub starts: TokenSet,
    /// Those before which, once it has been read, it is sure to be the start of another one.
    pub grows: TokenSet,
}

/// The corners of one state, each after those that dominate it.
pub(super) fn of(cfg: &Cfg, automaton: &Automaton, id: StateId) -> Vec<Corner> {
    let state = &automaton.states[id];
    let all = Reach::new(cfg, state, &state.kernel, None);
    let corner = |&rule: &RuleId| {
        let (outside, mut starts) = (Reach::new(cfg, state, &state.kernel, Some(rule)), all.tokens.clone());
        starts.subtract(&outside.tokens);
        let after = &automaton.states[automaton.goto(id, Symbol::Rule(rule))?];
        let is_outer = |item: &&Item| item.dot > 1 || outside.is_predicted[cfg.productions[item.production].rule];
        let outer = after.kernel.iter().filter(is_outer).map_vec(|&item| item);
        let mut grows = Reach::new(cfg, after, &after.kernel, None).tokens;
        grows.subtract(&Reach::new(cfg, after, &outer, None).tokens);
        Some(Corner { rule, starts, grows })
    };
    all.rules.iter().filter_map(corner).collect_vec()
}

/// What some of a state's items predict, together with its goal.
struct Reach {
    /// Breadth first.
    rules: Vec<RuleId>,
    is_predicted: IndexVec<RuleId, bool>,
    /// Those that the items, or the ones that they predict, act on.
    tokens: TokenSet,
}

impl Reach {
    /// The rule that is `avoided` is never predicted.
    fn new(cfg: &Cfg, state: &State, items: &[Item], avoided: Option<RuleId>) -> Self {
        let is_predicted = IndexVec::filled(false, cfg.rules.len());
        let mut reach = Self { rules: Vec::new(), is_predicted, tokens: TokenSet::empty() };
        match state.goal {
            Some(goal) if goal.dot == 0 => reach.predict(cfg.entries[goal.entry], avoided),
            Some(_) => _ = reach.tokens.insert(TokenId::END),
            None => {}
        }
        items.iter().for_each(|&item| reach.add(cfg, state, item, avoided));
        let mut next = 0;
        while let Some(&rule) = reach.rules.get(next) {
            for &production in &cfg.rules[rule].productions {
                reach.add(cfg, state, Item { production, dot: 0 }, avoided);
            }
            next += 1;
        }
        reach
    }

    fn add(&mut self, cfg: &Cfg, state: &State, item: Item, avoided: Option<RuleId>) {
        match item.next(cfg) {
            Some(Symbol::Rule(rule)) => self.predict(rule, avoided),
            Some(Symbol::Token(token)) if state.removed_shifts.contains(token) => {}
            Some(Symbol::Token(token)) => _ = self.tokens.insert(token),
            None => {
                for reduction in state.reductions.iter().filter(|it| it.production == item.production) {
                    self.tokens.union_with(&reduction.lookahead);
                }
            }
        }
    }

    fn predict(&mut self, rule: RuleId, avoided: Option<RuleId>) {
        if Some(rule) != avoided && !std::mem::replace(&mut self.is_predicted[rule], true) {
            self.rules.push(rule);
        }
    }
}
