//! What an error says.

use super::position::{Locator, Position};
use alloc::{format, string::String, vec::Vec};
use core::{fmt, ops::Range};

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that no sentence could have there.
    UnexpectedToken,
    /// The input ends too soon.
    UnexpectedEnd,
    /// Text that is no token, or a token that is not finished.
    InvalidText,
    /// The input nests deeper than `max_depth`, or than the engine `descent` allows.
    TooDeep,
    /// The input has more than one tree.
    Ambiguous,
    /// The input's forest has more nodes than `max_forest`.
    ForestTooLarge,
    /// An action or an effect failed.
    Action,
    /// A line's indentation is that of no open level.
    Indentation,
    /// The input has too many bytes or nodes for a [`Tree`](crate::Tree), or a sentence is longer than a
    /// [`Stream`](crate::Stream) allows.
    TooLong,
}

/// How recovery got past an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Recovery {
    /// By the cheapest insertions and deletions that let the parse go on.
    Repair,
    /// By an alternative with `@error`.
    ErrorAlternative,
    /// By skipping, because the search for a repair ran out of steps.
    Fallback,
}

/// A hint, or another span that bears on an error, such as the opener of an unclosed bracket.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub(super) message: String,
    pub(super) location: Option<(Range<usize>, Position)>,
}

/// All of an error that does not depend on `E`, so that the code that makes it is compiled once.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Report {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    pub position: Position,
    /// Empty for an action's error, which speaks for itself.
    pub message: String,
    pub expected: Vec<String>,
    pub is_incomplete: bool,
    pub notes: Vec<Note>,
    /// How recovery went on, and what it assumed.
    pub recovery: Option<(Recovery, String)>,
}

impl Note {
    /// What it says.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The bytes that it is about. A hint has none.
    pub fn span(&self) -> Option<Range<usize>> {
        self.location.as_ref().map(|location| location.0.clone())
    }

    pub(crate) fn new(span: Option<Range<usize>>, message: String, locator: &mut Locator) -> Self {
        Self { message, location: span.map(|span| (span.clone(), locator.position(span.start))) }
    }
}

impl Report {
    pub fn new(kind: ErrorKind, span: Range<usize>, message: String, locator: &mut Locator) -> Self {
        let position = locator.position(span.start);
        let (expected, notes) = (Vec::new(), Vec::new());
        Self { kind, span, position, message, expected, is_incomplete: false, notes, recovery: None }
    }

    /// Counts from the start of a stream, in which the text starts at this byte and this position.
    pub fn relocate(&mut self, (offset, origin): (usize, Position)) {
        let moved = |span: &Range<usize>| span.start.wrapping_add(offset)..span.end.wrapping_add(offset);
        (self.span, self.position) = (moved(&self.span), self.position.counted_from(origin));
        for (span, position) in self.notes.iter_mut().filter_map(|note| note.location.as_mut()) {
            let new = position.counted_from(origin);
            // A message that names the place of a note does so last.
            if let Some(start) = self.message.strip_suffix(&format!(" at {position}")) {
                self.message = format!("{start} at {new}");
            }
            (*span, *position) = (moved(span), new);
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.position, self.message)?;
        self.recovery.as_ref().map_or(Ok(()), |(_, assumed)| write!(f, " ({assumed})"))
    }
}
