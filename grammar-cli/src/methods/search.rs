//! A breadth-first search over the stacks of a nondeterministic parser, with all branches at the same token.
//!
//! A branch is dropped if its stack cannot start with the next token. Branches that look for the same rule at the
//! same place share that search, which ends left recursion and keeps the work cubic.

use super::forest::{Forest, NodeId, Nodes, Way};
use super::run::{Run, Stop, stack_text};
use crate::names::number;
use grammar_core::cfg::{IndexVec, ProductionId, RuleId, Sets, Symbol, TokenId, index_type};
use grammar_interpreter::Order;
use std::collections::HashMap;

/// A nondeterministic parser: what it can do with the top of a stack before a token. All match tokens alike.
type Strategy<'s> = &'s dyn Fn(Goal, TokenId) -> Vec<Move>;

/// What a stack holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Goal {
    /// This symbol is to be found.
    Find(Symbol),
    /// The symbol has been found at the left edge of the rule.
    Grow(Symbol, RuleId),
    /// The production is complete.
    Reduce(ProductionId),
}

/// One move of a branch.
#[derive(Default)]
pub struct Move {
    /// Its name in a trace.
    pub verb: &'static str,
    /// The production that it is about.
    pub production: Option<ProductionId>,
    /// Whether that production is the next of the parse.
    pub records: bool,
    /// Whether it takes the next token.
    pub consumes: bool,
    /// What replaces the top of the stack, the new top last.
    pub pushes: Vec<Goal>,
}

index_type!(
    /// The search for one rule from one place.
    CallId
);

/// The search for the whole input.
const ROOT: CallId = CallId(0);

struct Call {
    rule: Option<RuleId>,
    /// What goes on once the rule is found, each with its productions so far.
    callers: Vec<(Branch, NodeId)>,
}

/// The top of a stack. Under it lie those of the callers.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Branch {
    goals: Vec<Goal>,
    call: CallId,
}

/// All that goes on at one position of the input.
#[derive(Default)]
struct Front {
    /// In the order in which they arose.
    branches: Vec<(Branch, NodeId)>,
    nodes: HashMap<Branch, NodeId>,
    started: HashMap<RuleId, CallId>,
    finished: HashMap<CallId, NodeId>,
}

struct Search<'s, 'r> {
    strategy: Strategy<'s>,
    sets: Sets,
    run: &'s mut Run<'r>,
    calls: IndexVec<CallId, Call>,
    nodes: Nodes,
    here: Front,
    ahead: Front,
}

/// Follows every branch of `strategy` over the input. Its moves give productions in this `order`.
pub fn search(run: &mut Run, order: Order, strategy: Strategy) -> Result<Forest, Stop> {
    run.head(["Stack", "Input", "Action"]);
    let start = Branch { goals: vec![Goal::Find(Symbol::Rule(run.root()))], call: ROOT };
    let (sets, calls) = (Sets::new(&run.names.cfg), vec![Call { rule: None, callers: Vec::new() }].into());
    let (nodes, here, ahead) = Default::default();
    let mut search = Search { strategy, sets, run, calls, nodes, here, ahead };
    search.join(start, Way::EMPTY, false);
    let mut done = 0;
    while let Some((branch, node)) = search.here.branches.get(done).cloned() {
        search.advance(&branch, node)?;
        done += 1;
        if done == search.here.branches.len() && !search.ahead.branches.is_empty() {
            (search.here, done) = (std::mem::take(&mut search.ahead), 0);
            search.run.advance();
        }
    }
    let root = *search.here.finished.get(&ROOT).ok_or(Stop::Rejected)?;
    search.run.line(|| ["$", "$", "accept"].map(String::from));
    Ok(Forest::new(search.nodes, root, order))
}

impl Search<'_, '_> {
    fn advance(&mut self, branch: &Branch, node: NodeId) -> Result<(), Stop> {
        let mut below = branch.clone();
        match below.goals.pop() {
            None => {
                self.here.finished.insert(branch.call, node);
                let callers = self.calls[branch.call].callers.clone();
                callers.into_iter().try_for_each(|(caller, before)| self.resume(caller, before, node))
            }
            Some(top @ Goal::Find(Symbol::Rule(rule))) => {
                if let Some(&call) = self.here.started.get(&rule) {
                    let name = self.run.names.rule(rule);
                    self.note(branch, || format!("share the search for {name}"));
                    self.calls[call].callers.push((below.clone(), node));
                    let found = self.here.finished.get(&call).copied();
                    return found.map_or(Ok(()), |found| self.resume(below, node, found));
                }
                let call = self.calls.push(Call { rule: Some(rule), callers: vec![(below, node)] });
                self.here.started.insert(rule, call);
                self.make_moves(branch, top, &Branch { goals: Vec::new(), call }, None)
            }
            Some(top) => self.make_moves(branch, top, &below, Some(node)),
        }
    }

    /// Replaces `top` in every way that can go on with the input.
    fn make_moves(&mut self, branch: &Branch, top: Goal, below: &Branch, before: Option<NodeId>) -> Result<(), Stop> {
        let (names, next, mut goes_on) = (self.run.names, self.run.peek(0), false);
        let moves = match top {
            Goal::Find(Symbol::Token(_)) => vec![Move { verb: "match", consumes: true, ..Move::default() }],
            _ => (self.strategy)(top, next),
        };
        for Move { verb, production, records, consumes, pushes } in moves {
            self.run.spend(1)?;
            let after = Branch { goals: [&below.goals[..], &pushes].concat(), call: below.call };
            let way = Way { parts: [before, None], production: production.filter(|_| records) };
            if self.join(after, way, consumes) {
                goes_on = true;
                self.note(branch, || match production {
                    Some(production) => format!("{verb} {}", names.numbered(production)),
                    None if consumes => format!("{verb} {}", names.token(next)),
                    None => verb.to_owned(),
                });
            }
        }
        if !goes_on {
            self.note(branch, || "dead end".to_owned());
        }
        Ok(())
    }

    fn resume(&mut self, caller: Branch, before: NodeId, found: NodeId) -> Result<(), Stop> {
        self.run.spend(1)?;
        if !self.join(caller.clone(), Way { parts: [Some(before), Some(found)], production: None }, false) {
            self.note(&caller, || "dead end".to_owned());
        }
        Ok(())
    }

    /// Adds a way to arrive at `branch`, here or ahead, unless the token there rules it out.
    fn join(&mut self, branch: Branch, way: Way, is_ahead: bool) -> bool {
        if !self.can_start(&branch, self.run.peek(usize::from(is_ahead))) {
            return false;
        }
        let front = if is_ahead { &mut self.ahead } else { &mut self.here };
        let node = *front.nodes.entry(branch).or_insert_with_key(|branch| {
            front.branches.push((branch.clone(), self.nodes.next_id()));
            self.nodes.push(Vec::new())
        });
        self.nodes[node].push(way);
        true
    }

    fn can_start(&self, branch: &Branch, token: TokenId) -> bool {
        let sets = &self.sets;
        for &goal in branch.goals.iter().rev() {
            match goal {
                Goal::Find(Symbol::Token(own)) => return own == token,
                Goal::Find(Symbol::Rule(rule)) if sets.first[rule].contains(token) => return true,
                Goal::Find(Symbol::Rule(rule)) if !sets.nullable[rule] => return false,
                Goal::Grow(Symbol::Rule(found), _) => return sets.follow[found].contains(token),
                Goal::Grow(Symbol::Token(_), _) => return true,
                Goal::Find(Symbol::Rule(_)) | Goal::Reduce(_) => {}
            }
        }
        self.calls[branch.call].rule.map_or(token == TokenId::END, |rule| sets.follow[rule].contains(token))
    }

    /// Traces what `branch` does. Its stack is shown on that of its first caller.
    fn note(&mut self, branch: &Branch, action: impl FnOnce() -> String) {
        let names = self.run.names;
        let text = |&goal: &Goal| match goal {
            Goal::Find(symbol) => names.symbol(symbol).to_owned(),
            Goal::Grow(found, goal) => format!("[{}, {}]", names.rule(goal), names.symbol(found)),
            Goal::Reduce(production) => format!("#{}", number(production)),
        };
        let parts = std::iter::successors(Some(branch), |branch| Some(&self.calls[branch.call].callers.first()?.0));
        let goals = parts.flat_map(|branch| branch.goals.iter().rev()).map(text);
        self.run.note(|| [stack_text(goals.chain(["$".to_owned()]))]);
        self.run.act(action);
    }
}
