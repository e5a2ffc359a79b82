//! What the parts of a working parser share, and the two structs that hold its state.
//!
//! `__Values` has the typed stacks and the actions. `__Parser` adds the lexer's state, and the engine's functions.

use crate::scope::Scope;
use crate::{actions, descent, machine, source, table_engines};
use grammar_core::Compiled;
use grammar_core::analysis::Spanned;
use grammar_core::cfg::Cfg;
use grammar_core::lexer;
use grammar_core::notation::Engine;
use grammar_core::values::{TypeId, Values};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::cell::Cell;

pub struct Emitter<'a> {
    pub scope: &'a Scope<'a>,
    pub compiled: &'a Compiled,
    pub cfg: &'a Cfg,
    pub values: &'a Values,
    /// How the lexer is emitted, unless all tokens are lexed before the parse.
    pub lexer_plan: Option<lexer::scanner::Scanners>,
    pub spanned: Spanned,
    types: Vec<TokenStream>,
    locals: Cell<usize>,
}

impl<'a> Emitter<'a> {
    pub fn new(scope: &'a Scope<'a>, compiled: &'a Compiled) -> Self {
        let (cfg, values) = (&compiled.choice.cfg, &compiled.choice.values);
        let (types, spanned) = (Scope::types(values), Spanned::new(cfg));
        let lexer_plan = (!source::is_buffered(compiled)).then(|| lexer::scanner::build(cfg, &compiled.lexer));
        Self { scope, compiled, cfg, values, lexer_plan, spanned, types, locals: Cell::new(0) }
    }

    pub fn rust_type(&self, id: TypeId) -> &TokenStream {
        &self.types[id.0 as usize]
    }

    /// A name for a local or a label that no other has.
    pub fn fresh(&self, stem: &str) -> Ident {
        format_ident!("__{stem}{}", self.locals.replace(self.locals.get() + 1))
    }

    /// Whether `__Parser` has a function `__entryN` for each entry. Otherwise the runtime drives the whole parse.
    pub fn has_hot_path(&self) -> bool {
        let choice = &self.compiled.choice;
        !choice.is_deferred && (choice.engine != Engine::Glr || choice.automaton.conflicts.is_empty())
    }

    /// The private items of the module.
    pub fn parser(&self) -> TokenStream {
        let Scope { generics, generic_names, where_clause, error, .. } = self.scope;
        let (stacks, stack_types): (Vec<_>, Vec<_>) =
            machine::stacked_types(self.cfg).into_iter().map(|id| (machine::stack(id), self.rust_type(id))).unzip();
        let actions = actions::emit(self.scope, self.values, &self.types);
        let (machine, marker) = (machine::emit(self), actions::marker(self.scope));
        let source::Storage { parameters, parser_fields, parser_inits, value_fields, value_inits, items } =
            source::storage(self);
        let engine = match (self.has_hot_path(), &self.compiled.choice.program) {
            (false, _) => quote!(),
            (true, Some(plan)) if self.compiled.choice.engine == Engine::Descent => {
                descent::emit(self, plan, descent::Nesting::Limited)
            }
            (true, Some(plan)) => table_engines::ll(self, plan),
            (true, None) => table_engines::lr(self),
        };
        let max_depth = self.scope.grammar.options.max_depth.map_or(quote!(__rt::None), |it| quote!(__rt::Some(#it)));
        quote! {
            struct __Values<'__tokens, #generics> #where_clause {
                text: &'input __rt::str,
                outcome: __rt::Outcome<#error>,
                spans: __rt::Vec<__rt::Span>,
                heights: __rt::Vec<__rt::Height>,
                #(#stacks: __rt::Vec<#stack_types>,)*
                #value_fields
                marker: __rt::PhantomData<(&'__tokens (), #marker)>,
            }

            impl<'__tokens, #generics> __Values<'__tokens, #generic_names> #where_clause {
                #actions #machine #items
            }

            struct __Parser<'__tokens, #generics> #where_clause {
                values: __Values<'__tokens, #generic_names>,
                budget: __rt::StackBudget,
                #parser_fields
            }

            // See `let_or_fail`.
            #[allow(clippy::question_mark)]
            impl<'__tokens, #generics> __Parser<'__tokens, #generic_names> #where_clause {
                #[inline]
                fn __new(__text: &'input __rt::str #parameters) -> Self {
                    let __values = __Values {
                        text: __text,
                        outcome: __rt::Outcome::new(#max_depth),
                        spans: __rt::Vec::new(),
                        heights: __rt::Vec::new(),
                        #(#stacks: __rt::Vec::new(),)*
                        #value_inits
                        marker: __rt::PhantomData,
                    };
                    Self { values: __values, budget: __rt::StackBudget::from_here(), #parser_inits }
                }

                #engine
            }
        }
    }

    /// The path through which the actions are called.
    pub fn actions_path(&self) -> TokenStream {
        let names = &self.scope.generic_names;
        quote!(__Values::<'__tokens, #names>)
    }
}
