//! The engines that are tables on a driver of the runtime: `ll`, and `lr` for a large automaton.

use crate::descent::{self, Nesting};
use crate::emitter::Emitter;
use crate::entries;
use grammar_core::cfg::{Symbol, TokenId};
use grammar_core::ll;
use grammar_core::routines::{Program, RoutineId};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub fn ll(emitter: &Emitter, plan: &Program) -> TokenStream {
    let (driver, at_end) = (ll_driver(emitter, plan, &quote!(__rt::usize::MAX)), emitter.expect(TokenId::END, None));
    let entries = plan.entries.iter().enumerate().map(|(entry, &routine)| {
        let run = run_ll(emitter, routine);
        finish_from_stacks(emitter, entry, &quote!(#run #at_end))
    });
    quote!(#driver #(#entries)*)
}

/// The method that [`run_ll`] calls.
pub fn ll_driver(emitter: &Emitter, plan: &Program, max_nesting: &TokenStream) -> TokenStream {
    let (blob, contexts) = (Literal::byte_string(&ll::tables::write(plan)), &emitter.scope.context_parameters);
    let (tokens, machine) = (emitter.token_closure(), machine_closure(emitter));
    let next = emitter.past_skipped(&quote!(__cursor));
    quote! {
        #[inline]
        fn __run_ll(&mut self, __routine: __rt::u32, __text: &'input __rt::str, __at: __rt::usize, #contexts)
            -> __rt::Option<__rt::usize>
        {
            const __LL: &__rt::LlTables<'static> = &__rt::LlTables::new(#blob);
            let __result = __rt::run_ll(__LL, (__routine, #max_nesting), __text, __at, #tokens, #machine);
            let __cursor = self.values.outcome.keep(__result)?;
            __rt::Some(#next)
        }
    }
}

/// A statement that runs a routine from `__at`, on the stacks of values.
pub fn run_ll(emitter: &Emitter, routine: RoutineId) -> TokenStream {
    let (routine, contexts) = (routine.0, &emitter.scope.context_arguments);
    quote!(__at = self.__run_ll(#routine, __text, __at, #contexts)?;)
}

pub fn lr(emitter: &Emitter) -> TokenStream {
    if let Some(plan) = grammar_core::ascent::build(emitter.cfg, &emitter.compiled.choice.automaton) {
        return descent::emit(emitter, &plan, Nesting::Unlimited);
    }
    let (tokens, machine) = (emitter.token_closure(), machine_closure(emitter));
    let entry = |entry: usize| {
        let run = quote! {
            let __result = __rt::run_lr(&super::__TABLES.lr, #entry, __text, __at, #tokens, #machine);
            self.values.outcome.keep(__result)?;
        };
        finish_from_stacks(emitter, entry, &run)
    };
    (0..emitter.cfg.entries.len()).map(entry).collect()
}

fn machine_closure(emitter: &Emitter) -> TokenStream {
    let contexts = &emitter.scope.context_arguments;
    quote!(#[inline(always)] |__step| self.values.__step(__step, #contexts))
}

/// The function of an entry whose value `run` leaves on its stack.
pub fn finish_from_stacks(emitter: &Emitter, entry: usize, run: &TokenStream) -> TokenStream {
    let mut code = run.clone();
    let slots = emitter.pop_slots(&[Symbol::Rule(emitter.cfg.entries[entry])], &quote!(self.values), &mut code);
    entries::hot_function(emitter, entry, &code, &slots[0])
}
