//! The requests that the server of a language answers.

use super::checks::{self, Check};
use super::compiled::{Language, Parsed};
use super::marked::marked;
use super::names::Names;
use super::settled::Settled;
use super::source::{Load, Source};
use super::{colours, completion, renaming, structure};
use crate::protocol::{Answer, Documents, Router, Service, Text, navigation_capabilities};
use lsp_types::request::{
    Completion, DocumentSymbolRequest, FoldingRangeRequest, GotoDefinition, PrepareRenameRequest, References, Rename,
    SelectionRangeRequest, SemanticTokensFullRequest, SemanticTokensRangeRequest,
};
use lsp_types::{
    Diagnostic, DiagnosticSeverity, InitializeParams, Location, PrepareRenameResponse, SemanticTokens,
    SemanticTokensFullOptions, SemanticTokensOptions, ServerCapabilities, Uri, WorkspaceEdit,
};
use std::collections::HashMap;
use std::ops::Range;

pub struct LanguageService<'a> {
    source: Source<'a>,
    checks: Vec<Check<'a>>,
    /// By the URI of each open document.
    settled: HashMap<String, Settled>,
    /// The documents whose diagnostics are drafts.
    drafts: Vec<Uri>,
}

impl<'a> LanguageService<'a> {
    pub fn new(load: Load<'a>, checks: Vec<Check<'a>>) -> Self {
        LanguageService { source: Source::new(load), checks, settled: HashMap::new(), drafts: Vec::new() }
    }

    /// What `work` makes of the tree of `text`, or nothing while there is no language.
    fn with_tree<T>(&self, text: &Text, work: impl FnOnce(&Parsed) -> Answer<Option<T>>) -> Answer<Option<T>> {
        self.source.language.as_ref().map_or(Ok(None), |language| language.parse(text.as_str(), work))
    }

    fn with_names<T>(&self, text: &Text, work: impl FnOnce(&Names) -> Answer<Option<T>>) -> Answer<Option<T>> {
        self.with_tree(text, |parsed| work(&Names::new(parsed.text, &marked(parsed))))
    }

    fn colours<T: From<SemanticTokens>>(&self, text: &Text, wanted: Range<usize>) -> Answer<Option<T>> {
        let tokens = |parsed: &Parsed| SemanticTokens { result_id: None, data: colours::colours(parsed, text, wanted) };
        self.with_tree(text, |parsed| Ok(Some(tokens(parsed).into())))
    }

    fn answer_from_tree(&self, documents: &Documents, request: &mut Router) {
        request
            .on::<SemanticTokensFullRequest>(|it| self.colours(documents.text(&it.text_document.uri)?, 0..usize::MAX))
            .on::<SemanticTokensRangeRequest>(|it| {
                let text = documents.text(&it.text_document.uri)?;
                let start = Documents::offset(text, it.range.start)?;
                self.colours(text, start..text.offset(it.range.end).unwrap_or(usize::MAX))
            })
            .on::<FoldingRangeRequest>(|it| {
                let text = documents.text(&it.text_document.uri)?;
                self.with_tree(text, |parsed| Ok(Some(structure::folds(parsed, text))))
            })
            .on::<SelectionRangeRequest>(|it| {
                let text = documents.text(&it.text_document.uri)?;
                self.with_tree(text, |parsed| {
                    let selection =
                        |position| Ok(structure::selection(parsed, text, Documents::offset(text, position)?));
                    it.positions.into_iter().map(selection).collect::<Answer<_>>().map(Some)
                })
            })
            .on::<Completion>(|it| {
                let (text, offset) = documents.at(&it.text_document_position)?;
                let items = |language: &Language| completion::completions(language, text, offset).into();
                Ok(self.source.language.as_ref().map(items))
            });
    }

    fn answer_from_names(&self, documents: &Documents, request: &mut Router) {
        request
            .on::<DocumentSymbolRequest>(|it| {
                let text = documents.text(&it.text_document.uri)?;
                self.with_names(text, |names| Ok(Some(structure::outline(names, text).into())))
            })
            .on::<GotoDefinition>(|it| {
                let (text, offset) = documents.at(&it.text_document_position_params)?;
                let location =
                    |span| Location::new(it.text_document_position_params.text_document.uri, text.range(span));
                self.with_names(text, |names| {
                    Ok(names.at(offset).and_then(|it| Some(location(it.declaration()?).into())))
                })
            })
            .on::<References>(|it| {
                let (text, offset) = documents.at(&it.text_document_position)?;
                let uri = it.text_document_position.text_document.uri;
                self.with_names(text, |names| {
                    let Some(name) = names.at(offset) else { return Ok(None) };
                    let uses = names.uses(name).filter(|name| it.context.include_declaration || !name.is_declaration());
                    Ok(Some(uses.map(|name| Location::new(uri.clone(), text.range(name.span()))).collect()))
                })
            })
            .on::<PrepareRenameRequest>(|it| {
                let (text, offset) = documents.at(&it)?;
                let range = |names: &Names| Ok(text.range(renaming::renamable(names, offset)?.span()));
                self.with_names(text, |names| range(names).map(PrepareRenameResponse::Range).map(Some))
            })
            .on::<Rename>(|it| {
                let (text, offset) = documents.at(&it.text_document_position)?;
                let Some(language) = &self.source.language else { return Ok(None) };
                let spans = renaming::rename(language, text.as_str(), offset, &it.new_name)?;
                let edits = spans.into_iter().map(|span| text.edit(span, &it.new_name)).collect();
                Ok(Some(WorkspaceEdit::new([(it.text_document_position.text_document.uri, edits)].into())))
            });
    }

    fn diagnostics(&mut self, uri: &Uri, text: &Text, may_draft: bool) -> Vec<Diagnostic> {
        let Source { language, errors, .. } = &self.source;
        let mut diagnostics = Vec::from_iter(errors.as_ref().map(|errors| {
            let outcome = if language.is_some() { "its last good version is in use" } else { "nothing is checked" };
            let message = format!("the grammar has errors, so {outcome}\n\n{}", errors.trim_end());
            Diagnostic {
                severity: Some(DiagnosticSeverity::ERROR),
                ..Diagnostic::new_simple(text.range(0..0), message)
            }
        }));
        let Some(language) = language else { return diagnostics };
        // Checks need the names of the whole tree, so a server with any makes no drafts.
        let mut settled = self.checks.is_empty().then(|| self.settled.entry(uri.as_str().to_owned()).or_default());
        let describe = |error: &_| checks::syntax_error(error, uri, text);
        let draft = settled.as_mut().filter(|_| may_draft).and_then(|it| it.draft(language, text.as_str(), &describe));
        self.drafts.retain(|known| known != uri);
        self.drafts.extend(draft.as_ref().map(|_| uri.clone()));
        diagnostics.extend(draft.unwrap_or_else(|| {
            language.parse(text.as_str(), |parsed| {
                if let Some(settled) = settled {
                    settled.learn(parsed);
                }
                checks::diagnostics(parsed, uri, text, &mut self.checks)
            })
        }));
        diagnostics
    }
}

impl Service for LanguageService<'_> {
    fn start(&mut self, _: &InitializeParams) -> ServerCapabilities {
        let (legend, range, full) = (colours::legend(), Some(true), Some(SemanticTokensFullOptions::Bool(true)));
        ServerCapabilities {
            semantic_tokens_provider: Some(SemanticTokensOptions { legend, range, full, ..Default::default() }.into()),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            ..navigation_capabilities()
        }
    }

    fn answer(&mut self, documents: &Documents, request: &mut Router) {
        self.answer_from_tree(documents, request);
        self.answer_from_names(documents, request);
    }

    fn diagnose(&mut self, documents: &Documents, changed: &[Uri]) -> Vec<(Uri, Vec<Diagnostic>)> {
        self.settled.retain(|known, _| documents.iter().any(|(uri, _)| uri.as_str() == known));
        let diagnose =
            |uri: &Uri| (uri.clone(), documents.text(uri).map_or(Vec::new(), |it| self.diagnostics(uri, it, true)));
        changed.iter().map(diagnose).collect()
    }

    fn revise(&mut self, documents: &Documents) -> Vec<(Uri, Vec<Diagnostic>)> {
        let drafts = std::mem::take(&mut self.drafts).into_iter();
        drafts
            .filter_map(|uri| Some((uri.clone(), self.diagnostics(&uri, documents.text(&uri).ok()?, false))))
            .collect()
    }

    fn watch(&mut self) -> bool {
        let has_changed = self.source.refresh();
        self.settled.retain(|_, _| !has_changed);
        has_changed
    }
}
