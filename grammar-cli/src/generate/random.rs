//! Random sentences of a bounded size. Until every production is covered, each sentence is aimed at one that is not.

use super::sentences::{MAX_MISSES, MAX_TOKENS, Sentences};
use fastrand::Rng;
use grammar_core::cfg::{Cfg, IndexVec, ProductionId, RuleId, Shortest, Step, Symbol, TokenId};
use grammar_drivers::ErrorKind;
use grammar_interpreter::token_id;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many sentences are aimed at one production before it is given up.
const ATTEMPTS: usize = 60;

/// The free choices for each token that a sentence may have. Empty productions could otherwise go on for ever.
const CHOICES_PER_TOKEN: usize = 20;

/// An endless series of sentences, unless none can be found.
pub struct RandomSentences<'d> {
    source: Sentences<'d>,
    /// For each rule, the cheapest way for the entry to reach it.
    contexts: IndexVec<RuleId, Option<Context>>,
    is_covered: IndexVec<ProductionId, bool>,
    /// The productions still to be aimed at, the next last.
    targets: Vec<ProductionId>,
    max_tokens: usize,
    rng: Rng,
}

#[derive(Clone, Copy)]
struct Context {
    /// The fewest tokens around the rule.
    tokens: usize,
    /// The production that uses it, and where. The entry has none.
    user: Option<(ProductionId, usize)>,
}

impl<'d> RandomSentences<'d> {
    /// A sentence has more than `max_tokens` only if the production that it is aimed at needs more.
    pub fn new(source: Sentences<'d>, seed: u64, max_tokens: usize) -> Self {
        let Sentences { cfg, shortest, .. } = &source;
        let (mut targets, mut rng) = (cfg.live_productions(), Rng::with_seed(seed));
        rng.shuffle(&mut targets);
        let (contexts, is_covered) = (contexts(cfg, shortest), IndexVec::filled(false, cfg.productions.len()));
        RandomSentences { source, contexts, is_covered, targets, max_tokens, rng }
    }

    /// The next sentence that covers something new, while there is one.
    pub fn next_covering(&mut self) -> Option<Vec<u8>> {
        while let Some(target) = self.targets.pop() {
            // An attempt that fails covers nothing.
            if !self.is_covered[target]
                && let Some(text) = (0..ATTEMPTS).find_map(|_| self.attempt(Some(target)))
            {
                return Some(text);
            }
        }
        None
    }

    /// The productions that no sentence so far has used.
    pub fn uncovered(&self) -> Vec<ProductionId> {
        self.source.cfg.live_productions().into_iter().filter(|&production| !self.is_covered[production]).collect()
    }

    fn attempt(&mut self, target: Option<ProductionId>) -> Option<Vec<u8>> {
        let (tokens, mut used) = self.derive(target)?;
        let text = self.source.speller.spell(&tokens, Some(&mut self.rng))?;
        let reduced = |&step: &Step| if let Step::Reduce(production) = step { Some(production) } else { None };
        match self.source.interpreter.parse(&self.source.interpreter.input_of_bytes(&text)) {
            // With no Rust, a token is the plain one wherever that will do. Where a test says otherwise, this is its tree.
            Ok(tree) if !tree.tokens.iter().map(token_id).eq(tokens.iter().copied().map(Some)) => {}
            // Precedence may give the text another tree than the one that it was made from.
            Ok(tree) => used = tree.steps.iter().filter_map(reduced).collect(),
            Err(error) if error.kind() == ErrorKind::Ambiguous => {}
            Err(_) => return None,
        }
        target.is_none_or(|target| used.contains(&target)).then(|| {
            used.into_iter().for_each(|production| self.is_covered[production] = true);
            text
        })
    }

    /// The tokens and the productions of a random tree that holds `target`.
    fn derive(&mut self, target: Option<ProductionId>) -> Option<(Vec<TokenId>, Vec<ProductionId>)> {
        let Sentences { cfg, shortest, .. } = &self.source;
        let (entry, length) = (cfg.entries[0], |id: ProductionId| shortest.length_of(&cfg.productions[id].symbols));
        // From the target up to the entry: each production, and which of its symbols leads on to the target.
        let (mut route, mut needed) = (Vec::new(), shortest.length[entry]);
        if let Some(target) = target {
            let context = |production: ProductionId| self.contexts[cfg.productions[production].rule];
            route.extend(std::iter::successors(Some((target, usize::MAX)), |&(inner, _)| context(inner)?.user));
            needed = context(target)?.tokens.saturating_add(length(target));
        }
        if needed > MAX_TOKENS {
            return None;
        }
        let mut slack = self.rng.usize(..=self.max_tokens).saturating_sub(needed);
        let mut choices = CHOICES_PER_TOKEN * (needed + slack + 1);
        let (mut tokens, mut used) = (Vec::new(), Vec::new());
        let end_marker = self.source.interpreter.cfg().end_marker().map(Symbol::Token);
        // Each symbol has its own share of the slack, and leaves what it does not use to the next.
        let mut pending = vec![(Symbol::Rule(entry), !route.is_empty(), std::mem::take(&mut slack))];
        while let Some((symbol, is_on_route, share)) = pending.pop() {
            slack += share;
            let (production, onward) = match symbol {
                Symbol::Token(token) => {
                    tokens.push(token);
                    // Nothing can follow `@end`.
                    choices *= usize::from(Some(symbol) != end_marker);
                    continue;
                }
                Symbol::Rule(_) if is_on_route => route.pop()?,
                Symbol::Rule(rule) if choices == 0 && shortest.length[rule] == 0 => continue,
                Symbol::Rule(rule) if choices == 0 => (shortest.production[rule]?, usize::MAX),
                Symbol::Rule(rule) => {
                    // Of two that fit the slack, one that is not covered wins, and then one that has rules in it while
                    // there is much slack to use up.
                    let is_last = || pending.iter().all(|&(later, ..)| shortest.length_of(&[later]) == 0);
                    let ends =
                        |id: ProductionId| end_marker.is_some_and(|end| cfg.productions[id].symbols.contains(&end));
                    let fits =
                        |&&id: &&ProductionId| length(id) - shortest.length[rule] <= slack && (!ends(id) || is_last());
                    let candidates: Vec<_> = cfg.rules[rule].productions.iter().filter(fits).collect();
                    let grows = |id: ProductionId| slack > 2 && cfg.productions[id].rules().next().is_some();
                    let drawn = (0..2).filter_map(|_| self.rng.choice(&candidates)).map(|&&id| id);
                    let production = drawn.max_by_key(|&id| (!self.is_covered[id], grows(id)))?;
                    (choices, slack) = (choices - 1, slack - (length(production) - shortest.length[rule]));
                    (production, usize::MAX)
                }
            };
            used.push(production);
            let mut rules_left = cfg.productions[production].rules().count();
            for (position, &symbol) in cfg.productions[production].symbols.iter().enumerate().rev() {
                let is_rule = matches!(symbol, Symbol::Rule(_));
                let share = if is_rule { self.rng.usize(..=2 * slack / rules_left).min(slack) } else { 0 };
                (slack, rules_left) = (slack - share, rules_left - usize::from(is_rule));
                pending.push((symbol, position == onward, share));
            }
        }
        Some((tokens, used))
    }
}

impl Iterator for RandomSentences<'_> {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        self.next_covering().or_else(|| (0..MAX_MISSES).find_map(|_| self.attempt(None)))
    }
}

/// Dijkstra's method, from the entry.
fn contexts(cfg: &Cfg, shortest: &Shortest) -> IndexVec<RuleId, Option<Context>> {
    let mut contexts = IndexVec::filled(None, cfg.rules.len());
    let mut pending = BinaryHeap::from([Reverse((0, cfg.entries[0], None))]);
    while let Some(Reverse((tokens, rule, user))) = pending.pop() {
        if contexts[rule].is_some() {
            continue;
        }
        contexts[rule] = Some(Context { tokens, user });
        for (id, production) in cfg.productions_of(rule) {
            let whole = shortest.length_of(&production.symbols).saturating_add(tokens);
            for (position, &symbol) in production.symbols.iter().enumerate() {
                if let Symbol::Rule(inner) = symbol {
                    pending.push(Reverse((whole - shortest.length[inner], inner, Some((id, position)))));
                }
            }
        }
    }
    contexts
}
