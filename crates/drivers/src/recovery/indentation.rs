//! What the indentation says of a mistake, in any language whose writers indent what is inside something.
//!
//! A *construct* is a production that has begun and still needs a token. Its lines are indented further than its first,
//! apart from those that go on with it, as `else` and `end` do. So the grammar needs to list no pairs.

use super::completion;
use super::parse::Parse;
use super::text;
use alloc::vec::Vec;

/// The places before an error at which the parse and the indentation part ways. Each is a position among the terminals.
#[derive(Default)]
pub(super) struct Suspects {
    /// The lines that lie outside a construct that is still open, in order.
    pub outside: Vec<Outside>,
    /// The lines after those that seem to open a construct, and do not.
    pub unopened: Vec<usize>,
    /// The lines that close a construct which is indented less.
    pub stray_closers: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Outside {
    /// The first terminal of the construct, and that of the line.
    pub opener: usize,
    pub line: usize,
}

#[derive(Clone, Copy)]
struct Line {
    width: usize,
    /// The first terminal of the line after it.
    next: Option<usize>,
}

/// Looks at the lines from the terminal `from` on, that of the error included.
pub(super) fn suspects(parse: &Parse, from: usize) -> Suspects {
    let (mut suspects, text) = (Suspects::default(), parse.sentence.text);
    // The last line, and each before it that is indented less than all after it.
    let mut lines: Vec<Line> = Vec::new();
    for first in (from..=parse.taken()).filter(|&at| parse.starts_line(at)) {
        let Some(width) = text::indentation(text, parse.token_at(first).start) else { continue };
        lines.last_mut().into_iter().for_each(|last| last.next = Some(first));
        let has_inner = lines.last().is_some_and(|last| last.width > width);
        while lines.pop_if(|line| line.width > width).is_some() {}
        let level = lines.pop_if(|line| line.width == width).filter(|_| has_inner);
        lines.push(Line { width, next: None });

        let opener = completion::innermost(parse, first).filter(|_| !parse.follows_layout(first));
        let Some((opener, own)) = opener.and_then(|at| Some((at, text::indentation(text, parse.token_at(at).start)?)))
        else {
            suspects.outside.clear();
            suspects.unopened.extend(level.and_then(|line| line.next).filter(|_| first == parse.taken()));
            continue;
        };
        // The token of the error goes on with nothing.
        let rule_start = if first < parse.taken() { completion::written_start(parse, first + 1) } else { first };
        let (is_closer, is_known) =
            (rule_start <= opener, suspects.outside.iter().rev().take(64).any(|it| it.opener == opener));
        if width < own || width == own && !is_closer {
            suspects.outside.extend((!is_known).then_some(Outside { opener, line: first }));
        } else if width == own || rule_start == first {
            // All is well again, so whatever was odd inside this construct was a matter of style.
            while suspects.outside.pop_if(|it| it.opener >= opener).is_some() {}
        }
        suspects.stray_closers.extend((width > own && is_closer).then_some(first));
        if width > own && is_closer || first == parse.taken() {
            suspects.unopened.extend(level.and_then(|line| line.next));
        }
    }
    suspects.unopened.extend(lines.iter().rev().nth(1).and_then(|outer| outer.next));
    suspects
}
