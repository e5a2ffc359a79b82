//! Every sentence once, shortest first.
//!
//! For each length in turn, this walks the tree of the prefixes that a sentence of that length or less can have.
//! Earley's sets say which tokens can come next, and how few are then still needed, so no branch is in vain and an
//! ambiguous sentence comes only once.

use super::sentences::{MAX_MISSES, Sentences};
use grammar_core::cfg::{RuleId, Symbol, TokenId};
use grammar_core::lr::Item;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashSet};

/// The sentences of up to a number of tokens. Two with the same tokens are one.
pub struct EverySentence<'d> {
    source: Sentences<'d>,
    max_tokens: usize,
    /// The length that is being walked.
    length: usize,
    /// The least greater length that has a sentence, as far as the walk has seen.
    next_length: Option<usize>,
    prefix: Vec<TokenId>,
    /// A set for each prefix of `prefix`.
    sets: Vec<Set>,
    /// Whether the search ended early, after too many candidates in a row that did not lex back or did not parse.
    pub has_given_up: bool,
}

/// An item, and the position of the set in which it started.
type Started = (Item, usize);

#[derive(Default)]
struct Set {
    /// The items that wait for each rule, and the fewest tokens that are needed once it is found.
    waiting: BTreeMap<RuleId, (Vec<Started>, usize)>,
    /// The same for the tokens that have not been tried yet.
    untried: BTreeMap<TokenId, (Vec<Started>, usize)>,
    is_sentence: bool,
}

impl<'d> EverySentence<'d> {
    pub fn new(source: Sentences<'d>, max_tokens: usize) -> Self {
        let (next_length, prefix, sets) = (Some(source.shortest.length[source.cfg.entries[0]]), Vec::new(), Vec::new());
        EverySentence { source, max_tokens, length: 0, next_length, prefix, sets, has_given_up: false }
    }

    /// Moves on until `prefix` is the next sentence of the productions.
    fn advance(&mut self) -> Option<()> {
        loop {
            let items = match self.sets.last_mut().map(|set| set.untried.pop_first()) {
                None => {
                    self.length = self.next_length.take().filter(|&length| length <= self.max_tokens)?;
                    Vec::new()
                }
                Some(None) => {
                    self.sets.pop();
                    self.prefix.pop();
                    continue;
                }
                Some(Some((token, (items, needed)))) => {
                    // Nothing follows `@end`.
                    if self.prefix.last().is_some_and(|&last| Some(last) == self.source.interpreter.cfg().end_marker())
                    {
                        continue;
                    }
                    let least = needed.saturating_add(self.prefix.len() + 1);
                    if least > self.length {
                        self.next_length = Some(self.next_length.map_or(least, |known| known.min(least)));
                        continue;
                    }
                    self.prefix.push(token);
                    items
                }
            };
            let set = self.close(items);
            let is_next = set.is_sentence && self.prefix.len() == self.length;
            self.sets.push(set);
            if is_next {
                return Some(());
            }
        }
    }

    /// The set after the items that waited for the last token have taken it. The items are visited in the order of
    /// the tokens that they still need, so the first to wait for a symbol needs the fewest after it.
    fn close(&self, scanned: Vec<Started>) -> Set {
        let Sentences { cfg, shortest, .. } = &self.source;
        let (here, entry) = (self.sets.len(), cfg.entries[0]);
        let mut set = Set { is_sentence: here == 0 && shortest.length[entry] == 0, ..Set::default() };
        let (mut pending, mut seen) = (BinaryHeap::new(), HashSet::new());
        let queued = |set: &Set, (item, start): Started| {
            let after = self.sets.get(start).unwrap_or(set).waiting[&cfg.productions[item.production].rule].1;
            Reverse((shortest.length_of(item.rest(cfg)).saturating_add(after), item, start))
        };
        let moved = |&(item, start): &Started| (Item { dot: item.dot + 1, ..item }, start);
        let predicted = |rule: RuleId| {
            cfg.rules[rule].productions.iter().map(move |&production| (Item { production, dot: 0 }, here))
        };
        if here == 0 {
            set.waiting.insert(entry, (Vec::new(), 0));
            pending.extend(predicted(entry).map(|it| queued(&set, it)));
        }
        pending.extend(scanned.iter().map(|it| queued(&set, moved(it))));
        while let Some(Reverse((needed, item, start))) = pending.pop() {
            if !seen.insert((item, start)) {
                continue;
            }
            match item.next(cfg) {
                Some(Symbol::Token(token)) => {
                    set.untried.entry(token).or_insert((Vec::new(), needed - 1)).0.push((item, start))
                }
                Some(Symbol::Rule(rule)) => {
                    let is_new = !set.waiting.contains_key(&rule);
                    let (items, _) = set.waiting.entry(rule).or_insert((Vec::new(), needed - shortest.length[rule]));
                    items.push((item, start));
                    // Aycock and Horspool: step over a rule that can be empty at once.
                    let skipped = (shortest.length[rule] == 0).then(|| moved(&(item, start)));
                    pending.extend(predicted(rule).filter(|_| is_new).chain(skipped).map(|it| queued(&set, it)));
                }
                None => {
                    let rule = cfg.productions[item.production].rule;
                    set.is_sentence |= start == 0 && rule == entry;
                    let waiting = self.sets.get(start).into_iter().flat_map(|earlier| &earlier.waiting[&rule].0);
                    pending.extend(waiting.map(|it| queued(&set, moved(it))));
                }
            }
        }
        set
    }
}

impl Iterator for EverySentence<'_> {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        let interpreter = self.source.interpreter;
        for _ in 0..MAX_MISSES {
            self.advance()?;
            let text = self.source.speller.spell(&self.prefix, None);
            if let Some(text) = text.filter(|text| interpreter.count(&interpreter.input_of_bytes(text)).is_ok()) {
                return Some(text);
            }
        }
        self.has_given_up = true;
        None
    }
}
