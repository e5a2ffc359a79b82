//! Reads a graph from lines of `from label to`.

use crate::failure::Mistake;
use std::fmt;
use unscanny::Scanner;

/// One line of a graph.
#[derive(Debug, PartialEq, Eq)]
pub struct Edge {
    /// Its line, from 1.
    pub line: usize,
    /// The vertex that it leaves, its label, and the vertex that it enters.
    pub fields: [String; 3],
}

/// The edges of `text`.
///
/// White space, commas and semicolons separate fields. A field in `"` may hold those, and `""` for a quote. A `#`
/// where a field would start opens a comment. Blank lines are passed over, and so is a heading `from label to`.
/// A spreadsheet does not quote a space, so on a line of three cells a cell may hold spaces, and a `#` that
/// no space follows.
pub fn read(text: &str) -> Result<Vec<Edge>, Mistake> {
    let mut edges = Vec::new();
    for (line, text) in lines(text) {
        let fields = fields(text).map_err(|message| Mistake { line, message })?;
        match <[_; 3]>::try_from(fields) {
            Ok(fields) if edges.is_empty() && is_heading(&fields) => {}
            Ok(fields) => edges.push(Edge { line, fields }),
            Err(fields) if fields.is_empty() => {}
            Err(fields) => return Err(Mistake { line, message: wrong_count(fields.len()) }),
        }
    }
    Ok(edges)
}

/// The lines that [`read`] takes for comments, and that may as well be rows whose first cell starts with `#`.
pub fn doubtful_comments(text: &str) -> impl Iterator<Item = usize> {
    let is_row = |line: &str| {
        let cells = line
            .strip_prefix('#')
            .filter(|rest| !rest.starts_with(is_separator))
            .and_then(|rest| split(rest, ends_cell).ok());
        cells.and_then(|cells| <[_; 3]>::try_from(cells).ok()).is_some_and(|cells| !is_heading(&cells))
    };
    lines(text).filter(move |(_, line)| is_row(line)).map(|(number, _)| number)
}

fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'));
    // Files that were joined have byte-order marks in their middle.
    (1..).zip(lines.map(|line| line.trim_start_matches('\u{feff}')))
}

/// A vertex or a label as [`read`] takes it: in quotes if it needs them.
pub struct Field<'t>(pub &'t str);

impl fmt::Display for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.0.contains(is_separator) || self.0.starts_with(['"', '#', '\u{feff}']) {
            write!(f, "\"{}\"", self.0.replace('"', "\"\""))
        } else {
            f.write_str(self.0)
        }
    }
}

fn fields(line: &str) -> Result<Vec<String>, String> {
    let fields = split(line, is_separator)?;
    let cells = split(line, ends_cell).ok().filter(|cells| cells.len() == 3);
    let has_comment = |cell: &String| cell.contains(" # ") || cell.ends_with(" #");
    let is_cut_short = |cells: &[String]| cells[..2] == fields[..2] && cells[2].contains(" #");
    if let Some(cells) = cells.filter(|it| (fields.len() != 3 || is_cut_short(it)) && !it.iter().any(has_comment)) {
        return Ok(cells);
    }
    // Punctuation is a common label, and such a line can mean nothing else.
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        [from, label @ ("," | ";" | "#"), to] if (1..3).contains(&fields.len()) && fields[0] == from => {
            Ok(vec![from.into(), label.into(), to.into()])
        }
        _ => Ok(fields),
    }
}

fn split(line: &str, ends_field: fn(char) -> bool) -> Result<Vec<String>, String> {
    let (mut fields, mut input) = (Vec::new(), Scanner::new(line.trim_start_matches(is_separator)));
    // A `#` right after the separator of a cell is in the next cell.
    let opens_comment = |input: &Scanner, count| {
        input.at('#')
            && !((1..3).contains(&count)
                && input.before().ends_with([',', ';'])
                && !input.after()[1..].starts_with(' '))
    };
    while !input.done() && !opens_comment(&input, fields.len()) {
        let field = if input.eat_if('"') { quoted(&mut input)? } else { input.eat_until(ends_field).trim_end().into() };
        if field.is_empty() {
            return Err("a vertex or a label cannot be empty".into());
        }
        fields.push(field);
        let gap = input.eat_while(is_separator);
        if gap.matches([',', ';']).count() > 1 && !input.done() && !input.at('#') {
            return Err("a cell between two others is empty".into());
        }
    }
    Ok(fields)
}

/// Takes the field that a quote has opened.
fn quoted(input: &mut Scanner) -> Result<String, String> {
    let mut field = String::new();
    loop {
        field += input.eat_until('"');
        input.eat().ok_or("a quote is not closed on its line")?;
        match input.eat() {
            Some('"') => field.push('"'),
            None => return Ok(field),
            Some(after) if is_separator(after) => {
                input.uneat();
                return Ok(field);
            }
            _ => return Err("text goes on after a closing quote; write `\"\"` for a quote inside a field".into()),
        }
    }
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';')
}

fn ends_cell(character: char) -> bool {
    matches!(character, '\t' | ',' | ';')
}

fn is_heading(fields: &[String; 3]) -> bool {
    fields.iter().zip(["from", "label", "to"]).all(|(field, title)| field.eq_ignore_ascii_case(title))
}

fn wrong_count(count: usize) -> String {
    match count {
        1 => "expected `from label to`, found 1 field".into(),
        2 => "expected `from label to`, found 2 fields".into(),
        _ => format!("expected `from label to`, found {count} fields; a name with a space or a comma needs `\"`s"),
    }
}
