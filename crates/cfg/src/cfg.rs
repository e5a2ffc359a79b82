//! The grammar as analysed: plain productions that remember what the user wrote.
//!
//! The vocabulary: a *rule* has *alternatives* as written, and *productions* here. EBNF, effects and soft
//! keywords become *helper* rules, which no message names and no tree shows.

use crate::{Build, Collect, Id, IndexVec, KindId, Layout, LevelId, ModeId, Piece, RuleId, SpanRange, Symbol};
use crate::{Token, TokenId, TokenSet, TokenSource, TypeId, graph, index_type};

index_type!(
    /// A production.
    pub ProductionId
);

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
    /// What `(?&NAME)` can name, apart from tokens.
    pub pieces: Vec<Piece>,
    /// The `layout` block.
    pub layout: Option<Layout>,
    /// The names of the variants of `Kind`.
    pub kinds: IndexVec<KindId, String>,
    /// `#![bytes]`: the input is bytes. In a literal, a closer or a sample, each character then stands for the byte of its number.
    pub is_bytes: bool,
    /// Whether a byte-order mark at the start of the input is text like any other.
    pub keep_bom: bool,
    /// A first line that starts with this is passed over.
    pub skip_first_line: Option<String>,
    /// `#![syntax]`: a tree's nodes record their alternatives and their marks.
    pub has_views: bool,
    /// `#![lalr]`: conflicts are found and settled in the states of LALR(1).
    pub is_lalr: bool,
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
    /// `#[display]`: what a syntax error calls it, where it could start.
    pub display: Option<String>,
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
    /// `(a | b)`, a token with its soft keywords, or a count of items.
    Group,
    /// A group with `#[prefer]`, which must stay a rule for its alternatives to be compared.
    Ranked,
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
    /// `#[yields]`: before these tokens it gives way to a shift, and to an alternative that is written earlier.
    /// [`TokenId::END`] and `@end` are listed together.
    pub yields_before: Vec<TokenId>,
    /// `#[prefer]`, or 0.
    pub preference: i32,
    /// If it is a base production, the positions of the symbols whose nodes it marks for views, and what it adds to each.
    pub marks: Vec<(usize, u32)>,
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
    /// Whether `token` is lexed with `#[counted]`, so that its value is only the end of its text.
    pub fn is_counted(&self, token: TokenId) -> bool {
        self.tokens[self.untested(token)].pattern().is_some_and(|pattern| pattern.counted.is_some())
    }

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

    /// Whether `production`, or one that is inlined into it, marks a symbol that can have nodes.
    pub fn has_marks(&self, production: &Production) -> bool {
        let Meaning::Inlined(steps) = &production.meaning else { return !production.marks.is_empty() };
        let mut have_nodes = Vec::new();
        for &step in steps {
            let mut has_nodes = true;
            if let Step::Reduce(base) = step {
                let Production { rule, symbols, marks, .. } = &self.productions[base];
                let children = have_nodes.split_off(have_nodes.len() - symbols.len());
                if marks.iter().any(|&(position, _)| children[position]) {
                    return true;
                }
                has_nodes = self.rules[*rule].kind.is_some() || children.contains(&true);
            }
            have_nodes.push(has_nodes);
        }
        false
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

    /// The token `@end`, if the grammar uses it.
    pub fn end_marker(&self) -> Option<TokenId> {
        self.tokens.ids().find(|&id| matches!(self.tokens[id].source, TokenSource::EndMarker))
    }

    /// The token that the lexer finds where `token` stands: itself, unless a test makes it of another.
    pub fn untested(&self, token: TokenId) -> TokenId {
        if let TokenSource::Tested { base, .. } = self.tokens[token].source { base } else { token }
    }

    /// The first token that Rust code decides.
    pub fn first_tested(&self) -> Option<&Token> {
        self.tokens.iter().find(|token| matches!(token.source, TokenSource::Tested { .. }))
    }

    /// Whether lexing a valid input must ask the parser which tokens can stand.
    pub fn asks_parser(&self) -> bool {
        let asks = |token: &Token| match &token.source {
            TokenSource::Lexed(pattern) => pattern.is_contextual,
            source => matches!(source, TokenSource::EndMarker | TokenSource::Tested { .. }),
        };
        self.tokens.iter().any(asks) || self.layout.as_ref().is_some_and(Layout::asks_parser)
    }

    /// The tokens that take part in the longest match only where they can stand.
    pub fn contextual_tokens(&self) -> TokenSet {
        let mut tokens = TokenSet::empty();
        let is_contextual = |(_, token): &(TokenId, &Token)| token.pattern().is_some_and(|it| it.is_contextual);
        self.tokens.entries().filter(is_contextual).for_each(|(id, _)| _ = tokens.insert(id));
        tokens
    }

    /// Whether it has a second mode, or a token that enters or leaves one.
    pub fn has_modes(&self) -> bool {
        self.modes.len() > 1 || self.tokens.iter().filter_map(Token::pattern).any(|it| it.switch.is_some())
    }

    /// Whether taking a token may change what the text after it lexes as.
    pub fn is_stateful(&self) -> bool {
        self.has_modes() || self.layout.is_some() || self.end_marker().is_some()
    }

    /// Whether the tokens are more than the longest matches in the text.
    pub fn is_guided(&self) -> bool {
        self.layout.is_some() || self.asks_parser()
    }

    /// Whether an `extern` lexer makes the tokens.
    pub fn is_extern(&self) -> bool {
        self.modes.is_empty()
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
