//! Reads messages from a stream, and finds its way back after one that is malformed.
//!
//! The reader of `lsp-server` ends the connection there instead, and allocates whatever length a header claims.

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};
use std::io::{self, BufRead, Read, Write};

/// The longest message, in MiB.
const MAX_MESSAGE: u64 = 256;

const LENGTH_HEADER: &str = "content-length:";

/// What stood where a message should.
pub struct Malformed {
    /// That of the request that it was meant to be, or null.
    id: Value,
    code: ErrorCode,
    reason: String,
}

impl Malformed {
    fn unreadable(reason: String) -> Malformed {
        Malformed { id: Value::Null, code: ErrorCode::ParseError, reason }
    }

    /// Writes the error that answers it. A `Response` cannot, since it must have an id.
    pub fn answer(&self, output: &mut dyn Write) -> io::Result<()> {
        let error = json!({ "code": self.code as i32, "message": self.reason });
        let body = json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()
    }
}

/// The next message. There is none once `input` has ended or failed.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let Some(length) = read_header(input)?.filter(|&length| length <= MAX_MESSAGE << 20) else {
        let reason = format!("a message needs a `Content-Length` header, of at most {MAX_MESSAGE} MiB");
        return Some(Err(Malformed::unreadable(reason)));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    Some(decode(&body))
}

/// Reads through a blank line, and gives the length that the lines before it announce, if they do.
fn read_header(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut length, mut is_started) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(MAX_MESSAGE << 20).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && is_started {
            return Some(length);
        }
        is_started |= !line.is_empty();
        // The line may start with what is left of a malformed message.
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse().ok();
        }
    }
}

fn decode(body: &[u8]) -> Result<Message, Malformed> {
    let value: Value = serde_json::from_slice(body)
        .map_err(|error| Malformed::unreadable(format!("this message is not JSON: {error}")))?;
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned().unwrap_or_default();
    let message = match (value.get("method"), value.get("id")) {
        (Some(_), Some(_)) => serde_json::from_value(value).map(Message::Request),
        (None, Some(_)) => serde_json::from_value(value).map(Message::Response),
        (_, None) => serde_json::from_value(value).map(Message::Notification),
    };
    message.map_err(|error| {
        let reason = format!("this is no request, response or notification: {error}");
        Malformed { id, code: ErrorCode::InvalidRequest, reason }
    })
}
