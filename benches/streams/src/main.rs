//! Streams against `parse_*` and the `csv` crate, and HTTP heads by `prefix_*` against `httparse`.
//!
//! `cargo run --release -p streams -- [--rounds N] [FILE.csv…]`

mod grammars;
#[path = "../../../examples/http/grammar.rs"]
#[allow(dead_code, reason = "only the fields are counted")]
mod heads;
mod inputs;

use grammars::{Tally, csv as ours, json, log};
use harness::{Arguments, Race, Result};
use std::io::Read;

/// The tally of a stream that reads `$bytes` as from a file, in pieces of up to `$piece` bytes.
macro_rules! streamed {
    ($stream:expr, $bytes:expr, $piece:expr, |$tally:ident, $value:ident| $add:expr) => {{
        let (mut stream, mut input, mut $tally) = ($stream, $bytes, Tally::default());
        while stream.fill(|buffer| input.by_ref().take($piece).read(buffer)).unwrap() {
            while let Some($value) = stream.next().unwrap() {
                $add;
            }
        }
        $tally
    }};
}

type Work<'a> = (&'a str, &'a str, &'a dyn Fn() -> Tally);

fn race(title: &str, bytes: usize, rounds: usize, contestants: &[Work]) {
    let mut race = Race::default();
    for &(name, remark, work) in contestants {
        assert_eq!(work(), contestants[0].2(), "{name} disagrees on {title}");
        race.enter(name, work);
        if !remark.is_empty() {
            race.remark(remark);
        }
    }
    race.run(title, Some(bytes), rounds);
}

fn main() -> Result {
    let arguments = Arguments::read(15)?;
    let mut tables = vec![("CSV".to_owned(), inputs::csv().into_bytes())];
    for path in arguments.files("csv")? {
        tables.push((path.display().to_string(), std::fs::read(path)?));
    }
    tables.iter().for_each(|(title, bytes)| race_csv(title, bytes, arguments.rounds));
    race_lines(arguments.rounds);
    race_heads("HTTP heads of a browser", inputs::heads(9).as_bytes(), arguments.rounds);
    race_heads("HTTP heads with one field", inputs::heads(1).as_bytes(), arguments.rounds);
    race_bytes(arguments.rounds);
    Ok(())
}

fn race_csv(title: &str, bytes: &[u8], rounds: usize) {
    let stream = || {
        streamed!(ours::stream_record(), bytes, u64::MAX, |tally, fields| fields
            .iter()
            .for_each(|it| tally.add(it.len())))
    };
    let peer = || {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(bytes);
        let (mut record, mut tally) = (csv::ByteRecord::new(), Tally::default());
        while reader.read_byte_record(&mut record).unwrap() {
            record.iter().for_each(|field| tally.add(field.len()));
        }
        tally
    };
    race(
        title,
        bytes.len(),
        rounds,
        &[
            ("stream_record", "allocates a list for each record", &stream),
            ("parse_file", "", &|| ours::parse_file(bytes).unwrap()),
            ("csv", "copies each field into one record that it keeps, and takes stray quotes", &peer),
        ],
    );
}

fn race_lines(rounds: usize) {
    let text = inputs::json_lines();
    let stream =
        |piece| streamed!(json::stream_value(), text.as_bytes(), piece, |tally, value| tally.add(value.size()));
    race(
        "JSON lines",
        text.len(),
        rounds,
        &[
            ("stream_value", "checks the UTF-8", &|| stream(u64::MAX)),
            ("parse_file", "", &|| json::parse_file(&text).unwrap()),
            ("stream_value, 1,500 bytes at a time", "", &|| stream(1500)),
        ],
    );
    let text = inputs::log();
    let stream = || streamed!(log::stream_line(), text.as_bytes(), u64::MAX, |tally, line| tally.add(line.1 as usize));
    race(
        "A web server's log",
        text.len(),
        rounds,
        &[("stream_line", "", &stream), ("parse_file", "", &|| log::parse_file(text.as_bytes()).unwrap())],
    );
}

fn race_heads(title: &str, bytes: &[u8], rounds: usize) {
    let each = |read: &dyn Fn(&[u8], &mut Tally) -> usize| {
        let (mut rest, mut tally) = (bytes, Tally::default());
        while !rest.is_empty() {
            rest = &rest[read(rest, &mut tally)..];
        }
        tally
    };
    let prefix = |rest: &[u8], tally: &mut Tally| {
        let (head, length) = heads::http::prefix_head(rest).unwrap();
        head.fields.iter().for_each(|(name, value)| tally.add(name.len() + value.len()));
        length
    };
    let peer = |rest: &[u8], tally: &mut Tally| {
        let (mut room, mut request) =
            ([const { std::mem::MaybeUninit::uninit() }; 32], httparse::Request::new(&mut []));
        let length = request.parse_with_uninit_headers(rest, &mut room).unwrap().unwrap();
        request.headers.iter().for_each(|field| tally.add(field.name.len() + field.value.len()));
        length
    };
    race(
        title,
        bytes.len(),
        rounds,
        &[
            ("prefix_head", "allocates a list of the fields", &|| each(&prefix)),
            ("httparse", "fills an array on the stack, and uses AVX2 if the processor has it", &|| each(&peer)),
        ],
    );
}

/// Each is four times as long as the one before it, and should take four times as long.
fn race_bytes(rounds: usize) {
    for (title, open, item, close) in [("One token", "\"", "ab", "\""), ("One sentence", "[", "1,", "1]")] {
        let texts = [1 << 14, 1 << 16, 1 << 18].map(|count| format!("{open}{}{close}", item.repeat(count)));
        let mut race = Race::default();
        for text in &texts {
            let stream = || streamed!(json::stream_value(), text.as_bytes(), 1, |tally, value| tally.add(value.size()));
            race.enter(format!("{} KiB", text.len() >> 10), stream);
        }
        race.run(&format!("{title}, a byte at a time"), None, rounds.min(3));
    }
}
