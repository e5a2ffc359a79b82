//! Reads the requests of one connection from a stream.

use crate::grammar::{Head, http};
use grammar_runtime::ErrorKind;
use std::io::{self, Read, Write};
use std::net::TcpStream;

pub const LONGEST_HEAD: usize = 16 << 10;
const LONGEST_BODY: usize = 16 << 20;

pub struct Request {
    pub method: String,
    pub target: String,
    pub body: Vec<u8>,
    /// Whether another request may follow on the connection.
    pub keeps_alive: bool,
}

/// Why there is no request.
pub enum Stop {
    /// The client has gone, or been silent for too long.
    Closed,
    /// It gets this status and this explanation. Where the next request would start is not known.
    Refused(&'static str, String),
}

impl From<io::Error> for Stop {
    fn from(_: io::Error) -> Self {
        Stop::Closed
    }
}

/// What a head says of its body.
struct Framing {
    /// There is none if it comes in chunks.
    length: Option<usize>,
    expects_continue: bool,
}

pub struct Connection<'s> {
    socket: &'s TcpStream,
    stream: http::HeadStream,
}

impl<'s> Connection<'s> {
    pub fn new(socket: &'s TcpStream) -> Self {
        let mut stream = http::stream_head();
        stream.max_sentence(LONGEST_HEAD);
        Self { socket, stream }
    }

    /// The socket is read only when the stream has no whole head, so pipelined requests come one by one.
    pub fn request(&mut self) -> Result<Request, Stop> {
        let (mut request, framing) = loop {
            match self.stream.next() {
                Ok(Some(head)) => break (owned(&head), framing(&head)?),
                Ok(None) => self.fill()?,
                Err(error) if error.kind() == ErrorKind::TooLong => {
                    let explanation = format!("a head may have {LONGEST_HEAD} bytes");
                    return Err(Stop::Refused("431 Request Header Fields Too Large", explanation));
                }
                Err(error) => return Err(bad(error)),
            }
        };
        if framing.expects_continue {
            self.socket.write_all(b"HTTP/1.1 100 Continue\r\n\r\n")?;
        }
        match framing.length {
            Some(length) => self.append(length, &mut request.body)?,
            None => self.chunks(&mut request.body)?,
        }
        Ok(request)
    }

    fn chunks(&mut self, body: &mut Vec<u8>) -> Result<(), Stop> {
        while let size @ 1.. = http::parse_chunk_size(&self.line()?).map_err(bad)? {
            self.append(size, body)?;
            if !is_empty(&self.line()?) {
                return Err(bad("a chunk is longer than its size"));
            }
        }
        // Fields may follow the last chunk.
        while !is_empty(&self.line()?) {}
        Ok(())
    }

    fn line(&mut self) -> Result<Vec<u8>, Stop> {
        let mut line = Vec::new();
        while !line.ends_with(b"\n") {
            if line.len() == LONGEST_HEAD {
                return Err(bad("a line among the chunks is too long"));
            }
            self.append(1, &mut line)?;
        }
        Ok(line)
    }

    fn append(&mut self, count: usize, body: &mut Vec<u8>) -> Result<(), Stop> {
        if count > LONGEST_BODY - body.len() {
            return Err(Stop::Refused("413 Content Too Large", format!("a body may have {LONGEST_BODY} bytes")));
        }
        loop {
            match self.stream.take(count) {
                Some(bytes) => return Ok(body.write_all(bytes)?),
                None => self.fill()?,
            }
        }
    }

    fn fill(&mut self) -> Result<(), Stop> {
        self.stream.fill(|buffer| self.socket.read(buffer))?.then_some(()).ok_or(Stop::Closed)
    }
}

fn is_empty(line: &[u8]) -> bool {
    matches!(line, b"\r\n" | b"\n")
}

fn owned(head: &Head) -> Request {
    let [method, target] = [head.method, head.target].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    let keeps_alive = head.minor_version > 0 && !has(head, "connection", "close");
    Request { method, target, body: Vec::new(), keeps_alive }
}

fn framing(head: &Head) -> Result<Framing, Stop> {
    let [hosts, lengths, codings] = ["host", "content-length", "transfer-encoding"].map(|name| values(head, name));
    let length = match (&*lengths, &*codings) {
        _ if hosts.len() > 1 || hosts.is_empty() && head.minor_version > 0 => {
            return Err(bad("a request has one `Host`"));
        }
        ([], []) => Some(0),
        ([], [coding]) if coding.eq_ignore_ascii_case(b"chunked") => None,
        ([], _) => return Err(Stop::Refused("501 Not Implemented", "the only transfer coding is `chunked`".into())),
        ([digits], []) if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) => {
            Some(String::from_utf8_lossy(digits).parse().unwrap_or(usize::MAX))
        }
        // A proxy in front might read such a request otherwise.
        _ => return Err(bad("the length of the body is not clear")),
    };
    let is_welcome = head.minor_version > 0 && length.is_none_or(|length| length <= LONGEST_BODY);
    Ok(Framing { length, expects_continue: is_welcome && has(head, "expect", "100-continue") })
}

fn values<'a>(head: &Head<'a>, name: &str) -> Vec<&'a [u8]> {
    head.fields.iter().filter(|field| field.0.eq_ignore_ascii_case(name.as_bytes())).map(|field| field.1).collect()
}

/// Whether `word` is in the list of a field with this name.
fn has(head: &Head, name: &str, word: &str) -> bool {
    let mut words = values(head, name).into_iter().flat_map(|list| list.split(|&byte| byte == b','));
    words.any(|it| it.trim_ascii().eq_ignore_ascii_case(word.as_bytes()))
}

fn bad(explanation: impl ToString) -> Stop {
    Stop::Refused("400 Bad Request", explanation.to_string())
}
