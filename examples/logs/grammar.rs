//! One line of a web server's log, in the Common or the Combined Log Format.

/// What the statistics need of a line. It borrows from the stream.
#[derive(Debug)]
pub struct Entry<'a> {
    /// As the client sent it, such as `GET /index.html HTTP/1.1`. It may be anything.
    pub request: &'a [u8],
    pub status: u16,
    /// The bytes of the response's body.
    pub size: u64,
}

fn number(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |number, digit| number.saturating_mul(10).saturating_add(u64::from(digit - b'0')))
}

grammar_runtime::grammar! {
    // A log holds what clients sent, which need not be UTF-8.
    #![bytes]
    #![contextual]
    pub mod log;

    #[display("a field")] token FIELD = r"[^ \r\n]+";
    #[display("a time in brackets")] token TIME = r"\[[^\]\r\n]*\]";
    #[display("a quoted text")] token QUOTED = r#""([^"\\\r\n]|\\[^\r\n])*""#;
    #[display("a status")] token STATUS = r"[1-5][0-9][0-9]";
    #[display("a size")] token SIZE = r"[0-9]+";
    #[display("the end of the line")] token END = r"\r?\n";
    // Servers add what they like here: the referrer, the browser, timings.
    #[display("more fields")] token REST = r" [^\r\n]*";

    // A blank line has no entry.
    pub line -> Option<Entry<'input>> = entry:entry (END | @end) => { Some(entry) } | " "* END => { None };

    entry -> Entry<'input>
        = FIELD " " FIELD " " FIELD " " TIME " " request:QUOTED " " status:STATUS " " size:size REST? => {
            Entry { request: &request[1..request.len() - 1], status: number(status) as u16, size }
        };

    size -> u64 = digits:SIZE => { number(digits) } | "-" => { 0 };
}
