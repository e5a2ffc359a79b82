//! The editor's side of the protocol. It counts positions in its own plain way, so that it is an oracle for the server's.

use grammar_server::Server;
use grammar_server::unstable::serve_notation;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;

/// Marks the cursor in a text.
pub const CURSOR: char = '¦';

pub struct Editor {
    input: PipeWriter,
    output: BufReader<PipeReader>,
    server: JoinHandle<io::Result<()>>,
    /// What the server can do.
    pub capabilities: Value,
    /// The open documents, by their URI.
    texts: BTreeMap<String, String>,
    /// The last diagnostics of each file.
    pub published: BTreeMap<String, Value>,
    /// The current document, and the cursor in it.
    pub uri: String,
    cursor: usize,
    /// The last version, or id of a request.
    count: i32,
}

impl Editor {
    /// Starts a server, and says nothing to it yet.
    pub fn connect(serve: impl FnOnce(PipeReader, PipeWriter) -> io::Result<()> + Send + 'static) -> Editor {
        let ((requests, input), (output, answers)) = (io::pipe().unwrap(), io::pipe().unwrap());
        let server = std::thread::spawn(move || serve(requests, answers));
        let (capabilities, texts, published, uri, cursor, count) = Default::default();
        Editor { input, output: BufReader::new(output), server, capabilities, texts, published, uri, cursor, count }
    }

    pub fn start(mut self) -> Editor {
        let editor = json!({ "capabilities": { "workspace": { "semanticTokens": { "refreshSupport": true } } } });
        self.capabilities = self.request("initialize", editor).unwrap()["capabilities"].take();
        self
    }

    pub fn with(server: impl FnOnce() -> Server<'static> + Send + 'static) -> Editor {
        Editor::connect(|input, output| server().run_on(input, output)).start()
    }

    pub fn for_language(grammar: &'static str) -> Editor {
        Editor::with(|| Server::new(grammar))
    }

    pub fn for_grammars() -> Editor {
        Editor::connect(|input, mut output| serve_notation(Vec::new(), input, &mut output)).start()
    }

    /// Says to exit, and gives what the server's function does.
    pub fn exit(mut self) -> io::Result<()> {
        self.notify("exit", Value::Null);
        self.server.join().unwrap()
    }

    pub fn send_raw(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.send_raw(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.output.read_line(&mut header).unwrap(), 0, "the server has ended");
        }
        let mut body = vec![0; header.trim_start_matches("Content-Length:").trim().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        if message["method"] == "textDocument/publishDiagnostics" {
            let params = &message["params"];
            self.published.insert(params["uri"].as_str().unwrap().to_owned(), params["diagnostics"].clone());
        }
        message
    }

    /// The next message that `is_wanted`. None before it may show an error.
    pub fn until(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            match self.receive() {
                message if is_wanted(&message) => return message,
                message => assert_ne!(message["method"], "window/showMessage", "{message}\n{:#?}", self.texts),
            }
        }
    }

    /// The result of a request, or its error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        self.count += 1;
        let id = self.count;
        self.send(&json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string());
        let mut response = self.until(|message| message["id"] == id && message["method"].is_null());
        if response["error"].is_null() { Ok(response["result"].take()) } else { Err(response["error"].take()) }
    }

    /// Asks about the current document at its cursor.
    pub fn ask_with(&mut self, method: &str, mut params: Value) -> Result<Value, Value> {
        params["textDocument"] = json!({ "uri": self.uri });
        params["position"] = position(self.text(), self.cursor);
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn ask(&mut self, method: &str) -> Value {
        self.ask_with(method, json!({ "context": { "includeDeclaration": true, "triggerKind": 1 } })).unwrap()
    }

    /// Opens a document that is no file.
    pub fn open(&mut self, text: &str) -> &mut Editor {
        self.open_as("untitled:text", text)
    }

    /// Opens a document, which may have a cursor, and waits for its diagnostics.
    pub fn open_as(&mut self, uri: &str, text: &str) -> &mut Editor {
        (self.uri, self.cursor, self.count) = (uri.to_owned(), text.find(CURSOR).unwrap_or(0), self.count + 1);
        self.texts.insert(uri.to_owned(), text.replace(CURSOR, ""));
        let document = json!({ "uri": uri, "languageId": "", "version": self.count, "text": self.text() });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        self.settle()
    }

    /// Writes `new` in place of some bytes, puts the cursor after it, and waits for the diagnostics.
    pub fn replace(&mut self, span: std::ops::Range<usize>, new: &str) -> &mut Editor {
        let range = json!({ "start": position(self.text(), span.start), "end": position(self.text(), span.end) });
        (self.cursor, self.count) = (span.start + new.len(), self.count + 1);
        self.texts.get_mut(&self.uri).unwrap().replace_range(span, new);
        let document = json!({ "uri": self.uri, "version": self.count });
        let changes = json!([{ "range": range, "text": new }]);
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
        self.settle()
    }

    fn settle(&mut self) -> &mut Editor {
        let version = self.count;
        self.until(|message| message["params"]["version"] == version);
        self
    }

    pub fn text(&self) -> &str {
        &self.texts[&self.uri]
    }

    /// That of any file, open or not.
    fn text_of(&self, uri: &str) -> String {
        let on_disk = || std::fs::read_to_string(uri.trim_start_matches("file://").replace("%20", " ")).unwrap();
        self.texts.get(uri).cloned().unwrap_or_else(on_disk)
    }

    /// Each diagnostic of the current document, as its line from 1, its text and the first line of its message.
    pub fn diagnostics(&self) -> Vec<String> {
        self.diagnostics_of(&self.uri)
    }

    pub fn diagnostics_of(&self, uri: &str) -> Vec<String> {
        let (text, summary) =
            (self.text_of(uri), |it: &Value| string(&it["message"]).lines().next().unwrap().to_owned());
        each(&self.published[uri], |it| format!("{}: {}", show(&text, &it["range"]), summary(it)))
    }

    /// Each location as its line from 1 and its text, after its file's name if that is not the current one.
    pub fn locations(&mut self, method: &str) -> Vec<String> {
        let answer = self.ask(method);
        each(&if answer.is_object() { json!([answer]) } else { answer }, |location| {
            let uri = string(&location["uri"]);
            let name = if uri == self.uri { String::new() } else { format!("{}:", uri.rsplit('/').next().unwrap()) };
            name + &show(&self.text_of(uri), &location["range"])
        })
    }

    /// The labels of the completions, with spaces between.
    pub fn completions(&mut self) -> String {
        each(&self.ask("completion"), |item| string(&item["label"]).to_owned()).join(" ")
    }

    /// The outline, with the children of a symbol in brackets after it.
    pub fn outline(&mut self) -> String {
        fn level(symbols: &Value) -> String {
            let inner = |it: &Value| if it.is_null() { String::new() } else { format!("[{}]", level(it)) };
            each(symbols, |symbol| string(&symbol["name"]).to_owned() + &inner(&symbol["children"])).join(" ")
        }
        level(&self.ask("documentSymbol"))
    }

    /// The text of the current document after a renaming, or why that is refused.
    pub fn rename(&mut self, new: &str) -> Result<String, String> {
        let edit = self.ask_with("rename", json!({ "newName": new }));
        edit.map(|edit| self.edited(&edit, &self.uri)).map_err(|error| string(&error["message"]).to_owned())
    }

    /// The text of a file after a workspace's `edit`.
    pub fn edited(&self, edit: &Value, uri: &str) -> String {
        let mut text = self.text_of(uri);
        let mut edits =
            each(&edit["changes"][uri], |it| (span(&text, &it["range"]), string(&it["newText"]).to_owned()));
        edits.sort_by_key(|(span, _)| span.start);
        edits.into_iter().rev().for_each(|(span, new)| text.replace_range(span, &new));
        text
    }
}

pub fn string(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no string"))
}

/// What `show` makes of each item of a list. Null has none.
pub fn each<T>(list: &Value, show: impl FnMut(&Value) -> T) -> Vec<T> {
    assert!(list.is_array() || list.is_null(), "{list}");
    list.as_array().into_iter().flatten().map(show).collect()
}

/// For a text whose lines end in LF or CRLF.
pub fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

pub fn span(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |position: &Value| {
        let [line, character] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        let units: Vec<_> = text[start..].lines().next().unwrap_or("").encode_utf16().collect();
        start + String::from_utf16(&units[..character]).unwrap().len()
    };
    offset(&range["start"])..offset(&range["end"])
}

/// The line of `range` from 1, and its text.
pub fn show(text: &str, range: &Value) -> String {
    format!("{} {}", range["start"]["line"].as_u64().unwrap() + 1, &text[span(text, range)])
}

/// Makes a folder of the current test's own, with these files.
pub fn folder(files: &[(&str, &str)]) -> PathBuf {
    let name = std::thread::current().name().unwrap().replace("::", " ");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).canonicalize().unwrap().join("servers").join(name);
    let _ = std::fs::remove_dir_all(&folder);
    for (name, text) in [("Cargo.toml", "")].iter().chain(files) {
        std::fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.join(name), text).unwrap();
    }
    folder
}

pub fn uri(folder: &Path, name: &str) -> String {
    format!("file://{}", folder.join(name).display()).replace(' ', "%20")
}
