//! The two precedence methods: Floyd's, which relates tokens, and Wirth and Weber's, which relates all symbols.
//! Both shift until `>`, and then reduce what lies back to the last `<`.

use super::forest::Nodes;
use super::operands::{Operand, Phrases};
use super::run::stack_text;
use super::{Forest, Parser, Run, Stop};
use crate::analyze::precedence_functions::PrecedenceFunctions;
use crate::names::Names;
use crate::table::{Table, row};
use grammar_core::cfg::analysis::{Relation, Relations};
use grammar_core::cfg::{Cfg, Diagnostic, RuleId, Symbol, TokenId};
use grammar_interpreter::Order;
use std::collections::HashMap;

const END: Symbol = Symbol::Token(TokenId::END);

pub struct OperatorPrecedence {
    names: Names,
    entry: RuleId,
    relations: Relations,
    /// The functions, or the cycle that forbids them.
    functions: Result<PrecedenceFunctions, Vec<(TokenId, Relation, TokenId)>>,
}

pub struct SimplePrecedence {
    names: Names,
    entry: RuleId,
    relations: Relations,
}

/// A token on Floyd's stack, with the operand after it.
struct Slot {
    relation: Relation,
    token: TokenId,
    operand: Option<Operand>,
}

impl OperatorPrecedence {
    pub fn new(cfg: Cfg, entry: usize) -> Result<Self, Vec<Diagnostic>> {
        let relations = Relations::operator(&cfg)?;
        let functions = PrecedenceFunctions::new(&cfg, &relations);
        Ok(OperatorPrecedence { entry: cfg.entries[entry], names: Names::new(cfg), relations, functions })
    }

    fn line(&self, stack: &[Slot], position: usize, run: &Run) -> [String; 3] {
        let names = &self.names;
        let symbols = stack
            .iter()
            .rev()
            .flat_map(|slot| slot.operand.iter().map(|operand| operand.name(names)).chain([names.token(slot.token)]));
        let (left, right) = (stack[stack.len() - 1].token, run.token(position));
        let relation = match (self.relations.get(Symbol::Token(left), Symbol::Token(right)), &self.functions) {
            (None, _) => String::new(),
            (Some(relation), Ok(PrecedenceFunctions { f, g })) => {
                format!(
                    "f({}) = {} {} {} = g({})",
                    names.token(left),
                    f[left],
                    relation.sign(),
                    g[right],
                    names.token(right)
                )
            }
            (Some(relation), Err(_)) => format!("{} {} {}", names.token(left), relation.sign(), names.token(right)),
        };
        [stack_text(symbols), run.rest(names, position), relation]
    }

    /// Takes the phrase on top of the stack, with the operand before its first token.
    fn reduce(&self, phrases: &Phrases, stack: &mut Vec<Slot>, nodes: &mut Nodes) -> Option<Operand> {
        let slots = stack.split_off(stack.iter().rposition(|slot| slot.relation == Relation::Yields)?);
        let mut operands = Vec::from_iter(stack.last_mut()?.operand.take());
        let mut phrase = vec![None; operands.len()];
        for slot in slots {
            phrase.push(Some(slot.token));
            phrase.extend(slot.operand.is_some().then_some(None));
            operands.extend(slot.operand);
        }
        phrases.reduce(&self.names.cfg, &phrase, &operands, nodes)
    }
}

impl Parser for OperatorPrecedence {
    fn names(&self) -> &Names {
        &self.names
    }

    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        run.head(["Stack", "Input", "Relation", "Action"]);
        let (phrases, mut nodes, mut position) = (Phrases::new(&self.names.cfg), Nodes::default(), 0);
        let mut stack = vec![Slot { relation: Relation::Equal, token: TokenId::END, operand: None }];
        loop {
            let (top, token) = (stack.len() - 1, run.token(position));
            run.note(|run| self.line(&stack, position, run));
            match self.relations.get(Symbol::Token(stack[top].token), Symbol::Token(token)) {
                Some(Relation::Takes) => {
                    let operand = self.reduce(&phrases, &mut stack, &mut nodes).ok_or_else(|| run.reject())?;
                    run.act(|| operand.action(&self.names));
                    let top = stack.len() - 1;
                    stack[top].operand = Some(operand);
                }
                Some(relation) => {
                    run.act(|| "shift".to_owned());
                    stack.push(Slot { relation, token, operand: None });
                    position += 1;
                }
                None => {
                    let whole = stack[top].operand.take().filter(|_| top == 0 && token == TokenId::END);
                    return run.finish(whole.and_then(|whole| whole.into_forest(self.entry, nodes)));
                }
            }
        }
    }

    fn table(&self) -> Table {
        let (names, tokens) = (&self.names, self.names.columns());
        let symbols: Vec<_> = tokens.iter().copied().map(Symbol::Token).collect();
        let table = Table::default().section("Relations", matrix(names, &self.relations, &symbols));
        match &self.functions {
            Ok(PrecedenceFunctions { f, g }) => {
                let head = row("", tokens.iter().map(|&token| names.token(token)));
                let [f, g] = [("f", f), ("g", g)]
                    .map(|(name, values)| row(name, tokens.iter().map(|&it| values[it].to_string())));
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

impl SimplePrecedence {
    pub fn new(cfg: Cfg, entry: usize) -> Result<Self, Vec<Diagnostic>> {
        Ok(SimplePrecedence { relations: Relations::simple(&cfg)?, entry: cfg.entries[entry], names: Names::new(cfg) })
    }
}

impl Parser for SimplePrecedence {
    fn names(&self) -> &Names {
        &self.names
    }

    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        run.head(["Stack", "Input", "Relation", "Action"]);
        let (names, cfg) = (&self.names, &self.names.cfg);
        let by_symbols: HashMap<_, _> =
            cfg.live_productions().into_iter().map(|id| (&*cfg.productions[id].symbols, id)).collect();
        let (mut stack, mut reductions, mut position) = (vec![END], Vec::new(), 0);
        loop {
            let (top, next) = (stack[stack.len() - 1], Symbol::Token(run.token(position)));
            let is_whole = next == END && stack[1..] == [Symbol::Rule(self.entry)];
            let relation = self.relations.get(top, next).filter(|_| !is_whole);
            run.note(|run| {
                let relation = relation.map(|it| format!("{} {} {}", names.symbol(top), it.sign(), names.symbol(next)));
                let stack = stack_text(stack.iter().rev().map(|&symbol| names.symbol(symbol)));
                [stack, run.rest(names, position), relation.unwrap_or_default()]
            });
            match relation {
                Some(Relation::Takes) => {
                    let is_edge = |pair: &[Symbol]| self.relations.get(pair[0], pair[1]) != Some(Relation::Equal);
                    let handle = stack.split_off(stack.windows(2).rposition(is_edge).unwrap_or(0) + 1);
                    let production = *by_symbols.get(&*handle).ok_or_else(|| run.reject())?;
                    run.act(|| format!("reduce {}", names.numbered(production)));
                    stack.push(Symbol::Rule(cfg.productions[production].rule));
                    reductions.push(production);
                }
                Some(_) => {
                    run.act(|| "shift".to_owned());
                    stack.push(next);
                    position += 1;
                }
                None => return run.finish(is_whole.then(|| Forest::single(reductions, Order::Right))),
            }
        }
    }

    fn table(&self) -> Table {
        let rules = self.names.live_rules().into_iter().map(Symbol::Rule);
        let symbols: Vec<_> = rules.chain(self.names.columns().into_iter().map(Symbol::Token)).collect();
        Table::default().productions(&self.names).section("Relations", matrix(&self.names, &self.relations, &symbols))
    }
}

fn matrix(names: &Names, relations: &Relations, symbols: &[Symbol]) -> Vec<Vec<String>> {
    let sign = |left, right| relations.get(left, right).map_or(String::new(), |relation| relation.sign().to_string());
    let lines = symbols.iter().map(|&left| row(names.symbol(left), symbols.iter().map(|&right| sign(left, right))));
    std::iter::once(row("", symbols.iter().map(|&symbol| names.symbol(symbol)))).chain(lines).collect()
}
