//! The kinds of mistake.

use crate::languages::Language;
use crate::outline::Outline;
use fastrand::Rng;
use std::ops::Range;

/// One edit of a valid text.
pub struct Mistake {
    pub span: Range<usize>,
    pub new: String,
}

type Make = fn(&Language, &str, &Outline, &mut Rng) -> Option<Mistake>;

pub const KINDS: [(&str, Make); 6] = [
    ("misspelt keyword", misspelt_keyword),
    ("closing line lost", closing_line_lost),
    ("closing quote lost", closing_quote_lost),
    ("foreign operator", foreign_operator),
    ("half-typed line", half_typed_line),
    ("pasted prose", pasted_prose),
];

const PROSE: [&str; 10] = [
    "Check this with the team before the release",
    "TODO: find out why it fails if the list is empty",
    "and then we return the result to the caller.",
    "This doesn't work for large files (see the notes)",
    "Step 2: copy the lines below, and run them again",
    "for now, keep the old name",
    "See https://example.org/guide for more",
    "Note that the end of the range is not included!",
    "if in doubt, ask",
    "Thanks, I will try \"the other way\" tomorrow",
];

impl Mistake {
    pub fn apply(&self, text: &str) -> String {
        [&text[..self.span.start], &self.new, &text[self.span.end..]].concat()
    }

    /// The lines, from 0, on which an error would be in the right place. A line that is lost can only be shown by the
    /// lines around it, or by the one that opens what it closed.
    pub fn lines(&self, text: &str, tree: &Outline, is_statement: fn(&str, &str) -> bool) -> Vec<usize> {
        let line = |offset: usize| text[..offset].matches('\n').count();
        let (own, lost) = (line(self.span.start), &text[self.span.clone()]);
        if !lost.ends_with('\n') {
            return vec![own];
        }
        let closer = self.span.end - lost.trim_start().len();
        let openers = [tree.start_of_parent(closer), tree.statement_around(closer..closer + 1, is_statement).start];
        vec![own - 1, own, line(openers[0]), line(openers[1])]
    }
}

fn token(text: &str, tree: &Outline, rng: &mut Rng, is_wanted: impl Fn(&str) -> bool) -> Option<Range<usize>> {
    rng.choice(tree.tokens().filter(|span| is_wanted(&text[span.clone()])).collect::<Vec<_>>())
}

/// The line of the byte `at`, with its line break.
fn line_at(text: &str, at: usize) -> Range<usize> {
    text[..at].rfind('\n').map_or(0, |end| end + 1)..text[at..].find('\n').map_or(text.len(), |length| at + length + 1)
}

/// Two letters change places, or one is lost, doubled or wrong.
fn misspelt_keyword(language: &Language, text: &str, tree: &Outline, rng: &mut Rng) -> Option<Mistake> {
    let span = token(text, tree, rng, |word| language.keywords.split(' ').any(|keyword| keyword == word))?;
    let mut letters: Vec<char> = text[span.clone()].chars().collect();
    let at = rng.usize(1..letters.len());
    match rng.u8(..4) {
        0 => letters.swap(at - 1, at),
        1 => _ = letters.remove(at),
        2 => letters.insert(at, letters[at]),
        _ => letters[at] = rng.lowercase(),
    }
    Some(Mistake { span, new: letters.into_iter().collect() })
}

/// A line of nothing but `end` and closing brackets, perhaps with a separator.
fn closing_line_lost(_: &Language, text: &str, tree: &Outline, rng: &mut Rng) -> Option<Mistake> {
    let only_closes =
        |line: &str| line.ends_with('\n') && line.replace("end", "").chars().all(|c| ")]},;: \t\r\n".contains(c));
    let closers = tree.tokens().filter(|span| ["end", ")", "]", "}"].contains(&&text[span.clone()]));
    let lines = closers.map(|span| line_at(text, span.start)).filter(|line| only_closes(&text[line.clone()]));
    Some(Mistake { span: rng.choice(lines.collect::<Vec<_>>())?, new: String::new() })
}

fn closing_quote_lost(_: &Language, text: &str, tree: &Outline, rng: &mut Rng) -> Option<Mistake> {
    let end = token(text, tree, rng, |token| token.ends_with(['"', '\'']))?.end;
    Some(Mistake { span: end - 1..end, new: String::new() })
}

fn foreign_operator(language: &Language, text: &str, tree: &Outline, rng: &mut Rng) -> Option<Mistake> {
    let &(own, foreign) = rng.choice(language.foreign)?;
    Some(Mistake { span: token(text, tree, rng, |token| token == own)?, new: foreign.to_owned() })
}

/// A line stops after some token. Half of the time it is a new line, and else the rest of it is gone.
fn half_typed_line(_: &Language, text: &str, tree: &Outline, rng: &mut Rng) -> Option<Mistake> {
    let (end, tokens) = (token(text, tree, rng, |_| true)?.end, tree.tokens());
    let line = line_at(text, end);
    let last = tokens.clone().filter(|token| (end..line.end).contains(&token.start)).last()?;
    if last.end >= line.end || tokens.clone().any(|token| token.start < line.start && token.end > line.start) {
        return None;
    }
    Some(match rng.bool() {
        true => Mistake { span: line.start..line.start, new: format!("{}\n", &text[line.start..end]) },
        false => Mistake { span: end..last.end, new: String::new() },
    })
}

/// A line of its own, indented like the next or not at all.
fn pasted_prose(_: &Language, text: &str, tree: &Outline, rng: &mut Rng) -> Option<Mistake> {
    let start = token(text, tree, rng, |_| true)?.start;
    let line = line_at(text, start).start;
    let indentation = Some(&text[line..start]).filter(|before| before.trim().is_empty())?;
    Some(Mistake {
        span: line..line,
        new: format!("{}{}\n", if rng.bool() { indentation } else { "" }, rng.choice(PROSE)?),
    })
}
