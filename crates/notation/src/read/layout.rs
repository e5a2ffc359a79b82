//! The `layout` block.

use super::cursor::{Brackets, Cursor, Read};
use super::reader::Reader;
use super::tokens::list;
use crate::spelling::did_you_mean;
use crate::{Derived, Grammar, Layout, Name, Operator, TokenItem};
use grammar_cfg::Diagnostic;

const LINES: [&str; 6] = ["newline", "indent", "not_within", "within", "after", "when_stuck"];

pub(super) fn block(reader: &mut Reader, block: &Brackets) -> Read<()> {
    if reader.grammar.layout.is_some() {
        return Err(Diagnostic::error(block.opener(), "a grammar has one `layout` block"));
    }
    let errors = reader.errors.len();
    reader.each_item(block, &line);
    if reader.grammar.layout.get_or_insert_default().newline.is_none() && reader.errors.len() == errors {
        let error = Diagnostic::error(block.opener(), "a `layout` block needs a `newline` line");
        return Err(error.help("name the token that a line end gives: `newline NEWLINE;` or `newline \";\";`"));
    }
    Ok(())
}

fn line(reader: &mut Reader, cursor: &mut Cursor) -> Read<()> {
    let (span, word) = (cursor.span(), cursor.ident("a line of `layout`, such as `newline` or `indent`")?);
    let (name, error) = (word.to_string(), |message: String| Diagnostic::error(span, message));
    let layout = reader.grammar.layout.get_or_insert_default();
    let is_repeated = match &*name {
        "newline" => layout.newline.replace(cursor.operator()?).is_some(),
        "indent" => {
            let tokens = [cursor.name("a name for the indent")?, cursor.name("a name for the dedent")?];
            layout.indent.replace(tokens).is_some()
        }
        "not_within" | "within" => {
            let brackets = list(cursor, 1)?;
            if brackets.len() % 2 == 1 {
                let help = format!("write each opener and then its closer: `{name} \"(\" \")\" \"[\" \"]\";`");
                return Err(error(format!("`{name}` lists pairs, but its last token has no closer")).help(help));
            }
            if name == "within" { &mut layout.within } else { &mut layout.not_within }.extend(brackets);
            false
        }
        "after" | "when_stuck" => {
            let (tokens, least) = if name == "after" { (&mut layout.after, 1) } else { (&mut layout.when_stuck, 0) };
            tokens.get_or_insert_default().extend(list(cursor, least)?);
            false
        }
        _ => {
            let error = error(format!("`layout` has no line `{name}`"));
            return Err(did_you_mean(error, &name, LINES).note(format!("Its lines are `{}`.", LINES.join("`, `"))));
        }
    };
    if is_repeated {
        return Err(error(format!("`layout` has one `{name}` line")));
    }
    if cursor.at_end() { Ok(()) } else { cursor.expect(";") }
}

/// Adds the tokens that the block names. That of `newline` may be declared elsewhere, and then be written out too.
pub(super) fn declare_tokens(grammar: &mut Grammar) {
    let Some(Layout { newline, indent, .. }) = &grammar.layout else { return };
    let mut names = Vec::new();
    if let Some(Operator::Name(name)) = newline
        && !grammar.tokens.iter().any(|token| token.name.as_ref().is_some_and(|other| other.text == name.text))
    {
        names.push((name, "end of line"));
    }
    if let Some([indent, dedent]) = indent {
        names.extend([(indent, "an indent"), (dedent, "a dedent")]);
    }
    for (name, display) in names {
        grammar.tokens.push(TokenItem {
            name: Some(Name::clone(name)),
            derived: Some(Derived::Layout),
            display: Some(display.to_owned()),
            span: name.span,
            ..TokenItem::default()
        });
    }
}
