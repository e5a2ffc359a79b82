//! Tells the items apart, and reads the short ones.

use super::attributes::{Attribute, Attributes};
use super::cursor::{Cursor, Read};
use super::files::Unopened;
use super::heads::{OPENERS, names_with_parameters, skip_attributes, skip_visibility, starts_rule};
use super::reader::Reader;
use super::types::check_rust;
use super::{layout, options, precedence, rules, salvage, tokens};
use crate::spelling::did_you_mean;
use crate::{Context, Module};
use grammar_cfg::Diagnostic;
use proc_macro2::{Delimiter, Punct, Spacing, TokenStream, TokenTree};

/// Reads the items of the outermost text, or of an included file.
pub(super) fn items(reader: &mut Reader, cursor: &mut Cursor) {
    reader.rules_with_parameters.extend(names_with_parameters(cursor));
    let mut is_first = true;
    while !cursor.at_end() {
        if cursor.eat(";") {
        } else if cursor.is_punct(0, "#!") && cursor.is_group(2, Delimiter::Bracket) {
            if let Err(error) = option(reader, cursor) {
                reader.errors.push(error);
                (reader.grammar.is_broken, reader.grammar.lacks_items) = (true, true);
            }
        } else {
            match module_keyword(cursor) {
                // Its attributes are the module's, and so the compiler's to read.
                Some(keyword) => reader.guarded(cursor, &|reader, cursor| module(reader, cursor, keyword, is_first)),
                None => reader.conditional(cursor, &item_or_salvage),
            }
            is_first = false;
        }
    }
}

fn option(reader: &mut Reader, cursor: &mut Cursor) -> Read<()> {
    let first = cursor.span();
    cursor.eat("#!");
    let Some(brackets) = cursor.group(Delimiter::Bracket) else { return Err(cursor.expected("`[`")) };
    if Cursor::inside(&brackets).is_word(0, "doc") {
        return Ok(());
    }
    options::add(&mut reader.grammar.options, &Attribute::inside(&brackets, cursor.since(first))?)
}

/// The position of `mod`, if the `mod` line is next.
fn module_keyword(cursor: &mut Cursor) -> Option<usize> {
    let start = cursor.position;
    skip_attributes(cursor);
    skip_visibility(cursor);
    let keyword = (cursor.is_word(0, "mod") && cursor.is_ident(1)).then_some(cursor.position);
    cursor.position = start;
    keyword
}

fn item_or_salvage(reader: &mut Reader, cursor: &mut Cursor) -> Read<()> {
    let start = cursor.position;
    item(reader, cursor).inspect_err(|_| {
        cursor.position = start;
        salvage::alternatives(reader, cursor);
    })
}

fn item(reader: &mut Reader, cursor: &mut Cursor) -> Read<()> {
    let attributes = Attributes::read(cursor)?;
    let is_rule = starts_rule(cursor);
    let Some(opener) = OPENERS.into_iter().find(|word| !is_rule && cursor.is_word(0, word)) else {
        if !is_rule
            && let Some(TokenTree::Ident(word)) = cursor.peek(0)
            && word != "pub"
        {
            let error = Diagnostic::error(cursor.span(), format!("`{word}` starts no item"));
            let error = did_you_mean(error, &word.to_string(), OPENERS);
            if !error.helps.is_empty() && !cursor.is_punct(1, ":") {
                return Err(error);
            }
        }
        return rules::rule(reader, cursor, attributes);
    };
    if let "token" | "skip" = opener {
        return tokens::token(reader, cursor, attributes, &[]);
    }
    attributes.finish()?;
    let (start, first) = (cursor.position, cursor.span());
    cursor.position += 1;
    match opener {
        "use" => {
            cursor.skip_to(&[";", "="]);
            cursor.expect(";")?;
            reader.grammar.uses.push(cursor.taken_since(start));
            Ok(())
        }
        "context" => {
            let (span, name) = (cursor.span(), cursor.ident("the name of the context")?);
            cursor.expect(":")?;
            reader.grammar.contexts.push(Context { name, value_type: cursor.rust_type()?, span });
            reader.semicolon(cursor, "this context")
        }
        "error" if reader.grammar.error_type.is_some() => {
            Err(Diagnostic::error(first, "a grammar has one `error` type"))
        }
        "error" => {
            reader.grammar.error_type = Some(cursor.rust_type()?);
            reader.semicolon(cursor, "the error type")
        }
        "include" => include(reader, cursor),
        "mode" => tokens::mode(reader, cursor),
        "pattern" => tokens::piece(reader, cursor),
        "contextual" | "reserved" => {
            let listed = tokens::list(cursor, 1)?;
            let grammar = &mut reader.grammar;
            if opener == "reserved" { &mut grammar.reserved } else { &mut grammar.contextual }.extend(listed);
            reader.semicolon(cursor, "this list")
        }
        "layout" => layout::block(reader, &cursor.block()?),
        "extern" => tokens::extern_block(reader, cursor),
        "precedence" => {
            precedence::block(reader, &cursor.block()?);
            Ok(())
        }
        _ => Err(cursor.expected("the name of the module")),
    }
}

fn include(reader: &mut Reader, cursor: &mut Cursor) -> Read<()> {
    let path = cursor.string("a path in quotes, as in `include \"src/tokens.grammar\";`");
    let path = path.inspect_err(|_| reader.grammar.lacks_files = true)?;
    match if reader.is_left_out { Err(Unopened::Repeated) } else { reader.files.open(&path) } {
        Ok(file) => {
            items(reader, &mut Cursor::new(TokenStream::from_iter(file.tokens), file.places, path.span));
            reader.files.close();
        }
        Err(Unopened::Repeated) => {}
        Err(Unopened::Cycle(error)) => reader.errors.push(error),
        Err(Unopened::Failed(error)) => {
            reader.errors.push(error);
            (reader.grammar.is_broken, reader.grammar.lacks_items, reader.grammar.lacks_files) = (true, true, true);
        }
    }
    reader.semicolon(cursor, "this `include`")
}

fn module(reader: &mut Reader, cursor: &mut Cursor, keyword: usize, is_first: bool) -> Read<()> {
    let start = std::mem::replace(&mut cursor.position, keyword);
    let (prefix, first) = (cursor.taken_since(start), cursor.span());
    cursor.position += 1;
    let name = cursor.ident("the name of the module")?;
    if first.excerpt.is_some() {
        // The grammar that includes this file has a module of its own.
        if cursor.is_punct(0, "<") || cursor.is_word(0, "where") {
            cursor.skip_to(&[";"]);
        }
        return reader.semicolon(cursor, "the `mod` line");
    }
    if reader.grammar.module.is_some() {
        return Err(Diagnostic::error(cursor.since(first), "a grammar has one `mod` line"));
    }
    if !is_first {
        reader.errors.push(Diagnostic::error(cursor.since(first), "the `mod` line comes before every other item"));
    }
    let (generics, generic_names, where_clause) = Default::default();
    let module = reader.grammar.module.insert(Module { prefix, name, generics, generic_names, where_clause });
    if cursor.is_punct(0, "<") || cursor.is_word(0, "where") {
        read_generics(cursor, module)?;
    }
    reader.semicolon(cursor, "the `mod` line")
}

/// syn only checks them, and the tokens are cut from the input: its printer would cost every user's first build more.
fn read_generics(cursor: &mut Cursor, module: &mut Module) -> Read<()> {
    let (start, first) = (cursor.position, cursor.span());
    cursor.skip_to(&[";"]);
    let code = |text: &str| text.parse::<TokenStream>().expect("this is Rust");
    let item = TokenStream::from_iter([code("struct S"), cursor.taken_since(start), code(";")]);
    let generics = check_rust::<syn::DeriveInput>(item, cursor.since(first), "a list of generics")?.generics;
    let mut cursor = Cursor::new(cursor.taken_since(start), Vec::new(), first);
    for parameter in &generics.params {
        cursor.position += 1;
        let start = cursor.position;
        cursor.skip_rust(|it| it.is_punct(0, ",") || it.is_punct(0, ">"));
        let name: Vec<TokenTree> = match parameter {
            syn::GenericParam::Lifetime(it) if it.lifetime.ident == "input" => continue,
            syn::GenericParam::Lifetime(it) => {
                let mut apostrophe = Punct::new('\'', Spacing::Joint);
                apostrophe.set_span(it.lifetime.apostrophe);
                vec![apostrophe.into(), it.lifetime.ident.clone().into()]
            }
            syn::GenericParam::Type(it) => vec![it.ident.clone().into()],
            syn::GenericParam::Const(it) => vec![it.ident.clone().into()],
        };
        module.generics.push(cursor.taken_since(start));
        module.generic_names.push(name.into_iter().collect());
    }
    if generics.where_clause.is_some_and(|clause| !clause.predicates.is_empty()) {
        cursor.skip_rust(|it| it.is_word(0, "where"));
        let start = cursor.position;
        cursor.skip_to(&[]);
        module.where_clause = cursor.taken_since(start);
    }
    Ok(())
}
