//! The steps of a grammar's own engine, as `grammar parse --show trace` prints them.

use grammar_cli::methods::{Parser, Run, Stop, tomita};
use grammar_cli::names::Names;
use grammar_interpreter::{Input, Interpreter};
use serde_json::{Value, json};

/// The most steps shown.
const MAX_STEPS: usize = 1000;

/// Each token takes a step, so those after this many are in no line that is shown.
const MAX_TOKENS: usize = MAX_STEPS + 100;

/// The work that the stacks of `glr` may take.
const BUDGET: usize = 100_000;

/// The rows, with the titles first, and a remark if they are not all. `glr` needs no `parser`.
pub fn trace(interpreter: &Interpreter, parser: Option<&Parser>, input: &Input) -> Value {
    let Some(mut tokens) = interpreter.tokens(input).ids() else {
        return json!({ "rows": [], "remark": "A trace starts from the tokens, and the lexer finds a mistake." });
    };
    tokens.truncate(MAX_TOKENS);
    let names = if let Some(parser) = parser { &parser.names } else { &Names::new(interpreter.cfg().clone()) };
    let mut run = Run { names, entry: interpreter.entry, rest: &tokens, steps: BUDGET, trace: Some(Vec::new()) };
    let stop = match parser {
        Some(parser) => parser.algorithm.parse(&mut run).err(),
        None => tomita::trace(&interpreter.compiled.choice.automaton, &mut run).err(),
    };
    let mut rows = run.trace.unwrap_or_default();
    let is_cut = stop == Some(Stop::OutOfSteps) || rows.len() > 1 + MAX_STEPS;
    rows.truncate(1 + MAX_STEPS);
    let remark = is_cut.then(|| format!("Only the first {} steps are shown.", rows.len() - 1));
    json!({ "rows": rows, "remark": remark })
}
