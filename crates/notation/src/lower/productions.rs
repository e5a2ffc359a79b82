//! Turns alternatives into productions. Groups, optionals, repetitions and soft keywords become helper rules.
//!
//! The same EBNF gets the same helper wherever it stands, so that `x* "a" | x* "b"` has no conflict.

use super::Style;
use super::actions::{Taken, ending_takes};
use super::marks::Sequence;
use super::names::Definition;
use super::state::{Lowering, are_ranked};
use super::types::Passed;
use crate::{Alternative, Count, Repeat, Term, TermKind};
use grammar_cfg::{Build, Collect, Diagnostic, Operand, RuleId, Shape, SpanRange, Symbol, TokenId, Type};

/// A production of a helper: its symbols, how it builds, and the symbol that would go on where it stops.
type HelperProduction = (Vec<Symbol>, Build, Option<Symbol>);

impl Lowering<'_> {
    /// Adds the production for one alternative.
    pub(super) fn sequence(&mut self, rule: RuleId, alternative: &Alternative) -> Sequence {
        let (elements, result) = (&alternative.elements, self.cfg.rules[rule].value);
        let passed = match alternative.passes() {
            true if result.is_none() || result == Some(self.unit()) => Passed::Elements(Vec::new()),
            true => self.passed(alternative),
            false => Passed::Elements(
                (0..elements.len())
                    .filter(|&position| ending_takes(alternative, position, self.grammar.options.syntax))
                    .collect_vec(),
            ),
        };
        let last_effect = elements.iter().rposition(|element| matches!(element.term.kind, TermKind::Effect(_)));
        let is_one_symbol = elements.len() == 1 && !matches!(elements[0].term.kind, TermKind::Repeat(_));
        let positions = match &passed {
            Passed::Elements(positions) => positions.clone(),
            // The value of a lone token or group of fixed text is its text, and needs no spans kept.
            Passed::Text => Vec::from_iter(
                (is_one_symbol && self.type_of(&elements[0].term) == self.intern(Type::Text)).then_some(0),
            ),
        };

        let (mut symbols, mut sources, mut seen, mut taken) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (position, element) in elements.iter().enumerate() {
            let is_seen = element.is_bound() && Some(position) < last_effect;
            let is_taken = positions.contains(&position);
            let operand = match &element.term.kind {
                TermKind::Span => Operand::Span(symbols.len()),
                TermKind::Matched => Operand::Text(symbols.len()),
                TermKind::Effect(block) => {
                    symbols.push(self.effect(block, &seen, &symbols, element.term.span));
                    sources.push(position);
                    continue;
                }
                TermKind::Group(inner)
                    if !is_seen && !is_taken && matches!(&**inner, [only] if only.elements.is_empty()) =>
                {
                    continue;
                }
                _ => {
                    symbols.push(self.symbol(&element.term, is_seen || is_taken));
                    sources.push(position);
                    Operand::Symbol(symbols.len() - 1)
                }
            };
            for (list, _) in [(&mut seen, is_seen), (&mut taken, is_taken)].into_iter().filter(|(_, wanted)| *wanted) {
                list.push(Taken { element, operand, value: self.type_of(&element.term) });
            }
        }

        elements.iter().for_each(|element| self.check_tuple(element));
        let build = self.build(rule, alternative, matches!(passed, Passed::Text), &taken, &symbols);
        let prec = alternative.prec.as_ref().and_then(|operator| self.level_of(operator));
        let sequence = Sequence { production: self.cfg.productions.next_id(), elements: sources };
        let production = self.add_production(rule, symbols, build, alternative.span);
        (production.level, production.has_prec) = (prec.or(production.level), prec.is_some());
        if alternative.settling.has_no_level && prec.is_none() {
            (production.level, production.has_prec) = (None, true);
        }
        production.preference = alternative.preference.map_or(0, |(rank, _)| rank);
        sequence
    }

    /// The symbol for `term`. It has a value if `is_used`, and may have one anyway.
    fn symbol(&mut self, term: &Term, is_used: bool) -> Symbol {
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
                None => {
                    let shape = if are_ranked(alternatives) { Shape::Ranked } else { Shape::Group };
                    self.helper(term, "", shape, is_used, &|lowering, rule, _| {
                        let sequences = alternatives.iter().map_vec(|alternative| lowering.sequence(rule, alternative));
                        lowering.mark_group(alternatives, &sequences);
                    })
                }
            },
            TermKind::Repeat(repeat) => self.repeat(term, repeat, is_used),
            TermKind::Error => {
                let token = self.error_token(term.span);
                self.token(token, is_used)
            }
            TermKind::End => {
                let token = self.end_marker(term.span);
                self.token(token, is_used)
            }
            TermKind::Span | TermKind::Matched | TermKind::Effect(_) => unreachable!("these stand only in sequences"),
        }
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
        self.cfg.tokens[token].soft_keywords = choices[1..].to_vec();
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
            return self.helper_of(term, "", wrapper, is_used, &|lowering, _, is_used| {
                let item = lowering.symbol(&repeat.item, is_used);
                vec![(vec![], Build::Absent, Some(item)), (vec![item], Build::Present, None)]
            });
        }
        if let Count::Between(least, most) = repeat.count {
            return self.counted(term, repeat, least, most, is_used);
        }
        if self.style == Style::RightRecursive {
            return self.right_recursive(term, repeat);
        }
        let (may_be_empty, is_plain) = (repeat.count == Count::ZeroOrMore, !repeat.greedy && !repeat.trailing);
        if is_plain && !may_be_empty {
            return self.list(term, repeat, is_used);
        }
        if is_plain && self.style == Style::LeftRecursive && repeat.separator.is_none() {
            return self.helper_of(term, "", Shape::List, false, &|lowering, own, _| {
                vec![
                    (vec![], Build::Nothing, None),
                    (vec![own, lowering.symbol(&repeat.item, false)], Build::Nothing, None),
                ]
            });
        }
        self.helper_of(term, "", wrapper, is_used, &|lowering, _, is_used| {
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
        let symbol = self.helper_of(&plain, "", Shape::List, is_used, &|lowering, own, is_used| {
            let item = lowering.symbol(&repeat.item, is_used);
            let separator = repeat.separator.as_ref().map(|separator| lowering.symbol(separator, false));
            let longer = [Some(own), separator, Some(item)].into_iter().flatten().collect_vec();
            vec![(vec![item], Build::FirstItem, None), (longer, Build::NextItem, None)]
        });
        if symbol == Symbol::Rule(known) {
            self.cfg.rules[known].name = term.to_string();
        }
        symbol
    }

    /// `x{2,4}` is one of `x{2}`, `x{3}` and `x{4}`, each of which is the one before it and another `x`. So counts of
    /// one item share their start.
    fn counted(&mut self, term: &Term, repeat: &Repeat, least: usize, most: Option<usize>, is_used: bool) -> Symbol {
        if let Style::LeftRecursive | Style::RightRecursive = self.style {
            return self.spelt_out(term, repeat, least, most);
        }
        let with = |most, least| {
            let count = Count::Between(least, most);
            Term {
                kind: TermKind::Repeat(Box::new(Repeat { count, greedy: false, ..repeat.clone() })),
                span: term.span,
            }
        };
        let shape = if repeat.greedy { Shape::Greedy } else { Shape::Group };
        self.helper_of(term, "", shape, is_used, &|lowering, _, is_used| {
            let item = lowering.symbol(&repeat.item, is_used);
            let mut choices = Vec::from_iter((least == 0).then(|| (vec![], Build::EmptyList, Some(item))));
            let (mut shorter, last) = (None, most.unwrap_or(least));
            for count in 1..=last {
                let is_endless = count == last && most.is_none();
                let (part, shape) = if is_endless { (None, Shape::List) } else { (Some(count), Shape::Group) };
                let list = lowering.helper_of(&with(part, count), "items", shape, is_used, &|_, own, _| {
                    let Some(shorter) = shorter else { return vec![(vec![item], Build::FirstItem, None)] };
                    let starts = [Some(shorter), is_endless.then_some(own)].into_iter().flatten();
                    starts.map_vec(|start| (vec![start, item], Build::NextItem, None))
                });
                let goes_on = (Some(count) != most).then_some(item);
                choices.extend((count >= least).then(|| (vec![list], Build::Pass(vec![Operand::Symbol(0)]), goes_on)));
                shorter = Some(list);
            }
            choices
        })
    }

    /// `x{2,4}` as `x x [x [x]]`, for checking a class.
    fn spelt_out(&mut self, term: &Term, repeat: &Repeat, least: usize, most: Option<usize>) -> Symbol {
        let (item, shape) =
            (self.symbol(&repeat.item, false), if repeat.greedy { Shape::Greedy } else { Shape::Optional });
        let mut rest = most.is_none().then(|| {
            let any = Box::new(Repeat { count: Count::ZeroOrMore, ..repeat.clone() });
            self.symbol(&Term { kind: TermKind::Repeat(any), span: term.span }, false)
        });
        for count in least..most.unwrap_or(least) {
            let more = [Some(item), rest].into_iter().flatten().collect_vec();
            rest = Some(self.helper_of(term, &format!("{count} more"), shape, false, &|_, _, _| {
                vec![(vec![], Build::Nothing, Some(item)), (more.clone(), Build::Nothing, None)]
            }));
        }
        let symbols = std::iter::repeat_n(item, least).chain(rest).collect_vec();
        self.helper_of(term, "", Shape::Group, false, &|_, _, _| vec![(symbols.clone(), Build::Nothing, None)])
    }

    /// `list = item rest; rest = | separator list`, in which every decision is one that the user can see.
    fn right_recursive(&mut self, term: &Term, repeat: &Repeat) -> Symbol {
        let shape = if repeat.greedy { Shape::Greedy } else { Shape::List };
        let item = self.symbol(&repeat.item, false);
        let separator = repeat.separator.as_ref().map(|separator| self.symbol(separator, false));
        let stop_or =
            |symbols: Vec<Symbol>| vec![(vec![], Build::Nothing, Some(symbols[0])), (symbols, Build::Nothing, None)];
        let rest = self.helper_of(term, "rest", shape, false, &|lowering, rest, _| match separator {
            None => stop_or(vec![item, rest]),
            Some(separator) if !repeat.trailing => stop_or(vec![separator, item, rest]),
            Some(separator) => stop_or(vec![
                separator,
                lowering.helper_of(term, "more", shape, false, &|_, _, _| stop_or(vec![item, rest])),
            ]),
        });
        match repeat.count {
            Count::ZeroOrMore if separator.is_none() => rest,
            Count::ZeroOrMore => self.helper_of(term, "", shape, false, &|_, _, _| stop_or(vec![item, rest])),
            _ => self.helper_of(term, "", shape, false, &|_, _, _| vec![(vec![item, rest], Build::Nothing, None)]),
        }
    }

    fn helper_of(
        &mut self,
        term: &Term,
        part: &str,
        shape: Shape,
        is_used: bool,
        productions: &dyn Fn(&mut Self, Symbol, bool) -> Vec<HelperProduction>,
    ) -> Symbol {
        self.helper(term, part, shape, is_used, &|lowering, rule, is_used| {
            for (symbols, build, goes_on) in productions(lowering, Symbol::Rule(rule), is_used) {
                // A separator is always the second symbol.
                let mark = if symbols.len() > 1 { lowering.separator_mark(term) } else { 0 };
                let production =
                    lowering.add_production(rule, symbols, if is_used { build } else { Build::Nothing }, term.span);
                production.yields_to = goes_on.filter(|_| shape == Shape::Greedy);
                production.marks.extend((mark > 0).then_some((1, mark)));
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
        define: &dyn Fn(&mut Self, RuleId, bool),
    ) -> Symbol {
        let mut key = part.to_owned();
        self.write_key(term, &mut key);
        let is_used = match self.style {
            Style::Engine => is_used,
            Style::SharedHelpers => self.used_helpers.contains(&key),
            Style::LeftRecursive | Style::RightRecursive => false,
        };
        let mut key = (key, !is_used);
        self.has_duplicate_helpers |= self.helpers.get(&key).is_some();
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
}
