//! The open levels of indentation.

use super::stacks::Stacks;
use crate::input::StackId;

/// A level of indentation.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Level<'a> {
    /// The spaces and tabs of its lines.
    pub text: &'a str,
    /// Whether a repair opened it. `text` is then that of the level around it, until a line shows its own.
    pub is_assumed: bool,
    /// Whether the current line lies outside it, so that its dedent is due.
    pub is_closed: bool,
    /// The wrong indentation of its last line, which a repair has accepted.
    pub excused: Option<&'a str>,
}

pub(super) type Levels<'a> = Stacks<Level<'a>>;

/// How a line's indentation compares with the open levels.
pub(super) enum Comparison {
    Deeper,
    /// It is that of the level under this many others.
    Level(usize),
    Misaligned,
}

impl<'a> Level<'a> {
    pub fn of(text: &'a str) -> Self {
        Self { text, ..Self::default() }
    }

    /// One of unknown width inside this one.
    pub fn assumed_inside(self) -> Self {
        Self { is_assumed: true, ..Self::of(self.text) }
    }

    fn is_extended_by(self, text: &str) -> bool {
        text.len() > self.text.len() && text.starts_with(self.text)
    }
}

impl<'a> Levels<'a> {
    /// In an assumed level, only the parser can tell whether a line `opens_block`.
    pub fn compare(&self, stack: StackId, text: &str, opens_block: impl FnOnce() -> bool) -> Comparison {
        let innermost = self.top(stack);
        if innermost.is_extended_by(text) && (!innermost.is_assumed || opens_block()) {
            return Comparison::Deeper;
        }
        let fits = |level: Level| if level.is_assumed { level.is_extended_by(text) } else { level.text == text };
        self.downwards(stack).position(|it| fits(self.top(it))).map_or(Comparison::Misaligned, Comparison::Level)
    }

    /// `stack` with its top `count` levels closed, and the one under those changed by `change`.
    pub fn left(&mut self, stack: StackId, count: usize, change: impl FnOnce(Level<'a>) -> Level<'a>) -> StackId {
        let target = self.downwards(stack).nth(count).unwrap_or(stack);
        let level = Level { is_closed: false, ..change(self.top(target)) };
        let closed = Level { is_closed: true, ..level.assumed_inside() };
        (0..count).fold(self.replaced(target, level), |stack, _| self.pushed(stack, closed))
    }
}
