//! A server as a process, with one document open in it.

use harness::{Result, repository};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

pub struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    uri: String,
    version: i32,
    /// How many errors the document has now.
    pub errors: usize,
}

impl Editor {
    /// Runs the tool with `arguments`, and opens a document that must have no errors.
    pub fn open(arguments: &[&str], name: &str, text: &str) -> Result<Editor> {
        let mut command = Command::new(repository().join("target/release/grammar"));
        command.args(arguments).current_dir(repository()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn()?;
        let (input, output) = server.stdin.take().zip(server.stdout.take()).ok_or("the server has no pipes")?;
        let uri = format!("untitled:{name}");
        let mut editor = Editor { server, input, output: BufReader::new(output), uri, version: 0, errors: 0 };
        editor.request("initialize", json!({ "capabilities": {} }))?;
        let document = json!({ "uri": editor.uri, "languageId": "", "version": 0, "text": text });
        editor.change("textDocument/didOpen", json!({ "textDocument": document }))?;
        if editor.errors > 0 { Err(format!("{name} has errors").into()) } else { Ok(editor) }
    }

    /// Writes `new` in place of some `columns` of a `line`. Gives the time until the diagnostics have come.
    pub fn edit(&mut self, line: usize, columns: [usize; 2], new: &str) -> Result<Duration> {
        self.version += 1;
        let [start, end] = columns.map(|column| json!({ "line": line, "character": column }));
        let document = json!({ "uri": self.uri, "version": self.version });
        let changes = json!([{ "range": { "start": start, "end": end }, "text": new }]);
        self.change("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }))
    }

    /// The time of a request about a point of the document.
    pub fn ask(&mut self, method: &str, line: usize, column: usize) -> Result<Duration> {
        let place = json!({ "textDocument": { "uri": self.uri }, "position": { "line": line, "character": column } });
        self.request(&format!("textDocument/{method}"), place)
    }

    /// The server's resident memory, in bytes.
    pub fn memory(&self) -> Result<usize> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.server.id()))?;
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).ok_or("no VmRSS")?;
        Ok(line.trim_end_matches("kB").trim().parse::<usize>()? * 1024)
    }

    pub fn close(mut self) -> Result {
        self.request("shutdown", Value::Null)?;
        drop(self.input);
        if self.server.wait()?.success() { Ok(()) } else { Err("the server failed".into()) }
    }

    fn change(&mut self, method: &str, params: Value) -> Result<Duration> {
        let (time, answer) = self.exchange(json!({ "method": method, "params": params }))?;
        let diagnostics = answer["params"]["diagnostics"].as_array().ok_or_else(|| answer.to_string())?;
        self.errors = diagnostics.iter().filter(|diagnostic| diagnostic["severity"] == 1).count();
        Ok(time)
    }

    fn request(&mut self, method: &str, params: Value) -> Result<Duration> {
        let (time, answer) = self.exchange(json!({ "id": 0, "method": method, "params": params }))?;
        if answer.get("result").is_some() { Ok(time) } else { Err(answer.to_string().into()) }
    }

    /// The next message after this one, and the time by the clock until its last byte.
    fn exchange(&mut self, message: Value) -> Result<(Duration, Value)> {
        let (body, start, mut header) = (message.to_string(), Instant::now(), String::new());
        self.input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
        (0..2).try_for_each(|_| self.output.read_line(&mut header).map(drop))?;
        let mut answer = vec![0; header.trim_start_matches("Content-Length:").trim().parse()?];
        self.output.read_exact(&mut answer)?;
        Ok((start.elapsed(), serde_json::from_slice(&answer)?))
    }
}
