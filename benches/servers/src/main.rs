//! The language servers under typing: the time from a keystroke to its diagnostics, and their memory over many edits.
//!
//! `cargo run --release -p servers -- [--rounds N] FOLDER`, on Linux, where the folder holds Python's library. Times are
//! by the clock and through the pipes. Each keystroke is made once a round, and its best time counts.

mod editor;

use editor::Editor;
use harness::{Arguments, Result, megabytes, repository, run};
use std::fs;
use std::process::Command;
use std::time::Duration;

const PYTHON: &str = "examples/python/grammar.rs";
const LINES: usize = 10_000;
const EDITS: usize = 10_000;

/// Most of their starts are errors, some with an open bracket or string.
const STATEMENT: &str = r#"total = sum([price(item, "net") for item in order if item.count > 0])"#;
const ALTERNATIVE: &str = r#"simple_statement |= "print" "!" (expression ",")* NAME => Print;"#;

fn main() -> Result {
    let arguments = Arguments::read(3)?;
    let build = ["build", "--quiet", "--release", "--package=grammar-cli", "--target-dir=target"];
    run(Command::new("cargo").args(build).current_dir(repository()))?;
    let program = program(&arguments)?;
    let grammar = fs::read_to_string(repository().join(PYTHON))?;

    let lines: Vec<_> = program.lines().collect();
    println!("grammar serve, on {} lines of Python ({:.2} MB)", lines.len(), megabytes(program.len()));
    let mut editor = Editor::open(&["serve", PYTHON], "a.py", &program)?;
    let is_between_functions = |&line: &usize| lines[line].is_empty() && lines[line + 1].starts_with("def ");
    let gaps: Vec<_> = (0..lines.len() - 1).filter(is_between_functions).collect();
    let places = [gaps.first(), gaps.get(gaps.len() / 2), gaps.last()].into_iter().flatten().copied();
    keystrokes(&mut editor, &Vec::from_iter(places), STATEMENT, arguments.rounds, Duration::from_millis(50))?;
    let methods = ["semanticTokens/full", "foldingRange", "completion"];
    requests(&mut editor, &methods, *gaps.last().ok_or("it has no function")?, 0, arguments.rounds)?;
    editor.close()?;

    println!("\ngrammar lsp, on {PYTHON}");
    let entry = grammar.lines().position(|line| line.contains("pub file")).ok_or("it has no rule `file`")?;
    let mut editor = Editor::open(&["lsp"], "grammar.rs", &grammar)?;
    keystrokes(&mut editor, &[entry + 1], ALTERNATIVE, arguments.rounds, Duration::from_millis(100))?;
    requests(&mut editor, &["hover", "definition", "completion"], entry, 30, arguments.rounds)?;
    editor.close()?;

    println!("\nResident memory after 1,000 edits, and after {EDITS}");
    let sample = fs::read_to_string(repository().join("examples/python/sample.py"))?;
    memory("serve", Editor::open(&["serve", PYTHON], "a.py", &format!("\n{sample}"))?, STATEMENT)?;
    let small = "\nskip ' '; token NAME = r\"[a-zé]+\"; simple_statement = expression; expression = '(' NAME ')';";
    memory("lsp", Editor::open(&["lsp"], "a.grammar", small)?, ALTERNATIVE)
}

/// The files one after another, up to the first function or class that starts after `LINES`.
fn program(arguments: &Arguments) -> Result<String> {
    let all: String = arguments.texts("py")?.into_iter().map(|(_, text)| text).collect();
    let mut line_ends = all.match_indices('\n').map(|(at, _)| at).skip(LINES);
    let end = line_ends.find(|&at| all[at..].starts_with("\n\ndef ") || all[at..].starts_with("\n\nclass "));
    Ok(all[..=end.ok_or(format!("those files have fewer than {LINES} lines"))?].to_owned())
}

/// Types `text` into an empty line, and clears that again. Gives the time of each keystroke, and whether it left an error.
fn type_line(editor: &mut Editor, line: usize, text: &str) -> Result<Vec<(Duration, bool)>> {
    let mut key = |column: usize| Ok((editor.edit(line, [column; 2], &text[column..=column])?, editor.errors > 0));
    let times = (0..text.len()).map(&mut key).collect::<Result<_>>()?;
    if editor.errors > 0 {
        return Err(format!("`{text}` is an error in line {}", line + 1).into());
    }
    editor.edit(line, [0, text.len()], "").map(|_| times)
}

fn keystrokes(editor: &mut Editor, lines: &[usize], text: &str, rounds: usize, aim: Duration) -> Result {
    let mut best = Vec::new();
    for &line in lines {
        let mut times = type_line(editor, line, text)?;
        for _ in 1..rounds {
            times.iter_mut().zip(type_line(editor, line, text)?).for_each(|(best, new)| *best = new.min(*best));
        }
        best.extend(times);
    }
    best.sort();
    for (label, has_error) in [("no error", false), ("an error", true)] {
        let times: Vec<_> = best.iter().filter(|it| it.1 == has_error).map(|it| it.0).collect();
        let (&worst, median) = times.last().zip(times.get(times.len() / 2)).ok_or("no keystroke is of that kind")?;
        let late = times.iter().filter(|&&time| time > aim).count();
        println!(
            "  {:3} keystrokes that leave {label}: median {median:.1?}, worst {worst:.1?}, {late} over {aim:?}",
            times.len()
        );
    }
    Ok(())
}

fn requests(editor: &mut Editor, methods: &[&str], line: usize, column: usize, rounds: usize) -> Result {
    for method in methods {
        let times = (0..rounds).map(|_| editor.ask(method, line, column)).collect::<Result<Vec<_>>>()?;
        println!("  {method}: {:.1?}", times.iter().min().ok_or("there is no round")?);
    }
    Ok(())
}

/// Types `text` into the first line again and again.
fn memory(name: &str, mut editor: Editor, text: &str) -> Result {
    let mut after = |edits: usize| {
        (0..edits.div_ceil(text.len() + 1)).try_for_each(|_| type_line(&mut editor, 0, text).map(drop))?;
        editor.memory().map(megabytes)
    };
    println!("  {name}: {:.2} MB, {:.2} MB", after(1000)?, after(EDITS - 1000)?);
    editor.close()
}
