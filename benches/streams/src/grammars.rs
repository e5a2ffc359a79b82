//! Each grammar has one entry for a record, and one for a whole file, so that `stream_*` and `parse_*` do the same work.

use grammar_runtime::grammar;

/// How many fields have been read, and how many bytes they have.
#[derive(Debug, Default, PartialEq)]
pub struct Tally(pub usize, pub usize);

impl Tally {
    pub fn add(&mut self, length: usize) {
        (self.0, self.1) = (self.0 + 1, self.1 + length);
    }
}

/// The value of a quoted field.
fn unquote(field: &[u8]) -> std::borrow::Cow<'_, [u8]> {
    let (inside, mut is_first) = (&field[1..field.len() - 1], false);
    if !inside.contains(&b'"') {
        return inside.into();
    }
    let mut value = inside.to_vec();
    value.retain(|&byte| {
        is_first ^= byte == b'"';
        byte != b'"' || is_first
    });
    value.into()
}

grammar! {
    #![bytes]
    pub mod csv;
    use std::borrow::Cow;

    token PLAIN = r#"[^,"\r\n]+"#;
    token QUOTED = r#""([^"]|"")*""#;
    token END = r"\r?\n";

    pub record -> Vec<Cow<[u8]>> = fields:field ++ "," (END | @end) => { fields };
    field -> Cow<[u8]> = text:PLAIN => { text.into() } | text:QUOTED => { unquote(text) } | => { Cow::default() };

    pub file -> Tally = => { Tally::default() } | mut tally:file fields:record => {
        fields.iter().for_each(|field| tally.add(field.len()));
        tally
    };
}

pub enum Json<'a> {
    Scalar(&'a str),
    Array(Vec<Json<'a>>),
    Object(Vec<(&'a str, Json<'a>)>),
}

impl Json<'_> {
    pub fn size(&self) -> usize {
        match self {
            Json::Scalar(text) => text.len(),
            Json::Array(items) => items.len(),
            Json::Object(members) => members.len(),
        }
    }
}

grammar! {
    pub mod json;

    skip r"[ \t\r\n]+";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    pub value -> Json<'input>
        = "{" members:(STRING ":" value) ** "," "}" => { Json::Object(members) }
        | "[" items:value ** "," "]" => { Json::Array(items) }
        | text:(STRING | NUMBER | "true" | "false" | "null") => { Json::Scalar(text) };

    pub file -> Tally = => { Tally::default() } | mut tally:file value:value => { tally.add(value.size()); tally };
}

grammar! {
    #![bytes]
    #![contextual]
    pub mod log;

    token FIELD = r"[^ \r\n]+";
    token TIME = r"\[[^\]\r\n]*\]";
    token QUOTED = r#""([^"\\\r\n]|\\[^\r\n])*""#;
    token NUMBER = r"[0-9]+";

    pub line -> (&[u8], u64)
        = FIELD " " FIELD " " FIELD " " TIME " " request:QUOTED " " NUMBER " " size:NUMBER (" " QUOTED)* "\n" => {
            (request, str::from_utf8(size)?.parse()?)
        };

    pub file -> Tally = => { Tally::default() } | mut tally:file line:line => { tally.add(line.1 as usize); tally };
}
