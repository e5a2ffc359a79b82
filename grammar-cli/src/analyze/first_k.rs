//! FIRST_k, FOLLOW_k and local contexts: sets of strings of up to `k` tokens.
//!
//! These can grow as the `k`th power of the number of tokens, so each computation gives `None` past its budget.

use grammar_core::cfg::{Cfg, Id, IndexVec, ProductionId, RuleId, Symbol, TokenId, graph};
use std::collections::BTreeSet;

/// The longest strings that a set can hold.
pub const MAX_K: usize = 4;

/// The most strings that one computation may handle, counting each time that it does.
pub const STRING_BUDGET: usize = 10_000_000;

/// The bits of one token in a packed string.
const WIDTH: usize = 16;

/// A set of strings of up to `k` tokens. A shorter string ends there.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Strings {
    /// Sorted. A string's first token is in its highest bits, and zeros fill it up: no string holds the token 0.
    packed: Vec<u64>,
}

impl Strings {
    /// The strings, in the order of their tokens' ids.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Vec<TokenId>> + '_ {
        let token = |string: u64, position| TokenId(u32::from((string >> (WIDTH * (MAX_K - 1 - position))) as u16));
        self.packed.iter().map(move |&string| (0..length(string)).map(|position| token(string, position)).collect())
    }

    fn only(token: Option<TokenId>) -> Strings {
        Strings { packed: vec![token.map_or(0, |token| u64::from(token.0) << (WIDTH * (MAX_K - 1)))] }
    }

    fn from_packed(mut packed: Vec<u64>) -> Strings {
        // The stable sort merges the sorted runs that these are made of.
        packed.sort();
        packed.dedup();
        Strings { packed }
    }
}

fn length(string: u64) -> usize {
    MAX_K - string.trailing_zeros() as usize / WIDTH
}

/// FIRST_k of every rule, from which the other sets follow.
#[derive(Clone, Debug)]
pub struct FirstK<'a> {
    /// The strings that can start each rule that an entry reaches.
    pub first: IndexVec<RuleId, Strings>,
    cfg: &'a Cfg,
    k: usize,
}

impl<'a> FirstK<'a> {
    /// Computes the sets, unless they are too large or `k` is not from 1 to [`MAX_K`].
    pub fn new(cfg: &'a Cfg, k: usize) -> Option<Self> {
        if !(1..=MAX_K).contains(&k) {
            return None;
        }
        let mut this = FirstK { first: IndexVec::filled(Strings::default(), cfg.rules.len()), cfg, k };
        let mut work = Work { k, steps: STRING_BUDGET };
        let mut users = vec![Vec::new(); cfg.rules.len()];
        for id in cfg.live_productions() {
            cfg.productions[id].rules().for_each(|rule| users[rule.index()].push(cfg.productions[id].rule.index()));
        }
        fixpoint(cfg, &users, |rule| {
            let mut all = Vec::new();
            for (_, production) in cfg.productions_of(rule) {
                all.extend(this.first_of(&production.symbols, &mut work)?.packed);
            }
            Some(replace(&mut this.first[rule], all))
        })?;
        Some(this)
    }

    /// FOLLOW_k: the strings that can come after each rule in a sentence.
    pub fn follow(&self) -> Option<IndexVec<RuleId, Strings>> {
        let (cfg, mut work) = (self.cfg, Work { k: self.k, steps: STRING_BUDGET });
        let mut uses = IndexVec::filled(Vec::new(), cfg.rules.len());
        let mut used = vec![Vec::new(); cfg.rules.len()];
        for id in cfg.live_productions() {
            for (inner, after) in self.uses(id, &mut work)? {
                uses[inner].push((after, cfg.productions[id].rule));
                used[cfg.productions[id].rule.index()].push(inner.index());
            }
        }
        let mut follow = IndexVec::filled(Strings::default(), cfg.rules.len());
        fixpoint(cfg, &used, |rule| {
            let mut all = if cfg.entries.contains(&rule) { Strings::only(None).packed } else { Vec::new() };
            for (after, outer) in &uses[rule] {
                all.extend(work.concatenate(after, &follow[*outer])?.packed);
            }
            Some(replace(&mut follow[rule], all))
        })?;
        Some(follow)
    }

    /// For each rule, FIRST_k of each thing that can stand after it in a leftmost derivation. Their union is FOLLOW_k.
    pub fn local_contexts(&self) -> Option<IndexVec<RuleId, BTreeSet<Strings>>> {
        let (cfg, mut work) = (self.cfg, Work { k: self.k, steps: STRING_BUDGET });
        let mut uses = IndexVec::filled(BTreeSet::new(), cfg.rules.len());
        for id in cfg.live_productions() {
            uses[cfg.productions[id].rule].extend(self.uses(id, &mut work)?);
        }
        let mut contexts = IndexVec::filled(BTreeSet::new(), cfg.rules.len());
        let mut pending: Vec<_> = cfg.entries.iter().map(|&entry| (entry, Strings::only(None))).collect();
        while let Some((rule, context)) = pending.pop() {
            if !contexts[rule].contains(&context) {
                for (inner, after) in &uses[rule] {
                    pending.push((*inner, work.concatenate(after, &context)?));
                }
                contexts[rule].insert(context);
            }
        }
        Some(contexts)
    }

    /// Each rule in a production, with FIRST_k of the symbols after it.
    fn uses(&self, production: ProductionId, work: &mut Work) -> Option<Vec<(RuleId, Strings)>> {
        let symbols = &self.cfg.productions[production].symbols;
        let rules = symbols.iter().enumerate().filter_map(|(position, symbol)| Some((position, symbol.rule()?)));
        rules.map(|(position, rule)| Some((rule, self.first_of(&symbols[position + 1..], work)?))).collect()
    }

    fn first_of(&self, symbols: &[Symbol], work: &mut Work) -> Option<Strings> {
        let mut heads = Strings::only(None);
        for &symbol in symbols {
            if heads.packed.iter().all(|&head| length(head) == self.k) {
                break;
            }
            heads = match symbol {
                Symbol::Token(token) => work.concatenate(&heads, &Strings::only(Some(token)))?,
                Symbol::Rule(rule) => work.concatenate(&heads, &self.first[rule])?,
            };
        }
        Some(heads)
    }
}

/// Calls `update` on each reachable rule, and again on its `dependents` whenever it says that it changed something.
fn fixpoint(cfg: &Cfg, dependents: &[Vec<usize>], mut update: impl FnMut(RuleId) -> Option<bool>) -> Option<()> {
    let component = graph::components(dependents);
    let mut is_stale = cfg.reachable().to_vec();
    // A component is finished before those that depend on it begin.
    for members in graph::leaves_first(&component).chunk_by(|&a, &b| component[a] == component[b]).rev() {
        while members.iter().any(|&rule| is_stale[rule]) {
            for &rule in members {
                if std::mem::take(&mut is_stale[rule]) && update(RuleId::new(rule))? {
                    dependents[rule].iter().for_each(|&dependent| is_stale[dependent] = true);
                }
            }
        }
    }
    Some(())
}

/// Puts a superset in the place of `set`, and says whether it is larger.
fn replace(set: &mut Strings, superset: Vec<u64>) -> bool {
    std::mem::replace(set, Strings::from_packed(superset)).packed.len() < set.packed.len()
}

/// The length of the strings, and the steps that are left.
struct Work {
    k: usize,
    steps: usize,
}

impl Work {
    /// Each head with each tail, cut to `k` tokens. A head of `k` tokens needs no tail.
    fn concatenate(&mut self, heads: &Strings, tails: &Strings) -> Option<Strings> {
        let kept = u64::MAX << (WIDTH * (MAX_K - self.k));
        let mut joined: Vec<u64> = heads.packed.iter().copied().filter(|&head| length(head) == self.k).collect();
        self.steps = self.steps.checked_sub(1 + heads.packed.len())?;
        for taken in 0..self.k {
            let short: Vec<u64> = heads.packed.iter().copied().filter(|&head| length(head) == taken).collect();
            if !short.is_empty() {
                let mut ends: Vec<u64> = tails.packed.iter().map(|tail| tail >> (WIDTH * taken) & kept).collect();
                ends.dedup();
                self.steps = self.steps.checked_sub(tails.packed.len() + short.len() * ends.len())?;
                short.iter().for_each(|head| joined.extend(ends.iter().map(|end| head | end)));
            }
        }
        Some(Strings::from_packed(joined))
    }
}
