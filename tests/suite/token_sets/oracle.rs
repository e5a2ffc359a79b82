//! An obvious lexer, on the `regex` crate.

use grammar_core::cfg::{Cfg, Pattern};
use grammar_drivers::Token;
use regex::Regex;

/// Tries every token at every length.
pub struct Oracle(Vec<Definition>);

struct Definition {
    kind: u16,
    pattern: Pattern,
    /// Finds the match that the `regex` crate prefers.
    prefix: Regex,
    whole: Regex,
    guard: Option<(Regex, bool)>,
}

impl Oracle {
    pub fn new(cfg: &Cfg) -> Self {
        let tokens =
            cfg.tokens.entries().filter_map(|(id, token)| Some(Definition::new(id.0 as u16, token.pattern()?)));
        Self(tokens.collect())
    }

    /// The token that starts at `start`, if one does.
    pub fn lex(&self, text: &str, start: usize) -> Option<Token> {
        let openers = self.0.iter().filter(|token| token.pattern.until.is_some());
        let opened: Vec<_> = openers.filter_map(|it| Some((it.first_end(text, start)?, it.pattern.priority))).collect();
        let longest = |token: &Definition| {
            // A plain pattern ends where an opener of no lower priority has matched.
            let is_plain = token.pattern.is_regex && token.pattern.until.is_none();
            let ends = opened.iter().filter(|&&(_, priority)| is_plain && priority >= token.pattern.priority);
            token.longest_end(text, start, ends.map(|&(end, _)| end).min().unwrap_or(text.len()))
        };
        let matches = self.0.iter().filter_map(|token| Some((longest(token)?, token)));
        let (end, token) = matches.max_by_key(|&(end, token)| (end, token.rank()))?;
        Some(Token {
            kind: token.kind,
            start,
            end: if token.pattern.until.is_some() { token.close(text, start, end)? } else { end },
        })
    }
}

impl Definition {
    fn new(kind: u16, pattern: &Pattern) -> Self {
        let source = if pattern.is_regex { pattern.text.clone() } else { regex::escape(&pattern.text) };
        let flags = if pattern.ignore_case { "i" } else { "" };
        let anchored = |end| Regex::new(&format!("^(?{flags}:{source}){end}")).unwrap();
        let guard = pattern.guard.as_ref().map(|g| (Regex::new(&format!("^{}", g.class)).unwrap(), g.negated));
        Self { kind, pattern: pattern.clone(), prefix: anchored(""), whole: anchored("$"), guard }
    }

    fn rank(&self) -> (i64, bool, bool, bool) {
        (self.pattern.priority, self.pattern.until.is_some(), self.guard.is_some(), !self.pattern.is_regex)
    }

    fn allows(&self, rest: &str) -> bool {
        self.guard.as_ref().is_none_or(|(class, negated)| class.is_match(rest) != *negated)
    }

    /// Each end at which it would match if the text ended there.
    fn ends(&self, text: &str, start: usize) -> impl DoubleEndedIterator<Item = usize> {
        let is_lazy = ["*?", "+?", "??", "}?"].iter().any(|lazy| self.pattern.text.contains(lazy));
        let last = if self.prefix.is_match(&text[start..]) { text.len() } else { start };
        (start + 1..=last).filter(move |&end| {
            let regex = if is_lazy { &self.prefix } else { &self.whole };
            text.get(start..end).is_some_and(|part| regex.find(part).is_some_and(|found| found.len() == part.len()))
        })
    }

    fn longest_end(&self, text: &str, start: usize, limit: usize) -> Option<usize> {
        self.ends(text, start).rfind(|&end| end <= limit).filter(|&end| self.allows(&text[end..]))
    }

    fn first_end(&self, text: &str, start: usize) -> Option<usize> {
        self.ends(text, start).find(|&end| self.allows(&text[end..]))
    }

    fn close(&self, text: &str, start: usize, mut at: usize) -> Option<usize> {
        let until = self.pattern.until.as_ref()?;
        let closer = |opener| {
            let group = self.whole.captures(opener).unwrap().get(1);
            until.closer.replace("$1", group.map_or("", |group| group.as_str()))
        };
        let (closing, mut depth) = (closer(&text[start..at]), 1);
        while depth > 0 {
            if text[at..].starts_with(&closing) {
                (at, depth) = (at + closing.len(), depth - 1);
            } else if let Some(end) = until.nested.then(|| self.longest_end(text, at, text.len())).flatten() {
                (at, depth) = (end, depth + usize::from(closer(&text[at..end]) == closing));
            } else {
                at += text[at..].chars().next()?.len_utf8();
            }
        }
        Some(at)
    }
}
