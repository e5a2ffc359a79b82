//! Errors as diagnostics of `miette`. The caller adds the text, with `Report::with_source_code`.

use super::{Error, ErrorKind};
use alloc::{boxed::Box, string::String, vec::Vec};
use core::fmt::{Debug, Display};
use miette::{Diagnostic, LabeledSpan};

impl<E: Debug + Display> Diagnostic for Error<E> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = self.assumed().unwrap_or(match self.kind() {
            ErrorKind::UnexpectedToken => "unexpected token",
            ErrorKind::UnexpectedEnd => "the input ends here",
            ErrorKind::InvalidText => "invalid text",
            ErrorKind::Indentation => "wrong indentation",
            ErrorKind::TooDeep => "too deep",
            ErrorKind::TooLong => "too long",
            ErrorKind::Ambiguous => "ambiguous",
            ErrorKind::ForestTooLarge | ErrorKind::Action => "here",
        });
        let primary = LabeledSpan::new_primary_with_span(Some(String::from(label)), self.span());
        let related = self.notes().iter().filter_map(|note| Some(LabeledSpan::at(note.span()?, note.message())));
        Some(Box::new(core::iter::once(primary).chain(related)))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let hints: Vec<_> =
            self.notes().iter().filter(|note| note.span().is_none()).map(|note| note.message()).collect();
        (!hints.is_empty()).then(|| Box::new(hints.join("\n")) as _)
    }
}

#[test]
fn spans_become_labels_and_hints_become_help() {
    use super::{Note, Position, Report};
    let position = Position { line: 1, column: 1 };
    let notes = [
        Note { message: "opener".into(), location: Some((0..1, position)) },
        Note { message: "hint".into(), location: None },
    ]
    .into();
    let (kind, message, expected) = (ErrorKind::UnexpectedToken, String::new(), Vec::new());
    let report = Report { kind, span: 4..6, position, message, expected, is_incomplete: false, notes, recovery: None };
    let error: Error = Error::of_report(report);
    let labels: Vec<_> = error.labels().unwrap().map(|label| (label.offset(), label.len(), label.primary())).collect();
    assert_eq!(labels, [(4, 2, true), (0, 1, false)]);
    assert_eq!(alloc::format!("{}", error.help().unwrap()), "hint");
}
