//! Raw bytes, and `grammar parse --stream`.

use crate::tool::{on, parse, save};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

const PAIRS: &str = r#"token N = r"[0-9]+"; pub pair = N "," N r"\r?\n";"#;
const STRINGS: &str = r#"#![bytes] #[counted(decimal)] token S = r"([0-9]+):"; pub list = (S | b"\xff")*;"#;

#[test]
fn a_grammar_of_bytes_reads_its_input_as_it_is() {
    assert_eq!(parse(STRINGS, b"\xff4:\xfe\r\n\0", "--show sexpr").ok(), r#"(list "\xff" "4:\xfe\r\n\x00")"#);
    parse(STRINGS, b"\xef\xbb\xbf1:a", "").fails(1, r":1:1: expected `\xff`, S or end of input, found `\xef\xbb\xbf`");
    parse(STRINGS, b"1:a99999999999:b", "").fails(1, ":1:4: ");
    assert_eq!(
        parse(STRINGS, b"\xff?\xff", "--recover --show sexpr").out,
        "(list \"\\xff\" (ERROR \"?\") \"\\xff\")\n"
    );
    assert_eq!(on("generate", r#"#![bytes] s = "a" b"\x01";"#, "--all").ok(), "a\x01");
}

#[test]
fn a_stream_prints_each_sentence_up_to_an_error() {
    let (input, first) = ("1,2\r\n3,x\n5,6\n", "(pair \"1\" \",\" \"2\" \"\\r\\n\")\n");
    let stopped = parse(PAIRS, input, "--stream --show sexpr");
    stopped.fails(1, "input.txt:2:3: expected N, found `x`");
    assert_eq!(stopped.out, first);
    let passed = parse(PAIRS, input, r"--stream --show sexpr --skip-past \n");
    assert_eq!((passed.status, passed.err), (1, stopped.err));
    assert_eq!(passed.out, format!("{first}(pair \"5\" \",\" \"6\" \"\\n\")\n"));
    assert_eq!(parse(PAIRS, "", "--stream").ok(), "");
    parse(PAIRS, "1,2\n3,", "--stream").fails(1, ":2:3: expected N, found end of input");
    parse(PAIRS, b"1,\xff", "--stream").fails(1, ":1:3: the byte 0xff is not UTF-8 here");
}

#[test]
fn wrong_calls_are_explained() {
    parse(PAIRS, "", "--stream --show trace").fails(2, "cannot show `trace`");
    parse(PAIRS, "", "--stream --recover").fails(2, "--recover");
    parse(PAIRS, "", "--skip-past ,").fails(2, "--stream");
    parse(PAIRS, "", r"--stream --skip-past \q").fails(2, "with the escapes");
}

#[test]
fn a_sentence_is_printed_while_the_pipe_is_open() {
    let mut tool = Command::new(env!("CARGO_BIN_EXE_grammar"));
    tool.args(["parse", &save("g.grammar", PAIRS), "-", "--stream", "--show", "sexpr"]);
    let mut tool = tool.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut lines) = (tool.stdin.take().unwrap(), BufReader::new(tool.stdout.take().unwrap()).lines());
    for number in 0..3 {
        writeln!(input, "{number},0").unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), format!(r#"(pair "{number}" "," "0" "\n")"#));
    }
    drop(input);
    assert!(tool.wait().unwrap().success());
}
