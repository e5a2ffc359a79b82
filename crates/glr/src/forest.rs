//! The public face of a forest.

use crate::ambiguity;
use crate::dot::Dot;
use crate::raw::{RawForest, RawNode, RawReading, Source};
use crate::sppf::SppfId;
use crate::trees::{self, Trees};
use alloc::{vec, vec::Vec};
use core::{fmt, ops::Range};
use grammar_drivers::{Error, Move, Text, Tree};

/// Every tree of a text, with what they have in common stored once. `K` is the grammar's `Kind`.
///
/// Its size is at worst cubic in the number of tokens, however many trees there are. A forest of any depth is
/// counted, printed and dropped without recursion.
pub struct Forest<'i, K, T: ?Sized = str> {
    pub(crate) raw: RawForest<'i>,
    pub(crate) entry: usize,
    pub(crate) kinds: &'i [K],
    pub(crate) text: &'i T,
}

/// A token, or a rule over a stretch of the text with every way to derive it there.
///
/// As in a [`Tree`], EBNF is flattened into its rule. The exception is a group, an optional or a repetition that is
/// itself ambiguous: see [`is_part`](Self::is_part). Skipped text has no nodes.
pub struct ForestNode<'f, 'i, K, T: ?Sized = str> {
    forest: &'f Forest<'i, K, T>,
    raw: RawNode,
}

/// One way to derive a [`ForestNode`]: an alternative of its rule, and where each child starts and ends.
pub struct Reading<'f, 'i, K, T: ?Sized = str> {
    node: ForestNode<'f, 'i, K, T>,
    raw: RawReading,
}

impl<'i, K, T: Text + ?Sized> Forest<'i, K, T> {
    /// The number of trees, or `None` if it is infinite or more than a `u128` holds.
    pub fn count(&self) -> Option<u128> {
        self.raw.sppf.count()
    }

    /// Each tree once, made as it is asked for. If there is no end to them, each still comes in its turn.
    pub fn trees(&self) -> impl Iterator<Item = Tree<'i, K, T>> + Clone {
        let mut trees = Trees::new(self.raw.tables);
        core::iter::from_fn(move || Some(self.tree(&trees.next(self.raw.tables, &self.raw.sppf)?)))
    }

    /// The node of the entry rule.
    pub fn root(&self) -> ForestNode<'_, 'i, K, T> {
        ForestNode { forest: self, raw: self.raw.root() }
    }

    /// The nodes that have several readings, by where they start, and of those the longest first.
    pub fn ambiguities(&self) -> impl ExactSizeIterator<Item = ForestNode<'_, 'i, K, T>> {
        self.raw.ambiguities().into_iter().map(|(_, raw)| ForestNode { forest: self, raw })
    }

    /// The tree that `chooser` picks. To run the actions on such a tree, call the generated `choose_*`.
    ///
    /// `chooser` is given each ambiguous node of the tree, from the root down and from left to right, and returns
    /// one of that node's readings. Where a cycle leads to a node inside itself, a way out is taken without asking.
    ///
    /// # Errors
    ///
    /// The ambiguity error, at the first node for which `chooser` returns `None` or another node's reading.
    pub fn choose(
        &self,
        chooser: impl for<'f> FnMut(ForestNode<'f, 'i, K, T>) -> Option<Reading<'f, 'i, K, T>>,
    ) -> Result<Tree<'i, K, T>, Error> {
        Ok(self.tree(&self.chosen(chooser)?))
    }

    /// The forest in Graphviz's language. An ambiguous node is red, and has a point for each of its readings.
    pub fn dot(&self) -> impl fmt::Display {
        Dot(&self.raw)
    }

    /// The moves of the tree that `chooser` picks.
    pub(crate) fn chosen<E>(
        &self,
        mut chooser: impl for<'f> FnMut(ForestNode<'f, 'i, K, T>) -> Option<Reading<'f, 'i, K, T>>,
    ) -> Result<Vec<Move>, Error<E>> {
        let RawForest { tables, sppf, .. } = &self.raw;
        let mut ambiguities = self.raw.ambiguities();
        ambiguities.sort_unstable_by_key(|(id, _)| id.0);
        let (mut picks, mut asked) = (vec![].into_iter(), self.raw.root());
        let mut pick = |id: SppfId, is_inside_itself: bool| {
            if !is_inside_itself && let Ok(found) = ambiguities.binary_search_by_key(&id.0, |(id, _)| id.0) {
                asked = ambiguities[found].1.clone();
                let reading = chooser(ForestNode { forest: self, raw: asked.clone() })?;
                let is_own = matches!(reading.node.raw.source, Source::Packed(other) if other == id);
                picks = (is_own && core::ptr::eq(reading.node.forest, self)).then_some(reading.raw.picks)?.into_iter();
            }
            Some(picks.next().unwrap_or(0))
        };
        trees::list(tables, sppf, &mut pick).ok_or_else(|| ambiguity::at(&self.raw, &asked))
    }

    fn tree(&self, moves: &[Move]) -> Tree<'i, K, T> {
        Tree::of_derivation(self.raw.tables, self.entry, &self.raw.sentence, moves, self.kinds).of(self.text)
    }
}

impl<'f, 'i, K, T: Text + ?Sized> ForestNode<'f, 'i, K, T> {
    /// Its rule or token. A [part](Self::is_part) has the kind of the rule around it.
    pub fn kind(&self) -> K
    where
        K: Copy,
    {
        let RawForest { tables, sentence, .. } = &self.forest.raw;
        let of_token = || tables.grammar.token_kind(sentence.token_at(self.raw.tokens.start as usize).kind);
        self.forest.kinds[self.raw.rule.and_then(|rule| tables.grammar.rule_kind(rule)).unwrap_or_else(of_token)]
    }

    /// Its bytes, from its first token to its last. With no token it is empty, where the next one starts.
    pub fn span(&self) -> Range<usize> {
        self.forest.raw.span(&self.raw)
    }

    /// The text of its span.
    pub fn text(&self) -> &'i T {
        let span = self.span();
        self.forest.text.part(span.start, span.end)
    }

    /// Whether it stands for an ambiguous group, optional or repetition, and not for a whole rule.
    pub fn is_part(&self) -> bool {
        self.raw.is_helper
    }

    /// Whether it has several readings. Nodes further down do not count.
    pub fn is_ambiguous(&self) -> bool {
        self.forest.raw.is_ambiguous(&self.raw)
    }

    /// The ways to derive it, made as they are asked for. A token has none.
    ///
    /// Their order is always the same for one grammar and text, but is not that of the alternatives.
    pub fn readings(&self) -> impl Iterator<Item = Reading<'f, 'i, K, T>> + Clone + use<'f, 'i, K, T> {
        let node = self.clone();
        self.forest.raw.readings(self.raw.clone()).map(move |raw| Reading { node: node.clone(), raw })
    }

    /// The forest that it is in.
    pub fn forest(&self) -> &'f Forest<'i, K, T> {
        self.forest
    }
}

impl<'f, 'i, K, T: Text + ?Sized> Reading<'f, 'i, K, T> {
    /// The position of its alternative in the rule, from 0. For a part that is a group, the position in the group.
    pub fn alternative(&self) -> usize {
        self.node.forest.raw.alternative(self.raw.production)
    }

    /// Its children, in the order of the text.
    pub fn children(&self) -> Vec<ForestNode<'f, 'i, K, T>> {
        let forest = self.node.forest;
        forest.raw.flatten(&self.raw.children).into_iter().map(|raw| ForestNode { forest, raw }).collect()
    }
}

impl<K, T: ?Sized> Clone for ForestNode<'_, '_, K, T> {
    fn clone(&self) -> Self {
        Self { forest: self.forest, raw: self.raw.clone() }
    }
}

impl<K, T: ?Sized> Clone for Reading<'_, '_, K, T> {
    fn clone(&self) -> Self {
        Self { node: self.node.clone(), raw: self.raw.clone() }
    }
}

/// The number of trees, and the first of them.
impl<K, T: Text + ?Sized> fmt::Debug for Forest<'_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let first = self.trees().next().map(|tree| tree.sexpr()).unwrap_or_default();
        f.debug_struct("Forest").field("count", &self.count()).field("first", &format_args!("{first}")).finish()
    }
}

/// Its name and its span, such as `sum@0..5`.
impl<K, T: Text + ?Sized> fmt::Debug for ForestNode<'_, '_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}@{:?}", self.forest.raw.name(&self.raw), self.span())
    }
}

/// As the ambiguity error shows it, such as ``(sum (sum `1+2`) `+` (sum `3`))``.
impl<K, T: Text + ?Sized> fmt::Debug for Reading<'_, '_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&ambiguity::describe(&self.node.forest.raw, &self.node.raw, &self.raw))
    }
}
