//! Calls of the runtime's drivers: for `ll`, for deep input on `descent`, and for `lr` with a large automaton.

use crate::context::Context;
use crate::source::Source;
use crate::values::{Slot, pop_slots};
use grammar_automata::ll;
use grammar_automata::routines::{Program, RoutineId};
use grammar_cfg::{RuleId, Symbol};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The method that [`run_ll`] calls. It `is_hot` unless it only takes over where the native stack ends.
pub fn ll_driver(source: &Source, program: &Program, max_nesting: &TokenStream, is_hot: bool) -> TokenStream {
    let (tables, contexts) = (Literal::byte_string(&ll::tables::write(program)), &source.cx.scope.context_parameters);
    let (tokens, listener) = (source.for_a_driver(&quote!(self), &quote!(__text), is_hot), listener(source.cx));
    let next = source.past_skipped(&quote!(__cursor));
    quote! {
        #[inline]
        fn __run_ll(&mut self, __routine: __rt::u32, __text: &'input __rt::str, __at: __rt::usize, #contexts)
            -> __rt::Option<__rt::usize>
        {
            const __LL: &__rt::LlTables<'static> = &__rt::LlTables::new(#tables);
            let __result = __rt::run_ll(__LL, (__routine, #max_nesting), __text, #tokens, __at, #listener);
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

/// Statements that parse the whole input as an entry, and the slot that they fill.
pub fn run_lr(source: &Source, entry: usize) -> (TokenStream, Slot) {
    let (cx, tokens) = (source.cx, source.for_a_driver(&quote!(self), &quote!(__text), true));
    let listener = listener(cx);
    let run = quote! {
        let __result = __rt::run_lr(&super::__TABLES.lr, #entry, __text, #tokens, #listener);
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
