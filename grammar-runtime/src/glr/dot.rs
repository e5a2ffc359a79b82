//! A forest in Graphviz's language.

use super::view::{Parse, Source, View};
use crate::error::wording::is_invisible;
use alloc::{vec, vec::Vec};
use core::fmt::{self, Write};

/// The most characters of a token that a label shows. Graphviz refuses very long strings.
const LABEL_LIMIT: usize = 60;

/// Writes the forest: an ellipse for a rule, a box for a token, and a point for each reading of an ambiguous node.
pub(super) struct Dot<'f, 'i>(pub &'f Parse<'i>);

impl fmt::Display for Dot<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let parse = self.0;
        let shared = parse.sentence.words.len() + parse.store.nodes.len() + parse.store.moves.len();
        let mut writer = Writer { parse, f, numbers: vec![None; shared], count: 0, pending: Vec::new() };
        writer.f.write_str("digraph forest {\n  ordering=out;\n")?;
        writer.declare(parse.root())?;
        while let Some((number, view)) = writer.pending.pop() {
            writer.readings(number, view)?;
        }
        f.write_str("}\n")
    }
}

struct Writer<'a, 'b> {
    parse: &'a Parse<'a>,
    f: &'a mut fmt::Formatter<'b>,
    /// The number given to each word, then to each node of the store, then to each move.
    numbers: Vec<Option<usize>>,
    count: usize,
    /// The nodes that are declared, but whose edges are not.
    pending: Vec<(usize, View)>,
}

impl Writer<'_, '_> {
    fn readings(&mut self, number: usize, view: View) -> fmt::Result {
        let is_ambiguous = self.parse.is_ambiguous(&view);
        for split in self.parse.splits(view) {
            let parent = if is_ambiguous { self.fresh() } else { number };
            if is_ambiguous {
                writeln!(self.f, "  n{parent} [shape=point, color=red];\n  n{number} -> n{parent} [color=red];")?;
            }
            for child in self.parse.flatten(&split.children) {
                let child = self.declare(child)?;
                writeln!(self.f, "  n{parent} -> n{child};")?;
            }
        }
        Ok(())
    }

    /// The number of a view, which is written if it is new.
    fn declare(&mut self, view: View) -> Result<usize, fmt::Error> {
        let (parse, words) = (self.parse, self.parse.sentence.words.len());
        let key = match view.source {
            Source::Token => Some(view.words.start as usize),
            Source::Packed(id) => Some(words + id.index()),
            Source::Logged { last, .. } => Some(words + parse.store.nodes.len() + last as usize),
            Source::Inlined(..) => None,
        };
        if let Some(number) = key.and_then(|key| self.numbers[key]) {
            return Ok(number);
        }
        let number = self.fresh();
        key.into_iter().for_each(|key| self.numbers[key] = Some(number));
        write!(self.f, "  n{number} [label=\"")?;
        if view.rule.is_none() {
            escape(self.f, parse.text(&view))?;
            self.f.write_str("\", shape=box];\n")?;
            return Ok(number);
        }
        self.f.write_str(if view.is_helper { "part of " } else { "" })?;
        escape(self.f, parse.name(&view))?;
        writeln!(self.f, " {:?}\"{}];", parse.span(&view), if parse.is_ambiguous(&view) { ", color=red" } else { "" })?;
        self.pending.push((number, view));
        Ok(number)
    }

    fn fresh(&mut self) -> usize {
        self.count += 1;
        self.count - 1
    }
}

/// Writes `text` so that a quoted label shows it as it is, with what cannot be seen spelled out.
fn escape(f: &mut fmt::Formatter, text: &str) -> fmt::Result {
    let mut characters = text.chars();
    for character in characters.by_ref().take(LABEL_LIMIT) {
        match character {
            '"' | '\\' => write!(f, "\\{character}")?,
            '&' => f.write_str("&amp;")?,
            _ if is_invisible(character) => write!(f, "\\{}", character.escape_default())?,
            _ => f.write_char(character)?,
        }
    }
    f.write_str(if characters.next().is_some() { "…" } else { "" })
}
