//! The module `syntax`: a type for each view.
//!
//! Its names are the user's, and may be any. So it imports nothing, and reaches all that it needs by whole paths.

use grammar_cfg::{Arity, Cfg, Collect, Field, IndexVec, Members, Symbol, Variant, View, ViewId, sorted_set};
use grammar_engine::Keys;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

/// What has a name in a view.
#[derive(Clone, Copy)]
pub enum Part {
    /// Its type.
    Whole,
    /// The method or the variant at this position.
    Member(usize),
}

/// Gives the span of each name.
type Place<'a> = &'a dyn Fn(&View, Part) -> Span;

/// What every view is emitted with.
struct Views<'a> {
    views: &'a IndexVec<ViewId, View>,
    keys: Keys<'a>,
    /// The type of a node.
    node: TokenStream,
    place: Place<'a>,
}

pub fn emit(runtime: &TokenStream, cfg: &Cfg, views: &IndexVec<ViewId, View>, place: Place) -> TokenStream {
    let bytes = cfg.is_bytes.then(|| quote!(, [::core::primitive::u8]));
    let all = Views { views, keys: Keys::new(cfg), node: quote!(#runtime::Node<'t, super::Kind #bytes>), place };
    let types = views.iter().map(|view| match &view.members {
        Members::Fields(fields) => all.structure(view, fields),
        Members::Variants(variants) => all.enumeration(view, variants),
    });
    quote! {
        /// Typed views of the nodes of a tree: one for each rule, and for each alternative that has a name.
        ///
        /// Start with `cast` on the root. What the grammar requires is always there, even if the text has errors.
        pub mod syntax {
            use #runtime::__private::view as __view;
            #(#types)*
        }
    }
}

impl Views<'_> {
    fn structure(&self, view: &View, fields: &[Field]) -> TokenStream {
        let (name, node, text) = (ident(&view.name, (self.place)(view, Part::Whole)), &self.node, &view.name);
        let (declaration, debug) = (quote!(pub struct #name<'t>(#node);), quote!(__view::debug(f, #text, self.0)));
        let method = |(position, field)| self.method(field, (self.place)(view, Part::Member(position)));
        let methods = TokenStream::from_iter(fields.iter().enumerate().map_vec(method));
        self.common(view, [declaration, quote!(self.0), debug, methods])
    }

    fn method(&self, field: &Field, span: Span) -> TokenStream {
        let (name, keys, symbols) = (ident(&field.name, span), self.keys(&field.children), field.symbols.join(" or "));
        let view = field.view.map(|view| &self.views[view]);
        let (item, new) = (view.map_or_else(|| self.node.clone(), type_of), view.map(constructor));
        let (is_near_end, convert) = (field.is_near_end, new.clone().unwrap_or_else(|| quote!(__view::token)));
        let (docs, result, body) = match field.arity {
            Arity::One => (format!("The {symbols}."), item, quote!(#new(__view::one(self.0, #keys, #is_near_end)))),
            Arity::Optional => (
                format!("The {symbols}, if there is one."),
                quote!(::core::option::Option<#item>),
                quote!(__view::optional(self.0, #keys, #is_near_end, #convert)),
            ),
            Arity::Many => (
                format!("Each {symbols}, in the order of the text."),
                quote!(impl ::core::iter::Iterator<Item = #item> + ::core::clone::Clone + use<'t>),
                quote!(__view::many(self.0, #keys, #convert)),
            ),
        };
        quote!(#[doc = #docs] #[inline] pub fn #name(self) -> #result { #body })
    }

    fn enumeration(&self, view: &View, variants: &[Variant]) -> TokenStream {
        let (name, node, (first, _)) =
            (ident(&view.name, (self.place)(view, Part::Whole)), &self.node, self.alternatives(view));
        let (mut declarations, mut constructors, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
        for (position, Variant { name, docs, view: inner }) in (0u32..).zip(variants) {
            let (name, inner) = (ident(name, (self.place)(view, Part::Member(position as usize))), &self.views[*inner]);
            let (held, new) = (type_of(inner), constructor(inner));
            declarations.push(quote!(#[doc = #docs] #name(#held)));
            if inner.alternative.is_some() {
                constructors.push(quote!(#position => Self::#name(#new(node))));
                nodes.push(quote!(Self::#name(it) => it.0));
            } else {
                let keys = self.keys(&[(Symbol::Rule(inner.rule), 0)]);
                constructors.push(quote!(#position => Self::#name(#new(__view::one(node, #keys, true)))));
                nodes.push(quote!(Self::#name(it) => __view::parent(it.node())));
            }
        }
        let new = quote! {
            #[inline]
            fn __new(node: #node) -> Self {
                match __view::alternative(node, #first) { #(#constructors,)* _ => __view::broken() }
            }
        };
        let names = variants.iter().map_vec(|variant| &*variant.name).join(" ");
        let debug = quote!(__view::debug_variant(f, #names, #first, self.node()));
        self.common(
            view,
            [quote!(pub enum #name<'t> { #(#declarations,)* }), quote!(match self { #(#nodes,)* }), debug, new],
        )
    }

    /// What every view has, given its declaration, the bodies of `node` and `fmt`, and its other methods.
    ///
    /// Derived traits would take the compiler longer.
    fn common(&self, view: &View, [declaration, own_node, debug, methods]: [TokenStream; 4]) -> TokenStream {
        let (name, docs, node, new) = (ident(&view.name, Span::call_site()), docs(view), &self.node, constructor(view));
        let (first, last) = self.alternatives(view);
        quote! {
            #[doc = #docs]
            #declaration

            impl<'t> #name<'t> {
                /// The view of `node`, if it is of this kind.
                #[inline]
                pub fn cast(node: #node) -> ::core::option::Option<Self> { __view::cast(node, #first, #last, #new) }

                /// The node that it is a view of.
                #[inline]
                pub fn node(self) -> #node { #own_node }

                #methods
            }

            impl ::core::marker::Copy for #name<'_> {}

            // A derive would cost more to compile.
            #[allow(clippy::expl_impl_clone_on_copy)]
            impl ::core::clone::Clone for #name<'_> {
                #[inline]
                fn clone(&self) -> Self { *self }
            }

            impl ::core::fmt::Debug for #name<'_> {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #debug }
            }
        }
    }

    /// The first and the last key of the nodes that have `view`.
    fn alternatives(&self, view: &View) -> (u32, u32) {
        let (first, last) = self.keys.of(Symbol::Rule(view.rule), 0).into_inner();
        view.alternative.map_or((first, last), |position| (first + position as u32, first + position as u32))
    }

    /// The keys of `children`, in as few runs as can be.
    fn keys(&self, children: &[(Symbol, u32)]) -> Literal {
        let mut runs = sorted_set(children.iter().map_vec(|&(symbol, mark)| self.keys.of(symbol, mark).into_inner()));
        runs.dedup_by(|next, run| (run.1 + 1 == next.0).then(|| run.1 = next.1).is_some());
        Literal::byte_string(
            &runs.iter().map_vec(|(first, last)| [first.to_le_bytes(), last.to_le_bytes()].concat()).concat(),
        )
    }
}

fn type_of(view: &View) -> TokenStream {
    let name = ident(&view.name, Span::call_site());
    quote!(#name<'t>)
}

/// The function that gives the view of a node which is known to have it.
fn constructor(view: &View) -> TokenStream {
    let name = ident(&view.name, Span::call_site());
    if matches!(view.members, Members::Fields(_)) { quote!(#name) } else { quote!(#name::__new) }
}

fn docs(view: &View) -> String {
    format!("{}\n\n````text\n{}\n````", view.docs.trim_end(), view.definition)
}

/// Every name is raw, since any may be a keyword. Those that cannot be have a `_` after them.
pub fn ident(name: &str, span: Span) -> Ident {
    match name {
        "self" | "Self" | "super" | "crate" | "_" => format_ident!("{name}_", span = span),
        _ => Ident::new_raw(name, span),
    }
}
