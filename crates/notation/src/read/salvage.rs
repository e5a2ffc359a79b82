//! Saves what it can of an item that could not be read, so that an editor still knows its actions and their labels.

use super::alternatives::{attributes, element};
use super::cursor::Cursor;
use super::reader::Reader;
use crate::{Alternative, Ending};
use proc_macro2::Delimiter;

/// Reads the item that comes next as alternatives, and passes over each token that starts no element.
pub(super) fn alternatives(reader: &mut Reader, cursor: &mut Cursor) {
    // Its mistakes and its marks are not wanted.
    let mut aside = Reader { rules_with_parameters: reader.rules_with_parameters.clone(), ..Reader::default() };
    let (salvaged, span) = (&mut reader.grammar.salvaged, cursor.span());
    let mut alternative = Alternative::empty(span);
    while !cursor.at_end() && !cursor.is_punct(0, ";") {
        let mut attributes = attributes(cursor, &mut alternative, 0).unwrap_or_default();
        if cursor.eat_definition() || cursor.eat("|=") {
            // What came before is a head.
            alternative.elements.clear();
        } else if cursor.eat("=>") || cursor.is_punct(0, "|") {
            alternative.ending = cursor.group(Delimiter::Brace).map_or(Ending::Pass, |it| Ending::Action(it.group));
            cursor.eat("|");
            salvaged.push(std::mem::replace(&mut alternative, Alternative::empty(span)));
        } else if !cursor.is_punct(0, ";") {
            let start = cursor.position;
            match element(&mut aside, cursor, &mut attributes, 0) {
                Ok(element) => alternative.elements.push(element),
                Err(_) => cursor.position = start + 1,
            }
        }
    }
    salvaged.push(alternative);
}
