//! A Yacc grammar as data.

use crate::failure::Mistake;
use grammar_core::cfg::{Associativity, IndexVec, Set, index_type};

index_type!(
    /// A token or a nonterminal of a Yacc grammar.
    pub SymbolId
);

/// What matters of a Yacc grammar.
#[derive(Default)]
pub struct Yacc {
    pub symbols: IndexVec<SymbolId, Symbol>,
    /// The nonterminals that have rules, in the order of their first.
    pub rules: Vec<SymbolId>,
    pub starts: Vec<SymbolId>,
    /// From the loosest to the tightest.
    pub levels: Vec<(Associativity, Vec<SymbolId>)>,
    pub is_glr: bool,
    /// `%no-default-prec`.
    pub lacks_default_prec: bool,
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
}

/// How a symbol is written. The name `x`, the character `'x'` and the string `"x"` are three symbols.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Name(String),
    Char(String),
    String(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Unknown,
    Token,
    /// The token `error`.
    Error,
    /// A name for the end of the input, which no rule uses.
    End,
    Nonterminal,
}

#[derive(Default)]
pub struct Alternative {
    pub symbols: Vec<SymbolId>,
    pub prec: Option<SymbolId>,
}

impl std::fmt::Display for Spelling {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Spelling::Name(name) => write!(f, "`{name}`"),
            Spelling::Char(text) => write!(f, "'{}'", text.escape_debug()),
            Spelling::String(text) => write!(f, "{text:?}"),
        }
    }
}

impl Yacc {
    pub fn alternatives(&self) -> impl Iterator<Item = (SymbolId, &Alternative)> {
        self.rules.iter().flat_map(|&rule| self.symbols[rule].alternatives.iter().map(move |each| (rule, each)))
    }

    /// Drops the nonterminals that derive no sentence, and what uses them, as Bison does.
    pub fn drop_endless_rules(&mut self) -> Result<(), Mistake> {
        let finishes = self.finishing();
        if let Some(&start) = self.starts.iter().find(|&&start| !finishes[start]) {
            let Symbol { spelling, line, .. } = &self.symbols[start];
            return Err(Mistake { line: *line, message: format!("the start symbol {spelling} derives no sentence") });
        }
        self.rules.retain(|&rule| finishes[rule]);
        for id in self.symbols.ids() {
            let symbol = &mut self.symbols[id];
            symbol.alternatives.retain(|alternative| alternative.symbols.iter().all(|&used| finishes[used]));
            if !finishes[id] {
                let name = &symbol.spelling;
                self.remarks.insert(format!(
                    "{name} derives no sentence, so it is dropped with every alternative that uses it"
                ));
            }
        }
        Ok(())
    }

    pub fn finishing(&self) -> IndexVec<SymbolId, bool> {
        let mut users = IndexVec::filled(Vec::new(), self.symbols.len());
        let mut pending: Vec<_> = self.symbols.ids().filter(|&id| self.symbols[id].role != Role::Nonterminal).collect();
        let mut unproven = Vec::new();
        for (rule, alternative) in self.alternatives() {
            alternative.symbols.iter().for_each(|&used| users[used].push((rule, unproven.len())));
            unproven.push(alternative.symbols.len());
            pending.extend(alternative.symbols.is_empty().then_some(rule));
        }
        let mut finishes = IndexVec::filled(false, self.symbols.len());
        while let Some(symbol) = pending.pop() {
            if !std::mem::replace(&mut finishes[symbol], true) {
                for &(rule, alternative) in &users[symbol] {
                    unproven[alternative] -= 1;
                    pending.extend((unproven[alternative] == 0).then_some(rule));
                }
            }
        }
        finishes
    }

    pub fn last_token(&self, alternative: &Alternative) -> Option<SymbolId> {
        alternative.symbols.iter().copied().rfind(|&id| self.symbols[id].role != Role::Nonterminal)
    }

    /// The token whose level Bison gives `alternative`, if it gives one.
    pub fn level_giver(&self, alternative: &Alternative) -> Option<SymbolId> {
        let by_default = self.last_token(alternative).filter(|_| !self.lacks_default_prec);
        alternative.prec.or(by_default).filter(|&id| self.symbols[id].has_level)
    }

    /// Says where precedence will differ: this notation can neither take a level away nor give `@error` one.
    pub fn remark_on_levels(&mut self) {
        let is_kept = |id: SymbolId| self.symbols[id].has_level && self.symbols[id].role != Role::Error;
        let gains = |(_, each): &(_, &Alternative)| {
            self.level_giver(each).is_none() && self.last_token(each).is_some_and(is_kept)
        };
        let gaining: Vec<_> = self.alternatives().filter(gains).map(|(rule, _)| rule).collect();
        for name in gaining.into_iter().map(|rule| &self.symbols[rule].spelling) {
            let remark =
                format!("an alternative of {name} has no precedence in Yacc, but here takes that of its last token");
            self.remarks.insert(remark);
        }
        if self.symbols.iter().any(|symbol| symbol.role == Role::Error && symbol.has_level) {
            let remark = "the precedence of `error` holds for alternatives, but not for `@error` as the next token";
            self.remarks.insert(remark.to_owned());
        }
    }
}
