//! Draws a reading as brackets under its input, a line for each alternative that matters.

use super::tree::{self, NodeId, Tree};
use super::{Example, Subject};
use grammar_cfg::Pair;
use std::fmt::Write;

/// The most brackets under one input. Those in the middle give way.
const MAX_ROWS: usize = 6;

/// A paragraph for each reading of `example`.
pub(super) fn readings(subject: &Subject, example: &Example, trees: &[Tree; 2]) -> [String; 2] {
    let noun = if example.is_ambiguous { "reading" } else { "input" };
    let rows = tree::rows(example, trees);
    let titles = [format!("first {noun}: "), format!("second {noun}:")];
    [0, 1].map_both(|side| drawing(subject, &titles[side], &trees[side], &rows[side]))
}

fn drawing(subject: &Subject, title: &str, tree: &Tree, rows: &[NodeId]) -> String {
    let mut text = format!("{title}  {}", subject.input(&tree.tokens, Some(tree.point)));
    let (mut columns, mut column) = (Vec::new(), title.len() + 2);
    for (position, &token) in tree.tokens.iter().enumerate() {
        column += if position == tree.point { 2 } else { 0 };
        let width = subject.sample(token).chars().count();
        columns.push(column..column + width);
        column += width + 1;
    }
    let margin = text.chars().count() + 2;
    let gap = |position: usize| {
        let after = position.checked_sub(1).map_or(title.len() + 1, |before| columns[before].end);
        after + usize::from(position == tree.point)
    };
    for (position, &row) in rows.iter().enumerate() {
        if rows.len() > MAX_ROWS && (MAX_ROWS / 2..rows.len() - MAX_ROWS / 2).contains(&position) {
            let _ = if position == MAX_ROWS / 2 { write!(text, "\n{:margin$}…", "") } else { Ok(()) };
            continue;
        }
        let node = &tree.nodes[row];
        let (start, end, remark) = match node.tokens.is_empty() {
            true => (gap(node.tokens.start), gap(node.tokens.start) + 1, ", empty here"),
            false => (columns[node.tokens.start].start, columns[node.tokens.end - 1].end, ""),
        };
        let bracket = if end - start < 2 { "^".to_owned() } else { format!("└{}┘", "─".repeat(end - start - 2)) };
        let line = format!("{:start$}{bracket}", "");
        let _ = write!(text, "\n{line:margin$}{}{remark}", subject.production(node.production));
    }
    text
}
