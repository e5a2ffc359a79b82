//! The two precedence methods: Floyd's, which relates tokens, and Wirth and Weber's, which relates all symbols.
//! Both shift until `>`, and then reduce what lies back to the last `<`.

use super::operands::{Operand, Phrases};
use super::run::stack_text;
use super::{Algorithm, Forest, Run, Stop};
use crate::analyze::precedence_functions::PrecedenceFunctions;
use crate::names::Names;
use crate::table::{Table, relation_matrix, row};
use grammar_core::cfg::analysis::{Relation, Relations};
use grammar_core::cfg::{Symbol, TokenId};
use grammar_interpreter::Order;
use itertools::{Itertools, chain};
use std::collections::HashMap;

const END: Symbol = Symbol::Token(TokenId::END);

pub struct OperatorPrecedence(pub Relations);

pub struct SimplePrecedence(pub Relations);

/// A token on Floyd's stack, with the operand after it.
struct Slot {
    relation: Relation,
    token: TokenId,
    operand: Option<Operand>,
}

/// Takes the phrase on top of the stack, with the operand before its first token.
fn reduce(stack: &mut Vec<Slot>, phrases: &mut Phrases) -> Option<Operand> {
    let slots = stack.split_off(stack.iter().rposition(|slot| slot.relation == Relation::Yields)?);
    let mut operands = Vec::from_iter(stack.last_mut()?.operand.take());
    let mut phrase = vec![None; operands.len()];
    for slot in slots {
        phrase.push(Some(slot.token));
        phrase.extend(slot.operand.is_some().then_some(None));
        operands.extend(slot.operand);
    }
    phrases.reduce(&phrase, &operands)
}

impl Algorithm for OperatorPrecedence {
    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        run.head(["Stack", "Input", "Relation", "Action"]);
        let (names, cfg) = (run.names, &run.names.cfg);
        let (functions, mut phrases) = (PrecedenceFunctions::new(cfg, &self.0), Phrases::new(cfg));
        let mut stack = vec![Slot { relation: Relation::Equal, token: TokenId::END, operand: None }];
        let words = |slot: &Slot| chain(slot.operand.as_ref().map(|it| it.name(names)), [names.token(slot.token)]);
        loop {
            let (top, token) = (stack[stack.len() - 1].token, run.peek(0));
            let relation = self.0.get(Symbol::Token(top), Symbol::Token(token));
            run.note(|| [stack_text(stack.iter().rev().flat_map(words))]);
            run.act(|| match (names.token(top), relation.map(Relation::sign), names.token(token), &functions) {
                (_, None, ..) => String::new(),
                (a, Some(sign), b, Ok(it)) => format!("f({a}) = {} {sign} {} = g({b})", it.f[top], it.g[token]),
                (a, Some(sign), b, Err(_)) => format!("{a} {sign} {b}"),
            });
            match relation {
                Some(Relation::Takes) => {
                    let operand = reduce(&mut stack, &mut phrases).ok_or_else(|| run.reject())?;
                    run.act(|| operand.action(names));
                    stack.last_mut().expect("the end of input stays").operand = Some(operand);
                }
                Some(relation) => {
                    run.act(|| "shift".to_owned());
                    stack.push(Slot { relation, token, operand: None });
                    run.advance();
                }
                None => {
                    let whole = stack[0].operand.take().filter(|_| stack.len() == 1 && token == TokenId::END);
                    return run.finish(phrases.into_forest(whole, run.root()));
                }
            }
        }
    }

    fn table(&self, names: &Names) -> Table {
        let tokens = names.columns();
        let symbols = tokens.iter().copied().map(Symbol::Token).collect_vec();
        let table = Table::default().section("Relations", relation_matrix(&self.0, &symbols, |it| names.symbol(it)));
        match &PrecedenceFunctions::new(&names.cfg, &self.0) {
            Ok(PrecedenceFunctions { f, g }) => {
                let head = row("", tokens.iter().map(|&token| names.token(token)));
                let [f, g] = [("f", f), ("g", g)].map(|(name, values)| row(name, tokens.iter().map(|&it| values[it])));
                table.section("Precedence functions", [head, f, g])
            }
            Err(cycle) => {
                let step = |&(left, relation, right): &(_, Relation, _)| {
                    let (left, sign, right) = (names.token(left), relation.sign(), names.token(right));
                    vec![format!("{left} {sign} {right}"), format!("needs f({left}) {sign} g({right})")]
                };
                table.section("There are no precedence functions, because of this cycle", cycle.iter().map(step))
            }
        }
    }
}

impl Algorithm for SimplePrecedence {
    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        run.head(["Stack", "Input", "Relation", "Action"]);
        let (names, cfg) = (run.names, &run.names.cfg);
        let by_symbols: HashMap<_, _> =
            cfg.live_productions().into_iter().map(|id| (&*cfg.productions[id].symbols, id)).collect();
        let (mut stack, mut reductions) = (vec![END], Vec::new());
        loop {
            let (top, next) = (stack[stack.len() - 1], Symbol::Token(run.peek(0)));
            let is_whole = next == END && stack[1..] == [Symbol::Rule(run.root())];
            let relation = self.0.get(top, next).filter(|_| !is_whole);
            let text = |it: Relation| format!("{} {} {}", names.symbol(top), it.sign(), names.symbol(next));
            run.note(|| [stack_text(stack.iter().rev().map(|&symbol| names.symbol(symbol)))]);
            run.act(|| relation.map(text).unwrap_or_default());
            match relation {
                Some(Relation::Takes) => {
                    let is_edge = |pair: &[Symbol]| self.0.get(pair[0], pair[1]) != Some(Relation::Equal);
                    let handle = stack.split_off(stack.windows(2).rposition(is_edge).unwrap_or(0) + 1);
                    let production = *by_symbols.get(&*handle).ok_or_else(|| run.reject())?;
                    run.act(|| format!("reduce {}", names.numbered(production)));
                    stack.push(Symbol::Rule(cfg.productions[production].rule));
                    reductions.push(production);
                }
                Some(_) => {
                    run.act(|| "shift".to_owned());
                    stack.push(next);
                    run.advance();
                }
                None => return run.finish(is_whole.then(|| Forest::single(reductions, Order::Right))),
            }
        }
    }

    fn table(&self, names: &Names) -> Table {
        let rules = names.live_rules().into_iter().map(Symbol::Rule);
        let symbols = rules.chain(names.columns().into_iter().map(Symbol::Token)).collect_vec();
        let rows = relation_matrix(&self.0, &symbols, |symbol| names.symbol(symbol));
        Table::default().productions(names).section("Relations", rows)
    }
}
