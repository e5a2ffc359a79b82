//! A tree and its errors, in one form for both parsers.

use grammar_runtime::{Tree, Visit};
use std::fmt::Debug;
use std::ops::Range;

#[derive(Default)]
pub struct Outline {
    /// Parents first, without skipped text.
    nodes: Vec<Node>,
    pub errors: Vec<Problem>,
}

struct Node {
    kind: String,
    span: Range<usize>,
    parent: Option<usize>,
    is_token: bool,
}

pub struct Problem {
    pub message: String,
    /// Where the error starts, and each of its notes.
    pub places: Vec<usize>,
}

impl Outline {
    pub fn ours<K: Copy + Debug>(tree: &Tree<K>) -> Self {
        let (mut outline, mut open) = (Outline::default(), Vec::new());
        for visit in tree.walk() {
            match visit {
                Visit::Enter(node) if !node.is_skipped() => {
                    let (kind, parent) = (format!("{:?}", node.kind()), open.last().copied());
                    open.push(outline.nodes.len());
                    outline.nodes.push(Node { kind, span: node.span(), parent, is_token: node.is_leaf() });
                }
                Visit::Leave(node) if !node.is_skipped() => _ = open.pop(),
                _ => {}
            }
        }
        for error in tree.errors() {
            let spans = error.notes().iter().filter_map(|note| note.span()).chain([error.span()]);
            outline.errors.push(Problem { message: error.to_string(), places: spans.map(|span| span.start).collect() });
        }
        outline
    }

    /// Its errors are the outermost `ERROR` nodes and the `MISSING` ones. Either end of one counts as its place.
    pub fn theirs(language: tree_sitter::Language, text: &str) -> Self {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&language).expect("the versions fit");
        let (tree, mut outline) = (parser.parse(text, None).expect("it has a language"), Outline::default());
        let mut pending = vec![(tree.root_node(), None, false)];
        while let Some((node, parent, is_in_error)) = pending.pop() {
            let is_error = node.is_error() || node.is_missing();
            if is_error && !is_in_error {
                outline
                    .errors
                    .push(Problem { message: String::new(), places: vec![node.start_byte(), node.end_byte()] });
            }
            if node.kind() != "comment" {
                let children: Vec<_> = node.children(&mut node.walk()).collect();
                let own = Some(outline.nodes.len());
                pending.extend(children.iter().rev().map(|&child| (child, own, is_in_error || is_error)));
                outline.nodes.push(Node {
                    kind: node.kind().into(),
                    span: node.byte_range(),
                    parent,
                    is_token: children.is_empty(),
                });
            }
        }
        outline
    }

    /// The spans of the tokens that have text.
    pub fn tokens(&self) -> impl Iterator<Item = Range<usize>> + Clone {
        self.nodes.iter().filter(|node| node.is_token && !node.span.is_empty()).map(|node| node.span.clone())
    }

    /// Where the parent of the token at `offset` starts.
    pub fn start_of_parent(&self, offset: usize) -> usize {
        let token = self.nodes.iter().find(|node| node.is_token && node.span.contains(&offset));
        token.and_then(|token| token.parent).map_or(offset, |parent| self.nodes[parent].span.start)
    }

    /// `span`, grown to the smallest statement around each of its tokens. A separator between two takes in neither.
    pub fn statement_around(&self, span: Range<usize>, is_statement: fn(&str, &str) -> bool) -> Range<usize> {
        let is_hit = |node: &&Node| node.is_token && node.span.start < span.end && span.start < node.span.end;
        let is_wanted =
            |node: &&Node| node.parent.is_none_or(|parent| is_statement(&node.kind, &self.nodes[parent].kind));
        let hit = self.nodes.iter().filter(is_hit).filter(|token| !self.is_separator(token, is_statement));
        let statements = hit.filter_map(|token| self.ancestors(token).find(is_wanted));
        statements.fold(span.clone(), |all, node| all.start.min(node.span.start)..all.end.max(node.span.end))
    }

    /// Whether each token outside the statement that an edit has damaged has the same ancestors in `after`, of the same
    /// kinds and with the same starts.
    pub fn has_shape_of(
        &self,
        after: &Outline,
        edited: Range<usize>,
        length: usize,
        is_statement: fn(&str, &str) -> bool,
    ) -> bool {
        let damaged =
            if edited.is_empty() { edited.clone() } else { self.statement_around(edited.clone(), is_statement) };
        let grown = damaged.start..damaged.end - edited.len() + length;
        self.shape(damaged).eq(after.shape(grown))
    }

    /// The tokens outside `damaged` by their ancestors. A start is a count of those tokens, so the damage has no width.
    fn shape(&self, damaged: Range<usize>) -> impl Iterator<Item = Vec<(&str, usize)>> {
        let is_outside =
            move |node: &&Node| node.is_token && !node.span.is_empty() && !damaged.contains(&node.span.start);
        let starts: Vec<usize> = self.nodes.iter().filter(is_outside.clone()).map(|node| node.span.start).collect();
        self.nodes.iter().filter(is_outside).map(move |token| {
            self.ancestors(token)
                .map(|node| (&*node.kind, starts.partition_point(|&start| start < node.span.start)))
                .collect()
        })
    }

    fn is_separator(&self, token: &Node, is_statement: fn(&str, &str) -> bool) -> bool {
        let Some(parent) = token.parent else { return false };
        let siblings = self.nodes[parent..].iter().filter(|node| node.parent == token.parent);
        let mut statements = siblings.filter(|node| is_statement(&node.kind, &self.nodes[parent].kind));
        !matches!(&*self.nodes[parent].kind, "Block" | "block" | "chunk")
            && statements.clone().any(|node| node.span.end <= token.span.start)
            && statements.any(|node| node.span.start >= token.span.end)
    }

    fn ancestors<'a>(&'a self, node: &'a Node) -> impl Iterator<Item = &'a Node> {
        std::iter::successors(Some(node), |node| Some(&self.nodes[node.parent?]))
    }
}
