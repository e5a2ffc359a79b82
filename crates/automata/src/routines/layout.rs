//! Lays a program out as functions for recursive descent: what is inlined, what loops, and what guards the stack.

use super::{Alternative, BanId, Op, Program, RoutineId, arms};
use grammar_cfg::{Build, Cfg, Collect, Id, IndexVec, Pair, ProductionId, Shape, Spanned, TokenId, graph};
use std::collections::VecDeque;

/// A routine of at most this many ops is inlined wherever it is called.
const TINY: usize = 4;
/// A routine of at most this many ops is inlined into loops, where the time goes, while `COPY_BUDGET` lasts.
const SMALL: usize = 24;
/// How many ops may be copied into loops. It is for the whole grammar, so large ones compile quickly.
const COPY_BUDGET: usize = 160;
/// A function takes in routines that only it calls until it has this many ops, which bounds its stack frame.
const FUNCTION_SIZE: usize = 64;
/// Routines on a cycle of tail calls are copied into one loop, until its function has this many ops.
const TAIL_CYCLE_SIZE: usize = 200;
/// How deep blocks may nest in a function.
const MAX_DEPTH: usize = 12;

/// A routine that is a function.
#[derive(Clone, Debug)]
pub struct Function {
    /// What it does. The block's routine is the function's.
    pub body: Block,
    /// Whether it can come to call itself.
    pub is_recursive: bool,
}

/// A routine written out in place.
#[derive(Clone, Debug)]
pub struct Block {
    /// The routine.
    pub routine: RoutineId,
    /// Its alternatives.
    pub arms: Vec<Arm>,
    /// Whether some [`Code::Again`] leads back to it.
    pub repeats: bool,
}

/// The code of an alternative, or of several that differ only in their first token and one reduction.
#[derive(Clone, Debug)]
pub struct Arm {
    /// The positions of the alternatives.
    pub alternatives: Vec<usize>,
    /// What they do.
    pub code: Vec<Code>,
}

/// A step of a function.
#[derive(Clone, Debug)]
pub enum Code {
    /// Takes a token: the only one, or that of the arm's alternative that was chosen.
    Token(Vec<TokenId>),
    /// Completes a production: the only one, or that of the arm's alternative that was chosen.
    Reduce(Vec<ProductionId>),
    /// Fails if the next token is one of these.
    Forbid(BanId),
    /// Calls a function.
    Call(RoutineId),
    /// Runs a routine in place.
    Block(Block),
    /// Starts the enclosing block of this routine again. Nothing follows it, in any block up to that one.
    Again(RoutineId),
    /// Reads one or more items.
    List(List),
}

/// A repetition, turned so that the code for its item stands once.
#[derive(Clone, Debug)]
pub struct List {
    /// Reads an item.
    pub item: Vec<Code>,
    /// The routine that decides whether to go on: by its first alternative, or else to stop.
    pub decider: RoutineId,
    /// Reads a separator, if the list has one.
    pub separator: Vec<Code>,
    /// The production that adds an item to the list.
    pub next_item: ProductionId,
}

/// The functions of `program`, among them one for each entry. Unless it `may_copy`, they are as small as they can be.
pub fn functions(cfg: &Cfg, spanned: &Spanned, program: &Program, may_copy: bool) -> Vec<Function> {
    let shapes = program.routines.ids().map(|id| list_shape(cfg, program, id)).collect();
    let mut layout = Layout {
        cfg,
        program,
        spanned,
        shapes,
        callers: IndexVec::default(),
        tail_cycles: tail_cycles(program),
        is_function: IndexVec::filled(false, program.routines.len()),
        calls: Vec::new(),
        path: Vec::new(),
        size: 0,
        copied: 0,
        copy_budget: if may_copy { COPY_BUDGET } else { 0 },
    };
    layout.callers = layout.count_callers();
    // The first pass finds the routines that are functions anyway, so that the second does not inline them too.
    layout.all();
    let functions = layout.all();
    let mut edges = vec![Vec::new(); program.routines.len()];
    functions
        .iter()
        .for_each(|(body, calls)| edges[body.routine.index()] = calls.iter().map_vec(|callee| callee.index()));
    let recurs = graph::on_cycle(&edges, &graph::components(&edges));
    functions.into_iter().map_vec(|(body, _)| Function { is_recursive: recurs[body.routine.index()], body })
}

struct Layout<'p> {
    cfg: &'p Cfg,
    program: &'p Program,
    spanned: &'p Spanned,
    shapes: IndexVec<RoutineId, Option<ListShape<'p>>>,
    /// How many sites call each routine, loops aside.
    callers: IndexVec<RoutineId, usize>,
    tail_cycles: IndexVec<RoutineId, Option<usize>>,
    is_function: IndexVec<RoutineId, bool>,
    /// Those of the function being laid out.
    calls: Vec<RoutineId>,
    /// The open blocks, each with whether it repeats.
    path: Vec<(RoutineId, bool)>,
    size: usize,
    copied: usize,
    copy_budget: usize,
}

/// Where some code stands.
#[derive(Clone, Copy, Default)]
struct Setting {
    /// How many of the innermost open blocks end when this code does.
    ends_blocks: usize,
    is_in_loop: bool,
    /// Whether the same code stands elsewhere too.
    is_copy: bool,
}

#[derive(Clone, Copy)]
struct ListShape<'p> {
    item: &'p [Op],
    separator: &'p [Op],
    decider: RoutineId,
    next_item: ProductionId,
}

/// Matches what removing left recursion makes of `list = item | list separator item`.
fn list_shape<'p>(cfg: &Cfg, program: &'p Program, id: RoutineId) -> Option<ListShape<'p>> {
    let only = |id: RoutineId| if let [only] = &*program.routines[id].alternatives { Some(&*only.ops) } else { None };
    let &[Op::Call(head), Op::Call(decider)] = only(id)? else { return None };
    let [item @ .., Op::Reduce(first_item)] = only(head)? else { return None };
    let [more, stop] = &*program.routines[decider].alternatives else { return None };
    let [body @ .., Op::Reduce(next_item), Op::Call(again)] = &*more.ops else { return None };
    let builds = [first_item, next_item].map_both(|&production| cfg.productions[production].build());
    let (output, next_item) = (program.routines[id].output, *next_item);
    let is_list = matches!(
        builds,
        [Some(Build::FirstItem), Some(Build::NextItem)] | [Some(Build::Nothing), Some(Build::Nothing)]
    ) && cfg.rules[output].shape == Shape::List
        && cfg.productions[next_item].rule == output
        && cfg.productions[*first_item].rule == output;
    let shape = ListShape { item, separator: body.strip_suffix(item)?, decider, next_item };
    (is_list && *again == decider && stop.ops.is_empty() && item.len() == 1).then_some(shape)
}

/// For each routine that comes back to itself by tail calls, a number that those on the way share.
fn tail_cycles(program: &Program) -> IndexVec<RoutineId, Option<usize>> {
    let last_call = |alternative: &Alternative| match alternative.ops.last() {
        Some(Op::Call(callee)) => Some(callee.index()),
        _ => None,
    };
    let edges = program.routines.iter().map_vec(|it| it.alternatives.iter().filter_map(last_call).collect_vec());
    let components = graph::components(&edges);
    let is_on_cycle = graph::on_cycle(&edges, &components);
    (0..edges.len()).map(|routine| is_on_cycle[routine].then_some(components[routine])).collect()
}

impl<'p> Layout<'p> {
    /// The sequences of a routine, each with whether the routine ends when it does.
    fn sequences(&self, id: RoutineId) -> Vec<(&'p [Op], bool)> {
        match self.shapes[id] {
            Some(shape) => vec![(shape.item, false), (shape.separator, false)],
            None => self.program.routines[id].alternatives.iter().map_vec(|alternative| (&*alternative.ops, true)),
        }
    }

    fn count_callers(&self) -> IndexVec<RoutineId, usize> {
        let mut callers = IndexVec::filled(0, self.program.routines.len());
        // A routine, and those that reached it by tail calls.
        let mut pending = self.program.entries.iter().map_vec(|&entry| (entry, Vec::new()));
        while let Some((id, mut heads)) = pending.pop() {
            callers[id] += 1;
            if callers[id] > 1 {
                continue;
            }
            heads.push(id);
            for (ops, ends_routine) in self.sequences(id) {
                for (position, op) in ops.iter().enumerate() {
                    match *op {
                        Op::Call(callee) if !ends_routine || position + 1 < ops.len() => {
                            pending.push((callee, Vec::new()))
                        }
                        Op::Call(callee) if !heads.contains(&callee) => pending.push((callee, heads.clone())),
                        _ => {}
                    }
                }
            }
        }
        callers
    }

    fn all(&mut self) -> Vec<(Block, Vec<RoutineId>)> {
        let (mut queue, mut functions) = (VecDeque::from(self.program.entries.clone()), Vec::new());
        let mut is_done = IndexVec::<RoutineId, _>::filled(false, self.program.routines.len());
        self.copied = 0;
        while let Some(id) = queue.pop_front() {
            if !std::mem::replace(&mut is_done[id], true) {
                (self.is_function[id], self.size) = (true, 0);
                // If it took in the loops that call it, they could not take it in.
                let is_copy = self.callers[id] > 1 && self.is_dispatcher(id);
                let body = self.block(id, Setting { is_copy, ..Setting::default() });
                queue.extend(&self.calls);
                functions.push((body, std::mem::take(&mut self.calls)));
            }
        }
        functions
    }

    fn size_of(&self, id: RoutineId) -> usize {
        self.sequences(id).iter().map(|(ops, _)| ops.len()).sum()
    }

    fn loops(&self, id: RoutineId) -> bool {
        self.shapes[id].is_some() || self.tail_cycles[id].is_some()
    }

    /// Whether a routine is a small choice, worth copying into the loops that call it.
    fn is_dispatcher(&self, id: RoutineId) -> bool {
        self.program.routines[id].alternatives.len() > 1 && self.size_of(id) <= SMALL && !self.loops(id)
    }

    fn block(&mut self, id: RoutineId, outer: Setting) -> Block {
        self.size += self.size_of(id);
        self.path.push((id, false));
        let inner =
            Setting { ends_blocks: outer.ends_blocks + 1, is_in_loop: outer.is_in_loop || self.loops(id), ..outer };
        let arms = match self.shapes[id] {
            Some(ListShape { item, separator, decider, next_item }) => {
                let inner = Setting { ends_blocks: 0, ..inner };
                let (item, separator) = (self.sequence(item, inner), self.sequence(separator, inner));
                let list = Code::List(List { item, decider, separator, next_item });
                vec![Arm { alternatives: vec![0], code: vec![list] }]
            }
            None => {
                let groups = arms::alike(self.cfg, self.spanned, &self.program.routines[id]);
                groups.into_iter().map_vec(|group| self.arm(id, group, inner))
            }
        };
        let repeats = self.path.pop().is_some_and(|(_, repeats)| repeats);
        Block { routine: id, arms, repeats }
    }

    fn arm(&mut self, id: RoutineId, alternatives: Vec<usize>, setting: Setting) -> Arm {
        let ops = |position: usize| &*self.program.routines[id].alternatives[position].ops;
        let (first, others): (&[Op], Vec<&[Op]>) =
            (ops(alternatives[0]), alternatives[1..].iter().map_vec(|&it| ops(it)));
        let mut code = self.sequence(first, setting);
        for (position, step) in code.iter_mut().enumerate() {
            if others.iter().any(|other| other[position] != first[position]) {
                for other in &others {
                    match (&mut *step, other[position]) {
                        (Code::Token(tokens), Op::Token(token)) => tokens.push(token),
                        (Code::Reduce(productions), Op::Reduce(production)) => productions.push(production),
                        _ => unreachable!("alike alternatives differ only in tokens and reductions"),
                    }
                }
            }
        }
        Arm { alternatives, code }
    }

    fn sequence(&mut self, ops: &[Op], setting: Setting) -> Vec<Code> {
        let step = |(position, &op): (usize, &Op)| match op {
            Op::Token(token) => Code::Token(vec![token]),
            Op::Reduce(production) => Code::Reduce(vec![production]),
            Op::Forbid(ban) => Code::Forbid(ban),
            Op::Call(callee) => {
                let rest = &ops[position + 1..];
                // What comes just before a loop is its first item, and as frequent as the others.
                let is_in_loop =
                    setting.is_in_loop || matches!(rest, [.., Op::Call(last)] if self.tail_cycles[*last].is_some());
                let ends_blocks = if rest.is_empty() { setting.ends_blocks } else { 0 };
                self.call(callee, Setting { ends_blocks, is_in_loop, ..setting })
            }
        };
        ops.iter().enumerate().map_vec(step)
    }

    fn call(&mut self, callee: RoutineId, setting: Setting) -> Code {
        let open = self.path.iter().rev().position(|&(id, _)| id == callee);
        if let Some(outward) = open.filter(|&outward| outward < setting.ends_blocks) {
            let position = self.path.len() - 1 - outward;
            self.path[position].1 = true;
            return Code::Again(callee);
        }
        if open.is_none() && self.path.len() < MAX_DEPTH && self.program.routines[callee].part().is_none() {
            let (size, calls_nothing) = (self.size_of(callee), self.program.routines[callee].calls().next().is_none());
            let is_sole = self.callers[callee] == 1 && !setting.is_copy && !self.is_function[callee];
            // A call within a cycle of tail calls would turn its loop into recursion.
            let caller = self.path[self.path.len() - 1].0;
            let is_in_cycle = setting.ends_blocks > 0
                && self.tail_cycles[callee].is_some()
                && self.tail_cycles[callee] == self.tail_cycles[caller];
            if is_sole && self.size + size <= FUNCTION_SIZE || is_in_cycle && self.size + size <= TAIL_CYCLE_SIZE {
                return Code::Block(self.block(callee, setting));
            }
            let is_worth_copying =
                setting.is_in_loop && !setting.is_copy && size <= SMALL && self.copied + size <= self.copy_budget;
            if calls_nothing && size <= TINY || is_worth_copying && !self.loops(callee) {
                self.copied += if calls_nothing && size <= TINY { 0 } else { size };
                // A routine that only calls others stands for them, and they may be worth copying in turn.
                let is_copy = self.program.routines[callee].alternatives.len() > 1;
                return Code::Block(self.block(callee, Setting { is_copy, ..setting }));
            }
        }
        self.calls.push(callee);
        Code::Call(callee)
    }
}
