//! The analysis for people. Symbols are written as in the grammar, with `$` for either end of the input.

use super::first_k::Strings;
use super::precedence_functions::PrecedenceFunctions;
use super::{Analysis, SetsK, Size};
use crate::grid;
use grammar_core::cfg::analysis::{Relation, Relations};
use grammar_core::cfg::{RuleId, Symbol, TokenId};
use grammar_core::lr;
use std::collections::BTreeSet;
use std::io::{self, Write};

/// The most strings shown of one set.
const MAX_STRINGS: usize = 40;

/// The most local contexts shown of one rule.
const MAX_CONTEXTS: usize = 8;

const TOO_LARGE: &str = "too large to work out";

impl Analysis<'_> {
    /// Writes one section a subject. Local contexts and the precedence functions are worked out only now.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let verdict = |verdict: Option<bool>| verdict.map_or(TOO_LARGE, |is_in| if is_in { "yes" } else { "no" });
        let classes = self.classes.iter().map(|&(class, is_in)| vec![class.to_string(), verdict(is_in).to_owned()]);
        section(out, "Classes of the grammar as written", classes.collect())?;
        section(out, "\nAutomata", self.automata())?;
        for sets in &self.sets {
            self.write_sets(out, sets)?;
        }
        if let Some(relations) = &self.operator_relations {
            section(out, "\nOperator precedence relations", self.matrix(relations))?;
            section(out, "\nPrecedence functions", self.functions(relations))?;
        }
        if let Ok(relations) = Relations::simple(self.cfg) {
            section(out, "\nSimple precedence relations", self.matrix(&relations))?;
        }
        Ok(())
    }

    fn automata(&self) -> Vec<Vec<String>> {
        let mut sizes = vec![("lalr(1)", self.lalr), ("lr(1)", self.minimal), ("canonical", self.canonical)];
        // The engines run on this one, so it shows which of the conflicts as written are real.
        let has_ebnf = self.cfg.rules.iter().any(|rule| rule.shape.is_inlinable());
        if let Some(Ok((cfg, automaton))) = has_ebnf.then(|| lr::build_inlining(self.cfg.clone()))
            && cfg.live_productions() != self.cfg.live_productions()
        {
            sizes.push(("lr(1), multiplied out", Some(Size::of(&automaton))));
        }
        let row = |(method, size): (&str, Option<Size>)| match size {
            Some(Size { states, conflicts }) => {
                let figures =
                    [states, conflicts.shift_reduce, conflicts.reduce_reduce].map(|figure| figure.to_string());
                [method.to_owned()].into_iter().chain(figures).collect()
            }
            None => vec![method.to_owned(), TOO_LARGE.to_owned()],
        };
        let head = ["", "states", "shift/reduce", "reduce/reduce"].map(String::from).to_vec();
        [head].into_iter().chain(sizes.into_iter().map(row)).collect()
    }

    fn write_sets(&self, out: &mut dyn Write, SetsK { k, first, follow }: &SetsK) -> io::Result<()> {
        let rows = first.as_ref().map(|sets| self.rows(|rule| vec![self.set(&sets.first[rule], *k, "ε")]));
        let contexts = first.as_ref().and_then(|first| first.local_contexts());
        let follow = follow.as_ref().map(|follow| self.rows(|rule| vec![self.set(&follow[rule], *k, "$")]));
        let contexts = contexts.map(|contexts| {
            self.rows(|rule| abridged(contexts[rule].iter().map(|context| self.set(context, *k, "$")), MAX_CONTEXTS))
        });
        for (title, rows) in [("FIRST", rows), ("FOLLOW", follow), ("Local contexts", contexts)] {
            section(out, &format!("\n{title}, k = {k}"), rows.unwrap_or_else(|| vec![vec![TOO_LARGE.to_owned()]]))?;
        }
        Ok(())
    }

    /// The lines of each rule, with its name before the first.
    fn rows(&self, lines: impl Fn(RuleId) -> Vec<String>) -> Vec<Vec<String>> {
        let of_rule = |(rule, name): (RuleId, &str)| {
            let mut name = name.to_owned();
            lines(rule).into_iter().map(move |line| vec![std::mem::take(&mut name), line])
        };
        self.rules().flat_map(of_rule).collect()
    }

    /// `end` is `$`, which closes each string of fewer than `k` tokens, or else what stands for the empty string.
    fn set(&self, strings: &Strings, k: usize, end: &str) -> String {
        let text = |string: Vec<TokenId>| {
            let is_marked = string.is_empty() || (end == "$" && string.len() < k);
            let words = string.iter().map(|&token| self.name(Symbol::Token(token))).chain(is_marked.then_some(end));
            words.collect::<Vec<_>>().join(" ")
        };
        format!("{{{}}}", abridged(strings.iter().map(text), MAX_STRINGS).join(", "))
    }

    fn matrix(&self, relations: &Relations) -> Vec<Vec<String>> {
        let symbols: BTreeSet<Symbol> = relations.iter().flat_map(|(left, _, right)| [left, right]).collect();
        let row = |&left: &Symbol| {
            let signs = symbols.iter().map(|&right| relations.get(left, right).map_or(' ', Relation::sign).to_string());
            [self.name(left).to_owned()].into_iter().chain(signs).collect()
        };
        let head = [""].into_iter().chain(symbols.iter().map(|&symbol| self.name(symbol))).map(String::from).collect();
        [head].into_iter().chain(symbols.iter().map(row)).collect()
    }

    fn functions(&self, relations: &Relations) -> Vec<Vec<String>> {
        let name = |token| self.name(Symbol::Token(token));
        match PrecedenceFunctions::new(self.cfg, relations) {
            Ok(PrecedenceFunctions { f, g }) => {
                let tokens = self.cfg.tokens.entries().filter(|(_, token)| !token.is_skipped());
                let rows = tokens.map(|(id, _)| vec![name(id).to_owned(), f[id].to_string(), g[id].to_string()]);
                [["", "f", "g"].map(String::from).to_vec()].into_iter().chain(rows).collect()
            }
            Err(cycle) => {
                let step =
                    |&(a, relation, b): &(_, Relation, _)| format!("f({}) {} g({})", name(a), relation.sign(), name(b));
                vec![vec![format!("none: {} cannot all hold", cycle.iter().map(step).collect::<Vec<_>>().join(", "))]]
            }
        }
    }

    fn name(&self, symbol: Symbol) -> &str {
        if symbol == Symbol::Token(TokenId::END) { "$" } else { self.cfg.name(symbol) }
    }
}

/// The first of `items`, and then how many more there are.
fn abridged(items: impl ExactSizeIterator<Item = String>, most: usize) -> Vec<String> {
    let more = items.len().saturating_sub(most);
    items.take(most).chain((more > 0).then(|| format!("… {more} more"))).collect()
}

fn section(out: &mut dyn Write, title: &str, mut rows: Vec<Vec<String>>) -> io::Result<()> {
    writeln!(out, "{title}")?;
    rows.iter_mut().for_each(|row| row.insert(0, String::new()));
    grid::write(out, &rows)
}
