//! Statistics of a web server's log of any size: `cargo run --release --example logs < access.log`.
//!
//! A stream reads it a line at a time. A bad line is reported with its number, and passed over.

mod grammar;
mod statistics;

use grammar::log;
use statistics::Statistics;
use std::io::{self, IsTerminal, Read, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

/// A longer line is a bad one. This is what bounds the memory.
const LONGEST_LINE: usize = 1 << 20;

/// How often the progress is drawn, and what takes it away again.
const PROGRESS_EVERY: Duration = Duration::from_millis(200);
const CLEAR_LINE: &str = "\r\x1b[K";

fn main() -> ExitCode {
    if io::stdin().is_terminal() || std::env::args_os().len() > 1 {
        eprintln!("usage: logs < FILE\nThe file is a log in the Common or the Combined Log Format.");
        return ExitCode::from(2);
    }
    let mut messages = io::LineWriter::new(io::stderr().lock());
    let statistics = read(&mut io::stdin().lock(), &mut messages, io::stderr().is_terminal());
    match statistics.and_then(|statistics| write!(io::stdout(), "{statistics}")) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            _ = writeln!(messages, "logs: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn read(input: &mut dyn Read, messages: &mut dyn Write, shows_progress: bool) -> io::Result<Statistics> {
    let (mut statistics, mut stream) = (Statistics::default(), log::stream_line());
    stream.max_sentence(LONGEST_LINE);
    let (mut total, mut last_shown, clear) = (0, Instant::now(), if shows_progress { CLEAR_LINE } else { "" });
    while stream.fill(|buffer| input.read(buffer).inspect(|count| total += *count as u64))? {
        loop {
            match stream.next() {
                Ok(None) => break,
                Ok(Some(line)) => line.iter().for_each(|entry| statistics.add(entry)),
                Err(error) => {
                    statistics.bad_lines += 1;
                    writeln!(messages, "{clear}line {error}")?;
                    stream.skip_past(b"\n");
                }
            }
        }
        if shows_progress && last_shown.elapsed() >= PROGRESS_EVERY {
            write!(messages, "{clear}{} MB, {} requests", total / 1_000_000, statistics.requests)?;
            messages.flush()?;
            last_shown = Instant::now();
        }
    }
    write!(messages, "{clear}")?;
    messages.flush().map(|()| statistics)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(path: &str, rest: &str) -> String {
        format!("192.0.2.1 - - [10/Oct/2000:13:55:36 -0700] \"GET {path} HTTP/1.1\" {rest}")
    }

    fn run(log: &[u8]) -> (String, String) {
        let mut messages = Vec::new();
        let statistics = read(&mut &*log, &mut messages, false).unwrap();
        (statistics.to_string(), String::from_utf8(messages).unwrap())
    }

    #[test]
    fn bad_lines_are_reported_and_passed_over() {
        let lines = [
            line("/a?x=1", "200 100 \"-\" \"curl/8\"\r\n"),
            line("/b", "2OO 5\n"),
            " \n".to_owned(),
            line("/caf\0", "404 -\n"),
            "cut short\n".to_owned(),
            "x".repeat(LONGEST_LINE + 10) + "\n",
            line("/a", "200 23"),
        ];
        let (statistics, messages) =
            run(&lines.concat().bytes().map(|it| if it == 0 { 0xe9 } else { it }).collect::<Vec<_>>());
        let expected = "requests: 3\nbytes sent: 123\nbad lines: 3\nstatus 2xx: 2\nstatus 4xx: 1\nbusiest paths:\n";
        assert_eq!(statistics, format!("{expected}         2 /a\n         1 /caf\\xe9\n"));
        let expected = [
            "line 2:62: expected a status, found `2OO`",
            r"line 5:10: expected ` `, found `\n`",
            "line 6:1048577: the sentence that starts at 6:1 is longer than 1048576 bytes",
        ];
        assert_eq!(messages.lines().collect::<Vec<_>>(), expected);
    }

    #[test]
    fn a_busy_path_is_found_among_more_than_are_counted() {
        let path = |number: usize| if number.is_multiple_of(5) { "/busy".to_owned() } else { format!("/{number}") };
        let (statistics, _) = run((0..15_000).map(|it| line(&path(it), "200 1\n")).collect::<String>().as_bytes());
        assert!(statistics.contains("each with up to 1 more:\n      2999 /busy\n"), "{statistics}");
    }
}
