//! Routines as code: a function or a block for each, with pending values in locals.
//!
//! This is the engine `descent`. It is also `lr` and `glr` wherever the plan has routines for their automaton.

use super::decision::{self, Chosen};
use super::{sink, tables};
use crate::context::{Context, kind, label};
use crate::source::{Probe, Source};
use crate::values::{Site, Slot, let_or_fail, locals, push_slot, reduce};
use grammar_automata::routines::{self, Arm, Block, Code, Decision, Function, List, Part, Program, RoutineId};
use grammar_cfg::{Collect, ProductionId, Symbol, TokenId, TokenSet};
use grammar_engine::Fusion;
use grammar_notation::Engine;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// The methods of `__Parser`, and for each entry the statements that parse it, with the slot that they fill.
pub fn emit(source: &Source, program: &Program, engine: Engine) -> (TokenStream, Vec<(TokenStream, Slot)>) {
    let (cx, program) =
        (source.cx, &routines::compact(source.cx.cfg, &source.cx.spanned, program, source.cx.is_skeleton));
    let fusion = source.emitted.map(|facts| Fusion::new(cx.cfg, program, facts.scanners, cx.is_skeleton));
    let functions = routines::functions(cx.cfg, &cx.spanned, program, fusion.as_ref().is_none_or(|it| it.may_copy));
    let site = Site::new(quote!(self.values), &source.next_byte());
    let mut writer = Writer { cx, source: *source, program, parts: program.parts(), site, fusion, loops: Vec::new() };
    let mut methods = TokenStream::from_iter(functions.iter().map_vec(|function| writer.function(function)));
    if !cx.is_skeleton && functions.iter().any(|function| function.is_recursive) {
        // Input that is too deep for the native stack goes on on the heap.
        let limit = if engine == Engine::Descent { quote!(__rt::SPILLED_NESTING) } else { quote!(__rt::usize::MAX) };
        methods.extend(tables::ll_driver(source, program, &limit, false));
    }
    if !writer.parts.is_empty() {
        methods.extend(tables::part_driver(source));
    }
    let entry = |&routine: &RoutineId| {
        let mut stack = Vec::new();
        (writer.call(routine, &mut stack), stack.remove(0))
    };
    (methods, program.entries.iter().map_vec(entry))
}

fn name(routine: RoutineId) -> Ident {
    format_ident!("__routine{}", routine.0)
}

struct Writer<'a> {
    cx: &'a Context<'a>,
    source: Source<'a>,
    program: &'a Program,
    parts: Vec<&'a Part>,
    site: Site,
    /// There is none unless the lexer is code.
    fusion: Option<Fusion>,
    /// The open blocks that repeat: each with its label, and the locals that hold its inputs.
    loops: Vec<(RoutineId, TokenStream, Vec<Slot>)>,
}

/// What is known at a point of the code.
#[derive(Clone, Default)]
struct Point<'a> {
    stack: Vec<Slot>,
    /// The next token and how it was found, if a decision has left just one.
    known: Option<(TokenId, Probe<'a>)>,
    /// Whether control never gets here, because a loop has started again.
    is_dead: bool,
}

impl<'a> Writer<'a> {
    fn function(&mut self, function: &Function) -> TokenStream {
        let (cx, id) = (self.cx, function.body.routine);
        let routine = &self.program.routines[id];
        let inputs = routine.inputs.iter().map_vec(|&symbol| Slot::new(self.cx, symbol));
        let (locals, types) = (locals(&inputs), routine.inputs.iter().map_vec(|&it| self.types(it)).concat());
        let (results, contexts) = (self.types(Symbol::Rule(routine.output)), &cx.scope.context_parameters);
        let (text, let_bytes) = (&cx.scope.text, cx.scope.let_bytes());
        let signature = quote! {
            (&mut self, __text: &'input #text, mut __at: __rt::usize #(, mut #locals: #types)*, #contexts)
                -> __rt::Option<(__rt::Resume, #(#results),*)>
        };
        let (name, spill) = (name(id), format_ident!("__spill{}", id.0));
        if let Some(number) = routine.part().and_then(|part| self.parts.iter().position(|&it| it == part)) {
            let body = self.on_tables(id, &inputs, tables::run_part(cx, number, routine.output));
            return quote!(fn #name #signature { #body });
        }
        let (mut guard, mut helper) = (quote!(), quote!());
        if function.is_recursive && cx.is_skeleton {
            guard = quote!(if self.budget.is_spent() {
                return __rt::None;
            });
        } else if function.is_recursive {
            let (arguments, body) =
                (&cx.scope.context_arguments, self.on_tables(id, &inputs, tables::run_ll(cx, self.program, id)));
            guard = quote!(if self.budget.is_spent() { return self.#spill(__text, __at #(, #locals)*, #arguments); });
            helper = quote!(#[cold] #[inline(never)] fn #spill #signature { #body });
        }
        let mut point = Point { stack: inputs.clone(), ..Point::default() };
        let body = self.block(&function.body, &[], &mut point);
        let done = (!point.is_dead).then(|| give(&point.stack[0]));
        quote!(fn #name #signature { #guard #let_bytes #body #done } #helper)
    }

    /// The body of a routine that a driver runs, whose stacks are on the heap.
    fn on_tables(&self, id: RoutineId, inputs: &[Slot], (run, output): (TokenStream, Slot)) -> TokenStream {
        let (cx, routine, values) = (self.cx, &self.program.routines[id], &self.site.values);
        let pushes = routine.inputs.iter().zip(inputs).map_vec(|(&symbol, slot)| push_slot(cx, symbol, slot, values));
        let cursor = cx.cfg.is_extern().then(|| quote!(self.values.cursor = __at;));
        let done = give(&output);
        quote!(#(#pushes)* #cursor #run #done)
    }

    /// The types of the locals of a symbol's slot.
    fn types(&self, symbol: Symbol) -> Vec<TokenStream> {
        let value = self.cx.cfg.value(symbol).map(|id| self.cx.rust_type(id).clone());
        let span = self.cx.spanned.contains(symbol).then(|| quote!(__rt::Span));
        let height = self.cx.has_height(symbol).then(|| quote!(__rt::Height));
        value.into_iter().chain(span).chain(height).collect_vec()
    }

    fn call(&self, callee: RoutineId, stack: &mut Vec<Slot>) -> TokenStream {
        let (routine, contexts) = (&self.program.routines[callee], &self.cx.scope.context_arguments);
        let inputs = stack.split_off(stack.len() - routine.inputs.len());
        let output = Slot::new(self.cx, Symbol::Rule(routine.output));
        let (inputs, outputs) = (locals(&inputs), output.locals());
        let name = name(callee);
        let call = quote!(self.#name(__text, __at #(, #inputs)*, #contexts));
        let mut code = let_or_fail(&quote!((__resume, #(mut #outputs),*)), &call);
        code.extend(quote!(__at = __resume.get();));
        stack.push(output);
        code
    }

    fn sequence(&mut self, steps: &[Code], chosen: Option<&Chosen<'a>>, point: &mut Point<'a>) -> TokenStream {
        let (cx, mut code, mut rest) = (self.cx, TokenStream::new(), steps);
        while let Some((step, after)) = rest.split_first() {
            rest = after;
            code.extend(match step {
                Code::Token(tokens) => self.token(tokens, chosen, point),
                Code::Reduce(productions) => match chosen.filter(|_| productions.len() > 1) {
                    None => self.reduce(productions[0], point),
                    Some(chosen) => {
                        let branch = |&production: &_| {
                            let mut branch = point.clone();
                            (self.reduce(production, &mut branch), branch)
                        };
                        self.join(productions.iter().map_vec(branch), point, |branches| chosen.select(branches))
                    }
                },
                Code::Forbid(ban) => {
                    let is_banned = self.source.is_next(&self.program.bans[*ban]);
                    // A test among other tokens may have replaced what the cache held.
                    point.known = point.known.filter(|_| self.source.emitted.is_none_or(|it| !it.is_lazy));
                    quote!(if #is_banned { return __rt::None; })
                }
                Code::Call(callee) => {
                    point.known = None;
                    self.call(*callee, &mut point.stack)
                }
                Code::Block(block) => {
                    // Joining the arms first would copy the value through the stack on its way into a list.
                    // An empty production would leave that value under the top, where the arms cannot differ.
                    let takes_top = |id| !cx.cfg.productions[id].symbols.is_empty();
                    let is_moved = |step: &&Code| matches!(step, Code::Reduce(it) if it.len() == 1 && takes_top(it[0]));
                    let count = rest.iter().take_while(is_moved).count();
                    let then;
                    (then, rest) = rest.split_at(if block.repeats { 0 } else { count });
                    self.block(block, then, point)
                }
                Code::Again(routine) => self.again(*routine, point),
                Code::List(list) => self.list(list, point),
            });
        }
        code
    }

    /// Takes the one of `tokens` that was `chosen`, or the only one.
    fn token(&self, tokens: &[TokenId], chosen: Option<&Chosen<'a>>, point: &mut Point<'a>) -> TokenStream {
        let (source, token, known) = (&self.source, tokens[0], point.known.take());
        let (check, which, end) = match (chosen.filter(|_| tokens.len() > 1), known) {
            (Some(chosen), _) => {
                let which = chosen.select(tokens.iter().map_vec(|&token| kind(token).into_token_stream()));
                (quote!(), Some(which), source.end_of_any(chosen.probe, tokens, &|ends| chosen.select(ends)))
            }
            (None, Some((next, probe))) if next == token => (quote!(), None, source.end_of(probe, token)),
            _ => {
                let probe = source.probe(&TokenSet::only(token));
                (probe.expect(token), None, source.end_of(probe, token))
            }
        };
        let (take, slot) = source.take(token, which, end);
        point.stack.push(slot);
        quote!(#check #take)
    }

    fn reduce(&self, id: ProductionId, point: &mut Point) -> TokenStream {
        let code = reduce(self.cx, id, &mut point.stack, &self.site);
        if self.cx.is_skeleton { sink::reduce(self.cx.cfg, id, self.source.is_fused) } else { code }
    }

    /// What `decision` has found out when it takes the alternative at `position`.
    fn known(&self, decision: &Decision, position: usize, probe: Probe<'a>) -> Option<(TokenId, Probe<'a>)> {
        let tokens = decision.tokens_for(position, self.program.token_count);
        let is_only = |&token: &TokenId| tokens.len() == 1 && decision.tested_tokens().contains(token);
        tokens.iter().next().filter(is_only).filter(|&token| self.source.is_lexed(token)).map(|token| (token, probe))
    }

    /// Goes to an alternative of `routine`, or with none, to its decision.
    fn enter(&mut self, routine: RoutineId, alternative: Option<usize>) {
        let fused = self.fusion.as_ref().map_or(&[][..], |fusion| &fusion.is_fused[routine]);
        self.source.is_fused = alternative.map_or(fused.contains(&true), |position| fused.get(position) == Some(&true));
    }

    fn again(&self, routine: RoutineId, point: &mut Point) -> TokenStream {
        let (_, label, inputs) = self.loops.iter().rev().find(|open| open.0 == routine).expect("the block is open");
        let given = locals(&point.stack[point.stack.len() - inputs.len()..]);
        let moves = locals(inputs).into_iter().zip(given).filter(|(a, b)| a != b).collect_vec();
        let (targets, sources) = (moves.iter().map_vec(|it| it.0), moves.iter().map_vec(|it| it.1));
        let assign = (!targets.is_empty()).then(|| quote!((#(#targets),*) = (#(#sources),*);));
        point.is_dead = true;
        quote!(#assign continue #label;)
    }

    /// A block, with `then` at the end of each of its arms.
    fn block(&mut self, block: &Block, then: &[Code], point: &mut Point<'a>) -> TokenStream {
        let outer = self.source;
        self.enter(block.routine, None);
        let code = self.arms(block, then, point);
        self.source = outer;
        code
    }

    fn arms(&mut self, block: &Block, then: &[Code], point: &mut Point<'a>) -> TokenStream {
        let (cx, routine) = (self.cx, &self.program.routines[block.routine]);
        let arm_code = |arm: &Arm| [&arm.code[..], then].concat();
        if let ([only], false, Decision::Take(_)) = (&*block.arms, block.repeats, &routine.decision) {
            return self.sequence(&arm_code(only), None, point);
        }
        let (mut code, label) = (TokenStream::new(), label(&cx.fresh("loop")));
        if block.repeats {
            let inputs = routine.inputs.iter().map_vec(|&symbol| Slot::new(self.cx, symbol));
            let given = point.stack.split_off(point.stack.len() - inputs.len());
            point.stack.extend_from_slice(&inputs);
            let (targets, sources) = (locals(&inputs), locals(&given));
            code.extend(quote!(#(let mut #targets = #sources;)*));
            self.loops.push((block.routine, label.clone(), inputs));
            point.known = None;
        }
        let (local, probe) = (cx.fresh("next"), decision::probe(&self.source, &routine.decision));
        let mut branches = Vec::new();
        for arm in &block.arms {
            self.enter(block.routine, Some(arm.alternatives[0]));
            let known = self.known(&routine.decision, arm.alternatives[0], probe);
            let mut branch = Point { known, ..point.clone() };
            let tokens = if let Some(Code::Token(tokens)) = arm.code.first() { tokens.clone() } else { Vec::new() };
            let chosen = Chosen { local: local.clone(), probe, tokens };
            branches.push((self.sequence(&arm_code(arm), Some(&chosen), &mut branch), branch));
        }
        self.enter(block.routine, None);
        let groups = block.arms.iter().map_vec(|arm| &*arm.alternatives);
        let leaves = branches.iter().any(|(_, branch)| !branch.is_dead);
        code.extend(self.join(branches, point, |branches| {
            let choice = decision::choose(&self.source, &routine.decision, &local, &groups, branches);
            match (block.repeats, leaves) {
                (false, _) => choice,
                (true, true) => quote!(#label: loop { break #choice }),
                (true, false) => quote!(#label: loop { #choice }),
            }
        }));
        if block.repeats {
            self.loops.pop();
        }
        code
    }

    fn list(&mut self, list: &List, point: &mut Point<'a>) -> TokenStream {
        let (cx, label) = (self.cx, label(&self.cx.fresh("loop")));
        let production = &cx.cfg.productions[list.next_item];
        let slot = Slot::new(self.cx, Symbol::Rule(production.rule));
        let (values, spans, heights, here) = (slot.value.iter(), slot.span.iter(), slot.height.iter(), &self.site.here);
        let mut start = quote! {
            #(let mut #values = __rt::new_list();)* #(let mut #spans = #here;)* #(let mut #heights = __rt::Height(0);)*
        };
        // Each item and separator is measured as soon as it is read, so a separator's slot adds nothing.
        let extend = |point: &Point| {
            let last = point.stack.last()?;
            let join = |whole: &Option<Ident>, last: &Option<Ident>| {
                whole.as_ref().zip(last.as_ref()).map(|(whole, last)| quote!(#whole = #whole.then(#last);))
            };
            let (span, height) = (join(&slot.span, &last.span), join(&slot.height, &last.height));
            Some(quote!(#span #height))
        };
        let mut inside = Point { stack: vec![slot.clone()], ..Point::default() };
        inside.stack.resize(production.symbols.len() - 1, Slot { value: None, ..slot.clone() });
        let (mut item, length) = (self.sequence(&list.item, None, &mut inside), cx.fresh("length"));
        item.extend(reduce(cx, list.next_item, &mut inside.stack, &self.site));
        if cx.is_skeleton {
            // The first item has no list and no separator before it.
            let later = production.symbols.len();
            start.extend(quote!(let mut #length = 1;));
            item.extend(quote!(self.sink.reduce::<true>(__rt::None, #length); #length = #later;));
        }
        item.extend(extend(&inside));
        let decision = &self.program.routines[list.decider].decision;
        let known = self.known(decision, 0, decision::probe(&self.source, decision));
        let mut inside = Point { known, ..Point::default() };
        let mut separator = self.sequence(&list.separator, None, &mut inside);
        separator.extend(extend(&inside));
        separator.extend(cx.is_skeleton.then(|| sink::mark_separator(production)));
        let branches = vec![quote!({ #separator }), quote!(break #label)];
        let choice = decision::choose(&self.source, decision, &cx.fresh("next"), &[&[0], &[1]], branches);
        let code = quote!(#start #label: loop { #item #choice });
        point.stack.push(slot);
        point.known = None;
        code
    }

    /// Brings branches together again, whose stacks differ only in the locals of the top slot.
    fn join(
        &self,
        branches: Vec<(TokenStream, Point<'a>)>,
        point: &mut Point<'a>,
        expression: impl FnOnce(Vec<TokenStream>) -> TokenStream,
    ) -> TokenStream {
        let tops = || branches.iter().filter(|(_, it)| !it.is_dead).filter_map(|(_, it)| it.stack.last());
        let Some(live) = branches.iter().map(|(_, it)| it).find(|it| !it.is_dead) else {
            point.is_dead = true;
            let expression = expression(branches.into_iter().map_vec(|(code, _)| quote!({ #code })));
            return quote!(#expression;);
        };
        let mut top = live.stack[live.stack.len() - 1].clone();
        // A list that every branch only adds to stays in its local.
        let stays = point.stack.iter().any(|slot| slot.value == top.value) && tops().all(|it| it.value == top.value);
        let yielded = |slot: &Slot| Slot { value: slot.value.clone().filter(|_| !stays), ..slot.clone() };
        top.value = top.value.map(|value| if stays { value } else { self.cx.fresh("v") });
        top.span = top.span.map(|_| self.cx.fresh("s"));
        top.height = top.height.map(|_| self.cx.fresh("h"));
        let branch = |(code, end): &(TokenStream, Point)| match end.stack.last().filter(|_| !end.is_dead).map(yielded) {
            Some(slot) => {
                let locals = slot.locals();
                let value = locals.first().map(|_| quote!((#(#locals),*)));
                quote!({ #code #value })
            }
            None => quote!({ #code }),
        };
        let (expression, joined) = (expression(branches.iter().map_vec(branch)), yielded(&top));
        *point = Point { stack: [&live.stack[..live.stack.len() - 1], &[top]].concat(), ..Point::default() };
        let locals = joined.locals();
        let binding = locals.first().map(|_| quote!(let (#(mut #locals),*) =));
        quote!(#binding #expression;)
    }
}

/// The end of a routine's function.
fn give(slot: &Slot) -> TokenStream {
    let locals = slot.locals();
    quote!(__rt::Some((__rt::Resume::new(__at), #(#locals),*)))
}
