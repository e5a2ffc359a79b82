//! What the macro expands to in rust-analyzer, which reads the code and never runs it.
//!
//! That has the public items as stubs, the user's Rust, and an item for each name of the grammar. It has no parser, so
//! errors in the grammar change little of it. The compiler never sees it, so it costs a build nothing, and no lint minds
//! its spans.

mod actions;
mod names;
mod places;
mod plain;

use crate::scope::Scope;
use crate::user_code::user_code;
use crate::{entries, module, views};
use grammar_cfg::Collect;
use grammar_engine::Compilation;
use grammar_notation::lower::sketch;
use grammar_notation::{Grammar, Module};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};

/// Whether rust-analyzer is running the macro. Its `cfg` would not do: both expansions would have to be made, and the
/// compiler warns of it.
pub fn is_running() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"rust-analyzer"))
}

/// The module, which has no name to the outside if the `mod` line is missing.
pub fn emit(grammar: &Grammar, runtime: TokenStream, compilation: &Compilation) -> TokenStream {
    let with = |module| outline(&Scope::new(grammar, module, runtime, TokenStream::new()), compilation);
    let (prefix, generics, generic_names, where_clause) = Default::default();
    let unnamed = Module { prefix, name: format_ident!("grammar"), generics, generic_names, where_clause };
    match &grammar.module {
        Some(module) => with(module),
        None => {
            let module = with(&unnamed);
            quote!(const _: () = { #module };)
        }
    }
}

fn outline(scope: &Scope, compilation: &Compilation) -> TokenStream {
    let (Scope { grammar, runtime, .. }, lowered) = (scope, &compilation.lowered);
    let sketch = sketch(grammar);
    let uses = grammar.uses.iter().map_vec(user_code);
    let (actions, names) = (actions::emit(scope, &sketch.values), names::emit(scope));

    let (functions, owners) = entries::emit(scope, None);
    let exports = module::exports(&format_ident!("functions"), &owners);
    let mut plain =
        plain::Renamer::new(scope, owners.iter().map_vec(|(name, rule)| (name, places::at(rule.name.span))));
    let (exports, functions) = (plain.rename(exports), plain.rename(functions));
    let imports = plain.imports();

    let mut kind_places = vec![Span::call_site(); lowered.cfg.kinds.len()];
    sketch.kinds.iter().rev().for_each(|(kind, name)| kind_places[kind.0 as usize] = places::at(name.span));
    let kinds = module::kinds(&lowered.cfg, &|kind| kind_places[kind]);
    let place = |view: &_, part| places::of_view(grammar, &lowered.cfg, view, part);
    let syntax = grammar.options.syntax.then(|| views::emit(runtime, &lowered.cfg, &lowered.values.views, &place));

    // To complete, rust-analyzer expands again with a mark at the cursor, and takes the same offset in both expansions.
    // So the actions come before all that the mark could change.
    let items = quote! {
        // `cargo check` gives the lints of the real expansion.
        #![allow(warnings, unused, nonstandard_style)]
        mod actions { use super::super::*; #(#uses)* #actions }
        struct Action<const NUMBER: usize>;
        mod functions { use super::super::*; #(#uses)* #imports #functions }
        #exports #kinds #syntax #names
    };
    module::around(scope, compilation, items)
}
