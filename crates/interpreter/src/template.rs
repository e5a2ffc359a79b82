//! Runs a grammar's templates over a derivation, with no Rust.

use crate::derivation::Derivation;
use crate::interpreter::Interpreter;
use grammar_core::cfg::{
    Action, Body, Build, Diagnostic, IndexVec, Label, Operand, SpanRange, Step, TemplatePart, index_type,
};
use std::fmt;
use std::ops::Range;

index_type!(
    /// A value made by a step.
    ValueId
);

/// The value of a whole input. Its parts are shared, so that joining takes constant time.
pub struct Translation<'a> {
    values: IndexVec<ValueId, Value<'a>>,
    root: ValueId,
}

/// Text, an output, and an option or a list of them all print as their parts joined.
enum Value<'a> {
    Text(&'a str),
    Joined(Vec<ValueId>),
}

/// The value of a symbol, or the span of the Rust that it would take to know it.
type Known = Result<ValueId, SpanRange>;

/// Evaluates `derivation`, which is one of `text`. It fails if the result depends on Rust.
pub fn translate<'a>(
    interpreter: &Interpreter<'a>,
    derivation: &Derivation,
    text: &'a str,
) -> Result<Translation<'a>, Diagnostic> {
    let choice = &interpreter.compiled.choice;
    let (mut values, tokens) = (IndexVec::default(), &derivation.tokens);
    let (mut stack, mut next) = (Vec::<(Known, Range<usize>)>::new(), 0);
    for &step in &derivation.steps {
        let Step::Reduce(production) = step else {
            stack.push((
                Ok(values.push(Value::Text(&text[interpreter.value_span(text.as_bytes(), tokens[next])]))),
                next..next + 1,
            ));
            next += 1;
            continue;
        };
        let production = &choice.cfg.productions[production];
        let children = stack.split_off(stack.len() - production.symbols.len());
        let start = children.first().map_or(next, |(_, covered)| covered.start);
        let operand = |operand: Operand, values: &mut IndexVec<ValueId, Value<'a>>| match operand {
            Operand::Symbol(position) => children[position].0,
            Operand::Span(_) => Err(production.origin.span),
            Operand::Text(count) => {
                let end = children[..count].last().map_or(start, |(_, covered)| covered.end);
                let last = tokens[start..end].iter().rfind(|token| token.start < token.end);
                let matched = last.map_or("", |last| &text[tokens[start].start..last.end]);
                Ok(values.push(Value::Text(matched)))
            }
        };
        let parts: Vec<Known> = match production.build().expect("a derivation has only base productions") {
            Build::Nothing | Build::Absent | Build::EmptyList | Build::Effect(..) => Vec::new(),
            Build::Present | Build::FirstItem => vec![children[0].0],
            Build::NextItem => vec![children[0].0, children[children.len() - 1].0],
            Build::Pass(operands) => operands.iter().map(|&it| operand(it, &mut values)).collect(),
            Build::Action(action, operands) => {
                let (Action { parameters, body, span, .. }, mut given) = (&choice.values.actions[*action], Vec::new());
                for (parameter, &it) in parameters.iter().zip(operands) {
                    let whole = operand(it, &mut values);
                    take_apart(parameter.label.as_ref(), whole, &values, &mut given);
                }
                match body {
                    Body::Rust(_) | Body::Effect(_) if span.excerpt.is_some() => vec![Err(*span)],
                    Body::Rust(block) | Body::Effect(block) => vec![Err(block.span().into())],
                    Body::Pass => given,
                    Body::Template(parts) => (parts.iter())
                        .map(|part| match part {
                            TemplatePart::Text(text) => Ok(values.push(Value::Text(text))),
                            TemplatePart::Value(position, _) => given[*position],
                        })
                        .collect(),
                }
            }
        };
        let joined = parts.into_iter().collect::<Result<_, _>>().map(|parts| values.push(Value::Joined(parts)));
        stack.push((joined, start..next));
    }
    let root = stack[0].0.map_err(|span| {
        Diagnostic::error(span, "the output depends on Rust, which this tool does not run")
            .help("`--show output` runs templates, such as `=> [a b \"+\"]`")
    })?;
    Ok(Translation { values, root })
}

/// Adds to `given` a value for each name in `label`, or with none, the `whole`.
fn take_apart(label: Option<&Label>, whole: Known, values: &IndexVec<ValueId, Value>, given: &mut Vec<Known>) {
    let (labels, span) = match label {
        Some(Label::Tuple(labels, span)) => (labels, *span),
        Some(Label::Ignored) => return,
        Some(Label::Name(_)) | None => return given.push(whole),
    };
    let part = |position: usize, mut value| loop {
        match &values[value] {
            Value::Joined(parts) if parts.len() == labels.len() => return Ok(parts[position]),
            // A rule has passed it on.
            Value::Joined(parts) if parts.len() == 1 => value = parts[0],
            _ => return Err(span),
        }
    };
    for (position, label) in labels.iter().enumerate() {
        take_apart(Some(label), whole.and_then(|whole| part(position, whole)), values, given);
    }
}

impl fmt::Display for Translation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut pending = vec![self.root];
        while let Some(value) = pending.pop() {
            match &self.values[value] {
                Value::Text(text) => f.write_str(text)?,
                Value::Joined(parts) => pending.extend(parts.iter().rev()),
            }
        }
        Ok(())
    }
}
