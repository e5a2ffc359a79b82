//! The diagnostics of a document: its syntax errors, and what the user's checks find.

use super::compiled::Parsed;
use super::marked::marked;
use super::names::{Name, Names};
use crate::protocol::Text;
use grammar_drivers::{Error, ErrorKind};
use lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, Uri};
use std::fmt::{self, Display};
use std::ops::Range;

/// A check of the user's.
pub type Check<'c> = Box<dyn FnMut(&mut Document) + 'c>;

/// What a [check](crate::Server::check) is given: a text as the editor has it, and a place for its findings.
///
/// A span is a range of bytes in the text, as a generated parser gives it. One that reaches past the end is cut off there.
pub struct Document<'a> {
    text: &'a Text,
    names: &'a [Name<'a>],
    has_syntax_errors: bool,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Document<'a> {
    /// The whole text, which need not be saved, or valid.
    pub fn text(&self) -> &'a str {
        self.text.as_str()
    }

    /// Whether the text has syntax errors. The server reports those itself.
    pub fn has_syntax_errors(&self) -> bool {
        self.has_syntax_errors
    }

    /// The declarations and references, in the order of the text.
    pub fn names(&self) -> &'a [Name<'a>] {
        self.names
    }

    /// Reports an error.
    pub fn error(&mut self, span: Range<usize>, message: impl Display) {
        self.report(DiagnosticSeverity::ERROR, span, message.to_string());
    }

    /// Reports a warning.
    pub fn warning(&mut self, span: Range<usize>, message: impl Display) {
        self.report(DiagnosticSeverity::WARNING, span, message.to_string());
    }

    fn report(&mut self, severity: DiagnosticSeverity, span: Range<usize>, message: String) {
        let range = self.text.range(span);
        self.diagnostics.push(Diagnostic { severity: Some(severity), ..Diagnostic::new_simple(range, message) });
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Document").field("text", &self.text()).finish_non_exhaustive()
    }
}

/// The syntax errors of a document, and then what `checks` find.
pub(super) fn diagnostics(parsed: &Parsed, uri: &Uri, text: &Text, checks: &mut [Check]) -> Vec<Diagnostic> {
    let refusal = parsed.refusal();
    let errors = parsed.tree.errors().iter().chain(&refusal);
    let diagnostics: Vec<_> = errors.map(|error| syntax_error(error, uri, text)).collect();
    if checks.is_empty() {
        return diagnostics;
    }
    let names = &Names::new(parsed.text, &marked(parsed)).all;
    let has_syntax_errors = diagnostics.iter().any(|it| it.severity == Some(DiagnosticSeverity::ERROR));
    let mut document = Document { text, names, has_syntax_errors, diagnostics };
    checks.iter_mut().for_each(|check| check(&mut document));
    document.diagnostics
}

pub(super) fn syntax_error(error: &Error, uri: &Uri, text: &Text) -> Diagnostic {
    let (line, place) = (error.to_string(), format!("{}:{}: ", error.line(), error.column()));
    let (mut message, mut related) = (line.strip_prefix(&place).unwrap_or(&line).to_owned(), Vec::new());
    for note in error.notes() {
        match note.span().map(|span| Location::new(uri.clone(), text.range(span))) {
            Some(location) => related.push(DiagnosticRelatedInformation { location, message: note.message().into() }),
            None => message += &format!("\n{}", note.message()),
        }
    }
    // The user's program may choose among the readings.
    let is_ambiguous = error.kind() == ErrorKind::Ambiguous;
    Diagnostic {
        severity: Some(if is_ambiguous { DiagnosticSeverity::WARNING } else { DiagnosticSeverity::ERROR }),
        related_information: Some(related).filter(|related| !related.is_empty()),
        ..Diagnostic::new_simple(text.range(error.span()), message)
    }
}
