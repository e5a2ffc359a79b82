//! The `precedence` block, and those of other files that extend it.

use super::cursor::{Brackets, Cursor, Read};
use super::reader::Reader;
use crate::{Operator, PrecedenceLine};
use grammar_cfg::{Associativity, Diagnostic, SpanRange};

pub(super) fn block(reader: &mut Reader, block: &Brackets) {
    let file = |span: SpanRange| span.excerpt.map(|excerpt| excerpt.file);
    if reader.files_with_precedence.contains(&file(block.span)) {
        let error = Diagnostic::error(block.opener(), "a grammar has one `precedence` block in each file");
        reader.errors.push(error.help("put these lines in the first, which runs from the loosest to the tightest"));
    }
    let mut lines = std::mem::take(&mut reader.grammar.precedence);
    reader.each_item(block, &line);
    if !reader.grammar.precedence.is_empty() {
        reader.files_with_precedence.push(file(block.span));
    }
    let mut next = lines.len();
    for line in std::mem::take(&mut reader.grammar.precedence) {
        // Within one file, a token that is listed twice is a mistake, which lowering reports.
        let is_known = |known: &PrecedenceLine| file(known.span) != file(line.span) && shared(known, &line).is_some();
        match lines.iter().position(is_known) {
            Some(position) => {
                reader.errors.extend(join(&mut lines[position], line).err());
                next = position + 1;
            }
            None => {
                lines.insert(next, line);
                next += 1;
            }
        }
    }
    reader.grammar.precedence = lines;
}

/// The first operator of `line` that `known` has too.
fn shared<'l>(known: &PrecedenceLine, line: &'l PrecedenceLine) -> Option<&'l Operator> {
    line.operators.iter().find(|operator| lists(known, operator))
}

fn lists(line: &PrecedenceLine, operator: &Operator) -> bool {
    line.operators.iter().any(|listed| listed.to_string() == operator.to_string())
}

/// Adds the new operators of `line` to the level that it shares one with.
fn join(known: &mut PrecedenceLine, line: PrecedenceLine) -> Read<()> {
    let error = shared(known, &line).filter(|_| known.associativity != line.associativity).map(|operator| {
        let (was, is) = (known.associativity.keyword(), line.associativity.keyword());
        Diagnostic::error(operator.span(), format!("`{operator}` is `{was}` in another file, so it cannot be `{is}`"))
            .label(known.span, "first listed here")
    });
    for operator in line.operators {
        if !lists(known, &operator) {
            known.operators.push(operator);
        }
    }
    error.map_or(Ok(()), Err)
}

fn line(reader: &mut Reader, cursor: &mut Cursor) -> Read<()> {
    let opener = |cursor: &Cursor| Associativity::from_keyword(&cursor.peek(0)?.to_string());
    let first = cursor.span();
    let associativity = opener(cursor).ok_or_else(|| cursor.expected("`left`, `right`, `nonassoc` or `level`"))?;
    cursor.position += 1;
    let mut operators = vec![cursor.operator()?];
    // Such a word with more after it is far more often the next line than a token's name.
    let starts_line = |it: &Cursor| opener(it).is_some() && it.peek(1).is_some() && !it.is_punct(1, ";");
    while !cursor.at_end() && !cursor.is_punct(0, ";") && !starts_line(cursor) {
        operators.push(cursor.operator()?);
    }
    reader.grammar.precedence.push(PrecedenceLine { associativity, operators, span: cursor.since(first) });
    if !cursor.eat(";") && !cursor.at_end() {
        let word = cursor.peek(0).map(ToString::to_string).unwrap_or_default();
        let error = Diagnostic::error(cursor.previous_span(), "missing `;` after this line");
        reader.errors.push(error.help(format!("if `{word}` is one of its tokens, write `r#{word}`")));
    }
    Ok(())
}
