//! The listener that the runtime's drivers tell of a parse: one stack for each type of value, and no tags or boxes.
//!
//! Its functions are `#[inline]`, so a program that never recovers or reads a table has no code made for them.

use super::reduce::{Site, measure, reduce};
use super::slots::{Slot, pop_measures, pop_slots, push_slot, stack, token_text};
use crate::context::{Context, kind};
use crate::external;
use crate::scope::Scope;
use grammar_automata::routines;
use grammar_cfg::{Build, Cfg, Collect, Id, Operand, ProductionId, Set, Symbol, TokenId, TypeId};
use grammar_lexer::Lexer;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// How many productions one function reduces. In a debug build each adds its locals to the stack frame.
const PRODUCTIONS_PER_FUNCTION: u32 = 128;

/// The types that have a stack.
pub fn stacked_types(cfg: &Cfg) -> Vec<TypeId> {
    let values = cfg.tokens.iter().map(|token| token.value).chain(cfg.rules.iter().map(|rule| rule.value));
    Set::from_iter(values.flatten()).to_vec()
}

/// The methods of `__Values` that listen.
pub fn emit(cx: &Context, lexer: &Lexer) -> TokenStream {
    let Scope { context_parameters, context_arguments, error, .. } = cx.scope;
    let cfg = cx.cfg;
    let mut is_used = cfg.productions.iter().map_vec(|production| production.build().is_some());
    cfg.live_productions().iter().for_each(|live| is_used[live.index()] = true);
    let used = |is_wanted: bool| {
        cfg.productions.ids().filter(|&id| is_used[id.index()] && only_renames(cfg, id) == is_wanted).collect_vec()
    };
    // Half of all reductions may be of this kind, and a call would cost more than they do.
    let renamings = routines::alike_productions(cfg, &cx.spanned, &used(true)).into_iter().map_vec(|it| arm(cx, &it).0);
    let used = used(false);
    let (mut numbers, mut names, mut arms) = (Vec::new(), Vec::new(), Vec::new());
    for group in used.chunk_by(|a, b| a.0 / PRODUCTIONS_PER_FUNCTION == b.0 / PRODUCTIONS_PER_FUNCTION) {
        let (number, code) = (group[0].0 / PRODUCTIONS_PER_FUNCTION, reductions(cx, group));
        if !code.is_empty() {
            numbers.push(Literal::u32_unsuffixed(number));
            names.push(format_ident!("__reduce{number}"));
            arms.push(code);
        }
    }
    let shift = shift(cx, lexer);
    quote! {
        #[inline(always)]
        fn __listen(&mut self, __event: __rt::Event<'input>, #context_parameters) -> __rt::Result<(), __rt::Halt<#error>> {
            let __done = match __event {
                __rt::Event::Shift { token: __token, sample: __sample } => self.__shift(__token, __sample),
                __rt::Event::Reduce { production: __rt::ProductionId(__production), next: __next } => self.__reduce(__production, __next, #context_arguments),
            };
            if __done.is_some() { __rt::Ok(()) } else { __rt::Err(self.status.take_halt()) }
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        #[allow(clippy::question_mark)]
        fn __reduce(&mut self, __production: __rt::u32, __next: __rt::usize, #context_parameters) -> __rt::Option<()> {
            match __production {
                #(#renamings)*
                _ => match __production / #PRODUCTIONS_PER_FUNCTION {
                    #(#numbers => return self.#names(__production, __next, #context_arguments),)*
                    _ => {}
                },
            }
            __rt::Some(())
        }

        #[inline]
        fn __shift(&mut self, __token: __rt::Token, __sample: __rt::Option<&'input __rt::str>) -> __rt::Option<()> {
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

fn shift(cx: &Context, lexer: &Lexer) -> TokenStream {
    let (mut arms, mut with_text, mut with_span) = (TokenStream::new(), Vec::new(), Vec::new());
    let text_of = |token| token_text(cx, token, &quote!(self.text), &quote!(__token.start, __token.end));
    for (id, token) in cx.cfg.tokens.entries() {
        let (kind, stack) = (kind(id), token.value.map(stack));
        with_span.extend(cx.spanned.contains(Symbol::Token(id)).then(|| kind.clone()));
        match (stack, external::shifted_value(cx, id)) {
            (Some(stack), Some(value)) => {
                arms.extend(quote!(#kind => { let __value = #value; self.#stack.push(__value) }))
            }
            // The tables have a sample only as text, and all of it.
            (Some(stack), None) if cx.cfg.is_counted(id) || !is_plain_sample(cx, lexer, id) => {
                let (text, sample) = (text_of(id), inserted_value(cx, lexer, id));
                arms.extend(quote!(#kind => self.#stack.push(if __sample.is_some() { #sample } else { #text }),));
            }
            (Some(stack), None) => with_text.push((kind, stack, id)),
            (None, _) => {}
        }
    }
    // All text has one type, and so one stack.
    if let Some((_, stack, first)) = with_text.first() {
        let (kinds, text) = (with_text.iter().map(|(kind, ..)| kind), text_of(*first));
        let as_bytes = cx.cfg.is_bytes.then(|| quote!(.as_bytes()));
        let value = quote!(if let __rt::Some(__sample) = __sample { __sample #as_bytes } else { #text });
        arms.extend(quote!(#(#kinds)|* => self.#stack.push(#value),));
    }
    let span = (!with_span.is_empty()).then(
        || quote!(if let #(#with_span)|* = __token.kind { self.spans.push(__rt::Span(__token.start, __token.end)); }),
    );
    quote!(match __token.kind { #arms _ => {} } #span)
}

fn is_plain_sample(cx: &Context, lexer: &Lexer, token: TokenId) -> bool {
    !cx.cfg.is_bytes || lexer.sample(cx.cfg.untested(token)).is_none_or(str::is_ascii)
}

/// A literal for the value of `token` where recovery inserts it. A counted one gets no bytes.
fn inserted_value(cx: &Context, lexer: &Lexer, token: TokenId) -> Literal {
    let sample = lexer.sample(cx.cfg.untested(token)).filter(|_| !cx.cfg.is_counted(token)).unwrap_or_default();
    match cx.cfg.is_bytes {
        true => Literal::byte_string(&sample.chars().map_vec(|byte| byte as u8)),
        false => Literal::string(sample),
    }
}

/// The arms of a `match` on these productions. One that does nothing has none.
fn reductions(cx: &Context, productions: &[ProductionId]) -> TokenStream {
    let arms = routines::alike_productions(cx.cfg, &cx.spanned, productions).into_iter().map_vec(|it| arm(cx, &it));
    TokenStream::from_iter(arms.into_iter().filter(|arm| !arm.1).map_vec(|arm| arm.0))
}

/// The arm of some productions that are `alike`, and whether it does nothing.
fn arm(cx: &Context, alike: &[ProductionId]) -> (TokenStream, bool) {
    let (code, numbers) = (reduction(cx, alike[0]), alike.iter().map(|id| Literal::u32_unsuffixed(id.0)));
    (quote!(#(#numbers)|* => { #code }), code.is_empty())
}

/// Whether a production has one symbol, and passes its value on.
fn only_renames(cfg: &Cfg, id: ProductionId) -> bool {
    let production = &cfg.productions[id];
    let passes = matches!(production.build(), Some(Build::Pass(operands)) if **operands == [Operand::Symbol(0)]);
    matches!(*production.symbols, [only] if passes && cfg.value(only).is_some())
}

fn reduction(cx: &Context, id: ProductionId) -> TokenStream {
    let site = Site::new(quote!(self), &quote!(__next));
    let (mut code, mut slots) = (TokenStream::new(), Vec::new());
    code.extend(reduce_stacked(cx, id, &mut slots, &site));
    for slot in &slots {
        code.extend(push_slot(cx, Symbol::Rule(cx.cfg.productions[id].rule), slot, &site.values));
    }
    code
}

/// Like `reduce`, where `slots` are only the topmost symbols, and the rest are on the stacks. If the result is
/// best left on its stack, its slot has no value.
fn reduce_stacked(cx: &Context, id: ProductionId, slots: &mut Vec<Slot>, site: &Site) -> TokenStream {
    let (production, values) = (&cx.cfg.productions[id], &site.values);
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
    let first_value = stacked.iter().position(|&symbol| cx.cfg.value(symbol).is_some());
    let kept = kept.filter(|_| kept == first_value);
    let mut code = TokenStream::new();
    let (under, over) = stacked.split_at(kept.map_or(0, |kept| kept + 1));
    let popped = pop_slots(cx, over, values, &mut code);
    *slots = [&pop_measures(cx, under, values, &mut code)[..], &popped, slots].concat();
    match kept {
        None => code.extend(reduce(cx, id, slots, site)),
        Some(kept) => {
            if let (Some(Build::NextItem), Some(item)) = (production.build(), slots.last()) {
                let (stack, item) =
                    (cx.cfg.value(stacked[kept]).map(stack), item.value.as_ref().map_or(quote!(()), |it| quote!(#it)));
                code.extend(quote!(__rt::top_value(&mut #values.#stack).push(#item);));
            }
            let mut result = Slot { value: None, ..Slot::new(cx, Symbol::Rule(production.rule)) };
            code.extend(measure(cx, production.rule, &mut result, slots, &site.here));
            *slots = vec![result];
        }
    }
    // An effect only looked at the symbols to its left.
    if production.symbols.is_empty() {
        for (&symbol, slot) in stacked.iter().zip(slots.drain(..stacked.len())) {
            code.extend(push_slot(cx, symbol, &slot, values));
        }
    }
    code
}
