//! The head of an HTTP/1.1 request, and the line that starts a chunk of a body, as RFC 9112 has them.

/// All that comes before a request's body. It borrows from the input.
#[derive(Debug)]
pub struct Head<'a> {
    pub method: &'a [u8],
    pub target: &'a [u8],
    /// 0 for HTTP/1.0, and 1 for HTTP/1.1.
    pub minor_version: u8,
    /// The name and the value of each field.
    pub fields: Vec<(&'a [u8], &'a [u8])>,
}

grammar_runtime::grammar! {
    #![bytes]
    // A name could be a target or a value too. Only its place tells.
    #![contextual]
    pub mod http;

    #[display("a name")] token NAME = r"[!#$%&'*+.^_`|~0-9A-Za-z-]+";
    #[display("a target")] token TARGET = r"[^\x00-\x20\x7f]+";
    #[display("a version")] token VERSION = r"HTTP/1\.[01]";
    #[display("`:`")] token COLON = r":[ \t]*";
    #[display("a value")] token VALUE = r"[^\x00-\x20\x7f][^\x00-\x08\x0a-\x1f\x7f]*";
    #[display("the end of the line")] token END = r"\r?\n";

    pub head -> Head<'input>
        = END* method:NAME " " target:TARGET " " version:VERSION END fields:field* END => {
            Head { method, target, minor_version: version[7] - b'0', fields }
        };

    field -> (&[u8], &[u8]) = name:NAME COLON value:VALUE? END => { (name, value.unwrap_or_default().trim_ascii_end()) };

    pub chunk_size -> usize = digits:r"[0-9A-Fa-f]+" r"[ \t]*;[^\r\n]*"? END => {
        usize::from_str_radix(str::from_utf8(digits)?, 16)?
    };
}
