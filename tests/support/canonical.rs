//! Knuth's LR(1) straight from its definition, with precedence and `#[greedy]`: the meaning of a grammar.
//!
//! Give it the grammar after multiplying out.

use super::oracle::Rejection;
use grammar_core::cfg::{Associativity, Cfg, ProductionId, RuleId, Step, Symbol, TokenId};
use std::collections::{BTreeMap, BTreeSet};

/// Every string of up to `k` tokens that starts a sentence of each rule. A shorter string is a whole sentence.
pub fn first_k(cfg: &Cfg, k: usize) -> Vec<BTreeSet<Vec<TokenId>>> {
    let mut first = vec![BTreeSet::new(); cfg.rules.len()];
    loop {
        let of_rule = |rule| cfg.productions_of(rule).flat_map(|(_, p)| first_of(&first, &p.symbols, k)).collect();
        let next: Vec<_> = cfg.rules.ids().map(of_rule).collect();
        if next == first {
            return first;
        }
        first = next;
    }
}

/// The same for `symbols`, given the result of [`first_k`].
pub fn first_of(first: &[BTreeSet<Vec<TokenId>>], symbols: &[Symbol], k: usize) -> BTreeSet<Vec<TokenId>> {
    symbols.iter().fold(BTreeSet::from([Vec::new()]), |heads, &symbol| match symbol {
        Symbol::Token(token) => concatenate(&heads, &BTreeSet::from([vec![token]]), k),
        Symbol::Rule(rule) => concatenate(&heads, &first[rule.0 as usize], k),
    })
}

/// Each head with each tail, cut to `k` tokens.
pub fn concatenate(heads: &BTreeSet<Vec<TokenId>>, tails: &BTreeSet<Vec<TokenId>>, k: usize) -> BTreeSet<Vec<TokenId>> {
    heads.iter().flat_map(|head| tails.iter().map(|tail| head.iter().chain(tail).copied().take(k).collect())).collect()
}

/// A production (`None` for the entry and then the end of input), a dot and a lookahead.
type Item = (Option<ProductionId>, usize, TokenId);

/// The automaton of one entry. It starts in state 0.
pub struct Canonical<'a> {
    cfg: &'a Cfg,
    first: Vec<BTreeSet<Vec<TokenId>>>,
    goal: [Symbol; 2],
    states: Vec<BTreeSet<Item>>,
    /// Shifts that precedence removes are among them.
    pub transitions: Vec<BTreeMap<Symbol, usize>>,
}

impl<'a> Canonical<'a> {
    pub fn new(cfg: &'a Cfg, entry: RuleId) -> Self {
        let goal = [Symbol::Rule(entry), Symbol::Token(TokenId::END)];
        let mut this = Canonical { cfg, first: first_k(cfg, 1), goal, states: Vec::new(), transitions: Vec::new() };
        let mut kernels = vec![BTreeSet::from([(None, 0, TokenId::END)])];
        while let Some(kernel) = kernels.get(this.states.len()) {
            let items = this.closure(kernel);
            let mut successors: BTreeMap<Symbol, BTreeSet<Item>> = BTreeMap::new();
            for &item @ (production, dot, lookahead) in &items {
                if let Some(&symbol) = this.rest(item).first() {
                    successors.entry(symbol).or_default().insert((production, dot + 1, lookahead));
                }
            }
            let mut number = |kernel| {
                kernels.iter().position(|known| *known == kernel).unwrap_or_else(|| {
                    kernels.push(kernel);
                    kernels.len() - 1
                })
            };
            this.transitions.push(successors.into_iter().map(|(symbol, kernel)| (symbol, number(kernel))).collect());
            this.states.push(items);
        }
        this
    }

    fn rest(&self, (production, dot, _): Item) -> &[Symbol] {
        &production.map_or(&self.goal[..], |id| &self.cfg.productions[id].symbols)[dot..]
    }

    fn closure(&self, kernel: &BTreeSet<Item>) -> BTreeSet<Item> {
        let (mut items, mut pending) = (kernel.clone(), Vec::from_iter(kernel.iter().copied()));
        while let Some(item) = pending.pop() {
            let [Symbol::Rule(rule), rest @ ..] = self.rest(item) else { continue };
            for start in first_of(&self.first, rest, 1) {
                let lookahead = start.first().copied().unwrap_or(item.2);
                let predicted = self.cfg.rules[*rule].productions.iter().map(|&id| (Some(id), 0, lookahead));
                pending.extend(predicted.filter(|&item| items.insert(item)));
            }
        }
        items
    }

    /// The productions that could be reduced before `token` if nothing were settled.
    pub fn candidates(&self, state: usize, token: TokenId) -> Vec<ProductionId> {
        let complete = self.states[state].iter().filter(|&&item| item.2 == token && self.rest(item).is_empty());
        complete.filter_map(|item| item.0).collect()
    }

    /// The shift and the reductions that are left before `token`.
    pub fn actions(&self, state: usize, token: TokenId) -> (Option<usize>, Vec<ProductionId>) {
        let mut shift = self.transitions[state].get(&Symbol::Token(token)).copied();
        let mut reductions = Vec::new();
        for id in self.candidates(state, token) {
            let production = &self.cfg.productions[id];
            if production.yields_to.is_some_and(|symbol| first_of(&self.first, &[symbol], 1).contains(&vec![token])) {
                continue;
            }
            if let (Some(_), Some(own), Some(other)) = (shift, production.level, self.cfg.tokens[token].level) {
                let ties_as = |associativity| own == other && self.cfg.levels[own].associativity == associativity;
                if ties_as(Associativity::NonAssoc) {
                    return (None, Vec::new());
                } else if own < other || ties_as(Associativity::Right) {
                    continue;
                } else if own > other || ties_as(Associativity::Left) {
                    shift = None;
                }
            }
            reductions.push(id);
        }
        (shift, reductions)
    }

    /// Whether some state has several actions left before one token.
    pub fn has_conflict(&self) -> bool {
        let is_conflict = |(shift, reductions): (Option<_>, Vec<_>)| shift.iter().len() + reductions.len() > 1;
        (0..self.states.len()).any(|state| self.cfg.tokens.ids().any(|token| is_conflict(self.actions(state, token))))
    }

    /// The derivation of `tokens`, children first. The automaton must have no conflict, and no endless reductions.
    pub fn parse(&self, tokens: &[TokenId]) -> Result<Vec<Step>, Rejection> {
        let (mut stack, mut steps) = (vec![0], Vec::new());
        for (at, &token) in tokens.iter().chain(&[TokenId::END]).enumerate() {
            stack = self.take(stack.clone(), token, &mut steps).ok_or_else(|| {
                let lexed = self.cfg.tokens.ids().filter(|&token| Some(token) != self.cfg.error_token());
                let expected = lexed.filter(|&token| self.take(stack.clone(), token, &mut Vec::new()).is_some());
                Rejection { at, expected: expected.collect() }
            })?;
            steps.extend((token != TokenId::END).then_some(Step::Symbol(Symbol::Token(token))));
        }
        Ok(steps)
    }

    /// The stack after the reductions before `token`, and its shift.
    fn take(&self, mut stack: Vec<usize>, token: TokenId, steps: &mut Vec<Step>) -> Option<Vec<usize>> {
        loop {
            let (shift, reductions) = self.actions(*stack.last()?, token);
            assert!(shift.iter().len() + reductions.len() <= 1, "the grammar has a conflict");
            if let Some(target) = shift {
                stack.push(target);
                return Some(stack);
            }
            let production = &self.cfg.productions[*reductions.first()?];
            steps.push(Step::Reduce(reductions[0]));
            stack.truncate(stack.len() - production.symbols.len());
            stack.push(self.transitions[*stack.last()?][&Symbol::Rule(production.rule)]);
        }
    }
}
