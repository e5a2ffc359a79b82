//! What a repair does to the layout, so that the text after it is lexed as the repaired parse needs.

use super::levels::{Comparison, Level, Margin};
use super::lexing::Lexing;
use crate::input::{Cursor, Line};
use crate::lr::Anything;
use grammar_tables::{END, NONE, TokenKind};

/// How many columns a tab counts for, in guessing which level a line was meant to be at.
const TAB_WIDTH: usize = 8;

/// Another indentation for one line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reindent {
    /// It opens a level, whose width the next lines will show.
    Deeper,
    /// It is at the open level that lies under this many others.
    Level(u8),
}

impl Reindent {
    /// Those that are worth trying.
    pub fn all() -> impl Iterator<Item = Reindent> {
        [Reindent::Deeper].into_iter().chain((0..32).map(Reindent::Level))
    }
}

pub(super) fn inserted(lexing: &mut Lexing, cursor: Cursor, token: TokenKind) -> Cursor {
    let (kind, levels, is_in_line) =
        (u32::from(token), &mut lexing.levels, matches!(cursor.line, Line::Complete | Line::Open));
    let settled = if is_in_line { cursor.line } else { Line::Settled };
    if kind == lexing.tables.indent {
        Cursor {
            levels: levels.pushed(cursor.levels, levels.top(cursor.levels).assumed_inside()),
            line: settled,
            ..cursor
        }
    } else if kind == lexing.tables.dedent {
        let line = if cursor.line == Line::Dedenting { cursor.line } else { settled };
        Cursor { levels: levels.popped(cursor.levels).unwrap_or(cursor.levels), line, ..cursor }
    } else if kind == lexing.tables.end_marker {
        Cursor { line: Line::Ended, ..cursor }
    } else {
        let after = lexing.passed(cursor, token);
        // A line that has ended does not end again, or recovery could go on inserting for ever.
        match is_in_line {
            true if kind == lexing.tables.newline => Cursor { line: Line::Terminated, ..after },
            true => after,
            false => Cursor { line: cursor.line, ..after },
        }
    }
}

pub(super) fn deleted(
    lexing: &mut Lexing,
    before: Cursor,
    token: TokenKind,
    after: Cursor,
    fills_line: bool,
) -> Cursor {
    if after.position > before.position {
        let line = match before.line {
            _ if fills_line => after.line,
            Line::Complete | Line::Open => before.line,
            _ => Line::Terminated,
        };
        return Cursor { brackets: before.brackets, line, ..after };
    }
    match u32::from(token) {
        // The parser stays in the level, so a later line must close it. At the end of input, none will.
        kind if kind == lexing.tables.dedent && lexing.look_ahead(after, &mut Anything).token.kind == END => after,
        kind if kind == lexing.tables.end_marker => after,
        _ => Cursor { levels: before.levels, line: Line::Settled, ..after },
    }
}

pub(super) fn reindented(lexing: &mut Lexing, cursor: Cursor, how: Reindent) -> Option<(Cursor, u32)> {
    let (margin, text) = (line_at(lexing, cursor)?, lexing.input.text);
    let gap = &text[cursor.offset..lexing.gap.last().map_or(cursor.offset, |last| last.end)];
    let (is_set_apart, levels) = (count(gap, b'\n') > 1, &mut lexing.levels);
    let width = |margin: Margin| margin.text(text).len() + count(margin.text(text), b'\t') * (TAB_WIDTH - 1);
    let count = match how {
        Reindent::Deeper => return Some((Cursor { line: Line::Indenting, ..cursor }, 4)),
        Reindent::Level(count) => usize::from(count),
    };
    let distance = |stack| width(levels.top(stack).margin).abs_diff(width(margin));
    let own = distance(levels.downwards(cursor.levels).nth(count)?);
    let penalty = match levels.compare(cursor.levels, text, margin, || false) {
        Comparison::Misaligned if levels.downwards(cursor.levels).all(|other| distance(other) >= own) => 1,
        // A line that slips out to an outer level looks right, and the blame then falls on the next. After a blank line
        // it was more likely meant.
        Comparison::Level(found) if found > count && !is_set_apart => 2,
        Comparison::Deeper if count == 0 => 3,
        _ => 4,
    };
    let excuse = |level: Level| Some(margin).filter(|&margin| margin != level.margin);
    let levels = levels.left(cursor.levels, count, |level| Level { excused: excuse(level), ..level });
    Some((Cursor { levels, line: Line::Dedenting, ..cursor }, penalty))
}

pub(super) fn excuse(lexing: &mut Lexing, cursor: Cursor) -> Option<Reindent> {
    let (margin, levels) = (line_at(lexing, cursor)?, &lexing.levels);
    let count = levels.downwards(cursor.levels).position(|stack| levels.top(stack).excused == Some(margin))?;
    count.try_into().ok().map(Reindent::Level)
}

/// The indentation of the line that starts at `cursor`, if one does and it counts.
fn line_at(lexing: &mut Lexing, cursor: Cursor) -> Option<Margin> {
    if cursor.line != Line::Starting || lexing.tables.indent == NONE {
        return None;
    }
    let ahead = lexing.look_ahead(cursor, &mut Anything);
    (ahead.token.kind != END).then(|| lexing.margin(ahead.line))
}

fn count(text: &[u8], wanted: u8) -> usize {
    text.iter().filter(|&&byte| byte == wanted).count()
}
