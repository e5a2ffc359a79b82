//! Looks up the tokens that `contextual`, `reserved`, `layout` and tests name. It runs once the rules have made theirs.

use super::names::Definition;
use super::state::{Key, Lowering};
use super::tokens::UNUSED_HELP;
use crate::spelling::did_you_mean;
use crate::{Derived, Name, Operator};
use grammar_cfg::{Binding, BracketPair, Collect, Diagnostic, Layout, Set, Token, TokenId, TokenSource};

impl Lowering<'_> {
    pub(super) fn guides(&mut self) {
        self.tests();
        self.cfg.layout = self.grammar.layout.as_ref().and_then(|layout| self.layout(layout));
        self.contextual();
    }

    fn tests(&mut self) {
        for (position, item) in self.grammar.tokens.iter().enumerate() {
            let Some(Derived::Tested(test)) = &item.derived else { continue };
            let Some(base) = self.token_or_new(&test.base).filter(|&base| self.has_text(base, &test.base)) else {
                continue;
            };
            self.cfg.tokens[self.tokens.declared[position]].source = TokenSource::Tested { base, position };
            if let Some(Binding { name: label, span, .. }) = &test.label
                && self.grammar.contexts.iter().any(|context| context.name == *label)
            {
                let error = Diagnostic::error(*span, format!("the label `{label}` has the name of a context"));
                self.diagnostics.push(error.help("rename it, or it would hide the context from the test"));
            }
        }
    }

    fn layout(&mut self, written: &crate::Layout) -> Option<Layout> {
        let operator = written.newline.as_ref()?;
        let newline = self.token_or_new(operator)?;
        if !self.cfg.tokens[newline].is_virtual() {
            self.has_text(newline, operator);
        }
        let indent =
            written.indent.as_ref().and_then(|[indent, dedent]| Some([self.named(indent)?, self.named(dedent)?]));
        let mut brackets = Vec::new();
        for (pairs, hides_lines) in [(&written.not_within, true), (&written.within, false)] {
            for pair in pairs.chunks(2) {
                let closers = self.with_text(&pair[1..]);
                for opener in self.with_text(&pair[..1]) {
                    if brackets.iter().any(|it: &BracketPair| it.opener == opener && it.hides_lines != hides_lines) {
                        let message = format!("`{}` opens a pair of both `within` and `not_within`", pair[0]);
                        self.diagnostics.push(Diagnostic::error(pair[0].span(), message));
                    }
                    closers.iter().for_each(|&closer| brackets.push(BracketPair { opener, closer, hides_lines }));
                }
            }
        }
        let after = written.after.as_ref().map(|listed| self.with_soft_keywords(listed));
        let when_stuck = written.when_stuck.as_ref().map(|listed| self.with_soft_keywords(listed));
        Some(Layout { newline, is_contextual: false, indent, brackets, after, when_stuck })
    }

    fn contextual(&mut self) {
        let grammar = self.grammar;
        for operator in &grammar.reserved {
            // A reserved word is a token even if no rule has it, so that it is never a name.
            if let Some(token) = self.token_or_new(operator).filter(|&token| self.is_lexed(token, operator)) {
                self.tokens.reserved.insert(token);
            }
        }
        let mut listed = Set::default();
        for operator in &grammar.contextual {
            for token in self.known(operator) {
                let is_newline = self.cfg.layout.as_mut().is_some_and(|layout| {
                    layout.is_contextual |= layout.newline == token;
                    layout.newline == token
                });
                if self.tokens.reserved.contains(&token) {
                    let message = format!("`{operator}` is both `contextual` and `reserved`");
                    self.diagnostics.push(Diagnostic::error(operator.span(), message));
                } else if is_newline || self.is_lexed(token, operator) {
                    listed.insert(token);
                }
            }
        }
        if let Some(arm) = grammar.tokens.first().filter(|_| grammar.options.contextual && self.cfg.is_extern()) {
            let message = "`#![contextual]` needs the grammar's own lexer: an `extern` one cannot hear from the parser";
            self.diagnostics.push(Diagnostic::error(arm.span, message));
        }
        let has_skip = self.cfg.tokens.iter().any(Token::is_skipped);
        for id in self.cfg.tokens.ids() {
            let TokenSource::Lexed(pattern) = &mut self.cfg.tokens[id].source else { continue };
            let is_reserved = self.tokens.reserved.contains(&id);
            pattern.is_contextual =
                listed.contains(&id) || grammar.options.contextual && !is_reserved && !pattern.is_skipped;
            let is_letter = |last: char| last.is_alphanumeric() && (last.is_ascii() || !grammar.options.bytes);
            let is_word = !pattern.is_regex && pattern.text.ends_with(|last| is_letter(last) || last == '_');
            pattern.is_whole_word = has_skip && is_word && (pattern.is_contextual || is_reserved);
        }
    }

    /// The tokens of a list, and the literals that may stand for them.
    fn with_soft_keywords(&mut self, listed: &[Operator]) -> Vec<TokenId> {
        let mut tokens = self.with_text(listed);
        for position in tokens.iter().filter_map(|&token| self.declaration(token)).collect_vec() {
            self.grammar.tokens[position].also.iter().for_each(|keyword| tokens.push(self.token_of_text(keyword)));
        }
        tokens
    }

    /// The tokens of a list, all of which must be in the text.
    fn with_text(&mut self, listed: &[Operator]) -> Vec<TokenId> {
        let mut tokens = Vec::new();
        for operator in listed {
            tokens.extend(self.known(operator).into_iter().filter(|&token| self.has_text(token, operator)));
        }
        tokens
    }

    /// The tokens that `operator` names. A text names those of every mode. It makes no new one, which would change how
    /// the input is lexed.
    pub(super) fn known(&mut self, operator: &Operator) -> Vec<TokenId> {
        let text = match operator {
            Operator::Name(name) => return Vec::from_iter(self.named(name)),
            Operator::Text(text) => text,
        };
        let key: Key = self.text_key(text);
        let mut tokens = Vec::from_iter(self.tokens.by_text.get(&key).copied());
        for (item, &id) in self.grammar.tokens.iter().zip(&self.tokens.declared) {
            let is_same = item.text.as_ref().is_some_and(|own| {
                (self.cfg.is_bytes || own.value.len() == text.value.len()) && self.text_key(own) == key
            });
            tokens.extend((is_same && !item.is_skipped && !tokens.contains(&id)).then_some(id));
        }
        if tokens.is_empty() && !self.grammar.options.allow_unused && !self.grammar.is_broken {
            let warning = Diagnostic::warning(text.span, format!("{text} is listed here, but no rule has it"));
            self.diagnostics.push(warning.help(UNUSED_HELP));
        }
        tokens
    }

    fn token_or_new(&mut self, operator: &Operator) -> Option<TokenId> {
        match operator {
            Operator::Name(name) => self.named(name),
            Operator::Text(text) => Some(self.token_of_text(text)),
        }
    }

    fn named(&mut self, name: &Name) -> Option<TokenId> {
        let error = match self.names.get(&name.text) {
            Some(Definition::Token(position)) => return Some(self.tokens.declared[position]),
            Some(Definition::Rule(_)) => {
                Diagnostic::error(name.span, format!("`{}` is a rule, not a token", name.text))
            }
            None if self.grammar.broken_names.iter().any(|broken| broken.text == name.text) => return None,
            None => {
                let known = self.grammar.tokens.iter().filter_map(|token| Some(&*token.name.as_ref()?.text));
                did_you_mean(
                    Diagnostic::error(name.span, format!("there is no token `{}`", name.text)),
                    &name.text,
                    known,
                )
            }
        };
        self.diagnostics.push(error);
        None
    }

    /// Whether some lexer finds `token` in the text, and gives it to the parser. If not, that is reported.
    fn has_text(&mut self, token: TokenId, operator: &Operator) -> bool {
        let problem = match &self.cfg.tokens[token] {
            token if token.is_skipped() => "is skipped",
            token if token.is_virtual() => "is made by `layout`",
            Token { source: TokenSource::Tested { .. }, .. } => "is made by a test: name the token before its `if`",
            _ => return true,
        };
        let message = format!("`{operator}` cannot stand here, since it {problem}");
        self.diagnostics.push(Diagnostic::error(operator.span(), message));
        false
    }

    /// The same for the grammar's own lexer.
    fn is_lexed(&mut self, token: TokenId, operator: &Operator) -> bool {
        if let TokenSource::Extern(_) = self.cfg.tokens[token].source {
            let message = format!("`{operator}` comes from an `extern` lexer, which cannot hear from the parser");
            self.diagnostics.push(Diagnostic::error(operator.span(), message));
            return false;
        }
        self.has_text(token, operator)
    }
}
