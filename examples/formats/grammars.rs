//! Five everyday formats. Their tokens overlap, so each grammar lets the parser say which can come next.

grammar_runtime::grammar! {
    #![contextual]
    /// RFC 4180, with any line break.
    pub mod csv;

    token PLAIN = r#"[^,"\r\n]+"#;
    token QUOTED = r#""([^"]|"")*""#;

    pub file -> Vec<Vec<String>> = record*;
    record -> Vec<String> = fields:field ++ "," ("\r\n" | "\n" | "\r" | @end);
    field -> String
        = text:PLAIN? => { text.unwrap_or_default().to_owned() }
        | text:QUOTED => { text[1..text.len() - 1].replace("\"\"", "\"") };
}

pub type Settings<'a> = Vec<(&'a str, &'a str)>;

grammar_runtime::grammar! {
    #![contextual]
    /// Settings, and then sections of them.
    pub mod ini;

    layout { newline NEWLINE; }
    skip r"\s+";
    token COMMENT = r"[;#].*";
    token KEY = r"[^\s=;#\[]([^=\r\n]*[^\s=])?";
    token VALUE = r"\S([^\r\n]*\S)?";
    token TITLE = r"[^\s\]]([^\]\r\n]*[^\s\]])?";

    pub file -> (Settings<'input>, Vec<(&'input str, Settings<'input>)>) = settings ("[" title:TITLE "]" NEWLINE settings:settings)*;
    settings -> Settings<'input> = lines:line* => { lines.into_iter().flatten().collect() };
    line -> Option<(&'input str, &'input str)>
        = key:KEY "=" value:VALUE? NEWLINE => { Some((key, value.unwrap_or_default())) }
        | COMMENT NEWLINE => { None };
}

#[derive(Debug, PartialEq)]
pub struct Version<'a> {
    pub numbers: [u64; 3],
    pub pre_release: Vec<&'a str>,
    pub build: Vec<&'a str>,
}

grammar_runtime::grammar! {
    #![contextual]
    /// Semantic Versioning 2.0.0, one version a line.
    pub mod semver;

    token NUMBER = r"0|[1-9][0-9]*";
    token WORD = r"[0-9]*[A-Za-z-][0-9A-Za-z-]*";
    token BUILD = r"[0-9A-Za-z-]+";

    pub file -> Vec<Version<'input>> = (version:version (r"\r?\n" | @end))*;
    #[display("a version")]
    version -> Version<'input>
        = major:number "." minor:number "." patch:number pre:["-" (NUMBER | WORD) ++ "."] build:["+" BUILD ++ "."] => {
            Version { numbers: [major, minor, patch], pre_release: pre.unwrap_or_default(), build: build.unwrap_or_default() }
        };
    number -> u64 = digits:NUMBER => { digits.parse()? };
}

#[derive(Debug, PartialEq)]
pub struct Url<'a> {
    pub scheme: &'a str,
    /// The user with its `@`, the host and the port.
    pub authority: Option<(Option<&'a str>, Option<&'a str>, Option<&'a str>)>,
    pub path: Option<&'a str>,
    pub query: Option<&'a str>,
    pub fragment: Option<&'a str>,
}

grammar_runtime::grammar! {
    #![contextual]
    /// RFC 3986, one URL a line.
    pub mod url;

    pattern PLAIN = r"[A-Za-z0-9._~!$&'()*+,;=-]|%[[:xdigit:]]{2}";
    pattern SEGMENT = r"((?&PLAIN)|[:@])+";
    token SCHEME = r"[A-Za-z][A-Za-z0-9+.-]*";
    token USER = r"((?&PLAIN)|:)*@";
    token HOST = r"(?&PLAIN)+|\[[[:xdigit:]:.]+\]";
    token PORT = r":[0-9]*";
    token PATH = r"(/(?&SEGMENT)?)+";
    token BARE_PATH = r"/?(?&SEGMENT)(?&PATH)?|/";
    token QUERY = r"\?((?&PLAIN)|[:@/?])*";
    token FRAGMENT = r"#((?&PLAIN)|[:@/?])*";

    pub file -> Vec<Url<'input>> = (url:url (r"\r?\n" | @end))*;
    #[display("a URL")]
    url -> Url<'input>
        = scheme:SCHEME ":" "//" authority:(USER? HOST? PORT?) path:PATH? query:QUERY? fragment:FRAGMENT? => {
            Url { scheme, authority: Some(authority), path, query, fragment }
        }
        | scheme:SCHEME ":" path:BARE_PATH? query:QUERY? fragment:FRAGMENT? => {
            Url { scheme, authority: None, path, query, fragment }
        };
}

#[derive(Debug, PartialEq)]
pub struct Request<'a> {
    pub client: &'a str,
    pub user: &'a str,
    pub time: &'a str,
    pub line: &'a str,
    pub status: u16,
    pub size: u64,
    pub referrer_and_agent: Option<(&'a str, &'a str)>,
}

grammar_runtime::grammar! {
    #![contextual]
    /// A web server's log, in the common or the combined format.
    pub mod log;

    token WORD = r"\S+";
    token TIME = r"[0-9]{2}/[A-Z][a-z]{2}/[0-9]{4}(:[0-9]{2}){3} [+-][0-9]{4}";
    token TEXT = r#"([^"\\\r\n]|\\.)+"#;
    token STATUS = r"[0-9]{3}";
    token SIZE = r"[0-9]+";

    pub file -> Vec<Request<'input>> = (request:request (r"\r?\n" | @end))*;
    #[display("a request")]
    request -> Request<'input>
        = client:WORD " " WORD " " user:WORD " [" time:TIME "] " line:quoted " " status:STATUS " " size:size
          referrer_and_agent:[" " quoted " " quoted] => {
            Request { client, user, time, line, status: status.parse()?, size, referrer_and_agent }
        };
    quoted -> &'input str = '"' text:TEXT? '"' => { text.unwrap_or_default() };
    size -> u64 = digits:SIZE => { digits.parse()? } | "-" => { 0 };
}
