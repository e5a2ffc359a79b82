//! The parser once more, without its values: it only checks a text, or builds its tree.
//!
//! `recover_*` and `glr` must know that a text is a sentence before any action runs. This tells them at the speed of
//! `parse_*`. It may also give up on a sentence, and the caller then takes the general path.

use crate::context::{Context, kind};
use crate::engines::{self, entry_name};
use crate::scope::Scope;
use crate::source::{Source, inlined_next};
use grammar_cfg::Values;
use grammar_engine::{Choice, Form};
use grammar_notation::{Grammar, Module, Options};
use proc_macro2::TokenStream;
use quote::quote;

fn is_code(source: &Source, form: &Form) -> bool {
    source.emitted.is_some() && matches!(form, Form::Descent(_) | Form::Ascent(_))
}

/// Whether the LR tables can run on the emitted lexer.
fn has_tokens(source: &Source) -> bool {
    source.emitted.is_some() && !source.cx.cfg.asks_parser()
}

/// The module `__skeleton`, if the parser and its lexer are code.
pub fn emit(source: &Source, choice: &Choice, form: &Form) -> Option<TokenStream> {
    let Scope { module, runtime, .. } = is_code(source, form).then_some(source.cx.scope)?;
    let module = Module { generics: vec![], generic_names: vec![], where_clause: quote!(), ..(*module).clone() };
    // With no values, it needs only the bytes of a text.
    let grammar = Grammar { options: Options { bytes: true, ..Options::default() }, ..Grammar::default() };
    let (cfg, values) = (choice.without_values(), Values::default());
    let scope = Scope::new(&grammar, &module, runtime.clone(), quote!());
    let methods =
        engines::emit(&Source { cx: &Context::skeleton(&scope, &cfg, &values), ..*source }, form, choice.engine);
    let kind = source.emitted?.is_stateful.then(|| quote!(kind,));
    let names = (0..cfg.entries.len()).map(entry_name);
    let [parameter, field, initializer] = match engines::detours(source, form, &quote!()) {
        Some(_) => [
            quote!(detours: &mut __rt::Detours<'static>),
            quote!(detours: &'input mut __rt::Detours<'static>,),
            quote!(detours),
        ],
        None => Default::default(),
    };
    Some(quote! {
        mod __skeleton {
            use #runtime::__private as __rt;

            #(
                #[inline]
                pub fn #names<S: __rt::Sink>(text: &[u8], sink: S, #parameter) -> __rt::Option<S> {
                    let (budget, source) = (__rt::StackBudget::from_here(), __rt::LexerCache::new(text));
                    let mut parser = Parser { budget, source, sink, marker: __rt::PhantomData, #initializer };
                    parser.source.keeps_gap = S::KEEPS_GAP;
                    parser.#names(text, S::NEEDS_ALL)?;
                    parser.sink.skip_to(&mut parser.source, text.len());
                    __rt::Some(parser.sink)
                }
            )*

            struct Parser<'input, S> {
                budget: __rt::StackBudget,
                source: __rt::LexerCache,
                sink: S,
                marker: __rt::PhantomData<&'input [u8]>,
                #field
            }

            #[allow(clippy::question_mark)]
            impl<'input, S: __rt::Sink> Parser<'input, S> {
                /// Takes a token that is known to be whole, at an eager site.
                #[inline(never)]
                fn pass(&mut self, text: &[u8], at: usize) -> usize {
                    let (kind, end) = (super::__lex::lexed(&mut self.source, text, at), self.source.last.end);
                    self.sink.shift::<true>(&mut self.source, kind, at, end);
                    super::__lex::advance(&mut self.source, text, #kind end)
                }

                #methods
            }
        }
    })
}

/// An expression that is true only if `__bytes` are a sentence of an entry, and has one tree that the routines of
/// `__parser` can then follow. Unless it `may_fork`, its parse also meets no conflict.
pub fn accepts(source: &Source, form: &Form, entry: usize, may_fork: &TokenStream) -> Option<TokenStream> {
    let name = entry_name(entry);
    match form {
        Form::Ascent(program) if program.has_detours() && is_code(source, form) => Some(quote! {
            super::__skeleton::#name(__bytes, (), &mut __parser.detours).is_some() && __parser.detours.rewind(#may_fork)
        }),
        _ if is_code(source, form) => Some(quote!(super::__skeleton::#name(__bytes, ()).is_some())),
        Form::LlTables(_) | Form::LrTables if has_tokens(source) => {
            Some(quote!(__rt::accepts(&super::__TABLES, #entry, __bytes, super::__lex::call_next)))
        }
        _ => None,
    }
}

/// An expression for the `Reach` of the routines in `__bytes`, if they start with a sentence of an entry.
pub fn reach(source: &Source, form: &Form, entry: usize) -> TokenStream {
    let (name, detours) = (entry_name(entry), engines::detours(source, form, &quote!(__bytes)).into_iter());
    quote!(super::__skeleton::#name(__bytes, __rt::Reach::START #(, &mut #detours)*))
}

/// Expressions that may give the tree of `__bytes` as an entry, the fastest first.
pub fn trees(source: &Source, choice: &Choice, form: &Form, entry: usize) -> Vec<TokenStream> {
    let blank = source.emitted.and_then(|facts| facts.scanners.blank_token).map(kind);
    let blank = blank.map_or(quote!(__rt::INVALID), |kind| quote!(#kind));
    let arguments = quote!(__rt::Gaps::new(&super::__TABLES, __bytes, #blank), #entry, super::__KINDS);
    let (name, next, mut ways) = (entry_name(entry), inlined_next(), Vec::new());
    if is_code(source, form) {
        let parse = engines::detours(source, form, &quote!(__bytes)).map_or(
            quote!(super::__skeleton::#name),
            |it| quote!(|text, sink| super::__skeleton::#name(text, sink, &mut #it)),
        );
        ways.push(quote!(__rt::TreeSink::tree(#arguments, #parse)));
    }
    let stops_at_forks =
        matches!(form, Form::Ascent(it) if !it.has_detours()) && !choice.automaton.conflicts.is_empty();
    if has_tokens(source) && (ways.is_empty() || stops_at_forks) {
        ways.push(quote!(__rt::tree_on_tables(#arguments, #next)));
    }
    ways
}
