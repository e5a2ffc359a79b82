//! The documents that the editor has open, as it has them.

use super::router::{Answer, failure};
use super::text::Text;
use lsp_server::ErrorCode;
use lsp_types::{DidChangeTextDocumentParams, Position, TextDocumentItem, TextDocumentPositionParams, Uri};
use std::collections::BTreeMap;

struct Open {
    uri: Uri,
    version: i32,
    text: Text,
}

/// The open documents.
#[derive(Default)]
pub struct Documents(BTreeMap<String, Open>);

impl Documents {
    pub fn iter(&self) -> impl Iterator<Item = (&Uri, &Text)> {
        self.0.values().map(|open| (&open.uri, &open.text))
    }

    pub fn text(&self, uri: &Uri) -> Answer<&Text> {
        let open = self.0.get(uri.as_str()).ok_or_else(|| failure(ErrorCode::InvalidParams, not_open(uri)))?;
        Ok(&open.text)
    }

    /// The text that a request is about, and the byte that it points to.
    pub fn at(&self, place: &TextDocumentPositionParams) -> Answer<(&Text, usize)> {
        let text = self.text(&place.text_document.uri)?;
        Ok((text, Documents::offset(text, place.position)?))
    }

    /// The byte of `text` that a request points to.
    pub fn offset(text: &Text, position: Position) -> Answer<usize> {
        let outside = || failure(ErrorCode::InvalidParams, format!("{} is outside the document", shown(position)));
        text.offset(position).ok_or_else(outside)
    }

    pub(super) fn version(&self, uri: &Uri) -> Option<i32> {
        self.0.get(uri.as_str()).map(|open| open.version)
    }

    pub(super) fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        self.0.insert(uri.as_str().to_owned(), Open { uri, version, text: Text::new(text) });
    }

    pub(super) fn close(&mut self, uri: &Uri) {
        self.0.remove(uri.as_str());
    }

    /// Makes all the changes in turn, or if one is out of range, none.
    pub(super) fn change(&mut self, changes: DidChangeTextDocumentParams) -> Result<(), String> {
        let uri = &changes.text_document.uri;
        let (open, mut changed) = (self.0.get_mut(uri.as_str()).ok_or_else(|| not_open(uri))?, None);
        for change in changes.content_changes {
            let text = changed.as_ref().unwrap_or(&open.text);
            let span = change.range.map_or(Ok(0..text.as_str().len()), |range| {
                let (from, to, uri) = (shown(range.start), shown(range.end), uri.as_str());
                text.span(range).ok_or(format!("the edit from {from} to {to} is out of range: open {uri} again"))
            })?;
            changed = Some(Text::new(text.replaced(span, &change.text)));
        }
        open.version = changes.text_document.version;
        if let Some(text) = changed {
            open.text = text;
        }
        Ok(())
    }
}

fn not_open(uri: &Uri) -> String {
    format!("{} is not open", uri.as_str())
}

fn shown(position: Position) -> String {
    format!("{}:{}", u64::from(position.line) + 1, u64::from(position.character) + 1)
}
