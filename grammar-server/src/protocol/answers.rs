//! The parts of answers that both servers give.

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionOptions, DocumentSymbol, OneOf, Range, RenameOptions,
    ServerCapabilities, SymbolKind, TextEdit,
};

/// Definition, references, rename, the outline and completion.
pub fn navigation_capabilities() -> ServerCapabilities {
    let rename = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    ServerCapabilities {
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(rename)),
        document_symbol_provider: Some(OneOf::Left(true)),
        completion_provider: Some(CompletionOptions::default()),
        ..ServerCapabilities::default()
    }
}

/// An entry of an outline for all of `range`, whose name stands at `selection_range`.
#[allow(deprecated, reason = "the field must be given")]
pub fn symbol(name: &str, kind: SymbolKind, range: Range, selection_range: Range) -> DocumentSymbol {
    let name = name.to_owned();
    DocumentSymbol { name, detail: None, kind, tags: None, deprecated: None, range, selection_range, children: None }
}

/// The offer to write `label` in place of what has been `typed`.
pub fn completion(label: &str, kind: CompletionItemKind, typed: Range) -> CompletionItem {
    let text_edit = Some(TextEdit::new(typed, label.to_owned()).into());
    CompletionItem { label: label.to_owned(), kind: Some(kind), text_edit, ..CompletionItem::default() }
}
