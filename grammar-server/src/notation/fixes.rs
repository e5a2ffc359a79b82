//! Turns the fixes that the analysis has tried into edits for the editor.

use super::project::Piece;
use grammar_core::cfg::{Placement, SpanRange, Suggestion};
use lsp_types::{TextEdit, Uri, WorkspaceEdit};
use std::ops::Range;

#[derive(Clone, PartialEq)]
pub struct Fix {
    pub title: String,
    pub edit: WorkspaceEdit,
}

/// Gives the piece that a span is in, and its bytes in that file.
type Locate<'a> = &'a dyn Fn(SpanRange) -> (&'a Piece, Range<usize>);

pub fn fix<'a>(suggestion: &Suggestion, root: &'a Piece, locate: Locate<'a>) -> Fix {
    let edits = suggestion.edits.iter().map(|(placement, new)| {
        let (piece, bytes) = bytes_of(*placement, root, locate);
        let indentation = piece.file.text.indentation(bytes.start);
        let indented = new.replace('\n', &format!("\n{indentation}")).replace(&format!("\n{indentation}\n"), "\n\n");
        (piece.file.uri.clone(), piece.file.edit(bytes, &indented))
    });
    let mut letters = suggestion.title.chars();
    let title = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    Fix { title, edit: workspace_edit(edits) }
}

/// Edits at one point keep their order.
pub fn workspace_edit(edits: impl Iterator<Item = (Uri, TextEdit)>) -> WorkspaceEdit {
    let mut whole = WorkspaceEdit::default();
    edits.for_each(|(uri, edit)| whole.changes.get_or_insert_default().entry(uri).or_default().push(edit));
    whole
}

fn bytes_of<'a>(placement: Placement, root: &'a Piece, locate: Locate<'a>) -> (&'a Piece, Range<usize>) {
    use Placement::*;
    let (piece, bytes) = match placement {
        Instead(span) => return locate(span),
        Before(span) | After(span) | BeforeElement(span) | BeforeRule(span) | AboveRule(span) => locate(span),
        Top => (root, root.part().span.clone()),
    };
    let index = &piece.part().index;
    let at = match placement {
        Instead(_) | Before(_) => None,
        After(_) => Some(bytes.end),
        BeforeElement(_) => index.labels.iter().find(|label| label.end == bytes.start).map(|label| label.start),
        BeforeRule(_) => index.item_at(bytes.start).map(|item| item.head),
        AboveRule(_) => index.item_at(bytes.start).map(|item| item.span.start),
        Top => index.items.first().map(|item| item.span.start),
    };
    let at = at.unwrap_or(bytes.start);
    (piece, at..at)
}
