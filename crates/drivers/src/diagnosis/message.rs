//! The message and the notes of a syntax error.

use crate::error::wording::{expected_found, quote};
use crate::error::{ErrorKind, Locator, Note, Report};
use crate::guide::Blame;
use crate::input::Cursor;
use crate::lexer::{Candidates, LexicalError};
use crate::lr::{Frontier, Recognizer};
use crate::source::Scanner;
use crate::token::Token;
use alloc::{format, string::String, vec::Vec};
use core::ops::Range;
use grammar_tables::grammar::{Bracket, GrammarTables};
use grammar_tables::{END, INVALID, MISALIGNED, TokenKind};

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

    let mut diagnosis = Diagnosis { grammar, text, expected: &expected, locator, report };
    match scanner.error_in(found, cursor) {
        Some(error) => diagnosis.invalid_text(&error),
        None if found.kind == END => diagnosis.early_end(mode),
        None if found.kind == MISALIGNED => {
            (diagnosis.report.kind, diagnosis.report.message) =
                (ErrorKind::Indentation, words.unwrap_or_default().into())
        }
        None if found.start == found.end => diagnosis.found(words.unwrap_or_else(|| grammar.token_name(found.kind))),
        None => diagnosis.found(&quote(found.text(text))),
    }
    if let Some(opener) = bracket.filter(|&opener| found.kind != INVALID && Some(opener) != mode) {
        diagnosis.open_bracket(opener, found.kind);
    }
    diagnosis.report
}

/// Sorted, and each name once, though tokens may share one.
fn names(grammar: &GrammarTables, tokens: &[TokenKind]) -> Vec<String> {
    let mut names: Vec<String> = Vec::with_capacity(tokens.len());
    for name in tokens.iter().map(|&token| grammar.token_name(token)) {
        if let Err(at) = names.binary_search_by(|other| other.as_str().cmp(name)) {
            names.insert(at, name.into());
        }
    }
    names
}

/// An error being written. Every program links this, so what is called often is kept out of line.
struct Diagnosis<'a, 'i> {
    grammar: &'a GrammarTables<'a>,
    text: &'a str,
    expected: &'a [TokenKind],
    locator: &'a mut Locator<'i>,
    report: Report,
}

impl Diagnosis<'_, '_> {
    #[inline(never)]
    fn found(&mut self, found: &str) {
        self.report.message = expected_found(&self.report.expected, found);
    }

    fn early_end(&mut self, mode: Option<Token>) {
        self.report.kind = ErrorKind::UnexpectedEnd;
        self.report.is_incomplete = !self.expected.is_empty();
        let Some(opener) = mode else { return self.found(self.grammar.token_name(END)) };
        let (quoted, position) = (quote(opener.text(self.text)), self.locator.position(opener.start));
        self.found(&format!("end of input inside the {quoted} opened at {position}"));
        self.note(opener.span(), format!("this {quoted} is never closed"));
    }

    fn invalid_text(&mut self, error: &LexicalError) {
        self.report.kind = ErrorKind::InvalidText;
        let text = &self.text[self.report.span.clone()];
        match error {
            LexicalError::External(Some(failure)) if *failure != "()" => {
                self.found(&format!("{}: {failure}", quote(text)))
            }
            LexicalError::External(_) => self.found(&quote(text)),
            LexicalError::Stray => {
                self.found(&quote(text));
                if text.starts_with(char::is_whitespace) {
                    let hint = r#"the grammar does not skip this whitespace; `skip r"\s+";` would"#;
                    self.report.notes.push(Note::hint(hint.into()));
                }
            }
            LexicalError::Unfinished { candidates } => {
                self.report.is_incomplete = candidates.iter().any(|token| self.could_stand_here(token));
                self.found(&self.attempt("unfinished", *candidates, text));
            }
            LexicalError::Broken { at, candidates } => {
                self.found(&self.attempt("malformed", *candidates, text));
                if let (Some(name), Some(next)) = (self.likely_name(*candidates), self.text[*at..].chars().next()) {
                    let span = *at..at + next.len_utf8();
                    self.note(span.clone(), format!("{name} cannot go on with {}", quote(&self.text[span])));
                }
            }
            LexicalError::Unclosed { opener, closer, is_line } => {
                let (quoted, closer) = (quote(opener.text(self.text)), quote(closer));
                self.report.span = opener.span();
                self.report.is_incomplete = self.could_stand_here(opener.kind);
                let place = if *is_line { " on a line of its own" } else { "" };
                self.report.message = format!("unclosed {quoted}: expected {closer}{place}, found end of input");
            }
        }
    }

    /// The start of a token, with the token's name if that says more than the text does.
    #[inline(never)]
    fn attempt(&self, adjective: &str, candidates: Candidates, text: &str) -> String {
        match self.likely_name(candidates) {
            Some(name) => format!("{} ({adjective} {name})", quote(text)),
            None => quote(text),
        }
    }

    /// The name of the pattern that some text was meant to be.
    fn likely_name(&self, candidates: Candidates) -> Option<&str> {
        let likely = candidates.iter().min_by_key(|&token| !self.could_stand_here(token))?;
        Some(self.grammar.token_name(likely)).filter(|name| !name.starts_with(['`', '/']))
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
        self.note(opener.span(), format!("this {} {state}", quote(opener.text(self.text))));
    }

    fn could_stand_here(&self, token: TokenKind) -> bool {
        self.grammar.is_skipped(token) || self.expected.contains(&token)
    }

    #[inline(never)]
    fn note(&mut self, span: Range<usize>, message: String) {
        self.report.notes.push(Note::at(span, message, self.locator));
    }
}
