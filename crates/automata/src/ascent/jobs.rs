//! Runs the parser at build time, and writes down what it does as routines.
//!
//! The top of the parser's stack is known, so its states are positions in the code and its values are locals. Calls keep
//! that finite. Where a state's items will all end in one reduction, the rest of them is a call. And where the parser
//! knows which rule comes next, as in a state of one item, reading it is a call too.

use super::moves::{Move, Moves, Stack};
use crate::lr::{Item, StateId};
use crate::routines::{Alternative, BanId, Decision, Op, Part, Program, Routine, RoutineId};
use grammar_cfg::{Budget, Cfg, Collect, IndexVec, Interner, ProductionId, RuleId, Shape, Symbol, TokenId, TokenSet};

/// A stack that grows past this many states without a call would grow for ever.
const MAX_STACK: usize = 24;

/// By routine: how the tables could do the same, if they can.
pub(super) type Handovers = IndexVec<RoutineId, Option<Part>>;

/// A routine for each job that the entries lead to. Only `moves` with corners can leave a job to the tables, so the
/// others give nothing if there are too many.
pub(super) fn run(cfg: &Cfg, moves: &Moves, budget: Budget) -> Option<(Program, Handovers)> {
    let mut jobs = Jobs { cfg, moves, jobs: Interner::default(), bans: Interner::default(), budget };
    let entry = |(&rule, &start)| jobs.jobs.intern(Job::Run(Stack::new(Some(rule), start)));
    let entries = cfg.entries.iter().zip(&moves.automaton.starts).map_vec(entry);
    let (mut routines, mut handovers) = (IndexVec::default(), Handovers::default());
    while let Some(job) = jobs.jobs.get(routines.len()).cloned() {
        let part = job.stack().filter(|_| moves.has_corners()).map(|stack| moves.part(stack));
        routines.push(match job {
            Job::Run(stack) => match moves.of(&stack) {
                // Precedence may leave no move, and then the tables find the error.
                next if next.is_empty() || jobs.is_hopeless(&stack) => {
                    jobs.routine(&stack, Vec::new(), Decision::Part(part.clone()?))
                }
                next => jobs.decide(&stack, next),
            },
            Job::Fork(stack, token) => jobs.fork(&stack, token),
            Job::Join(output, ways) => {
                let (alternatives, decision) = switch(ways, None);
                Routine { inputs: Vec::new(), output, alternatives, decision }
            }
        });
        handovers.push(part);
    }
    Some((Program { routines, entries, bans: jobs.bans.into_keys(), token_count: cfg.tokens.len() }, handovers))
}

/// The code for some tokens.
type Way = (TokenSet, Vec<Op>);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Job {
    Run(Stack),
    /// The same, where the next token is known to meet the conflict that this one does.
    Fork(Stack, TokenId),
    /// Reads a rule by alternatives that would each have gone on in the same way, and so makes them one.
    Join(RuleId, Vec<Way>),
}

impl Job {
    fn stack(&self) -> Option<&Stack> {
        match self {
            Job::Run(stack) | Job::Fork(stack, _) => Some(stack),
            Job::Join(..) => None,
        }
    }
}

struct Jobs<'a> {
    cfg: &'a Cfg,
    moves: &'a Moves<'a>,
    jobs: Interner<RoutineId, Job>,
    bans: Interner<BanId, TokenSet>,
    budget: Budget,
}

impl Jobs<'_> {
    /// Whether `stack` is not worth following. With corners, a state that it has pushed twice shows nesting that no call
    /// can take.
    fn is_hopeless(&self, stack: &Stack) -> bool {
        let repeats = || (2..stack.states.len()).any(|at| stack.states[1..at].contains(&stack.states[at]));
        self.budget.0 == 0 || stack.states.len() > MAX_STACK || self.moves.has_corners() && repeats()
    }

    /// The routine that chooses one of `moves` by the next token.
    fn decide(&mut self, stack: &Stack, moves: Vec<(TokenSet, Move)>) -> Routine {
        let defaults = moves.iter().enumerate().filter(|(_, (_, it))| matches!(it, Move::Reduce(_) | Move::Leave));
        let default = defaults.max_by_key(|(_, (tokens, it))| (*it == Move::Leave, tokens.len())).map(|(at, _)| at);
        // Each is where some moves have led, and the tokens and the code of each of them.
        let mut groups: Vec<(Option<Stack>, Vec<Way>)> = Vec::new();
        let (mut default_group, mut joinable) = (None, Vec::new());
        for (position, (tokens, first)) in moves.into_iter().enumerate() {
            let (mut after, mut ops) = (Some(stack.clone()), Vec::new());
            self.take(first, &mut after, &mut ops);
            let is_new_rule =
                matches!(first, Move::Shift(_) | Move::Announce(_)) && self.run_to_rule(stack, &mut after, &mut ops);
            let group = joinable.iter().copied().find(|&group: &usize| is_new_rule && groups[group].0 == after);
            match group {
                Some(group) => groups[group].1.push((tokens, ops)),
                None => {
                    joinable.extend(is_new_rule.then_some(groups.len()));
                    default_group = default_group.or((default == Some(position)).then_some(groups.len()));
                    groups.push((after, vec![(tokens, ops)]));
                }
            }
        }
        let mut ways = groups.into_iter().map_vec(|(after, members)| self.join(after, members));
        // Corners read one rule in many states. Those routines can be merged only if they forget what may follow it.
        if let Some(default) = default_group.filter(|_| self.moves.has_corners()) {
            let mut rest = TokenSet::full(self.cfg.tokens.len());
            ways.iter().enumerate().filter(|&(at, _)| at != default).for_each(|(_, way)| rest.subtract(&way.0));
            ways[default].0 = rest;
        }
        let (alternatives, decision) = switch(ways, default_group);
        self.routine(stack, alternatives, decision)
    }

    /// One way to the end of the job for `members`, which have all led to `after`.
    fn join(&mut self, after: Option<Stack>, members: Vec<Way>) -> Way {
        let (mut tokens, mut ops) = members[0].clone();
        if let (2.., Some(Symbol::Rule(rule))) = (members.len(), after.as_ref().map(|it| self.moves.symbols[it.top()]))
        {
            members.iter().for_each(|member| _ = tokens.union_with(&member.0));
            ops = vec![Op::Call(self.jobs.intern(Job::Join(rule, members)))];
        }
        (tokens, self.conclude(after, ops))
    }

    /// The routine that chooses among the moves of a conflict.
    fn fork(&mut self, stack: &Stack, token: TokenId) -> Routine {
        let alternatives = self.moves.of_fork(stack.top(), token).into_iter().map_vec(|first| {
            let (mut after, mut ops) = (Some(stack.clone()), Vec::new());
            self.take(first, &mut after, &mut ops);
            alternative(self.conclude(after, ops))
        });
        self.routine(stack, alternatives, Decision::Fork(stack.states.clone()))
    }

    fn routine(&self, stack: &Stack, alternatives: Vec<Alternative>, decision: Decision) -> Routine {
        let (mut inputs, output) = stack.reads.map(|rule| (Vec::new(), rule)).unwrap_or_else(|| {
            let item = self.moves.automaton.states[stack.states[0]].kernel[0];
            let production = &self.cfg.productions[item.production];
            (production.symbols[..item.dot].to_vec(), production.rule)
        });
        inputs.extend(stack.states[1..].iter().map(|&state| self.moves.symbols[state]));
        Routine { inputs, output, alternatives, decision }
    }

    /// `ops`, and then the rest of the job of `stack`.
    fn conclude(&mut self, mut stack: Option<Stack>, mut ops: Vec<Op>) -> Vec<Op> {
        while self.step(&mut stack, &mut ops) {}
        ops.extend(stack.map(|stack| Op::Call(self.jobs.intern(Job::Run(stack)))));
        ops
    }

    /// Steps until a decision is needed, or one new rule stands on an untouched `start`. Says if it is the latter.
    fn run_to_rule(&mut self, start: &Stack, stack: &mut Option<Stack>, ops: &mut Vec<Op>) -> bool {
        while let Some(now) = stack.as_ref().filter(|now| now.states.len() > start.states.len()) {
            if now.states.len() == start.states.len() + 1 && matches!(self.moves.symbols[now.top()], Symbol::Rule(_)) {
                return true;
            }
            if !self.step(stack, ops) {
                break;
            }
        }
        false
    }

    /// Takes one step that needs no decision, and says if there was one. `stack` is `None` once its job is done.
    fn step(&mut self, stack: &mut Option<Stack>, ops: &mut Vec<Op>) -> bool {
        let Some(now) = stack else { return false };
        if self.budget.spend(1).is_err() || now.states.len() > MAX_STACK {
            return false;
        }
        let kernel = &self.moves.automaton.states[now.top()].kernel;
        let ending = |item: &Item| (item.dot, self.cfg.productions[item.production].rule);
        if !self.moves.has_read(now)
            && let Some((length, rule)) =
                kernel.first().map(ending).filter(|&it| kernel.iter().all(|item| ending(item) == it))
        {
            self.finish(now.top(), ops);
            self.replace(stack, length, rule);
            return true;
        }
        let [(_, only)] = *self.moves.of(now) else { return false };
        self.take(only, stack, ops);
        true
    }

    /// The code that takes a state's items to their reduction.
    fn finish(&mut self, mut state: StateId, ops: &mut Vec<Op>) {
        if let [item] = *self.moves.automaton.states[state].kernel {
            for &symbol in item.rest(self.cfg) {
                ops.push(match symbol {
                    Symbol::Token(token) => Op::Token(token),
                    Symbol::Rule(rule) if self.cfg.rules[rule].shape == Shape::Effect => self.read(rule, state),
                    Symbol::Rule(rule) if self.moves.can_tell_end(state, rule) => self.read(rule, state),
                    Symbol::Rule(_) => return ops.push(self.call(None, state)),
                });
                state = self.moves.goto(state, symbol);
            }
            return self.reduce(state, item.production, ops);
        }
        ops.push(self.call(None, state));
    }

    /// Reads `rule` in `state`. An effect is only its marker.
    fn read(&mut self, rule: RuleId, state: StateId) -> Op {
        match (self.cfg.rules[rule].shape, &*self.cfg.rules[rule].productions) {
            (Shape::Effect, &[only]) if self.moves.automaton.states[state].banned(only).is_none() => Op::Reduce(only),
            _ => self.call(Some(rule), state),
        }
    }

    /// A call that reads a rule in `state`, or with none, finishes that state's items.
    fn call(&mut self, reads: Option<RuleId>, state: StateId) -> Op {
        Op::Call(self.jobs.intern(Job::Run(Stack::new(reads, state))))
    }

    fn take(&mut self, chosen: Move, stack: &mut Option<Stack>, ops: &mut Vec<Op>) {
        let Some(now) = stack else { return };
        now.is_grown = matches!(chosen, Move::Announce(_));
        match chosen {
            Move::Leave => *stack = None,
            Move::Fork(token) => ops.extend(stack.take().map(|now| Op::Call(self.jobs.intern(Job::Fork(now, token))))),
            Move::Shift(token) => {
                ops.push(Op::Token(token));
                now.states.push(self.moves.goto(now.top(), Symbol::Token(token)));
            }
            Move::Announce(rule) => {
                ops.push(self.read(rule, now.top()));
                now.states.push(self.moves.goto(now.top(), Symbol::Rule(rule)));
            }
            Move::Reduce(id) => {
                self.reduce(now.top(), id, ops);
                self.replace(stack, self.cfg.productions[id].symbols.len(), self.cfg.productions[id].rule);
            }
        }
    }

    fn reduce(&mut self, state: StateId, production: ProductionId, ops: &mut Vec<Op>) {
        if let Some(banned) = self.moves.automaton.states[state].banned(production) {
            ops.push(Op::Forbid(self.bans.intern(banned.clone())));
        }
        ops.push(Op::Reduce(production));
    }

    /// Puts `rule` in the place of the top `length` symbols. Reaching under the first state finishes the job.
    fn replace(&self, stack: &mut Option<Stack>, length: usize, rule: RuleId) {
        stack.take_if(|now| length >= now.states.len());
        if let Some(now) = stack {
            now.states.truncate(now.states.len() - length);
            now.states.push(self.moves.goto(now.top(), Symbol::Rule(rule)));
            now.is_grown = false;
        }
    }
}

fn switch(ways: Vec<Way>, default: Option<usize>) -> (Vec<Alternative>, Decision) {
    let (mut alternatives, mut cases) = (Vec::new(), Vec::new());
    for (tokens, ops) in ways {
        cases.push((tokens, Decision::Take(alternatives.len())));
        alternatives.push(alternative(ops));
    }
    (alternatives, if cases.len() == 1 { Decision::Take(0) } else { Decision::Switch { cases, default } })
}

fn alternative(ops: Vec<Op>) -> Alternative {
    // No conflict is reported from here, so no production is ever blamed.
    Alternative { ops, origin: ProductionId(0) }
}
