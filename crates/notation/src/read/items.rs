//! Tells the items apart, and reads the short ones.

use super::attributes::{Attribute, Attributes};
use super::cursor::{Cursor, Read, check_rust};
use super::heads::{OPENERS, skip_attributes, skip_visibility, starts_rule};
use super::reader::Reader;
use super::{layout, options, rules, tokens};
use crate::spelling::did_you_mean;
use crate::{Context, Module, PrecedenceLine};
use grammar_cfg::{Associativity, Diagnostic};
use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree};

pub(super) fn items(reader: &mut Reader, cursor: &mut Cursor) {
    let mut is_first = true;
    while !cursor.at_end() {
        if cursor.eat(";") {
        } else if cursor.is_punct(0, "#!") && cursor.is_group(2, Delimiter::Bracket) {
            if let Err(error) = option(reader, cursor) {
                reader.errors.push(error);
                (reader.grammar.is_broken, reader.grammar.lacks_items) = (true, true);
            }
        } else {
            reader.guarded(cursor, &|reader, cursor| item(reader, cursor, is_first));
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

fn item(reader: &mut Reader, cursor: &mut Cursor, is_first: bool) -> Read<()> {
    let start = cursor.position;
    skip_attributes(cursor);
    skip_visibility(cursor);
    if cursor.is_word(0, "mod") && cursor.is_ident(1) {
        return module(reader, cursor, start, is_first);
    }
    cursor.position = start;
    let attributes = Attributes::read(cursor)?;
    let is_rule = starts_rule(cursor);
    let Some(opener) = OPENERS.into_iter().find(|word| !is_rule && cursor.is_word(0, word)) else {
        if !is_rule
            && let Some(TokenTree::Ident(word)) = cursor.peek(0)
            && word != "pub"
        {
            let error = Diagnostic::error(word.span(), format!("`{word}` starts no item"));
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
            let name = cursor.ident("the name of the context")?;
            cursor.expect(":")?;
            reader.grammar.contexts.push(Context { name, value_type: cursor.rust_type()? });
            reader.semicolon(cursor, "this context")
        }
        "error" if reader.grammar.error_type.is_some() => {
            Err(Diagnostic::error(first, "a grammar has one `error` type"))
        }
        "error" => {
            reader.grammar.error_type = Some(cursor.rust_type()?);
            reader.semicolon(cursor, "the error type")
        }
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
            precedence(reader, &cursor.block()?);
            Ok(())
        }
        _ => Err(cursor.expected("the name of the module")),
    }
}

fn module(reader: &mut Reader, cursor: &mut Cursor, start: usize, is_first: bool) -> Read<()> {
    let (prefix, first) = (cursor.taken_since(start), cursor.span());
    cursor.position += 1;
    let name = cursor.ident("the name of the module")?;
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
    let mut cursor = Cursor::new(cursor.taken_since(start), first);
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

fn precedence(reader: &mut Reader, block: &Group) {
    if !reader.grammar.precedence.is_empty() {
        let error = Diagnostic::error(block.span_open(), "a grammar has one `precedence` block");
        reader.errors.push(error.help("put these lines in the first, which runs from the loosest to the tightest"));
    }
    reader.each_item(block, &precedence_line);
}

fn precedence_line(reader: &mut Reader, cursor: &mut Cursor) -> Read<()> {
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
