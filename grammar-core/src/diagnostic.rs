//! Errors and warnings as data. The macro and the tool each print them in their own way.

use proc_macro2::Span;

/// A stretch of the user's tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The first token.
    pub first: Span,
    /// The last token.
    pub last: Span,
}

impl Place {
    /// From the start of this place to the end of `other`.
    pub fn to(self, other: impl Into<Place>) -> Place {
        Place { first: self.first, last: other.into().last }
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Place {
        Place { first: span, last: span }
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
    pub place: Place,
    /// Places that take part, each with a few words. One may be `place` itself. The macro can show only
    /// `place`, so the message and the notes must make sense without them.
    pub labels: Vec<(Place, String)>,
    /// Paragraphs under the message, such as an example. They may have several lines.
    pub notes: Vec<String>,
    /// What to do about it. Each may have several lines.
    pub helps: Vec<String>,
}

impl Diagnostic {
    /// An error at `place`.
    pub fn error(place: impl Into<Place>, message: impl Into<String>) -> Self {
        let (place, message) = (place.into(), message.into());
        Self { severity: Severity::Error, message, place, labels: Vec::new(), notes: Vec::new(), helps: Vec::new() }
    }

    /// A warning at `place`.
    pub fn warning(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, message) }
    }

    /// Adds a place that takes part.
    pub fn label(mut self, place: impl Into<Place>, text: impl Into<String>) -> Self {
        self.labels.push((place.into(), text.into()));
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

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The message, the notes and the advice, with no places.
impl std::fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)?;
        self.notes.iter().try_for_each(|note| write!(f, "\n\n{note}"))?;
        self.helps.iter().try_for_each(|help| write!(f, "\n\nhelp: {help}"))
    }
}
