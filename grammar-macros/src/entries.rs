//! The functions that users call.

use crate::emitter::Emitter;
use crate::scope::{self, Scope, user_type};
use crate::slots::Slot;
use crate::{external, glr, machine, source};
use grammar_core::notation::Rule;
use grammar_core::spelling::snake_case;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The public functions of every entry, and their names. With no `emitter` they are stubs.
pub fn emit(scope: &Scope, emitter: Option<&Emitter>) -> (TokenStream, Vec<Ident>) {
    let (mut code, mut names) = (TokenStream::new(), Vec::new());
    for (number, (_, rule)) in scope.grammar.entries().into_iter().enumerate() {
        let entry = Entry { scope, emitter, number, rule, value: Scope::result_of(rule) };
        for (name, function) in [entry.parse(), entry.recover(), entry.tree()].into_iter().chain(glr::functions(&entry))
        {
            // A name defined twice has been reported.
            if !names.contains(&name) {
                names.push(name);
                code.extend(function);
            }
        }
    }
    (code, names)
}

/// An entry rule.
pub struct Entry<'a> {
    pub scope: &'a Scope<'a>,
    /// There is none after an error, and the functions are stubs.
    pub emitter: Option<&'a Emitter<'a>>,
    /// Its position among the entries.
    pub number: usize,
    pub rule: &'a Rule,
    /// The type of its value.
    pub value: TokenStream,
}

/// A public function, before its body.
pub struct Signature<'a> {
    /// What stands before the rule's name in its name.
    pub verb: &'a str,
    /// Its documentation, in which `{}` is the rule's name.
    pub docs: &'a str,
    /// Whether it takes the generics and the contexts.
    pub runs_actions: bool,
    pub result: TokenStream,
}

/// What few functions add to their [`Signature`].
#[derive(Default)]
pub struct Extras {
    /// `+ Bound` on the tokens of an `extern` lexer.
    pub token_bounds: TokenStream,
    /// `name: Type,` before the contexts.
    pub parameters: TokenStream,
    /// The value of its stub, where the result's type cannot be inferred.
    pub stub: Option<TokenStream>,
}

impl Entry<'_> {
    fn parse(&self) -> (Ident, TokenStream) {
        let (number, value, error) = (self.number, &self.value, &self.scope.error);
        let docs =
            "Parses all of `input` as `{}`.\n\n# Errors\nThe first syntax error, or else the error of an action.";
        let signature = Signature {
            verb: "parse",
            docs,
            runs_actions: true,
            result: quote!(__rt::Result<#value, __rt::Error<#error>>),
        };
        self.function(&signature, |emitter| {
            let (prepare, machine, value) = (self.prepare(emitter), self.machine(), self.finished_value(emitter));
            let is_glr = glr::is_asked_for(self.scope);
            if is_glr && !emitter.has_hot_path() {
                let parse = glr::parse(self, emitter);
                return quote!(#prepare #parse __rt::Ok(#value));
            }
            if !emitter.has_hot_path() {
                return quote!(#prepare __rt::derive(&super::__TABLES, __input, #number, #machine)?; __rt::Ok(#value));
            }
            let (run, contexts) = (format_ident!("__entry{number}"), &self.scope.context_arguments);
            let recognise = is_glr.then(|| glr::recognise(self, emitter));
            quote! {
                #prepare #recognise
                match __parser.#run(input, #contexts) {
                    __rt::Some(__value) => __rt::Ok(__value),
                    __rt::None => __rt::Err(__rt::explain(&super::__TABLES, __input, #number, __parser.values.outcome.take_fault())),
                }
            }
        })
    }

    fn recover(&self) -> (Ident, TokenStream) {
        let (number, value, error) = (self.number, &self.value, &self.scope.error);
        let docs =
            "Parses `input` as `{}`, going on after each error. Gives them all, and the value of the repaired input.";
        self.function(&Signature { verb: "recover", docs, runs_actions: true, result: quote!(__rt::Recovered<#value, #error>) }, |emitter| {
            let (prepare, machine, value) = (self.prepare(emitter), self.machine(), self.finished_value(emitter));
            quote! {
                #prepare
                let (__has_value, __errors) = __rt::recover(&super::__TABLES, __input, #number, #machine);
                __rt::Recovered { value: if __has_value { __rt::Some(#value) } else { __rt::None }, errors: __errors }
            }
        })
    }

    fn tree(&self) -> (Ident, TokenStream) {
        let docs = "The lossless tree of `input` as `{}`, whatever errors it has. No action runs.";
        self.function(
            &Signature { verb: "tree", docs, runs_actions: false, result: quote!(__rt::Tree<'input, super::Kind>) },
            |emitter| {
                let (input, number) = (self.input(emitter), self.number);
                // A fused lexer has no one function for every token.
                let shortcut = emitter
                    .lexer_plan
                    .iter()
                    .any(|plan| !plan.is_fused)
                    .then(|| quote!(.with_shortcut(super::__lex::lex)));
                quote!(#input __rt::tree(&super::__TABLES, __input #shortcut, #number, super::__KINDS))
            },
        )
    }

    /// A public function that takes the input, and its tokens if the lexer is `extern`.
    pub fn function(&self, signature: &Signature, body: impl FnOnce(&Emitter) -> TokenStream) -> (Ident, TokenStream) {
        self.function_with(signature, &Extras::default(), body)
    }

    /// The same with `extras`.
    pub fn function_with(
        &self,
        signature: &Signature,
        Extras { token_bounds, parameters, stub }: &Extras,
        body: impl FnOnce(&Emitter) -> TokenStream,
    ) -> (Ident, TokenStream) {
        let Scope { generics, where_clause, named_contexts, grammar, .. } = self.scope;
        let name = self.name(signature.verb);
        let (docs, result) = (signature.docs.replace("{}", &self.rule.name.text), &signature.result);
        let docs = if self.rule.docs.is_empty() { docs } else { format!("{}\n{docs}", self.rule.docs) };
        let token = grammar.extern_type.as_ref().map(|token| user_type(token, &[]));
        let tokens = token
            .as_ref()
            .map(|token| quote!(, tokens: impl __rt::IntoIterator<Item = impl __rt::Lexed<#token>> #token_bounds));
        let needs_generics = signature.runs_actions || token.is_some_and(|token| self.scope.names_a_generic(&token));
        let (generics, where_clause) =
            if needs_generics { (generics.clone(), Some(where_clause)) } else { (quote!('input), None) };
        let contexts = signature.runs_actions.then_some(named_contexts);
        let names = grammar.contexts.iter().map(|context| &context.name).filter(|_| signature.runs_actions);
        let locals = (0..).map(scope::context);
        let body = self.emitter.map_or_else(|| stub.clone().unwrap_or_else(|| quote!(__rt::never())), body);
        let body = quote!(#(let #locals = #names;)* #body);
        let function = quote! {
            #[doc = #docs]
            #[inline]
            pub fn #name<#generics>(input: &'input __rt::str #tokens, #parameters #contexts) -> #result #where_clause { #body }
        };
        (name, function)
    }

    /// The inner name of one of its functions.
    pub fn name(&self, verb: &str) -> Ident {
        self.scope.inner_name(&format!("{verb}_{}", snake_case(&self.rule.name.text)))
    }

    /// Statements that define `__input`, for the runtime's drivers.
    pub fn input(&self, emitter: &Emitter) -> TokenStream {
        match external::kind_closure(emitter) {
            Some(kind) => quote! {
                let (__external, __tokens) = __rt::External::collect(input, tokens, #kind);
                let __input = __rt::Input::external(input, &__external);
            },
            None => quote!(let __input = __rt::Input::text(input);),
        }
    }

    /// Statements that define `__input` and `__parser`.
    pub fn prepare(&self, emitter: &Emitter) -> TokenStream {
        let (input, names) = (self.input(emitter), &self.scope.generic_names);
        let (lex, arguments) = match source::is_buffered(emitter.compiled) {
            true if emitter.cfg.is_extern() => (quote!(), quote!(, &__external, __tokens)),
            true => (quote!(let __lexemes = __rt::lex_all(&super::__TABLES, input);), quote!(, &__lexemes)),
            false => (quote!(), quote!()),
        };
        quote!(#input #lex let mut __parser = __Parser::<'_, #names>::__new(input #arguments);)
    }

    /// The closure through which a driver steps the machine of `__parser`.
    pub fn machine(&self) -> TokenStream {
        let contexts = &self.scope.context_arguments;
        quote!(|__step| __parser.values.__step(__step, #contexts))
    }

    /// The value that the machine of `__parser` has finished.
    pub fn finished_value(&self, emitter: &Emitter) -> TokenStream {
        let stack = emitter.cfg.rules[emitter.cfg.entries[self.number]].value.map(machine::stack);
        stack.map_or_else(|| quote!(()), |stack| quote!(__rt::pop_value(&mut __parser.values.#stack)))
    }
}

/// The method of `__Parser` for an entry: `run` goes from `__at` to the end of the input, and fills `slot`.
pub fn hot_function(emitter: &Emitter, entry: usize, run: &TokenStream, slot: &Slot) -> TokenStream {
    let (name, first, contexts) =
        (format_ident!("__entry{entry}"), emitter.first_cursor(), &emitter.scope.context_parameters);
    let (result, value) =
        (emitter.cfg.rules[emitter.cfg.entries[entry]].value.map(|id| emitter.rust_type(id)), &slot.value);
    quote! {
        #[inline]
        fn #name(&mut self, __text: &'input __rt::str, #contexts) -> __rt::Option<(#result)> {
            let mut __at = #first;
            #run
            __rt::Some((#value))
        }
    }
}
