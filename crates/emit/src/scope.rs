//! The names that generated code can use.
//!
//! The parser and the user's actions live in `calc::__parser`, which imports everything from the module around
//! `calc`. So the user's names hide the prelude there, and generated code reaches all it needs through `__rt`.

use crate::user_code::{generated_at, user_code, user_type};
use grammar_cfg::{Collect, Type, TypeId, Values};
use grammar_notation::{Grammar, Module, Rule, any_token, for_each_token};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

/// What every part of the module needs to know, even if the grammar has errors.
pub struct Scope<'a> {
    pub grammar: &'a Grammar,
    pub module: &'a Module,
    /// The path of `grammar_runtime`, under whatever name the user gave it.
    pub runtime: TokenStream,
    /// `'input` and the module's generic parameters, with bounds and without angle brackets.
    pub generics: TokenStream,
    /// The same without bounds.
    pub generic_names: TokenStream,
    pub where_clause: TokenStream,
    /// `name: Type,` for each context, as the user wrote it.
    pub named_contexts: TokenStream,
    /// The same under generated names, which no lint calls unused.
    pub context_parameters: TokenStream,
    /// `name,` for each of those.
    pub context_arguments: TokenStream,
    /// The type of the input: `str` or `[u8]`.
    pub text: TokenStream,
    /// The type that `?` converts to.
    pub error: TokenStream,
    /// The identifiers in the grammar that could be the name of a generated function.
    lookalikes: Vec<String>,
}

impl<'a> Scope<'a> {
    pub fn new(grammar: &'a Grammar, module: &'a Module, runtime: TokenStream, tokens: TokenStream) -> Self {
        let (generics, names) = (module.generics.iter().map(user_code), &module.generic_names);
        let context_names = grammar.contexts.iter().map(|context| &context.name);
        let contexts = (0..grammar.contexts.len()).map_vec(context);
        let context_types = grammar.contexts.iter().map_vec(|context| user_code(&context.value_type));
        Self {
            grammar,
            module,
            runtime,
            generics: quote!('input #(, #generics)*),
            generic_names: quote!('input #(, #names)*),
            where_clause: user_code(&module.where_clause),
            named_contexts: quote!(#(#context_names: #context_types,)*),
            context_parameters: quote!(#(#contexts: #context_types,)*),
            context_arguments: quote!(#(#contexts,)*),
            text: if grammar.options.bytes { quote!([__rt::u8]) } else { quote!(__rt::str) },
            error: grammar.error_type.as_ref().map_or_else(|| quote!(__rt::BoxedError), |error| user_type(error, &[])),
            lookalikes: lookalikes(tokens),
        }
    }

    /// An expression for the bytes of `input`, which has the type `text`.
    pub fn bytes_of(&self, input: &TokenStream) -> TokenStream {
        if self.grammar.options.bytes { input.clone() } else { quote!(#input.as_bytes()) }
    }

    /// A statement that defines `__bytes` from `__text`.
    pub fn let_bytes(&self) -> TokenStream {
        let bytes = self.bytes_of(&quote!(__text));
        quote!(let __bytes = #bytes;)
    }

    /// What a public function is called beside the actions, where it must not hide one of the user's.
    pub fn inner_name(&self, name: &str) -> Ident {
        quote::format_ident!("{}{name}", if self.lookalikes.iter().any(|ident| ident == name) { "__" } else { "" })
    }

    /// Every type of `values`, by its number, and the aliases that they use.
    ///
    /// A type that the user wrote stands only once, in its alias, so a mistake in it gives only one error. An alias could
    /// not hold a generic type to its bounds.
    pub fn types(&self, values: &Values) -> (Vec<TokenStream>, TokenStream) {
        let (mut types, mut aliases) = (Vec::<TokenStream>::new(), TokenStream::new());
        for value in values.types.iter() {
            let spelt = self.spell(value, &types);
            let first = if let Type::Written(tokens, _) = value { tokens.clone().into_iter().next() } else { None };
            types.push(match first.filter(|_| !self.names_a_generic(&spelt)) {
                Some(first) => {
                    let alias = quote::format_ident!("__Type{}", types.len(), span = generated_at(first.span()));
                    aliases.extend(quote!(type #alias<'input> = #spelt;));
                    quote::quote_spanned!(alias.span()=> #alias<'input>)
                }
                None => spelt,
            });
        }
        (types, aliases)
    }

    /// The Rust for `value`, which is made of the `earlier` types.
    pub fn spell(&self, value: &Type, earlier: &[TokenStream]) -> TokenStream {
        let (text, of) = (&self.text, |id: &TypeId| &earlier[id.0 as usize]);
        let generic = |wrapper: TokenStream, item: &TokenStream| quote!(__rt::#wrapper<#item>);
        match value {
            Type::Text => quote!(&'input #text),
            Type::Span => quote!(__rt::Range<__rt::usize>),
            Type::Output => quote!(__rt::Output<'input>),
            Type::Option(item) => generic(quote!(Option), of(item)),
            Type::Vec(item) => generic(quote!(Vec), of(item)),
            Type::Tuple(items) => {
                let items = items.iter().map(of);
                quote!((#(#items),*))
            }
            Type::Written(tokens, arguments) => {
                user_type(tokens, &arguments.iter().map_vec(|(name, id)| (&**name, of(id))))
            }
        }
    }

    /// Whether `tokens` name one of the module's generic parameters.
    pub fn names_a_generic(&self, tokens: &TokenStream) -> bool {
        let names = self.module.generic_names.iter().map_vec(|name| name.to_string().replace('\'', ""));
        any_token(tokens.clone(), |token| names.contains(&token.to_string()))
    }

    /// The type that the functions of an entry rule give, where the grammar has no parser to say.
    pub fn result_of(rule: &Rule) -> TokenStream {
        match &rule.value_type {
            Some(tokens) => user_type(tokens, &[]),
            None if rule.has_template() => quote!(__rt::Output<'input>),
            None => quote!(()),
        }
    }
}

/// The generated name of the context at `position`.
pub fn context(position: usize) -> Ident {
    quote::format_ident!("__context{position}")
}

/// Each of those names has a `_` in it.
fn lookalikes(tokens: TokenStream) -> Vec<String> {
    let mut names = Vec::new();
    for_each_token(tokens, &mut |token| names.extend(matches!(token, TokenTree::Ident(_)).then(|| token.to_string())));
    names.retain(|ident| ident.contains('_'));
    names
}
