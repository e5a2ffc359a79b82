//! What `grammar table` prints, as aligned text or for Graphviz.

use crate::grid;
use crate::markup::escape;
use crate::names::Names;
use std::io::{self, Write};

/// A table that would have more columns than this is written as a list.
pub const MAX_COLUMNS: usize = 40;

const DOT_START: &str = "digraph {\n  rankdir=LR;\n  node [fontname=monospace];\n  edge [fontname=monospace];";

/// The tables of one method.
#[derive(Default)]
pub struct Table {
    sections: Vec<Section>,
}

/// Rows under a title.
struct Section {
    title: String,
    rows: Vec<Vec<String>>,
}

/// An automaton to draw.
#[derive(Default)]
pub struct Graph {
    /// The states.
    pub nodes: Vec<Node>,
    /// From a position in `nodes`, under a label, to another.
    pub edges: Vec<(usize, String, usize)>,
}

/// A state to draw.
pub struct Node {
    /// Its text.
    pub lines: Vec<String>,
    /// Whether an arrow from nowhere leads to it.
    pub is_start: bool,
    /// Whether it has a double border.
    pub is_accepting: bool,
}

impl Table {
    /// Adds a section.
    pub fn section(mut self, title: impl Into<String>, rows: impl IntoIterator<Item = Vec<String>>) -> Table {
        self.sections.push(Section { title: title.into(), rows: rows.into_iter().collect() });
        self
    }

    /// Adds the numbered list of the productions.
    pub fn productions(self, names: &Names) -> Table {
        let mut productions = names.cfg.live_productions();
        productions.sort();
        self.section("Productions", productions.into_iter().map(|production| vec![names.numbered(production)]))
    }

    /// Writes the sections as aligned text.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for (position, section) in self.sections.iter().enumerate() {
            writeln!(out, "{}{}", if position == 0 { "" } else { "\n" }, section.title)?;
            grid::write(out, &section.rows)?;
        }
        Ok(())
    }

    /// Writes the sections in Graphviz's language.
    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{DOT_START}")?;
        self.sections.iter().enumerate().try_for_each(|(id, section)| section.write_dot(id, out))?;
        writeln!(out, "}}")
    }
}

/// A row that starts with `head`.
pub fn row(head: impl Into<String>, cells: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    std::iter::once(head.into()).chain(cells.into_iter().map(Into::into)).collect()
}

impl Section {
    fn write_dot(&self, id: usize, out: &mut dyn Write) -> io::Result<()> {
        // Graphviz reads a backslash as an escape even in a table's cell.
        let text = |text: &str| escape(text).replace('\\', "\\\\");
        let columns = self.rows.iter().map(Vec::len).max().unwrap_or(1).max(1);
        writeln!(out, "  {id} [shape=plain, label=<<table border=\"0\" cellborder=\"1\" cellspacing=\"0\">")?;
        writeln!(out, "    <tr><td colspan=\"{columns}\" bgcolor=\"gray90\">{}</td></tr>", text(&self.title))?;
        for row in &self.rows {
            let cell = |column: usize| {
                format!("<td align=\"left\">{}</td>", row.get(column).map_or(String::new(), |it| text(it)))
            };
            writeln!(out, "    <tr>{}</tr>", (0..columns).map(cell).collect::<String>())?;
        }
        writeln!(out, "  </table>>];")
    }
}

impl Graph {
    /// Writes it in Graphviz's language.
    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{DOT_START}")?;
        let text = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        for (id, node) in self.nodes.iter().enumerate() {
            let label: String = node.lines.iter().map(|line| text(line) + "\\l").collect();
            let borders = if node.is_accepting { 2 } else { 1 };
            writeln!(out, "  {id} [shape=box, style=rounded, peripheries={borders}, label=\"{label}\"];")?;
            if node.is_start {
                writeln!(out, "  start{id} [shape=point];\n  start{id} -> {id};")?;
            }
        }
        self.edges
            .iter()
            .try_for_each(|(from, label, to)| writeln!(out, "  {from} -> {to} [label=\"{}\"];", text(label)))?;
        writeln!(out, "}}")
    }
}
