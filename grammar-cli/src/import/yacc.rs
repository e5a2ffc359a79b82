//! A Yacc grammar as data.

use grammar_core::cfg::{Associativity, IndexVec, Production, Set, index_type};

index_type!(
    /// A token or a nonterminal of a Yacc grammar.
    pub SymbolId
);

/// What matters of a Yacc grammar.
#[derive(Default)]
pub struct Yacc {
    pub symbols: IndexVec<SymbolId, Symbol>,
    /// The nonterminals that have rules, in the order in which they are to be printed.
    pub rules: Vec<SymbolId>,
    pub starts: Vec<SymbolId>,
    /// From the loosest to the tightest.
    pub levels: Vec<(Associativity, Vec<SymbolId>)>,
    /// `%glr-parser`: no conflict is settled by default.
    pub is_glr: bool,
    /// Whether its tables are those of LR(1), and not of LALR(1).
    pub is_lr1: bool,
    pub remarks: Set<String>,
}

pub struct Symbol {
    pub spelling: Spelling,
    pub role: Role,
    /// The string that `%token` gives as another name.
    pub alias: Option<String>,
    pub has_level: bool,
    pub alternatives: Vec<Alternative>,
    /// Where it is first named.
    pub line: usize,
    /// The rule whose alternative this one holds, if it was made only to put that in its place.
    pub moved_from: Option<SymbolId>,
}

/// How a symbol is written. The name `x`, the character `'x'` and the string `"x"` are three symbols.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Name(String),
    Char(String),
    /// Bison tells strings apart as they are `written`, so `"A"` and `"\101"` are two symbols with one `text`.
    String {
        text: String,
        written: String,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Unknown,
    Token,
    /// The token `error`.
    Error,
    /// A name for the end of the input: the token numbered 0.
    End,
    Nonterminal,
}

#[derive(Default)]
pub struct Alternative {
    pub symbols: Vec<SymbolId>,
    /// `%prec`.
    pub prec: Option<SymbolId>,
    /// The token whose level it has.
    pub level: Option<SymbolId>,
    /// `%dprec`, or 0.
    pub preference: i32,
    /// Its place in the file. An action in the middle comes before the alternative around it.
    pub number: usize,
    /// Whether the end of the input has been taken off its end.
    pub implies_end: bool,
    /// The conflicts that it loses by default: the next token, and what wins.
    pub losses: Set<(Next, Winner)>,
}

/// A token that comes next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Next {
    Token(SymbolId),
    Error,
    End,
}

/// What Yacc does in a conflict that nothing settles.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Winner {
    Shift,
    /// It reduces the earliest alternative, which is one of this rule.
    Earlier(SymbolId),
}

impl Symbol {
    pub fn new(spelling: Spelling, role: Role, line: usize) -> Self {
        Symbol { spelling, role, alias: None, has_level: false, alternatives: Vec::new(), line, moved_from: None }
    }
}

impl Alternative {
    /// Of two that are complete, Yacc reduces the one with the lesser rank. Taking the end of the input is a shift,
    /// which comes before them all.
    pub fn rank(&self) -> (bool, usize) {
        (!self.implies_end, self.number)
    }
}

impl Spelling {
    /// Without its quotes and escapes.
    pub fn text(&self) -> &str {
        let (Spelling::Name(text) | Spelling::Char(text) | Spelling::String { text, .. }) = self;
        text
    }
}

impl std::fmt::Display for Spelling {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Spelling::Name(name) => write!(f, "`{name}`"),
            Spelling::Char(text) => write!(f, "'{}'", text.escape_debug()),
            Spelling::String { text, .. } => write!(f, "{text:?}"),
        }
    }
}

impl Yacc {
    pub fn alternatives(&self) -> impl Iterator<Item = (SymbolId, &Alternative)> {
        self.rules.iter().flat_map(|&rule| self.symbols[rule].alternatives.iter().map(move |each| (rule, each)))
    }

    /// Calls `visit` on each alternative, with its rule.
    pub fn change_alternatives(&mut self, mut visit: impl FnMut(SymbolId, &mut Alternative)) {
        for &rule in &self.rules {
            self.symbols[rule].alternatives.iter_mut().for_each(|each| visit(rule, each));
        }
    }

    /// The rule and the position in it of what `production` was lowered from.
    pub fn source(&self, production: &Production) -> (SymbolId, usize) {
        (self.rules[production.origin.rule], production.origin.alternative)
    }

    pub fn roles(&self) -> IndexVec<SymbolId, Role> {
        self.symbols.iter().map(|symbol| symbol.role).collect()
    }

    pub fn last_token(&self, alternative: &Alternative) -> Option<SymbolId> {
        alternative.symbols.iter().copied().rfind(|&id| self.symbols[id].role != Role::Nonterminal)
    }

    /// Gives each alternative the level of its `%prec`, or else `by_default` that of its last token.
    pub fn give_levels(&mut self, by_default: bool) {
        let giver = |(_, each): (_, &Alternative)| {
            each.prec.or(self.last_token(each).filter(|_| by_default)).filter(|&id| self.symbols[id].has_level)
        };
        let mut levels = self.alternatives().map(giver).collect::<Vec<_>>().into_iter();
        self.change_alternatives(|_, each| each.level = levels.next().flatten());
    }
}
