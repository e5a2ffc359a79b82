//! Runs a reduction at build time, on a stack of symbols whose values are locals.

use super::actions;
use super::slots::{Slot, let_or_fail};
use crate::context::Context;
use grammar_cfg::{Build, Collect, Meaning, Operand, ProductionId, RuleId, Step, Symbol};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

/// Where a reduction stands.
pub struct Site {
    /// The `__Values` in reach.
    pub values: TokenStream,
    /// The span of nothing, just before the next token.
    pub here: TokenStream,
}

impl Site {
    /// `next` is the byte at which the next token starts.
    pub fn new(values: TokenStream, next: &TokenStream) -> Self {
        Self { values, here: quote!(__rt::Span::empty(#next)) }
    }
}

/// Statements that complete `id` on top of `stack`. They leave their function with `None` if an action fails.
pub fn reduce(cx: &Context, id: ProductionId, stack: &mut Vec<Slot>, site: &Site) -> TokenStream {
    let production = &cx.cfg.productions[id];
    let steps = match &production.meaning {
        Meaning::Base(build) => return reduce_base(cx, id, build, stack, site),
        Meaning::Inlined(steps) => steps,
    };
    let mut symbols = stack.split_off(stack.len() - production.symbols.len()).into_iter().peekable();
    let mut code = TokenStream::new();
    for step in steps {
        match *step {
            Step::Symbol(_) => stack.extend(symbols.next()),
            Step::Reduce(base) => {
                let following = symbols.peek().and_then(|slot| slot.span.as_ref());
                let here = following.map_or_else(|| site.here.clone(), |span| quote!(#span.before()));
                code.extend(reduce(cx, base, stack, &Site { values: site.values.clone(), here }));
            }
        }
    }
    code
}

fn reduce_base(cx: &Context, id: ProductionId, build: &Build, stack: &mut Vec<Slot>, site: &Site) -> TokenStream {
    let (production, Site { values, here }) = (&cx.cfg.productions[id], site);
    let children = stack.split_off(stack.len() - production.symbols.len());
    let mut result = Slot::new(cx, Symbol::Rule(production.rule));
    let mut code = measure(cx, production.rule, &mut result, &children, here);
    let operand = |slots: &[Slot], operand: Operand| match operand {
        Operand::Symbol(position) => {
            slots[position].value.as_ref().map_or_else(|| quote!(()), ToTokens::to_token_stream)
        }
        Operand::Span(count) => TokenStream::from_iter([span_of(slots, count, here), quote!(.range(#values.frame))]),
        Operand::Text(count) => TokenStream::from_iter([span_of(slots, count, here), quote!(.text(#values.text))]),
    };
    let last = children.len().checked_sub(1).map(|last| operand(&children, Operand::Symbol(last)));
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
        Build::Present => Some(quote!(__rt::Some(#last))),
        Build::EmptyList => Some(quote!(__rt::Vec::new())),
        Build::FirstItem => Some(quote!(__rt::first_item(#last))),
        Build::NextItem => {
            let list = &children[0].value;
            code.extend(quote!(__rt::push_item(&mut #list, #last);));
            result.value.clone_from(list);
            None
        }
        Build::Action(action, operands) | Build::Effect(action, operands, _) => {
            let (slots, borrow) = match build {
                Build::Effect(.., left) => (&stack[stack.len().saturating_sub(left.len())..], quote!(&)),
                _ => (&*children, quote!()),
            };
            let operands = operands.iter().map(|&it| operand(slots, it));
            let (generics, name, action) =
                (&cx.scope.generic_names, actions::name(*action), &cx.values.actions[*action]);
            let contexts = action.is_observable().then_some(&cx.scope.context_arguments);
            let call = quote!(__Values::<'__tokens, #generics>::#name(#(#borrow #operands,)* #contexts));
            Some(if action.is_fallible { quote!(#values.status.check(#call)?) } else { call })
        }
    };
    match (value, &result.value) {
        // Nothing else tells its type if only an effect looks at it.
        (Some(value), Some(local)) if matches!(build, Build::Absent | Build::EmptyList) => {
            let value_type = cx.cfg.rules[production.rule].value.map(|id| cx.rust_type(id));
            code.extend(quote!(let mut #local: #value_type = #value;));
        }
        (Some(value), Some(local)) => code.extend(quote!(let mut #local = #value;)),
        (Some(value), None) => code.extend(quote!(#value;)),
        (None, _) => {}
    }
    stack.push(result);
    code
}

/// Statements that give `result` the span and the height of a `rule` over `children`, if it needs them.
pub fn measure(cx: &Context, rule: RuleId, result: &mut Slot, children: &[Slot], here: &TokenStream) -> TokenStream {
    let mut code = TokenStream::new();
    if let Some(span) = &mut result.span {
        match children {
            [Slot { span: Some(only), .. }] => span.clone_from(only),
            _ => {
                let whole = span_of(children, children.len(), here);
                code.extend(quote!(let #span = #whole;));
            }
        }
    }
    if let Some(height) = &mut result.height {
        let limit = cx.scope.grammar.options.max_depth.filter(|_| cx.cfg.rules[rule].kind.is_some());
        code.extend(measure_height(height, children, limit));
    }
    code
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
    let heights = children.iter().filter_map(|slot| slot.height.as_ref()).collect_vec();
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
