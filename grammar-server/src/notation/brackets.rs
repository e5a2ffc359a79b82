//! Pairs the brackets of any text.
//!
//! Where a kind of bracket opens more often than it closes, the indentation says which is left open: the first whose
//! line is followed by one that is no deeper, and that starts with no closer. Balanced brackets are never doubted.

use super::lexemes::{Mistake, Scanned, margin};
use crate::protocol::Text;

const OPENERS: [&str; 3] = ["(", "[", "{"];
const CLOSERS: [&str; 3] = [")", "]", "}"];

/// Gives each opener its extent, and adds the brackets that have no partner to the mistakes.
pub fn pair(text: &Text, scanned: &mut Scanned) {
    let count = |bracket| scanned.lexemes.iter().filter(|lexeme| lexeme.text == bracket).count() as isize;
    let surplus = [0, 1, 2].map(|kind| count(OPENERS[kind]) - count(CLOSERS[kind]));
    let mut pairing = Pairing { scanned, surplus, open: Vec::new() };
    for position in 0..pairing.scanned.lexemes.len() {
        let lexeme = &pairing.scanned.lexemes[position];
        let kind_in = |brackets: [&str; 3]| brackets.iter().position(|&bracket| bracket == lexeme.text);
        let (opens, closes, is_semicolon) = (kind_in(OPENERS), kind_in(CLOSERS), lexeme.text == ";");
        let (indentation, opens_line) = margin(text, lexeme.span.start);
        while let Some(&last) = pairing.open.last().filter(|last| pairing.surplus[last.kind] > 0) {
            let is_left = opens_line && indentation < last.indentation + usize::from(closes.is_none());
            if !(is_left || closes.is_some_and(|kind| kind != last.kind) || is_semicolon && OPENERS[last.kind] == "(") {
                break;
            }
            pairing.leave_open(position);
        }
        pairing.open.extend(opens.map(|kind| Open { position, kind, indentation }));
        if let Some(kind) = closes {
            pairing.close(position, kind, indentation);
        }
    }
    while !pairing.open.is_empty() {
        pairing.leave_open(pairing.scanned.lexemes.len());
    }
}

#[derive(Clone, Copy)]
struct Open {
    position: usize,
    kind: usize,
    /// That of its line.
    indentation: usize,
}

struct Pairing<'a, 't> {
    scanned: &'a mut Scanned<'t>,
    /// By kind: how many more openers than closers have not yet been blamed.
    surplus: [isize; 3],
    open: Vec<Open>,
}

impl Pairing<'_, '_> {
    fn close(&mut self, position: usize, kind: usize, indentation: usize) {
        let is_too_deep =
            |last: &Open| self.surplus[kind] < 0 && CLOSERS[kind] == "}" && indentation > last.indentation;
        match self.open.pop_if(|last| last.kind == kind && !is_too_deep(last)) {
            Some(opener) => self.extend(opener, position, position + 1),
            None => {
                self.surplus[kind] += 1;
                self.blame(position, format!("this `{}` has no `{}` to close", CLOSERS[kind], OPENERS[kind]));
            }
        }
    }

    /// Ends the innermost open bracket before the lexeme at `position`.
    fn leave_open(&mut self, position: usize) {
        let opener = self.open.pop().expect("a bracket is open");
        self.surplus[opener.kind] -= 1;
        self.blame(opener.position, format!("this `{}` is never closed", OPENERS[opener.kind]));
        self.extend(opener, position, position);
    }

    fn extend(&mut self, opener: Open, inside_end: usize, next: usize) {
        let end = self.scanned.lexemes[next - 1].span.end;
        let lexeme = &mut self.scanned.lexemes[opener.position];
        (lexeme.span.end, lexeme.inside, lexeme.next) = (end, opener.position + 1..inside_end, next);
    }

    fn blame(&mut self, position: usize, message: String) {
        self.scanned.mistakes.push(Mistake { span: self.scanned.lexemes[position].span.clone(), message });
    }
}
