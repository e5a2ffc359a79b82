//! `grammar parse --stream`.

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::grammar_file::GrammarFile;
use crate::methods::{Method, STEP_BUDGET};
use crate::show::{Job, Show};
use grammar_interpreter::Language;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

/// Prints each sentence of the file at `path`. With a text to `skip_past`, an error does not end that.
pub fn run(
    file: &mut GrammarFile,
    entry: usize,
    path: &Path,
    (show, show_name): (Show, &str),
    skip_past: Option<&String>,
    console: &mut Console,
) -> CommandResult {
    if matches!(show, Show::Tokens | Show::Trace | Show::Count | Show::All) {
        return Err(Failure::Usage(format!(
            "--stream prints one tree for each sentence, so it cannot show `{show_name}`"
        )));
    } else if file.grammar.extern_type.is_some() {
        return Err(Failure::Usage("a grammar with an `extern` lexer has no stream".to_owned()));
    }
    let delimiter = skip_past.map(|text| unescape(text)).transpose()?;
    let grammar = file.grammar.clone();
    let language = Language::new(file.compile(&grammar, console)?, &grammar.options);
    let interpreter = &language.interpreter(entry);
    let (method, is_stdin) = (Method::Engine(interpreter.compiled.choice.engine), path == Path::new("-"));
    let name = &if is_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
    let unreadable = |error| Failure::Usage(format!("cannot read {name}: {error}"));
    let mut input: Box<dyn Read> =
        if is_stdin { Box::new(io::stdin()) } else { Box::new(File::open(path).map_err(unreadable)?) };

    let (mut stream, mut verdict) = (interpreter.stream(), Ok(()));
    while stream.fill(|buffer| read(&mut input, buffer)).map_err(unreadable)? {
        while let Some(next) = interpreter.next_in(&mut stream).transpose() {
            match next {
                Ok((tree, text)) => {
                    let input = interpreter.input_of_bytes(text);
                    let job =
                        Job { file, interpreter, method, parser: None, name, input, steps: STEP_BUDGET, limit: None };
                    job.write_tree(show, &tree, console)?;
                }
                Err(error) => {
                    console.out.flush()?;
                    console.say_rendered(&format!("{name}:{error}"));
                    stream.skip_past(delimiter.as_ref().ok_or(Failure::Reported)?);
                    verdict = Err(Failure::Reported);
                }
            }
        }
        console.out.flush()?;
    }
    verdict
}

fn read(input: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match input.read(buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// The bytes of `text`, with the escapes that a shell makes hard to type.
fn unescape(text: &str) -> CommandResult<Vec<u8>> {
    let wrong =
        || Failure::Usage(r"--skip-past takes some text, with the escapes \n, \r, \t, \0, \\ and \xff".to_owned());
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    while !rest.is_empty() {
        let (byte, length) = match *rest {
            [b'\\', b'x', high, low, ..] => {
                let digit = |byte: u8| char::from(byte).to_digit(16).ok_or_else(wrong);
                ((digit(high)? * 16 + digit(low)?) as u8, 4)
            }
            [b'\\', letter, ..] => (b"\n\r\t\0\\"[br"nrt0\".iter().position(|&it| it == letter).ok_or_else(wrong)?], 2),
            [b'\\'] => return Err(wrong()),
            _ => (rest[0], 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
    if bytes.is_empty() { Err(wrong()) } else { Ok(bytes) }
}
