//! A lexer as structured code, ready to be emitted.

use super::Keywords;
use grammar_cfg::{Collect, IndexVec, TokenId, index_type};

/// The most ranges that a class may have, if its runs are to be found many bytes at a time.
const MAX_WIDE_RANGES: usize = 6;

/// A lexer as code.
#[derive(Debug)]
pub struct Scanners {
    /// Whether it is fused into the parser, rather than eager.
    pub is_fused: bool,
    /// The skipped text that is any run of certain bytes, as spaces usually are.
    pub blanks: Option<Run>,
    /// The other bytes that can start skipped text.
    pub other_skips: ByteSet,
    /// How the parser takes each token. There is nothing for skipped text, the end of input or `@error`.
    pub takes: IndexVec<TokenId, Option<Take>>,
    /// Lexes whatever starts with neither a blank nor the first byte of a token that is taken in place.
    pub shared: Scanner,
    /// The bytes with which some match of `shared` starts.
    pub shared_bytes: ByteSet,
    /// The keywords that `shared` does not know, and gives as the token of a pattern.
    pub keywords: Vec<Keywords>,
}

/// How the parser takes a token that it has seen coming.
#[derive(Debug)]
pub enum Take {
    /// It is its first byte.
    Byte,
    /// It is scanned now.
    InPlace(Scanner),
    /// It has been lexed by the shared scanner.
    Lexed,
}

/// Part of the DFA, as structured code that moves a position through the text.
#[derive(Debug)]
pub struct Scanner {
    /// What to do.
    pub code: Code,
    /// Whether it can run arbitrarily far past the token. To stay linear, it must then leave to the table lexer
    /// every position that this has run past in vain.
    pub may_overshoot: bool,
}

/// Statements, the last of which always jumps or exits.
pub type Code = Vec<Statement>;

index_type!(
    /// A state of a scanner, which names the block before it and the loop around it.
    pub Label
);

/// A statement of a scanner.
#[derive(Debug)]
pub enum Statement {
    /// Moves past one byte.
    Advance,
    /// Moves past a run.
    Run(Run),
    /// Moves past these bytes, or else exits.
    Expect(Vec<u8>, Exit),
    /// Branches on the next byte, which is 0xFF at the end, without moving. The last code is for all other bytes.
    Match(Vec<(ByteSet, Code)>, Code),
    /// A block, which only a `Break` leaves.
    Block(Label, Code),
    /// A loop.
    Loop(Label, Code),
    /// Goes on after the block.
    Break(Label),
    /// Starts the loop again.
    Continue(Label),
    /// Ends the scan.
    Exit(Exit),
}

/// How a scan ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// With a token.
    Token {
        /// Which.
        token: TokenId,
        /// How many bytes before the position it ends.
        back: usize,
    },
    /// No token starts here.
    Invalid,
    /// The table lexer must decide.
    GiveUp,
}

/// Any number of bytes of one class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// Sorted, inclusive ranges of ASCII.
    pub ranges: Vec<(u8, u8)>,
    /// Whether the class is every other byte.
    pub is_negated: bool,
    /// How many bytes to try one by one, before trying many at a time. `None` is all of them.
    pub lead: Option<usize>,
}

impl Run {
    /// `bytes` must hold all that are not ASCII, or none of them.
    pub(super) fn over(bytes: &ByteSet) -> Self {
        let is_negated = bytes.contains(0xC2);
        let ranges = ByteSet::of(|byte| byte.is_ascii() && bytes.contains(byte) != is_negated).ranges();
        // Runs of one byte, such as `=*`, are rare and short.
        let is_wide = ranges.len() <= MAX_WIDE_RANGES && bytes.len() > 1;
        Self { ranges, is_negated, lead: is_wide.then_some(0) }
    }
}

/// A set of bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ByteSet(pub(super) Vec<u8>);

impl ByteSet {
    /// The bytes that pass a test.
    pub fn of(mut is_member: impl FnMut(u8) -> bool) -> Self {
        let mut bytes = Vec::new();
        for byte in 0..=u8::MAX {
            if is_member(byte) {
                bytes.push(byte);
            }
        }
        Self(bytes)
    }

    /// Whether it has no members.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Its members, as sorted, inclusive ranges.
    pub fn ranges(&self) -> Vec<(u8, u8)> {
        self.0.chunk_by(|&byte, &next| byte + 1 == next).map_vec(|run| (run[0], run[run.len() - 1]))
    }

    pub(super) fn contains(&self, byte: u8) -> bool {
        self.0.binary_search(&byte).is_ok()
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }
}
