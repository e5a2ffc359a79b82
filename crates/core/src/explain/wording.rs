//! Tokens and productions in the user's own words.

use super::Subject;
use grammar_cfg::{Collect, ProductionId, Shape, Token, TokenId};

/// How many things a list names before it only counts the rest.
const MAX_LISTED: usize = 6;

/// How many characters of an alternative are quoted.
const MAX_QUOTED: usize = 72;

impl Subject<'_> {
    /// Text that is lexed as `token`, or its name where that would be unreadable.
    pub(super) fn sample(&self, token: TokenId) -> String {
        let sample = self.cfg.tokens[token].literal.as_deref().or_else(|| self.lexer?.sample(token));
        // A token that a test makes, or that has no text, has no sample either.
        let is_readable = |c: char| !c.is_control() && (c.is_ascii() || !self.cfg.is_bytes);
        match sample.filter(|sample| sample.chars().all(is_readable) && sample.trim() == *sample) {
            Some(sample) => sample.to_owned(),
            None => self.cfg.tokens[token].written.clone(),
        }
    }

    /// `tokens` with spaces between, and a `•` at `point`.
    pub fn input(&self, tokens: &[TokenId], point: Option<usize>) -> String {
        let mut words = tokens.iter().map_vec(|&token| self.sample(token));
        point.into_iter().for_each(|point| words.insert(point.min(tokens.len()), "•".to_owned()));
        words.join(" ")
    }

    /// A token as a sentence names it.
    pub(super) fn token(&self, token: TokenId) -> String {
        match &self.cfg.tokens[token] {
            _ if token == TokenId::END => "the end of the input".to_owned(),
            Token { literal: Some(_), .. } => format!("`{}`", self.sample(token)),
            token => format!("`{}`", token.written),
        }
    }

    /// `rule = symbols` for an alternative, and the EBNF for a helper.
    pub(super) fn production(&self, id: ProductionId) -> String {
        let production = &self.cfg.productions[id];
        let (rule, origin) = (&self.cfg.rules[production.rule], production.origin);
        if rule.kind.is_none() {
            let position = rule.productions.iter().position(|&other| other == id);
            let is_duplicate =
                |&other: &ProductionId| other != id && self.cfg.productions[other].symbols == production.symbols;
            let position = position.filter(|_| rule.shape == Shape::Group && rule.productions.iter().any(is_duplicate));
            return numbered(shortened(&rule.name), position);
        }
        let alternatives = &self.grammar.rules[origin.rule].alternatives;
        let text = alternatives[origin.alternative].to_string();
        let has_duplicate = alternatives.iter().filter(|other| other.to_string() == text).count() > 1;
        numbered(shortened(&format!("{} = {text}", rule.name)), has_duplicate.then_some(origin.alternative))
    }
}

fn numbered(text: String, position: Option<usize>) -> String {
    position.map_or_else(|| text.clone(), |position| format!("{text} (alternative {})", position + 1))
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((cut, _)) => format!("{} …", &text[..text[..cut].rfind(' ').unwrap_or(cut)]),
        None => text.to_owned(),
    }
}

/// `a, b and c`, or with many, the first few and how many more.
pub(super) fn list(mut items: Vec<String>) -> String {
    if items.len() > MAX_LISTED {
        let more = items.drain(MAX_LISTED - 1..).count();
        items.push(format!("{more} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        only => only.unwrap_or_default(),
    }
}

/// Breaks a paragraph into lines that fit a terminal beside the compiler's margin, never inside backticks.
pub(super) fn wrapped(paragraph: &str) -> String {
    const WIDTH: usize = 92;
    let (mut lines, mut chunk) = (vec![String::new()], String::new());
    let mut words = paragraph.split(' ').peekable();
    while let Some(word) = words.next() {
        chunk = if chunk.is_empty() { word.to_owned() } else { format!("{chunk} {word}") };
        if chunk.matches('`').count() % 2 == 1 && words.peek().is_some() {
            continue;
        }
        let chunk = std::mem::take(&mut chunk);
        match lines.last_mut() {
            Some(line) if line.is_empty() => *line = chunk,
            Some(line) if line.chars().count() + chunk.chars().count() < WIDTH => *line += &format!(" {chunk}"),
            _ => lines.push(chunk),
        }
    }
    lines.join("\n")
}
