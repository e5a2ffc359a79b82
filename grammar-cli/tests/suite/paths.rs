//! `grammar paths`, and its reader of graphs.

use grammar_cli::edge_list::{self, Field};
use std::io::Write;
use std::process::{Command, Stdio};

const BALANCED: &str = r#"pub s = "a" s "b" | "a" "b"; pub round = round | "b";"#;
const CHAIN: &str = "1 a 2\n2 a 3\n3 b 4\n4 b 10\n";

/// The exit status, the output and the messages of a query on a graph from standard input.
fn paths(grammar: &str, graph: &[u8], options: &[&str]) -> (i32, String, String) {
    let name = format!("{}.grammar", std::thread::current().name().unwrap());
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&file, grammar).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_grammar"));
    command.arg("paths").arg(file).arg("-").args(options);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A wrong call ends before the graph is read.
    let _ = child.stdin.take().unwrap().write_all(graph);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn pairs_sources_and_witnesses() {
    for (options, expected) in [
        (&[][..], "1 10\n2 4\n"),
        (&["--from", "2"], "2 4\n"),
        (&["--from", "2", "--from", "1", "--witness"], "1 10\t1 a 2 a 3 b 4 b 10\n2 4\t2 a 3 b 4\n"),
        (&["--from", "10"], ""),
        (&["--rule", "round"], "3 4\n4 10\n"),
    ] {
        assert_eq!(paths(BALANCED, CHAIN.as_bytes(), options), (0, expected.into(), String::new()));
    }
}

#[test]
fn every_way_to_save_a_graph_reads_the_same() {
    let utf16 = "\u{feff}".encode_utf16().chain(CHAIN.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let texts = [
        CHAIN.replace(' ', "\t"),
        CHAIN.replace(' ', ", "),
        CHAIN.replace(' ', ";"),
        CHAIN.replace('\n', "\r\n"),
        CHAIN.replace('\n', "\r"),
        CHAIN.replace('\n', " # a remark\n\n,,\n"),
        CHAIN.replace('a', "\"a\""),
        format!("\u{feff}# edges\nFrom,Label,To\n{}", CHAIN.trim_end()),
    ];
    for graph in texts.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(paths(BALANCED, &graph, &[]), (0, "1 10\n2 4\n".into(), String::new()), "{graph:?}");
    }
}

#[test]
fn mistakes_are_named() {
    for (graph, options, status, message) in [
        ("1 a 2\r\n\r\n2 b\r\n", &[][..], 1, "<stdin>: line 3: expected `from label to`, found 2 fields"),
        ("New York a Boston", &[], 1, "line 1: expected `from label to`, found 4 fields"),
        ("1 a \"2", &[], 1, "line 1: a quote is not closed"),
        ("# nothing\n", &[], 0, "<stdin> has no edges"),
        (CHAIN, &["--from", "7"], 1, "has no vertex `7`"),
        (CHAIN, &["--rule", "t"], 2, "`t` is not an entry rule; those are: s, round"),
        ("1 a 2\n2 c 3\n3 c 4", &[], 0, "2 edges are left out, since their labels are no tokens: `c` (line 2)"),
    ] {
        let (found, out, err) = paths(BALANCED, graph.as_bytes(), options);
        assert!(found == status && out.is_empty() && err.contains(message), "{graph:?}: {found} {err}");
    }
}

#[test]
fn labels_may_be_patterns_punctuation_or_extern_tokens() {
    let list = r#"s = r"[0-9]+" ++ ",";"#;
    let found = paths(list, b"x y,12,z\nz , w\nw 7 w", &["--from", "x y", "--witness"]).1;
    assert_eq!(found, "\"x y\" w\t\"x y\" 12 z \",\" w 7 w\n\"x y\" z\t\"x y\" 12 z\n");
    let external = r#"extern Tok { "+" = Tok::Plus; N = Tok::N; } s = N "+";"#;
    assert_eq!(paths(external, b"1 N 2\n2 + 3", &[]).1, "1 3\n");
}

#[test]
fn what_is_read_can_be_written_and_read_again() {
    let (mut rng, mut count) = (fastrand::Rng::with_seed(0), 0);
    for _ in 0..20_000 {
        let pieces = ["a", "é", "b ", " ", ",", "\"", "\"x y\"", "#", "\r", "\n", "\u{feff}"];
        let text: String = (0..rng.usize(..10)).map(|_| rng.choice(pieces).unwrap()).collect();
        for edge in edge_list::read(&text).unwrap_or_default() {
            let written = edge.fields.each_ref().map(|field| Field(field).to_string()).join(" ");
            assert_eq!(edge_list::read(&written).unwrap()[0].fields, edge.fields, "{text:?}");
            count += 1;
        }
    }
    assert!(count > 100);
}

#[test]
fn a_cell_stays_whole_or_its_line_is_named() {
    let fields =
        |text| edge_list::read(text).map(|edges| edges.into_iter().map(|edge| edge.fields).collect::<Vec<_>>());
    assert_eq!(fields("b,return,Room #1\nb;return;#2").unwrap(), [["b", "return", "Room #1"], ["b", "return", "#2"]]);
    assert_eq!(fields(r#"a call "b;c;d #1""#).unwrap(), [["a", "call", "b;c;d #1"]]);
    assert_eq!(fields("a,call,b # note\na call b #note").unwrap(), [["a", "call", "b"]; 2]);
    let empty = fields("a,call,b,,\n1,,call,2").unwrap_err();
    assert_eq!((empty.line, &*empty.message), (2, "a cell between two others is empty"));
    let text = "#from,label,to\n# a, b, c\n#1,call,b\n\"#1\",call,b";
    assert_eq!((edge_list::doubtful_comments(text).collect::<Vec<_>>(), fields(text).unwrap().len()), (vec![3], 1));
}
