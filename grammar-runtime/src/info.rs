//! What errors, recovery and trees need to know of a grammar, beyond its lexer and its automaton.
//!
//! `grammar_core::info` writes these sections.

use crate::blob::{BlobReader, Lists, Strings, Words};
use crate::cold::scanner::GAP;
use crate::machine::TokenKind;
use core::ops::Range;

/// Stands for no kind, no token or no production.
const NONE: u32 = u32::MAX;

/// A grammar's names and shapes.
#[derive(Clone, Copy)]
pub struct Info<'t> {
    /// Whether a byte-order mark is text like any other.
    pub(crate) keeps_bom: bool,
    /// Whether one plain stack can run the tables, because they never fork.
    pub(crate) is_plain: bool,
    /// Whether some production was made by multiplying out.
    pub(crate) has_multiplied: bool,
    /// Whether the tables fork and a rule can derive itself alone, so that a forest may have a cycle.
    pub(crate) has_cycles: bool,
    /// Whether a tree can be built while a plain stack runs: every inner node ends in a token of the input.
    pub(crate) is_built_in_one_pass: bool,
    error_token: u32,
    entries: Words<'t>,
    token_names: Strings<'t>,
    samples: Strings<'t>,
    roles: &'t [u8],
    brackets: &'t [u8],
    token_kinds: Words<'t>,
    rule_names: Strings<'t>,
    rule_kinds: Words<'t>,
    shortest: Words<'t>,
    rules: Words<'t>,
    symbols: Lists<'t>,
    steps: Lists<'t>,
    inner_nodes: Lists<'t>,
    action_widths: Words<'t>,
    fallible: &'t [u8],
    exits: Lists<'t>,
}

/// A part of a production, or of the tree that a multiplied production stands for.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Token(TokenKind),
    Rule(u32),
    /// A base production over the parts before it.
    Reduce(u32),
}

/// A way to leave a state for good: finishing one of its kernel items.
#[derive(Clone, Copy)]
pub(crate) struct Exit {
    pub production: u32,
    /// How many of its symbols are on the stack.
    pub dot: usize,
    /// The fewest tokens that the rest of it takes.
    pub cost: u32,
}

/// How a literal takes part in bracketing. The byte is `(`, `[` or `{`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bracket {
    Opens(u8),
    Closes(u8),
}

/// The roles of tokens. The rest are the end of input, `@error`, and tokens that no text lexes as.
const ORDINARY: u8 = 1;
const SKIPPED: u8 = 2;

impl<'t> Info<'t> {
    /// Reads the blob in place.
    pub(crate) const fn new(blob: &'t [u8]) -> Self {
        let mut reader = BlobReader::new(blob);
        let header = reader.words();
        Self {
            keeps_bom: header.get(0) != 0,
            is_plain: header.get(1) != 0,
            has_multiplied: header.get(2) != 0,
            is_built_in_one_pass: header.get(3) != 0,
            has_cycles: header.get(4) != 0,
            error_token: header.get(5),
            entries: reader.words(),
            token_names: reader.strings(),
            samples: reader.strings(),
            roles: reader.bytes(),
            brackets: reader.bytes(),
            token_kinds: reader.words(),
            rule_names: reader.strings(),
            rule_kinds: reader.words(),
            shortest: reader.words(),
            rules: reader.words(),
            symbols: reader.lists(),
            steps: reader.lists(),
            inner_nodes: reader.lists(),
            action_widths: reader.words(),
            fallible: reader.bytes(),
            exits: reader.lists(),
        }
    }

    /// The rule of an entry point.
    pub(crate) fn entry_rule(&self, entry: usize) -> u32 {
        self.entries.get(entry)
    }

    /// Every token that a parser can be given, the end of input first. `@error` is not one.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = TokenKind> {
        let all = 0..self.roles.len() as TokenKind;
        all.filter(|&token| !self.is_skipped(token) && Some(token) != self.error_token())
    }

    /// `@error`, if the grammar uses it.
    pub(crate) fn error_token(&self) -> Option<TokenKind> {
        (self.error_token != NONE).then_some(self.error_token as TokenKind)
    }

    /// A token's name in syntax errors.
    pub(crate) fn token_name(&self, token: TokenKind) -> &'t str {
        self.token_names.get(token.into())
    }

    /// A shortest text that lexes as `token`.
    pub(crate) fn sample(&self, token: TokenKind) -> &'t str {
        self.samples.get(token.into())
    }

    /// Whether `token` is text between tokens.
    #[inline]
    pub(crate) fn is_skipped(&self, token: TokenKind) -> bool {
        self.roles.get(usize::from(token)) == Some(&SKIPPED) || token == GAP
    }

    /// Whether recovery may assume that `token` is missing.
    pub(crate) fn is_insertable(&self, token: TokenKind) -> bool {
        self.roles.get(usize::from(token)) == Some(&ORDINARY)
    }

    /// The bracket that `token` is, if any.
    pub(crate) fn bracket(&self, token: TokenKind) -> Option<Bracket> {
        match *self.brackets.get(usize::from(token))? {
            0 => None,
            b')' => Some(Bracket::Closes(b'(')),
            b']' => Some(Bracket::Closes(b'[')),
            b'}' => Some(Bracket::Closes(b'{')),
            opener => Some(Bracket::Opens(opener)),
        }
    }

    /// The position of a token's variant in `Kind`.
    pub(crate) fn token_kind(&self, token: TokenKind) -> usize {
        self.token_kinds.get(token.into()) as usize
    }

    /// A rule's name, without its arguments. A helper's is empty.
    pub(crate) fn rule_name(&self, rule: u32) -> &'t str {
        self.rule_names.get(rule as usize)
    }

    /// The position of a rule's variant in `Kind`. A helper has none.
    #[inline]
    pub(crate) fn rule_kind(&self, rule: u32) -> Option<usize> {
        let kind = self.rule_kinds.get(rule as usize);
        (kind != NONE).then_some(kind as usize)
    }

    /// The production that starts a shortest sentence of `rule`.
    pub(crate) fn shortest(&self, rule: u32) -> u32 {
        self.shortest.get(rule as usize)
    }

    /// The rule and the length of any production, live or not.
    #[inline]
    pub(crate) fn production(&self, production: u32) -> (u32, usize) {
        (self.rules.get(production as usize), self.symbols.get(production as usize).len())
    }

    /// The right side of a production.
    pub(crate) fn symbols(&self, production: u32) -> impl DoubleEndedIterator<Item = Part> + ExactSizeIterator + 't {
        self.symbols.get(production as usize).iter().map(Part::decode)
    }

    /// The base productions that a multiplied production stands for, children first. A base production has none.
    #[inline]
    pub(crate) fn steps(&self, production: u32) -> impl DoubleEndedIterator<Item = Part> + ExactSizeIterator + 't {
        self.steps.get(production as usize).iter().map(Part::decode)
    }

    /// The rules that trees show inside a multiplied production, children first, each with the symbols it covers.
    #[inline]
    pub(crate) fn inner_nodes(&self, production: u32) -> impl Iterator<Item = (u32, Range<usize>)> + 't {
        let words = self.inner_nodes.get(production as usize);
        let node = move |at| (words.get(at), words.get(at + 1) as usize..words.get(at + 2) as usize);
        (0..words.len() / 3).map(move |index| node(index * 3))
    }

    /// Whether the action of a base production may fail.
    pub(crate) fn is_fallible(&self, production: u32) -> bool {
        self.fallible[production as usize] != 0
    }

    /// How many symbols the action of a base production spans. For an effect, they are those to its left.
    pub(crate) fn action_width(&self, production: u32) -> usize {
        self.action_widths.get(production as usize) as usize
    }

    /// The ways to leave `state`, apart from accepting.
    pub(crate) fn exits(&self, state: u32) -> impl Iterator<Item = Exit> + 't {
        let words = self.exits.get(state as usize);
        let exit =
            move |at| Exit { production: words.get(at), dot: words.get(at + 1) as usize, cost: words.get(at + 2) };
        (0..words.len()).step_by(3).map(exit)
    }
}

impl Part {
    #[inline]
    fn decode(word: u32) -> Self {
        match word & 3 {
            0 => Part::Token((word >> 2) as TokenKind),
            1 => Part::Rule(word >> 2),
            _ => Part::Reduce(word >> 2),
        }
    }
}
