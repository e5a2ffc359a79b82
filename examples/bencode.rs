//! Bencode, the binary format of BitTorrent, to a tree: `cargo run --example bencode -- FILE.torrent`.
//!
//! A string is its length, a colon, and that many bytes of any kind. `#[counted]` reads it as one token.

use grammar_runtime::grammar;
use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::process::ExitCode;
use std::{env, fs};

const SAMPLE: &[u8] = b"d4:infod6:lengthi1024e4:name5:a.txt6:pieces4:\x00\xff\x10\x80e4:tagsl3:new5:smallee";

/// How many bytes of a string that is not text are shown.
const SHOWN_BYTES: usize = 20;

#[derive(Debug, PartialEq)]
enum Value<'a> {
    Integer(i64),
    String(&'a [u8]),
    List(Vec<Value<'a>>),
    Dictionary(BTreeMap<&'a [u8], Value<'a>>),
}

grammar! {
    #![bytes]
    #![max_depth(500)]
    mod bencode;

    #[display("a string")] #[counted(decimal)] token STRING = r"(0|[1-9][0-9]*):";
    #[display("an integer")] token INTEGER = r"i(0|-?[1-9][0-9]*)e";

    pub value -> Value<'input>
        = text:INTEGER => { Value::Integer(str::from_utf8(&text[1..text.len() - 1])?.parse()?) }
        | bytes:STRING => { Value::String(bytes) }
        | "l" items:value* "e" => { Value::List(items) }
        | "d" entries:(STRING value)* "e" => { dictionary(entries)? };
}

fn dictionary<'a>(entries: Vec<(&'a [u8], Value<'a>)>) -> Result<Value<'a>, String> {
    let mut dictionary = BTreeMap::new();
    for (key, value) in entries {
        if dictionary.insert(key, value).is_some() {
            return Err(format!("this dictionary has the key {} twice", shown(key)));
        }
    }
    Ok(Value::Dictionary(dictionary))
}

fn main() -> ExitCode {
    let path = env::args_os().nth(1);
    let name = path.as_ref().map_or("sample".into(), |path| path.to_string_lossy());
    let mut input = Vec::new();
    let read = match &path {
        None => input.write_all(SAMPLE),
        Some(path) if path == "-" => io::stdin().read_to_end(&mut input).map(drop),
        Some(path) => fs::read(path).map(|bytes| input = bytes),
    };
    let problem = match read.map(|()| bencode::parse_value(&input)) {
        Ok(Ok(value)) => match write(&mut io::BufWriter::new(io::stdout().lock()), &value, 0) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => error.to_string(),
            _ => return ExitCode::SUCCESS,
        },
        Ok(Err(error)) => error.render_bytes(&name, &input),
        Err(error) => format!("{name}: {error}"),
    };
    eprintln!("{problem}");
    ExitCode::FAILURE
}

/// Writes `value` from where the line is, and its parts on lines of their own.
fn write(out: &mut dyn Write, value: &Value, depth: usize) -> io::Result<()> {
    let part = |out: &mut dyn Write, label: &str, value| {
        write!(out, "{:1$}{label} ", "", 2 * depth + 2)?;
        write(out, value, depth + 1)
    };
    match value {
        Value::Integer(number) => writeln!(out, "{number}"),
        Value::String(bytes) => writeln!(out, "{}", shown(bytes)),
        Value::List(items) => writeln!(out, "list").and(items.iter().try_for_each(|item| part(out, "-", item))),
        Value::Dictionary(entries) => {
            writeln!(out, "dictionary")?;
            entries.iter().try_for_each(|(key, value)| part(out, &(shown(key) + ":"), value))
        }
    }
}

fn shown(bytes: &[u8]) -> String {
    if let Ok(text) = str::from_utf8(bytes) {
        return format!("{text:?}");
    }
    let digits: String = bytes.iter().take(SHOWN_BYTES).map(|byte| format!("{byte:02x}")).collect();
    format!("{} bytes, {digits}{}", bytes.len(), if bytes.len() > SHOWN_BYTES { "…" } else { "" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sample_prints_as_a_tree() {
        let mut out = Vec::new();
        write(&mut out, &bencode::parse_value(SAMPLE).unwrap(), 0).unwrap();
        let expected = r#"dictionary
  "info": dictionary
    "length": 1024
    "name": "a.txt"
    "pieces": 4 bytes, 00ff1080
  "tags": list
    - "new"
    - "small"
"#;
        assert_eq!(String::from_utf8(out).unwrap(), expected);
    }

    #[test]
    fn a_string_may_look_like_anything() {
        let items = vec![Value::String(b"i1e"), Value::String(b""), Value::Integer(-7), Value::String(b"e")];
        assert_eq!(bencode::parse_value(b"l3:i1e0:i-7e1:ee").unwrap(), Value::List(items));
    }

    #[test]
    fn bad_input_is_named() {
        let error = |input: &[u8]| bencode::parse_value(input).unwrap_err().to_string();
        assert_eq!(error(b"l4000000000000:ab"), "1:2: the count in `4000000000000:` reaches past the end of input");
        assert_eq!(error(b"di1e0:e"), "1:2: expected `e` or a string, found `i1e`");
        assert_eq!(error(b"d1:a0:1:a0:e"), r#"1:1: this dictionary has the key "a" twice"#);
        assert!(error(&[[b'l'; 600], [b'e'; 600]].concat()).ends_with("the input is nested too deeply"));
    }
}
