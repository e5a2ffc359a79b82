//! `name:`, `mut name:` and `(a, b):`.

use super::cursor::{Cursor, MAX_NESTING, Read};
use grammar_cfg::{Binding, Diagnostic, Label};
use proc_macro2::Delimiter;

/// The label that comes next, with its `:`, if one does.
pub(super) fn label(cursor: &mut Cursor) -> Read<Option<Label>> {
    let has_colon = cursor.is_punct(1, ":") && !cursor.is_punct(1, "::");
    if !(cursor.is_word(0, "mut") || has_colon && (cursor.is_ident(0) || cursor.is_group(0, Delimiter::Parenthesis))) {
        return Ok(None);
    }
    let label = pattern(cursor, 0)?;
    cursor.expect(":")?;
    if cursor.is_punct(0, "#") {
        return Err(Diagnostic::error(cursor.span(), format!("attributes go before the label `{label}`")));
    }
    Ok(Some(label))
}

fn pattern(cursor: &mut Cursor, depth: usize) -> Read<Label> {
    let Some(parentheses) = cursor.group(Delimiter::Parenthesis) else {
        let mutability = if cursor.is_word(0, "mut") { Some(cursor.ident("`mut`")?) } else { None };
        let binding = Binding { mutability, ..cursor.binding()? };
        return Ok(if binding.name == "_" { Label::Ignored } else { Label::Name(binding) });
    };
    if depth == MAX_NESTING {
        return Err(Diagnostic::error(parentheses.span, format!("this is nested more than {MAX_NESTING} deep")));
    }
    let (mut inside, mut parts) = (Cursor::inside(&parentheses), Vec::new());
    while !inside.at_end() {
        let part = pattern(&mut inside, depth + 1)?;
        if !inside.eat(",") {
            inside.expect_end("`,` or `)` in this label")?;
            // As in Rust, only a comma makes a tuple of one.
            if parts.is_empty() {
                return Ok(part);
            }
        }
        parts.push(part);
    }
    Ok(Label::Tuple(parts, parentheses.span))
}
