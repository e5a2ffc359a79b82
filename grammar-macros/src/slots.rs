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
    /// The local with its `Span`, if something needs that.
    pub span: Option<Ident>,
    /// The local with its `Height`, if it is a rule and the grammar has `max_depth`.
    pub height: Option<Ident>,
}

impl Slot {
    pub fn locals(&self) -> impl Iterator<Item = &Ident> {
        self.value.iter().chain(&self.span).chain(&self.height)
    }
}

/// Where a reduction stands.
pub struct Setting {
    /// The `__Values` in reach.
    pub values: TokenStream,
    /// The span of nothing, just before the next token.
    pub here: TokenStream,
}

impl Setting {
    /// `next` is the byte at which the next token starts.
    pub fn new(values: TokenStream, next: &TokenStream) -> Self {
        Self { values, here: quote!(__rt::Span::empty(#next)) }
    }
}

impl Emitter<'_> {
    pub fn has_height(&self, symbol: Symbol) -> bool {
        self.scope.grammar.options.max_depth.is_some() && matches!(symbol, Symbol::Rule(_))
    }

    /// New locals for a symbol.
    pub fn slot(&self, symbol: Symbol) -> Slot {
        Slot {
            value: self.cfg.value(symbol).map(|_| self.fresh("v")),
            span: self.spanned.contains(symbol).then(|| self.fresh("s")),
            height: self.has_height(symbol).then(|| self.fresh("h")),
        }
    }

    /// Statements that complete `id` on top of `stack`. They leave their function with `None` if an action fails.
    pub fn reduce(&self, id: ProductionId, stack: &mut Vec<Slot>, setting: &Setting) -> TokenStream {
        let production = &self.cfg.productions[id];
        let steps = match &production.meaning {
            Meaning::Base(build) => return self.reduce_base(id, build, stack, setting),
            Meaning::Inlined(steps) => steps,
        };
        let mut symbols = stack.split_off(stack.len() - production.symbols.len()).into_iter().peekable();
        let mut code = TokenStream::new();
        for step in steps {
            match *step {
                Step::Symbol(_) => stack.extend(symbols.next()),
                Step::Reduce(base) => {
                    let following = symbols.peek().and_then(|slot| slot.span.as_ref());
                    let here = following.map_or_else(|| setting.here.clone(), |span| quote!(#span.before()));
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
        if let Some(span) = &mut result.span {
            match &*children {
                [Slot { span: Some(only), .. }] => span.clone_from(only),
                _ => {
                    let whole = span_of(&children, children.len(), here);
                    code.extend(quote!(let #span = #whole;));
                }
            }
        }
        if let Some(height) = &mut result.height {
            let limit = self.scope.grammar.options.max_depth.filter(|_| self.cfg.rules[production.rule].kind.is_some());
            code.extend(measure_height(height, &children, limit));
        }
        let operand = |slots: &[Slot], operand: Operand| match operand {
            Operand::Symbol(position) => {
                slots[position].value.as_ref().map_or_else(|| quote!(()), ToTokens::to_token_stream)
            }
            Operand::Span(count) => span_of(slots, count, here).into_iter().chain(quote!(.range())).collect(),
            Operand::Text(count) => {
                span_of(slots, count, here).into_iter().chain(quote!(.text(#values.text))).collect()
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

/// Binds what is in an `Option`, or leaves the function with `None`. It compiles much faster than `?` does.
pub fn let_or_fail(pattern: &impl ToTokens, option: &TokenStream) -> TokenStream {
    quote!(let __rt::Some(#pattern) = #option else { return __rt::None };)
}

fn call(function: &TokenStream, argument: &TokenStream) -> TokenStream {
    quote!(#function(#argument))
}

/// The span of the first `count` of `slots`.
fn span_of(slots: &[Slot], count: usize, here: &TokenStream) -> TokenStream {
    let mut spans = slots.iter().map(|slot| slot.span.as_ref().expect("what is measured has a span"));
    match spans.next() {
        Some(first) if count > 0 => {
            let others = spans.take(count - 1);
            quote!(#first #(.then(#others))*)
        }
        Some(first) => quote!(#first.before()),
        None => here.clone(),
    }
}

/// Defines `height` over `children`, or points it at a local that has it. Only a written rule has a `limit`.
fn measure_height(height: &mut Ident, children: &[Slot], limit: Option<usize>) -> TokenStream {
    let heights: Vec<&Ident> = children.iter().filter_map(|slot| slot.height.as_ref()).collect();
    let whole = match heights.split_first() {
        Some((first, others)) => quote!(#first #(.then(#others))*),
        None => quote!(__rt::Height(0)),
    };
    match (limit, &*heights) {
        (Some(1..), []) => quote!(let #height = __rt::Height(1);),
        (Some(limit), _) => let_or_fail(height, &quote!(#whole.raised(#limit))),
        (None, [only]) => {
            height.clone_from(only);
            quote!()
        }
        (None, _) => quote!(let #height = #whole;),
    }
}
