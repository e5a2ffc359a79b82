//! An SPPF as the grammar was written: without intermediate nodes, runs, helper rules or inlined productions.

use crate::sppf::{Content, Sppf, SppfId};
use alloc::{vec, vec::Vec};
use core::ops::Range;
use grammar_drivers::{Quoted, Sentence, Tables, sorted_by_key};
use grammar_tables::grammar::Step;
use grammar_tables::{ProductionId, RuleId};

/// All of a forest that does not depend on its `Kind`, so that the code on it is compiled once.
pub(crate) struct RawForest<'i> {
    pub tables: &'i Tables<'i>,
    pub sentence: Sentence<'i>,
    pub sppf: Sppf,
    /// For each move of a run, the first move and the first token of the subtree that it completes.
    subtrees: Vec<(u32, u32)>,
}

/// A token, or a rule over some tokens.
#[derive(Clone)]
pub(crate) struct RawNode {
    pub source: Source,
    pub tokens: Range<u32>,
    /// Its rule or, for a helper, the nearest rule around it that has a name. A token has none.
    pub rule: Option<RuleId>,
    pub is_helper: bool,
}

#[derive(Clone)]
pub(crate) enum Source {
    Token,
    Packed(SppfId),
    /// The subtree that the move at `last` of a run completes.
    Logged {
        run: SppfId,
        last: u32,
    },
    /// A base production inside an inlined one, and its children.
    Inlined(ProductionId, Vec<RawNode>),
}

/// One way to derive a node.
#[derive(Clone)]
pub(crate) struct RawReading {
    /// A base production.
    pub production: ProductionId,
    /// One for each of its symbols.
    pub children: Vec<RawNode>,
    /// The families picked for the node and its intermediate nodes.
    pub picks: Vec<usize>,
}

impl<'i> RawForest<'i> {
    pub fn new(tables: &'i Tables<'i>, sentence: Sentence<'i>, sppf: Sppf) -> Self {
        let mut subtrees = vec![(0, 0); sppf.moves.len()];
        let mut stack = Vec::new();
        for node in &sppf.nodes {
            let Content::Run { head } = node.content else { continue };
            let mut position = node.tokens.start;
            stack.clear();
            if head != SppfId::NONE {
                stack.push((node.parts.start, position));
                position = sppf[head].tokens.end;
            }
            for at in node.parts.clone() {
                let production = sppf.moves[at as usize].production();
                let height = stack.len() - production.map_or(0, |production| tables.lr.production(production).1);
                subtrees[at as usize] = stack.get(height).copied().unwrap_or((at, position));
                stack.truncate(height);
                stack.push(subtrees[at as usize]);
                position += u32::from(production.is_none());
            }
        }
        Self { tables, sentence, sppf, subtrees }
    }

    pub fn root(&self) -> RawNode {
        self.node(self.sppf.root, RuleId(0))
    }

    /// The bytes of a node.
    pub fn span(&self, raw: &RawNode) -> Range<usize> {
        self.sentence.span_of(raw.tokens.start as usize..raw.tokens.end as usize)
    }

    pub fn text(&self, raw: &RawNode) -> Quoted<'i> {
        Quoted(&self.sentence.text[self.span(raw)], self.tables.encoding())
    }

    /// The name of a node's rule or token.
    pub fn name(&self, raw: &RawNode) -> &'i str {
        let grammar = &self.tables.grammar;
        raw.rule.map_or_else(
            || grammar.token_name(self.sentence.token_at(raw.tokens.start as usize).kind),
            |rule| grammar.rule_name(rule),
        )
    }

    /// The position of a base production among those of its rule.
    pub fn alternative(&self, production: ProductionId) -> usize {
        let rule = |production| self.tables.lr.production(production).0;
        (0..production.0).map(ProductionId).filter(|&other| rule(other) == rule(production)).count()
    }

    pub fn is_ambiguous(&self, raw: &RawNode) -> bool {
        matches!(raw.source, Source::Packed(id) if self.sppf.is_ambiguous(id))
    }

    /// Each way to derive a node, lazily. A token has none.
    pub fn readings(&self, raw: RawNode) -> impl Iterator<Item = RawReading> + Clone + use<'_, 'i> {
        let mut next_picks = raw.rule.map(|_| Vec::new());
        core::iter::from_fn(move || {
            let (mut picks, mut counts) = (next_picks.take()?, Vec::new());
            let (production, children) = match &raw.source {
                Source::Token => return None,
                Source::Inlined(production, children) => (*production, children.clone()),
                &Source::Logged { run, last } => self.logged_children(&raw, run, last),
                &Source::Packed(id) => {
                    let mut children = Vec::new();
                    let pick = |id| {
                        counts.push(self.sppf.families_of(id).len());
                        picks.resize(picks.len().max(counts.len()), 0);
                        Some(picks[counts.len() - 1])
                    };
                    let around = raw.rule.unwrap_or(RuleId(0));
                    (self.sppf.split(id, pick, |child| children.push(self.node(child, around)))?, children)
                }
            };
            let turning = (0..picks.len()).rfind(|&at| picks[at] + 1 < counts[at]);
            next_picks = turning.map(|at| picks[..at].iter().copied().chain([picks[at] + 1]).collect());
            let (production, children) = self.as_written(&raw, production, children);
            Some(RawReading { production, children, picks })
        })
    }

    /// Replaces each helper that has one reading by its children, all the way down.
    pub fn flatten(&self, children: &[RawNode]) -> Vec<RawNode> {
        let (mut flat, mut pending) = (Vec::new(), Vec::from_iter(children.iter().rev().cloned()));
        while let Some(raw) = pending.pop() {
            if raw.is_helper && !self.is_ambiguous(&raw) {
                pending.extend(self.readings(raw).flat_map(|reading| reading.children.into_iter().rev()));
            } else {
                flat.push(raw);
            }
        }
        flat
    }

    /// The ambiguous nodes that are in some tree, by their start, and of those the longest first.
    pub fn ambiguities(&self) -> Vec<(SppfId, RawNode)> {
        let mut found = Vec::new();
        let mut is_seen = vec![false; self.sppf.nodes.len()];
        let mut is_new = |id: SppfId| id != SppfId::NONE && !core::mem::replace(&mut is_seen[id.index()], true);
        is_new(self.sppf.root);
        let mut pending = vec![(self.sppf.root, RuleId(0))];
        while let Some((id, around)) = pending.pop() {
            let mut raw = self.node(id, around);
            if self.is_ambiguous(&raw) && !self.sppf.is_intermediate(id) {
                found.push((id, raw.clone()));
            }
            let mut around = raw.rule.unwrap_or(around);
            let children = self.sppf.families_of(id).iter().flat_map(|family| [family.first, family.rest]);
            pending.extend(children.filter(|&child| is_new(child)).map(|child| (child, around)));
            if let Content::Run { head } = self.sppf[id].content
                && is_new(head)
            {
                // The head is leftmost, and nothing else in a run is ambiguous.
                while let Source::Logged { run, last } = raw.source {
                    around = raw.rule.unwrap_or(around);
                    raw = self.logged_children(&raw, run, last).1.swap_remove(0);
                }
                pending.push((head, around));
            }
        }
        sorted_by_key(&found, |(_, raw)| u64::from(raw.tokens.start) << 32 | u64::from(!raw.tokens.end))
    }

    /// The node of the SPPF `id`, whose nearest named rule is `around`, unless it has a name itself.
    fn node(&self, id: SppfId, around: RuleId) -> RawNode {
        let node = &self.sppf[id];
        match node.content {
            Content::Token => RawNode::token(node.tokens.start),
            Content::Run { .. } => self.logged(id, node.parts.end - 1, node.tokens.end, around),
            Content::Rule | Content::Intermediate => {
                self.of_rule(Source::Packed(id), self.sppf.families_of(id)[0].production, node.tokens.clone(), around)
            }
        }
    }

    fn logged(&self, run: SppfId, last: u32, end: u32, around: RuleId) -> RawNode {
        let start = self.subtrees[last as usize].1;
        match self.sppf.moves[last as usize].production() {
            Some(production) => self.of_rule(Source::Logged { run, last }, production, start..end, around),
            None => RawNode::token(start),
        }
    }

    fn of_rule(&self, source: Source, production: ProductionId, tokens: Range<u32>, around: RuleId) -> RawNode {
        let rule = self.tables.lr.production(production).0;
        let is_helper = self.tables.grammar.rule_kind(rule).is_none();
        RawNode { source, tokens, rule: Some(if is_helper { around } else { rule }), is_helper }
    }

    fn logged_children(&self, raw: &RawNode, run: SppfId, last: u32) -> (ProductionId, Vec<RawNode>) {
        let production = self.sppf.moves[last as usize].production().unwrap_or_default();
        let (around, node) = (raw.rule.unwrap_or(RuleId(0)), &self.sppf[run]);
        let (mut after, mut end) = (last, raw.tokens.end);
        let mut children = Vec::new();
        for _ in 0..self.tables.lr.production(production).1 {
            match node.content {
                Content::Run { head } if after == node.parts.start => children.push(self.node(head, around)),
                _ => {
                    children.push(self.logged(run, after - 1, end, around));
                    (after, end) = self.subtrees[after as usize - 1];
                }
            }
        }
        children.reverse();
        (production, children)
    }

    /// The base production at the root of `production`, and its children, given those of `production`.
    fn as_written(
        &self,
        raw: &RawNode,
        production: ProductionId,
        children: Vec<RawNode>,
    ) -> (ProductionId, Vec<RawNode>) {
        let grammar = &self.tables.grammar;
        let mut steps = grammar.steps(production);
        let Some(Step::Reduce(base)) = steps.next_back() else { return (production, children) };
        let (mut leaves, mut stack) = (children.into_iter(), Vec::<RawNode>::new());
        for step in steps {
            let Step::Reduce(inner) = step else {
                stack.extend(leaves.next());
                continue;
            };
            let end = stack.last().map_or(raw.tokens.start, |last| last.tokens.end);
            let children = stack.split_off(stack.len() - self.tables.lr.production(inner).1);
            let tokens = children.first().map_or(end, |first| first.tokens.start)..end;
            stack.push(self.of_rule(Source::Inlined(inner, children), inner, tokens, raw.rule.unwrap_or(RuleId(0))));
        }
        (base, stack)
    }
}

impl RawNode {
    fn token(position: u32) -> Self {
        Self { source: Source::Token, tokens: position..position + 1, rule: None, is_helper: false }
    }
}
