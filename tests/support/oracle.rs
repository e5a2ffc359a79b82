//! What any context-free grammar makes of an input, by Earley's method with nothing added for speed.
//!
//! It knows nothing of precedence or `#[greedy]`: for those, see [`super::canonical`].

use grammar_core::cfg::{Cfg, ProductionId, RuleId, Step, Symbol, TokenId};
use std::collections::{BTreeSet, HashMap, HashSet};

/// Why an input is no sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The index of the first token that cannot fit, or the length of the input.
    pub at: usize,
    /// The tokens that could stand there, sorted, with [`TokenId::END`] and without `@error`.
    pub expected: Vec<TokenId>,
}

impl Rejection {
    /// What `Error::expected` should give.
    pub fn expected_names(&self, cfg: &Cfg) -> Vec<String> {
        let names = self.expected.iter().map(|&token| cfg.tokens[token].display.clone());
        names.collect::<BTreeSet<_>>().into_iter().collect()
    }
}

/// All the trees of a sentence.
pub struct Parses<'a> {
    cfg: &'a Cfg,
    root: Node,
    /// The items that hold at each position.
    items: Vec<HashSet<Item>>,
    tokens: Vec<TokenId>,
}

/// A production, how many of its symbols are done, and where it began.
type Item = (ProductionId, usize, usize);

/// A symbol over the tokens from one index to another.
type Node = (Symbol, usize, usize);

/// Parses `tokens` as `rule`.
pub fn parse<'a>(cfg: &'a Cfg, rule: RuleId, tokens: &[TokenId]) -> Result<Parses<'a>, Rejection> {
    let next = |(production, dot, _): Item| cfg.productions[production].symbols.get(dot).copied();
    let predict = |rule: RuleId, at| cfg.rules[rule].productions.iter().map(move |&production| (production, 0, at));
    let advance = |items: &[Item], symbol| -> Vec<Item> {
        let waiting = items.iter().filter(|&&item| next(item) == Some(symbol));
        waiting.map(|&(production, dot, start)| (production, dot + 1, start)).collect()
    };
    let mut lists: Vec<Vec<Item>> = Vec::new();
    let mut parses = Parses { cfg, root: (Symbol::Rule(rule), 0, tokens.len()), items: vec![], tokens: tokens.into() };
    let mut pending: Vec<Item> = predict(rule, 0).collect();
    loop {
        let at = lists.len();
        lists.push(Vec::new());
        parses.items.push(HashSet::new());
        while let Some(item @ (production, dot, start)) = pending.pop() {
            if !parses.items[at].insert(item) {
                continue;
            }
            lists[at].push(item);
            match next(item) {
                None => pending.extend(advance(&lists[start], Symbol::Rule(cfg.productions[production].rule))),
                Some(Symbol::Rule(rule)) => {
                    pending.extend(predict(rule, at));
                    pending.extend(parses.holds((Symbol::Rule(rule), at, at)).then_some((production, dot + 1, start)));
                }
                Some(Symbol::Token(_)) => {}
            }
        }
        let can_end = parses.holds((Symbol::Rule(rule), 0, at));
        match tokens.get(at) {
            None if can_end => return Ok(parses),
            None => {}
            Some(&token) => pending = advance(&lists[at], Symbol::Token(token)),
        }
        if pending.is_empty() {
            let fits = |&token: &TokenId| match token {
                TokenId::END => can_end,
                _ => Some(token) != cfg.error_token() && !advance(&lists[at], Symbol::Token(token)).is_empty(),
            };
            return Err(Rejection { at, expected: cfg.tokens.ids().filter(fits).collect() });
        }
    }
}

/// The number of trees of `tokens` as `rule`: 0 for no sentence, `None` if it is infinite or beyond `u128`.
pub fn count(cfg: &Cfg, rule: RuleId, tokens: &[TokenId]) -> Option<u128> {
    parse(cfg, rule, tokens).map_or(Some(0), |parses| parses.count())
}

impl Parses<'_> {
    /// The number of trees, or `None` if it is infinite or beyond `u128`.
    pub fn count(&self) -> Option<u128> {
        self.count_of(self.root, &mut HashMap::new())
    }

    /// Every tree, as its steps with children first, sorted. Check [`count`](Self::count) first.
    pub fn derivations(&self) -> Vec<Vec<Step>> {
        assert!(self.count().is_some(), "there are infinitely many trees");
        let mut derivations = self.derivations_of(self.root);
        derivations.sort();
        derivations
    }

    fn count_of(&self, node: Node, known: &mut HashMap<Node, Option<u128>>) -> Option<u128> {
        let (Symbol::Rule(rule), start, end) = node else { return Some(1) };
        if let Some(&count) = known.get(&node) {
            return count;
        }
        // A node that is met again below itself has infinitely many trees.
        known.insert(node, None);
        let mut total = 0u128;
        for (_, children) in self.families(rule, start, end) {
            let product = children.iter().try_fold(1u128, |n, &child| n.checked_mul(self.count_of(child, known)?));
            total = total.checked_add(product?)?;
        }
        known.insert(node, Some(total));
        Some(total)
    }

    fn derivations_of(&self, node: Node) -> Vec<Vec<Step>> {
        let (Symbol::Rule(rule), start, end) = node else { return vec![vec![Step::Symbol(node.0)]] };
        let mut all = Vec::new();
        for (production, children) in self.families(rule, start, end) {
            let parts = children.iter().map(|&child| self.derivations_of(child));
            all.extend(parts.chain([vec![vec![Step::Reduce(production)]]]).fold(vec![Vec::new()], |heads, tails| {
                heads.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat())).collect()
            }));
        }
        all
    }

    /// Each production of `rule` with each way to share the tokens among its symbols.
    fn families(&self, rule: RuleId, start: usize, end: usize) -> Vec<(ProductionId, Vec<Node>)> {
        let ways = |(id, production): (ProductionId, &grammar_core::cfg::Production)| {
            self.splits((id, production.symbols.len(), start), end).into_iter().map(move |children| (id, children))
        };
        self.cfg.productions_of(rule).flat_map(ways).collect()
    }

    fn splits(&self, item @ (production, dot, start): Item, end: usize) -> Vec<Vec<Node>> {
        if !self.items[end].contains(&item) {
            return Vec::new();
        } else if dot == 0 {
            return vec![Vec::new()];
        }
        let symbol = self.cfg.productions[production].symbols[dot - 1];
        let lasts = (start..=end).map(|middle| (symbol, middle, end)).filter(|&last| self.holds(last));
        let with_last = |last: Node| {
            let heads = self.splits((production, dot - 1, start), last.1);
            heads.into_iter().map(move |head| [head, vec![last]].concat())
        };
        lasts.flat_map(with_last).collect()
    }

    fn holds(&self, (symbol, start, end): Node) -> bool {
        match symbol {
            Symbol::Token(token) => self.tokens[start..end] == [token],
            Symbol::Rule(rule) => (self.cfg.productions_of(rule))
                .any(|(id, production)| self.items[end].contains(&(id, production.symbols.len(), start))),
        }
    }
}
