//! Runs the value machine at build time: a stack of symbols whose values are locals.
//!
//! Every engine reduces through here, so a production means the same in all of them.

use crate::emitter::Emitter;
use crate::{actions, machine};
use grammar_core::cfg::{Meaning, ProductionId, Step, Symbol};
use grammar_core::values::{Build, Operand};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

/// A symbol that has been read and not yet reduced.
#[derive(Clone, Default, PartialEq)]
pub struct Slot {
    /// The local with its value, if it has one.
    pub value: Option<Ident>,
    /// The local with its `Extent`, if the grammar keeps them.
    pub extent: Option<Ident>,
}

impl Slot {
    pub fn locals(&self) -> impl Iterator<Item = &Ident> {
        self.value.iter().chain(&self.extent)
    }
}

/// Where a reduction stands.
pub struct Setting {
    /// The `__Values` in reach.
    pub values: TokenStream,
    /// The extent of nothing, just before the next token.
    pub here: TokenStream,
}

impl Setting {
    /// `next` is the byte at which the next token starts.
    pub fn new(values: TokenStream, next: &TokenStream) -> Self {
        Self { values, here: quote!(__Extent::token(#next, #next)) }
    }
}

impl Emitter<'_> {
    /// New locals for a symbol.
    pub fn slot(&self, symbol: Symbol) -> Slot {
        Slot {
            value: self.cfg.value(symbol).map(|_| self.fresh("v")),
            extent: self.keeps_extents.then(|| self.fresh("e")),
        }
    }

    /// Statements that complete `id` on top of `stack`. They leave their function with `None` if an action fails.
    pub fn reduce(&self, id: ProductionId, stack: &mut Vec<Slot>, setting: &Setting) -> TokenStream {
        let production = &self.cfg.productions[id];
        let steps = match &production.meaning {
            Meaning::Base(build) => return self.reduce_base(id, build, stack, setting),
            Meaning::Multiplied(steps) => steps,
        };
        let mut symbols = stack.split_off(stack.len() - production.symbols.len()).into_iter().peekable();
        let mut code = TokenStream::new();
        for step in steps {
            match *step {
                Step::Symbol(_) => stack.extend(symbols.next()),
                Step::Reduce(base) => {
                    let following = symbols.peek().and_then(|slot| slot.extent.as_ref());
                    let here = following.map_or_else(|| setting.here.clone(), |extent| quote!(#extent.before()));
                    code.extend(self.reduce(base, stack, &Setting { values: setting.values.clone(), here }));
                }
            }
        }
        code
    }

    fn reduce_base(&self, id: ProductionId, build: &Build, stack: &mut Vec<Slot>, setting: &Setting) -> TokenStream {
        let (production, Setting { values, here }) = (&self.cfg.productions[id], setting);
        let children = stack.split_off(stack.len() - production.symbols.len());
        let mut result = self.slot(Symbol::Rule(production.rule));
        let mut code = TokenStream::new();
        if let Some(extent) = &result.extent {
            let (whole, is_written) =
                (extent_of(&children, children.len(), here), self.cfg.rules[production.rule].kind.is_some());
            code.extend(quote!(let #extent = #whole;));
            if let Some(limit) = self.scope.grammar.options.max_depth.filter(|_| is_written) {
                code.extend(quote!(let #extent = #values.outcome.raise(#extent, #limit)?;));
            }
        }
        let operand = |slots: &[Slot], operand: Operand| match operand {
            Operand::Symbol(position) => {
                slots[position].value.as_ref().map_or_else(|| quote!(()), ToTokens::to_token_stream)
            }
            Operand::Span(count) => extent_of(slots, count, here).into_iter().chain(quote!(.span())).collect(),
            Operand::Text(count) => {
                extent_of(slots, count, here).into_iter().chain(quote!(.text(#values.text))).collect()
            }
        };
        let last = || operand(&children, Operand::Symbol(children.len() - 1));
        let value = match build {
            Build::Nothing => None,
            Build::Pass(operands) => match **operands {
                [Operand::Symbol(position)] if children[position].value.is_some() => {
                    result.value.clone_from(&children[position].value);
                    None
                }
                _ => {
                    let operands = operands.iter().map(|&it| operand(&children, it));
                    Some(quote!((#(#operands),*)))
                }
            },
            Build::Absent => Some(quote!(__rt::None)),
            Build::Present => Some(call(&quote!(__rt::Some), &last())),
            Build::EmptyList => Some(quote!(__rt::Vec::new())),
            Build::FirstItem => Some(call(&quote!(__rt::first_item), &last())),
            Build::NextItem => {
                let (list, item) = (&children[0].value, last());
                // A list with no local is being gathered on the stack of its items.
                let gathered = self.cfg.value(production.symbols[children.len() - 1]).map(machine::stack);
                let target = list.as_ref().map_or_else(|| quote!(#values.#gathered), ToTokens::to_token_stream);
                code.extend(quote!(#target.push(#item);));
                result.value.clone_from(list);
                None
            }
            Build::Action(action, operands) | Build::Effect(action, operands, _) => {
                let (slots, borrow) = match build {
                    Build::Effect(.., left) => (&stack[stack.len().saturating_sub(left.len())..], quote!(&)),
                    _ => (&*children, quote!()),
                };
                let operands = operands.iter().map(|&it| operand(slots, it));
                let (path, name, action) = (self.actions_path(), actions::name(*action), &self.values.actions[*action]);
                let contexts = action.is_observable().then_some(&self.scope.context_arguments);
                let call = quote!(#path::#name(#(#borrow #operands,)* #contexts));
                Some(if action.is_fallible { quote!(#values.outcome.check(#call)?) } else { call })
            }
        };
        match (value, &result.value) {
            (Some(value), Some(local)) => code.extend(quote!(let mut #local = #value;)),
            (Some(value), None) => code.extend(quote!(#value;)),
            (None, _) => {}
        }
        stack.push(result);
        code
    }
}

fn call(function: &TokenStream, argument: &TokenStream) -> TokenStream {
    quote!(#function(#argument))
}

/// The extent of the first `count` of `slots`.
fn extent_of(slots: &[Slot], count: usize, here: &TokenStream) -> TokenStream {
    let mut extents = slots.iter().map(|slot| &slot.extent);
    match extents.next() {
        Some(first) if count > 0 => {
            let others = extents.take(count - 1);
            quote!(#first #(.then(#others))*)
        }
        Some(first) => quote!(#first.before()),
        None => here.clone(),
    }
}
