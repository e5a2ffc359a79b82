//! Reads the declarations and rules of a Yacc file.

use super::dialect::{self, Dialect, OF_GRMTOOLS};
use super::scan::{self, Word};
use super::yacc::{Alternative, Role, Spelling, Symbol, SymbolId, Yacc};
use crate::failure::Mistake;
use grammar_core::cfg::Associativity;
use std::collections::HashMap;

/// Directives that change only the code that Bison writes, or its reports.
const ABOUT_CODE: &str = "code debug defines destructor error-verbose expect expect-rr file-prefix \
    fixed-output-files header initial-action language lex-param locations name-prefix no-lines \
    nondeterministic-parser output param parse-param printer pure-parser require skeleton token-table type union \
    verbose yacc";

/// Reads `text` as Bison does, unless it is meant for grmtools.
pub(super) fn read(text: &str) -> Result<Yacc, Mistake> {
    if dialect::has_grmtools_directive(text) {
        return read_as(text, Dialect::Grmtools);
    }
    match read_as(text, Dialect::Bison) {
        Err(_) if dialect::has_typed_rule(text) => read_as(text, Dialect::Grmtools),
        // One with no types differs only in tokens such as `'INT'`, which may as well be a slip.
        Err(mistake) if text.contains("%start") => {
            let Ok(mut yacc) = read_as(text, Dialect::Grmtools) else { return Err(mistake) };
            let Mistake { line, message } = mistake;
            yacc.remarks
                .insert(format!("this is read as a file of grmtools, since Bison refuses line {line}: {message}"));
            Ok(yacc)
        }
        result => result,
    }
}

fn read_as(text: &str, dialect: Dialect) -> Result<Yacc, Mistake> {
    let words = scan::scan(text, dialect)?;
    let aliases = if dialect == Dialect::Bison { aliases(&words) } else { declared_names(&words) };
    let mut reader = Reader { dialect, aliases, words, ..Reader::default() };
    // The tables of grmtools are Pager's, which are meant to parse as those of LR(1) do.
    reader.yacc.is_lr1 = dialect == Dialect::Grmtools;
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
            Word::Symbol(Spelling::String { written: alias, .. }) => {
                if let Some(token) = token.take() {
                    aliases.entry(alias.clone()).or_insert(token);
                }
            }
            Word::Symbol(spelling) => token = is_in_tokens.then(|| spelling.clone()),
            Word::Number(_) => {}
            _ => {
                (is_in_tokens, token) =
                    (matches!(word, Word::Directive(name) if name == "token" || name == "term"), None)
            }
        }
    }
    aliases
}

/// The same for grmtools, where a declared token's name in quotes is that token.
fn declared_names(words: &[(Word, usize)]) -> HashMap<String, Spelling> {
    let (mut aliases, mut is_declaring) = (HashMap::new(), false);
    for (word, _) in words.iter().take_while(|(word, _)| *word != Word::Separator) {
        match word {
            Word::Directive(name) => is_declaring = matches!(&**name, "token" | "left" | "right" | "nonassoc"),
            Word::Symbol(token @ Spelling::Name(name)) if is_declaring => {
                _ = aliases.insert(name.clone(), token.clone())
            }
            _ => {}
        }
    }
    aliases
}

#[derive(Default)]
struct Reader {
    dialect: Dialect,
    words: Vec<(Word, usize)>,
    position: usize,
    aliases: HashMap<String, Spelling>,
    yacc: Yacc,
    ids: HashMap<Spelling, SymbolId>,
    /// The tokens that stand for the end of the input.
    ends: Vec<SymbolId>,
    /// `%no-default-prec`.
    lacks_default_prec: bool,
    /// How many alternatives have been read.
    count: usize,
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
            "default-prec" | "no-default-prec" => self.lacks_default_prec = name == "no-default-prec",
            "define" => self.define(),
            _ => {
                if !ABOUT_CODE.split_whitespace().chain(OF_GRMTOOLS).any(|known| known == name) {
                    self.yacc.remarks.insert(format!("`%{name}` is not known, and is passed over"));
                }
                self.pass_arguments();
            }
        }
        Ok(())
    }

    /// Of all the variables, only `lr.type` changes what is parsed.
    fn define(&mut self) {
        if matches!(self.peek(0), Word::Symbol(variable) if variable.text() == "lr.type") {
            self.yacc.is_lr1 = match self.peek(1) {
                Word::Symbol(value) => value.text() != "lalr",
                Word::Code(value) => value.trim() != "lalr",
                _ => false,
            };
        }
        self.pass_arguments();
    }

    fn pass_arguments(&mut self) {
        while !self.is_at_rule()
            && matches!(self.peek(0), Word::Symbol(_) | Word::Number(_) | Word::Code(_) | Word::Punct('='))
        {
            self.position += 1;
        }
    }

    /// The symbols of a declaration, each of which may have a number.
    fn symbols(&mut self, role: Role) -> Result<Vec<SymbolId>, Mistake> {
        let mut symbols = Vec::new();
        while let Some(id) = self.symbol(role)? {
            symbols.push(id);
            if let Word::Number(number) = *self.peek(0) {
                self.ends.extend((number == 0).then_some(id));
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
            self.add_alternative(rule, alternative);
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
            let is_action = symbol.is_none() && self.action(rule);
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
                "dprec" => {
                    self.position += 1;
                    let Word::Number(preference) = *self.peek(0) else { return Err(self.expected("a number")) };
                    alternative.preference = preference;
                    self.position += 1;
                }
                "merge" => {
                    self.position += 1;
                    self.yacc.remarks.insert("`%merge` is dropped, so an ambiguous input keeps all its trees".into());
                }
                "empty" | "expect" | "expect-rr" => {
                    self.position += 1 + usize::from(matches!(self.peek(1), Word::Number(_)));
                }
                _ => return Ok(alternative),
            }
        }
    }

    /// Takes an action or a predicate, if one is next. To the automaton they are the same.
    fn action(&mut self, rule: SymbolId) -> bool {
        let is_predicate = *self.peek(0) == Word::Predicate;
        // Old Yacc writes `=` before an action.
        let before = usize::from(is_predicate || *self.peek(0) == Word::Punct('='));
        if !matches!(self.peek(before), Word::Code(_)) {
            return false;
        }
        if is_predicate {
            let (name, line) = (&self.yacc.symbols[rule].spelling, self.line());
            let remark = format!("the predicate `%?{{ … }}` of {name} on line {line} is dropped, so it always holds");
            self.yacc.remarks.insert(remark);
        }
        self.position += before + 1;
        true
    }

    fn add_alternative(&mut self, rule: SymbolId, alternative: Alternative) {
        self.count += 1;
        self.yacc.symbols[rule].alternatives.push(Alternative { number: self.count, ..alternative });
    }

    /// A new empty rule, which is what Yacc makes of an action with more after it.
    fn mid_rule_action(&mut self, rule: SymbolId) -> SymbolId {
        let name = format!("{}_action", self.yacc.symbols[rule].spelling.text());
        let id = self.add(Spelling::Name(name), Role::Nonterminal);
        self.add_alternative(id, Alternative::default());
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
            Spelling::String { text, written } if self.aliases.contains_key(written) => {
                (self.aliases[written].clone(), Some(text))
            }
            Spelling::Name(name) if name == "YYerror" && self.dialect == Dialect::Bison => {
                (Spelling::Name("error".to_owned()), None)
            }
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
            Spelling::Name(_) if self.dialect == Dialect::Grmtools => Role::Unknown,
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
        self.yacc.symbols.push(Symbol::new(spelling, role, line))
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
            if let Symbol { spelling: Spelling::Name(_), role: role @ Role::Token, .. } = &mut self.yacc.symbols[end] {
                *role = Role::End;
            }
        }
        self.yacc.give_levels(!self.lacks_default_prec);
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
            Word::Number(_) => "a number".to_owned(),
            Word::Code(_) => "code in braces".to_owned(),
            Word::Predicate => "`%?`".to_owned(),
            Word::Separator => "`%%`".to_owned(),
            Word::Punct(punct) => format!("`{punct}`"),
            Word::End => "the end of the grammar".to_owned(),
        };
        Mistake { line: self.line(), message: format!("expected {what}, found {found}") }
    }
}
