//! How a tree is stored, and the way from one node to the next.

use crate::tables::Tables;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{NodeKey, RuleId, TokenKind};

/// All of a tree that does not depend on its `Kind`, so that the code on it is compiled once.
pub(super) struct RawTree<'i> {
    pub tables: &'i Tables<'i>,
    pub text: &'i [u8],
    /// Children before their parent. The root is last.
    pub nodes: Vec<RawNode>,
}

/// A node, in 16 bytes. Its descendants come right before it. Links are distances, so a subtree can be moved as it is.
///
/// Two fields have a second use where a flag gives their value away. So each relative is found in constant time.
#[derive(Clone, Copy)]
pub(super) struct RawNode {
    /// Where its text ends. It starts where the node before its descendants ends.
    pub end: u32,
    /// How many descendants it has. If it is [`CHILDLESS`], how far on the highest node is that starts with it.
    size: u32,
    /// How far on its parent is, or 0 if that has [`FEW_DESCENDANTS`]. If it is a [`LAST_CHILD`], how far back the first is.
    link: u32,
    /// From the lowest bit: the three flags, and its [`NodeKey`].
    tag: u32,
}

const _: () = assert!(size_of::<RawNode>() == 16);

/// The flag of a token that is inserted, and of text that is given up.
const REPAIRED: u32 = 1;

/// The flag of a node that has no descendants. Every subtree starts with one.
const CHILDLESS: u32 = 1 << 1;

/// The flag of a node whose parent comes right after it.
const LAST_CHILD: u32 = 1 << 2;

/// The children of a node with at most so many descendants find it by way of their siblings. Most nodes are that small,
/// and linking their children took an eighth of the time to build a tree.
const FEW_DESCENDANTS: usize = 64;

/// The bits of a tag below its key.
const KEY_SHIFT: u32 = 3;

/// What a node stands for.
#[derive(Clone, Copy)]
pub(super) enum Tag {
    Rule(NodeKey),
    /// A token of any kind, skipped text and invalid text too.
    Token(TokenKind),
    Inserted(TokenKind),
    /// Tokens that recovery gave up, or `@error`, as its key says.
    GivenUp(NodeKey),
}

impl RawNode {
    /// A node with no parent yet.
    #[inline(always)]
    pub fn new(tag: Tag, end: u32, descendants: usize) -> Self {
        let tag = match tag {
            Tag::Rule(key) => key.0 << KEY_SHIFT,
            Tag::Token(token) => NodeKey::token(token).0 << KEY_SHIFT,
            Tag::GivenUp(key) => key.0 << KEY_SHIFT | REPAIRED,
            Tag::Inserted(token) => NodeKey::token(token).0 << KEY_SHIFT | REPAIRED,
        };
        Self { end, size: descendants as u32, link: 0, tag: if descendants == 0 { tag | CHILDLESS } else { tag } }
    }

    #[inline]
    pub fn tag(self) -> Tag {
        let key = NodeKey(self.key().symbol());
        match (key.is_token(), self.tag & REPAIRED != 0) {
            (false, false) => Tag::Rule(key),
            (false, true) => Tag::GivenUp(key),
            (true, false) => Tag::Token(key.0 as TokenKind),
            (true, true) => Tag::Inserted(key.0 as TokenKind),
        }
    }

    #[inline(always)]
    pub fn key(self) -> NodeKey {
        NodeKey(self.tag >> KEY_SHIFT)
    }

    /// For the first node of a subtree: how far on the highest node is that starts with it.
    #[inline(always)]
    pub fn distance_to_highest(&self) -> usize {
        self.size as usize
    }

    #[inline(always)]
    pub fn descendants(&self) -> usize {
        if self.tag & CHILDLESS == 0 { self.size as usize } else { 0 }
    }
}

/// Makes the subtrees in `nodes` the children of the node that is to come after them.
#[inline(always)]
pub(super) fn adopt(nodes: &mut [RawNode]) {
    let parent = nodes.len();
    let Some(last) = parent.checked_sub(1) else { return };
    let first = core::mem::replace(&mut nodes[0].size, parent as u32) as usize;
    let mut child = first;
    while parent > FEW_DESCENDANTS && child < last {
        nodes[child].link = (parent - child) as u32;
        child += 1 + nodes[child + 1].size as usize;
    }
    nodes[last].link = (last - first) as u32;
    nodes[last].tag |= LAST_CHILD;
}

/// Adds `mark` to that of each subtree in `nodes`. It may wrap for skipped text, which no view looks at.
#[inline(always)]
pub(super) fn mark(mut nodes: &mut [RawNode], mark: u32) {
    while let [before @ .., root] = nodes {
        root.tag = root.tag.wrapping_add(mark << (NodeKey::SYMBOL_BITS + KEY_SHIFT));
        let rest = before.len() - root.descendants();
        nodes = &mut before[..rest];
    }
}

/// Whether the nodes from `first` on, which starts a subtree if it is there, are exactly one.
#[inline(always)]
pub(super) fn is_one_subtree(nodes: &[RawNode], first: usize) -> bool {
    nodes.get(first).is_some_and(|node| first + node.size as usize + 1 == nodes.len())
}

/// Adds a node for each of `keys`, whose only child is the node before it. The subtree of the last starts at `first`.
#[inline(always)]
pub(super) fn wrap(nodes: &mut Vec<RawNode>, first: usize, keys: &[NodeKey]) {
    let subtree = &mut nodes[first..];
    let (Some(child), Some(highest)) = (subtree.len().checked_sub(1), keys.len().checked_sub(1)) else { return };
    subtree[0].size = (subtree.len() + highest) as u32;
    subtree[child].tag |= LAST_CHILD;
    let (end, mut size) = (subtree[child].end, child as u32);
    nodes.extend(keys.iter().map(|key| {
        size = size.wrapping_add(1);
        RawNode { end, size, link: 0, tag: key.0 << KEY_SHIFT | LAST_CHILD }
    }));
    nodes.last_mut().into_iter().for_each(|highest| highest.tag &= !LAST_CHILD);
}

/// The same for one node.
#[inline(always)]
pub(super) fn wrap_once(nodes: &mut Vec<RawNode>, first: usize, key: NodeKey) {
    let subtree = &mut nodes[first..];
    let size = subtree.len() as u32;
    let Some(child) = subtree.last_mut() else { return };
    child.tag |= LAST_CHILD;
    let end = child.end;
    subtree[0].size = size;
    nodes.push(RawNode { end, size, link: 0, tag: key.0 << KEY_SHIFT });
}

/// Takes out the node at `parent`, which has none itself, and leaves its children with none.
pub(super) fn dissolve(nodes: &mut Vec<RawNode>, parent: usize) {
    let size = nodes.remove(parent).descendants();
    if size > 0 {
        nodes[parent - 1].tag &= !LAST_CHILD;
        nodes[parent - size].size = size as u32 - 1 - core::mem::take(&mut nodes[parent - 1].link);
    }
}

/// A step of a walk: entering the node at a position, or leaving it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RawVisit {
    Enter(usize),
    Leave(usize),
}

impl RawTree<'_> {
    /// The rule of a node that has this `key`.
    #[inline]
    pub fn rule(&self, key: NodeKey) -> RuleId {
        self.tables.grammar.alternative(key).map_or(RuleId(key.0), |base| self.tables.lr.production(base).0)
    }

    /// The position of the first node of a subtree.
    #[inline]
    pub fn first_descendant(&self, index: usize) -> usize {
        index - self.nodes[index].descendants()
    }

    #[inline]
    pub fn span(&self, index: usize) -> Range<usize> {
        let start = self.first_descendant(index).checked_sub(1).map_or(0, |before| self.nodes[before].end);
        start as usize..self.nodes[index].end as usize
    }

    #[inline]
    pub fn parent(&self, mut index: usize) -> Option<usize> {
        loop {
            match self.nodes[index] {
                RawNode { tag, .. } if tag & LAST_CHILD != 0 => return Some(index + 1),
                RawNode { link: 0, .. } => index = self.next_sibling(index)?,
                RawNode { link, .. } => return Some(index + link as usize),
            }
        }
    }

    #[inline]
    pub fn last_child(&self, index: usize) -> Option<usize> {
        (self.nodes[index].tag & CHILDLESS == 0).then(|| index - 1)
    }

    #[inline]
    pub fn first_child(&self, index: usize) -> Option<usize> {
        self.last_child(index).map(|last| last - self.nodes[last].link as usize)
    }

    /// It is the highest node that starts right after this one.
    #[inline]
    pub fn next_sibling(&self, index: usize) -> Option<usize> {
        let next = self.nodes.get(index + 1)?;
        (self.nodes[index].tag & LAST_CHILD == 0).then(|| index + 1 + next.size as usize)
    }

    #[inline]
    pub fn previous_sibling(&self, index: usize) -> Option<usize> {
        let first = self.first_descendant(index);
        (first > self.first_descendant(self.parent(index)?)).then(|| first - 1)
    }

    #[inline]
    pub fn walk(&self, root: usize) -> impl Iterator<Item = RawVisit> + Clone {
        core::iter::successors(Some(RawVisit::Enter(root)), move |&visit| match visit {
            RawVisit::Enter(index) => Some(self.first_child(index).map_or(RawVisit::Leave(index), RawVisit::Enter)),
            RawVisit::Leave(index) if index == root => None,
            RawVisit::Leave(index) => {
                Some(self.next_sibling(index).map_or(RawVisit::Leave(index + 1), RawVisit::Enter))
            }
        })
    }
}
