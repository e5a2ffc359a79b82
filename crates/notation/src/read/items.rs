//! Tells the items apart, and reads the short ones.

use super::attributes::{Attribute, Attributes};
use super::cursor::{Cursor, check_rust};
use super::{Read, Reader, rules};
use crate::ast::{Context, Module, Name, Operator, PrecedenceLine};
use crate::spelling::did_you_mean;
use grammar_cfg::cfg::Associativity;
use grammar_cfg::diagnostic::Diagnostic;
use proc_macro2::{Delimiter, Group, TokenTree};
use quote::{ToTokens, quote};

const OPENERS: [&str; 9] = ["mod", "use", "context", "error", "token", "skip", "mode", "extern", "precedence"];

impl Reader {
    pub(super) fn items(&mut self, cursor: &mut Cursor) {
        let mut is_first = true;
        while !cursor.at_end() {
            if cursor.eat(";") {
            } else if cursor.is_punct(0, "#!") && cursor.is_group(2, Delimiter::Bracket) {
                if let Err(error) = self.option(cursor) {
                    self.errors.push(*error);
                    (self.grammar.is_broken, self.grammar.lacks_items) = (true, true);
                }
            } else {
                self.guarded(cursor, |reader, cursor| reader.item(cursor, is_first));
                is_first = false;
            }
        }
    }

    /// Reads one item. If it is broken, notes what it may have defined and passes over it.
    pub(super) fn guarded(&mut self, cursor: &mut Cursor, read: impl FnOnce(&mut Self, &mut Cursor) -> Read<()>) {
        let (start, rule_count) = (cursor.position, self.grammar.rules.len());
        let Err(error) = read(self, cursor) else { return };
        self.errors.push(*error);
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
        cursor.skip_item();
    }

    /// A missing `;` is reported, and reading goes on as if it were there.
    pub(super) fn semicolon(&mut self, cursor: &mut Cursor, after: &str) -> Read<()> {
        if !cursor.eat(";") {
            if !cursor.at_end() && !starts_item(cursor) && !OPENERS.iter().any(|word| cursor.is_word(0, word)) {
                return Err(cursor.expected("`;`"));
            }
            self.errors.push(Diagnostic::error(cursor.previous_span(), format!("missing `;` after {after}")));
        }
        Ok(())
    }

    fn option(&mut self, cursor: &mut Cursor) -> Read<()> {
        let first = cursor.span();
        cursor.eat("#!");
        let Some(brackets) = cursor.group(Delimiter::Bracket) else { return Err(cursor.expected("`[`")) };
        if Cursor::inside(&brackets).is_word(0, "doc") {
            return Ok(());
        }
        self.grammar.options.add(&Attribute::inside(&brackets, cursor.since(first))?)
    }

    fn item(&mut self, cursor: &mut Cursor, is_first: bool) -> Read<()> {
        let start = cursor.position;
        skip_attributes(cursor);
        skip_visibility(cursor);
        if cursor.is_word(0, "mod") && cursor.is_ident(1) {
            return self.module(cursor, start, is_first);
        }
        cursor.position = start;
        let attributes = Attributes::read(cursor)?;
        let is_rule = rules::starts_rule(cursor);
        let Some(opener) = OPENERS.into_iter().find(|word| !is_rule && cursor.is_word(0, word)) else {
            if !is_rule
                && let Some(TokenTree::Ident(word)) = cursor.peek(0)
                && word != "pub"
            {
                let error = Diagnostic::error(word.span(), format!("`{word}` starts no item"));
                let error = did_you_mean(error, &word.to_string(), OPENERS);
                if !error.helps.is_empty() && !cursor.is_punct(1, ":") {
                    return Err(error.into());
                }
            }
            return self.rule(cursor, attributes);
        };
        if let "token" | "skip" = opener {
            return self.token(cursor, attributes, None);
        }
        attributes.finish()?;
        let (start, first) = (cursor.position, cursor.span());
        cursor.position += 1;
        match opener {
            "use" => {
                while !cursor.at_end() && !cursor.is_punct(0, ";") && !cursor.is_punct(0, "=") {
                    cursor.position += 1;
                }
                cursor.expect(";")?;
                self.grammar.uses.push(cursor.taken_since(start));
                Ok(())
            }
            "context" => {
                let name = cursor.ident("the name of the context")?;
                cursor.expect(":")?;
                self.grammar.contexts.push(Context { name, value_type: cursor.rust_type()? });
                self.semicolon(cursor, "this context")
            }
            "error" if self.grammar.error_type.is_some() => {
                Err(Diagnostic::error(first, "a grammar has one `error` type").into())
            }
            "error" => {
                self.grammar.error_type = Some(cursor.rust_type()?);
                self.semicolon(cursor, "the error type")
            }
            "mode" => self.mode(cursor),
            "extern" => self.extern_block(cursor),
            "precedence" => {
                self.precedence(&block(cursor)?);
                Ok(())
            }
            _ => Err(cursor.expected("the name of the module")),
        }
    }

    fn module(&mut self, cursor: &mut Cursor, start: usize, is_first: bool) -> Read<()> {
        let (prefix, first) = (cursor.taken_since(start), cursor.span());
        cursor.position += 1;
        let name = cursor.ident("the name of the module")?;
        if self.grammar.module.is_some() {
            return Err(Diagnostic::error(cursor.since(first), "a grammar has one `mod` line").into());
        }
        if !is_first {
            self.errors.push(Diagnostic::error(cursor.since(first), "the `mod` line comes before every other item"));
        }
        let (generics, generic_names, where_clause) = Default::default();
        let module = self.grammar.module.insert(Module { prefix, name, generics, generic_names, where_clause });
        if cursor.is_punct(0, "<") || cursor.is_word(0, "where") {
            let (start, first) = (cursor.position, cursor.span());
            while !cursor.at_end() && !cursor.is_punct(0, ";") {
                cursor.position += 1;
            }
            let written = cursor.taken_since(start);
            let parsed: syn::DeriveInput =
                check_rust(quote!(struct S #written;), cursor.since(first), "a list of generics")?;
            module.where_clause = parsed.generics.where_clause.to_token_stream();
            for parameter in &parsed.generics.params {
                let name = match parameter {
                    syn::GenericParam::Lifetime(parameter) if parameter.lifetime.ident == "input" => continue,
                    syn::GenericParam::Lifetime(parameter) => parameter.lifetime.to_token_stream(),
                    syn::GenericParam::Type(parameter) => parameter.ident.to_token_stream(),
                    syn::GenericParam::Const(parameter) => parameter.ident.to_token_stream(),
                };
                module.generics.push(parameter.to_token_stream());
                module.generic_names.push(name);
            }
        }
        self.semicolon(cursor, "the `mod` line")
    }

    fn precedence(&mut self, block: &Group) {
        if !self.grammar.precedence.is_empty() {
            let error = Diagnostic::error(block.span_open(), "a grammar has one `precedence` block");
            self.errors.push(error.help("put these lines in the first, which runs from the loosest to the tightest"));
        }
        let mut cursor = Cursor::inside(block);
        while !cursor.at_end() {
            self.guarded(&mut cursor, Self::precedence_line);
        }
    }

    fn precedence_line(&mut self, cursor: &mut Cursor) -> Read<()> {
        const WORDS: [(&str, Associativity); 4] = [
            ("left", Associativity::Left),
            ("right", Associativity::Right),
            ("nonassoc", Associativity::NonAssoc),
            ("level", Associativity::Unspecified),
        ];
        let opener = |cursor: &Cursor| WORDS.iter().find(|word| cursor.is_word(0, word.0)).map(|word| word.1);
        let first = cursor.span();
        let associativity = opener(cursor).ok_or_else(|| cursor.expected("`left`, `right`, `nonassoc` or `level`"))?;
        cursor.position += 1;
        let mut operators = vec![operator(cursor)?];
        // Such a word with more after it is far more often the next line than a token's name.
        let starts_line = |it: &Cursor| opener(it).is_some() && it.peek(1).is_some() && !it.is_punct(1, ";");
        while !cursor.at_end() && !cursor.is_punct(0, ";") && !starts_line(cursor) {
            operators.push(operator(cursor)?);
        }
        self.grammar.precedence.push(PrecedenceLine { associativity, operators, span: cursor.since(first) });
        if !cursor.eat(";") && !cursor.at_end() {
            let word = cursor.peek(0).map(ToString::to_string).unwrap_or_default();
            let error = Diagnostic::error(cursor.previous_span(), "missing `;` after this line");
            self.errors.push(error.help(format!("if `{word}` is one of its tokens, write `r#{word}`")));
        }
        Ok(())
    }
}

pub(super) fn operator(cursor: &mut Cursor) -> Read<Operator> {
    let what = "a token or a name";
    if cursor.is_literal(0) { cursor.text(what).map(Operator::Text) } else { cursor.name(what).map(Operator::Name) }
}

pub(super) fn block(cursor: &mut Cursor) -> Read<Group> {
    cursor.group(Delimiter::Brace).ok_or_else(|| cursor.expected("`{`"))
}

pub(super) fn names_until(cursor: &mut Cursor, closer: &str, what: &str) -> Read<Vec<Name>> {
    let mut names = vec![cursor.name(what)?];
    while cursor.eat(",") && !cursor.is_punct(0, closer) {
        names.push(cursor.name(what)?);
    }
    cursor.expect(closer).map(|()| names)
}

fn skip_attributes(cursor: &mut Cursor) {
    while cursor.is_punct(0, "#") && cursor.is_group(1, Delimiter::Bracket) {
        cursor.position += 2;
    }
}

/// Says whether there was a `pub`.
pub(super) fn skip_visibility(cursor: &mut Cursor) -> bool {
    let is_pub = cursor.eat_word("pub");
    if is_pub {
        cursor.group(Delimiter::Parenthesis);
    }
    is_pub
}

/// Whether what comes next can only be the start of an item, so that a `;` is missing before it.
pub(super) fn starts_item(cursor: &mut Cursor) -> bool {
    let start = cursor.position;
    skip_attributes(cursor);
    let found = cursor.is_word(0, "pub")
        || rules::starts_rule(cursor)
        || (cursor.is_word(0, "token") || cursor.is_word(0, "skip")) && cursor.is_ident(1) && cursor.is_definition(2);
    cursor.position = start;
    found
}
