//! Tables and automata, as aligned text or for Graphviz.

use crate::grid;
use crate::markup::escape;
use crate::names::Names;
use grammar_core::cfg::Symbol;
use grammar_core::cfg::analysis::Relations;
use itertools::{Itertools, chain};
use std::io::{self, Write};

/// A table that would have more columns than this is written as a list.
pub const MAX_COLUMNS: usize = 40;

const DOT_START: &str = "digraph {\n  rankdir=LR;\n  node [fontname=monospace];\n  edge [fontname=monospace];";

/// Sections, each of which is rows under a title.
#[derive(Default)]
pub struct Table {
    sections: Vec<(String, Vec<Vec<String>>)>,
}

/// An automaton, as statements in Graphviz's language.
#[derive(Default)]
pub struct Graph {
    nodes: String,
    edges: String,
}

impl Table {
    /// Adds a section.
    pub fn section(mut self, title: impl Into<String>, rows: impl IntoIterator<Item = Vec<String>>) -> Table {
        self.sections.push((title.into(), rows.into_iter().collect()));
        self
    }

    /// Adds a section whose rows are indented.
    pub fn indented(&mut self, title: impl Into<String>, rows: impl IntoIterator<Item = Vec<String>>) {
        self.sections.push((title.into(), rows.into_iter().map(|cells| row("", cells)).collect()));
    }

    /// Adds the numbered list of the productions.
    pub fn productions(self, names: &Names) -> Table {
        let productions = names.cfg.live_productions().into_iter().sorted();
        self.section("Productions", productions.map(|production| vec![names.numbered(production)]))
    }

    /// Writes the sections as aligned text.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for (position, (title, rows)) in self.sections.iter().enumerate() {
            writeln!(out, "{}{title}", if position == 0 { "" } else { "\n" })?;
            grid::write(out, rows)?;
        }
        Ok(())
    }

    /// Writes the sections in Graphviz's language.
    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        // Graphviz reads a backslash as an escape even in a table's cell.
        let text = |text: &str| escape(text).replace('\\', "\\\\");
        writeln!(out, "{DOT_START}")?;
        for (id, (title, rows)) in self.sections.iter().enumerate() {
            let columns = rows.iter().map(Vec::len).fold(1, usize::max);
            writeln!(out, "  {id} [shape=plain, label=<<table border=\"0\" cellborder=\"1\" cellspacing=\"0\">")?;
            writeln!(out, "    <tr><td colspan=\"{columns}\" bgcolor=\"gray90\">{}</td></tr>", text(title))?;
            for row in rows {
                let cells = row.iter().map(|cell| text(cell)).pad_using(columns, |_| String::new());
                writeln!(out, "    <tr>{}</tr>", cells.map(|cell| format!("<td align=\"left\">{cell}</td>")).join(""))?;
            }
            writeln!(out, "  </table>>];")?;
        }
        writeln!(out, "}}")
    }
}

/// A row that starts with `head`.
pub fn row(head: impl ToString, cells: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    chain([head.to_string()], cells.into_iter().map(|cell| cell.to_string())).collect()
}

/// The relations between `symbols`, with a row and a column for each.
pub fn relation_matrix<'n>(
    relations: &Relations,
    symbols: &[Symbol],
    name: impl Fn(Symbol) -> &'n str,
) -> Vec<Vec<String>> {
    let sign = |left, right| relations.get(left, right).map_or(String::new(), |relation| relation.sign().to_string());
    let lines = symbols.iter().map(|&left| row(name(left), symbols.iter().map(|&right| sign(left, right))));
    chain([row("", symbols.iter().map(|&symbol| name(symbol)))], lines).collect()
}

impl Graph {
    /// Adds a state. An arrow from nowhere leads to a start, and one that accepts has a double border.
    pub fn node(&mut self, id: u32, lines: &[String], is_start: bool, is_accepting: bool) {
        let label: String = lines.iter().map(|line| in_quotes(line) + "\\l").collect();
        let borders = if is_accepting { 2 } else { 1 };
        self.nodes += &format!("  {id} [shape=box, style=rounded, peripheries={borders}, label=\"{label}\"];\n");
        if is_start {
            self.nodes += &format!("  start{id} [shape=point];\n  start{id} -> {id};\n");
        }
    }

    /// Adds a transition.
    pub fn edge(&mut self, from: u32, label: &str, to: u32) {
        self.edges += &format!("  {from} -> {to} [label=\"{}\"];\n", in_quotes(label));
    }

    /// Writes the whole graph.
    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{DOT_START}\n{}{}}}", self.nodes, self.edges)
    }
}

/// `text` as it must stand between Graphviz's quotes.
fn in_quotes(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
