//! The module `syntax`: a type for each view.
//!
//! Its names are the user's, and may be any. So it imports nothing, and reaches all that it needs by whole paths.

use grammar_cfg::{Arity, Cfg, Collect, Field, IndexVec, Members, Symbol, Variant, View, ViewId, sorted_set};
use grammar_engine::Keys;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

/// What every view is emitted with.
struct Views<'a> {
    views: &'a IndexVec<ViewId, View>,
    keys: Keys<'a>,
    /// The type of a node.
    node: TokenStream,
}

pub fn emit(runtime: &TokenStream, cfg: &Cfg, views: &IndexVec<ViewId, View>) -> TokenStream {
    let all = Views { views, keys: Keys::new(cfg), node: quote!(#runtime::Node<'t, super::Kind>) };
    let types = views.iter().map(|view| match &view.members {
        Members::Fields(fields) => all.structure(view, fields),
        Members::Variants(variants) => all.enumeration(view, variants),
    });
    quote! {
        /// Typed views of the nodes of a tree: one for each rule, and for each alternative that has a name.
        ///
        /// Start with `cast` on the root. A view is as small as a node, and what the grammar requires is always there,
        /// even if the text has errors.
        pub mod syntax {
            use #runtime::__private::view as __view;
            #(#types)*
        }
    }
}

impl Views<'_> {
    fn structure(&self, view: &View, fields: &[Field]) -> TokenStream {
        let (name, docs, node) = (ident(&view.name), docs(view), &self.node);
        let ((first, last), methods) = (self.alternatives(view), fields.iter().map(|field| self.method(field)));
        quote! {
            #[doc = #docs]
            #[derive(Clone, Copy, Debug)]
            pub struct #name<'t>(#node);

            impl<'t> #name<'t> {
                /// The view of `node`, if it is of this kind.
                #[inline]
                pub fn cast(node: #node) -> ::core::option::Option<Self> {
                    __view::alternative(node, #first, #last).and(::core::option::Option::Some(Self(node)))
                }

                /// The node that it is a view of.
                #[inline]
                pub fn node(self) -> #node { self.0 }

                #(#methods)*
            }
        }
    }

    fn method(&self, field: &Field) -> TokenStream {
        let (name, keys, symbols) = (ident(&field.name), self.keys(&field.children), field.symbols.join(" or "));
        let (item, new) = match field.view {
            Some(view) => (self.type_of(view), Some(self.constructor(view))),
            None => (self.node.clone(), None),
        };
        let map = new.as_ref().map(|new| quote!(.map(#new)));
        let only =
            if field.is_near_end { quote!(__view::last(self.0, #keys)) } else { quote!(__view::first(self.0, #keys)) };
        let (docs, result, body) = match field.arity {
            Arity::One => (format!("The {symbols}."), item, quote!(#new(__view::whole(#only)))),
            Arity::Optional => {
                (format!("The {symbols}, if there is one."), quote!(::core::option::Option<#item>), quote!(#only #map))
            }
            Arity::Many => (
                format!("Each {symbols}, in the order of the text."),
                quote!(impl ::core::iter::Iterator<Item = #item> + ::core::clone::Clone + use<'t>),
                quote!(__view::children(self.0, #keys) #map),
            ),
        };
        quote!(#[doc = #docs] #[inline] pub fn #name(self) -> #result { #body })
    }

    fn enumeration(&self, view: &View, variants: &[Variant]) -> TokenStream {
        let (name, docs, node, (first, last)) = (ident(&view.name), docs(view), &self.node, self.alternatives(view));
        let (mut declarations, mut constructors, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
        for (position, Variant { name, docs, view: inner }) in (0u32..).zip(variants) {
            let (name, held, new) = (ident(name), self.type_of(*inner), self.constructor(*inner));
            declarations.push(quote!(#[doc = #docs] #name(#held)));
            if self.views[*inner].alternative.is_some() {
                constructors.push(quote!(#position => Self::#name(#new(node))));
                nodes.push(quote!(Self::#name(it) => it.0));
            } else {
                let keys = self.keys(&[(Symbol::Rule(self.views[*inner].rule), 0)]);
                constructors.push(quote!(#position => Self::#name(#new(__view::whole(__view::last(node, #keys))))));
                nodes.push(quote!(Self::#name(it) => __view::parent(it.node())));
            }
        }
        quote! {
            #[doc = #docs]
            #[derive(Clone, Copy, Debug)]
            pub enum #name<'t> { #(#declarations,)* }

            impl<'t> #name<'t> {
                /// The view of `node`, if it is of this kind.
                #[inline]
                pub fn cast(node: #node) -> ::core::option::Option<Self> {
                    __view::alternative(node, #first, #last).and(::core::option::Option::Some(node)).map(Self::__new)
                }

                /// The node that it is a view of.
                #[inline]
                pub fn node(self) -> #node {
                    match self { #(#nodes,)* }
                }

                #[inline]
                fn __new(node: #node) -> Self {
                    match __view::whole(__view::alternative(node, #first, #last)) {
                        #(#constructors,)*
                        _ => __view::broken(),
                    }
                }
            }
        }
    }

    fn type_of(&self, view: ViewId) -> TokenStream {
        let name = ident(&self.views[view].name);
        quote!(#name<'t>)
    }

    /// The function that gives the view of a node which is known to have it.
    fn constructor(&self, view: ViewId) -> TokenStream {
        let name = ident(&self.views[view].name);
        if matches!(self.views[view].members, Members::Fields(_)) { quote!(#name) } else { quote!(#name::__new) }
    }

    /// The first and the last key of the nodes that have `view`.
    fn alternatives(&self, view: &View) -> (u32, u32) {
        let (first, last) = self.keys.of(Symbol::Rule(view.rule), 0).into_inner();
        view.alternative.map_or((first, last), |position| (first + position as u32, first + position as u32))
    }

    /// The keys of `children`, in as few runs as can be.
    fn keys(&self, children: &[(Symbol, u32)]) -> TokenStream {
        let mut runs = sorted_set(children.iter().map_vec(|&(symbol, mark)| self.keys.of(symbol, mark).into_inner()));
        runs.dedup_by(|next, run| (run.1 + 1 == next.0).then(|| run.1 = next.1).is_some());
        let runs = runs.iter().map(|(first, last)| quote!((#first, #last)));
        quote!(&[#(#runs),*])
    }
}

fn docs(view: &View) -> String {
    let lead = match view.alternative {
        _ if !view.docs.is_empty() => view.docs.clone(),
        Some(_) => format!("The alternative `{}`.\n", view.name),
        None => format!("A node of `{}`.\n", view.definition.split([' ', '\n']).next().unwrap_or_default()),
    };
    format!("{lead}\n````text\n{}\n````", view.definition)
}

/// Every name is raw, since any may be a keyword. Those that cannot be have a `_` after them.
fn ident(name: &str) -> Ident {
    match name {
        "self" | "super" | "crate" | "_" => format_ident!("{name}_"),
        _ => Ident::new_raw(name, Span::call_site()),
    }
}
