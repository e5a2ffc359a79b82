//! Unger's method: try every way to share a stretch of the input among the symbols of a production.
//!
//! The quick checks drop a stretch that is too short, or whose first or last token is wrong. Every answer is
//! remembered, which makes the method cubic.

use super::facts::Facts;
use super::forest::{NodeId, Nodes, Way};
use super::run::{from_the_front, stack_text};
use super::{Forest, Parser, Run, Stop};
use crate::names::Names;
use crate::table::{Table, row};
use grammar_core::cfg::{IndexVec, ProductionId, RuleId, Sets, Symbol, TokenSet};
use grammar_core::lr::Item;
use grammar_interpreter::Order;
use std::collections::HashMap;

pub struct Unger {
    facts: Facts,
    /// The tokens that each rule can end with.
    last: IndexVec<RuleId, TokenSet>,
}

/// Does this derive the tokens from `start` to `end`?
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Question {
    what: What,
    start: usize,
    end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum What {
    Rule(RuleId),
    /// The symbols after the dot.
    Rest(Item),
}

/// One way for a question to be true: its parts are.
struct Attempt {
    parts: [Option<Question>; 2],
    production: Option<ProductionId>,
}

/// A question that is being answered.
struct Frame {
    question: Question,
    /// The next is last.
    attempts: Vec<Attempt>,
    ways: Vec<Way>,
}

impl Unger {
    pub fn new(facts: Facts) -> Unger {
        let mut mirrored = facts.names.cfg.clone();
        mirrored.productions.iter_mut().for_each(|production| production.symbols.reverse());
        Unger { last: Sets::new(&mirrored).first, facts }
    }

    /// The quick checks: whether `symbols` might derive the tokens from `start` to `end`.
    fn might_derive(&self, symbols: &[Symbol], start: usize, end: usize, run: &Run) -> bool {
        let Facts { sets, shortest, .. } = &self.facts;
        let has_edge = |symbols: &mut dyn Iterator<Item = &Symbol>, edges: &IndexVec<RuleId, TokenSet>, token| {
            for &symbol in symbols {
                match symbol {
                    Symbol::Token(own) => return own == token,
                    Symbol::Rule(rule) if edges[rule].contains(token) => return true,
                    Symbol::Rule(rule) if !sets.nullable[rule] => return false,
                    Symbol::Rule(_) => {}
                }
            }
            false
        };
        shortest.length_of(symbols) <= end - start
            && (start == end
                || has_edge(&mut symbols.iter(), &sets.first, run.tokens[start])
                    && has_edge(&mut symbols.iter().rev(), &self.last, run.tokens[end - 1]))
    }

    /// Lists the attempts at `question` that pass the quick checks.
    fn open(&self, question: Question, run: &mut Run) -> Result<Frame, Stop> {
        let (cfg, Question { start, end, .. }) = (&self.facts.names.cfg, question);
        let mut attempts = Vec::new();
        match question.what {
            What::Rule(rule) => {
                for (id, production) in cfg.productions_of(rule) {
                    run.spend(1)?;
                    if self.might_derive(&production.symbols, start, end, run) {
                        let whole = Question { what: What::Rest(Item { production: id, dot: 0 }), start, end };
                        let parts = [(!production.symbols.is_empty()).then_some(whole), None];
                        attempts.push(Attempt { parts, production: Some(id) });
                    }
                }
            }
            What::Rest(item) => {
                let (first, others) = item.rest(cfg).split_at(1);
                let cuts = match first[0] {
                    Symbol::Token(_) => start + 1..=end.min(start + 1),
                    Symbol::Rule(_) if others.iter().all(|symbol| matches!(symbol, Symbol::Token(_))) => {
                        end - others.len()..=end - others.len()
                    }
                    Symbol::Rule(_) => start..=end,
                };
                for cut in cuts {
                    run.spend(1)?;
                    if self.might_derive(first, start, cut, run) && self.might_derive(others, cut, end, run) {
                        let head = match first[0] {
                            Symbol::Rule(rule) => Some(Question { what: What::Rule(rule), start, end: cut }),
                            Symbol::Token(_) => None,
                        };
                        let tail = Question { what: What::Rest(Item { dot: item.dot + 1, ..item }), start: cut, end };
                        attempts
                            .push(Attempt { parts: [head, (!others.is_empty()).then_some(tail)], production: None });
                    }
                }
            }
        }
        attempts.reverse();
        Ok(Frame { question, attempts, ways: Vec::new() })
    }

    /// A line of the trace about the innermost of `frames`.
    fn line(&self, frames: &[Frame], run: &Run, action: String) -> [String; 3] {
        let names = &self.facts.names;
        let rule =
            |frame: &Frame| if let What::Rule(rule) = frame.question.what { Some(names.rule(rule)) } else { None };
        let stretch = frames.last().map_or(String::new(), |frame| self.stretch(frame.question, run));
        [stack_text(frames.iter().rev().filter_map(rule)), stretch, action]
    }

    fn stretch(&self, question: Question, run: &Run) -> String {
        match &run.tokens[question.start..question.end] {
            [] => "ε".to_owned(),
            tokens => from_the_front(tokens.iter().map(|&token| self.facts.names.token(token))),
        }
    }

    /// Traces the step from the innermost of `frames` down to `question`.
    fn note_asking(&self, frames: &[Frame], question: Question, run: &mut Run) {
        let names = &self.facts.names;
        match question.what {
            What::Rule(rule) => run.note(|run| {
                self.line(frames, run, format!("give {} to {}", self.stretch(question, run), names.rule(rule)))
            }),
            What::Rest(Item { production, dot: 0 }) => {
                run.note(|run| self.line(frames, run, format!("try {}", names.numbered(production))));
            }
            What::Rest(_) => {}
        }
    }
}

impl Parser for Unger {
    fn names(&self) -> &Names {
        &self.facts.names
    }

    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        run.head(["Stack", "Input", "Action"]);
        let whole = Question { what: What::Rule(self.facts.entry), start: 0, end: run.tokens.len() };
        let (mut nodes, mut answers) = (Nodes::default(), HashMap::<Question, Option<NodeId>>::new());
        // Only a cycle in the grammar could ask a question again while it is open.
        let mut frames = vec![self.open(whole, run)?];
        while let Some(frame) = frames.last_mut() {
            let Some(attempt) = frame.attempts.last() else {
                let (question, ways) = (frame.question, std::mem::take(&mut frame.ways));
                if let What::Rule(rule) = question.what {
                    let verdict = if ways.is_empty() { "no" } else { "found" };
                    run.note(|run| self.line(&frames, run, format!("{verdict} {}", self.facts.names.rule(rule))));
                }
                answers.insert(question, (!ways.is_empty()).then(|| nodes.push(ways)));
                frames.pop();
                continue;
            };
            match attempt.parts.into_iter().flatten().find(|part| !matches!(answers.get(part), Some(Some(_)))) {
                Some(unasked) if !answers.contains_key(&unasked) => {
                    self.note_asking(&frames, unasked, run);
                    frames.push(self.open(unasked, run)?);
                }
                Some(_) => drop(frame.attempts.pop()),
                None => {
                    let parts = attempt.parts.map(|part| answers[&part?]);
                    frame.ways.push(Way { parts, production: attempt.production });
                    frame.attempts.pop();
                }
            }
        }
        let root = answers[&whole].ok_or(Stop::Rejected)?;
        run.note(|run| [String::new(), self.stretch(whole, run), "accept".to_owned()]);
        Ok(Forest::new(nodes, root, Order::Right))
    }

    fn table(&self) -> Table {
        let Facts { names, sets, shortest, .. } = &self.facts;
        let rows = names.live_rules().into_iter().map(|rule| {
            let edges = [names.set(&sets.first[rule]), names.set(&self.last[rule])];
            row(names.rule(rule), std::iter::once(shortest.length[rule].to_string()).chain(edges))
        });
        let head = row("Rule", ["Fewest tokens", "First tokens", "Last tokens"]);
        Table::default().section("Quick checks", std::iter::once(head).chain(rows))
    }
}
