//! What the public functions of an entry rule have in common.

use crate::context::Context;
use crate::scope::{self, Scope};
use crate::source::Source;
use crate::user_code::user_type;
use crate::{external, values};
use grammar_engine::{Choice, Compiled, Ending, Form};
use grammar_notation::Rule;
use grammar_notation::spelling::snake_case;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The parser behind the functions.
#[derive(Clone, Copy)]
pub struct Parser<'a> {
    pub source: &'a Source<'a>,
    pub choice: &'a Choice,
    pub compiled: &'a Compiled,
    pub form: &'a Form,
    /// By entry, if its routines can read a prefix.
    pub endings: Option<&'a [Ending]>,
}

/// An entry rule.
pub struct Entry<'a> {
    pub scope: &'a Scope<'a>,
    /// There is none after an error, and the functions are stubs.
    pub parser: Option<Parser<'a>>,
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
    /// A public function that takes the input, and its tokens if the lexer is `extern`.
    pub fn function(&self, signature: &Signature, body: &dyn Fn(Parser) -> TokenStream) -> (Ident, TokenStream) {
        self.function_with(signature, &Extras::default(), body)
    }

    /// The same with `extras`.
    pub fn function_with(
        &self,
        signature: &Signature,
        Extras { token_bounds, parameters, stub }: &Extras,
        body: &dyn Fn(Parser) -> TokenStream,
    ) -> (Ident, TokenStream) {
        let Scope { generics, where_clause, named_contexts, grammar, text, .. } = self.scope;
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
        let renamed = signature.runs_actions.then(|| self.rename_contexts());
        let body = self.parser.map_or_else(|| stub.clone().unwrap_or_else(|| quote!(__rt::never())), body);
        let body = quote!(#renamed #body);
        let function = quote! {
            #[doc = #docs]
            #[inline]
            pub fn #name<#generics>(input: &'input #text #tokens, #parameters #contexts) -> #result #where_clause { #body }
        };
        (name, function)
    }

    /// Statements that give the contexts their generated names.
    pub fn rename_contexts(&self) -> TokenStream {
        let (names, locals) = (self.scope.grammar.contexts.iter().map(|it| &it.name), (0..).map(scope::context));
        quote!(#(let #locals = #names;)*)
    }

    /// Its position and the lexer, as the driver of a guided parser takes them.
    pub fn guided_start(&self, parser: Parser) -> TokenStream {
        let emitted = parser.source.emitted.map_or(quote!(__rt::None), |_| quote!(__rt::Some(super::__lex::call_next)));
        let number = self.number;
        quote!((#number, #emitted))
    }

    /// The inner name of one of its functions.
    pub fn name(&self, verb: &str) -> Ident {
        self.scope.inner_name(&format!("{verb}_{}", snake_case(&self.rule.name.text)))
    }

    /// Statements that define `__bytes` and `__input`, for the runtime's drivers.
    pub fn input(&self, cx: &Context) -> TokenStream {
        let bytes = self.scope.bytes_of(&quote!(input));
        let input = match external::kind_closure(cx) {
            Some(kind) => quote! {
                let (__external, __tokens) = __rt::External::collect((__bytes, super::__TABLES.encoding()), tokens, #kind);
                let __input = __rt::Input::new(__bytes, __rt::Some(&__external));
            },
            None if self.parser.is_some_and(|parser| parser.source.stateless().is_some()) => {
                quote!(let __input = __rt::Input::lexed_by(__bytes, super::__lex::batch);)
            }
            None => quote!(let __input = __rt::Input::text(__bytes);),
        };
        quote!(let __bytes = #bytes; #input)
    }

    /// Statements that define `__input` and `__parser`.
    pub fn prepare(&self, cx: &Context) -> TokenStream {
        let (input, names, number) = (self.input(cx), &self.scope.generic_names, self.number);
        let arguments = cx.cfg.is_extern().then(|| quote!(, &__external, __tokens));
        quote!(#input let mut __parser = __Parser::<'_, #names>::__new(input, #number #arguments);)
    }

    /// The closure through which a driver tells `__parser` of the parse.
    pub fn listener(&self) -> TokenStream {
        let contexts = &self.scope.context_arguments;
        quote!(|__event| __parser.values.__listen(__event, #contexts))
    }

    /// The same for the driver of a guided lexer, which asks the tests too.
    pub fn user(&self) -> TokenStream {
        let contexts = &self.scope.context_arguments;
        quote!(#[inline(always)] |__request| __parser.values.__serve(__request, #contexts))
    }

    /// The value that the listener of `__parser` has finished.
    pub fn finished_value(&self, cx: &Context) -> TokenStream {
        let stack = cx.cfg.rules[cx.cfg.entries[self.number]].value.map(values::stack);
        stack.map_or_else(|| quote!(()), |stack| quote!(__rt::pop_value(&mut __parser.values.#stack)))
    }
}
