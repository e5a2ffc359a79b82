//! The message and the notes of a syntax error.

use crate::abridge::add_name;
use crate::error::wording::{OneOf, Quoted, without_article};
use crate::error::{ErrorKind, Locator, Note, Report};
use crate::guide::Blame;
use crate::input::Cursor;
use crate::lexer::{Candidates, LexicalError};
use crate::lr::{Frontier, Recognizer};
use crate::source::Scanner;
use crate::token::{Token, slice};
use alloc::{fmt::format, string::String, vec::Vec};
use core::{fmt::Arguments, ops::Range};
use grammar_tables::grammar::{Bracket, GrammarTables};
use grammar_tables::{END, Encoding, INVALID, MISALIGNED, TokenKind};

/// How text differs from an expected literal that it looks like, if it is invalid.
const NO_TOKEN: &str = "where it is no token: in another mode, or run together with what follows";

/// Where a parse could not go on.
pub(crate) struct ErrorSite {
    /// The stacks before `found`.
    pub frontier: Frontier,
    pub found: Token,
    /// The cursor after `found`.
    pub cursor: Cursor,
    /// The innermost bracket that is open.
    pub bracket: Option<Token>,
}

/// The error of a parse that cannot go on at `site`.
pub(crate) fn syntax_error(
    scanner: &mut Scanner,
    recognizer: &mut Recognizer,
    locator: &mut Locator,
    &ErrorSite { frontier, found, cursor, bracket }: &ErrorSite,
) -> Report {
    let (grammar, text) = (&scanner.tables.grammar, scanner.input.text);
    let Blame { token: found, words, is_incomplete } = scanner.blame(found, cursor);
    let mode = scanner.open_mode(cursor).filter(|_| found.kind == END);
    let may_end = |token| token != END || mode.is_none();
    let mut expected = Vec::new();
    for token in grammar.tokens() {
        if may_end(token) && scanner.expects(recognizer, frontier, cursor, token) {
            expected.push(token);
        }
    }
    let mut report = Report::new(ErrorKind::UnexpectedToken, found.span(), String::new(), locator);
    (report.expected, report.is_incomplete) = (names(grammar, &expected), is_incomplete);

    let mut shown = names(grammar, &expected);
    if let Some(abridge) = scanner.tables.abridge {
        abridge(grammar, recognizer, frontier, &expected, &mut shown);
    }
    let mut diagnosis = Diagnosis {
        grammar,
        shown: &shown,
        text,
        encoding: scanner.tables.encoding(),
        expected: &expected,
        locator,
        report,
    };
    match scanner.error_in(found, cursor) {
        Some(error) => diagnosis.invalid_text(&error),
        None if found.kind == END => diagnosis.early_end(mode),
        None if found.kind == MISALIGNED => {
            (diagnosis.report.kind, diagnosis.report.message) =
                (ErrorKind::Indentation, words.unwrap_or_default().into())
        }
        None if found.start == found.end => {
            diagnosis.found(format_args!("{}", words.unwrap_or_else(|| grammar.token_name(found.kind))));
        }
        None => diagnosis.found_text(found.text(text), "as another token"),
    }
    if let Some(opener) = bracket.filter(|&opener| found.kind != INVALID && Some(opener) != mode) {
        diagnosis.open_bracket(opener, found.kind);
    }
    diagnosis.report
}

/// Sorted, and each name once, though tokens may share one.
#[inline(never)]
fn names(grammar: &GrammarTables, tokens: &[TokenKind]) -> Vec<String> {
    let mut names: Vec<String> = Vec::with_capacity(tokens.len());
    tokens.iter().for_each(|&token| add_name(&mut names, grammar.token_name(token)));
    names
}

/// An error being written. Every program links this, so what is called often is kept out of line.
struct Diagnosis<'a, 'i> {
    grammar: &'a GrammarTables<'a>,
    /// The names that stand for the expected tokens.
    shown: &'a [String],
    text: &'a [u8],
    encoding: Encoding,
    expected: &'a [TokenKind],
    locator: &'a mut Locator<'i>,
    report: Report,
}

impl<'a> Diagnosis<'a, '_> {
    #[inline(never)]
    fn found(&mut self, found: Arguments) {
        let [lead, comma] = if self.shown.is_empty() { ["unexpected ", ""] } else { ["expected ", ", found "] };
        self.say(format_args!("{lead}{}{comma}{found}", OneOf(self.shown)));
    }

    /// If an expected literal has the same text, it says `how` this differs.
    #[inline(never)]
    fn found_text(&mut self, text: &[u8], how: &str) {
        let is_same = |&token: &TokenKind| {
            self.grammar.is_literal(token) && self.grammar.samples.get(token.into()).as_bytes() == text
        };
        match self.expected.iter().any(is_same) {
            true => self.found(format_args!("the same text {how}")),
            false => self.found(format_args!("{}", Quoted(text, self.encoding))),
        }
    }

    fn early_end(&mut self, mode: Option<Token>) {
        self.report.kind = ErrorKind::UnexpectedEnd;
        self.report.is_incomplete = !self.expected.is_empty();
        let Some(opener) = mode else { return self.found(format_args!("end of input")) };
        let (quoted, position) = (Quoted(opener.text(self.text), self.encoding), self.locator.position(opener.start));
        self.found(format_args!("end of input inside the {quoted} opened at {position}"));
        self.note(Some(opener.span()), format_args!("this {quoted} is never closed"));
    }

    fn invalid_text(&mut self, error: &LexicalError) {
        self.report.kind = ErrorKind::InvalidText;
        let text = slice(self.text, self.report.span.start, self.report.span.end);
        match *error {
            LexicalError::External(Some(failure)) if failure != "()" => {
                self.found(format_args!("{}: {failure}", Quoted(text, self.encoding)))
            }
            LexicalError::Unfinished { candidates } => {
                self.report.is_incomplete = candidates.iter().any(|token| self.could_stand_here(token));
                self.attempt("unfinished", candidates, text);
            }
            LexicalError::Broken { at, candidates } => {
                if let (Some(name), Some((_, end))) =
                    (self.attempt("malformed", candidates, text), self.encoding.decode(self.text, at))
                {
                    self.note(
                        Some(at..end),
                        format_args!("{name} cannot go on with {}", Quoted(slice(self.text, at, end), self.encoding)),
                    );
                }
            }
            LexicalError::Unclosed { opener, ref closer, is_line } => {
                (self.report.span, self.report.is_incomplete) = (opener.span(), self.could_stand_here(opener.kind));
                let (opener, place) =
                    (Quoted(opener.text(self.text), self.encoding), if is_line { " on a line of its own" } else { "" });
                self.say(format_args!(
                    "unclosed {opener}: expected {}{place}, found end of input",
                    Quoted(closer, self.encoding)
                ));
            }
            LexicalError::Miscounted { opener, count } => {
                let (left, quoted) = (self.text.len() - opener.end, Quoted(opener.text(self.text), self.encoding));
                self.report.span = opener.span();
                self.report.is_incomplete = count > left && self.could_stand_here(opener.kind);
                match count > left {
                    true => self.say(format_args!("the count in {quoted} reaches past the end of input")),
                    false => self.say(format_args!("the count in {quoted} ends inside a character")),
                }
            }
            LexicalError::External(_) | LexicalError::Stray => {
                self.found_text(text, NO_TOKEN);
                let hint = match text.first() {
                    Some(b'\r' | b'\n') => {
                        "no token takes this line break; if lines mean nothing, `skip r\"[\\r\\n]\";` would"
                    }
                    Some(b' ' | b'\t') => "the grammar does not skip this whitespace; `skip r\"[ \\t]+\";` would",
                    _ => return,
                };
                self.note(None, format_args!("{hint}"));
            }
        }
    }

    /// Reports the start of a token, and gives the name of the pattern that it was meant to be, if it was one.
    #[inline(never)]
    fn attempt(&mut self, adjective: &str, candidates: Candidates, text: &[u8]) -> Option<&'a str> {
        let likely = candidates.iter().find(|&token| self.could_stand_here(token)).or(candidates.iter().next());
        let name = likely
            .map(|token| self.grammar.token_name(token))
            .filter(|name| !matches!(name.as_bytes(), [b'`' | b'/', ..]));
        match name {
            Some(name) => {
                self.found(format_args!("{} ({adjective} {})", Quoted(text, self.encoding), without_article(name)))
            }
            None => self.found_text(text, NO_TOKEN),
        }
        name
    }

    /// Points at the opener where its closer is due, or the input ends, or another closer comes.
    fn open_bracket(&mut self, opener: Token, found: TokenKind) {
        let Some(Bracket::Opens(class)) = self.grammar.bracket(opener.kind) else { return };
        let closer = Some(Bracket::Closes(class));
        let is_due = self.expected.iter().any(|&token| self.grammar.bracket(token) == closer);
        let is_mismatched = matches!(self.grammar.bracket(found), Some(Bracket::Closes(other)) if other != class);
        let state = match found {
            END => "is never closed",
            _ if is_due || is_mismatched => "is still open",
            _ => return,
        };
        self.note(Some(opener.span()), format_args!("this {} {state}", Quoted(opener.text(self.text), self.encoding)));
    }

    fn could_stand_here(&self, token: TokenKind) -> bool {
        self.grammar.is_skipped(token) || self.expected.contains(&token)
    }

    #[inline(never)]
    fn say(&mut self, message: Arguments) {
        self.report.message = format(message);
    }

    /// With no `span`, it is a hint.
    #[inline(never)]
    fn note(&mut self, span: Option<Range<usize>>, message: Arguments) {
        self.report.notes.push(Note::new(span, format(message), self.locator));
    }
}
