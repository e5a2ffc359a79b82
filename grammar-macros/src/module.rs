//! The generated module as a whole: what the user sees in it, and the tables.

use crate::emitter::Emitter;
use crate::scope::{Scope, user_code};
use crate::{actions, entries, glr, lexer};
use grammar_core::cfg::Cfg;
use grammar_core::{Compilation, TableBlobs};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// After an error the module is still emitted, with stubs, so that the code around it compiles.
pub fn emit(scope: &Scope, outcome: &Compilation) -> TokenStream {
    let Scope { grammar, module, runtime, .. } = scope;
    let (prefix, name) = (&module.prefix, &module.name);
    let emitter = outcome.compiled.as_ref().map(|compiled| Emitter::new(scope, compiled));
    let (functions, function_names) = entries::emit(scope, emitter.as_ref());
    let public_names = function_names.iter().map(|name| format_ident!("{}", name.to_string().trim_start_matches('_')));
    let (tables, parser) = match &emitter {
        Some(emitter) => (tables(emitter, runtime), emitter.parser()),
        None if outcome.is_lowered => (quote!(), actions::for_an_editor(scope, &outcome.lowered.values)),
        None => (quote!(), quote!()),
    };
    let recogniser = emitter.as_ref().and_then(glr::recogniser);
    let uses = grammar.uses.iter().filter(|_| outcome.is_lowered).map(user_code);
    let kinds = kinds(&outcome.lowered.cfg);
    let engine = outcome.compiled.as_ref().map_or("", |compiled| compiled.choice.engine.name());
    let has_docs = grammar_core::lower::any_token(prefix.clone(), |token| token.to_string() == "doc");
    let docs = (!has_docs).then(|| quote!(#[doc = "A parser made by `grammar!`."]));
    quote! {
        #docs #prefix mod #name {
            pub use self::__parser::{#(#function_names as #public_names),*};

            /// The engine in use: `descent`, `ll`, `lr` or `glr`.
            pub const ENGINE: &str = #engine;

            #kinds #tables #recogniser

            // Each label, pending value and context is a parameter, which the user can do nothing about.
            #[allow(clippy::too_many_arguments)]
            mod __parser {
                use super::super::*;
                use #runtime::__private as __rt;
                #(#uses)*

                #functions #parser
            }
        }
    }
}

fn kinds(cfg: &Cfg) -> TokenStream {
    let variants: Vec<_> = cfg.kinds.iter().map(|kind| format_ident!("{kind}")).collect();
    let fixed = [
        "A literal with no name.",
        "A pattern with no name.",
        "Skipped text with no name.",
        "Text that recovery gave up.",
    ];
    let docs = (0..variants.len()).map(|kind| fixed.get(kind).copied().unwrap_or("The rule or token of this name."));
    quote! {
        /// What a node of a tree is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Kind { #(#[doc = #docs] #variants,)* }

        static __KINDS: &[Kind] = &[#(Kind::#variants),*];
    }
}

fn tables(emitter: &Emitter, runtime: &TokenStream) -> TokenStream {
    let private = quote!(#runtime::__private);
    let TableBlobs { lexer, lr, info } = emitter.compiled.tables();
    let [lexer, lr, info] = [lexer, lr, info].map(|blob| Literal::byte_string(&blob));
    let lexer_code = emitter.lexer_plan.as_ref().map(|plan| {
        let code = lexer::emit(emitter.cfg, &emitter.compiled.lexer, plan, &private);
        quote! {
            static __LEXER: #private::LexerTables<'static> = __TABLES.lexer;
            mod __lex { #code }
        }
    });
    quote! {
        static __TABLES: #private::Tables<'static> = #private::Tables::new(#lexer, #lr, #info);
        #lexer_code
    }
}
