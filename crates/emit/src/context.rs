//! What is known of a grammar that has a parser.

use crate::scope::Scope;
use grammar_cfg::{Cfg, Spanned, Symbol, TokenId, TypeId, Values};
use proc_macro2::{Ident, Literal, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};
use std::cell::Cell;

/// Facts to emit from. It emits nothing itself.
pub struct Context<'a> {
    pub scope: &'a Scope<'a>,
    pub cfg: &'a Cfg,
    pub values: &'a Values,
    pub spanned: Spanned,
    /// By [`TypeId`].
    pub types: Vec<TokenStream>,
    /// The items that those name.
    pub aliases: TokenStream,
    /// Whether this is the grammar without its values, whose routines tell a `Sink` of their parse.
    pub is_skeleton: bool,
    locals: Cell<usize>,
}

impl<'a> Context<'a> {
    pub fn new(scope: &'a Scope<'a>, cfg: &'a Cfg, values: &'a Values) -> Self {
        let (types, aliases) = scope.types(values);
        Self {
            scope,
            cfg,
            values,
            spanned: Spanned::new(cfg),
            types,
            aliases,
            is_skeleton: false,
            locals: Cell::new(0),
        }
    }

    /// That of a `cfg` that has no values.
    pub fn skeleton(scope: &'a Scope<'a>, cfg: &'a Cfg, values: &'a Values) -> Self {
        Self { is_skeleton: true, ..Self::new(scope, cfg, values) }
    }

    pub fn rust_type(&self, id: TypeId) -> &TokenStream {
        &self.types[id.0 as usize]
    }

    /// Whether a parser keeps the height of `symbol`'s tree.
    pub fn has_height(&self, symbol: Symbol) -> bool {
        self.scope.grammar.options.max_depth.is_some() && matches!(symbol, Symbol::Rule(_))
    }

    /// A name for a local or a label that no other has.
    pub fn fresh(&self, stem: &str) -> Ident {
        format_ident!("__{stem}{}", self.locals.replace(self.locals.get() + 1))
    }
}

/// A token's kind in generated code.
pub fn kind(token: TokenId) -> Literal {
    Literal::u32_unsuffixed(token.0)
}

/// The label of a loop or a block.
pub fn label(name: &Ident) -> TokenStream {
    let tick = Punct::new('\'', Spacing::Joint);
    quote!(#tick #name)
}
