//! The open levels of indentation.

use super::stacks::Stacks;
use crate::input::StackId;
use alloc::vec::Vec;
use core::ops::Range;

/// How many of the indentations that have been seen are looked through for an equal one.
const MOST_COMPARED: usize = 64;

/// Some spaces and tabs, as a place in the text that has them. It borrows nothing, so the text may move and grow.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Margin {
    start: usize,
    end: usize,
}

/// The indentations of a text. Equal ones nearly always get one [`Margin`], so that equal levels compare as such.
#[derive(Default)]
pub(super) struct Margins(Vec<Margin>);

/// A level of indentation.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Level {
    /// That of its lines.
    pub margin: Margin,
    /// Whether a repair opened it. `margin` is then that of the level around it, until a line shows its own.
    pub is_assumed: bool,
    /// Whether the current line lies outside it, so that its dedent is due.
    pub is_closed: bool,
    /// The wrong indentation of its last line, which a repair has accepted.
    pub excused: Option<Margin>,
}

pub(super) type Levels = Stacks<Level>;

/// How a line's indentation compares with the open levels.
pub(super) enum Comparison {
    Deeper,
    /// It is that of the level under this many others.
    Level(usize),
    Misaligned,
}

impl Margin {
    pub fn text(self, text: &[u8]) -> &[u8] {
        &text[self.start..self.end]
    }
}

impl Margins {
    /// That of these bytes of `text`.
    pub fn intern(&mut self, text: &[u8], Range { start, end }: Range<usize>) -> Margin {
        let own = if start == end { return Margin::default() } else { Margin { start, end } };
        let known = self.0.iter().rev().take(MOST_COMPARED).find(|known| known.text(text) == own.text(text));
        known.copied().unwrap_or_else(|| {
            self.0.push(own);
            own
        })
    }
}

impl Level {
    pub fn of(margin: Margin) -> Self {
        Self { margin, ..Self::default() }
    }

    /// One of unknown width inside this one.
    pub fn assumed_inside(self) -> Self {
        Self { is_assumed: true, ..Self::of(self.margin) }
    }

    fn is_extended_by(self, text: &[u8], line: &[u8]) -> bool {
        let own = self.margin.text(text);
        line.len() > own.len() && line.starts_with(own)
    }
}

impl Levels {
    /// In an assumed level, only the parser can tell whether a line `opens_block`.
    pub fn compare(&self, stack: StackId, text: &[u8], line: Margin, opens_block: impl FnOnce() -> bool) -> Comparison {
        let (innermost, line) = (self.top(stack), line.text(text));
        if innermost.is_extended_by(text, line) && (!innermost.is_assumed || opens_block()) {
            return Comparison::Deeper;
        }
        let fits = |it: Level| if it.is_assumed { it.is_extended_by(text, line) } else { it.margin.text(text) == line };
        self.downwards(stack).position(|it| fits(self.top(it))).map_or(Comparison::Misaligned, Comparison::Level)
    }

    /// `stack` with its top `count` levels closed, and the one under those changed by `change`.
    pub fn left(&mut self, stack: StackId, count: usize, change: impl FnOnce(Level) -> Level) -> StackId {
        let target = self.downwards(stack).nth(count).unwrap_or(stack);
        let level = Level { is_closed: false, ..change(self.top(target)) };
        let closed = Level { is_closed: true, ..level.assumed_inside() };
        (0..count).fold(self.replaced(target, level), |stack, _| self.pushed(stack, closed))
    }
}
