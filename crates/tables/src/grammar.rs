//! The grammar itself: the names and productions from which errors, repairs and trees are made.

use crate::ids::{GAP, NONE, ProductionId, RuleId, StateId, TokenKind};
use crate::node::NodeKey;
use crate::section::table_format;
use core::ops::Range;

/// The most expected tokens that a message lists one by one.
pub const LONGEST_LIST: usize = 10;

/// The fewest tokens that are worth naming together.
pub const SMALLEST_GROUP: usize = 4;

/// The flag of a production whose rule is shown in trees.
pub const HAS_NODE: u8 = 1;

/// The flag of one that has such rules inlined into it.
pub const HAS_INNER_NODES: u8 = 2;

/// The flag of an inlined production.
pub const IS_INLINED: u8 = 4;

/// The flag of one that marks the nodes of some symbol, or an inner node.
pub const HAS_MARKS: u8 = 8;

table_format! {
    /// A grammar's tokens, rules and productions.
    ///
    /// A *base* production is one of the grammar as written. An *inlined* one stands for a small tree of those.
    GrammarTables, GrammarTablesBuilder {
        /// Whether the LR tables fork and a rule can derive itself alone, so that a forest may have a cycle.
        has_cycles: flag,
        /// Whether a tree can be built while its input is parsed: a token tells where each inner node goes.
        is_built_in_one_pass: flag,
        /// `@error`, or `NONE`.
        error_token: number,
        /// By entry: its rule.
        entries: u32s,
        /// By token: its name in syntax errors.
        token_names: strings,
        /// By token: a shortest text that lexes as it.
        samples: strings,
        /// By token: its [`Role`].
        roles: bytes,
        /// By token: the bracket that it acts as, such as `b'('`, or 0.
        brackets: bytes,
        /// By token: the position of its variant in `Kind`.
        token_kinds: u32s,
        /// By rule: its name without its arguments. A helper's is empty.
        rule_names: strings,
        /// By rule: the position of its variant in `Kind`. A helper has `NONE`.
        rule_kinds: u32s,
        /// By rule: the production that starts a shortest sentence of it.
        shortest: u32s,
        /// Tokens that a message may name together. Those that come first are tried first.
        groups: lists,
        /// By group: its name.
        group_names: strings,
        /// How many of the first groups are a token with its soft keywords.
        soft_groups: number,
        /// How many of the groups after those are the first tokens of a rule with `#[display]`.
        displayed_groups: number,
        /// By state: the groups of the outermost such rules that can start there. It is empty if there are none.
        displayed: lists,
        /// Whether some list of expected tokens may be long, have soft keywords, or start such a rule.
        needs_abridging: flag,
        /// By production: its right side, as [`Step`]s.
        symbols: lists,
        /// By production: if it is inlined, the [`Step`]s of its tree, children first.
        steps: lists,
        /// By production: the rules that trees show inside it, children first. Each is three numbers: its
        /// [`NodeKey`], the position of its first symbol, and the position after its last.
        inner_nodes: lists,
        /// By production: the [`NodeKey`] of its own node. With no views this is empty, and the key is the rule.
        alternatives: u32s,
        /// By production: pairs of a symbol's position and what it adds to the marks there. With no views this is empty.
        marks: lists,
        /// By production: which of [`HAS_NODE`], [`HAS_INNER_NODES`], [`IS_INLINED`] and [`HAS_MARKS`] hold.
        shapes: bytes,
        /// By production: how many symbols its action spans. For an effect, they are those to its left.
        action_widths: u32s,
        /// By production: whether its action may fail.
        fallible: bytes,
        /// By state: its [`Completion`]s, each three numbers in the order of that struct's fields.
        completions: lists,
    }
}

/// What a token is to recovery.
pub enum Role {
    /// The end of input, `@error`, or a token that no text lexes as.
    Special,
    /// Text between tokens.
    Skipped,
    /// The `newline` of `layout`, if it has no text. This and those after it may be assumed to be missing.
    LineEnd,
    /// A token whose text varies.
    Pattern,
    /// One whose text is fixed.
    Literal,
}

/// A step of a derivation, listed children first.
#[derive(Clone, Copy)]
pub enum Step {
    /// A leaf that is a token.
    Token(TokenKind),
    /// A leaf that is a rule.
    Rule(RuleId),
    /// A base production over the subtrees before it.
    Reduce(ProductionId),
}

impl Step {
    /// Its number in a table: the low two bits say what it is, and the rest which one.
    pub fn encode(self) -> u32 {
        match self {
            Step::Token(token) => u32::from(token) << 2,
            Step::Rule(rule) => rule.0 << 2 | 1,
            Step::Reduce(production) => production.0 << 2 | 2,
        }
    }

    #[inline]
    fn decode(number: u32) -> Self {
        match (number & 3, number >> 2) {
            (0, token) => Step::Token(token as TokenKind),
            (1, rule) => Step::Rule(RuleId(rule)),
            (_, production) => Step::Reduce(ProductionId(production)),
        }
    }
}

/// A way to leave a state for good: finishing one of its kernel items.
#[derive(Clone, Copy)]
pub struct Completion {
    /// The item's production.
    pub production: ProductionId,
    /// How many of its symbols are on the stack.
    pub dot: usize,
    /// The fewest tokens that the rest of it takes.
    pub cost: u32,
}

/// How a literal takes part in bracketing. The byte is `(`, `[` or `{`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    /// It opens such a pair.
    Opens(u8),
    /// It closes one.
    Closes(u8),
}

impl<'t> GrammarTables<'t> {
    /// The rule of an entry.
    pub fn entry_rule(&self, entry: usize) -> RuleId {
        RuleId(self.entries.get(entry))
    }

    /// Every token that a parser can be given, the end of input first. `@error` is not one.
    pub fn tokens(&self) -> impl Iterator<Item = TokenKind> {
        let all = 0..self.roles.len() as TokenKind;
        all.filter(|&token| !self.is_skipped(token) && Some(token) != self.error_token())
    }

    /// `@error`, if the grammar uses it.
    #[inline]
    pub fn error_token(&self) -> Option<TokenKind> {
        (self.error_token != NONE).then_some(self.error_token as TokenKind)
    }

    /// A token's name in syntax errors.
    pub fn token_name(&self, token: TokenKind) -> &'t str {
        self.token_names.get(token.into())
    }

    /// Whether a token of any kind is text between tokens.
    #[inline]
    pub fn is_skipped(&self, token: TokenKind) -> bool {
        self.roles.get(usize::from(token)).map_or(token == GAP, |&role| role == Role::Skipped as u8)
    }

    /// Whether recovery may assume that `token` is missing.
    pub fn is_insertable(&self, token: TokenKind) -> bool {
        self.roles.get(usize::from(token)).is_some_and(|&role| role >= Role::LineEnd as u8)
    }

    /// Whether a token of any kind always has the same text, which is its sample.
    pub fn is_literal(&self, token: TokenKind) -> bool {
        self.roles.get(usize::from(token)) == Some(&(Role::Literal as u8))
    }

    /// Whether `token` may be assumed to be missing from the text itself, and not only from its layout.
    pub fn has_text(&self, token: TokenKind) -> bool {
        self.roles.get(usize::from(token)).is_some_and(|&role| role >= Role::Pattern as u8)
    }

    /// The bracket that a token of any kind is, if it is one.
    #[inline]
    pub fn bracket(&self, token: TokenKind) -> Option<Bracket> {
        match *self.brackets.get(usize::from(token))? {
            0 => None,
            b')' => Some(Bracket::Closes(b'(')),
            b']' => Some(Bracket::Closes(b'[')),
            b'}' => Some(Bracket::Closes(b'{')),
            opener => Some(Bracket::Opens(opener)),
        }
    }

    /// The position of a token's variant in `Kind`.
    #[inline]
    pub fn token_kind(&self, token: TokenKind) -> usize {
        self.token_kinds.get(token.into()) as usize
    }

    /// A rule's name, without its arguments. A helper's is empty.
    pub fn rule_name(&self, rule: RuleId) -> &'t str {
        self.rule_names.get(rule.0 as usize)
    }

    /// The position of a rule's variant in `Kind`. A helper has none.
    #[inline]
    pub fn rule_kind(&self, rule: RuleId) -> Option<usize> {
        let kind = self.rule_kinds.get(rule.0 as usize);
        (kind != NONE).then_some(kind as usize)
    }

    /// The production that starts a shortest sentence of `rule`.
    pub fn shortest(&self, rule: RuleId) -> ProductionId {
        ProductionId(self.shortest.get(rule.0 as usize))
    }

    /// The right side of a production.
    pub fn symbols(&self, production: ProductionId) -> impl DoubleEndedIterator<Item = Step> + ExactSizeIterator + 't {
        self.symbols.get(production.0 as usize).iter().map(Step::decode)
    }

    /// Whether some production is inlined.
    #[inline]
    pub const fn has_inlined(&self) -> bool {
        !self.steps.are_all_empty()
    }

    /// Whether this one is.
    #[inline]
    pub fn is_inlined(&self, production: ProductionId) -> bool {
        self.shapes[production.0 as usize] & IS_INLINED != 0
    }

    /// The tree that an inlined production stands for, children first. A base production has no steps.
    #[inline]
    pub fn steps(&self, production: ProductionId) -> impl DoubleEndedIterator<Item = Step> + ExactSizeIterator + 't {
        self.steps.get(production.0 as usize).iter().map(Step::decode)
    }

    /// The rules that trees show inside an inlined production, children first, each with the symbols it covers.
    #[inline]
    pub fn inner_nodes(&self, production: ProductionId) -> impl Iterator<Item = (NodeKey, Range<usize>)> + 't {
        let nodes = self.inner_nodes.get(production.0 as usize).records::<3>();
        nodes.indices().map(move |at| (NodeKey(nodes.get(at, 0)), nodes.get(at, 1) as usize..nodes.get(at, 2) as usize))
    }

    /// The key of the node that a production of `rule` makes, if it makes one.
    #[inline(always)]
    pub fn node(&self, production: ProductionId, rule: RuleId) -> NodeKey {
        let at = production.0 as usize;
        NodeKey(if at < self.alternatives.len() { self.alternatives.get(at) } else { rule.0 })
    }

    /// The base production that the key of a rule's node records, if it records one.
    #[inline]
    pub fn alternative(&self, key: NodeKey) -> Option<ProductionId> {
        key.symbol().checked_sub(self.rule_kinds.len() as u32).map(ProductionId)
    }

    /// The positions of the symbols whose nodes a production marks, each with what it adds.
    #[inline]
    pub fn marks(&self, production: ProductionId) -> impl Iterator<Item = (usize, u32)> + 't {
        let marks = self.marks.get(production.0 as usize).records::<2>();
        marks.indices().map(move |at| (marks.get(at, 0) as usize, marks.get(at, 1)))
    }

    /// The ways to leave `state`, apart from accepting.
    pub fn completions(&self, state: StateId) -> impl Iterator<Item = Completion> + 't {
        let items = self.completions.get(state.0 as usize).records::<3>();
        items.indices().map(move |at| Completion {
            production: ProductionId(items.get(at, 0)),
            dot: items.get(at, 1) as usize,
            cost: items.get(at, 2),
        })
    }
}
