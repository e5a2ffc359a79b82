//! The generated module as a whole: what the user sees in it, and the tables.

use crate::context::Context;
use crate::scope::Scope;
use crate::source::Source;
use crate::user_code::user_code;
use crate::values::actions;
use crate::{entries, lexer, parser, skeleton, views};
use grammar_cfg::{Cfg, Collect};
use grammar_engine::{Compilation, Compiled, Plan, TableBytes};
use grammar_notation::Rule;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

/// The items of the module that depend on whether the grammar has a parser.
struct Items<'a> {
    /// The public functions and their names.
    functions: (TokenStream, Vec<(Ident, &'a Rule)>),
    /// What stands beside them, among the user's names.
    inner: TokenStream,
    /// What stands apart from the user's names.
    outer: TokenStream,
}

/// After an error the module is still emitted, with stubs, so that the code around it compiles.
pub fn emit(scope: &Scope, compilation: &Compilation) -> TokenStream {
    let Scope { grammar, runtime, .. } = scope;
    let Items { functions: (functions, function_names), inner, outer } = match &compilation.compiled {
        Some(compiled) => with_parser(scope, compiled),
        None => {
            let actions = compilation.is_lowered.then(|| actions::without_a_parser(scope, &compilation.lowered.values));
            Items { functions: entries::emit(scope, None), inner: actions.unwrap_or_default(), outer: quote!() }
        }
    };
    let exports = exports(&format_ident!("__parser"), &function_names);
    let uses = grammar.uses.iter().filter(|_| compilation.is_lowered).map(user_code);
    let kinds = kinds(&compilation.lowered.cfg, &|_| Span::call_site());
    let variants = compilation.lowered.cfg.kinds.iter().map(|kind| format_ident!("{kind}"));
    let (cfg, values) = match &compilation.compiled {
        Some(Compiled { choice, .. }) => (&choice.cfg, &choice.values),
        None => (&compilation.lowered.cfg, &compilation.lowered.values),
    };
    let syntax = grammar.options.syntax.then(|| views::emit(runtime, cfg, &values.views, &|_, _| Span::call_site()));
    let items = quote! {
        #exports #kinds #syntax #outer

        static __KINDS: &[Kind] = &[#(Kind::#variants),*];

        // Each label, pending value and context is a parameter, which the user can do nothing about.
        #[allow(clippy::too_many_arguments)]
        mod __parser {
            use super::super::*;
            use #runtime::__private as __rt;
            #(#uses)*

            #functions #inner
        }
    };
    around(scope, compilation, items)
}

/// The module that holds `items`.
pub fn around(scope: &Scope, compilation: &Compilation, items: TokenStream) -> TokenStream {
    let (prefix, name) = (&scope.module.prefix, &scope.module.name);
    let engine = compilation.compiled.as_ref().map_or("", |compiled| compiled.choice.engine.name());
    let has_docs = grammar_notation::any_token(prefix.clone(), |token| token.to_string() == "doc");
    let docs = (!has_docs).then(|| quote!(#[doc = "A parser made by `grammar!`."]));
    quote! {
        #docs #prefix mod #name {
            #items

            /// The engine in use: `descent`, `ll`, `lr` or `glr`.
            pub const ENGINE: &str = #engine;
        }
    }
}

/// Makes the `functions` of the module `inner` public, under their public names.
pub fn exports(inner: &Ident, functions: &[(Ident, &Rule)]) -> TokenStream {
    let names = functions.iter().map_vec(|(name, _)| name);
    let public_names = names.iter().map(|name| format_ident!("{}", name.to_string().trim_start_matches('_')));
    quote!(pub use self::#inner::{#(#names as #public_names),*};)
}

fn with_parser<'a>(scope: &Scope<'a>, compiled: &Compiled) -> Items<'a> {
    let (Compiled { choice, lexer }, runtime) = (compiled, &scope.runtime);
    let (cx, private) = (&Context::new(scope, &choice.cfg, &choice.values), quote!(#runtime::__private));
    let Plan { form, scanners, .. } = compiled.plan();
    let facts = scanners.as_ref().ok().map(|scanners| lexer::Facts::new(cx.cfg, lexer, scanners));
    let is_fused = scanners.as_ref().is_ok_and(|scanners| scanners.is_small);
    let source = Source { cx, emitted: facts.as_ref(), lexer, is_fused };

    let lexer_code = facts.iter().map(|facts| lexer::emit(facts, &private));
    let skeleton = skeleton::emit(&source, choice, &form);
    let TableBytes { lexer, lr, grammar } = compiled.tables();
    let tables = [lexer, lr, grammar].map(|bytes| Literal::byte_string(&bytes));
    let outer = quote! {
        static __TABLES: #private::Tables<'static> = #private::Tables::new(#(#tables),*);
        #(mod __lex { #lexer_code })*
        #skeleton
    };
    let endings = compiled.endings(&form);
    let parser = entries::Parser { source: &source, choice, compiled, form: &form, endings: endings.as_deref() };
    let functions = entries::emit(scope, Some(parser));
    Items { functions, inner: parser::emit(&source, &form, choice.engine), outer }
}

/// The enum `Kind`. `place` gives the span of the variant at each position.
pub fn kinds(cfg: &Cfg, place: &dyn Fn(usize) -> Span) -> TokenStream {
    let variants = cfg.kinds.iter().enumerate().map_vec(|(position, kind)| Ident::new(kind, place(position)));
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
    }
}
