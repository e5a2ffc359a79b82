//! The functions that users call.

mod common;
mod entry;
mod glr;

pub use glr::recognizer;

use crate::scope::Scope;
use crate::source::Source;
use entry::Entry;
use grammar_engine::Form;
use proc_macro2::{Ident, TokenStream};

/// The public functions of every entry, and their names. With no `parser` they are stubs.
pub fn emit(scope: &Scope, parser: Option<(&Source, &Form)>) -> (TokenStream, Vec<Ident>) {
    let (mut code, mut names) = (TokenStream::new(), Vec::new());
    for (number, (_, rule)) in scope.grammar.entries().into_iter().enumerate() {
        let known =
            parser.and_then(|(Source { cx, .. }, _)| Some(cx.rust_type(cx.cfg.rules[cx.cfg.entries[number]].value?)));
        let value = known.cloned().unwrap_or_else(|| Scope::result_of(rule));
        let entry = Entry { scope, source: parser.map(|it| it.0), number, rule, value };
        let mut functions =
            vec![common::parse(&entry, parser.map(|it| it.1)), common::recover(&entry), common::tree(&entry)];
        functions.append(&mut glr::functions(&entry));
        for (name, function) in functions {
            // A name defined twice has been reported.
            if !names.contains(&name) {
                names.push(name);
                code.extend(function);
            }
        }
    }
    (code, names)
}
