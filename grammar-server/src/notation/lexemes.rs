//! Splits any text into Rust's tokens, and goes on after what is none.

use crate::protocol::Text;
use grammar_core::cfg::Diagnostic;
use grammar_core::notation::lexeme_end;
use std::ops::Range;

/// How many strings of several lines are each suspected of lacking a quote.
const MAX_SUSPECTS: usize = 16;

/// A word, a literal, a doc comment, one sign, or some text that is a mistake.
#[derive(Clone)]
pub struct Lexeme<'t> {
    /// Its text. It is empty for a mistake.
    pub text: &'t str,
    /// Its bytes. Once an opening bracket is paired, these run on to its closer.
    pub span: Range<usize>,
    /// For such a bracket, the positions of the lexemes inside.
    pub inside: Range<usize>,
    /// The position of the next lexeme that is not inside it.
    pub next: usize,
}

impl<'t> Lexeme<'t> {
    /// The name that it is, without any `r#`.
    pub fn word(&self) -> Option<&'t str> {
        let is_word = self.text.starts_with(|first: char| first.is_alphabetic() || first == '_') && !self.is_literal();
        is_word.then(|| self.text.trim_start_matches("r#"))
    }

    /// Whether it is a string or a character.
    pub fn is_literal(&self) -> bool {
        self.text.len() > 1 && self.text.contains(['"', '\'']) && !self.is_doc()
    }

    pub fn is_doc(&self) -> bool {
        self.text.starts_with("///") || self.text.starts_with("/**")
    }

    pub fn is_opener(&self) -> bool {
        matches!(self.text, "(" | "[" | "{")
    }
}

/// Text that is no token, or a bracket that has no partner.
#[derive(Clone)]
pub struct Mistake {
    pub span: Range<usize>,
    pub message: String,
}

#[derive(Default)]
pub struct Scanned<'t> {
    pub lexemes: Vec<Lexeme<'t>>,
    /// The comments, with the end of their line if they run to it.
    pub comments: Vec<Range<usize>>,
    pub mistakes: Vec<Mistake>,
}

impl<'t> Scanned<'t> {
    /// The lexemes at these `positions` that are in no further brackets.
    pub fn level(&self, positions: Range<usize>) -> Vec<&Lexeme<'t>> {
        let all = std::iter::successors(Some(positions.start), |&at| Some(self.lexemes.get(at)?.next));
        all.take_while(|&at| at < positions.end).map(|at| &self.lexemes[at]).collect()
    }
}

pub fn scan(text: &Text) -> Scanned<'_> {
    let mut best = scan_with(text, None);
    // A missing quote turns all the strings after it inside out. The first that is wrong then has a line break in it.
    let suspects = best.lexemes.iter().filter(|it| text.as_str()[it.span.clone()].contains('\n') && it.is_literal());
    for suspect in Vec::from_iter(suspects.map(|it| it.span.start).take(MAX_SUSPECTS)) {
        if best.mistakes.is_empty() {
            break;
        }
        let other = scan_with(text, Some(suspect));
        let is_only_mistake = other.mistakes.len() == 1;
        if other.mistakes.len() < best.mistakes.len() || is_only_mistake {
            best = other;
        }
        if is_only_mistake {
            break;
        }
    }
    best
}

/// Takes the string that starts at `unclosed` to lack its closing quote.
fn scan_with(text: &Text, unclosed: Option<usize>) -> Scanned<'_> {
    let (mut scanned, whole, mut start) = (Scanned::default(), text.as_str(), 0);
    while start < whole.len() {
        let line_end = || text.line(text.line_of(start)).end;
        let (mut end, error) = lexeme_end(if unclosed == Some(start) { &whole[..line_end()] } else { whole }, start);
        let mut written = &whole[start..end];
        if let Some(error) = error {
            // The rest of the line is the inside of what is never closed.
            let is_opener = written == "/*" || written.find(['"', '\'']) == Some(written.len() - 1);
            let span = start..end.min(line_end());
            (end, written) = (if is_opener { line_end() } else { span.end }, "");
            scanned.mistakes.push(Mistake { span, message: Diagnostic::to_string(&error) });
        }
        let lexeme = Lexeme { text: written, span: start..end, inside: 0..0, next: scanned.lexemes.len() + 1 };
        let is_comment = written.starts_with("//") || written.starts_with("/*");
        scanned.comments.extend(is_comment.then(|| start..end + usize::from(written.starts_with("//"))));
        if !written.starts_with(char::is_whitespace) && (!is_comment || lexeme.is_doc()) {
            scanned.lexemes.push(lexeme);
        }
        start = end;
    }
    scanned
}

/// The width of the indentation of the line of `offset`, and whether only that comes before it.
pub fn margin(text: &Text, offset: usize) -> (usize, bool) {
    let width = text.indentation(offset).len();
    (width, text.line(text.line_of(offset)).start + width == offset)
}
