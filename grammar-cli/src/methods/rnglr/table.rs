//! The right-nulled table of an LR automaton.
//!
//! A state reduces `A → α • β` before a token just if the automaton could, before that token, reduce all of `β` from
//! nothing and then reduce `A`. On Knuth's automaton, that is the papers' table. It also holds where precedence,
//! `#[greedy]` or `#[yields]` has taken some of those reductions away.

use grammar_core::cfg::{Cfg, IndexVec, RuleId, Symbol, TokenId, TokenSet};
use grammar_core::lr::{Action, Automaton, Item, StateId};
use std::collections::{BTreeMap, HashMap};

/// An automaton with more reductions.
pub struct RightNulled {
    /// It has the shifts and the gotos.
    pub automaton: Automaton,
    /// The items that each state reduces, complete ones too, with their lookaheads.
    pub reductions: IndexVec<StateId, Vec<(Item, TokenSet)>>,
}

impl RightNulled {
    /// Carries the lookahead of each complete item backwards, over the symbols that can be empty before it.
    pub fn new(cfg: &Cfg, automaton: Automaton) -> RightNulled {
        let predecessors = automaton.predecessors();
        let mut lookaheads: BTreeMap<(StateId, Item), TokenSet> = BTreeMap::new();
        // The tokens before which a state can reduce a rule from nothing.
        let mut empty: HashMap<(StateId, RuleId), TokenSet> = HashMap::new();
        let mut pending = Vec::new();
        for (id, state) in automaton.states.entries() {
            let complete = state.reductions.iter().map(|it| (Item::complete(cfg, it.production), &it.lookahead));
            pending.extend(complete.map(|(item, lookahead)| (id, item, lookahead.clone())));
        }
        while let Some((state, item, tokens)) = pending.pop() {
            if !lookaheads.entry((state, item)).or_insert_with(TokenSet::empty).union_with(&tokens) {
                continue;
            }
            // `A → α • B β` needs both an empty `B` and `A → α B • β`, and either may be found last.
            let mut meet = |state, item, other: Option<&TokenSet>| {
                let common = other.filter(|other| other.intersects(&tokens));
                pending.extend(common.map(|other| (state, item, other.intersection(&tokens))));
            };
            let production = &cfg.productions[item.production];
            if item.dot == 0 {
                empty.entry((state, production.rule)).or_insert_with(TokenSet::empty).union_with(&tokens);
                let (symbol, after) = (Symbol::Rule(production.rule), goto(&automaton, state, production.rule));
                for user in automaton.states[state].items(cfg).filter(|user| user.next(cfg) == Some(symbol)) {
                    meet(state, user, lookaheads.get(&(after, Item { dot: user.dot + 1, ..user })));
                }
            } else if let Symbol::Rule(rule) = production.symbols[item.dot - 1] {
                for &before in &predecessors[state] {
                    meet(before, item.previous(), empty.get(&(before, rule)));
                }
            }
        }
        let mut reductions = IndexVec::filled(Vec::new(), automaton.states.len());
        lookaheads.into_iter().for_each(|((state, item), tokens)| reductions[state].push((item, tokens)));
        RightNulled { automaton, reductions }
    }

    /// Where `state` shifts `token` to, if it does.
    pub fn shift(&self, state: StateId, token: TokenId) -> Option<StateId> {
        match self.automaton.actions(state, token).next()? {
            Action::Shift(target) => Some(target),
            Action::Reduce(_) => None,
        }
    }

    /// The items that `state` reduces before `token`. The papers write `A → α • β` as r(A, |α|, β).
    pub fn reduced(&self, state: StateId, token: TokenId) -> impl Iterator<Item = Item> {
        self.reductions[state].iter().filter(move |(_, lookahead)| lookahead.contains(token)).map(|&(item, _)| item)
    }

    /// Where `rule` leads from a state that predicts it.
    pub fn goto(&self, state: StateId, rule: RuleId) -> StateId {
        goto(&self.automaton, state, rule)
    }
}

fn goto(automaton: &Automaton, state: StateId, rule: RuleId) -> StateId {
    automaton.goto(state, Symbol::Rule(rule)).expect("the rule was predicted there")
}
