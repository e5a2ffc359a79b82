//! A lexer as structured code, ready to be emitted.

use super::Keywords;
use grammar_cfg::{Collect, IndexVec, TokenId, TokenSet, index_type};

/// The most ranges that a class may have, if its runs are to be found many bytes at a time.
const MAX_WIDE_RANGES: usize = 6;

/// A lexer as code.
#[derive(Debug)]
pub struct Scanners {
    /// Whether the grammar is so small that no site is eager. The first lexicon then leaves out the simple tokens.
    pub is_small: bool,
    /// The skipped text of the mode `main` that is any run of certain bytes, as spaces usually are.
    pub blanks: Option<Run>,
    /// The token that each such run is, unless it may be several.
    pub blank_token: Option<TokenId>,
    /// The other bytes that can start skipped text there.
    pub other_skips: ByteSet,
    /// The bytes that can start a token with `^`. At the start of a line, they are left to the table lexer.
    pub line_bytes: ByteSet,
    /// The bytes that each token can start with, in the mode `main`.
    pub first_bytes: IndexVec<TokenId, ByteSet>,
    /// How a fused site takes each token that is simple in some context.
    pub takes: IndexVec<TokenId, Option<Take>>,
    /// One for each mode, without contextual tokens, and then those of the contexts.
    pub lexicons: IndexVec<LexiconId, Lexicon>,
    /// The first has no contextual token.
    pub contexts: Vec<Context>,
}

index_type!(
    /// A lexicon of an emitted lexer.
    pub LexiconId
);

/// The code that finds the longest match among some tokens.
#[derive(Debug)]
pub struct Lexicon {
    /// The contextual tokens among them.
    pub contextual: TokenSet,
    /// Lexes all but the keywords.
    pub scanner: Scanner,
    /// Those, which `scanner` gives as the token of a pattern.
    pub keywords: Vec<Keywords>,
}

/// What a first byte says where some contextual tokens take part.
#[derive(Debug)]
pub struct Context {
    /// Those tokens.
    pub contextual: TokenSet,
    /// The tokens that are simple there.
    pub simple: TokenSet,
    /// The bytes that `lexicon` must decide. In a context after the first, any others mean what they do in that.
    pub shared_bytes: ByteSet,
    /// See `shared_bytes`.
    pub lexicon: LexiconId,
}

/// How the parser takes a simple token that it has seen coming.
#[derive(Debug)]
pub enum Take {
    /// It is its first byte.
    Byte,
    /// It is scanned in place.
    InPlace(Scanner),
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

    /// Its members, in order.
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub(super) fn contains(&self, byte: u8) -> bool {
        self.0.binary_search(&byte).is_ok()
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }
}
