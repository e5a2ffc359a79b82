//! A finished lexer, and what can be asked of it.

use crate::pattern::{Lexable, Lexables};
use crate::{Alphabet, ClassId, Dfa, DfaState};
use grammar_cfg::{Diagnostic, Id, IndexVec, ModeId, TokenId};

/// A grammar's lexer. That of an `extern` grammar is empty.
#[derive(Clone, Debug, Default)]
pub struct Lexer {
    /// The classes of characters that the DFA reads.
    pub alphabet: Alphabet,
    /// The DFA of every token. Its start states are those of the modes; the same for the start of a line, if some
    /// token has `^`; and one for each nested or counted opener alone.
    pub dfa: Dfa,
    /// What is odd about the tokens, but does not stop the build.
    pub warnings: Vec<Diagnostic>,
    /// The pairs of tokens that match one text with one rank. Contextual ones are left for the parser to tell apart.
    pub ties: Vec<Tie>,
    /// The `GuideTables`, or nothing.
    pub(crate) guide: Vec<u8>,
    pub(crate) tokens: Lexables,
    /// The DFA of the regular expressions alone.
    pub(crate) patterns: Dfa,
    pub(crate) samples: IndexVec<TokenId, Option<String>>,
    /// For each state, the tokens that more text could make of it.
    pub(crate) candidates: IndexVec<DfaState, Vec<TokenId>>,
    pub(crate) mode_count: usize,
    pub(crate) is_bytes: bool,
    pub(crate) keeps_bom: bool,
    pub(crate) skip_first_line: Option<String>,
}

/// Two tokens of which neither wins over the other.
#[derive(Clone, Debug)]
pub struct Tie {
    /// The tokens.
    pub tokens: [TokenId; 2],
    /// What they both match, and before what, in the words of a message.
    pub text: String,
    /// The position of its error among the diagnostics, unless the tokens are contextual.
    pub error: Option<usize>,
}

impl Lexer {
    /// A shortest text that lexes as `token`, and among those one that is easy to read.
    pub fn sample(&self, token: TokenId) -> Option<&str> {
        self.samples.get(token.index())?.as_deref()
    }

    /// The state of [`dfa`](Self::dfa) in which each token of `mode` starts.
    pub fn start(&self, mode: ModeId) -> DfaState {
        self.dfa.starts[mode.index()]
    }

    /// A state of [`dfa`](Self::dfa) from which `token` can be lexed.
    pub fn start_of(&self, token: TokenId) -> DfaState {
        let token = self.token(token);
        self.dfa.starts[token.pattern.modes[0].index() + if token.rank.opens_line { self.mode_count } else { 0 }]
    }

    /// Whether `token` counts only at the start of a line.
    pub fn opens_line(&self, token: TokenId) -> bool {
        matches!(self.tokens.get(token.index()), Some(Some(token)) if token.rank.opens_line)
    }

    /// The token that ends in `state` when a character of the class `next` follows. `None` is the end of input.
    pub fn winner(&self, state: DfaState, next: Option<ClassId>) -> Option<TokenId> {
        self.dfa.accepts[state].iter().copied().find(|&token| self.token(token).allows(next))
    }

    /// A whole `token` that starts with a match of its pattern: with its closer, or its counted bytes.
    pub fn complete(&self, token: TokenId, opener: String) -> String {
        let Some(Some(lexable)) = self.tokens.get(token.index()) else { return opener };
        if let Some(count) = lexable.count {
            return crate::counted::complete(lexable.group.as_ref(), count, opener);
        }
        let Some(until) = &lexable.pattern.until else { return opener };
        let group = lexable.group.as_ref().map_or("", |nfa| &opener[crate::group::span_in(nfa, &opener)]);
        let line_break = if until.is_line && !opener.ends_with(['\r', '\n']) { "\n" } else { "" };
        format!("{opener}{line_break}{}", until.closer.replace("$1", group))
    }

    /// Whether its tokens are more than the longest matches in the text, or depend on where a line starts.
    pub fn is_guided(&self) -> bool {
        !self.guide.is_empty()
    }

    pub(crate) fn has_line_starts(&self) -> bool {
        self.lexables().any(|(_, token)| token.rank.opens_line)
    }

    /// The first states of the modes, and then those for the start of a line.
    pub(crate) fn mode_starts(&self) -> &[DfaState] {
        &self.dfa.starts[..self.mode_count * (1 + usize::from(self.has_line_starts()))]
    }

    pub(crate) fn token(&self, id: TokenId) -> &Lexable {
        self.tokens[id].as_ref().expect("only lexable tokens are in a DFA")
    }

    /// The token that `state` accepts, if that is sure to win and has no closer.
    pub(crate) fn plain_token(&self, state: DfaState) -> Option<TokenId> {
        self.dfa.accepts[state].first().copied().filter(|&token| self.token(token).is_plain())
    }

    pub(crate) fn lexables(&self) -> impl Iterator<Item = (TokenId, &Lexable)> {
        self.tokens.entries().filter_map(|(id, token)| Some((id, token.as_ref()?)))
    }

    /// The openers that are also looked for on their own.
    pub(crate) fn lone_openers(&self) -> impl Iterator<Item = TokenId> {
        let nests = |token: &Lexable| token.pattern.until.as_ref().is_some_and(|until| until.nested);
        self.lexables().filter(move |(_, token)| nests(token) || token.count.is_some()).map(|(id, _)| id)
    }

    /// Whether `byte` is a whole character.
    pub(crate) fn is_narrow(&self, byte: u8) -> bool {
        self.is_bytes || byte.is_ascii()
    }
}
