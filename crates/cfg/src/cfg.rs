//! The grammar as analysed: plain productions that remember what the user wrote.
//!
//! The vocabulary: a *rule* has *alternatives* as written, and *productions* here. EBNF, effects and soft
//! keywords become *helper* rules, which no message names and no tree shows.

use crate::{Build, Collect, Id, IndexVec, RuleId, SpanRange, Symbol, TokenId, TypeId, graph, index_type};

index_type!(
    /// A production.
    pub ProductionId,
    /// A line of the `precedence` block. A greater one binds tighter.
    pub LevelId,
    /// A mode of the lexer. The first is `main`.
    pub ModeId,
    /// A variant of the generated `Kind`.
    pub KindId
);

impl KindId {
    /// `Literal_`: a literal with no name.
    pub const LITERAL: KindId = KindId(0);
    /// `Pattern_`: a pattern with no name.
    pub const PATTERN: KindId = KindId(1);
    /// `Skipped_`: skipped text with no name.
    pub const SKIPPED: KindId = KindId(2);
    /// `Error_`: text that recovery gave up.
    pub const ERROR: KindId = KindId(3);
}

/// A context-free grammar. Every rule that an entry reaches can finish.
#[derive(Clone, Debug, Default)]
pub struct Cfg {
    /// Fewer than 65,000, so that an id fits 16 bits.
    pub tokens: IndexVec<TokenId, Token>,
    /// Some may be out of the reach of every entry.
    pub rules: IndexVec<RuleId, Rule>,
    /// Only those listed in [`Rule::productions`] are live. Inlining appends, and never renumbers.
    pub productions: IndexVec<ProductionId, Production>,
    /// The entry rules. Generated code names an entry by its position here.
    pub entries: Vec<RuleId>,
    /// From the loosest to the tightest.
    pub levels: IndexVec<LevelId, Level>,
    /// The names of the lexer's modes. There are none with an `extern` lexer.
    pub modes: IndexVec<ModeId, String>,
    /// The names of the variants of `Kind`.
    pub kinds: IndexVec<KindId, String>,
    /// Whether a byte-order mark at the start of the input is text like any other.
    pub keep_bom: bool,
    /// A first line that starts with this is passed over.
    pub skip_first_line: Option<String>,
}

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
    /// Its kind in a tree.
    pub kind: KindId,
    /// The type of its value, if some production uses the value.
    pub value: Option<TypeId>,
    /// Its declaration, or else its first use.
    pub span: SpanRange,
}

/// Where a token's text comes from.
#[derive(Clone, Debug)]
pub enum TokenSource {
    /// The end of the input.
    End,
    /// `@error`, which is never lexed and never expected.
    Error,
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
    /// The mode that it is lexed in.
    pub mode: ModeId,
    /// `#[push]` or `#[pop]`.
    pub switch: Option<ModeSwitch>,
    /// The string itself.
    pub span: SpanRange,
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
    /// Whether inner openers count.
    pub nested: bool,
    /// The closer's string.
    pub span: SpanRange,
}

/// What a token does to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeSwitch {
    /// Enters a mode.
    Push(ModeId),
    /// Leaves the innermost mode.
    Pop,
}

/// A line of the `precedence` block.
#[derive(Clone, Debug)]
pub struct Level {
    /// What happens between two operators of this level.
    pub associativity: Associativity,
    /// The line.
    pub span: SpanRange,
}

/// What happens between two operators of one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `left`: reduce.
    Left,
    /// `right`: shift.
    Right,
    /// `nonassoc`: a syntax error.
    NonAssoc,
    /// `level`: the conflict stays.
    Unspecified,
}

impl Associativity {
    /// The keyword that opens its lines.
    pub fn keyword(self) -> &'static str {
        match self {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::NonAssoc => "nonassoc",
            Associativity::Unspecified => "level",
        }
    }

    /// The one whose lines `keyword` opens.
    pub fn from_keyword(keyword: &str) -> Option<Self> {
        [Self::Left, Self::Right, Self::NonAssoc, Self::Unspecified].into_iter().find(|it| it.keyword() == keyword)
    }
}

/// A rule, written or helper.
#[derive(Clone, Debug)]
pub struct Rule {
    /// In the user's notation: `expr`, `list<item>`, or for a helper its EBNF, such as `item ** ","`.
    pub name: String,
    /// What it was made from.
    pub shape: Shape,
    /// Its live productions.
    pub productions: Vec<ProductionId>,
    /// Its kind in a tree. A helper has none: its children go to the rule around it.
    pub kind: Option<KindId>,
    /// The type of its value, if it builds one.
    pub value: Option<TypeId>,
    /// Its name where it is defined, or the first place where the helper's EBNF stands.
    pub span: SpanRange,
}

/// What a rule was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A rule as written.
    Plain,
    /// A rule marked `#[inline]`.
    Inline,
    /// A rule with parameters, for one list of arguments.
    Instance,
    /// `(a | b)`, or a token with its soft keywords.
    Group,
    /// `x?`, or the choice between nothing and a [`List`](Self::List) that `x*` is, or a list's trailing
    /// separator.
    Optional,
    /// One or more items: the recursive part of a repetition.
    List,
    /// An optional or a repetition under `#[greedy]`.
    Greedy,
    /// `@{ … }`: one empty production.
    Effect,
}

impl Shape {
    /// Whether a rule of this shape is inlined into its users where it takes part in a conflict.
    pub fn is_inlinable(self) -> bool {
        matches!(self, Shape::Inline | Shape::Instance | Shape::Group | Shape::Optional)
    }
}

/// One way to derive a rule.
#[derive(Clone, Debug)]
pub struct Production {
    /// Its left side.
    pub rule: RuleId,
    /// Its right side.
    pub symbols: Vec<Symbol>,
    /// The level of its `#[prec]`, or else of its last token.
    pub level: Option<LevelId>,
    /// Whether `level` comes from `#[prec]`.
    pub has_prec: bool,
    /// `#[greedy]`: this production stops an optional or a repetition, and is never reduced before a token
    /// that can start this symbol, which goes on with it.
    pub yields_to: Option<Symbol>,
    /// What reducing it does.
    pub meaning: Meaning,
    /// What the user wrote.
    pub origin: Origin,
}

/// What reducing a production does.
#[derive(Clone, Debug)]
pub enum Meaning {
    /// A *base* production, straight from lowering: it builds its value from those of its symbols.
    Base(Build),
    /// A production made by inlining. It stands for a small tree of base productions, listed children
    /// first: each of its symbols in turn as a [`Step::Symbol`], and last the reduction to its own rule.
    Inlined(Vec<Step>),
}

/// A step of a derivation, listed children first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// A leaf.
    Symbol(Symbol),
    /// A node over as many of the subtrees before it as the production has symbols.
    Reduce(ProductionId),
}

/// Where a production comes from.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    /// The position of the written rule in the grammar's list of rules. For a helper, the first rule to hold it.
    pub rule: usize,
    /// The position of the alternative in that rule.
    pub alternative: usize,
    /// The alternative's symbols, or the helper's EBNF.
    pub span: SpanRange,
}

impl Cfg {
    /// The live productions of `rule`.
    pub fn productions_of(&self, rule: RuleId) -> impl Iterator<Item = (ProductionId, &Production)> + Clone {
        self.rules[rule].productions.iter().map(|&id| (id, &self.productions[id]))
    }

    /// The live productions of every rule, whether or not an entry reaches it.
    pub fn all_productions(&self) -> impl Iterator<Item = (ProductionId, &Production)> {
        self.rules.ids().flat_map(|rule| self.productions_of(rule))
    }

    /// Which rules some entry reaches.
    pub fn reachable(&self) -> IndexVec<RuleId, bool> {
        let mut uses = vec![Vec::new(); self.rules.len()];
        self.all_productions().for_each(|(_, production)| uses[production.rule.index()].extend(production.rules()));
        graph::reachable(&uses, self.entries.clone())
    }

    /// The live productions of the rules that some entry reaches.
    pub fn live_productions(&self) -> Vec<ProductionId> {
        let reached = self.reachable();
        self.all_productions().filter(|(_, production)| reached[production.rule]).map_vec(|(id, _)| id)
    }

    /// The base productions that `production` stands for, as in [`Meaning::Inlined`].
    pub fn steps(&self, production: ProductionId) -> Vec<Step> {
        match &self.productions[production] {
            Production { meaning: Meaning::Inlined(steps), .. } => steps.clone(),
            base => {
                let mut steps = base.symbols.iter().map_vec(|&symbol| Step::Symbol(symbol));
                steps.push(Step::Reduce(production));
                steps
            }
        }
    }

    /// The level of the last token of `symbols`.
    pub fn last_token_level(&self, symbols: &[Symbol]) -> Option<LevelId> {
        self.tokens[symbols.iter().rev().find_map(|symbol| symbol.token())?].level
    }

    /// A symbol in the user's notation.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token].written,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }

    /// The type of the value that `symbol` leaves for its parent, if it leaves one.
    pub fn value(&self, symbol: Symbol) -> Option<TypeId> {
        match symbol {
            Symbol::Token(token) => self.tokens[token].value,
            Symbol::Rule(rule) => self.rules[rule].value,
        }
    }

    /// The token `@error`, if the grammar uses it.
    pub fn error_token(&self) -> Option<TokenId> {
        self.tokens.entries().find(|(_, token)| matches!(token.source, TokenSource::Error)).map(|(id, _)| id)
    }

    /// Whether an `extern` lexer makes the tokens.
    pub fn is_extern(&self) -> bool {
        self.modes.is_empty()
    }
}

impl Token {
    /// Its pattern, if the generated lexer makes it.
    pub fn pattern(&self) -> Option<&Pattern> {
        if let TokenSource::Lexed(pattern) = &self.source { Some(pattern) } else { None }
    }

    /// Whether it is text between tokens.
    pub fn is_skipped(&self) -> bool {
        self.pattern().is_some_and(|pattern| pattern.is_skipped)
    }
}

impl Rule {
    /// Its name without its arguments: `list` for `list<item>`.
    pub fn plain_name(&self) -> &str {
        self.name.split_once('<').map_or(&self.name, |(plain, _)| plain)
    }
}

impl Production {
    /// The rules on its right side.
    pub fn rules(&self) -> impl Iterator<Item = RuleId> + '_ {
        self.symbols.iter().filter_map(|symbol| symbol.rule())
    }

    /// How it builds its value, if it is a base production.
    pub fn build(&self) -> Option<&Build> {
        if let Meaning::Base(build) = &self.meaning { Some(build) } else { None }
    }
}
