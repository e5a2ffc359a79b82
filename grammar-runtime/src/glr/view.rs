//! A store as the grammar was written: without suffixes, runs, helper rules or multiplied productions.

use super::store::{Content, NodeId, Store};
use crate::cold::sentence::Sentence;
use crate::info::Part;
use crate::tables::Tables;
use alloc::{vec, vec::Vec};
use core::cmp::Reverse;
use core::ops::Range;

/// All of a forest that does not depend on its `Kind`, so that the code on it is compiled once.
pub(super) struct Parse<'i> {
    pub tables: &'i Tables<'i>,
    pub sentence: Sentence<'i>,
    pub store: Store,
    /// For each move of a run, the first move and the first word of the subtree that it completes.
    outline: Vec<(u32, u32)>,
}

/// A token, or a rule over some words.
#[derive(Clone)]
pub(super) struct View {
    pub source: Source,
    pub words: Range<u32>,
    /// Its rule or, for a helper, the nearest rule around it that has a name. A token has none.
    pub rule: Option<u32>,
    pub is_helper: bool,
}

#[derive(Clone)]
pub(super) enum Source {
    Token,
    Packed(NodeId),
    /// The subtree that the move at `last` of a run completes.
    Logged {
        run: NodeId,
        last: u32,
    },
    /// A base production inside a multiplied one, and its children.
    Inlined(u32, Vec<View>),
}

/// One way to derive a view.
#[derive(Clone)]
pub(super) struct Split {
    /// A base production.
    pub production: u32,
    /// One for each of its symbols.
    pub children: Vec<View>,
    /// The packs picked for the node and its suffixes.
    pub picks: Vec<usize>,
}

impl<'i> Parse<'i> {
    pub fn new(tables: &'i Tables<'i>, sentence: Sentence<'i>, store: Store) -> Self {
        let mut outline = vec![(0, 0); store.moves.len()];
        let mut stack = Vec::new();
        for node in &store.nodes {
            let Content::Run { head } = node.content else { continue };
            let mut word = node.words.start;
            stack.clear();
            if head != NodeId::NONE {
                stack.push((node.parts.start, word));
                word = store[head].words.end;
            }
            for at in node.parts.clone() {
                let production = store.moves[at as usize].production();
                let height = stack.len() - production.map_or(0, |production| tables.lr.production(production).1);
                outline[at as usize] = stack.get(height).copied().unwrap_or((at, word));
                stack.truncate(height);
                stack.push(outline[at as usize]);
                word += u32::from(production.is_none());
            }
        }
        Self { tables, sentence, store, outline }
    }

    pub fn root(&self) -> View {
        self.view(self.store.root, 0)
    }

    /// The bytes of a view.
    pub fn span(&self, view: &View) -> Range<usize> {
        self.sentence.span_of(view.words.start as usize..view.words.end as usize)
    }

    pub fn text(&self, view: &View) -> &'i str {
        &self.sentence.text[self.span(view)]
    }

    /// The name of a view's rule or token.
    pub fn name(&self, view: &View) -> &'i str {
        let info = &self.tables.info;
        view.rule.map_or_else(
            || info.token_name(self.sentence.kind_of(view.words.start as usize)),
            |rule| info.rule_name(rule),
        )
    }

    /// The position of a base production among those of its rule.
    pub fn alternative(&self, production: u32) -> usize {
        let rule = |production| self.tables.info.production(production).0;
        (0..production).filter(|&other| rule(other) == rule(production)).count()
    }

    pub fn is_ambiguous(&self, view: &View) -> bool {
        matches!(view.source, Source::Packed(id) if self.store.is_ambiguous(id))
    }

    /// Each way to derive a view, lazily. A token has none.
    pub fn splits(&self, view: View) -> impl Iterator<Item = Split> + Clone + use<'_, 'i> {
        let mut next_picks = view.rule.map(|_| Vec::new());
        core::iter::from_fn(move || {
            let (mut picks, mut counts) = (next_picks.take()?, Vec::new());
            let (production, children) = match &view.source {
                Source::Token => return None,
                Source::Inlined(production, children) => (*production, children.clone()),
                &Source::Logged { run, last } => self.logged_children(&view, run, last),
                &Source::Packed(id) => {
                    let mut children = Vec::new();
                    let pick = |id| {
                        counts.push(self.store.packs_of(id).len());
                        picks.resize(picks.len().max(counts.len()), 0);
                        Some(picks[counts.len() - 1])
                    };
                    (
                        self.store.split(id, pick, |child| children.push(self.view(child, view.rule.unwrap_or(0))))?,
                        children,
                    )
                }
            };
            let turning = (0..picks.len()).rfind(|&wheel| picks[wheel] + 1 < counts[wheel]);
            next_picks = turning.map(|wheel| picks[..wheel].iter().copied().chain([picks[wheel] + 1]).collect());
            let (production, children) = self.as_written(&view, production, children);
            Some(Split { production, children, picks })
        })
    }

    /// Replaces each helper that has one reading by its children, all the way down.
    pub fn flatten(&self, children: &[View]) -> Vec<View> {
        let (mut flat, mut pending) = (Vec::new(), Vec::from_iter(children.iter().rev().cloned()));
        while let Some(view) = pending.pop() {
            if view.is_helper && !self.is_ambiguous(&view) {
                pending.extend(self.splits(view).flat_map(|split| split.children.into_iter().rev()));
            } else {
                flat.push(view);
            }
        }
        flat
    }

    /// The ambiguous nodes that are in some tree, by their start, and of those the longest first.
    pub fn ambiguities(&self) -> Vec<(NodeId, View)> {
        let mut found = Vec::new();
        let mut is_seen = vec![false; self.store.nodes.len()];
        let mut is_new = |id: NodeId| id != NodeId::NONE && !core::mem::replace(&mut is_seen[id.index()], true);
        is_new(self.store.root);
        let mut pending = vec![(self.store.root, 0)];
        while let Some((id, around)) = pending.pop() {
            let mut view = self.view(id, around);
            if self.is_ambiguous(&view) && !self.store.is_suffix(id) {
                found.push((id, view.clone()));
            }
            let mut around = view.rule.unwrap_or(around);
            let children = self.store.packs_of(id).iter().flat_map(|pack| [pack.first, pack.rest]);
            pending.extend(children.filter(|&child| is_new(child)).map(|child| (child, around)));
            if let Content::Run { head } = self.store[id].content
                && is_new(head)
            {
                // The head is leftmost, and nothing else in a run is ambiguous.
                while let Source::Logged { run, last } = view.source {
                    around = view.rule.unwrap_or(around);
                    view = self.logged_children(&view, run, last).1.swap_remove(0);
                }
                pending.push((head, around));
            }
        }
        found.sort_by_key(|(_, view)| (view.words.start, Reverse(view.words.end)));
        found
    }

    /// The view of a node whose nearest named rule is `around`, unless it has a name itself.
    fn view(&self, id: NodeId, around: u32) -> View {
        let node = &self.store[id];
        match node.content {
            Content::Token => View::token(node.words.start),
            Content::Run { .. } => self.logged(id, node.parts.end - 1, node.words.end, around),
            Content::Rule | Content::Suffix => {
                self.of_rule(Source::Packed(id), self.store.packs_of(id)[0].production, node.words.clone(), around)
            }
        }
    }

    fn logged(&self, run: NodeId, last: u32, end: u32, around: u32) -> View {
        let start = self.outline[last as usize].1;
        match self.store.moves[last as usize].production() {
            Some(production) => self.of_rule(Source::Logged { run, last }, production, start..end, around),
            None => View::token(start),
        }
    }

    fn of_rule(&self, source: Source, production: u32, words: Range<u32>, around: u32) -> View {
        let rule = self.tables.info.production(production).0;
        let is_helper = self.tables.info.rule_kind(rule).is_none();
        View { source, words, rule: Some(if is_helper { around } else { rule }), is_helper }
    }

    fn logged_children(&self, view: &View, run: NodeId, last: u32) -> (u32, Vec<View>) {
        let production = self.store.moves[last as usize].production().unwrap_or(0);
        let (around, node) = (view.rule.unwrap_or(0), &self.store[run]);
        let (mut after, mut end) = (last, view.words.end);
        let mut children = Vec::new();
        for _ in 0..self.tables.lr.production(production).1 {
            match node.content {
                Content::Run { head } if after == node.parts.start => children.push(self.view(head, around)),
                _ => {
                    children.push(self.logged(run, after - 1, end, around));
                    (after, end) = self.outline[after as usize - 1];
                }
            }
        }
        children.reverse();
        (production, children)
    }

    /// The base production at the root of `production`, and its children, given those of `production`.
    fn as_written(&self, view: &View, production: u32, children: Vec<View>) -> (u32, Vec<View>) {
        let info = &self.tables.info;
        let mut steps = info.steps(production);
        let Some(Part::Reduce(base)) = steps.next_back() else { return (production, children) };
        let (mut leaves, mut stack) = (children.into_iter(), Vec::<View>::new());
        for step in steps {
            let Part::Reduce(inner) = step else {
                stack.extend(leaves.next());
                continue;
            };
            let end = stack.last().map_or(view.words.start, |last| last.words.end);
            let children = stack.split_off(stack.len() - info.production(inner).1);
            let words = children.first().map_or(end, |first| first.words.start)..end;
            stack.push(self.of_rule(Source::Inlined(inner, children), inner, words, view.rule.unwrap_or(0)));
        }
        (base, stack)
    }
}

impl View {
    fn token(word: u32) -> Self {
        Self { source: Source::Token, words: word..word + 1, rule: None, is_helper: false }
    }
}
