//! Reads the declarations and rules of a Yacc file.

use super::scan::{self, Word};
use super::yacc::{Alternative, Role, Spelling, Symbol, SymbolId, Yacc};
use crate::failure::Mistake;
use grammar_core::cfg::Associativity;
use std::collections::HashMap;

/// Directives that change only the code that Bison writes, or its reports.
const ABOUT_CODE: &str = "code debug define defines destructor error-verbose expect expect-rr file-prefix \
    fixed-output-files header initial-action language lex-param locations name-prefix no-lines \
    nondeterministic-parser output param parse-param printer pure-parser require skeleton token-table type union \
    verbose yacc";

pub(super) fn read(text: &str) -> Result<Yacc, Mistake> {
    let words = scan::scan(text)?;
    let mut reader = Reader { aliases: aliases(&words), words, ..Reader::default() };
    while !reader.eat(&Word::Separator) {
        reader.declaration("a declaration, or `%%` before the rules")?;
    }
    while *reader.peek(0) != Word::End {
        if reader.is_at_rule() { reader.rule()? } else { reader.declaration("a rule")? }
    }
    reader.finish()
}

/// The token that each alias stands for. An alias may be used before `%token` gives it.
fn aliases(words: &[(Word, usize)]) -> HashMap<String, Spelling> {
    let (mut aliases, mut is_in_tokens, mut token) = (HashMap::new(), false, None);
    for (word, _) in words {
        match word {
            Word::Symbol(Spelling::String(alias)) => {
                if let Some(token) = token.take() {
                    aliases.entry(alias.clone()).or_insert(token);
                }
            }
            Word::Symbol(spelling) => token = is_in_tokens.then(|| spelling.clone()),
            Word::Number { .. } => {}
            _ => {
                (is_in_tokens, token) =
                    (matches!(word, Word::Directive(name) if name == "token" || name == "term"), None)
            }
        }
    }
    aliases
}

#[derive(Default)]
struct Reader {
    words: Vec<(Word, usize)>,
    position: usize,
    aliases: HashMap<String, Spelling>,
    yacc: Yacc,
    ids: HashMap<Spelling, SymbolId>,
    /// The tokens that stand for the end of the input.
    ends: Vec<SymbolId>,
}

impl Reader {
    fn declaration(&mut self, expected: &str) -> Result<(), Mistake> {
        if self.eat(&Word::Punct(';')) {
            return Ok(());
        }
        let Word::Directive(name) = self.peek(0).clone() else { return Err(self.expected(expected)) };
        self.position += 1;
        match name.as_str() {
            "token" | "term" => _ = self.symbols(Role::Token)?,
            "nterm" => _ = self.symbols(Role::Nonterminal)?,
            "left" => self.level(Associativity::Left)?,
            "right" => self.level(Associativity::Right)?,
            "nonassoc" | "binary" => self.level(Associativity::NonAssoc)?,
            "precedence" => self.level(Associativity::Unspecified)?,
            "start" => {
                let starts = self.symbols(Role::Unknown)?;
                self.yacc.starts.extend(starts);
            }
            "glr-parser" => self.yacc.is_glr = true,
            "default-prec" | "no-default-prec" => self.yacc.lacks_default_prec = name == "no-default-prec",
            _ => {
                if !ABOUT_CODE.split(' ').any(|known| known == name) {
                    self.yacc.remarks.insert(format!("`%{name}` is not known, and is passed over"));
                }
                while !self.is_at_rule()
                    && matches!(self.peek(0), Word::Symbol(_) | Word::Number { .. } | Word::Code | Word::Punct('='))
                {
                    self.position += 1;
                }
            }
        }
        Ok(())
    }

    /// The symbols of a declaration, each of which may have a number.
    fn symbols(&mut self, role: Role) -> Result<Vec<SymbolId>, Mistake> {
        let mut symbols = Vec::new();
        while let Some(id) = self.symbol(role)? {
            symbols.push(id);
            if let Word::Number { is_zero } = *self.peek(0) {
                self.ends.extend(is_zero.then_some(id));
                self.position += 1;
            }
        }
        symbols.dedup();
        Ok(symbols)
    }

    fn level(&mut self, associativity: Associativity) -> Result<(), Mistake> {
        let line = self.line();
        let tokens = self.symbols(Role::Token)?;
        for &id in &tokens {
            let token = &mut self.yacc.symbols[id];
            if std::mem::replace(&mut token.has_level, true) {
                return Err(Mistake { line, message: format!("{} is given a precedence twice", token.spelling) });
            }
        }
        self.yacc.levels.extend((!tokens.is_empty()).then_some((associativity, tokens)));
        Ok(())
    }

    fn rule(&mut self) -> Result<(), Mistake> {
        let rule = self.take_symbol(Role::Nonterminal)?;
        self.position += 1;
        loop {
            if self.yacc.symbols[rule].alternatives.is_empty() {
                self.yacc.rules.push(rule);
            }
            let alternative = self.alternative(rule)?;
            self.yacc.symbols[rule].alternatives.push(alternative);
            while self.eat(&Word::Punct(';')) {}
            if !self.eat(&Word::Punct('|')) {
                return Ok(());
            }
        }
    }

    fn alternative(&mut self, rule: SymbolId) -> Result<Alternative, Mistake> {
        let (mut alternative, mut is_after_action) = (Alternative::default(), false);
        loop {
            let symbol = self.symbol(Role::Unknown)?;
            // Old Yacc writes `=` before an action.
            self.position += usize::from(*self.peek(0) == Word::Punct('=') && *self.peek(1) == Word::Code);
            let is_action = symbol.is_none() && self.eat(&Word::Code);
            if symbol.is_some() || is_action {
                if std::mem::replace(&mut is_after_action, is_action) {
                    alternative.symbols.push(self.mid_rule_action(rule));
                }
                alternative.symbols.extend(symbol);
                continue;
            }
            let Word::Directive(name) = self.peek(0).clone() else { return Ok(alternative) };
            match name.as_str() {
                "prec" => {
                    self.position += 1;
                    alternative.prec = Some(self.take_symbol(Role::Token)?);
                }
                "empty" | "expect" | "expect-rr" | "dprec" | "merge" => {
                    self.position += 1 + usize::from(matches!(self.peek(1), Word::Number { .. }));
                    if matches!(name.as_str(), "dprec" | "merge") {
                        let remark = format!("`%{name}` is dropped, so an ambiguous input keeps all its trees");
                        self.yacc.remarks.insert(remark);
                    }
                }
                _ => return Ok(alternative),
            }
        }
    }

    /// A new empty rule, which is what Yacc makes of an action with more after it.
    fn mid_rule_action(&mut self, rule: SymbolId) -> SymbolId {
        let name = match &self.yacc.symbols[rule].spelling {
            Spelling::Name(name) | Spelling::Char(name) | Spelling::String(name) => format!("{name}_action"),
        };
        let id = self.add(Spelling::Name(name), Role::Nonterminal);
        self.yacc.symbols[id].alternatives.push(Alternative::default());
        self.yacc.rules.push(id);
        id
    }

    /// Takes a symbol, unless none stands next or it is the head of a rule.
    fn symbol(&mut self, role: Role) -> Result<Option<SymbolId>, Mistake> {
        (matches!(self.peek(0), Word::Symbol(_)) && !self.is_at_rule()).then(|| self.take_symbol(role)).transpose()
    }

    fn take_symbol(&mut self, role: Role) -> Result<SymbolId, Mistake> {
        let Word::Symbol(written) = self.peek(0).clone() else { return Err(self.expected("a token")) };
        let (spelling, alias) = match &written {
            Spelling::String(alias) if self.aliases.contains_key(alias) => (self.aliases[alias].clone(), Some(alias)),
            Spelling::Name(name) if name == "YYerror" => (Spelling::Name("error".to_owned()), None),
            _ => (written.clone(), None),
        };
        let id = self.ids.get(&spelling).copied().unwrap_or_else(|| self.first_use(spelling));
        let line = self.line();
        let symbol = &mut self.yacc.symbols[id];
        symbol.alias = symbol.alias.take().or(alias.cloned());
        if symbol.role == Role::Unknown {
            symbol.role = role;
        } else if role != Role::Unknown && (role == Role::Nonterminal) != (symbol.role == Role::Nonterminal) {
            return Err(Mistake { line, message: format!("{written} is both a token and a nonterminal") });
        }
        self.position += 1;
        Ok(id)
    }

    fn first_use(&mut self, spelling: Spelling) -> SymbolId {
        let role = match &spelling {
            Spelling::Name(name) if name == "error" => Role::Error,
            Spelling::Name(name) if name != "YYEOF" && name != "YYUNDEF" => Role::Unknown,
            _ => Role::Token,
        };
        let id = self.add(spelling.clone(), role);
        self.ends.extend(matches!(&spelling, Spelling::Name(name) if name == "YYEOF").then_some(id));
        self.ids.insert(spelling, id);
        id
    }

    fn add(&mut self, spelling: Spelling, role: Role) -> SymbolId {
        let line = self.line();
        self.yacc.symbols.push(Symbol { spelling, role, alias: None, has_level: false, alternatives: Vec::new(), line })
    }

    fn finish(mut self) -> Result<Yacc, Mistake> {
        let Some(&first) = self.yacc.rules.first() else { return Err(self.expected("a rule")) };
        let fault =
            |symbol: &Symbol, fault| Mistake { line: symbol.line, message: format!("{} {fault}", symbol.spelling) };
        if let Some(symbol) = self.yacc.symbols.iter().find(|symbol| symbol.role == Role::Unknown) {
            return Err(fault(symbol, "is used, but is no token and has no rules"));
        }
        if let Some(&start) = self.yacc.starts.iter().find(|&&id| self.yacc.symbols[id].role != Role::Nonterminal) {
            return Err(fault(&self.yacc.symbols[start], "is a token, so it cannot be the start symbol"));
        }
        if self.yacc.starts.is_empty() {
            self.yacc.starts.push(first);
        }
        for end in self.ends {
            if self.yacc.alternatives().any(|(_, alternative)| alternative.symbols.contains(&end)) {
                let name = &self.yacc.symbols[end].spelling;
                let remark = format!("{name} is the end of the input in Yacc, but here a token like any other");
                self.yacc.remarks.insert(remark);
            } else if !self.yacc.symbols[end].has_level {
                self.yacc.symbols[end].role = Role::End;
            }
        }
        Ok(self.yacc)
    }

    fn is_at_rule(&self) -> bool {
        matches!(self.peek(0), Word::Symbol(Spelling::Name(_))) && *self.peek(1) == Word::Punct(':')
    }

    fn peek(&self, ahead: usize) -> &Word {
        self.words.get(self.position + ahead).map_or(&Word::End, |(word, _)| word)
    }

    fn eat(&mut self, word: &Word) -> bool {
        let is_next = self.peek(0) == word;
        self.position += usize::from(is_next);
        is_next
    }

    fn line(&self) -> usize {
        self.words[self.position.min(self.words.len() - 1)].1
    }

    fn expected(&self, what: &str) -> Mistake {
        let found = match self.peek(0) {
            Word::Symbol(spelling) => spelling.to_string(),
            Word::Directive(name) => format!("`%{name}`"),
            Word::Number { .. } => "a number".to_owned(),
            Word::Code => "code in braces".to_owned(),
            Word::Separator => "`%%`".to_owned(),
            Word::Punct(punct) => format!("`{punct}`"),
            Word::End => "the end of the grammar".to_owned(),
        };
        Mistake { line: self.line(), message: format!("expected {what}, found {found}") }
    }
}
