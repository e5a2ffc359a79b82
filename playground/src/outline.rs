//! A tree as the rows of an outline, parents first. It is flat, so that no depth makes the page recurse.

use crate::places::Places;
use grammar_core::cfg::{Cfg, IndexVec, KindId, Token};
use grammar_drivers::{self as drivers, Tree};
use grammar_interpreter::{Derivation, Visit, token_id};
use serde_json::{Value, json};
use std::borrow::Cow;
use std::ops::Range;

/// The most rows that the page is sent.
const MAX_ROWS: usize = 100_000;

/// The most characters of a token that its row shows.
const MAX_TEXT: usize = 60;

/// The rows of one tree.
#[derive(Default)]
pub struct Outline<'c> {
    rows: Vec<Row<'c>>,
    /// The positions of the nodes that have been entered and not left.
    open: Vec<usize>,
}

struct Row<'c> {
    depth: usize,
    /// `rule`, `token`, `missing` or `error`.
    role: &'static str,
    name: Cow<'c, str>,
    bytes: Range<usize>,
}

impl<'c> Outline<'c> {
    /// That of a valid input.
    pub fn of_derivation(cfg: &'c Cfg, derivation: &Derivation) -> Self {
        let (mut outline, mut end) = (Outline::default(), 0);
        // The nodes from this position on have no token yet, and so no start.
        let mut unplaced = 0;
        for visit in derivation.visits(cfg) {
            match visit {
                Visit::Enter(id) => outline.enter("rule", cfg.rules[cfg.productions[id].rule].plain_name(), end..end),
                Visit::Token(token) => {
                    outline.rows[unplaced..].iter_mut().for_each(|row| row.bytes = token.start..token.start);
                    outline.add(
                        "token",
                        token_id(&token).map_or("", |id| name(&cfg.tokens[id])),
                        token.start..token.end,
                    );
                    (unplaced, end) = (outline.rows.len(), token.end);
                }
                Visit::Leave(_) => {
                    let node = outline.open.pop().expect("it was entered");
                    outline.rows[node].bytes.end = end;
                    // An empty node stays within the parent that it ends.
                    if node < unplaced {
                        unplaced = outline.rows.len();
                    }
                }
            }
        }
        outline
    }

    /// That of an input with errors, and their repairs. Skipped text has no rows.
    pub fn of_tree(cfg: &'c Cfg, tree: &Tree<KindId>) -> Self {
        let (mut rules, mut tokens) =
            (IndexVec::filled(None, cfg.kinds.len()), IndexVec::filled(None, cfg.kinds.len()));
        cfg.rules.iter().for_each(|rule| rule.kind.into_iter().for_each(|kind| rules[kind] = Some(rule.plain_name())));
        cfg.tokens.iter().filter(|token| token.kind > KindId::ERROR).for_each(|token| tokens[token.kind] = Some(token));
        let mut outline = Outline::default();
        for visit in tree.walk() {
            match visit {
                drivers::Visit::Enter(node) if node.is_skipped() => {}
                drivers::Visit::Enter(node) if node.is_inserted() => {
                    let in_brackets = node.sexpr();
                    outline.add("missing", in_brackets[1..in_brackets.len() - 1].to_owned(), node.span());
                }
                drivers::Visit::Enter(node) if node.is_leaf() => {
                    outline.add("token", tokens[node.kind()].map_or("", name), node.span());
                }
                drivers::Visit::Enter(node) => match rules[node.kind()] {
                    Some(name) => outline.enter("rule", name, node.span()),
                    None => outline.enter("error", "ERROR", node.span()),
                },
                drivers::Visit::Leave(node) if !node.is_leaf() => drop(outline.open.pop()),
                _ => {}
            }
        }
        outline
    }

    /// The first rows, and how many more there are. `text` is the input.
    pub fn to_json(&self, text: &str, places: &Places) -> Value {
        let rows = self.rows.iter().take(MAX_ROWS).map(|Row { depth, role, name, bytes }| {
            let [from, to] = places.of(bytes.clone());
            json!([depth, role, name, (*role == "token").then(|| quoted(&text.as_bytes()[bytes.clone()])), from, to])
        });
        json!({ "rows": Value::from_iter(rows), "more": self.rows.len().saturating_sub(MAX_ROWS) })
    }

    fn add(&mut self, role: &'static str, name: impl Into<Cow<'c, str>>, bytes: Range<usize>) {
        self.rows.push(Row { depth: self.open.len(), role, name: name.into(), bytes });
    }

    fn enter(&mut self, role: &'static str, name: &'c str, bytes: Range<usize>) {
        self.add(role, name, bytes);
        self.open.push(self.rows.len() - 1);
    }
}

/// Nothing for a token that rules write as its text.
fn name(token: &Token) -> &str {
    if token.written.contains('"') { "" } else { &token.written }
}

/// A token of a grammar of bytes may be part of a character, and then shows as its bytes.
fn quoted(bytes: &[u8]) -> String {
    let more = |is_cut| if is_cut { "…" } else { "" };
    let Ok(text) = str::from_utf8(bytes) else {
        return format!("\"{}\"{}", bytes[..bytes.len().min(MAX_TEXT)].escape_ascii(), more(bytes.len() > MAX_TEXT));
    };
    let end = text.char_indices().nth(MAX_TEXT).map_or(text.len(), |(end, _)| end);
    format!("{:?}{}", &text[..end], more(end < text.len()))
}
