//! A routine's decision as a `match` on the next tokens.

use crate::source::{Probe, Source};
use grammar_core::cfg::{TokenId, TokenSet};
use grammar_core::routines::Decision;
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
        let arm = |(&token, value)| self.probe.pattern([token]).map(|it| quote!(#it => #value,));
        let arms = self.tokens.iter().zip(values).filter_map(arm);
        quote!(match #local { #(#arms)* _ => #last })
    }
}

pub fn probe<'a>(source: &Source<'a>, decision: &Decision) -> Probe<'a> {
    source.probe(tested(decision).flat_map(|(tokens, _)| tokens.iter()))
}

/// An expression that runs the one of `branches` whose group has the alternative that `decision` takes.
pub fn choose(
    source: &Source,
    decision: &Decision,
    local: &Ident,
    groups: &[&[usize]],
    branches: Vec<TokenStream>,
) -> TokenStream {
    let Decision::Switch { cases, default } = decision else { return quote!(#(#branches)*) };
    let fail = quote!(return __rt::None);
    if cases.iter().any(|(_, inner)| matches!(inner, Decision::Switch { .. })) {
        let (number, numbers) =
            (look_ahead(source, decision, &quote!(__at)), groups.iter().map(|it| Literal::usize_unsuffixed(it[0])));
        return quote!(match #number { #(#numbers => #branches,)* _ => #fail });
    }
    let (probe, mut arms, mut otherwise) = (probe(source, decision), TokenStream::new(), fail);
    for (group, branch) in groups.iter().zip(branches) {
        let tokens = tested(decision).filter(|(_, it)| matches!(it, Decision::Take(taken) if group.contains(taken)));
        match probe.pattern(tokens.flat_map(|(tokens, _)| tokens.iter())) {
            _ if Some(group[0]) == *default => otherwise = branch,
            Some(pattern) => arms.extend(quote!(#pattern => #branch,)),
            // Such as an alternative with `@error`. It stays so that the branches' types are still known.
            None => arms.extend(quote!(_ if __rt::no() => #branch,)),
        }
    }
    let read = probe.read(&quote!(__at));
    quote!({ let #local = #read; match #local { #arms _ => #otherwise } })
}

/// An expression for the position of the alternative that `decision` takes, or for none.
fn look_ahead(source: &Source, decision: &Decision, at: &TokenStream) -> TokenStream {
    let default = match *decision {
        Decision::Take(position) => return quote!(#position),
        Decision::Switch { default, .. } => {
            default.map_or_else(|| quote!(__rt::usize::MAX), |position| quote!(#position))
        }
    };
    let probe = probe(source, decision);
    let arms = tested(decision).filter_map(|(tokens, inner)| {
        let (pattern, ahead) = (probe.pattern(tokens.iter())?, source.cx.fresh("ahead"));
        let (after, position) = (source.cursor_after(at), look_ahead(source, inner, &quote!(#ahead)));
        let look = matches!(inner, Decision::Switch { .. }).then(|| quote!(let #ahead = #after;));
        Some(quote!(#pattern => { #look #position }))
    });
    let read = probe.read(at);
    quote!(match #read { #(#arms)* _ => #default })
}

/// The cases of a decision that need a test.
fn tested(decision: &Decision) -> impl Iterator<Item = &(TokenSet, Decision)> {
    let (cases, default) = match decision {
        Decision::Switch { cases, default } => (&cases[..], default.map(Decision::Take)),
        Decision::Take(_) => (&[][..], None),
    };
    cases.iter().filter(move |(_, inner)| Some(inner) != default.as_ref())
}
