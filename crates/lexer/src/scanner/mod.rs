//! Decides how the lexer becomes code.
//!
//! The code is only a shortcut: wherever it would be large or subtle, it *gives up*, and the table lexer takes the
//! token from its start. There are two styles. In a small grammar the lexer is *fused* into the parser, which
//! dispatches on a byte and scans a simple token in place. In a large one that would multiply the code, so the
//! lexer is *eager*: one function passes over skipped text and lexes the next token.

mod graph;
mod keywords;
mod structure;

pub use keywords::Keywords;

use super::first_bytes;
use crate::Lexer;
use crate::dfa::{Dfa, DfaState};
use grammar_cfg::cfg::{Cfg, ModeId, Symbol, TokenId};
use grammar_cfg::index::IndexVec;
use grammar_cfg::index_type;
use graph::Graph;

/// The most places in a grammar's productions where tokens may stand, if its lexer is to be fused.
const MAX_FUSED_SITES: usize = 48;

/// The most ranges that a class may have, if its runs are to be found many bytes at a time.
const MAX_WIDE_RANGES: usize = 6;

/// Makes the code of a lexer that is neither `extern` nor stateful.
pub fn build(cfg: &Cfg, lexer: &Lexer) -> Scanners {
    let sites = cfg.live_productions().into_iter().flat_map(|production| &cfg.productions[production].symbols);
    let is_fused = sites.filter(|symbol| matches!(symbol, Symbol::Token(_))).count() <= MAX_FUSED_SITES;
    let (keywords, without_keywords) = keywords::extract(lexer);
    let dfa = without_keywords.as_ref().unwrap_or(&lexer.dfa);
    let scanner = |first: &ByteSet| {
        let graph = Graph::new(lexer, dfa, first);
        Scanner { may_overshoot: graph.may_overshoot, code: structure::structure(graph) }
    };

    let blanks = blanks(lexer);
    let by_byte = first_bytes::tokens_by_byte(lexer);
    let is_skipped = |&token: &TokenId| cfg.tokens[token].is_skipped();
    let other_skips = ByteSet::of(|byte| !blanks.contains(byte) && by_byte[usize::from(byte)].iter().any(is_skipped));
    let is_simple = |&token: &TokenId| lexer.first_bytes(token).is_some();
    let is_in_place = |byte: u8| is_fused && by_byte[usize::from(byte)].iter().any(is_simple);
    let needs_shared = |byte: u8| !blanks.contains(byte) && !is_in_place(byte);

    let take = |token: TokenId| match lexer.first_bytes(token) {
        Some(first) if is_one_byte(lexer, token, first) => Take::Byte,
        Some(first) if is_fused => Take::InPlace(scanner(&ByteSet::of(|byte| first.contains(&byte)))),
        _ => Take::Lexed,
    };
    let is_taken = |token: TokenId| lexer.tokens[token].is_some() && !is_skipped(&token);
    Scanners {
        is_fused,
        takes: cfg.tokens.ids().map(|token| is_taken(token).then(|| take(token))).collect(),
        shared: scanner(&ByteSet::of(needs_shared)),
        shared_bytes: ByteSet::of(|byte| needs_shared(byte) && !by_byte[usize::from(byte)].is_empty()),
        keywords,
        blanks: (!blanks.is_empty()).then(|| Run { lead: Some(2), ..Run::over(&blanks) }),
        other_skips,
    }
}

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
    fn over(bytes: &ByteSet) -> Self {
        let is_negated = bytes.contains(0xC2);
        let ranges = ByteSet::of(|byte| byte.is_ascii() && bytes.contains(byte) != is_negated).ranges();
        // Runs of one byte, such as `=*`, are rare and short.
        let is_wide = ranges.len() <= MAX_WIDE_RANGES && bytes.len() > 1;
        Self { ranges, is_negated, lead: is_wide.then_some(0) }
    }
}

/// A set of bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ByteSet(Vec<u8>);

impl ByteSet {
    /// The bytes that pass a test.
    pub fn of(mut is_member: impl FnMut(u8) -> bool) -> Self {
        Self((0..=u8::MAX).filter(|&byte| is_member(byte)).collect())
    }

    /// Whether it has no members.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Its members, as sorted, inclusive ranges.
    pub fn ranges(&self) -> Vec<(u8, u8)> {
        self.0.chunk_by(|&byte, &next| byte + 1 == next).map(|run| (run[0], run[run.len() - 1])).collect()
    }

    fn contains(&self, byte: u8) -> bool {
        self.0.binary_search(&byte).is_ok()
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}

/// The ASCII bytes of which any run is skipped, wherever the skips within it end.
fn blanks(lexer: &Lexer) -> ByteSet {
    let (dfa, start) = (&lexer.dfa, lexer.start(ModeId(0)));
    let is_blank = |state: DfaState| {
        let is_skip = lexer.plain_token(state).is_some_and(|token| lexer.token(token).pattern.is_skipped);
        let goes_on_as_if_afresh = |(&next, &afresh)| next == DfaState::DEAD || (next == state && afresh == state);
        is_skip && dfa.row(state).iter().zip(dfa.row(start)).all(goes_on_as_if_afresh)
    };
    ByteSet::of(|byte| byte.is_ascii() && is_blank(step(lexer, dfa, start, byte)))
}

fn is_one_byte(lexer: &Lexer, token: TokenId, first_bytes: &[u8]) -> bool {
    first_bytes.iter().all(|&byte| {
        let state = step(lexer, &lexer.dfa, lexer.start(ModeId(0)), byte);
        byte.is_ascii() && lexer.plain_token(state) == Some(token) && lexer.candidates[state].is_empty()
    })
}

fn step(lexer: &Lexer, dfa: &Dfa, state: DfaState, ascii: u8) -> DfaState {
    dfa.next(state, lexer.alphabet.class_of(ascii.into()))
}
