//! What has been read so far, and how reading goes on after a mistake.

use super::conditions::Conditions;
use super::cursor::{Brackets, Cursor, Read};
use super::files::Files;
use super::heads::{OPENERS, starts_item};
use crate::{Grammar, Name, Rule};
use grammar_cfg::{Diagnostic, FileId};

#[derive(Default)]
pub(super) struct Reader {
    pub grammar: Grammar,
    pub errors: Vec<Diagnostic>,
    /// Only after one of these does `<` start arguments, and not a BNF name.
    pub rules_with_parameters: Vec<String>,
    pub files: Files,
    pub conditions: Conditions,
    /// Whether `#[cfg]` leaves out what is being read. It is still read, to find its end and its mistakes.
    pub is_left_out: bool,
    /// The files that have had a `precedence` block. The outermost text is `None`.
    pub files_with_precedence: Vec<Option<FileId>>,
    /// The `|=` items, each as a rule.
    pub extensions: Vec<Rule>,
    /// The positions of the rules whose alternatives are all left out.
    pub emptied: Vec<usize>,
    /// The names with `#[defines]` or `#[refers]`, which must be those of tokens.
    pub marked_names: Vec<Name>,
}

impl Reader {
    /// Reads each item of a block.
    pub fn each_item(&mut self, block: &Brackets, read: &dyn Fn(&mut Self, &mut Cursor) -> Read<()>) {
        let mut cursor = Cursor::inside(block);
        while !cursor.at_end() {
            self.conditional(&mut cursor, read);
        }
    }

    /// Reads one item, and keeps it if its `#[cfg]`s hold.
    pub fn conditional(&mut self, cursor: &mut Cursor, read: &dyn Fn(&mut Self, &mut Cursor) -> Read<()>) {
        let holds = self.conditions.strip(cursor);
        if holds.map_err(|error| self.errors.push(error)).unwrap_or(true) {
            return self.guarded(cursor, read);
        }
        let rules_with_parameters = self.rules_with_parameters.clone();
        let mut aside = Reader { rules_with_parameters, is_left_out: true, ..Reader::default() };
        aside.guarded(cursor, read);
        self.errors.append(&mut aside.errors);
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
