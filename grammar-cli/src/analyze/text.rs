//! The analysis for people. Symbols are written as in the grammar, with `$` for either end of the input.

use super::analysis::{Analysis, LOOKAHEADS};
use super::first_k::{FirstK, Strings};
use super::precedence_functions::PrecedenceFunctions;
use crate::table::{Table, relation_matrix, row};
use grammar_core::cfg::analysis::{Relation, Relations};
use grammar_core::cfg::{RuleId, Symbol, TokenId};
use grammar_core::lr::{self, Automaton};
use itertools::{Itertools, chain};

/// The most strings shown of one set.
const MAX_STRINGS: usize = 40;

/// The most local contexts shown of one rule.
const MAX_CONTEXTS: usize = 8;

const TOO_LARGE: &str = "too large to work out";

impl Analysis<'_> {
    /// A section for each subject.
    pub(crate) fn to_table(&self) -> Table {
        let mut table = Table::default();
        table.indented("Classes of the grammar as written", self.class_rows());
        table.indented("Automata", self.automata());
        for k in LOOKAHEADS {
            let sets = FirstK::new(self.cfg, k);
            let (first, follow) = (sets.as_ref().map(|sets| &sets.first), sets.as_ref().and_then(FirstK::follow));
            let contexts = sets.as_ref().and_then(FirstK::local_contexts);
            let first = first.map(|first| self.rows(|rule| vec![self.set(&first[rule], k, "ε")]));
            let follow = follow.map(|follow| self.rows(|rule| vec![self.set(&follow[rule], k, "$")]));
            let contexts = contexts.map(|contexts| {
                self.rows(|rule| abridged(contexts[rule].iter().map(|context| self.set(context, k, "$")), MAX_CONTEXTS))
            });
            for (title, rows) in [("FIRST", first), ("FOLLOW", follow), ("Local contexts", contexts)] {
                table.indented(format!("{title}, k = {k}"), rows.unwrap_or(vec![vec![TOO_LARGE.to_owned()]]));
            }
        }
        if let Ok(relations) = Relations::operator(self.cfg) {
            table.indented("Operator precedence relations", self.matrix(&relations));
            table.indented("Precedence functions", self.functions(&relations));
        }
        if let Ok(relations) = Relations::simple(self.cfg) {
            table.indented("Simple precedence relations", self.matrix(&relations));
        }
        table
    }

    /// Each class with its verdict.
    pub(crate) fn class_rows(&self) -> Vec<Vec<String>> {
        let verdict = |verdict: Option<bool>| verdict.map_or(TOO_LARGE, |is_in| if is_in { "yes" } else { "no" });
        self.classes.iter().map(|&(class, is_in)| row(class, [verdict(is_in)])).collect()
    }

    fn automata(&self) -> Vec<Vec<String>> {
        let line = |method, automaton: &Option<Automaton>| match automaton.as_ref().map(|it| (it, it.conflict_counts()))
        {
            Some((it, conflicts)) => row(method, [it.states.len(), conflicts.shift_reduce, conflicts.reduce_reduce]),
            None => row(method, [TOO_LARGE]),
        };
        let mut rows = vec![row("", ["states", "shift/reduce", "reduce/reduce"])];
        rows.extend([line("lalr(1)", &self.lalr), line("lr(1)", &self.minimal), line("canonical", &self.canonical)]);
        // The engines run on this one, so it shows which of the conflicts as written are real.
        let has_ebnf = self.cfg.rules.iter().any(|rule| rule.shape.is_inlinable());
        if let Some(Ok((cfg, automaton))) = has_ebnf.then(|| lr::build_inlining(self.cfg.clone()))
            && cfg.live_productions() != self.cfg.live_productions()
        {
            rows.push(line("lr(1), multiplied out", &Some(automaton)));
        }
        rows
    }

    /// The lines of each rule, with its name before the first.
    fn rows(&self, lines: impl Fn(RuleId) -> Vec<String>) -> Vec<Vec<String>> {
        let of_rule =
            |(rule, mut name)| lines(rule).into_iter().map(move |line| row(std::mem::take(&mut name), [line]));
        self.rules().flat_map(of_rule).collect()
    }

    /// `end` is `$`, which closes each string of fewer than `k` tokens, or else what stands for the empty string.
    fn set(&self, strings: &Strings, k: usize, end: &str) -> String {
        let text = |string: Vec<TokenId>| {
            let is_marked = string.is_empty() || (end == "$" && string.len() < k);
            string.iter().map(|&token| self.name(Symbol::Token(token))).chain(is_marked.then_some(end)).join(" ")
        };
        format!("{{{}}}", abridged(strings.iter().map(text), MAX_STRINGS).join(", "))
    }

    fn matrix(&self, relations: &Relations) -> Vec<Vec<String>> {
        let symbols = relations.iter().flat_map(|(left, _, right)| [left, right]).sorted().dedup().collect_vec();
        relation_matrix(relations, &symbols, |symbol| self.name(symbol))
    }

    fn functions(&self, relations: &Relations) -> Vec<Vec<String>> {
        let name = |token| self.name(Symbol::Token(token));
        match PrecedenceFunctions::new(self.cfg, relations) {
            Ok(PrecedenceFunctions { f, g }) => {
                let tokens = self.cfg.tokens.entries().filter(|(_, token)| !token.is_skipped());
                chain([row("", ["f", "g"])], tokens.map(|(id, _)| row(name(id), [f[id], g[id]]))).collect()
            }
            Err(cycle) => {
                let step =
                    |&(a, relation, b): &(_, Relation, _)| format!("f({}) {} g({})", name(a), relation.sign(), name(b));
                vec![vec![format!("none: {} cannot all hold", cycle.iter().map(step).join(", "))]]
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
