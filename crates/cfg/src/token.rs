//! Tokens, and all that is declared about how they are lexed.

use crate::{KindId, LevelId, ModeId, SpanRange, TokenId, TypeId};

/// A token, or a kind of skipped text.
#[derive(Clone, Debug)]
pub struct Token {
    /// Its name in syntax errors: `` `+` ``, `NUMBER`, its `display`, `/pattern/` or `end of input`.
    pub display: String,
    /// How a rule refers to it: `"+"`, `NUMBER`, `r"[0-9]+"` or `@error`.
    pub written: String,
    /// Its text, if it is a literal or is declared by one.
    pub literal: Option<String>,
    /// Where its text comes from.
    pub source: TokenSource,
    /// Its line in the `precedence` block.
    pub level: Option<LevelId>,
    /// The literals of its `#[also]`.
    pub soft_keywords: Vec<TokenId>,
    /// Its kind in a tree.
    pub kind: KindId,
    /// The type of its value, if some production uses the value.
    pub value: Option<TypeId>,
    /// Its declaration, or else its first use.
    pub span: SpanRange,
}

/// Where a token's text comes from.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "nearly every token is lexed")]
pub enum TokenSource {
    /// The end of the input.
    End,
    /// `@error`, which is never lexed and never expected.
    Error,
    /// `@end`, which has no text.
    EndMarker,
    /// A line end, an indent or a dedent, which has no text.
    Layout,
    /// Another token, where Rust code says so.
    Tested {
        /// The token that is lexed.
        base: TokenId,
        /// The position of its declaration among the grammar's tokens.
        position: usize,
    },
    /// The generated lexer.
    Lexed(Pattern),
    /// The arm at this position of the `extern` block.
    Extern(usize),
}

/// What the lexer knows of one token. Nothing here has been checked as a regular expression yet.
#[derive(Clone, Debug, Default)]
pub struct Pattern {
    /// Literal text, or a regular expression.
    pub text: String,
    /// Whether `text` is a regular expression.
    pub is_regex: bool,
    /// Whether it matches in any letter case.
    pub ignore_case: bool,
    /// Whether it is declared by `skip`.
    pub is_skipped: bool,
    /// `#[priority(N)]`, or 0.
    pub priority: i64,
    /// `#[before]` or `#[not_before]`.
    pub guard: Option<Guard>,
    /// `#[until]`.
    pub until: Option<Until>,
    /// `#[counted]`.
    pub counted: Option<Counted>,
    /// Whether it takes part in the longest match only where it can stand.
    pub is_contextual: bool,
    /// Whether it is a keyword that must not match just the start of a word.
    pub is_whole_word: bool,
    /// `#[joins_lines]`.
    pub joins_lines: bool,
    /// The modes that it is lexed in.
    pub modes: Vec<ModeId>,
    /// `#[push]`, `#[switch]` or `#[pop]`.
    pub switch: Option<ModeSwitch>,
    /// The string itself.
    pub span: SpanRange,
}

impl Pattern {
    /// Whether it only opens its token, which runs on to a closer or through a count of bytes.
    pub fn is_opener(&self) -> bool {
        self.until.is_some() || self.counted.is_some()
    }
}

/// A condition on the character after a token.
#[derive(Clone, Debug)]
pub struct Guard {
    /// A regular expression that should be one class of characters.
    pub class: String,
    /// Whether it is `not_before`.
    pub negated: bool,
    /// The class's string.
    pub span: SpanRange,
}

/// How a token that is only opened by its pattern ends.
#[derive(Clone, Debug)]
pub struct Until {
    /// The closing text, in which `$1` stands for the opener's group.
    pub closer: String,
    /// Whether that is written as `b"…"`.
    pub is_bytes: bool,
    /// Whether inner openers count.
    pub nested: bool,
    /// Whether the closer must be a whole line.
    pub is_line: bool,
    /// The closer's string.
    pub span: SpanRange,
}

/// How the group of a token with `#[counted]` gives the number of bytes that follow its pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counted {
    /// As digits.
    Decimal,
    /// As digits and the letters to `f`, in either case.
    Hex,
    /// As bytes, the most significant first.
    BigEndian,
    /// As bytes, the least significant first.
    LittleEndian,
}

impl Counted {
    /// Each way.
    pub const ALL: [Counted; 4] = [Counted::Decimal, Counted::Hex, Counted::BigEndian, Counted::LittleEndian];

    /// As it is written in `#[counted]`.
    pub fn name(self) -> &'static str {
        match self {
            Counted::Decimal => "decimal",
            Counted::Hex => "hex",
            Counted::BigEndian => "big_endian",
            Counted::LittleEndian => "little_endian",
        }
    }
}

/// What a token does to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeSwitch {
    /// Enters a mode.
    Push(ModeId),
    /// Replaces the innermost mode.
    Switch(ModeId),
    /// Leaves the innermost mode.
    Pop,
}

/// `pattern NAME = …;`
#[derive(Clone, Debug)]
pub struct Piece {
    /// Its name.
    pub name: String,
    /// Its text and flags.
    pub pattern: Pattern,
}

/// Which line ends and which indentation become tokens.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// What a line end that counts gives.
    pub newline: TokenId,
    /// Whether that is made only where it can stand.
    pub is_contextual: bool,
    /// What opens a level of indentation, and what closes one.
    pub indent: Option<[TokenId; 2]>,
    /// The pairs of `within` and `not_within`.
    pub brackets: Vec<BracketPair>,
    /// The tokens of `after`, if there is such a line.
    pub after: Option<Vec<TokenId>>,
    /// The tokens of `when_stuck`, if there is such a line.
    pub when_stuck: Option<Vec<TokenId>>,
}

impl Layout {
    /// Whether a line end counts only where the parser says so.
    pub fn asks_parser(&self) -> bool {
        self.is_contextual || self.when_stuck.is_some()
    }
}

/// Two tokens that decide whether the line ends between them count.
#[derive(Clone, Copy, Debug)]
pub struct BracketPair {
    /// The first.
    pub opener: TokenId,
    /// The last.
    pub closer: TokenId,
    /// Whether it is a pair of `not_within`.
    pub hides_lines: bool,
}

impl Token {
    /// Its pattern, if the generated lexer makes it.
    pub fn pattern(&self) -> Option<&Pattern> {
        if let TokenSource::Lexed(pattern) = &self.source { Some(pattern) } else { None }
    }

    /// Whether it never has any text.
    pub fn is_virtual(&self) -> bool {
        matches!(self.source, TokenSource::EndMarker | TokenSource::Layout)
    }

    /// Whether it is text between tokens.
    pub fn is_skipped(&self) -> bool {
        self.pattern().is_some_and(|pattern| pattern.is_skipped)
    }
}

/// Each byte as the character of its number, which is how a grammar with `#![bytes]` holds them.
pub fn as_characters(bytes: &[u8]) -> String {
    let mut characters = String::new();
    bytes.iter().for_each(|&byte| characters.push(byte.into()));
    characters
}
