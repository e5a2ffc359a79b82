//! A routine's decision as a `match` on the next tokens.

use crate::source::{Probe, Source};
use grammar_automata::routines::Decision;
use grammar_cfg::{Collect, TokenId, TokenSet};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// How an arm that several alternatives share finds out which was chosen.
pub struct Chosen<'a> {
    pub local: Ident,
    pub probe: Probe<'a>,
    pub tokens: Vec<TokenId>,
}

impl Chosen<'_> {
    /// An expression that is the one of `values` for the alternative that was chosen.
    pub fn select(&self, mut values: Vec<TokenStream>) -> TokenStream {
        let (local, last) = (&self.local, values.pop());
        let arm = |(&token, value)| self.probe.pattern(&[token]).map(|it| quote!(#it => #value,));
        let arms = self.tokens.iter().zip(values).filter_map(arm);
        quote!(match #local { #(#arms)* _ => #last })
    }
}

pub fn probe<'a>(source: &Source<'a>, decision: &Decision) -> Probe<'a> {
    source.probe(&decision.tested_tokens())
}

/// An expression that runs the one of `branches` whose group has the alternative that `decision` takes.
pub fn choose(
    source: &Source,
    decision: &Decision,
    local: &Ident,
    groups: &[&[usize]],
    branches: Vec<TokenStream>,
) -> TokenStream {
    let fail = quote!(return __rt::None);
    if let Decision::Fork(states) = decision {
        let (states, numbers) = (states.iter().map(|state| state.0), groups.iter().map(|group| group[0]));
        let choice = quote!(self.detours.choose(&[#(#states),*], __bytes, __at));
        return quote!(match #choice { #(__rt::Some(#numbers) => #branches,)* _ => #fail });
    }
    let Decision::Switch { default, .. } = decision else { return quote!(#(#branches)*) };
    if decision.looks_further() {
        let (number, numbers) =
            (look_ahead(source, decision, &quote!(__at)), groups.iter().map(|it| Literal::usize_unsuffixed(it[0])));
        return quote!(match #number { #(#numbers => #branches,)* _ => #fail });
    }
    let (probe, mut arms, mut otherwise) = (probe(source, decision), TokenStream::new(), fail);
    let (cases, mut wide) = (decision.tested(), TokenStream::new());
    for (group, branch) in groups.iter().zip(branches) {
        let is_taken = |case: &&Case| matches!(&case.1, Decision::Take(taken) if group.contains(taken));
        let tokens = tokens_of(&cases.iter().copied().filter(is_taken).collect_vec());
        match (probe.pattern(&tokens), probe.simpler_complement(&tokens)) {
            _ if Some(group[0]) == *default => otherwise = branch,
            (_, Some(others)) => wide.extend(quote!(_ if !::core::matches!(#local, #others) => #branch,)),
            (Some(pattern), _) => arms.extend(quote!(#pattern => #branch,)),
            // Such as an alternative with `@error`. It stays so that the branches' types are still known.
            (None, _) => arms.extend(quote!(_ if __rt::no() => #branch,)),
        }
    }
    let read = probe.read(&quote!(__at));
    quote!({ let #local = #read; match #local { #arms #wide _ => #otherwise } })
}

/// An expression for the position of the alternative that `decision` takes, or for none.
fn look_ahead(source: &Source, decision: &Decision, at: &TokenStream) -> TokenStream {
    let default = match *decision {
        Decision::Take(position) => return quote!(#position),
        Decision::Switch { default: Some(position), .. } => quote!(#position),
        _ => quote!(__rt::usize::MAX),
    };
    let probe = probe(source, decision);
    let arms = decision.tested().into_iter().filter_map(|(tokens, inner)| {
        let (pattern, ahead) = (probe.pattern(&tokens.iter().collect_vec())?, source.cx.fresh("ahead"));
        let (after, position) = (source.cursor_after(at), look_ahead(source, inner, &quote!(#ahead)));
        let look = matches!(inner, Decision::Switch { .. }).then(|| quote!(let #ahead = #after;));
        Some(quote!(#pattern => { #look #position }))
    });
    let read = probe.read(at);
    quote!(match #read { #(#arms)* _ => #default })
}

type Case = (TokenSet, Decision);

fn tokens_of(cases: &[&Case]) -> Vec<TokenId> {
    cases.iter().flat_map(|(tokens, _)| tokens.iter()).collect_vec()
}
