//! Turns the plans and tables of `grammar-core` into Rust. It decides nothing about a grammar.
//!
//! Depend on `grammar-runtime`, which has the macro and its documentation.

mod actions;
mod descent;
mod emitter;
mod entries;
mod external;
mod glr;
mod lexer;
mod machine;
mod module;
mod report;
mod scope;
mod slots;
mod source;
mod table_engines;

use grammar_core::diagnostic::Diagnostic;
use grammar_core::notation;
use proc_macro2::{Span, TokenStream};

/// What `grammar_runtime::grammar!` expands to. Its input is the path of that crate, and then the grammar.
#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter();
    let runtime_crate = tokens.next().into_iter().collect();
    let tokens: TokenStream = tokens.collect();
    let (grammar, mut diagnostics) = notation::parse(tokens.clone());
    if grammar.module.is_none() && !grammar.is_broken {
        let place = grammar.rules.first().map_or(Span::call_site().into(), |rule| rule.name.span);
        let error = Diagnostic::error(place, "the grammar has no `mod` line");
        diagnostics.push(error.help("start it with the name of the module to generate, as in `pub mod parser;`"));
    }
    let outcome = grammar_core::compile(&grammar);
    let mut output: TokenStream = diagnostics.iter().chain(&outcome.diagnostics).map(report::emit).collect();
    if let Some(module) = &grammar.module {
        output.extend(module::emit(&scope::Scope::new(&grammar, module, runtime_crate, tokens), &outcome));
    }
    output.into()
}
