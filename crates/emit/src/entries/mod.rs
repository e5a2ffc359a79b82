//! The functions that users call.

mod common;
mod entry;
mod glr;
mod partial;

pub use entry::Parser;

use crate::scope::Scope;
use entry::Entry;
use grammar_notation::Rule;
use proc_macro2::{Ident, TokenStream};

/// The public functions of every entry, and their names, each with its rule. With no `parser` they are stubs.
pub fn emit<'a>(scope: &Scope<'a>, parser: Option<Parser>) -> (TokenStream, Vec<(Ident, &'a Rule)>) {
    let (mut code, mut names) = (TokenStream::new(), Vec::new());
    for (number, (_, rule)) in scope.grammar.entries().into_iter().enumerate() {
        let known = parser
            .and_then(|it| Some(it.source.cx.rust_type(it.choice.cfg.rules[it.choice.cfg.entries[number]].value?)));
        let value = known.cloned().unwrap_or_else(|| Scope::result_of(rule));
        let entry = Entry { scope, parser, number, rule, value };
        let mut functions = vec![common::parse(&entry), common::recover(&entry), common::tree(&entry)];
        functions.append(&mut partial::items(&entry));
        functions.append(&mut glr::functions(&entry));
        for (name, function) in functions {
            // A name defined twice has been reported.
            if names.iter().all(|(known, _)| *known != name) {
                names.push((name, rule));
                code.extend(function);
            }
        }
    }
    (code, names)
}
