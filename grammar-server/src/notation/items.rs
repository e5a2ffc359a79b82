//! Cuts the lexemes of a grammar into items, and finds the names in each.

use super::heads::{self, Run, after_attributes, starts, starts_item, starts_rule};
use super::index::{Index, Item, Mention, Sort, Stance};
use super::lexemes::{Lexeme, Scanned, margin};
use crate::protocol::Text;
use grammar_core::cfg::Associativity;
use grammar_core::notation::OPENERS;
use std::ops::Range;

/// The index of the grammar that has the lexemes at these `positions`.
pub fn index(text: &Text, scanned: &Scanned, positions: Range<usize>) -> Index {
    let mut indexer = Indexer { text, scanned, index: Index::default() };
    indexer.items(positions.clone(), None);
    let literals = scanned.lexemes[positions].iter().filter(|it| it.is_literal() || it.text.is_empty());
    // What is never closed has no end to be past.
    let literals = literals.map(|it| it.span.start..it.span.end + usize::from(it.text.is_empty()));
    indexer.index.opaque.extend(literals.chain(scanned.comments.iter().cloned()));
    indexer.index
}

struct Indexer<'a> {
    text: &'a Text,
    scanned: &'a Scanned<'a>,
    index: Index,
}

impl<'a> Indexer<'a> {
    /// Those of the grammar, or of the `block` that this word opens.
    fn items(&mut self, positions: Range<usize>, block: Option<&str>) {
        let level = self.scanned.level(positions);
        let mut rest = level.as_slice();
        while let [first, ..] = rest {
            let head = after_attributes(rest);
            let attributes = &rest[..rest.len() - head.len()];
            let docs = attributes.iter().filter(|it| it.is_doc()).map(|it| doc_text(it.text)).collect();
            let start = head.first().unwrap_or(first).span.start;
            self.index.items.push(Item { span: first.span.clone(), head: start, docs, ..Item::default() });
            self.symbols(attributes, Stance::Refers);
            let after = self.item(head, block);
            let last = rest[rest.len() - after.len() - 1];
            let opens_block = self.current().block_end.is_some();
            self.current().span.end = if opens_block { last.span.start + 1 } else { last.span.end };
            self.current().is_finished |= opens_block || last.text == ";";
            if opens_block {
                self.items(last.inside.clone(), Some(head[0].text));
            }
            rest = after;
        }
    }

    /// Indexes the item that `run` starts with, and gives what follows it.
    fn item<'r>(&mut self, run: Run<'r>, block: Option<&str>) -> Run<'r> {
        let [first, after_first @ ..] = run else { return run };
        let word = if starts_rule(run) { "" } else { first.text };
        match (block, word) {
            (None, "#") if starts(after_first, &["!", "["]) => {
                self.current().is_finished = true;
                self.index.opaque.push(run[2].span.clone());
                &run[3..]
            }
            (_, ";") => after_first,
            (Some("precedence"), _) => self.body(run, first.span.end, Stance::Ranks),
            (Some("layout"), "newline" | "indent") => self.body(after_first, first.span.end, Stance::LaysOut),
            (Some("layout"), _) | (None, "contextual" | "reserved") => {
                self.body(after_first, first.span.end, Stance::Refers)
            }
            (Some("extern"), _) => {
                self.declaration(run, Sort::Token);
                &run[run.iter().position(|it| it.text == ";").map_or(run.len(), |at| at + 1)..]
            }
            (_, "token") => self.definition(after_first, Sort::Token),
            (_, "skip") => self.definition(after_first, Sort::Skip),
            (_, "pattern") => self.definition(after_first, Sort::Pattern),
            (None, "precedence" | "layout" | "mode" | "extern") => {
                let (own, rest) = self.split(after_first, false);
                let Some(braces) = own.iter().position(|it| it.text == "{") else { return rest };
                self.current().block_end = Some(own[braces].span.end);
                &after_first[braces + 1..]
            }
            (None, "include") => {
                let path = after_first.first().and_then(|it| Some((unquoted(it.text)?, it.span.clone())));
                self.index.includes.extend(path);
                self.split(after_first, false).1
            }
            (_, "pub") => {
                let rest = &after_first[usize::from(starts(after_first, &["("]))..];
                if starts_rule(rest) { self.definition(rest, Sort::Rule) } else { self.split(rest, false).1 }
            }
            _ if starts_rule(run) => self.definition(run, Sort::Rule),
            _ => self.split(after_first, OPENERS.contains(&word)).1,
        }
    }

    /// A name, and what it is defined as.
    fn definition<'r>(&mut self, run: Run<'r>, sort: Sort) -> Run<'r> {
        self.current().is_rule = sort == Sort::Rule;
        let Some(rest) = self.declaration(run, sort) else { return self.body(run, usize::MAX, Stance::Refers) };
        let (parameters, rest) = heads::parameters(rest);
        self.current().parameters = parameters;
        let (own, after) = self.split(rest, true);
        let mut depth = 0usize;
        for (position, lexeme) in own.iter().enumerate() {
            match (lexeme.text, heads::sign(&rest[position..])) {
                ("<", _) => depth += 1,
                (">", _) if position > 0 && own[position - 1].text != "-" => depth = depth.saturating_sub(1),
                (_, Some(length)) if depth == 0 => {
                    if lexeme.text == "|" {
                        self.index.mentions.last_mut().expect("it has a name").stance = Stance::Refers;
                    }
                    let end = rest[position + length - 1].span.end;
                    self.current().sign = Some(lexeme.span.start..end);
                    return self.body(&rest[position + length..], end, Stance::Refers);
                }
                _ => {}
            }
        }
        after
    }

    fn declaration<'r>(&mut self, run: Run<'r>, sort: Sort) -> Option<Run<'r>> {
        let (name, span, rest) = heads::name(run)?;
        self.mention(name, span, Stance::Declares(sort));
        Some(rest)
    }

    /// The rest of an item, which holds names from the byte `start` on.
    fn body<'r>(&mut self, run: Run<'r>, start: usize, stance: Stance) -> Run<'r> {
        self.current().body = Some(start);
        let skipped = usize::from(stance == Stance::Ranks);
        let (own, rest) = self.split(&run[skipped..], false);
        self.symbols(own, stance);
        rest
    }

    /// The rest of the current item, and what follows it. Where it `has_rust`, only the start of a line can end it early.
    fn split<'r>(&mut self, run: Run<'r>, has_rust: bool) -> (Run<'r>, Run<'r>) {
        let (own_margin, _) = margin(self.text, self.index.items[self.index.items.len() - 1].head);
        let ends_before = |at: usize| {
            let (width, opens_line) = margin(self.text, run[at].span.start);
            let is_outdented = opens_line && width <= own_margin;
            let is_opener = || after_attributes(&run[at..]).first().is_some_and(|it| OPENERS.contains(&it.text));
            at > 0 && run[at - 1].text == ";"
                || (is_outdented || !has_rust) && starts_item(&run[at..])
                || is_outdented && is_opener()
        };
        run.split_at((0..run.len()).find(|&at| ends_before(at)).unwrap_or(run.len()))
    }

    /// The names among some symbols, which may have labels, attributes and actions.
    fn symbols(&mut self, run: Run, stance: Stance) {
        let mut pending = vec![run.to_vec()];
        while let Some(level) = pending.pop() {
            let mut rest = level.as_slice();
            while let [first, after @ ..] = rest {
                let label = usize::from(first.text == "mut") + 1;
                let is_test = !self.current().is_rule && starts(rest, &["if", "{"]);
                rest = if starts(rest, &["#", "["]) {
                    pending.extend(self.attribute(after[0]));
                    &after[1..]
                } else if starts(rest, &["=", ">"]) {
                    self.rust(&after[1..])
                } else if first.text == "@" || is_test {
                    self.rust(after)
                } else if rest.get(label).is_some_and(|it| it.text == ":") {
                    self.index.labels.extend(rest.get(label + 1).map(|symbol| first.span.start..symbol.span.start));
                    &rest[label + 1..]
                } else if let Some((name, span, after)) = heads::name(rest) {
                    let is_keyword = stance == Stance::Ranks && Associativity::from_keyword(first.text).is_some();
                    if !is_keyword && !self.current().parameters.contains(&name) {
                        self.mention(name, span, stance);
                    }
                    after
                } else {
                    self.pieces(first);
                    pending.extend(first.is_opener().then(|| self.scanned.level(first.inside.clone())));
                    after
                };
            }
        }
    }

    /// Passes over an action, a template or a word that is no symbol.
    fn rust<'r>(&mut self, run: Run<'r>) -> Run<'r> {
        let Some(first) = run.first().filter(|it| it.is_opener() || it.word().is_some()) else { return run };
        let is_closed = first.inside.end < first.next && first.is_opener();
        self.index.opaque.push(first.span.start..first.span.end + usize::from(!is_closed));
        &run[1..]
    }

    /// Those of its arguments that may name something.
    fn attribute(&mut self, brackets: &Lexeme) -> Option<Vec<&'a Lexeme<'a>>> {
        let inside = self.scanned.level(brackets.inside.clone());
        let [name, arguments] = inside[..] else {
            self.index.opaque.push(brackets.span.clone());
            return None;
        };
        let mut arguments = self.scanned.level(arguments.inside.clone());
        if !matches!(name.text, "prec" | "yields") {
            self.index.opaque.push(brackets.span.clone());
            arguments.retain(|it| it.is_literal() && matches!(name.text, "before" | "not_before"));
        }
        Some(arguments)
    }

    /// Each `(?&NAME)`, if `lexeme` is a pattern.
    fn pieces(&mut self, lexeme: &Lexeme) {
        let is_pattern = lexeme.is_literal() && lexeme.text.trim_start_matches('b').starts_with('r');
        for (at, opener) in lexeme.text.match_indices("(?&").filter(|_| is_pattern) {
            let (before, start) = (&lexeme.text[..at], at + opener.len());
            let is_escaped = (before.len() - before.trim_end_matches('\\').len()) % 2 == 1;
            if let Some((name, _)) = lexeme.text[start..].split_once(')').filter(|_| !is_escaped) {
                let start = lexeme.span.start + start;
                self.mention(name.to_owned(), start..start + name.len(), Stance::Refers);
            }
        }
    }

    fn mention(&mut self, name: String, span: Range<usize>, stance: Stance) {
        self.index.mentions.push(Mention { name, span, stance, item: self.index.items.len() - 1 });
    }

    fn current(&mut self) -> &mut Item {
        self.index.items.last_mut().expect("an item has been started")
    }
}

fn doc_text(comment: &str) -> String {
    let text = comment.strip_prefix("///").unwrap_or_else(|| comment[3..].trim_end_matches('/').trim_end_matches('*'));
    format!("{}\n", text.strip_prefix(' ').unwrap_or(text))
}

/// The value of a string that holds a path.
fn unquoted(literal: &str) -> Option<String> {
    let (inside, _) = literal.split_once('"')?.1.rsplit_once('"')?;
    Some(if literal.starts_with('r') { inside.to_owned() } else { inside.replace(r"\\", r"\") })
}
