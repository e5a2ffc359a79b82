//! Unger's method: try every way to share a stretch of the input among the symbols of a production.
//!
//! The quick checks drop a stretch that is too short, or whose first or last token is wrong. Every answer is
//! remembered, which makes the method cubic.

use super::forest::{NodeId, Nodes, Way};
use super::run::{clipped, stack_text};
use super::{Algorithm, Forest, Run, Stop};
use crate::names::Names;
use crate::table::{Table, row};
use grammar_core::cfg::{Cfg, IndexVec, RuleId, Sets, Shortest, Symbol, TokenId, TokenSet};
use grammar_core::lr::Item;
use grammar_interpreter::Order;
use itertools::{Itertools, chain};
use std::collections::HashMap;

pub struct Unger {
    sets: Sets,
    shortest: Shortest,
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

/// A question that is being answered.
struct Frame {
    question: Question,
    /// The ways for it to be true, each if its parts are. The next is last.
    attempts: Vec<Way<Question>>,
    ways: Vec<Way>,
}

impl Unger {
    pub fn new(cfg: &Cfg) -> Unger {
        let mut mirrored = cfg.clone();
        mirrored.productions.iter_mut().for_each(|production| production.symbols.reverse());
        Unger { sets: Sets::new(cfg), shortest: Shortest::new(cfg), last: Sets::new(&mirrored).first }
    }

    /// The quick checks: whether `symbols` might derive the tokens from `start` to `end`.
    fn might_derive(&self, symbols: &[Symbol], start: usize, end: usize, run: &Run) -> bool {
        let Unger { sets, shortest, .. } = self;
        let has_edge = |symbols: &mut dyn Iterator<Item = &Symbol>, edges: &IndexVec<RuleId, TokenSet>, token| {
            symbols.take_while_inclusive(|&&symbol| sets.is_nullable(symbol)).any(|&symbol| match symbol {
                Symbol::Token(own) => own == token,
                Symbol::Rule(rule) => edges[rule].contains(token),
            })
        };
        shortest.length_of(symbols) <= end - start
            && (start == end
                || has_edge(&mut symbols.iter(), &sets.first, run.rest[start])
                    && has_edge(&mut symbols.iter().rev(), &self.last, run.rest[end - 1]))
    }

    /// Lists the attempts at `question` that pass the quick checks.
    fn open(&self, question: Question, run: &mut Run) -> Result<Frame, Stop> {
        let (cfg, Question { start, end, .. }) = (&run.names.cfg, question);
        let mut attempts = Vec::new();
        match question.what {
            What::Rule(rule) => {
                for (id, production) in cfg.productions_of(rule) {
                    run.spend(1)?;
                    if self.might_derive(&production.symbols, start, end, run) {
                        let whole = Question { what: What::Rest(Item { production: id, dot: 0 }), start, end };
                        let parts = [(!production.symbols.is_empty()).then_some(whole), None];
                        attempts.push(Way { parts, production: Some(id) });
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
                        let head = first[0].rule().map(|rule| Question { what: What::Rule(rule), start, end: cut });
                        let tail = Question { what: What::Rest(Item { dot: item.dot + 1, ..item }), start: cut, end };
                        attempts.push(Way { parts: [head, (!others.is_empty()).then_some(tail)], production: None });
                    }
                }
            }
        }
        attempts.reverse();
        Ok(Frame { question, attempts, ways: Vec::new() })
    }
}

/// Traces what the innermost of `frames` does.
fn note(frames: &[Frame], run: &mut Run, action: impl FnOnce() -> String) {
    let (names, tokens) = (run.names, run.rest);
    let rule = |frame: &Frame| if let What::Rule(rule) = frame.question.what { Some(names.rule(rule)) } else { None };
    let innermost = frames[frames.len() - 1].question;
    run.line(|| [stack_text(frames.iter().rev().filter_map(rule)), stretch(names, tokens, innermost), action()]);
}

fn stretch(names: &Names, tokens: &[TokenId], question: Question) -> String {
    match &tokens[question.start..question.end] {
        [] => "ε".to_owned(),
        tokens => clipped(tokens.iter().map(|&token| names.token(token))).join(" "),
    }
}

impl Algorithm for Unger {
    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        run.head(["Stack", "Input", "Action"]);
        let (names, tokens) = (run.names, run.rest);
        let whole = Question { what: What::Rule(run.root()), start: 0, end: tokens.len() };
        let (mut nodes, mut answers) = (Nodes::default(), HashMap::<Question, Option<NodeId>>::new());
        // Only a cycle in the grammar could ask a question again while it is open.
        let mut frames = vec![self.open(whole, run)?];
        while let Some(frame) = frames.last_mut() {
            let Some(attempt) = frame.attempts.last() else {
                let (question, ways) = (frame.question, std::mem::take(&mut frame.ways));
                if let What::Rule(rule) = question.what {
                    let verdict = if ways.is_empty() { "no" } else { "found" };
                    note(&frames, run, || format!("{verdict} {}", names.rule(rule)));
                }
                answers.insert(question, (!ways.is_empty()).then(|| nodes.push(ways)));
                frames.pop();
                continue;
            };
            match attempt.parts.into_iter().flatten().find(|part| !matches!(answers.get(part), Some(Some(_)))) {
                Some(unasked) if !answers.contains_key(&unasked) => {
                    if let What::Rule(rule) = unasked.what {
                        note(&frames, run, || {
                            format!("give {} to {}", stretch(names, tokens, unasked), names.rule(rule))
                        });
                    } else if let What::Rest(Item { production, dot: 0 }) = unasked.what {
                        note(&frames, run, || format!("try {}", names.numbered(production)));
                    }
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
        run.line(|| [String::new(), stretch(names, tokens, whole), "accept".to_owned()]);
        Ok(Forest::new(nodes, root, Order::Right))
    }

    fn table(&self, names: &Names) -> Table {
        let rows = names.live_rules().into_iter().map(|rule| {
            let fewest = self.shortest.length[rule].to_string();
            row(names.rule(rule), [fewest, names.set(&self.sets.first[rule]), names.set(&self.last[rule])])
        });
        let head = row("Rule", ["Fewest tokens", "First tokens", "Last tokens"]);
        Table::default().section("Quick checks", chain([head], rows))
    }
}
