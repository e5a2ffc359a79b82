//! What a grammar makes of an input: the oracle's derivation, with the actions run on it by an interpreter.

use crate::support::{self, canonical::Canonical, guided::Lexed, oracle};
use crate::trace::{Node, Refusal, Trace};
use grammar_core::cfg::{Body, Build, Operand, Values};
use grammar_core::cfg::{Cfg, Step, TokenId};
use grammar_core::notation;
use std::fmt::{self, Debug};
use std::ops::Range;

/// All of a parse that is promised to be the same on every engine.
#[derive(Debug, PartialEq)]
pub enum Answer {
    Value(Node, Trace),
    Refused(Refusal, Range<usize>, Trace),
    /// The place, and the expected tokens.
    Syntax(Range<usize>, Vec<String>),
    TooDeep,
    Ambiguous,
}

/// Tokens, and their text with spaces before, between and after.
pub struct Input {
    tokens: Vec<TokenId>,
    pub text: String,
    /// That of each token, and then of the end.
    pub spans: Vec<Range<usize>>,
}

impl Input {
    pub fn new(cfg: &Cfg, tokens: Vec<TokenId>) -> Self {
        let (mut text, mut spans) = (String::from(" "), Vec::new());
        for word in tokens.iter().map(|&token| support::word(cfg, token)) {
            spans.push(text.len()..text.len() + word.len());
            text.extend([word, " "]);
        }
        spans.push(text.len()..text.len());
        Self { tokens, text, spans }
    }

    /// A text of a guided grammar, unless it has a syntax error.
    pub fn lexed(cfg: &Cfg, text: &str) -> Result<Self, (usize, Vec<String>)> {
        let Lexed { tokens, mut spans, error } = support::guided::lex(cfg, text);
        spans.push(text.len()..text.len());
        error.map_or(Ok(Self { tokens, text: text.to_owned(), spans }), Err)
    }

    fn span_of(&self, tokens: Range<usize>) -> Range<usize> {
        let start = self.spans[tokens.start].start;
        start..self.spans[tokens].iter().rfind(|span| !span.is_empty()).map_or(start, |last| last.end)
    }
}

pub struct Reference {
    /// As written, or if a conflict is settled, multiplied out.
    pub cfg: Cfg,
    values: Values,
    is_settled: bool,
    max_depth: Option<usize>,
}

impl Reference {
    pub fn new(text: &str) -> Self {
        let text = format!("#![engine(glr)] {text}");
        let grammar = notation::parse_text(&text).0;
        let (choice, lowered) =
            (grammar_core::choose_engine(&grammar).ok().unwrap(), grammar_core::lower_text(&text).unwrap());
        let is_settled = choice.automaton.has_resolved();
        let (cfg, values) = if is_settled { (choice.cfg, choice.values) } else { (lowered.cfg, lowered.values) };
        Self { cfg, values, is_settled, max_depth: grammar.options.max_depth }
    }

    pub fn answers(&self, inputs: &[Input]) -> Vec<Answer> {
        let (cfg, entry) = (&self.cfg, self.cfg.entries[0]);
        let canonical = self.is_settled.then(|| Canonical::new(cfg, entry));
        let answer = |input: &Input| {
            let derivation = match &canonical {
                Some(canonical) => canonical.parse(&input.tokens).map(Some),
                None => oracle::parse(cfg, entry, &input.tokens)
                    .map(|parses| (parses.count() == Some(1)).then(|| parses.derivations().remove(0))),
            };
            match derivation {
                Ok(Some(derivation)) => self.run(input, &support::base_steps(cfg, &derivation)),
                Ok(None) => Answer::Ambiguous,
                Err(rejection) => Answer::Syntax(input.spans[rejection.at].clone(), rejection.expected_names(cfg)),
            }
        };
        inputs.iter().map(answer).collect()
    }

    fn run(&self, input: &Input, derivation: &[Step]) -> Answer {
        let (mut stack, mut trace, mut next) = (Vec::<Subtree>::new(), Trace::default(), 0);
        for &step in derivation {
            let production = match step {
                Step::Reduce(production) => &self.cfg.productions[production],
                Step::Symbol(_) => {
                    stack.push(Subtree {
                        value: Value::of(&input.text[input.spans[next].clone()]),
                        start: next,
                        height: 0,
                    });
                    next += 1;
                    continue;
                }
            };
            let (build, rule) = (production.build().unwrap(), &self.cfg.rules[production.rule]);
            let base = stack.len() - production.symbols.len();
            let height = stack[base..].iter().map(|it| it.height).max().unwrap_or(0) + usize::from(rule.kind.is_some());
            if self.max_depth.is_some_and(|limit| height > limit) {
                return Answer::TooDeep;
            }
            let seen = &stack[if let Build::Effect(.., left) = build { base - left.len() } else { base }..];
            let span = |count: usize| {
                let start_of = |position| seen.get(position).map_or(next, |it: &Subtree| it.start);
                input.span_of(start_of(0)..start_of(count))
            };
            let operands = build.operands().iter().map(|&operand| match operand {
                Operand::Symbol(position) => seen[position].value.clone(),
                Operand::Span(count) => Value::of(span(count)),
                Operand::Text(count) => Value::of(&input.text[span(count)]),
            });
            let value = match self.build(build, seen, operands.collect(), &mut trace) {
                Ok(value) => value,
                Err(refusal) => return Answer::Refused(refusal, span(seen.len()), trace),
            };
            let start = stack.get(base).map_or(next, |first| first.start);
            stack.splice(base.., [Subtree { value, start, height }]);
        }
        Answer::Value(Node(format!("{:?}", stack[0].value)), trace)
    }

    fn build(&self, build: &Build, seen: &[Subtree], given: Vec<Value>, trace: &mut Trace) -> Result<Value, Refusal> {
        let last = || seen[seen.len() - 1].value.clone();
        Ok(match build {
            Build::Nothing | Build::Pass(_) => Value::tuple(given),
            Build::Absent => Value::Option(None),
            Build::Present => Value::Option(Some(last().into())),
            Build::EmptyList => Value::List(Vec::new()),
            Build::FirstItem => Value::List(vec![last()]),
            Build::NextItem => {
                let Value::List(items) = &seen[0].value else { unreachable!("only a list gets a next item") };
                Value::List(items.iter().cloned().chain([last()]).collect())
            }
            Build::Action(action, _) | Build::Effect(action, ..) => match &self.values.actions[*action].body {
                Body::Rust(block) | Body::Effect(block) => run_block(&block.to_string(), &given, trace)?,
                Body::Pass | Body::Template(_) => Value::tuple(given),
            },
        })
    }
}

/// Does what a block that the build script wrote does.
fn run_block(block: &str, operands: &[Value], trace: &mut Trace) -> Result<Value, Refusal> {
    let name = block.split('"').nth(1).expect("each block names its action");
    let arguments: Vec<&dyn Debug> = operands.iter().map(|operand| operand as _).collect();
    let node = if block.contains("attempt") { trace.attempt(name, &arguments)? } else { trace.act(name, &arguments) };
    Ok(match name {
        "some" | "none" => Value::Option(operands.first().cloned().map(Box::new)),
        _ => Value::of(node),
    })
}

struct Subtree {
    value: Value,
    /// The index of its first token, or if it has none, of the next.
    start: usize,
    height: usize,
}

/// A value of any type, which prints as the real one does.
#[derive(Clone)]
enum Value {
    Printed(String),
    Option(Option<Box<Value>>),
    List(Vec<Value>),
}

impl Value {
    fn of(value: impl Debug) -> Self {
        Value::Printed(format!("{value:?}"))
    }

    fn tuple(items: Vec<Value>) -> Self {
        match <[Value; 1]>::try_from(items) {
            Ok([only]) => only,
            Err(items) => {
                let list = format!("{items:?}");
                Value::Printed(format!("({})", &list[1..list.len() - 1]))
            }
        }
    }
}

impl Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Printed(text) => f.write_str(text),
            Value::Option(item) => item.fmt(f),
            Value::List(items) => items.fmt(f),
        }
    }
}
