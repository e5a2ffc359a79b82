//! The life of a server, and what it does with messages that are wrong.

use crate::editor::{Editor, string};
use grammar_server::Server;
use serde_json::{Value, json};

const WORDS: &str = r#"skip r"\s+"; pub words = r"[a-z😀é]+"*;"#;

fn both() -> [Editor; 2] {
    [Editor::for_language(WORDS), Editor::for_grammars()]
}

fn code(answer: Result<Value, Value>) -> Value {
    answer.unwrap_err()["code"].take()
}

fn shown_error(editor: &mut Editor) -> String {
    string(&editor.until(|message| message["method"] == "window/showMessage")["params"]["message"]).to_owned()
}

#[test]
fn requests_are_answered_only_between_initialize_and_shutdown() {
    let mut editor = Editor::connect(|input, output| Server::new(WORDS).run_on(input, output));
    assert_eq!(code(editor.request("shutdown", Value::Null)), -32002);
    assert_eq!(code(editor.request("initialize", json!({ "capabilities": 1 }))), -32602);
    let mut editor = editor.start();
    assert_eq!(code(editor.request("initialize", json!({ "capabilities": {} }))), -32600);
    assert_eq!(code(editor.request("textDocument/dance", Value::Null)), -32601);
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(code(editor.request("textDocument/foldingRange", Value::Null)), -32600);
    editor.exit().unwrap();
}

#[test]
fn leaving_without_a_shutdown_is_an_error() {
    assert_eq!(Editor::for_grammars().exit().unwrap_err().kind(), std::io::ErrorKind::ConnectionAborted);
    assert!(Server::new(WORDS).run_on(&b"Content-Length: 99\r\n\r\n{"[..], std::io::sink()).is_err());
}

#[test]
fn a_malformed_message_gets_an_error_and_the_next_an_answer() {
    let framed = |body: &[u8]| [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
    for mut editor in both() {
        for (bytes, id, expected) in [
            (framed(b"{ no"), Value::Null, -32700),
            (framed(b"\"\xff\""), Value::Null, -32700),
            (framed(&[b'['; 5000]), Value::Null, -32700),
            (framed(b"[]"), Value::Null, -32600),
            (framed(br#"{ "id": "x", "method": 1 }"#), json!("x"), -32600),
            (b"Content-Type: text\r\n\r\n{}".to_vec(), Value::Null, -32700),
            (b"Content-Length: -1\r\n\r\n".to_vec(), Value::Null, -32700),
            (b"Content-Length: 999999999999999\r\n\r\n".to_vec(), Value::Null, -32700),
            (b"Content-Length: 1\r\n\r\n{ \"too\": \"short\" }".to_vec(), Value::Null, -32700),
        ] {
            editor.send_raw(&bytes);
            let answer = editor.receive();
            assert_eq!((&answer["id"], &answer["error"]["code"]), (&id, &json!(expected)), "{answer}");
            assert_eq!(code(editor.request("textDocument/definition", json!({ "position": 1 }))), -32602);
        }
        editor.notify("textDocument/didOpen", json!({ "textDocument": 1 }));
        assert!(shown_error(&mut editor).starts_with("`textDocument/didOpen` is malformed"));
        assert!(!editor.open("1").diagnostics().is_empty());
    }
}

#[test]
fn an_edit_out_of_range_changes_nothing() {
    let range = |from: u32, to: u32| json!({ "start": { "line": from, "character": 0 }, "end": { "line": to, "character": 0 } });
    for mut editor in both() {
        let before = editor.open("a\n1\n").diagnostics();
        for (uri, wrong, message) in [
            ("untitled:text", range(1, u32::MAX), "the edit from 2:1 to 4294967296:1 is out of range"),
            ("untitled:text", range(1, 0), "the edit from 2:1 to 1:1 is out of range"),
            ("untitled:other", range(0, 0), "untitled:other is not open"),
        ] {
            let changes = json!([{ "range": range(0, 0), "text": "\n" }, { "range": wrong, "text": "" }]);
            let document = json!({ "uri": uri, "version": 0 });
            editor.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
            assert!(shown_error(&mut editor).starts_with(message));
        }
        assert_eq!(editor.replace(0..0, "").diagnostics(), before);
        let beyond = json!({ "textDocument": { "uri": editor.uri }, "position": { "line": 9, "character": 0 } });
        assert_eq!(code(editor.request("textDocument/definition", beyond)), -32602);
    }
}

#[test]
fn a_server_has_the_text_that_the_editor_has() {
    let mut editor =
        Editor::with(|| Server::new(WORDS).check(|it| it.warning(0..usize::MAX, format!("{:?}", it.text()))));
    let (mut random, pieces) = (fastrand::Rng::with_seed(1), ["a", "é", "😀", " ", "\n", "\r\n", ""]);
    editor.open("");
    for _ in 0..300 {
        let text = editor.text();
        let is_between = |&at: &usize| text.is_char_boundary(at) && !text[..at].ends_with('\r');
        let points: Vec<_> = (0..=text.len()).filter(is_between).collect();
        let start = random.usize(..points.len());
        let span = points[start]..points[(start + random.usize(..2)).min(points.len() - 1)];
        editor.replace(span, random.choice(pieces).unwrap());
        assert_eq!(editor.diagnostics(), [format!("1 {0}: {0:?}", editor.text())]);
    }
}

#[test]
fn a_closed_document_loses_its_diagnostics() {
    for mut editor in both() {
        assert!(!editor.open("1").diagnostics().is_empty());
        editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri } }));
        assert_eq!(editor.receive()["params"]["diagnostics"], json!([]));
    }
}
