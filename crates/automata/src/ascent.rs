//! Turns a small LR automaton into routines, so that it can be emitted as code: recursive ascent.
//!
//! The top of the parser's stack is followed at build time, so its states are positions in the code and its values
//! are locals. Two things keep that finite. Where a state's items will all end in one reduction, the rest of them
//! is a call. And where a state has one item, the parser knows which rule comes next, so reading it is a call too.

use crate::lr::{self, Automaton, StateId};
use crate::routines::{Alternative, BanId, Decision, Op, Program, Routine, RoutineId, bans, left_calls, merge};
use grammar_cfg::{Budget, Cfg, Collect, IndexVec, Interner, ProductionId, RuleId, Shape, Symbol, TokenId, TokenSet};

/// The most states of an automaton that is emitted as code.
pub const MAX_CODE_STATES: usize = 1500;

/// The most ops that its routines may have, once those that are alike are merged.
pub const MAX_CODE_OPS: usize = 2500;

/// The most steps that finding them may take.
const WORK_BUDGET: usize = 60_000;

/// A stack that grows past this many states without a call would grow for ever.
const MAX_STACK: usize = 24;

/// Why an automaton is better left as tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfit {
    /// It has more than [`MAX_CODE_STATES`].
    States,
    /// Its routines would have this many ops, which is more than [`MAX_CODE_OPS`].
    Ops(usize),
    /// Too much of its stack stays undecided for the routines to be finite and few.
    Shape,
}

/// Routines that parse as `automaton` does, which has no conflict.
pub fn build(cfg: &Cfg, automaton: &Automaton) -> Result<Program, Unfit> {
    if automaton.states.len() > MAX_CODE_STATES {
        return Err(Unfit::States);
    }
    let mut symbols = IndexVec::filled(Symbol::Token(TokenId::END), automaton.states.len());
    for state in automaton.states.iter() {
        state.transitions.iter().for_each(|&(symbol, to)| symbols[to] = symbol);
    }
    let budget = Budget(WORK_BUDGET);
    let mut ascent = Ascent { cfg, automaton, symbols, jobs: Interner::default(), bans: Interner::default(), budget };
    let entry = |(&rule, &start)| ascent.jobs.intern(Job::Run(Stack { reads: Some(rule), states: vec![start] }));
    let entries = cfg.entries.iter().zip(&automaton.starts).map_vec(entry);
    let mut routines = IndexVec::default();
    while let Some(job) = ascent.jobs.get(routines.len()).cloned() {
        routines.push(ascent.define(job).ok_or(Unfit::Shape)?);
    }
    let mut program = Program { routines, entries, bans: ascent.bans.into_keys(), token_count: cfg.tokens.len() };
    // A default reduction could go round for ever before a wrong token.
    if left_calls::find_cycle(&program).is_some() {
        return Err(Unfit::Shape);
    }
    bans::drop_needless(&mut program);
    merge::merge(&mut program);
    if program.size() <= MAX_CODE_OPS { Ok(program) } else { Err(Unfit::Ops(program.size())) }
}

/// The known top of the stack.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Stack {
    /// The rule to read in the first state. With none, the job is to finish that state's items.
    reads: Option<RuleId>,
    states: Vec<StateId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Job {
    Run(Stack),
    /// Reads a rule by alternatives that would each have gone on in the same way, and so makes them one.
    Join(RuleId, Vec<(TokenSet, Vec<Op>)>),
}

#[derive(Clone, Copy, PartialEq)]
enum Move {
    Shift(TokenId),
    Reduce(ProductionId),
    /// The rule has been read, and the caller goes on.
    Leave,
}

struct Ascent<'a> {
    cfg: &'a Cfg,
    automaton: &'a Automaton,
    /// The symbol that leads to each state.
    symbols: IndexVec<StateId, Symbol>,
    jobs: Interner<RoutineId, Job>,
    bans: Interner<BanId, TokenSet>,
    budget: Budget,
}

impl Ascent<'_> {
    fn define(&mut self, job: Job) -> Option<Routine> {
        let stack = match job {
            Job::Join(rule, ways) => return Some(routine(Vec::new(), rule, ways, None)),
            Job::Run(stack) => stack,
        };
        let moves = self.moves(&stack);
        let defaults = moves.iter().enumerate().filter(|(_, (_, it))| !matches!(it, Move::Shift(_)));
        let default = defaults.max_by_key(|(_, (tokens, it))| (*it == Move::Leave, tokens.len())).map(|(at, _)| at);
        // Each is where some moves have led, and the tokens and the code of each of them.
        let mut groups: Vec<(Option<Stack>, Vec<_>)> = Vec::new();
        let (mut default_group, mut joinable) = (None, Vec::new());
        for (position, (tokens, first)) in moves.into_iter().enumerate() {
            let (mut after, mut ops) = (Some(stack.clone()), Vec::new());
            self.take(first, &mut after, &mut ops);
            let is_new_rule = matches!(first, Move::Shift(_)) && self.run_to_rule(&stack, &mut after, &mut ops)?;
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
        let mut ways = Vec::new();
        for (mut after, mut members) in groups {
            let (mut tokens, mut ops) = members[0].clone();
            if let (true, Some(Symbol::Rule(rule))) =
                (members.len() > 1, after.as_ref().map(|it| self.symbols[it.top()]))
            {
                members.iter().for_each(|member| _ = tokens.union_with(&member.0));
                ops = vec![Op::Call(self.jobs.intern(Job::Join(rule, std::mem::take(&mut members))))];
            }
            while self.step(&mut after, &mut ops)? {}
            ops.extend(after.map(|stack| Op::Call(self.jobs.intern(Job::Run(stack)))));
            ways.push((tokens, ops));
        }
        let (mut inputs, output) = match (stack.reads, self.automaton.states[stack.states[0]].kernel.first()) {
            (Some(rule), _) => (Vec::new(), rule),
            (None, item) => {
                let production = &self.cfg.productions[item?.production];
                (production.symbols[..item?.dot].to_vec(), production.rule)
            }
        };
        inputs.extend(stack.states[1..].iter().map(|&state| self.symbols[state]));
        Some(routine(inputs, output, ways, default_group))
    }

    /// Steps until a decision is needed, or one new rule stands on an untouched `start`. Says if it is the latter.
    fn run_to_rule(&mut self, start: &Stack, stack: &mut Option<Stack>, ops: &mut Vec<Op>) -> Option<bool> {
        while let Some(now) = stack.as_ref().filter(|now| now.states.len() > start.states.len()) {
            if now.states.len() == start.states.len() + 1 && matches!(self.symbols[now.top()], Symbol::Rule(_)) {
                return Some(true);
            }
            if !self.step(stack, ops)? {
                break;
            }
        }
        Some(false)
    }

    /// Takes one step that needs no decision, and says if there was one. `stack` is `None` once its job is done.
    fn step(&mut self, stack: &mut Option<Stack>, ops: &mut Vec<Op>) -> Option<bool> {
        let Some(now) = stack else { return Some(false) };
        if self.budget.spend(1).is_err() || now.states.len() > MAX_STACK {
            return None;
        }
        let kernel = &self.automaton.states[now.top()].kernel;
        let ending = |item: &lr::Item| (item.dot, self.cfg.productions[item.production].rule);
        if !self.has_read(now)
            && let Some((length, rule)) =
                kernel.first().map(ending).filter(|&it| kernel.iter().all(|item| ending(item) == it))
        {
            self.finish(now.top(), ops);
            self.replace(stack, length, rule);
            return Some(true);
        }
        let [(_, only)] = *self.moves(now) else { return Some(false) };
        self.take(only, stack, ops);
        Some(true)
    }

    /// The code that takes a state's items to their reduction.
    fn finish(&mut self, mut state: StateId, ops: &mut Vec<Op>) {
        if let [item] = *self.automaton.states[state].kernel {
            for &symbol in item.rest(self.cfg) {
                ops.push(match symbol {
                    Symbol::Token(token) => Op::Token(token),
                    Symbol::Rule(rule) if self.cfg.rules[rule].shape == Shape::Effect => {
                        Op::Reduce(self.cfg.rules[rule].productions[0])
                    }
                    Symbol::Rule(rule) if self.can_tell_end(state, rule) => self.call(Some(rule), state),
                    Symbol::Rule(_) => return ops.push(self.call(None, state)),
                });
                state = self.goto(state, symbol);
            }
            return self.reduce(state, item.production, ops);
        }
        ops.push(self.call(None, state));
    }

    /// A call that reads a rule in `state`, or with none, finishes that state's items.
    fn call(&mut self, reads: Option<RuleId>, state: StateId) -> Op {
        Op::Call(self.jobs.intern(Job::Run(Stack { reads, states: vec![state] })))
    }

    /// Whether, after `rule` in a state of one item, one token tells going on with that item from growing the rule.
    fn can_tell_end(&self, state: StateId, rule: RuleId) -> bool {
        let after = self.goto(state, Symbol::Rule(rule));
        let lr::State { kernel, removed_shifts, .. } = &self.automaton.states[after];
        match kernel.iter().find(|item| item.dot > 1).and_then(|item| item.next(self.cfg)) {
            None => true,
            Some(Symbol::Token(token)) => {
                !removed_shifts.contains(token)
                    && self.automaton.states[self.goto(after, Symbol::Token(token))].kernel.len() == 1
            }
            Some(Symbol::Rule(_)) => kernel.len() == 1,
        }
    }

    fn has_read(&self, stack: &Stack) -> bool {
        stack.states.len() == 2 && stack.reads.map(Symbol::Rule) == Some(self.symbols[stack.top()])
    }

    /// What the top state may do, and before which tokens.
    fn moves(&self, stack: &Stack) -> Vec<(TokenSet, Move)> {
        let (state, has_read, count) =
            (&self.automaton.states[stack.top()], self.has_read(stack), self.cfg.tokens.len());
        if has_read && state.kernel.len() + state.goal.iter().len() == 1 {
            return vec![(TokenSet::full(count), Move::Leave)];
        }
        let mut moves = Vec::new();
        for (symbol, target) in state.kept_transitions() {
            if let Symbol::Token(token) = symbol {
                let (tokens, kernel) = (TokenSet::only(token), &self.automaton.states[target].kernel);
                let leaves = has_read && kernel.iter().all(|item| item.dot > 2);
                moves.push((tokens, if leaves { Move::Leave } else { Move::Shift(token) }));
            }
        }
        for reduction in &state.reductions {
            let leaves = has_read && self.cfg.productions[reduction.production].symbols.len() > 1;
            let next = if leaves { Move::Leave } else { Move::Reduce(reduction.production) };
            moves.push((reduction.lookahead.clone(), next));
        }
        moves
    }

    fn take(&mut self, chosen: Move, stack: &mut Option<Stack>, ops: &mut Vec<Op>) {
        let Some(now) = stack else { return };
        match chosen {
            Move::Leave => *stack = None,
            Move::Shift(token) => {
                ops.push(Op::Token(token));
                now.states.push(self.goto(now.top(), Symbol::Token(token)));
            }
            Move::Reduce(id) => {
                self.reduce(now.top(), id, ops);
                self.replace(stack, self.cfg.productions[id].symbols.len(), self.cfg.productions[id].rule);
            }
        }
    }

    fn reduce(&mut self, state: StateId, production: ProductionId, ops: &mut Vec<Op>) {
        if let Some(banned) = self.automaton.states[state].banned(production) {
            ops.push(Op::Forbid(self.bans.intern(banned.clone())));
        }
        ops.push(Op::Reduce(production));
    }

    /// Puts `rule` in the place of the top `length` symbols. Reaching under the first state finishes the job.
    fn replace(&self, stack: &mut Option<Stack>, length: usize, rule: RuleId) {
        stack.take_if(|now| length >= now.states.len());
        if let Some(now) = stack {
            now.states.truncate(now.states.len() - length);
            now.states.push(self.goto(now.top(), Symbol::Rule(rule)));
        }
    }

    fn goto(&self, state: StateId, symbol: Symbol) -> StateId {
        self.automaton.goto(state, symbol).expect("the state has an item for the symbol")
    }
}

impl Stack {
    fn top(&self) -> StateId {
        self.states[self.states.len() - 1]
    }
}

fn routine(inputs: Vec<Symbol>, output: RuleId, ways: Vec<(TokenSet, Vec<Op>)>, default: Option<usize>) -> Routine {
    let (mut alternatives, mut cases) = (Vec::new(), Vec::new());
    for (tokens, ops) in ways {
        cases.push((tokens, Decision::Take(alternatives.len())));
        // No conflict can arise here, so no production is ever blamed.
        alternatives.push(Alternative { ops, origin: ProductionId(0) });
    }
    let decision = if cases.len() == 1 { Decision::Take(0) } else { Decision::Switch { cases, default } };
    Routine { inputs, output, alternatives, decision }
}
