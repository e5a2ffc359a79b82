//! The machine that the runtime's drivers step: one stack for each type of value, and no tags or boxes.
//!
//! Its functions are `#[inline]`, so a program that never recovers or reads a table has no code made for them.

use crate::emitter::Emitter;
use crate::scope::Scope;
use crate::slots::{Setting, Slot};
use crate::{external, source};
use grammar_core::cfg::{Cfg, ProductionId, Symbol};
use grammar_core::index::Id;
use grammar_core::routines;
use grammar_core::values::{Build, Operand, TypeId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, BTreeSet};

/// How many productions one function reduces. In a debug build each adds its locals to the stack frame.
const PRODUCTIONS_PER_FUNCTION: u32 = 128;

/// The types that have a stack.
pub fn stacked_types(cfg: &Cfg) -> BTreeSet<TypeId> {
    cfg.tokens.iter().map(|token| token.value).chain(cfg.rules.iter().map(|rule| rule.value)).flatten().collect()
}

/// The field of `__Values` that is the stack of a type.
pub fn stack(value: TypeId) -> Ident {
    format_ident!("stack{}", value.0)
}

/// The methods of `__Values` that run the machine.
pub fn emit(emitter: &Emitter) -> TokenStream {
    let Scope { context_parameters, context_arguments, error, .. } = emitter.scope;
    let cfg = emitter.cfg;
    let mut is_used: Vec<bool> = cfg.productions.iter().map(|production| production.build().is_some()).collect();
    cfg.live_productions().iter().for_each(|live| is_used[live.index()] = true);
    let used: Vec<ProductionId> = cfg.productions.ids().filter(|id| is_used[id.index()]).collect();
    let (mut numbers, mut names, mut arms) = (Vec::new(), Vec::new(), Vec::new());
    for group in used.chunk_by(|a, b| a.0 / PRODUCTIONS_PER_FUNCTION == b.0 / PRODUCTIONS_PER_FUNCTION) {
        let (number, code) = (group[0].0 / PRODUCTIONS_PER_FUNCTION, reductions(emitter, group));
        if !code.is_empty() {
            numbers.push(Literal::u32_unsuffixed(number));
            names.push(format_ident!("__reduce{number}"));
            arms.push(code);
        }
    }
    let shift = shift(emitter);
    quote! {
        #[inline(always)]
        fn __step(&mut self, __step: __rt::Step<'input>, #context_parameters) -> __rt::Result<(), __rt::Fault<#error>> {
            let __done = match __step {
                __rt::Step::Shift { lexeme: __lexeme, text: __text } => self.__shift(__lexeme, __text),
                __rt::Step::Reduce { production: __production, next: __next } => match __production / #PRODUCTIONS_PER_FUNCTION {
                    #(#numbers => self.#names(__production, __next, #context_arguments),)*
                    _ => __rt::Some(()),
                },
            };
            if __done.is_some() { __rt::Ok(()) } else { __rt::Err(self.outcome.take_fault()) }
        }

        #[inline]
        fn __shift(&mut self, __lexeme: __rt::Lexeme, __text: &'input __rt::str) -> __rt::Option<()> {
            #shift
            __rt::Some(())
        }

        #(
            #[inline]
            #[allow(clippy::question_mark)]
            fn #names(&mut self, __production: __rt::u32, __next: __rt::usize, #context_parameters) -> __rt::Option<()> {
                match __production { #arms _ => {} }
                __rt::Some(())
            }
        )*
    }
}

fn shift(emitter: &Emitter) -> TokenStream {
    let (mut texts, mut arms) = (BTreeMap::<TypeId, Vec<Literal>>::new(), TokenStream::new());
    for (token, value) in emitter.cfg.tokens.entries().filter_map(|(id, token)| Some((id, token.value?))) {
        let (kind, stack) = (source::kind(token), stack(value));
        match external::shifted_value(emitter, token) {
            Some(value) => arms.extend(quote!(#kind => { let __value = #value; self.#stack.push(__value) })),
            None => texts.entry(value).or_default().push(kind),
        }
    }
    for (value, kinds) in texts {
        let stack = stack(value);
        arms.extend(quote!(#(#kinds)|* => self.#stack.push(__text),));
    }
    let tokens = emitter.cfg.tokens.ids().filter(|&token| emitter.spanned.contains(Symbol::Token(token)));
    let kinds: Vec<Literal> = tokens.map(source::kind).collect();
    let span = (!kinds.is_empty()).then(
        || quote!(if let #(#kinds)|* = __lexeme.kind { self.spans.push(__rt::Span(__lexeme.start, __lexeme.end)); }),
    );
    quote!(match __lexeme.kind { #arms _ => {} } #span)
}

/// The arms of a `match` on these productions. One that does nothing has none.
fn reductions(emitter: &Emitter, productions: &[ProductionId]) -> TokenStream {
    let arm = |alike: Vec<ProductionId>| {
        let (code, numbers) = (reduction(emitter, alike[0]), alike.iter().map(|id| Literal::u32_unsuffixed(id.0)));
        (!code.is_empty()).then(|| quote!(#(#numbers)|* => { #code }))
    };
    routines::alike_productions(emitter.cfg, &emitter.spanned, productions).into_iter().filter_map(arm).collect()
}

fn reduction(emitter: &Emitter, id: ProductionId) -> TokenStream {
    let setting = Setting::new(quote!(self), &quote!(__next));
    let (mut code, mut slots) = (TokenStream::new(), Vec::new());
    code.extend(emitter.reduce_stacked(id, &mut slots, &setting));
    for slot in &slots {
        code.extend(emitter.push_slot(Symbol::Rule(emitter.cfg.productions[id].rule), slot, &setting.values));
    }
    code
}

impl Emitter<'_> {
    /// Statements that move a symbol from its locals to the stacks.
    pub fn push_slot(&self, symbol: Symbol, slot: &Slot, values: &TokenStream) -> TokenStream {
        let value = self
            .cfg
            .value(symbol)
            .map(stack)
            .zip(slot.value.as_ref())
            .map(|(stack, value)| quote!(#values.#stack.push(#value);));
        let (span, height) = (slot.span.iter(), slot.height.iter());
        quote!(#value #(#values.spans.push(#span);)* #(#values.heights.push(#height);)*)
    }

    /// Moves the topmost symbols from the stacks to new locals.
    pub fn pop_slots(&self, symbols: &[Symbol], values: &TokenStream, code: &mut TokenStream) -> Vec<Slot> {
        let slots: Vec<Slot> = symbols.iter().map(|&symbol| self.slot(symbol)).collect();
        for (&symbol, slot) in symbols.iter().zip(&slots).rev() {
            let stack = self.cfg.value(symbol).map(stack).into_iter();
            let (value, span, height) = (slot.value.iter(), slot.span.iter(), slot.height.iter());
            code.extend(quote! {
                #(let mut #value = __rt::pop_value(&mut #values.#stack);)*
                #(let #span = __rt::pop_value(&mut #values.spans);)*
                #(let #height = __rt::pop_value(&mut #values.heights);)*
            });
        }
        slots
    }

    /// Like `reduce`, where `slots` are only the topmost symbols, and the rest are on the stacks. If the result is
    /// best left on its stack, `slots` ends empty.
    pub fn reduce_stacked(&self, id: ProductionId, slots: &mut Vec<Slot>, setting: &Setting) -> TokenStream {
        let (production, values) = (&self.cfg.productions[id], &setting.values);
        let needed = match production.build() {
            Some(Build::Effect(_, operands, left)) if !operands.is_empty() => left,
            _ => &production.symbols,
        };
        let stacked = &needed[..needed.len().saturating_sub(slots.len())];
        // The value that the result takes over can stay where it is, if nothing under it goes.
        let kept = match production.build() {
            Some(Build::NextItem) => Some(0),
            Some(Build::Pass(operands)) => match **operands {
                [Operand::Symbol(position)] => Some(position),
                _ => None,
            },
            _ => None,
        };
        let first_value = stacked.iter().position(|&symbol| self.cfg.value(symbol).is_some());
        let is_measured = |&symbol: &Symbol| self.spanned.contains(symbol) || self.has_height(symbol);
        let is_plain = !is_measured(&Symbol::Rule(production.rule)) && !production.symbols.iter().any(is_measured);
        let kept = kept.filter(|_| kept == first_value && is_plain);
        let mut code = TokenStream::new();
        let popped = self.pop_slots(&stacked[kept.map_or(0, |kept| kept + 1)..], values, &mut code);
        slots.splice(..0, popped);
        if let Some(kept) = kept {
            if let (Some(Build::NextItem), Some(item)) = (production.build(), slots.last()) {
                let (stack, item) = (
                    self.cfg.value(stacked[kept]).map(stack),
                    item.value.as_ref().map_or(quote!(()), |it| quote!(#it)),
                );
                code.extend(quote!(__rt::top_value(&mut #values.#stack).push(#item);));
            }
            slots.clear();
            return code;
        }
        code.extend(self.reduce(id, slots, setting));
        // An effect only looked at the symbols to its left.
        if production.symbols.is_empty() {
            for (&symbol, slot) in stacked.iter().zip(slots.drain(..stacked.len())) {
                code.extend(self.push_slot(symbol, &slot, values));
            }
        }
        code
    }
}
