//! The requests that the server for grammars answers.

use super::analysis::{Analysis, Reading, Report};
use super::completion::completions;
use super::file::canonical;
use super::hover::hover;
use super::navigation::{self, Found};
use super::project::{Piece, Project};
use crate::places::forget_spans;
use crate::protocol::{Answer, Documents, Router, Service, navigation_capabilities, path_of, refusal, uri_of};
use grammar_core::notation::CfgOption;
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, GotoDefinition, HoverRequest, PrepareRenameRequest,
    References, Rename,
};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Diagnostic, GotoDefinitionResponse, Hover,
    HoverContents, InitializeParams, Location, MarkupContent, MarkupKind, PrepareRenameResponse, ServerCapabilities,
    TextDocumentPositionParams, Uri,
};

pub struct NotationService {
    /// The options for which `#[cfg]` holds.
    cfg: Vec<CfgOption>,
    project: Project,
    /// Those of the grammars that the open documents are in.
    analyses: Vec<Analysis>,
    /// The files that last had diagnostics.
    published: Vec<Uri>,
}

impl NotationService {
    pub fn new(cfg: Vec<CfgOption>) -> Self {
        NotationService { cfg, project: Project::default(), analyses: Vec::new(), published: Vec::new() }
    }

    /// Analyses the grammars of the open documents, as far as they have changed.
    fn analyse(&mut self) {
        let mut known = std::mem::take(&mut self.analyses);
        let mut add = |analyses: &mut Vec<Analysis>, unit: &_| {
            if analyses.iter().all(|analysis| analysis.unit != *unit) {
                let known = known.iter().position(|it| it.unit == *unit).map(|position| known.swap_remove(position));
                analyses.push(known.unwrap_or_else(|| Analysis::new(unit, &self.cfg)));
            }
        };
        for piece in self.project.open_pieces() {
            self.project.units_with(&piece).for_each(|unit| add(&mut self.analyses, unit));
            // Where `#[cfg]` leaves it out of them all, it is a grammar of its own.
            if !self.analyses.iter().any(|analysis| analysis.read.contains(&piece)) {
                add(&mut self.analyses, &self.project.unit(piece));
            }
        }
    }

    fn reports(&self) -> impl Iterator<Item = &Report> {
        self.analyses.iter().flat_map(|analysis| &analysis.reports)
    }

    /// What `answer` says of the piece and the byte that a request points to, if that is in a grammar.
    fn at<T>(
        &self,
        documents: &Documents,
        place: &TextDocumentPositionParams,
        answer: impl FnOnce(&Piece, usize) -> Answer<Option<T>>,
    ) -> Answer<Option<T>> {
        documents.at(place)?;
        let Some(file) = self.project.file(&place.text_document.uri).cloned() else { return Ok(None) };
        let offset = Documents::offset(&file.text, place.position)?;
        file.part_at(offset).map_or(Ok(None), |position| answer(&Piece { file, position }, offset))
    }

    /// The same for the name there.
    fn at_name<T>(
        &self,
        documents: &Documents,
        place: &TextDocumentPositionParams,
        answer: impl FnOnce(Found) -> Answer<Option<T>>,
    ) -> Answer<Option<T>> {
        self.at(documents, place, |piece, at| {
            piece.part().index.mention_at(at).map_or(Ok(None), |it| answer((piece, it)))
        })
    }

    fn definition(&self, piece: &Piece, offset: usize) -> Option<GotoDefinitionResponse> {
        let index = &piece.part().index;
        if let Some((path, _)) = index.includes.iter().find(|(_, span)| span.contains(&offset)) {
            return Some(vec![Location::new(uri_of(&piece.file.resolve(path)), Default::default())].into());
        }
        let declarations = navigation::declarations(&self.project, piece, &index.mention_at(offset)?.name);
        Some(declarations.into_iter().map(location).collect::<Vec<_>>().into())
    }

    fn hover(&self, (piece, mention): Found) -> Option<Hover> {
        let declaration = *navigation::declarations(&self.project, piece, &mention.name).first()?;
        let unit = self.project.units_with(piece).find(|unit| unit.contains(declaration.0))?;
        let value = hover(declaration, &Reading::new(unit, &self.cfg));
        let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
        Some(Hover { contents, range: Some(location((piece, mention)).range) })
    }

    /// The fixes for the diagnostics on the lines that are asked about.
    fn code_actions(&mut self, asked: &CodeActionParams) -> CodeActionResponse {
        self.analyse();
        let (mut fixes, mut actions) = (Vec::new(), Vec::new());
        for Report { piece, diagnostic, fixes: tried } in self.reports() {
            let (own, uri) = (diagnostic.range, &asked.text_document.uri);
            let is_near = own.start.line <= asked.range.end.line && asked.range.start.line <= own.end.line;
            for fix in tried.iter().filter(|_| is_near && piece.file.uri == *uri) {
                if !fixes.contains(&fix) {
                    fixes.push(fix);
                    let (title, edit, kind) =
                        (fix.title.clone(), Some(fix.edit.clone()), Some(CodeActionKind::QUICKFIX));
                    let diagnostics = Some(vec![diagnostic.clone()]);
                    actions.push(CodeAction { title, kind, edit, diagnostics, ..CodeAction::default() }.into());
                }
            }
        }
        actions
    }
}

impl Service for NotationService {
    fn start(&mut self, editor: &InitializeParams) -> ServerCapabilities {
        #[allow(deprecated, reason = "some editors give only that")]
        let folders = editor.workspace_folders.iter().flatten().map(|folder| &folder.uri).chain(&editor.root_uri);
        self.project.folders = folders.filter_map(path_of).map(|path| canonical(&path)).collect();
        let (hover_provider, code_action_provider) = (Some(true.into()), Some(true.into()));
        ServerCapabilities { hover_provider, code_action_provider, ..navigation_capabilities() }
    }

    fn answer(&mut self, documents: &Documents, request: &mut Router) {
        self.project.update(documents);
        let project = &self.project;
        request
            .on::<GotoDefinition>(|it| {
                self.at(documents, &it.text_document_position_params, |piece, at| Ok(self.definition(piece, at)))
            })
            .on::<HoverRequest>(|it| {
                self.at_name(documents, &it.text_document_position_params, |it| Ok(self.hover(it)))
            })
            .on::<Completion>(|it| {
                self.at(documents, &it.text_document_position, |piece, at| {
                    Ok(Some(completions(project, piece, at).into()))
                })
            })
            .on::<References>(|it| {
                self.at_name(documents, &it.text_document_position, |(piece, mention)| {
                    let declared = Vec::from_iter(
                        navigation::declarations(project, piece, &mention.name).into_iter().map(location),
                    );
                    let all = navigation::references(project, piece, &mention.name).into_iter().map(location);
                    Ok(Some(all.filter(|place| it.context.include_declaration || !declared.contains(place)).collect()))
                })
            })
            .on::<PrepareRenameRequest>(|it| {
                self.at_name(documents, &it, |found| Ok(Some(PrepareRenameResponse::Range(location(found).range))))
            })
            .on::<Rename>(|it| {
                self.at(documents, &it.text_document_position, |piece, at| {
                    let mention = piece.part().index.mention_at(at).ok_or(refusal("there is no rule or token here"))?;
                    navigation::rename(project, piece, &mention.name, &it.new_name).map(Some)
                })
            })
            .on::<DocumentSymbolRequest>(|it| {
                documents.text(&it.text_document.uri)?;
                Ok(project.file(&it.text_document.uri).map(|file| navigation::outline(file).into()))
            })
            .on::<CodeActionRequest>(|it| documents.text(&it.text_document.uri).map(|_| Some(self.code_actions(&it))));
        forget_spans();
    }

    fn diagnose(&mut self, documents: &Documents, changed: &[Uri]) -> Vec<(Uri, Vec<Diagnostic>)> {
        self.project.update(documents);
        self.analyse();
        forget_spans();
        let mut files: Vec<(Uri, Vec<Diagnostic>)> = Vec::new();
        let reported = self.reports().map(|report| &report.piece.file.uri);
        // What was edited comes last, so that an editor which has heard of it has heard of all.
        for uri in reported.chain(&self.published).filter(|uri| !changed.contains(uri)).chain(changed) {
            if files.iter().all(|(known, _)| known != uri) {
                let mut diagnostics = Vec::new();
                for Report { diagnostic, .. } in self.reports().filter(|report| report.piece.file.uri == *uri) {
                    // Each grammar that includes a file finds its mistakes.
                    if !diagnostics.contains(diagnostic) {
                        diagnostics.push(diagnostic.clone());
                    }
                }
                files.push((uri.clone(), diagnostics));
            }
        }
        self.published = files.iter().filter(|it| !it.1.is_empty()).map(|(uri, _)| uri.clone()).collect();
        files
    }

    fn touch(&mut self) {
        self.project.includers = None;
    }

    fn watch(&mut self) -> bool {
        self.project.is_stale()
    }
}

fn location((piece, mention): Found) -> Location {
    piece.file.location(mention.span.clone())
}
