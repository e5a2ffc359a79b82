//! The engine `glr`: the body of its `parse_*`, and the functions that only it has.

use crate::emitter::Emitter;
use crate::entries::{Entry, Extras, Signature};
use crate::external;
use crate::scope::{Scope, user_type};
use crate::source;
use grammar_core::notation::{Engine, Grammar, Module};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// Whether the grammar asks for this engine, which is the only way to get it.
pub fn is_asked_for(scope: &Scope) -> bool {
    matches!(scope.grammar.options.engine, Some((Engine::Glr, _)))
}

/// The functions that an entry has beyond those of every engine.
pub fn functions(entry: &Entry) -> Vec<(Ident, TokenStream)> {
    if is_asked_for(entry.scope) {
        [vec![forest(entry), values(entry), choose(entry)], paths(entry)].concat()
    } else {
        Vec::new()
    }
}

/// Statements that run the machine of `__parser` on the only tree, or else return the error.
pub fn parse(entry: &Entry, emitter: &Emitter) -> TokenStream {
    let (arguments, machine) = (arguments(entry), entry.machine());
    let (first, next) = tokens(emitter);
    quote!(__rt::glr::parse_lexed(#arguments, #first, #next, #machine)?;)
}

/// Statements that return the error unless the input is a sentence. Tables that never fork then need nothing but the
/// code of `lr`, and still no action runs before the tree is known to finish.
pub fn recognise(entry: &Entry, emitter: &Emitter) -> TokenStream {
    let (number, (first, next)) = (entry.number, tokens(emitter));
    let is_sentence = if has_recogniser(emitter) {
        let name = format_ident!("entry{number}");
        quote!(super::__recogniser::#name(input))
    } else {
        quote!(__rt::run_lr::<()>(&super::__TABLES.lr, #number, input, #first, #next, |_| __rt::Ok(())).is_ok())
    };
    quote! {
        if !#is_sentence {
            return __rt::Err(__rt::explain(&super::__TABLES, __input, #number, __rt::Fault::Syntax));
        }
    }
}

/// The module that [`recognise`] calls: the code of `lr` once more, for the grammar without its values.
pub fn recogniser(emitter: &Emitter) -> Option<TokenStream> {
    if !has_recogniser(emitter) {
        return None;
    }
    let Scope { module, runtime, .. } = emitter.scope;
    let module = Module { generics: vec![], generic_names: vec![], where_clause: quote!(), ..(*module).clone() };
    let (grammar, compiled) = (Grammar::default(), emitter.compiled.without_values());
    let parser = Emitter::new(&Scope::new(&grammar, &module, runtime.clone(), quote!()), &compiled).parser();
    let entries = (0..emitter.cfg.entries.len()).map(|entry| {
        let (name, run) = (format_ident!("entry{entry}"), format_ident!("__entry{entry}"));
        quote!(#[inline] pub fn #name(text: &str) -> bool { __Parser::__new(text).#run(text).is_some() })
    });
    Some(quote! {
        mod __recogniser {
            use #runtime::__private as __rt;
            #(#entries)* #parser
        }
    })
}

/// Tokens that are lexed beforehand are recognised on the tables, since lexing them takes most of the time.
fn has_recogniser(emitter: &Emitter) -> bool {
    is_asked_for(emitter.scope) && emitter.has_hot_path() && !source::is_buffered(emitter.compiled)
}

/// The first cursor, and the closure from which a driver gets its tokens.
fn tokens(emitter: &Emitter) -> (TokenStream, TokenStream) {
    if source::is_buffered(emitter.compiled) {
        return (quote!(0), quote!(|__at| (__rt::lexeme_at(__parser.lexemes, input, __at), __at + 1)));
    }
    let next = quote!(|__at| {
        let __lexeme = super::__lex::next(&mut __parser.cache, input, __at);
        (__lexeme, __lexeme.end)
    });
    (quote!(super::__lex::start(&mut __parser.cache, input)), next)
}

fn forest(entry: &Entry) -> (Ident, TokenStream) {
    let signature = Signature {
        verb: "forest",
        docs: "Every tree of `input` as `{}`. No action runs.\n\n\
            # Errors\nThe first syntax error, or that the forest is larger than `max_forest`.",
        runs_actions: false,
        result: quote!(__rt::Result<__rt::Forest<'input, super::Kind>, __rt::Error>),
    };
    entry.function(&signature, |emitter| {
        let (input, arguments) = (entry.input(emitter), arguments(entry));
        quote!(#input __rt::glr::forest(#arguments, super::__KINDS))
    })
}

fn values(entry: &Entry) -> (Ident, TokenStream) {
    let (value, error) = (&entry.value, &entry.scope.error);
    let item = quote!(__rt::Result<#value, __rt::Error<#error>>);
    let signature = Signature {
        verb: "values",
        docs: "The value of each tree of `input` as `{}`, made when it is asked for.\n\n\
            An input that has no tree gives its error, once.",
        runs_actions: true,
        result: quote!(impl __rt::Iterator<Item = #item>),
    };
    let extras = Extras {
        token_bounds: quote!(+ __rt::Clone),
        stub: Some(quote!(__rt::from_fn(__rt::never))),
        ..Extras::default()
    };
    entry.function_with(&signature, &extras, |emitter| {
        let (input, prepare, machine) = (entry.input(emitter), entry.prepare(emitter), entry.machine());
        let (arguments, value) = (arguments(entry), entry.finished_value(emitter));
        // Each tree uses up the values of the tokens.
        let again = emitter.cfg.is_extern().then(|| quote!(let tokens = __rt::Clone::clone(&tokens);));
        quote! {
            let mut __trees = { #again #input __rt::glr::Values::new(#arguments) };
            __rt::from_fn(move || {
                #again #prepare
                __rt::Some(__trees.run(#machine)?.map(|()| #value))
            })
        }
    })
}

fn choose(entry: &Entry) -> (Ident, TokenStream) {
    let (value, error) = (&entry.value, &entry.scope.error);
    let signature = Signature {
        verb: "choose",
        docs: "Parses all of `input` as `{}`, lets `chooser` pick one of its trees, and then runs the actions.\n\n\
            `chooser` is given each ambiguous node of that tree, from the root down and from left to right, and \
            returns one of the node's readings.\n\n\
            # Errors\nThe first syntax error; the ambiguity error where `chooser` returns `None`; or else the error of \
            an action.",
        runs_actions: true,
        result: quote!(__rt::Result<#value, __rt::Error<#error>>),
    };
    let parameters = quote! {
        chooser: impl for<'__forest> __rt::FnMut(
            __rt::ForestNode<'__forest, 'input, super::Kind>,
        ) -> __rt::Option<__rt::Reading<'__forest, 'input, super::Kind>>,
    };
    entry.function_with(&signature, &Extras { parameters, ..Extras::default() }, |emitter| {
        let (prepare, machine, value) = (entry.prepare(emitter), entry.machine(), entry.finished_value(emitter));
        let arguments = arguments(entry);
        quote!(#prepare __rt::glr::choose(#arguments, super::__KINDS, chooser, #machine)?; __rt::Ok(#value))
    })
}

/// `paths_*`, and `query_*`, which it is short for.
fn paths(entry: &Entry) -> Vec<(Ident, TokenStream)> {
    let (scope, number) = (entry.scope, entry.number);
    let (paths, query) = (entry.name("paths"), entry.name("query"));
    let token = scope.grammar.extern_type.as_ref().map(|token| user_type(token, &[]));
    let (generics, where_clause) = match &token {
        Some(token) if scope.names_a_generic(token) => (scope.generics.clone(), Some(&scope.where_clause)),
        _ => (quote!('input), None),
    };
    let label = token.unwrap_or_else(|| quote!(impl __rt::AsRef<__rt::str>));
    let head = quote! {
        <#generics, __Vertex: __rt::Ord + __rt::Clone>(edges: impl __rt::IntoIterator<Item = (__Vertex, #label, __Vertex)>)
    };
    let body = entry.emitter.map_or(quote!(__rt::never()), |emitter| {
        let kind = external::kind_closure(emitter).unwrap_or_else(|| {
            quote!(|__label| __rt::glr::token_of_label(&super::__TABLES, __rt::AsRef::<__rt::str>::as_ref(__label)))
        });
        quote!(__rt::glr::query(&super::__TABLES, #number, edges, #kind))
    });
    let rule = &entry.rule.name.text;
    let paths_docs = format!(
        "The pairs of vertices that are joined by a path whose labels spell `{rule}`, sorted.\n\n\
        An edge is `(from, label, to)`. A label is read as one token, and an edge whose label is none is on no path."
    );
    let query_docs =
        format!("Like [`{paths}`], but the query can be limited to some sources, and give shortest paths.");
    let paths_function = quote! {
        #[doc = #paths_docs]
        pub fn #paths #head -> __rt::Vec<(__Vertex, __Vertex)> #where_clause { #query(edges).pairs() }
    };
    let query_function = quote! {
        #[doc = #query_docs]
        pub fn #query #head -> __rt::PathQuery<'static, __Vertex> #where_clause { #body }
    };
    vec![(paths, paths_function), (query, query_function)]
}

/// What every parsing function of the runtime's `glr` takes first.
fn arguments(entry: &Entry) -> TokenStream {
    let (number, limit) = (entry.number, entry.scope.grammar.options.max_forest);
    let limit = limit.map_or_else(|| quote!(__rt::glr::MAX_FOREST), |limit| quote!(#limit));
    quote!(&super::__TABLES, __input, #number, #limit)
}
