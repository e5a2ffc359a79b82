//! Completion: the names that can stand in a rule, and the words that start an item.

use super::index::{Sort, Stance};
use super::navigation::neighbours;
use super::project::{Piece, Project};
use crate::protocol::completion;
use grammar_core::notation::OPENERS;
use lsp_types::{CompletionItem, CompletionItemKind};
use std::collections::BTreeMap;

pub fn completions(project: &Project, piece: &Piece, offset: usize) -> Vec<CompletionItem> {
    let (text, index) = (&piece.file.text, &piece.part().index);
    let before = text.as_str()[..offset].trim_end_matches(|last: char| last.is_alphanumeric() || last == '_');
    let (start, is_piece) = (before.len(), before.ends_with("(?&"));
    if !is_piece && index.opaque.iter().any(|span| span.start < offset && offset < span.end) {
        return Vec::new();
    }
    let item = index.item_at(start).filter(|item| item.head < start && (start < item.span.end || !item.is_finished));
    let is_in_block = index.items.iter().any(|it| it.span.end <= start && it.block_end.is_some_and(|end| start < end));
    let mut offered = BTreeMap::new();
    match item {
        None if is_in_block => return Vec::new(),
        None => offered.extend(OPENERS.iter().chain(&["pub"]).map(|&word| (word, CompletionItemKind::KEYWORD))),
        Some(_) if is_piece => {}
        Some(item) if item.body.is_none_or(|body| start < body) => return Vec::new(),
        Some(item) => {
            offered.extend(item.parameters.iter().map(|it| (it.as_str(), CompletionItemKind::TYPE_PARAMETER)))
        }
    }
    // A rule can start an item too, to be added to by `|=`.
    let takes_rules = !is_piece && item.is_none_or(|item| item.is_rule);
    let is_level = before.trim_end().ends_with("prec(");
    for mention in neighbours(project, piece).into_iter().flat_map(|piece| &piece.part().index.mentions) {
        let kind = match mention.stance {
            Stance::Declares(Sort::Rule) if takes_rules && !is_level => CompletionItemKind::FUNCTION,
            Stance::Declares(Sort::Token) if item.is_some() => CompletionItemKind::CONSTANT,
            Stance::LaysOut if item.is_some() && !is_piece => CompletionItemKind::CONSTANT,
            Stance::Declares(Sort::Pattern) if is_piece => CompletionItemKind::CONSTANT,
            Stance::Ranks if is_level => CompletionItemKind::CONSTANT,
            _ => continue,
        };
        offered.entry(&mention.name).or_insert(kind);
    }
    offered.into_iter().map(|(label, kind)| completion(label, kind, text.range(start..offset))).collect()
}
