//! Where the value of a symbol is kept: in locals, or on the stack of its type.

use crate::context::{Context, kind};
use grammar_cfg::{Collect, Symbol, TokenId, TypeId};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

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
    /// New locals for a symbol.
    pub fn new(cx: &Context, symbol: Symbol) -> Self {
        Slot {
            value: cx.cfg.value(symbol).map(|_| cx.fresh("v")),
            span: cx.spanned.contains(symbol).then(|| cx.fresh("s")),
            height: cx.has_height(symbol).then(|| cx.fresh("h")),
        }
    }

    pub fn locals(&self) -> Vec<&Ident> {
        locals(std::slice::from_ref(self))
    }
}

/// The locals of all of `slots`.
pub fn locals(slots: &[Slot]) -> Vec<&Ident> {
    slots.iter().flat_map(|slot| [&slot.value, &slot.span, &slot.height]).filter_map(Option::as_ref).collect_vec()
}

/// The field of `__Values` that is the stack of a type.
pub fn stack(value: TypeId) -> Ident {
    format_ident!("stack{}", value.0)
}

/// Statements that move a symbol from its locals to the stacks.
pub fn push_slot(cx: &Context, symbol: Symbol, slot: &Slot, values: &TokenStream) -> TokenStream {
    let stack = cx.cfg.value(symbol).map(stack).into_iter();
    let (value, span, height) = (slot.value.iter(), slot.span.iter(), slot.height.iter());
    quote!(#(#values.#stack.push(#value);)* #(#values.spans.push(#span);)* #(#values.heights.push(#height);)*)
}

/// Moves the topmost symbols from the stacks to new locals.
pub fn pop_slots(cx: &Context, symbols: &[Symbol], values: &TokenStream, code: &mut TokenStream) -> Vec<Slot> {
    pop(cx, symbols, symbols.iter().map_vec(|&symbol| Slot::new(cx, symbol)), values, code)
}

/// The same for only their spans and heights.
pub fn pop_measures(cx: &Context, symbols: &[Symbol], values: &TokenStream, code: &mut TokenStream) -> Vec<Slot> {
    pop(cx, symbols, symbols.iter().map_vec(|&symbol| Slot { value: None, ..Slot::new(cx, symbol) }), values, code)
}

fn pop(cx: &Context, symbols: &[Symbol], slots: Vec<Slot>, values: &TokenStream, code: &mut TokenStream) -> Vec<Slot> {
    for (&symbol, slot) in symbols.iter().zip(&slots).rev() {
        let stack = cx.cfg.value(symbol).map(stack).into_iter();
        let (value, span, height) = (slot.value.iter(), slot.span.iter(), slot.height.iter());
        code.extend(quote! {
            #(let mut #value = __rt::pop_value(&mut #values.#stack);)*
            #(let #span = __rt::pop_value(&mut #values.spans);)*
            #(let #height = __rt::pop_value(&mut #values.heights);)*
        });
    }
    slots
}

/// Binds what is in an `Option`, or leaves the function with `None`. It compiles much faster than `?` does.
pub fn let_or_fail(pattern: &impl ToTokens, option: &TokenStream) -> TokenStream {
    quote!(let __rt::Some(#pattern) = #option else { return __rt::None };)
}

/// An expression for the value of `token`, whose `bounds` are in `text`.
pub fn token_text(cx: &Context, token: TokenId, text: &TokenStream, bounds: &TokenStream) -> TokenStream {
    match cx.cfg.is_bytes {
        _ if cx.cfg.is_counted(token) => {
            let kind = kind(cx.cfg.untested(token));
            quote!(__rt::counted_value(&super::__TABLES.lexer, #text, #kind, #bounds))
        }
        true => quote!(__rt::slice(#text, #bounds)),
        false => quote!(__rt::slice_text(#text, #bounds)),
    }
}
