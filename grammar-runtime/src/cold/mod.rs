//! The cold driver: one parser on the LR tables that gives every engine its errors.
//!
//! A hot parser only says that it failed. This one goes over the input again and works out where and why.
//! Recovery and trees are built from its parts, and nothing here calls them, so a program that only parses links
//! neither.

pub(crate) mod diagnosis;
pub(crate) mod graph;
pub(crate) mod moves;
pub(crate) mod scanner;
pub(crate) mod sentence;
mod shortcuts;
pub(crate) mod stack;
mod trace;

use crate::error::{Error, ErrorKind, Locator, Report};
use crate::info::Bracket;
use crate::machine::{END, Fault, INVALID, Lexeme, Step};
use crate::tables::{Input, Tables};
use alloc::{string::String, vec::Vec};
use core::ops::Range;
use diagnosis::Stuck;
use graph::Graph;
use scanner::Scanner;
use sentence::Sentence;
use stack::Stack;

/// How many tokens before an error are asked whether more input could turn them into another that fits.
const RUN_UP: usize = 256;

/// The exact error behind a hot parser's `fault`. A syntax error wins over a failed action and over `max_depth`.
#[cold]
#[inline(never)]
pub fn explain<E>(tables: &Tables, input: Input, entry: usize, fault: Fault<E>) -> Error<E> {
    let text = input.text;
    if let Fault::OutOfStack(at) = fault {
        let at = (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        return moves::too_deep(tables, text, at..at);
    }
    match (syntax_error(tables, input, entry), fault) {
        (Some(report), _) => report.into_error(),
        (None, Fault::Action { ordinal, error }) => {
            Error::of_action(tables, text, span_of_action(tables, input, entry, ordinal), error)
        }
        (None, Fault::TooHigh(limit)) => moves::too_deep(tables, text, span_too_high(tables, input, entry, limit)),
        (None, _) => disagreement(tables, text),
    }
}

/// Parses all of the input, and only then runs `machine` on it. Of several derivations it takes one.
pub fn derive<'i, E>(
    tables: &Tables<'i>,
    input: Input<'i, '_>,
    entry: usize,
    machine: impl FnMut(Step<'i>) -> Result<(), Fault<E>>,
) -> Result<(), Error<E>> {
    let sentence = Sentence::read(tables, input);
    let moves = moves::derivation(tables, entry, &sentence).filter(|_| sentence.open_mode.is_none());
    let moves = moves.ok_or_else(|| explain(tables, input, entry, Fault::Syntax))?;
    let fed = moves::feed(tables, &sentence, &moves, machine);
    fed.map_err(|stopped| stopped.unwrap_or_else(|| disagreement(tables, input.text)))
}

/// The first syntax error, if there is one. With plain tables it needs memory only for the stack.
pub(crate) fn syntax_error(tables: &Tables, input: Input, entry: usize) -> Option<Report> {
    let mut scanner = Scanner::new(tables, input);
    let mut brackets = Vec::new();
    let mut stack = Stack::new(&tables.lr, entry);
    if tables.info.is_plain {
        // A plain stack is fast, but spoilt by the token that it fails on. So stop it short of that one.
        for _ in 0..tokens_before_error(tables, input, entry)?.saturating_sub(RUN_UP) {
            let lexeme = scanner.next_token();
            stack.take(lexeme.kind, |_| {});
            follow_brackets(tables, &mut brackets, lexeme);
        }
    }
    let (mut graph, mut top) = Graph::new(tables, &stack.states);
    let mut could_grow_to_fit = false;
    let found = loop {
        let lexeme = scanner.next_token();
        let fits = |token| tables.info.is_skipped(token) || graph.takes(top, token);
        could_grow_to_fit |= lexeme.kind != END && scanner.could_grow().any(fits);
        match graph.advance(top, lexeme.kind) {
            Some(next) if lexeme.kind != END => top = next,
            Some(_) if scanner.open_mode().is_none() => return None,
            _ => break lexeme,
        }
        follow_brackets(tables, &mut brackets, lexeme);
    };
    let defect = (found.kind == INVALID).then(|| scanner.defect());
    let mode = scanner.open_mode().filter(|_| found.kind == END);
    let stuck = Stuck { top, found, defect: defect.as_ref(), bracket: brackets.pop(), mode };
    let mut report = diagnosis::diagnose(&mut graph, &mut Locator::new(tables, input.text), input.text, &stuck);
    report.is_incomplete |= could_grow_to_fit;
    Some(report)
}

/// How many tokens plain tables take before the first syntax error, if there is one.
fn tokens_before_error(tables: &Tables, input: Input, entry: usize) -> Option<usize> {
    let (mut scanner, mut stack) = (Scanner::new(tables, input), Stack::new(&tables.lr, entry));
    let mut count = 0;
    loop {
        let token = scanner.next_token().kind;
        match stack.take(token, |_| {}) {
            true if token != END => count += 1,
            true => return scanner.open_mode().map(|_| count),
            false => return Some(count),
        }
    }
}

/// Keeps the list of open brackets up to date, after `lexeme` is taken.
fn follow_brackets(tables: &Tables, brackets: &mut Vec<Lexeme>, lexeme: Lexeme) {
    match tables.info.bracket(lexeme.kind) {
        Some(Bracket::Opens(_)) => brackets.push(lexeme),
        Some(Bracket::Closes(_)) => _ = brackets.pop(),
        None => {}
    }
}

/// The span of the fallible action that runs after `ordinal` others, in a sentence.
fn span_of_action(tables: &Tables, input: Input, entry: usize, ordinal: usize) -> Range<usize> {
    let mut count = 0;
    span_of_first(tables, input, entry, &mut |production| {
        count += usize::from(production.is_some_and(|base| tables.info.is_fallible(base)));
        count > ordinal
    })
}

/// The span of the first rule in a sentence whose tree is more than `limit` rules high.
fn span_too_high(tables: &Tables, input: Input, entry: usize, limit: usize) -> Range<usize> {
    let mut heights = Vec::new();
    span_of_first(tables, input, entry, &mut |production| {
        let height = production.map_or(0, |base| {
            let (rule, length) = tables.info.production(base);
            let children = heights.drain(heights.len() - length..).max().unwrap_or(0);
            children + usize::from(tables.info.rule_kind(rule).is_some())
        });
        heights.push(height);
        height > limit
    })
}

/// The span of the first move that `is_wanted`, which is told the production of each reduction.
fn span_of_first(
    tables: &Tables,
    input: Input,
    entry: usize,
    is_wanted: &mut dyn FnMut(Option<u32>) -> bool,
) -> Range<usize> {
    let sentence = Sentence::read(tables, input);
    let moves = moves::derivation(tables, entry, &sentence).unwrap_or_default();
    match moves.iter().position(|next| is_wanted(next.production())) {
        Some(at) => moves::action_span(&tables.info, &sentence, &moves[..=at]),
        None => sentence.span_of(0..sentence.words.len()),
    }
}

/// The error for a sentence that generated code refused. Only a bug in the generator leads here.
pub(crate) fn disagreement<E>(tables: &Tables, text: &str) -> Error<E> {
    let message = String::from("the parser refused a text that its tables accept; this is a bug in `grammar!`");
    Error::new(ErrorKind::UnexpectedToken, tables, text, 0..text.len(), message)
}
