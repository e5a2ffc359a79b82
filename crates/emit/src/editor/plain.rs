//! Gives the public functions plain names for their internal ones, since a hover shows a signature as it is written.
//!
//! `__rt::Result` becomes `Result`, and `__SumStream` becomes `SumStream`, unless the user's types have that name too.

use crate::scope::Scope;
use crate::user_code::regroup;
use grammar_cfg::{Collect, Map, Set};
use grammar_notation::for_each_token;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// These mean the same in the user's types.
const PRIMITIVES: [&str; 3] = ["str", "u8", "usize"];

pub struct Renamer<'a> {
    runtime: &'a TokenStream,
    /// The words that the user has put in the signatures.
    taken: Set<String>,
    /// The span that each public item gets, by its internal name.
    places: Map<String, Span>,
    /// What has lost its `__rt::`.
    imported: Map<String, Ident>,
}

impl<'a> Renamer<'a> {
    pub fn new(scope: &'a Scope, items: Vec<(&Ident, Span)>) -> Self {
        let Scope { grammar, runtime, generics, where_clause, named_contexts, .. } = scope;
        let values = grammar.entries().into_iter().filter_map(|(_, rule)| rule.value_type.as_ref());
        let (types, uses) = (values.chain(&grammar.error_type).chain(&grammar.extern_type), &grammar.uses);
        let (mut taken, mut places) = (Set::default(), Map::default());
        for_each_token(quote!(#generics #where_clause #named_contexts #(#types)* #(#uses)*), &mut |token| {
            if matches!(token, TokenTree::Ident(word) if !PRIMITIVES.iter().any(|primitive| word == primitive)) {
                taken.insert(token.to_string());
            }
        });
        items.into_iter().for_each(|(name, span)| _ = places.insert(name.to_string(), span));
        Self { runtime, taken, places, imported: Map::default() }
    }

    pub fn rename(&mut self, tokens: TokenStream) -> TokenStream {
        let (tokens, mut renamed, mut at) = (tokens.into_iter().collect_vec(), TokenStream::new(), 0);
        while at < tokens.len() {
            match (&tokens[at], tokens.get(at + 3)) {
                (TokenTree::Ident(module), Some(TokenTree::Ident(item))) if module == "__rt" => {
                    renamed.extend(self.path(item));
                    at += 3;
                }
                (TokenTree::Ident(word), _) => self.word(word).to_tokens(&mut renamed),
                (TokenTree::Group(group), _) => regroup(group, self.rename(group.stream())).to_tokens(&mut renamed),
                (token, _) => token.to_tokens(&mut renamed),
            }
            at += 1;
        }
        renamed
    }

    /// What the renamed tokens need.
    pub fn imports(self) -> TokenStream {
        let (runtime, items) = (self.runtime, self.imported.into_values());
        quote!(use #runtime::__private::{self as grammar_runtime, #(#items),*};)
    }

    fn path(&mut self, item: &Ident) -> TokenStream {
        let name = item.to_string();
        if self.taken.contains(&name) {
            return quote!(grammar_runtime::#item);
        }
        self.imported.insert(name, item.clone());
        quote!(#item)
    }

    fn word(&self, word: &Ident) -> Ident {
        let name = word.to_string();
        let is_free = |plain: &&str| !self.taken.contains(&name) && !self.taken.contains(&plain.to_string());
        let plain = name.strip_prefix("__").filter(|plain| plain.starts_with(char::is_alphabetic)).filter(is_free);
        let mut word = plain.map_or_else(|| word.clone(), |plain| Ident::new(plain, word.span()));
        word.set_span(self.places.get(&name).copied().unwrap_or(word.span()));
        word
    }
}
