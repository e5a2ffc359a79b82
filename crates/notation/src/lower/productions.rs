//! Turns terms into symbols: groups, optionals, repetitions and soft keywords become helper rules.
//!
//! The same EBNF gets the same helper wherever it stands, so that `x* "a" | x* "b"` has no conflict.

use super::names::Definition;
use super::{Lowering, Style};
use crate::ast::{Alternative, Count, Repeat, Term, TermKind};
use grammar_cfg::cfg::{Rule, RuleId, Shape, Symbol, TokenId};
use grammar_cfg::diagnostic::{Diagnostic, SpanRange};
use grammar_cfg::values::{Build, Operand, TypeId};
use std::fmt::Write;

/// A production of a helper: its symbols, how it builds, and the symbol that would go on where it stops.
type Choice = (Vec<Symbol>, Build, Option<Symbol>);

impl Lowering<'_> {
    /// The symbol for `term`. It has a value if `is_used`, and may have one anyway.
    pub(super) fn symbol(&mut self, term: &Term, is_used: bool) -> Symbol {
        match &term.kind {
            TermKind::Text(text) => {
                let token = self.token_of_text(text);
                if self.cfg.tokens[token].is_skipped() {
                    self.report(Diagnostic::error(term.span, format!("{text} is skipped, so no rule can match it")));
                }
                self.token_with_keywords(token, is_used, term.span)
            }
            TermKind::Name(name, arguments) => match self.names.get(&name.text).expect("names are checked") {
                Definition::Token(position) => {
                    self.token_with_keywords(self.tokens.declared[position], is_used, term.span)
                }
                Definition::Rule(position) => Symbol::Rule(
                    self.written_rules[position].unwrap_or_else(|| self.instance(position, term, arguments)),
                ),
            },
            TermKind::Group(alternatives) => match self.lone_term(term, alternatives) {
                Some(inner) => self.symbol(inner, is_used),
                None => self.helper(term, "", Shape::Group, is_used, |lowering, rule, _| {
                    alternatives.iter().for_each(|alternative| lowering.sequence(rule, alternative));
                }),
            },
            TermKind::Repeat(repeat) => self.repeat(term, repeat, is_used),
            TermKind::Error => {
                let token = self.error_token(term.span);
                self.token(token, is_used)
            }
            TermKind::Span | TermKind::Matched | TermKind::Effect(_) => unreachable!("these stand only in sequences"),
        }
    }

    /// What a group holds, if the brackets add nothing to it.
    fn lone_term<'t>(&mut self, group: &Term, alternatives: &'t [Alternative]) -> Option<&'t Term> {
        let [Alternative { elements, prec: None, .. }] = alternatives else { return None };
        let [only] = &**elements else { return None };
        let is_symbol = !matches!(only.term.kind, TermKind::Span | TermKind::Matched | TermKind::Effect(_));
        (is_symbol && self.type_of(group) == self.type_of(&only.term)).then_some(&only.term)
    }

    fn token(&mut self, token: TokenId, is_used: bool) -> Symbol {
        if is_used {
            self.cfg.tokens[token].value = Some(self.token_type(token));
        }
        Symbol::Token(token)
    }

    fn token_with_keywords(&mut self, token: TokenId, is_used: bool, span: SpanRange) -> Symbol {
        let keywords = self.declaration(token).map_or(&[][..], |position| &self.grammar.tokens[position].also);
        if keywords.is_empty() {
            return self.token(token, is_used);
        }
        // One helper serves every use, since two would conflict wherever they meet.
        let key = (format!("also {}", token.0), true);
        if let Some(&rule) = self.helpers.get(&key) {
            return Symbol::Rule(rule);
        }
        let value = self.token_type(token);
        let rule = self.add_helper(self.cfg.tokens[token].written.clone(), Shape::Group, Some(value), span);
        self.helpers.insert(key, rule);
        let mut choices = vec![token];
        for keyword in keywords {
            let id = self.token_of_text(keyword);
            if self.token_type(id) != value {
                let message = format!("{keyword} cannot stand for a token whose value has another type");
                self.report(Diagnostic::error(keyword.span, message));
            }
            if !choices.contains(&id) {
                choices.push(id);
            }
        }
        for choice in choices {
            let symbol = self.token(choice, true);
            self.add_production(rule, vec![symbol], Build::Pass(vec![Operand::Symbol(0)]), span);
        }
        Symbol::Rule(rule)
    }

    fn repeat(&mut self, term: &Term, repeat: &Repeat, is_used: bool) -> Symbol {
        let wrapper = if repeat.greedy { Shape::Greedy } else { Shape::Optional };
        let pass = || Build::Pass(vec![Operand::Symbol(0)]);
        if repeat.count == Count::ZeroOrOne {
            return self.choices(term, "", wrapper, is_used, |lowering, _, is_used| {
                let item = lowering.symbol(&repeat.item, is_used);
                vec![(vec![], Build::Absent, Some(item)), (vec![item], Build::Present, None)]
            });
        }
        if self.style == Style::RightRecursive {
            return self.right_recursive(term, repeat);
        }
        let (may_be_empty, is_plain) = (repeat.count == Count::ZeroOrMore, !repeat.greedy && !repeat.trailing);
        if is_plain && !may_be_empty {
            return self.list(term, repeat, is_used);
        }
        if is_plain && self.style == Style::LeftRecursive && repeat.separator.is_none() {
            return self.choices(term, "", Shape::List, false, |lowering, own, _| {
                vec![
                    (vec![], Build::Nothing, None),
                    (vec![own, lowering.symbol(&repeat.item, false)], Build::Nothing, None),
                ]
            });
        }
        self.choices(term, "", wrapper, is_used, |lowering, _, is_used| {
            let (list, item) = (lowering.list(term, repeat, is_used), lowering.symbol(&repeat.item, is_used));
            let separator = repeat.separator.as_ref().map(|separator| lowering.symbol(separator, false));
            let mut choices = Vec::from_iter(may_be_empty.then(|| (vec![], Build::EmptyList, Some(item))));
            choices.push((vec![list], pass(), separator.or(Some(item))));
            choices.extend(
                separator.filter(|_| repeat.trailing).map(|separator| (vec![list, separator], pass(), Some(item))),
            );
            choices
        })
    }

    /// One or more items, which `x*` and `x+` share.
    fn list(&mut self, term: &Term, repeat: &Repeat, is_used: bool) -> Symbol {
        let plain = Repeat { count: Count::OneOrMore, greedy: false, trailing: false, ..repeat.clone() };
        let plain = Term { kind: TermKind::Repeat(Box::new(plain)), span: term.span };
        let known = self.cfg.rules.next_id();
        let symbol = self.choices(&plain, "", Shape::List, is_used, |lowering, own, is_used| {
            let item = lowering.symbol(&repeat.item, is_used);
            let separator = repeat.separator.as_ref().map(|separator| lowering.symbol(separator, false));
            let longer = [Some(own), separator, Some(item)].into_iter().flatten().collect();
            vec![(vec![item], Build::FirstItem, None), (longer, Build::NextItem, None)]
        });
        if symbol == Symbol::Rule(known) {
            self.cfg.rules[known].name = term.to_string();
        }
        symbol
    }

    /// `list = item rest; rest = | separator list`, in which every decision is one that the user can see.
    fn right_recursive(&mut self, term: &Term, repeat: &Repeat) -> Symbol {
        let shape = if repeat.greedy { Shape::Greedy } else { Shape::List };
        let item = self.symbol(&repeat.item, false);
        let separator = repeat.separator.as_ref().map(|separator| self.symbol(separator, false));
        let stop_or =
            |symbols: Vec<Symbol>| vec![(vec![], Build::Nothing, Some(symbols[0])), (symbols, Build::Nothing, None)];
        let rest = self.choices(term, "rest", shape, false, |lowering, rest, _| match separator {
            None => stop_or(vec![item, rest]),
            Some(separator) if !repeat.trailing => stop_or(vec![separator, item, rest]),
            Some(separator) => stop_or(vec![
                separator,
                lowering.choices(term, "more", shape, false, |_, _, _| stop_or(vec![item, rest])),
            ]),
        });
        match repeat.count {
            Count::ZeroOrMore if separator.is_none() => rest,
            Count::ZeroOrMore => self.choices(term, "", shape, false, |_, _, _| stop_or(vec![item, rest])),
            _ => self.choices(term, "", shape, false, |_, _, _| vec![(vec![item, rest], Build::Nothing, None)]),
        }
    }

    fn choices(
        &mut self,
        term: &Term,
        part: &str,
        shape: Shape,
        is_used: bool,
        choices: impl FnOnce(&mut Self, Symbol, bool) -> Vec<Choice>,
    ) -> Symbol {
        self.helper(term, part, shape, is_used, |lowering, rule, is_used| {
            for (symbols, build, goes_on) in choices(lowering, Symbol::Rule(rule), is_used) {
                let production =
                    lowering.add_production(rule, symbols, if is_used { build } else { Build::Nothing }, term.span);
                production.yields_to = goes_on.filter(|_| shape == Shape::Greedy);
            }
        })
    }

    /// The helper for one `part` of `term`, which `define` gives its productions if it is new.
    fn helper(
        &mut self,
        term: &Term,
        part: &str,
        shape: Shape,
        is_used: bool,
        define: impl FnOnce(&mut Self, RuleId, bool),
    ) -> Symbol {
        let mut key = part.to_owned();
        self.write_key(term, &mut key);
        let is_used = match self.style {
            Style::Engine => is_used,
            Style::SharedHelpers => self.used_helpers.contains(&key),
            Style::LeftRecursive | Style::RightRecursive => false,
        };
        let mut key = (key, !is_used);
        self.has_duplicate_helpers |= self.helpers.contains_key(&key);
        key.1 = is_used;
        if let Some(&rule) = self.helpers.get(&key) {
            return Symbol::Rule(rule);
        }
        let value = is_used.then(|| self.type_of(term));
        let rule = self.add_helper(term.to_string(), shape, value, term.span);
        if is_used {
            self.used_helpers.insert(key.0.clone());
        }
        self.helpers.insert(key, rule);
        define(self, rule, is_used);
        Symbol::Rule(rule)
    }

    pub(super) fn add_helper(&mut self, name: String, shape: Shape, value: Option<TypeId>, span: SpanRange) -> RuleId {
        self.cfg.rules.push(Rule { name, shape, productions: Vec::new(), kind: None, value, span })
    }

    /// Spells out all that matters about `term`, so that terms with one key can share a rule.
    pub(super) fn write_key(&mut self, term: &Term, key: &mut String) {
        let _ = match &term.kind {
            TermKind::Text(text) => write!(key, "{} ", self.token_of_text(text).0),
            TermKind::Name(name, _) => match self.names.get(&name.text) {
                Some(Definition::Token(position)) => write!(key, "{} ", self.tokens.declared[position].0),
                _ => write!(key, "{} ", name.text),
            },
            TermKind::Group(alternatives) => {
                if let Some(inner) = self.lone_term(term, alternatives) {
                    return self.write_key(inner, key);
                }
                alternatives.iter().try_for_each(|alternative| {
                    let has_effect = alternative.elements.iter().any(|e| matches!(e.term.kind, TermKind::Effect(_)));
                    for element in &alternative.elements {
                        match &element.label {
                            Some(label) if has_effect || label == "_" => write!(key, "{label}:,")?,
                            label => key.push_str(if label.is_some() { ":," } else { "," }),
                        }
                    }
                    write!(key, "{:?}|", alternative.prec.as_ref().map(ToString::to_string))
                })
            }
            TermKind::Repeat(repeat) => write!(key, "{:?}{}{} ", repeat.count, repeat.greedy, repeat.trailing),
            TermKind::Effect(block) => write!(key, "@{block}"),
            TermKind::Span | TermKind::Matched | TermKind::Error => write!(key, "{term} "),
        };
        key.push('(');
        term.children().into_iter().for_each(|child| self.write_key(child, key));
        key.push(')');
    }
}
