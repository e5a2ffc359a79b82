//! Turns the fixes that the analysis has tried into edits for the editor.

use super::file::File;
use super::project::Piece;
use crate::places::place_of;
use crate::protocol::uri_of;
use grammar_core::cfg::{Placement, SpanRange, Suggestion};
use lsp_types::{TextEdit, Uri, WorkspaceEdit};
use std::ops::Range;
use std::path::Path;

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
        let indented = indented(new, &piece.file, bytes.start);
        (piece.file.uri.clone(), piece.file.edit(bytes, &indented))
    });
    let mut letters = suggestion.title.chars();
    let title = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    Fix { title, edit: workspace_edit(edits) }
}

/// What to write for `suggestion`, and in place of which bytes. `text` has LF at the ends of its lines, and is a file
/// at `path` with one grammar, which includes no other.
pub fn replacements(suggestion: &Suggestion, path: &Path, text: &str) -> Vec<(Range<usize>, String)> {
    let root = Piece { file: File::new(path.to_owned(), uri_of(path), text).into(), position: 0 };
    let edits = suggestion.edits.iter().filter(|_| !root.file.parts.is_empty()).map(|(placement, new)| {
        let (_, bytes) = bytes_of(*placement, &root, &|span| (&root, place_of(span).1));
        (bytes.clone(), indented(new, &root.file, bytes.start))
    });
    edits.collect()
}

/// Edits at one point keep their order.
pub fn workspace_edit(edits: impl Iterator<Item = (Uri, TextEdit)>) -> WorkspaceEdit {
    let mut whole = WorkspaceEdit::default();
    edits.for_each(|(uri, edit)| whole.changes.get_or_insert_default().entry(uri).or_default().push(edit));
    whole
}

/// `new` with its further lines indented as the line of `offset` is.
fn indented(new: &str, file: &File, offset: usize) -> String {
    let indentation = file.indentation(offset);
    new.replace('\n', &format!("\n{indentation}")).replace(&format!("\n{indentation}\n"), "\n\n")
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
