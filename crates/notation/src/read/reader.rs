//! What has been read so far, and how reading goes on after a mistake.

use super::cursor::{Cursor, Read};
use super::heads::{OPENERS, starts_item};
use crate::Grammar;
use grammar_cfg::Diagnostic;
use proc_macro2::Group;

pub(super) struct Reader {
    pub grammar: Grammar,
    pub errors: Vec<Diagnostic>,
    /// Only after one of these does `<` start arguments, and not a BNF name.
    pub rules_with_parameters: Vec<String>,
}

impl Reader {
    /// Reads each item of a block.
    pub fn each_item(&mut self, block: &Group, read: &dyn Fn(&mut Self, &mut Cursor) -> Read<()>) {
        let mut cursor = Cursor::inside(block);
        while !cursor.at_end() {
            self.guarded(&mut cursor, read);
        }
    }

    /// Reads one item. If it is broken, notes what it may have defined and passes over it.
    pub fn guarded(&mut self, cursor: &mut Cursor, read: &dyn Fn(&mut Self, &mut Cursor) -> Read<()>) {
        let (start, rule_count) = (cursor.position, self.grammar.rules.len());
        let Err(error) = read(self, cursor) else { return };
        self.errors.push(error);
        self.grammar.is_broken = true;
        self.grammar.lacks_items |= self.grammar.rules.len() == rule_count;
        cursor.position = start;
        let mut is_head = true;
        while !cursor.at_end() && !cursor.is_punct(0, ";") {
            is_head &= !cursor.is_definition(0);
            let position = cursor.position;
            match cursor.name("a name") {
                Ok(name) if is_head || cursor.is_definition(0) => self.grammar.broken_names.push(name),
                _ => cursor.position = position + 1,
            }
        }
        cursor.eat(";");
    }

    /// A missing `;` is reported, and reading goes on as if it were there.
    pub fn semicolon(&mut self, cursor: &mut Cursor, after: &str) -> Read<()> {
        if !cursor.eat(";") {
            if !cursor.at_end() && !starts_item(cursor) && !OPENERS.iter().any(|word| cursor.is_word(0, word)) {
                return Err(cursor.expected("`;`"));
            }
            self.errors.push(Diagnostic::error(cursor.previous_span(), format!("missing `;` after {after}")));
        }
        Ok(())
    }
}
