//! Runs the build's reader and analysis on a grammar, and gives what they find in the editor's terms.

use super::file::canonical;
use super::fixes::{self, Fix};
use super::project::{Piece, Unit};
use crate::places::{forget_spans, place_of};
use grammar_core::cfg::{Diagnostic, SpanRange};
use grammar_core::notation::{self, CfgOption, Environment, Grammar, IncludedFile};
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Location};
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

/// A grammar as the build reads it. No other may be read on this thread until it is dropped, with all its spans.
pub struct Reading<'u> {
    unit: &'u Unit,
    pub grammar: Grammar,
    mistakes: Vec<Diagnostic>,
}

impl<'u> Reading<'u> {
    pub fn new(unit: &'u Unit, cfg: &[CfgOption]) -> Reading<'u> {
        let (root, pieces) = (&unit[0].file, unit.clone());
        let open = move |path: &Path| {
            let path = canonical(path);
            let known = pieces.iter().find(|piece| piece.file.path == path && !piece.file.is_rust());
            let text = known.map_or_else(|| notation::read_file(&path), |it| Ok(it.part().repaired.text.clone()))?;
            Ok(IncludedFile { path, text })
        };
        let file = Some(root.path.clone()).filter(|_| !root.is_rust());
        let environment = Environment { folder: Some(root.folder.clone()), file, cfg: cfg.to_vec() };
        let text = &unit[0].part().repaired.text;
        let (grammar, mut mistakes) = notation::parse_text_with(text, &environment, Some(Rc::new(open)));
        mistakes.extend(grammar.lacks_module().filter(|_| root.is_rust()));
        Reading { unit, grammar, mistakes }
    }

    /// The piece that `span` is in, and its bytes in that file.
    fn locate(&self, span: SpanRange) -> (&'u Piece, Range<usize>) {
        let (root, (file, bytes)) = (&self.unit[0], place_of(span));
        let Some(file) = file else {
            let whole = &root.part().span;
            return (root, (whole.start + bytes.start).min(whole.end)..(whole.start + bytes.end).min(whole.end));
        };
        match self.unit[1..].iter().find(|piece| piece.file.path == self.grammar.files[file].path) {
            Some(piece) => (piece, bytes),
            None => self.locate(SpanRange { excerpt: None, ..span }),
        }
    }

    fn location(&self, span: SpanRange) -> Location {
        let (piece, bytes) = self.locate(span);
        piece.file.location(bytes)
    }

    fn report(&self, diagnostic: &Diagnostic) -> Option<Report> {
        let (piece, bytes) = self.locate(diagnostic.span);
        if piece.part().repaired.blanks.iter().any(|blank| blank.contains(&bytes.start)) {
            return None;
        }
        let related = |(span, message): &(SpanRange, String)| DiagnosticRelatedInformation {
            location: self.location(*span),
            message: message.clone(),
        };
        let mut report = Report::error(piece, bytes, diagnostic.to_string());
        report.diagnostic.related_information = Some(diagnostic.labels.iter().map(related).collect());
        if !diagnostic.is_error() {
            report.diagnostic.severity = Some(DiagnosticSeverity::WARNING);
        }
        let fix = |suggestion| fixes::fix(suggestion, &self.unit[0], &|span| self.locate(span));
        Some(Report { fixes: diagnostic.suggestions.iter().map(fix).collect(), ..report })
    }
}

impl Drop for Reading<'_> {
    fn drop(&mut self) {
        forget_spans();
    }
}

/// An error or a warning, with the fixes that were tried for it.
pub struct Report {
    pub piece: Piece,
    pub diagnostic: lsp_types::Diagnostic,
    pub fixes: Vec<Fix>,
}

impl Report {
    fn error(piece: &Piece, bytes: Range<usize>, message: String) -> Report {
        let (range, severity) = (piece.file.text.range(bytes), Some(DiagnosticSeverity::ERROR));
        let diagnostic = lsp_types::Diagnostic::new(range, severity, None, Some("grammar".into()), message, None, None);
        Report { piece: piece.clone(), diagnostic, fixes: Vec::new() }
    }
}

/// What the build says of one version of a grammar.
pub struct Analysis {
    pub unit: Unit,
    /// The pieces that `#[cfg]` does not leave out.
    pub read: Vec<Piece>,
    pub reports: Vec<Report>,
}

impl Analysis {
    pub fn new(unit: &Unit, cfg: &[CfgOption]) -> Analysis {
        let reading = Reading::new(unit, cfg);
        let Reading { grammar, mistakes, .. } = &reading;
        let is_read = |piece: &&Piece| **piece == unit[0] || grammar.files.iter().any(|it| it.path == piece.file.path);
        let (read, mut reports): (Vec<_>, _) = (unit.iter().filter(is_read).cloned().collect(), Vec::new());
        for piece in &read {
            let mistakes = piece.part().repaired.mistakes.iter();
            reports.extend(mistakes.map(|mistake| Report::error(piece, mistake.span.clone(), mistake.message.clone())));
        }
        let diagnostics = grammar_core::compile(grammar).diagnostics;
        reports.extend(mistakes.iter().chain(&diagnostics).filter_map(|diagnostic| reading.report(diagnostic)));
        Analysis { unit: unit.clone(), read, reports }
    }
}
