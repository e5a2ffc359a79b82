//! Calls of the runtime's drivers: for `ll`, for deep input on `descent`, and for `lr` with a large automaton, or for parts of one.

use crate::context::Context;
use crate::source::Source;
use crate::values::{Slot, pop_slots};
use grammar_automata::routines::{Program, RoutineId};
use grammar_automata::{ascent, ll};
use grammar_cfg::{RuleId, Symbol};
use grammar_engine::Form;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The method that [`run_ll`] calls. It `is_hot` unless it only takes over where the native stack ends.
pub fn ll_driver(source: &Source, program: &Program, max_nesting: &TokenStream, is_hot: bool) -> TokenStream {
    let (tables, contexts) = (Literal::byte_string(&ll::tables::write(program)), &source.cx.scope.context_parameters);
    let (tokens, listener) = (source.for_a_driver(&quote!(self), &quote!(__bytes), is_hot), listener(source.cx));
    let next = source.past_skipped(&quote!(__cursor));
    let (run, detours) = match program.has_detours() {
        true => (quote!(run_ll_with), quote!(__rt::Some(&mut self.detours),)),
        false => (quote!(run_ll), quote!()),
    };
    let (text, let_bytes) = (&source.cx.scope.text, source.cx.scope.let_bytes());
    quote! {
        #[inline]
        fn __run_ll(&mut self, __routine: __rt::u32, __text: &'input #text, __at: __rt::usize, #contexts)
            -> __rt::Option<__rt::usize>
        {
            #let_bytes
            const __LL: &__rt::LlTables<'static> = &__rt::LlTables::new(#tables);
            let __result = __rt::#run(__LL, #detours (__routine, #max_nesting), __bytes, #tokens, __at, #listener);
            let __cursor = self.values.status.keep(__result)?;
            __rt::Some(#next)
        }
    }
}

/// Statements that run a routine from `__at`, with its inputs on the stacks of values, and the slot that they fill.
pub fn run_ll(cx: &Context, program: &Program, routine: RoutineId) -> (TokenStream, Slot) {
    let (number, contexts) = (routine.0, &cx.scope.context_arguments);
    with_result(cx, program.routines[routine].output, quote!(__at = self.__run_ll(#number, __text, __at, #contexts)?;))
}

/// The method that [`run_part`] calls.
pub fn part_driver(source: &Source) -> TokenStream {
    let (cx, contexts) = (source.cx, &source.cx.scope.context_parameters);
    let (tokens, next) =
        (source.for_a_driver(&quote!(self), &quote!(__bytes), false), source.past_skipped(&quote!(__cursor)));
    let arguments = &cx.scope.context_arguments;
    let (listener, cursor) = match cx.is_skeleton {
        true => (
            quote!(|__source, __event| __rt::tell_sink(&mut self.sink, __source.cache(), __event)),
            quote!(__result.ok()),
        ),
        false => {
            (quote!(|_, __event| self.values.__listen(__event, #arguments)), quote!(self.values.status.keep(__result)))
        }
    };
    let (text, let_bytes) = (&source.cx.scope.text, source.cx.scope.let_bytes());
    quote! {
        #[inline(never)]
        fn __run_part(&mut self, __part: __rt::u32, __text: &'input #text, __at: __rt::usize, #contexts)
            -> __rt::Option<__rt::usize>
        {
            #let_bytes
            let __result = self.detours.run(__part, __bytes, #tokens, __at, #[inline(always)] #listener);
            let __cursor = #cursor?;
            __rt::Some(#next)
        }
    }
}

/// The same as [`run_ll`] for the part with this `number`, which gives `rule`.
pub fn run_part(cx: &Context, number: usize, rule: RuleId) -> (TokenStream, Slot) {
    let (number, contexts) = (number as u32, &cx.scope.context_arguments);
    with_result(cx, rule, quote!(__at = self.__run_part(#number, __text, __at, #contexts)?;))
}

/// An expression for the `Detours` of `text`, if the routines need any.
pub fn detours(source: &Source, form: &Form, text: &TokenStream) -> Option<TokenStream> {
    let Form::Ascent(program) = form else { return None };
    program.has_detours().then(|| {
        let parts = Literal::byte_string(&ascent::write_parts(program));
        let next = source.stateless().map_or(quote!(__rt::None), |_| quote!(__rt::Some(super::__lex::call_next)));
        quote!(__rt::Detours::new(&super::__TABLES.lr, const { __rt::PartTables::new(#parts) }, #text, #next))
    })
}

/// Statements that parse the whole input as an entry, and the slot that they fill.
pub fn run_lr(source: &Source, entry: usize) -> (TokenStream, Slot) {
    let (cx, tokens) = (source.cx, source.for_a_driver(&quote!(self), &quote!(__bytes), true));
    let listener = listener(cx);
    let run = quote! {
        let __result = __rt::run_lr(&super::__TABLES.lr, #entry, #tokens, #listener);
        self.values.status.keep(__result)?;
    };
    with_result(cx, cx.cfg.entries[entry], run)
}

fn listener(cx: &Context) -> TokenStream {
    let contexts = &cx.scope.context_arguments;
    quote!(#[inline(always)] |__event| self.values.__listen(__event, #contexts))
}

/// Goes on to take `rule` from the stacks.
fn with_result(cx: &Context, rule: RuleId, mut code: TokenStream) -> (TokenStream, Slot) {
    let slot = pop_slots(cx, &[Symbol::Rule(rule)], &quote!(self.values), &mut code).remove(0);
    (code, slot)
}
