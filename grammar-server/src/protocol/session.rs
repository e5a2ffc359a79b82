//! The life of a server, from `initialize` to `exit`.
//!
//! One thread reads messages, and another does all the work. Diagnostics wait until no message does, so a burst of
//! keystrokes is analysed once.

use super::documents::Documents;
use super::router::{Answer, Router, failure};
use super::transport;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    self, DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, DidSaveTextDocument, Exit,
    Notification as _, PublishDiagnostics, ShowMessage,
};
use lsp_types::request::{Initialize, Request as _, SemanticTokensRefresh, Shutdown};
use lsp_types::{
    Diagnostic, InitializeParams, InitializeResult, MessageType, PublishDiagnosticsParams, ServerCapabilities,
    ServerInfo, ShowMessageParams, TextDocumentSyncKind, TextDocumentSyncOptions, Uri,
};
use serde_json::Value;
use std::io::{self, BufReader, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// How long a server is idle before it looks at the files that it watches.
const WATCH_INTERVAL: Duration = Duration::from_millis(200);

/// How long after its last diagnostics it revises them. A typist's next key usually comes sooner, and would have to wait.
const PAUSE: Duration = Duration::from_millis(500);

/// What tells one server from another.
pub trait Service {
    /// Hears of the editor, and says what it can answer.
    fn start(&mut self, editor: &InitializeParams) -> ServerCapabilities;

    fn answer(&mut self, documents: &Documents, request: &mut Router);

    /// The diagnostics of each file that may have new ones, now that the documents `changed` were opened, edited or closed.
    fn diagnose(&mut self, documents: &Documents, changed: &[Uri]) -> Vec<(Uri, Vec<Diagnostic>)>;

    /// Those that take too long to find between keystrokes, now that there has been a pause.
    fn revise(&mut self, _: &Documents) -> Vec<(Uri, Vec<Diagnostic>)> {
        Vec::new()
    }

    /// Hears that a document was opened, saved or closed, around which files tend to change.
    fn touch(&mut self) {}

    /// Looks at the files that it watches, and says whether every document must be analysed again.
    fn watch(&mut self) -> bool {
        false
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Session<'a> {
    service: &'a mut dyn Service,
    output: &'a mut dyn Write,
    phase: Phase,
    documents: Documents,
    /// The documents whose diagnostics are due.
    changed: Vec<Uri>,
    /// When the last were sent, unless they have been revised since.
    published: Option<Instant>,
    /// How many times the editor was told to ask for colours again, if it can be told.
    refreshes: Option<i32>,
}

/// Serves until `exit` or the end of `input`. It is an error of the kind `ConnectionAborted` if `shutdown` did not come first.
pub fn serve(service: &mut dyn Service, input: impl Read + Send + 'static, output: &mut dyn Write) -> io::Result<()> {
    let (sender, messages) = mpsc::sync_channel(64);
    std::thread::Builder::new().spawn(move || {
        let mut input = BufReader::new(input);
        std::iter::from_fn(|| transport::read(&mut input)).try_for_each(|message| sender.send(message).ok())
    })?;
    let (documents, changed) = Default::default();
    let mut session =
        Session { service, output, phase: Phase::Starting, documents, changed, published: None, refreshes: None };
    loop {
        match messages.recv_timeout(if session.changed.is_empty() { WATCH_INTERVAL } else { Duration::ZERO }) {
            Err(RecvTimeoutError::Timeout) => session.idle()?,
            Err(RecvTimeoutError::Disconnected) => break,
            Ok(Ok(Message::Notification(notification))) if notification.method == Exit::METHOD => break,
            Ok(Ok(Message::Notification(notification))) => session.notification(notification)?,
            Ok(Ok(Message::Request(request))) => session.request(request)?,
            Ok(Ok(Message::Response(_))) => {}
            Ok(Err(malformed)) => malformed.answer(session.output)?,
        }
    }
    let aborted = || io::Error::new(io::ErrorKind::ConnectionAborted, "the editor left without a `shutdown` request");
    if session.phase == Phase::ShutDown { Ok(()) } else { Err(aborted()) }
}

impl Session<'_> {
    fn request(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let response_result = match (self.phase, &*method) {
            (Phase::Starting, Initialize::METHOD) => {
                let mut router = Router::new(method, params);
                router.on::<Initialize>(|editor| self.initialize(&editor));
                router.finish()
            }
            (Phase::Starting, _) => Err(failure(ErrorCode::ServerNotInitialized, "`initialize` must come first")),
            (Phase::Running, Initialize::METHOD) => Err(failure(ErrorCode::InvalidRequest, "this server has started")),
            (Phase::Running, Shutdown::METHOD) => {
                self.publish()?;
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => {
                let mut router = Router::new(method, params);
                survive(|| self.service.answer(&self.documents, &mut router))
                    .map_err(|message| failure(ErrorCode::InternalError, message))
                    .and_then(|()| router.finish())
            }
            (Phase::ShutDown, _) => Err(failure(ErrorCode::InvalidRequest, "this server has shut down")),
        };
        self.send(Response { id, response_result })
    }

    fn initialize(&mut self, editor: &InitializeParams) -> Answer<InitializeResult> {
        let colours = editor.capabilities.workspace.as_ref().and_then(|workspace| workspace.semantic_tokens.as_ref());
        self.refreshes = colours.is_some_and(|colours| colours.refresh_support == Some(true)).then_some(0);
        self.phase = Phase::Running;
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        };
        Ok(InitializeResult {
            capabilities: ServerCapabilities { text_document_sync: Some(sync.into()), ..self.service.start(editor) },
            server_info: Some(ServerInfo { name: "grammar".into(), version: Some(env!("CARGO_PKG_VERSION").into()) }),
        })
    }

    fn notification(&mut self, notification: Notification) -> io::Result<()> {
        match (self.phase == Phase::Running).then(|| self.synchronise(notification)) {
            Some(Err(message)) => self.show_error(message),
            _ => Ok(()),
        }
    }

    /// Follows what the editor does to its documents.
    fn synchronise(&mut self, notification: Notification) -> Result<(), String> {
        let is_edit = notification.method == DidChangeTextDocument::METHOD;
        let uri = match &*notification.method {
            DidOpenTextDocument::METHOD => {
                let document = parameters::<DidOpenTextDocument>(notification)?.text_document;
                let uri = document.uri.clone();
                self.documents.open(document);
                uri
            }
            DidChangeTextDocument::METHOD => {
                let changes = parameters::<DidChangeTextDocument>(notification)?;
                let uri = changes.text_document.uri.clone();
                self.documents.change(changes)?;
                uri
            }
            DidSaveTextDocument::METHOD => parameters::<DidSaveTextDocument>(notification)?.text_document.uri,
            DidCloseTextDocument::METHOD => {
                let uri = parameters::<DidCloseTextDocument>(notification)?.text_document.uri;
                self.documents.close(&uri);
                uri
            }
            _ => return Ok(()),
        };
        if !is_edit {
            self.service.touch();
        }
        if !self.changed.contains(&uri) {
            self.changed.push(uri);
        }
        Ok(())
    }

    fn idle(&mut self) -> io::Result<()> {
        if self.phase == Phase::Running && self.changed.is_empty() {
            match survive(|| self.service.watch()) {
                Ok(false) => {}
                Ok(true) => self.start_over()?,
                Err(message) => self.show_error(message)?,
            }
        }
        if self.phase == Phase::Running
            && self.changed.is_empty()
            && self.published.take_if(|at| at.elapsed() >= PAUSE).is_some()
        {
            let files = survive(|| self.service.revise(&self.documents));
            self.send_diagnostics(files)?;
        }
        self.publish()
    }

    fn start_over(&mut self) -> io::Result<()> {
        self.changed = self.documents.iter().map(|(uri, _)| uri.clone()).collect();
        let Some(count) = self.refreshes else { return Ok(()) };
        self.refreshes = Some(count.wrapping_add(1));
        self.send(Request::new(count.into(), SemanticTokensRefresh::METHOD.into(), ()))
    }

    fn publish(&mut self) -> io::Result<()> {
        if self.changed.is_empty() {
            return Ok(());
        }
        let changed = std::mem::take(&mut self.changed);
        let files = survive(|| self.service.diagnose(&self.documents, &changed));
        self.published = Some(Instant::now());
        self.send_diagnostics(files)
    }

    fn send_diagnostics(&mut self, files: Result<Vec<(Uri, Vec<Diagnostic>)>, String>) -> io::Result<()> {
        match files {
            Ok(files) => files.into_iter().try_for_each(|(uri, diagnostics)| {
                let version = self.documents.version(&uri);
                self.notify::<PublishDiagnostics>(PublishDiagnosticsParams { uri, diagnostics, version })
            }),
            Err(message) => self.show_error(message),
        }
    }

    fn show_error(&mut self, message: String) -> io::Result<()> {
        self.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::ERROR, message })
    }

    fn notify<N: notification::Notification>(&mut self, parameters: N::Params) -> io::Result<()> {
        self.send(Notification::new(N::METHOD.into(), parameters))
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }
}

fn parameters<N: notification::Notification>(notification: Notification) -> Result<N::Params, String> {
    serde_json::from_value(notification.params).map_err(|error| format!("`{}` is malformed: {error}", N::METHOD))
}

/// Runs `work`, which may be a user's check, and turns a panic into a message.
fn survive<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        format!("the language server failed, and goes on: {}", message.unwrap_or("it gave no reason"))
    })
}
