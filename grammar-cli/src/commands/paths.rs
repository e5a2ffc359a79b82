//! `grammar paths`.

use crate::console::Console;
use crate::edge_list::{self, Edge, Field};
use crate::failure::{CommandResult, Failure};
use crate::grammar_file::GrammarFile;
use crate::source::Source;
use clap::{ArgAction, ArgMatches, Command, arg};
use grammar_core::cfg::Cfg;
use grammar_core::notation::Engine;
use grammar_drivers::{INVALID, Tables, TokenKind};
use grammar_glr::paths::{self, Witness};
use grammar_interpreter::Language;
use itertools::Itertools;
use std::collections::BTreeMap;
use std::io;

const EXAMPLES: &str = "\
GRAPH has one edge a line: `from label to`, with spaces, tabs or commas between. A label is read as one token.
`#` starts a comment, and a name that holds a space or a comma stands in double quotes.

Examples:
  grammar paths same_generation.grammar classes.txt
  grammar paths balanced.grammar calls.csv --from main --witness";

/// How many labels that are no token, and how many doubtful lines, are warned of.
const NAMED_LABELS: usize = 5;

pub fn command() -> Command {
    let from = arg!(--from <V> "Only paths that start at this vertex; may be repeated");
    Command::new("paths")
        .about("Print the pairs of vertices joined by a path that spells a sentence")
        .args(GrammarFile::arguments())
        .arg(GrammarFile::path_argument("GRAPH", "A file of edges, or - for standard input"))
        .arg(arg!(--rule <R> "The entry rule [default: the first]"))
        .arg(from.action(ArgAction::Append).allow_negative_numbers(true))
        .arg(arg!(--witness "After each pair and a tab, one shortest such path: its vertices with the labels between"))
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    let file = GrammarFile::load(arguments)?;
    // Any context-free grammar will do, whatever engine or class the file asks for.
    let compiled = file.compile(&file.with_engine(Some(Engine::Glr)), console)?;
    let entry = entry(&compiled.choice.cfg, arguments.get_one("rule"))?;
    let language = Language::new(compiled, &file.grammar.options);
    let interpreter = language.interpreter(entry);

    let source = Source::read(GrammarFile::path(arguments, "GRAPH"))?;
    let edges = edge_list::read(&source.text)
        .map_err(|bad| Failure::Invalid(format!("{}: line {}: {}", source.name, bad.line, bad.message)))?;
    for line in edge_list::doubtful_comments(&source.text).take(NAMED_LABELS) {
        let advice = "if it is a row, put its first cell in quotes; if not, put a space after the `#`";
        console.warn(&format!(
            "{}: line {line} is left out as a comment, since it starts with `#`; {advice}",
            source.name
        ));
    }
    if edges.is_empty() {
        console.warn(&format!("{} has no edges", source.name));
    }
    let tokens = tokens(interpreter.cfg(), &interpreter.tables, &edges);
    warn_of_labels(&source.name, &edges, &tokens, console);
    let arcs =
        edges.iter().zip(tokens).map(|(Edge { fields: [from, _, to], .. }, token)| (vertex(from), token, vertex(to)));
    let mut query = paths::query(&interpreter.tables, entry, arcs, |&token| token);
    if let Some(sources) = arguments.get_many::<String>("from") {
        let is_vertex = |name: &str| edges.iter().any(|edge| edge.fields[0] == name || edge.fields[2] == name);
        if let Some(name) = sources.clone().find(|name| !is_vertex(name)) {
            return Err(Failure::Invalid(format!("{} has no vertex `{name}`", source.name)));
        }
        query = query.sources(sources.map(|name| vertex(name)));
    }

    if arguments.get_flag("witness") {
        let mut witnesses = console.progress("searching", || query.witnesses());
        witnesses.try_for_each(|witness| write_witness(console.out, &witness, &edges))?;
    } else {
        let pairs = console.progress("searching", || query.pairs());
        pairs.iter().try_for_each(|((_, from), (_, to))| writeln!(console.out, "{} {}", Field(from), Field(to)))?;
    }
    Ok(())
}

/// A name, after a key that puts numbers first and in their order.
type Vertex<'t> = (usize, &'t str);

fn vertex(name: &str) -> Vertex<'_> {
    (if name.bytes().all(|byte| byte.is_ascii_digit()) { name.len() } else { usize::MAX }, name)
}

fn entry(cfg: &Cfg, rule: Option<&String>) -> CommandResult<usize> {
    let Some(rule) = rule else { return Ok(0) };
    let names: Vec<&str> = cfg.entries.iter().map(|&entry| cfg.rules[entry].name.as_str()).collect();
    let found = names.iter().position(|name| name == rule);
    found.ok_or_else(|| Failure::Usage(format!("`{rule}` is not an entry rule; those are: {}", names.join(", "))))
}

/// The token of each edge. With an `extern` lexer, a label is a token's literal or its name.
fn tokens(cfg: &Cfg, tables: &Tables, edges: &[Edge]) -> Vec<TokenKind> {
    let token = |label: &str| match cfg.is_extern() {
        true => (cfg.tokens.entries().skip(1))
            .find(|(_, token)| token.literal.as_ref().unwrap_or(&token.written) == label)
            .map_or(INVALID, |(id, _)| id.0 as TokenKind),
        false => paths::token_of_label(tables, label.as_bytes()),
    };
    let mut known = BTreeMap::new();
    edges.iter().map(|edge| *known.entry(&edge.fields[1]).or_insert_with(|| token(&edge.fields[1]))).collect()
}

/// A graph may well have labels that one query has no use for, but so does one with a misspelt label.
fn warn_of_labels(name: &str, edges: &[Edge], tokens: &[TokenKind], console: &mut Console) {
    let unread = edges.iter().zip(tokens).filter(|&(_, &token)| token == INVALID).map(|(edge, _)| edge);
    let firsts = unread.clone().unique_by(|edge| &edge.fields[1]).take(NAMED_LABELS + 1).collect_vec();
    let describe = |edge: &&Edge| format!("`{}` (line {})", edge.fields[1].escape_debug(), edge.line);
    let labels = firsts.iter().take(NAMED_LABELS).map(describe).join(", ");
    let more = if firsts.len() > NAMED_LABELS { ", and more" } else { "" };
    let problem = match unread.count() {
        0 => return,
        1 => "1 edge is left out, since its label is no token".to_owned(),
        count => format!("{count} edges are left out, since their labels are no tokens"),
    };
    console.warn(&format!("{name}: {problem}: {labels}{more}"));
}

fn write_witness(out: &mut dyn io::Write, witness: &Witness<Vertex>, edges: &[Edge]) -> io::Result<()> {
    write!(out, "{0} {1}\t{0}", Field(witness.from.1), Field(witness.to.1))?;
    for Edge { fields: [_, label, to], .. } in witness.edges.iter().map(|&position| &edges[position]) {
        write!(out, " {} {}", Field(label), Field(to))?;
    }
    writeln!(out)
}
