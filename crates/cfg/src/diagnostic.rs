//! Errors and warnings as data. The macro and the tool each print them in their own way.

use crate::index_type;
use proc_macro2::Span;

index_type!(
    /// A file that a grammar includes.
    pub FileId
);

/// Some bytes of an included file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Excerpt {
    /// The file.
    pub file: FileId,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

/// A stretch of the user's tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct SpanRange {
    /// The first token.
    pub first: Span,
    /// The last token.
    pub last: Span,
    /// Where it is, if in an included file. A macro can make no span there, so both ends are the outermost `include`.
    pub excerpt: Option<Excerpt>,
}

impl SpanRange {
    /// From the start of this to the end of `other`, which is in the same file.
    pub fn to(self, other: SpanRange) -> SpanRange {
        let excerpt = self.excerpt.zip(other.excerpt).map(|(first, last)| Excerpt { end: last.end, ..first });
        SpanRange { first: self.first, last: other.last, excerpt }
    }
}

/// The whole call of the macro.
impl Default for SpanRange {
    fn default() -> SpanRange {
        Span::call_site().into()
    }
}

impl From<Span> for SpanRange {
    fn from(span: Span) -> SpanRange {
        SpanRange { first: span, last: span, excerpt: None }
    }
}

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The grammar is refused.
    Error,
    /// The grammar is accepted.
    Warning,
}

/// One mistake in a grammar.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// One line that names the cause, in lower case with no full stop.
    pub message: String,
    /// Where the mistake is.
    pub span: SpanRange,
    /// Spans that take part, each with a few words. One may be `span` itself. The macro can show only
    /// those in included files, so the message and the notes must make sense without them.
    pub labels: Vec<(SpanRange, String)>,
    /// Paragraphs under the message, such as an example. They may have several lines.
    pub notes: Vec<String>,
    /// What to do about it. Each may have several lines.
    pub helps: Vec<String>,
    /// The changes among that advice that an editor can make. Boxed, to keep results that hold an error small.
    pub suggestions: Box<[Suggestion]>,
}

/// A change to the text of a grammar.
#[derive(Clone, Debug)]
pub struct Suggestion {
    /// What it does, in a line.
    pub title: String,
    /// What to write, and where. The lines of a text after its first are indented as if it started a line.
    pub edits: Vec<(Placement, String)>,
}

/// Where some new text goes.
#[derive(Clone, Copy, Debug)]
pub enum Placement {
    /// In place of these tokens.
    Instead(SpanRange),
    /// Right before them.
    Before(SpanRange),
    /// Right after them.
    After(SpanRange),
    /// Before this symbol and its label.
    BeforeElement(SpanRange),
    /// Before the rule that has its name here and any `pub`, but after its attributes.
    BeforeRule(SpanRange),
    /// Before that rule's attributes and doc comment too.
    AboveRule(SpanRange),
    /// Before everything in the grammar.
    Top,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn error(span: impl Into<SpanRange>, message: impl Into<String>) -> Self {
        let (span, message) = (span.into(), message.into());
        let (labels, notes, helps, suggestions) = Default::default();
        Self { severity: Severity::Error, message, span, labels, notes, helps, suggestions }
    }

    /// A warning at `span`.
    pub fn warning(span: impl Into<SpanRange>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    /// Adds a span that takes part.
    pub fn label(mut self, span: impl Into<SpanRange>, text: impl Into<String>) -> Self {
        self.labels.push((span.into(), text.into()));
        self
    }

    /// Adds a paragraph.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Adds advice.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.helps.push(text.into());
        self
    }

    /// Adds a change that an editor can make.
    pub fn suggest(&mut self, suggestion: Suggestion) {
        let mut suggestions = std::mem::take(&mut self.suggestions).into_vec();
        suggestions.push(suggestion);
        self.suggestions = suggestions.into();
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The message, the notes and the advice, with no spans.
impl std::fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)?;
        self.notes.iter().try_for_each(|note| write!(f, "\n\n{note}"))?;
        self.helps.iter().try_for_each(|help| write!(f, "\n\nhelp: {help}"))
    }
}
