//! Numbers the tokens, modes and precedence levels.

use super::names::{Definition, defined_twice};
use super::state::{Key, Lowering};
use crate::read::looks_like_pattern;
use crate::spelling::did_you_mean;
use crate::{Derived, Name, Operator, TermKind, Text, TokenItem};
use grammar_cfg::{
    Collect, Diagnostic, KindId, Level, LevelId, ModeId, ModeSwitch, Pattern, Piece, Set, SpanRange, Token, TokenId,
    TokenSet, TokenSource, Until, as_characters, sorted_set,
};

/// How many tokens a grammar may have: the runtime numbers them in 16 bits.
pub const MAX_TOKENS: usize = 60_000;

pub(super) const UNUSED_HELP: &str = "remove it, or allow it with `#![allow(unused)]` at the top of the grammar";

const MAIN: ModeId = ModeId(0);

impl Lowering<'_> {
    pub(super) fn declare_tokens(&mut self, kinds: &[Option<KindId>]) {
        let grammar = self.grammar;
        self.add_special("end of input", "<end>", TokenSource::End, SpanRange::default());
        if grammar.extern_type.is_none() {
            self.cfg.modes.push("main".to_owned());
            for mode in grammar.modes.iter().filter(|mode| mode.text != "main") {
                self.cfg.modes.push(mode.text.clone());
            }
        }
        for piece in &grammar.pieces {
            self.cfg.pieces.push(Piece { name: piece.name.text.clone(), pattern: self.pattern(&piece.text) });
        }
        for (position, (item, kind)) in grammar.tokens.iter().zip(kinds).enumerate() {
            let id = self.declare(position, item, *kind);
            self.tokens.declared.push(id);
        }
        for line in &grammar.precedence {
            let level = self.cfg.levels.push(Level { associativity: line.associativity, span: line.span });
            for operator in &line.operators {
                let key = self.operator_key(operator);
                if let Key::Declared(token) = key {
                    self.cfg.tokens[token].level = Some(level);
                }
                let problem = if matches!(&key, Key::Name(name) if self.names.get(name).is_some()) {
                    "is a rule, and only tokens and new names can have a precedence"
                } else if self.tokens.levels.insert(key, level).is_some() {
                    "is given a precedence twice"
                } else {
                    continue;
                };
                self.diagnostics.push(Diagnostic::error(operator.span(), format!("`{operator}` {problem}")));
            }
        }
    }

    fn declare(&mut self, position: usize, item: &TokenItem, kind: Option<KindId>) -> TokenId {
        let source = match (&item.arm, &item.text) {
            _ if matches!(item.derived, Some(Derived::Layout)) => TokenSource::Layout,
            // Its base is looked up once every token is known.
            _ if item.derived.is_some() => TokenSource::Tested { base: TokenId::END, position },
            (None, Some(text)) if self.grammar.extern_type.is_none() => {
                if !text.is_regex && looks_like_pattern(&text.value) {
                    let warning = Diagnostic::warning(text.span, format!("{text} matches only that very text"));
                    let pattern = Text { is_regex: true, ..text.clone() };
                    self.diagnostics.push(warning.help(format!("a pattern is a raw string: `{pattern}`")));
                }
                let push = item.push.as_ref().map(|mode| ModeSwitch::Push(self.mode(mode)));
                let switch = item.switch.as_ref().map(|mode| ModeSwitch::Switch(self.mode(mode)));
                let modes = sorted_set(item.modes.iter().map_vec(|mode| self.mode(mode)));
                TokenSource::Lexed(Pattern {
                    joins_lines: item.joins_lines,
                    is_skipped: item.is_skipped,
                    priority: item.priority,
                    guard: item.guard.clone(),
                    until: item.until.clone().map(|it| Until { closer: self.spelling(&it.closer, it.is_bytes), ..it }),
                    counted: item.counted,
                    modes: if modes.is_empty() { vec![MAIN] } else { modes },
                    switch: push.or(switch).or(item.pop.then_some(ModeSwitch::Pop)),
                    ..self.pattern(text)
                })
            }
            (arm, _) => {
                if arm.is_none() {
                    let message = "with an `extern` lexer, every token is declared in the `extern` block";
                    self.diagnostics.push(Diagnostic::error(item.span, message));
                }
                TokenSource::Extern(position)
            }
        };
        let mut token = self.unnamed(item.text.as_ref(), source, item.span);
        if let Some(name) = &item.name {
            (token.display, token.written) = (name.text.clone(), name.text.clone());
        }
        token.display = item.display.clone().unwrap_or(token.display);
        token.kind = kind.unwrap_or(if item.is_skipped { KindId::SKIPPED } else { token.kind });
        token.literal = token.literal.filter(|_| item.until.is_none());
        let is_plain = token.pattern().is_none_or(|pattern| pattern.modes.contains(&MAIN) && pattern.guard.is_none());
        let id = self.cfg.tokens.push(token);
        if let Some(text) = item.text.as_ref().filter(|_| is_plain) {
            let first = *self.tokens.by_text.or_insert(self.text_key(text), id);
            if first != id && item.arm.is_some() {
                let name = Name::new(text.to_string(), item.span);
                self.diagnostics.push(defined_twice(&name, self.cfg.tokens[first].span));
            }
        }
        id
    }

    fn mode(&mut self, name: &Name) -> ModeId {
        let found = self.cfg.modes.entries().find(|(_, mode)| **mode == name.text).map(|(id, _)| id);
        found.unwrap_or_else(|| {
            let error = Diagnostic::error(name.span, format!("there is no mode `{}`", name.text));
            self.diagnostics.push(did_you_mean(error, &name.text, self.cfg.modes.iter().map(|mode| &**mode)));
            MAIN
        })
    }

    /// The token that a literal or pattern in a rule stands for.
    pub(super) fn token_of_text(&mut self, text: &Text) -> TokenId {
        let key = self.text_key(text);
        if let Some(&id) = self.tokens.by_text.get(&key) {
            return id;
        }
        let source = if self.grammar.extern_type.is_none() {
            TokenSource::Lexed(self.pattern(text))
        } else {
            if !self.grammar.is_broken {
                let error = Diagnostic::error(text.span, format!("{text} is not declared in the `extern` block"));
                self.diagnostics.push(error.help("add a line such as `\"+\" = Tok::Plus;` for it"));
            }
            TokenSource::Extern(0)
        };
        let level = self.tokens.levels.get(&key).copied();
        let id = self.cfg.tokens.push(Token { level, ..self.unnamed(Some(text), source, text.span) });
        self.tokens.by_text.insert(key, id);
        id
    }

    /// Lets the lexer check the patterns of a grammar whose rules cannot be lowered.
    pub(super) fn intern_every_text(&mut self) {
        let alternatives = self.grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        for element in alternatives.flat_map(|alternative| &alternative.elements) {
            element.term.walk(&mut |term| {
                if let TermKind::Text(text) = &term.kind {
                    self.token_of_text(text);
                }
            });
        }
    }

    pub(super) fn error_token(&mut self, span: SpanRange) -> TokenId {
        let id = self.tokens.error.unwrap_or_else(|| self.add_special("@error", "@error", TokenSource::Error, span));
        *self.tokens.error.insert(id)
    }

    pub(super) fn end_marker(&mut self, span: SpanRange) -> TokenId {
        let id = self
            .tokens
            .end_marker
            .unwrap_or_else(|| self.add_special("end of input", "@end", TokenSource::EndMarker, span));
        self.cfg.tokens[id].kind = KindId::LITERAL;
        *self.tokens.end_marker.insert(id)
    }

    /// The position of the item that declares `token`.
    pub(super) fn declaration(&self, token: TokenId) -> Option<usize> {
        self.tokens.declared.binary_search(&token).ok()
    }

    /// The level that `#[prec]` names.
    pub(super) fn level_of(&mut self, operator: &Operator) -> Option<LevelId> {
        let key = self.operator_key(operator);
        let level = self.tokens.levels.get(&key).copied();
        self.tokens.used_by_prec.insert(key);
        if level.is_none() {
            let listed = self.grammar.precedence.iter().flat_map(|line| &line.operators).map_vec(Operator::to_string);
            let error = Diagnostic::error(operator.span(), format!("`{operator}` is not in the `precedence` block"));
            self.report(did_you_mean(error, &operator.to_string(), listed.iter().map(|name| &**name)));
        }
        level
    }

    pub(super) fn check_token_count(&mut self) {
        if let Some(token) = self.cfg.tokens.get(MAX_TOKENS) {
            self.diagnostics.push(Diagnostic::error(token.span, format!("a grammar may have {MAX_TOKENS} tokens")));
        }
    }

    pub(super) fn warn_of_unused_tokens(&mut self, used: &TokenSet) {
        for (item, &id) in self.grammar.tokens.iter().zip(&self.tokens.declared) {
            if !item.is_skipped
                && !used.contains(id)
                && !self.tokens.reserved.contains(&id)
                && !self.tokens.used_by_prec.contains(&Key::Declared(id))
            {
                let message = format!("the token `{}` is never used in a rule", self.cfg.tokens[id].written);
                self.diagnostics.push(Diagnostic::warning(item.span, message).help(UNUSED_HELP));
            }
        }
        for operator in self.grammar.precedence.iter().flat_map(|line| &line.operators) {
            let key = self.operator_key(operator);
            if !matches!(key, Key::Declared(_))
                && !self.tokens.used_by_prec.contains(&key)
                && self.tokens.by_text.get(&key).is_none()
            {
                let message = format!("the precedence of `{operator}` is never used: no rule or `#[prec]` names it");
                self.diagnostics.push(Diagnostic::warning(operator.span(), message).help(UNUSED_HELP));
            }
        }
    }

    pub(super) fn warn_of_unused_pieces(&mut self) {
        let pieces = self.cfg.pieces.iter().map(|piece| &piece.pattern);
        let (mut patterns, mut used) =
            (pieces.chain(self.cfg.tokens.iter().filter_map(Token::pattern)), Set::default());
        while let Some(pattern) = patterns.find(|pattern| pattern.is_regex) {
            pattern.text.split("(?&").skip(1).for_each(|rest| _ = used.insert(rest.split(')').next()));
        }
        for piece in self.grammar.pieces.iter().filter(|piece| !used.contains(&Some(&piece.name.text))) {
            let message = format!("the pattern `{0}` is never used: none has `(?&{0})`", piece.name.text);
            self.diagnostics.push(Diagnostic::warning(piece.name.span, message).help(UNUSED_HELP));
        }
    }

    fn add_special(&mut self, display: &str, written: &str, source: TokenSource, span: SpanRange) -> TokenId {
        let (display, written) = (display.to_owned(), written.to_owned());
        self.cfg.tokens.push(Token { display, written, kind: KindId::ERROR, ..self.unnamed(None, source, span) })
    }

    fn ignores_case(&self, text: &Text) -> bool {
        text.ignore_case || self.grammar.options.ignore_case && !text.is_regex
    }

    /// A string as the lexer reads it. Among bytes, one without a `b` stands for its UTF-8.
    fn spelling(&self, value: &str, is_bytes: bool) -> String {
        if self.cfg.is_bytes && !is_bytes { as_characters(value.as_bytes()) } else { value.to_owned() }
    }

    fn value(&self, text: &Text) -> String {
        if text.is_regex { text.value.clone() } else { self.spelling(&text.value, text.is_bytes) }
    }

    fn pattern(&self, text: &Text) -> Pattern {
        let (ignore_case, span) = (self.ignores_case(text), text.span);
        Pattern {
            text: self.value(text),
            is_regex: text.is_regex,
            ignore_case,
            modes: vec![MAIN],
            span,
            ..Pattern::default()
        }
    }

    pub(super) fn text_key(&self, text: &Text) -> Key {
        let (is_regex, ignore_case) = (text.is_regex, self.ignores_case(text));
        let value = match self.value(text) {
            value if is_regex || !ignore_case => value,
            value if self.cfg.is_bytes => value.to_ascii_lowercase(),
            value => value.to_lowercase(),
        };
        let has_case = is_regex || value != value.to_uppercase();
        Key::Text { value, is_regex, ignore_case: ignore_case && has_case }
    }

    fn operator_key(&self, operator: &Operator) -> Key {
        match operator {
            Operator::Text(text) => match self.tokens.by_text.get(&self.text_key(text)) {
                Some(&token) if self.declaration(token).is_some() => Key::Declared(token),
                _ => self.text_key(text),
            },
            Operator::Name(name) => match self.names.get(&name.text) {
                Some(Definition::Token(position)) => Key::Declared(self.tokens.declared[position]),
                _ => Key::Name(name.text.clone()),
            },
        }
    }

    fn unnamed(&self, text: Option<&Text>, source: TokenSource, span: SpanRange) -> Token {
        let literal = text.filter(|text| !text.is_regex).map(|text| self.value(text));
        let printable = |text: &Text| -> String {
            let shown = |c: char| match c {
                _ if self.cfg.is_bytes && (c.is_ascii_control() || text.is_bytes && !c.is_ascii()) => {
                    (c as u8).escape_ascii().to_string()
                }
                _ if c.is_control() => c.escape_debug().to_string(),
                _ => c.into(),
            };
            text.value.chars().map_vec(shown).concat()
        };
        let fence = if literal.is_some() { '`' } else { '/' };
        Token {
            display: text.map_or(String::new(), |text| format!("{fence}{}{fence}", printable(text))),
            written: text.map_or(String::new(), Text::to_string),
            kind: if literal.is_some() { KindId::LITERAL } else { KindId::PATTERN },
            literal,
            source,
            level: None,
            soft_keywords: Vec::new(),
            value: None,
            span,
        }
    }
}
