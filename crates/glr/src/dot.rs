//! A forest in Graphviz's language.

use crate::raw::{RawForest, RawNode, Source};
use alloc::{vec, vec::Vec};
use core::fmt::{self, Write};
use grammar_drivers::{Encoding, Quoted, is_invisible};

/// The most characters of a token that a label shows. Graphviz refuses very long strings.
const LABEL_LIMIT: usize = 60;

/// Writes the forest: an ellipse for a rule, a box for a token, and a point for each reading of an ambiguous node.
pub(crate) struct Dot<'f, 'i>(pub &'f RawForest<'i>);

impl fmt::Display for Dot<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let forest = self.0;
        let shared = forest.sentence.terminals.len() + forest.sppf.nodes.len() + forest.sppf.moves.len();
        let mut writer = Writer { forest, f, numbers: vec![None; shared], count: 0, pending: Vec::new() };
        writer.f.write_str("digraph forest {\n  ordering=out;\n")?;
        writer.declare(forest.root())?;
        while let Some((number, node)) = writer.pending.pop() {
            writer.readings(number, node)?;
        }
        f.write_str("}\n")
    }
}

struct Writer<'a, 'b> {
    forest: &'a RawForest<'a>,
    f: &'a mut fmt::Formatter<'b>,
    /// The number given to each token, then to each node of the SPPF, then to each move.
    numbers: Vec<Option<usize>>,
    count: usize,
    /// The nodes that are declared, but whose edges are not.
    pending: Vec<(usize, RawNode)>,
}

impl Writer<'_, '_> {
    fn readings(&mut self, number: usize, node: RawNode) -> fmt::Result {
        let is_ambiguous = self.forest.is_ambiguous(&node);
        for reading in self.forest.readings(node) {
            let parent = if is_ambiguous { self.fresh() } else { number };
            if is_ambiguous {
                writeln!(self.f, "  n{parent} [shape=point, color=red];\n  n{number} -> n{parent} [color=red];")?;
            }
            for child in self.forest.flatten(&reading.children) {
                let child = self.declare(child)?;
                writeln!(self.f, "  n{parent} -> n{child};")?;
            }
        }
        Ok(())
    }

    /// The number of a node, which is written if it is new.
    fn declare(&mut self, node: RawNode) -> Result<usize, fmt::Error> {
        let (forest, tokens) = (self.forest, self.forest.sentence.terminals.len());
        let key = match node.source {
            Source::Token => Some(node.tokens.start as usize),
            Source::Packed(id) => Some(tokens + id.index()),
            Source::Logged { last, .. } => Some(tokens + forest.sppf.nodes.len() + last as usize),
            Source::Inlined(..) => None,
        };
        if let Some(number) = key.and_then(|key| self.numbers[key]) {
            return Ok(number);
        }
        let number = self.fresh();
        key.into_iter().for_each(|key| self.numbers[key] = Some(number));
        write!(self.f, "  n{number} [label=\"")?;
        if node.rule.is_none() {
            escape(self.f, forest.text(&node))?;
            self.f.write_str("\", shape=box];\n")?;
            return Ok(number);
        }
        self.f.write_str(if node.is_helper { "part of " } else { "" })?;
        escape(self.f, Quoted(forest.name(&node).as_bytes(), Encoding::Utf8))?;
        let color = if forest.is_ambiguous(&node) { ", color=red" } else { "" };
        writeln!(self.f, " {:?}\"{color}];", forest.span(&node))?;
        self.pending.push((number, node));
        Ok(number)
    }

    fn fresh(&mut self) -> usize {
        self.count += 1;
        self.count - 1
    }
}

/// Writes `text` so that a quoted label shows it as it is, with what cannot be seen spelled out.
fn escape(f: &mut fmt::Formatter, Quoted(text, encoding): Quoted) -> fmt::Result {
    let decoded = core::iter::successors(encoding.decode(text, 0), |&(_, end)| encoding.decode(text, end));
    let mut characters = decoded.map(|(character, _)| character);
    for character in characters.by_ref().take(LABEL_LIMIT) {
        match character {
            '"' | '\\' => write!(f, "\\{character}")?,
            '&' => f.write_str("&amp;")?,
            '\u{80}'.. if encoding == Encoding::Bytes => write!(f, "\\{}", (character as u8).escape_ascii())?,
            _ if is_invisible(character) => write!(f, "\\{}", character.escape_default())?,
            _ => f.write_char(character)?,
        }
    }
    f.write_str(if characters.next().is_some() { "…" } else { "" })
}
