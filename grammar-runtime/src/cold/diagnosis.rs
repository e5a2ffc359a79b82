//! Words a syntax error.

use super::graph::{Graph, Top};
use super::scanner::Defect;
use crate::error::wording::{expected_found, quote};
use crate::error::{ErrorKind, Locator, Note, Report};
use crate::info::{Bracket, Info};
use crate::lexer::{Candidates, Flaw};
use crate::machine::{END, Lexeme, TokenKind};
use alloc::{format, string::String, vec::Vec};
use core::ops::Range;

/// Where a parse could not go on.
pub(crate) struct Stuck<'a> {
    /// The stacks before `found`.
    pub top: Top,
    pub found: Lexeme,
    /// What is wrong with `found`, if it is invalid.
    pub defect: Option<&'a Defect<'a>>,
    /// The innermost bracket that is open.
    pub bracket: Option<Lexeme>,
    /// If the input has ended, the opener of the innermost mode that is still pushed.
    pub mode: Option<Lexeme>,
}

/// The error for a parse that is stuck.
pub(crate) fn diagnose(graph: &mut Graph, locator: &mut Locator, text: &str, stuck: &Stuck) -> Report {
    let (info, found) = (&graph.tables.info, stuck.found);
    let may_end = |token| token != END || stuck.mode.is_none();
    let expected: Vec<_> = info.tokens().filter(|&token| may_end(token) && graph.takes(stuck.top, token)).collect();
    let mut report = Report::new(ErrorKind::UnexpectedToken, found.span(), String::new(), locator);
    report.expected = names(info, &expected);

    let mut diagnosis = Diagnosis { info, text, expected: &expected, locator, report };
    match stuck.defect {
        Some(defect) => diagnosis.invalid_text(defect),
        None if found.kind == END => diagnosis.early_end(stuck.mode),
        None if found.start == found.end => diagnosis.found(info.token_name(found.kind)),
        None => diagnosis.found(&quote(&text[found.span()])),
    }
    if let Some(opener) = stuck.bracket.filter(|&opener| stuck.defect.is_none() && Some(opener) != stuck.mode) {
        diagnosis.open_bracket(opener, found.kind);
    }
    diagnosis.report
}

/// Sorted, and each name once, though tokens may share one.
fn names(info: &Info, tokens: &[TokenKind]) -> Vec<String> {
    let mut names: Vec<String> = Vec::with_capacity(tokens.len());
    for name in tokens.iter().map(|&token| info.token_name(token)) {
        if let Err(at) = names.binary_search_by(|other| other.as_str().cmp(name)) {
            names.insert(at, name.into());
        }
    }
    names
}

/// An error being worded. Every program links this, so what is called often is kept out of line.
struct Diagnosis<'a, 'i> {
    info: &'a Info<'a>,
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

    fn early_end(&mut self, mode: Option<Lexeme>) {
        self.report.kind = ErrorKind::UnexpectedEnd;
        self.report.is_incomplete = !self.expected.is_empty();
        let Some(opener) = mode else { return self.found(self.info.token_name(END)) };
        let (quoted, position) = (quote(&self.text[opener.span()]), self.locator.position(opener.start));
        self.found(&format!("end of input inside the {quoted} opened at {position}"));
        self.note(opener.span(), format!("this {quoted} is never closed"));
    }

    fn invalid_text(&mut self, defect: &Defect) {
        self.report.kind = ErrorKind::InvalidText;
        let text = &self.text[self.report.span.clone()];
        match defect {
            Defect::External(Some(failure)) if failure != "()" => self.found(&format!("{}: {failure}", quote(text))),
            Defect::External(_) => self.found(&quote(text)),
            Defect::Flaw(Flaw::Stray) => {
                self.found(&quote(text));
                if text.starts_with(char::is_whitespace) {
                    let hint = r#"the grammar does not skip this whitespace; `skip r"\s+";` would"#;
                    self.report.notes.push(Note::hint(hint.into()));
                }
            }
            Defect::Flaw(Flaw::Unfinished { candidates }) => {
                self.report.is_incomplete = candidates.iter().any(|token| self.could_stand_here(token));
                self.found(&self.attempt("unfinished", *candidates, text));
            }
            Defect::Flaw(Flaw::Broken { at, candidates }) => {
                self.found(&self.attempt("malformed", *candidates, text));
                if let (Some(name), Some(next)) = (self.likely_name(*candidates), self.text[*at..].chars().next()) {
                    let span = *at..at + next.len_utf8();
                    self.note(span.clone(), format!("{name} cannot go on with {}", quote(&self.text[span])));
                }
            }
            Defect::Flaw(Flaw::Unclosed { opener, closer, token }) => {
                let (quoted, closer) = (quote(&self.text[opener.clone()]), quote(closer));
                self.report.span = opener.clone();
                self.report.is_incomplete = self.could_stand_here(*token);
                self.report.message = format!("unclosed {quoted}: expected {closer}, found end of input");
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
        Some(self.info.token_name(likely)).filter(|name| !name.starts_with(['`', '/']))
    }

    /// Points at the opener where its closer is due, or the input ends, or another closer comes.
    fn open_bracket(&mut self, opener: Lexeme, found: TokenKind) {
        let Some(Bracket::Opens(class)) = self.info.bracket(opener.kind) else { return };
        let closer = Some(Bracket::Closes(class));
        let is_due = self.expected.iter().any(|&token| self.info.bracket(token) == closer);
        let is_mismatched = matches!(self.info.bracket(found), Some(Bracket::Closes(other)) if other != class);
        let state = match found {
            END => "is never closed",
            _ if is_due || is_mismatched => "is still open",
            _ => return,
        };
        self.note(opener.span(), format!("this {} {state}", quote(&self.text[opener.span()])));
    }

    fn could_stand_here(&self, token: TokenKind) -> bool {
        self.info.is_skipped(token) || self.expected.contains(&token)
    }

    #[inline(never)]
    fn note(&mut self, span: Range<usize>, message: String) {
        self.report.notes.push(Note::at(span, message, self.locator));
    }
}

impl Lexeme {
    fn span(self) -> Range<usize> {
        self.start..self.end
    }
}
