//! The error that every generated function gives.

#[cfg(feature = "miette")]
mod miette;
mod position;
mod render;
mod report;
pub(crate) mod wording;

pub use position::{Lines, Locator, Position};
pub(crate) use report::Report;
pub use report::{ErrorKind, Note, Recovery};

use crate::tables::Tables;
use alloc::{boxed::Box, string::String, string::ToString};
use core::{fmt, ops::Range};

/// Why a text was not parsed. `E` is the type that `?` in an action converts to.
///
/// It owns its data, and is one pointer wide. `Display` gives one line, such as
/// ``1:5: expected `(`, `-` or NUMBER, found `*` ``; [`render`](Self::render) adds the source line and the notes.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = Box<dyn core::error::Error + Send + Sync>>(Box<(Report, Option<E>)>);

impl<E> Error<E> {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.report().kind
    }

    /// The bytes at fault: for a syntax error, the first token that no sentence could have there. It is empty at
    /// the end of input. An action's error has the span of its alternative.
    pub fn span(&self) -> Range<usize> {
        self.report().span.clone()
    }

    /// The line where the span starts, from 1. LF, CRLF and a lone CR each end a line.
    pub fn line(&self) -> usize {
        self.report().position.line
    }

    /// The column where the span starts, in characters from 1. A byte-order mark that is passed over takes none.
    /// Under `#![bytes]` it counts bytes.
    pub fn column(&self) -> usize {
        self.report().position.column
    }

    /// The names of exactly the tokens that could stand there, sorted by their bytes. Only a syntax error has any.
    pub fn expected(&self) -> &[String] {
        &self.report().expected
    }

    /// Whether more input could still make the text valid, so that a prompt should ask for another line.
    pub fn is_incomplete(&self) -> bool {
        self.report().is_incomplete
    }

    /// Hints and related spans. `render` shows them; `Display` does not.
    pub fn notes(&self) -> &[Note] {
        &self.report().notes
    }

    /// How recovery got past this error, if it comes from `recover_*` or `tree_*`.
    pub fn recovery(&self) -> Option<Recovery> {
        self.report().recovery.as_ref().map(|recovery| recovery.0)
    }

    /// What recovery assumed, such as ``missing `)` ``. `Display` ends with it, in parentheses.
    pub fn assumed(&self) -> Option<&str> {
        self.report().recovery.as_ref().map(|recovery| recovery.1.as_str())
    }

    /// The error that an action failed with, if that is what this is.
    pub fn action_error(&self) -> Option<&E> {
        self.0.1.as_ref()
    }

    /// Gives back the error that an action failed with, if that is what this is.
    pub fn into_action_error(self) -> Option<E> {
        self.0.1
    }

    /// The message over the line of `input` that it is about, with a caret, and then the notes.
    ///
    /// ```text
    /// sum.txt:1:5: expected `(`, `-` or NUMBER, found `*`
    ///   |
    /// 1 | 2 * * 3
    ///   |     ^
    /// ```
    ///
    /// Tabs become spaces, control characters are made visible, and a long line is cut down to the part at fault.
    /// There is no line break at the end.
    pub fn render(&self, path: impl fmt::Display, input: &str) -> String
    where
        E: fmt::Display,
    {
        render::render(self.report(), &self.to_string(), &path, &|span| render::excerpt(input, span))
    }

    /// The same for a grammar with `#![bytes]`. What is not printable ASCII is shown as `\x00`.
    pub fn render_bytes(&self, path: impl fmt::Display, input: &[u8]) -> String
    where
        E: fmt::Display,
    {
        render::render(self.report(), &self.to_string(), &path, &|span| render::excerpt_of_bytes(input, span))
    }

    /// An error that is neither about syntax nor an action's own.
    #[doc(hidden)]
    pub fn new(kind: ErrorKind, tables: &Tables, text: &[u8], span: Range<usize>, message: String) -> Self {
        Self::of_report(Report::new(kind, span, message, &mut Locator::new(tables, text)))
    }

    pub(crate) fn of_report(report: Report) -> Self {
        Self(Box::new((report, None)))
    }

    /// The error for nesting that goes too deep at `span`.
    pub(crate) fn too_deep(tables: &Tables, text: &[u8], span: Range<usize>) -> Self {
        Self::new(ErrorKind::TooDeep, tables, text, span, String::from("the input is nested too deeply"))
    }

    /// The error for a sentence that generated code refused. Only a bug in the generator leads here.
    pub(crate) fn disagreement(tables: &Tables, text: &[u8]) -> Self {
        let message = String::from("the parser refused a text that its tables accept; this is a bug in `grammar!`");
        Self::new(ErrorKind::UnexpectedToken, tables, text, 0..text.len(), message)
    }

    /// The error of the action over `span`.
    pub(crate) fn of_action(tables: &Tables, text: &[u8], span: Range<usize>, error: E) -> Self {
        let report = Report::new(ErrorKind::Action, span, String::new(), &mut Locator::new(tables, text));
        Self(Box::new((report, Some(error))))
    }

    pub(crate) fn report_mut(&mut self) -> &mut Report {
        &mut self.0.0
    }

    fn report(&self) -> &Report {
        &self.0.0
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.report().fmt(f)?;
        self.action_error().map_or(Ok(()), |error| error.fmt(f))
    }
}

/// The same line as `Display`, since this is what `unwrap` and a failed `main` print.
impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self.report(), f)?;
        self.action_error().map_or(Ok(()), |error| error.fmt(f))
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}
