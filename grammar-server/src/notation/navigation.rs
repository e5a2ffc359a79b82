//! From a name to its declaration and its uses, in all the files of all the grammars that share it.

use super::file::File;
use super::fixes::workspace_edit;
use super::index::{Mention, Sort, Stance};
use super::project::{Piece, Project};
use crate::protocol::{Answer, refusal, symbol};
use grammar_core::notation::lexeme_end;
use grammar_core::spelling::as_operator;
use lsp_types::{DocumentSymbol, SymbolKind, WorkspaceEdit};

/// A mention, and the piece that it is in.
pub type Found<'p> = (&'p Piece, &'p Mention);

/// The pieces of the grammars that `piece` is in.
pub fn neighbours<'p>(project: &'p Project, piece: &Piece) -> Vec<&'p Piece> {
    let mut pieces = Vec::new();
    add_neighbours(project, piece, &mut pieces);
    pieces
}

fn add_neighbours<'p>(project: &'p Project, piece: &Piece, pieces: &mut Vec<&'p Piece>) {
    for other in project.units.iter().filter(|unit| unit.contains(piece)).flatten() {
        if !pieces.contains(&other) {
            pieces.push(other);
        }
    }
}

/// The same, and for each of them that mentions `name` its neighbours in turn: two dialects share the names of their core.
fn reach<'p>(project: &'p Project, piece: &Piece, name: &str) -> Vec<&'p Piece> {
    let (mut pieces, mut next) = (neighbours(project, piece), 0);
    while let Some(&piece) = pieces.get(next) {
        if !mentions(&[piece], name).is_empty() {
            add_neighbours(project, piece, &mut pieces);
        }
        next += 1;
    }
    pieces
}

fn mentions<'p>(pieces: &[&'p Piece], name: &str) -> Vec<Found<'p>> {
    let all = pieces.iter().flat_map(|&piece| piece.part().index.mentions.iter().map(move |mention| (piece, mention)));
    let mut found: Vec<_> = all.filter(|(_, mention)| mention.name == name).collect();
    found.sort_by_key(|(piece, mention)| (&piece.file.path, mention.span.start));
    found
}

/// The declarations of `name` that `piece` can see. There are several under different `#[cfg]`s, or in different grammars.
pub fn declarations<'p>(project: &'p Project, piece: &Piece, name: &str) -> Vec<Found<'p>> {
    let all = mentions(&neighbours(project, piece), name);
    let first = |stance| all.iter().copied().find(|(_, mention)| mention.stance == stance);
    let declared: Vec<_> = all.iter().copied().filter(|it| matches!(it.1.stance, Stance::Declares(_))).collect();
    if declared.is_empty() { Vec::from_iter(first(Stance::LaysOut).or(first(Stance::Ranks))) } else { declared }
}

/// Every mention of the `name` that `piece` has.
pub fn references<'p>(project: &'p Project, piece: &Piece, name: &str) -> Vec<Found<'p>> {
    mentions(&reach(project, piece, name), name)
}

pub fn rename(project: &Project, piece: &Piece, old: &str, new: &str) -> Answer<WorkspaceEdit> {
    let is_word =
        new.starts_with(|first: char| first.is_alphabetic() || first == '_') && !new.contains(['"', '\'', '#']);
    if !is_word || lexeme_end(new, 0).0 != new.len() || matches!(new, "_" | "pub" | "mut") {
        return Err(refusal(format!("`{new}` cannot be the name of a rule or a token")));
    }
    let pieces = reach(project, piece, old);
    let found = mentions(&pieces, old);
    let is_parameter =
        |(piece, it): &Found| piece.part().index.items[it.item].parameters.iter().any(|name| name == new);
    let is_declared = mentions(&pieces, new).iter().any(|(_, mention)| mention.stance != Stance::Refers);
    if new != old && (is_declared || found.iter().any(is_parameter)) {
        return Err(refusal(format!("there is already something called `{new}`")));
    }
    Ok(workspace_edit(found.into_iter().map(|(piece, mention)| {
        let written = if mention.stance == Stance::Ranks { as_operator(new) } else { new.to_owned() };
        (piece.file.uri.clone(), piece.file.edit(mention.span.clone(), &written))
    })))
}

/// The rules, tokens and patterns that a file declares, and the rules that it adds to.
pub fn outline(file: &File) -> Vec<DocumentSymbol> {
    let mut symbols = Vec::new();
    for index in file.parts.iter().map(|part| &part.index) {
        for mention in &index.mentions {
            let item = &index.items[mention.item];
            let kind = match mention.stance {
                Stance::Declares(Sort::Rule) => SymbolKind::FUNCTION,
                Stance::Declares(Sort::Token | Sort::Skip) | Stance::LaysOut => SymbolKind::CONSTANT,
                Stance::Declares(Sort::Pattern) => SymbolKind::STRING,
                _ if item.is_rule && (item.head..item.body.unwrap_or(0)).contains(&mention.span.start) => {
                    SymbolKind::FUNCTION
                }
                Stance::Ranks | Stance::Refers => continue,
            };
            let (whole, name) = (file.text.range(item.span.clone()), file.text.range(mention.span.clone()));
            symbols.push(symbol(&mention.name, kind, whole, name));
        }
    }
    symbols
}
