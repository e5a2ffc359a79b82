//! The two commands that are language servers, each as a process. The servers' own tests are in `grammar-server`.

use crate::tool::{run, save};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

struct Server(Child, BufReader<ChildStdout>);

impl Server {
    /// Starts the tool, and opens `text` in it.
    fn open(arguments: &[&str], text: &str) -> Server {
        let mut command = Command::new(env!("CARGO_BIN_EXE_grammar"));
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        let mut server = Server(child, output);
        server.send(json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }));
        let document = json!({ "uri": "untitled:a", "languageId": "", "version": 1, "text": text });
        server.send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }));
        server
    }

    fn send(&mut self, message: Value) {
        let body = message.to_string();
        write!(self.0.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    /// The messages of the next diagnostics, joined.
    fn diagnostics(&mut self) -> String {
        loop {
            let mut header = String::new();
            (0..2).for_each(|_| assert_ne!(self.1.read_line(&mut header).unwrap(), 0));
            let mut body = vec![0; header.trim_start_matches("Content-Length:").trim().parse().unwrap()];
            self.1.read_exact(&mut body).unwrap();
            if let Value::Array(all) = &serde_json::from_slice::<Value>(&body).unwrap()["params"]["diagnostics"] {
                return all.iter().map(|diagnostic| diagnostic["message"].as_str().unwrap()).collect();
            }
        }
    }

    fn status(mut self, shuts_down: bool) -> Option<i32> {
        if shuts_down {
            self.send(json!({ "id": 2, "method": "shutdown" }));
        }
        self.send(json!({ "method": "exit" }));
        self.0.wait().unwrap().code()
    }
}

#[test]
fn lsp_takes_options_and_has_the_status_that_the_protocol_asks_for() {
    let grammar = r#"s = "a" | #[cfg(unix)] missing;"#;
    let mut server = Server::open(&["lsp", "--stdio"], grammar);
    assert_eq!((&*server.diagnostics(), server.status(true)), ("", Some(0)));
    let mut server = Server::open(&["lsp", "--cfg", "unix"], grammar);
    assert!(server.diagnostics().starts_with("there is no rule or token `missing`"));
    assert_eq!(server.status(false), Some(1));
}

#[test]
fn serve_starts_from_a_rule_and_waits_for_a_file_that_is_missing() {
    let (file, included) = (save("g.grammar", r#"include "t.grammar"; s = "s" t;"#), save("t.grammar", ""));
    std::fs::remove_file(&included).unwrap();
    let mut server = Server::open(&["serve", &file, "--rule", "t"], "u");
    let errors = server.diagnostics();
    assert!(errors.contains("cannot include `t.grammar`") && errors.contains("g.grammar:1:9"), "{errors}");
    let mut write = |text: &str| {
        std::fs::rename(save("new", text), &included).unwrap();
        server.diagnostics()
    };
    assert!(write(r#"t = "t";"#).starts_with("expected `t`, found `u`"));
    assert_eq!(write(r#"t = "t" | "u";"#), "");
    assert_eq!(server.status(true), Some(0));
}

#[test]
fn serve_needs_a_file() {
    run(&["serve", "-"]).fails(2, "the grammar must be a file");
    run(&["serve", "none.grammar"]).fails(2, "cannot read none.grammar");
}
