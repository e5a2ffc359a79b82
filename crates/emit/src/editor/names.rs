//! An item for each name that a grammar declares, and an import of it for each use.
//!
//! Each has the span of the user's token, so the name has the definition, the references and the hover of that item.

use super::places;
use crate::scope::Scope;
use crate::user_code::user_type;
use crate::views;
use grammar_cfg::{Collect, Map};
use grammar_notation::{
    Alternative, Derived, Grammar, Lookahead, Name, Operator, Rule, TermKind, TokenItem, any_token, is_identifier,
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

/// The kinds of names. Each has a module, which a hover shows.
#[derive(Clone, Copy)]
enum Space {
    Tokens,
    Rules,
    Levels,
    Modes,
}

const MODULES: [&str; 4] = ["tokens", "rules", "precedence", "modes"];

/// What a name in a rule or in a list of tokens can be, in the order in which it is looked up.
const SYMBOLS: &[Space] = &[Space::Tokens, Space::Rules, Space::Levels];

#[derive(Default)]
struct Names<'g> {
    /// By [`Space`], the item of each name.
    items: [Map<&'g str, TokenStream>; 4],
    imports: Vec<TokenStream>,
}

pub fn emit(scope: &Scope) -> TokenStream {
    let mut names = Names::default();
    names.declare_all(scope);
    names.refer_to_all(scope.grammar);
    let (modules, imports) = (MODULES.map(|module| format_ident!("{module}")), names.imports);
    let items = names.items.map(|items| TokenStream::from_iter(items.into_values()));
    quote! {
        #(mod #modules { use super::super::*; #items })*
        const _: () = { #(#imports)* };
    }
}

impl<'g> Names<'g> {
    fn declare_all(&mut self, scope: &Scope<'g>) {
        let grammar = scope.grammar;
        let unit = |name, docs: &str, definition: &str| {
            let (name, docs) = (declared(name), documented(docs, definition));
            quote!(#[doc = #docs] pub struct #name;)
        };
        for token in &grammar.tokens {
            if let Some(name) = &token.name {
                self.declare(Space::Tokens, name, unit(name, &token.docs, &token_definition(name, token)));
            }
        }
        grammar.rules.iter().for_each(|rule| self.declare(Space::Rules, &rule.name, function(scope, rule)));
        for line in &grammar.precedence {
            let operators = line.operators.iter().map_vec(Operator::to_string).join(" ");
            let definition = format!("{} {operators};", line.associativity.keyword());
            for name in line.operators.iter().filter_map(name_of) {
                match self.find(SYMBOLS, name) {
                    Some(_) => self.refer(SYMBOLS, name),
                    None => self.declare(Space::Levels, name, unit(name, "", &definition)),
                }
            }
        }
        for name in &grammar.modes {
            self.declare(Space::Modes, name, unit(name, "", &format!("mode {} {{ … }}", name.text)));
        }
    }

    /// The first declaration of a name holds.
    fn declare(&mut self, space: Space, name: &'g Name, item: TokenStream) {
        self.items[space as usize].or_insert(&name.text, item);
        if name.words.len() > 1 {
            self.refer(&[space], name);
        }
    }

    fn refer_to_all(&mut self, grammar: &Grammar) {
        for rule in &grammar.rules {
            rule.alternatives.iter().for_each(|alternative| self.alternative(alternative, &rule.parameters));
        }
        grammar.salvaged.iter().for_each(|alternative| self.alternative(alternative, &[]));
        grammar.extended.iter().for_each(|name| self.refer(&[Space::Rules], name));
        let mut lists = vec![&grammar.contextual[..], &grammar.reserved];
        if let Some(layout) = &grammar.layout {
            lists.extend([layout.newline.as_slice(), &layout.not_within, &layout.within]);
            lists.extend([&layout.after, &layout.when_stuck].map(|list| list.as_deref().unwrap_or_default()));
        }
        for token in &grammar.tokens {
            token.push.iter().chain(&token.switch).for_each(|mode| self.refer(&[Space::Modes], mode));
            if let Some(Derived::Tested(test)) = &token.derived {
                lists.push(std::slice::from_ref(&test.base));
            }
        }
        lists.into_iter().flatten().filter_map(name_of).for_each(|name| self.refer(SYMBOLS, name));
    }

    /// The `parameters` of its rule hide other names.
    fn alternative(&mut self, alternative: &Alternative, parameters: &[Name]) {
        self.attributes(alternative);
        for element in &alternative.elements {
            element.term.walk(&mut |term| match &term.kind {
                TermKind::Name(name, _) if !is_among(name, parameters) => self.refer(SYMBOLS, name),
                TermKind::Group(inner) => inner.iter().for_each(|alternative| self.attributes(alternative)),
                _ => {}
            });
        }
    }

    fn attributes(&mut self, Alternative { prec, settling, .. }: &Alternative) {
        let yields =
            settling.yields.iter().filter_map(|it| if let Lookahead::Token(it) = it { Some(it) } else { None });
        prec.iter().chain(yields).filter_map(name_of).for_each(|name| self.refer(SYMBOLS, name));
    }

    fn find(&self, spaces: &[Space], name: &Name) -> Option<Space> {
        spaces.iter().copied().find(|&space| self.items[space as usize].get(&*name.text).is_some())
    }

    /// A name that is not declared has been reported, and needs no second error.
    fn refer(&mut self, spaces: &[Space], name: &Name) {
        let Some(space) = self.find(spaces, name) else { return };
        let (module, words) = (format_ident!("{}", MODULES[space as usize]), words(name));
        self.imports.push(quote!(#(use self::#module::#words as _;)*));
    }
}

/// A rule is a function that gives its value, with its parameters as generics.
fn function(scope: &Scope, rule: &Rule) -> TokenStream {
    let (name, parameters) = (declared(&rule.name), rule.parameters.iter().map_vec(declared));
    let mut uses = Vec::new();
    for element in rule.alternatives.iter().flat_map(|alternative| &alternative.elements) {
        element.term.walk(&mut |term| match &term.kind {
            TermKind::Name(name, _) if is_among(name, &rule.parameters) => uses.extend(words(name)),
            _ => {}
        });
    }
    let output = rule.has_template().then(|| quote!(Output<'input>));
    let value = Vec::from_iter(rule.value_type.as_ref().map(|written| user_type(written, &[])).or(output));
    let generics = match value.first() {
        Some(value) if scope.names_a_generic(value) => Some(scope.generics.clone()),
        Some(value) if any_token(value.clone(), |token| token.to_string() == "input") => Some(quote!('input)),
        _ => None,
    };
    let generics = generics.into_iter();
    let definition = grammar_notation::definition(&rule.name.text, &rule.alternatives.iter().collect_vec());
    let docs = if rule.alternatives.is_empty() { rule.docs.clone() } else { documented(&rule.docs, &definition) };
    quote! {
        #[doc = #docs]
        pub fn #name<#(#generics,)* #(#parameters),*>() #(-> #value)* { #(let _: #uses;)* loop {} }
    }
}

fn token_definition(Name { text: name, .. }: &Name, token: &TokenItem) -> String {
    match (&token.arm, &token.derived, &token.text) {
        (Some(arm), ..) => {
            let value = arm.value.as_ref().map_or(String::new(), |(written, _)| format!(" -> {written}"));
            format!("extern {{ {name}{value} = {}; }}", arm.pattern)
        }
        (_, Some(Derived::Tested(test)), _) => format!("token {name} = {} if {{ … }};", test.base),
        (.., Some(text)) => format!("{} {name} = {text};", if token.is_skipped { "skip" } else { "token" }),
        _ => format!("layout {{ … {name} … }}"),
    }
}

fn documented(docs: &str, definition: &str) -> String {
    format!("{}\n\n````text\n{definition}\n````", docs.trim_end())
}

/// The identifier that declares `name`. One in an included file leads to the `include`.
fn declared(name: &Name) -> Ident {
    words(name).into_iter().next().unwrap_or_else(|| ident(&name.text, places::at(name.span)))
}

/// The whole of `name`, once with the span of each word. There are none in an included file.
fn words(name: &Name) -> Vec<Ident> {
    let spans = if name.words.is_empty() { &[name.span.first] } else { &name.words[..] };
    spans.iter().filter(|_| name.span.excerpt.is_none()).map_vec(|&span| ident(&name.text, span))
}

/// It is raw only if it must be, since a search for references compares texts.
fn ident(text: &str, span: Span) -> Ident {
    let plain = Ident::new(text, span);
    if is_identifier(&plain) && text != "gen" { plain } else { views::ident(text, span) }
}

fn name_of(operator: &Operator) -> Option<&Name> {
    if let Operator::Name(name) = operator { Some(name) } else { None }
}

fn is_among(name: &Name, names: &[Name]) -> bool {
    names.iter().any(|other| other.text == name.text)
}
