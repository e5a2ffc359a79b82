//! Recovery by an alternative with `@error`, as in Yacc: give up what is unfinished back to where `@error` fits,
//! and the input up to a token that can follow it.

use super::progress::Progress;
use crate::cold::graph::{Goto, Graph, NodeId};
use crate::cold::sentence::{Sentence, Word};
use crate::error::wording::quote;
use crate::info::Info;
use crate::machine::TokenKind;
use alloc::{collections::BTreeMap, format, string::String, vec, vec::Vec};

/// The most finished productions that are closed before anything is given up.
const MOST_CLOSED: usize = 64;

/// What keeps the use of `@error` linear over a whole input.
pub(super) struct Catcher {
    error: TokenKind,
    /// For each token, the position after the last word that is one.
    ends: Vec<usize>,
    /// For the nodes searched so far, the most words under them after which `@error` fits.
    catches: BTreeMap<NodeId, Option<usize>>,
}

impl Catcher {
    /// There is none if the grammar has no `@error`.
    pub fn new(info: &Info, source: &Sentence) -> Option<Self> {
        let error = info.error_token()?;
        let mut ends = vec![0; usize::from(info.tokens().last()?) + 1];
        for index in 0..=source.words.len() {
            if let Some(end) = ends.get_mut(usize::from(source.kind_of(index))) {
                *end = index + 1;
            }
        }
        Some(Self { error, ends, catches: BTreeMap::new() })
    }

    /// Takes `@error` and says what it stands for, unless it fits nowhere or nothing that is left can follow it.
    pub fn catch(&mut self, progress: &mut Progress) -> Option<String> {
        let source = progress.source;
        let kept = self.words_to_keep(progress)?;
        let followers = self.followers(progress, kept);
        followers.first()?;
        let resume = (progress.next..).find(|&index| followers.binary_search(&source.kind_of(index)).is_ok())?;

        progress.rewind(kept);
        progress.next = resume;
        let kept_pieces = progress.words.last().map_or(0, |last| last.to);
        let given_up = source.words.partition_point(|word| word.from < kept_pieces)..resume;
        let word = match &source.words[given_up.clone()] {
            [] => progress.empty_word(self.error),
            words => Word { kind: self.error, from: words[0].from, to: words[words.len() - 1].to },
        };
        progress.take(word);
        Some(match given_up.is_empty() {
            true => String::from("something is missing"),
            false => format!("skipped {}", quote(&source.text[source.span_of(given_up)])),
        })
    }

    /// The most words after which `@error` fits, not counting places inside what is finished.
    fn words_to_keep(&mut self, progress: &mut Progress) -> Option<usize> {
        let top = progress.top();
        if progress.graph.takes(top, self.error) {
            return Some(progress.words.len());
        }
        let mut searched = Vec::new();
        let mut next = under_finished(&progress.graph, top.first);
        let kept = loop {
            let Some(node) = next else { break None };
            if let Some(&known) = self.catches.get(&node) {
                break known;
            }
            searched.push(node);
            let count = progress.words_under(node);
            if progress.graph.takes(progress.top_after(count), self.error) {
                break Some(count);
            }
            next = progress.graph.below(node);
        };
        self.catches.extend(searched.into_iter().map(|node| (node, kept)));
        kept
    }

    /// The tokens, in order, that can follow `@error` after `kept` words and that the input still has.
    fn followers(&self, progress: &mut Progress, kept: usize) -> Vec<TokenKind> {
        let (top, next) = (progress.top_after(kept), progress.next);
        let graph = &mut progress.graph;
        let (mark, info) = (graph.mark(), &graph.tables.info);
        let Some(top) = graph.advance(top, self.error) else { return Vec::new() };
        let followers = info.tokens().filter(|&token| self.ends[usize::from(token)] > next && graph.takes(top, token));
        let followers = followers.collect();
        graph.roll_back(mark);
        followers
    }
}

/// The node under the largest production that is finished at `top`, or else just under `top`. An error after a
/// block must not reopen it.
fn under_finished(graph: &Graph, top: NodeId) -> Option<NodeId> {
    let info = &graph.tables.info;
    let (mut state, mut below) = (graph.state(top), graph.below(top)?);
    for _ in 0..MOST_CLOSED {
        let Some(exit) = info.exits(state).find(|exit| exit.cost == 0) else { break };
        below = (1..exit.dot).try_fold(below, |node, _| graph.below(node))?;
        state = graph.target(Goto { node: below, rule: info.production(exit.production).0 });
    }
    Some(below)
}
