//! Routines as data.

use crate::lr::StateId;
use grammar_cfg::{
    Cfg, Collect, Id, IndexVec, ProductionId, RuleId, Set, Shape, Symbol, TokenId, TokenSet, graph, index_type,
};

index_type!(
    /// A routine of a program.
    pub RoutineId,
    /// A set of tokens that precedence forbids at some point.
    pub BanId
);

/// How many ops a part counts as.
const PART_SIZE: usize = 4;

/// A grammar in the form that recursive descent, recursive ascent and the predictive driver run.
#[derive(Clone, Debug)]
pub struct Program {
    /// Its rules.
    pub routines: IndexVec<RoutineId, Routine>,
    /// The routine of each entry.
    pub entries: Vec<RoutineId>,
    /// What [`Op::Forbid`] refers to.
    pub bans: IndexVec<BanId, TokenSet>,
    /// How many tokens the grammar has.
    pub token_count: usize,
}

/// A rule of the rewritten grammar. It finishes a rule of the grammar as written, of which it may be handed a start.
#[derive(Clone, Debug)]
pub struct Routine {
    /// The symbols that have been read and not yet reduced. It takes their values.
    pub inputs: Vec<Symbol>,
    /// The one symbol that it leaves in their place.
    pub output: RuleId,
    /// What it chooses among.
    pub alternatives: Vec<Alternative>,
    /// How it chooses.
    pub decision: Decision,
}

/// One way through a routine.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Alternative {
    /// What it does, in order.
    pub ops: Vec<Op>,
    /// The production to blame for a conflict at its start.
    pub origin: ProductionId,
}

/// A step of an alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    /// Takes this token.
    Token(TokenId),
    /// Runs a routine.
    Call(RoutineId),
    /// Completes a production.
    Reduce(ProductionId),
    /// Fails if the next token is one of these.
    Forbid(BanId),
}

/// How to choose an alternative.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    /// The one at this position.
    Take(usize),
    /// By one more token: the next, or inside a case, the one after that case's.
    Switch {
        /// Disjoint, and together every token that can stand there in a sentence.
        cases: Vec<(TokenSet, Decision)>,
        /// An alternative that may be taken for any other token, and so needs no test. It will find the error.
        default: Option<usize>,
    },
    /// By looking ahead on the LR tables, from these states on top of the stack, until one alternative is left. The
    /// alternatives are the actions of a conflict, in the order of those tables.
    Fork(Vec<StateId>),
    /// There is none to choose: the LR tables do the routine's work.
    Part(Part),
}

/// A stretch of a parse on the LR tables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    /// The top of the stack when it starts.
    pub states: Vec<StateId>,
    /// It ends when this state stands on the first, unless one of these tokens is next. With none, it ends with the
    /// reduction that pops the first.
    pub end: Option<(StateId, TokenSet)>,
}

impl Program {
    /// A routine for each rule that an entry reaches. An effect is only its marker.
    pub(crate) fn as_written(cfg: &Cfg) -> Self {
        let op = |&symbol: &Symbol| match symbol {
            Symbol::Token(token) => Op::Token(token),
            Symbol::Rule(rule) if cfg.rules[rule].shape == Shape::Effect => Op::Reduce(cfg.rules[rule].productions[0]),
            Symbol::Rule(rule) => Op::Call(RoutineId(rule.0)),
        };
        let routine = |rule| {
            let alternatives = cfg.productions_of(rule).map_vec(|(origin, production)| {
                let mut ops = production.symbols.iter().map_vec(op);
                ops.push(Op::Reduce(origin));
                Alternative { ops, origin }
            });
            Routine::new(Vec::new(), rule, alternatives)
        };
        let mut program = Program {
            routines: cfg.rules.ids().map(routine).collect(),
            entries: cfg.entries.iter().map_vec(|entry| RoutineId(entry.0)),
            bans: IndexVec::default(),
            token_count: cfg.tokens.len(),
        };
        program.prune();
        program
    }

    /// Drops the routines that no entry reaches.
    pub(crate) fn prune(&mut self) {
        let is_reached = graph::reachable(&self.call_graph(), self.entries.iter().map_vec(|entry| entry.index()));
        let mut count = 0;
        let numbers = is_reached.iter().map(|&is_reached| {
            count += u32::from(is_reached);
            is_reached.then(|| RoutineId(count - 1))
        });
        self.renumber(&numbers.collect());
    }

    /// Gives the routines new numbers, which must first appear in order. Of several with one number, the first stays.
    pub(crate) fn renumber(&mut self, numbers: &IndexVec<RoutineId, Option<RoutineId>>) {
        let number = |old: RoutineId| numbers[old].expect("a routine that is called stays");
        let old = std::mem::take(&mut self.routines);
        for (id, routine) in old.entries() {
            if numbers[id] == Some(self.routines.next_id()) {
                let mut routine = routine.clone();
                for op in routine.ops_mut() {
                    if let Op::Call(callee) = op {
                        *callee = number(*callee);
                    }
                }
                self.routines.push(routine);
            }
        }
        self.entries.iter_mut().for_each(|entry| *entry = number(*entry));
    }

    /// Updates the symbols that have been read and not yet reduced, for one more op.
    pub fn apply(&self, cfg: &Cfg, op: Op, pending: &mut Vec<Symbol>) {
        let (taken, symbol) = match op {
            Op::Token(token) => (0, Symbol::Token(token)),
            Op::Call(callee) => (self.routines[callee].inputs.len(), Symbol::Rule(self.routines[callee].output)),
            Op::Reduce(id) => (cfg.productions[id].symbols.len(), Symbol::Rule(cfg.productions[id].rule)),
            Op::Forbid(_) => return,
        };
        pending.truncate(pending.len() - taken);
        pending.push(symbol);
    }

    /// How many ops it has.
    pub fn size(&self) -> usize {
        self.routines.iter().map(Routine::size).sum()
    }

    /// Its parts, which their positions here stand for in tables. Merging routines keeps those.
    pub fn parts(&self) -> Vec<&Part> {
        Set::from_iter(self.routines.iter().filter_map(Routine::part)).to_vec()
    }

    /// Whether some routine decides a conflict.
    pub fn has_forks(&self) -> bool {
        self.routines.iter().any(|routine| matches!(routine.decision, Decision::Fork(_)))
    }

    /// Whether some routine needs the LR tables, for a fork or a part.
    pub fn has_detours(&self) -> bool {
        self.routines.iter().any(|routine| matches!(routine.decision, Decision::Fork(_) | Decision::Part(_)))
    }

    /// For each routine, the numbers of those that it calls.
    pub(crate) fn call_graph(&self) -> Vec<Vec<usize>> {
        self.routines.iter().map_vec(|routine| routine.calls().map_vec(Id::index))
    }

    /// Every routine, each after those that it calls, as far as cycles allow. Sets converge fastest in this order.
    pub(crate) fn callees_first(&self) -> Vec<RoutineId> {
        graph::leaves_first(&graph::components(&self.call_graph())).into_iter().map_vec(Id::new)
    }

    /// The ops from `site` to the end of its alternative.
    pub(crate) fn ops_from(&self, site: Site) -> &[Op] {
        &self.routines[site.routine].alternatives[site.alternative].ops[site.position..]
    }

    /// For each routine, the sites just after the calls of it.
    pub(crate) fn returns(&self) -> IndexVec<RoutineId, Vec<Site>> {
        let mut returns = IndexVec::filled(Vec::new(), self.routines.len());
        for (routine, Routine { alternatives, .. }) in self.routines.entries() {
            for (alternative, Alternative { ops, .. }) in alternatives.iter().enumerate() {
                for (position, op) in ops.iter().enumerate() {
                    if let Op::Call(callee) = *op {
                        returns[callee].push(Site { routine, alternative, position: position + 1 });
                    }
                }
            }
        }
        returns
    }
}

/// A position in an alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Site {
    pub routine: RoutineId,
    pub alternative: usize,
    /// How many ops are behind.
    pub position: usize,
}

impl Routine {
    pub(crate) fn new(inputs: Vec<Symbol>, output: RuleId, alternatives: Vec<Alternative>) -> Self {
        Self { inputs, output, alternatives, decision: Decision::Take(0) }
    }

    /// What the LR tables run in its place, if they do.
    pub fn part(&self) -> Option<&Part> {
        if let Decision::Part(part) = &self.decision { Some(part) } else { None }
    }

    pub(crate) fn size(&self) -> usize {
        self.part().map_or_else(|| self.alternatives.iter().map(|it| it.ops.len()).sum(), |_| PART_SIZE)
    }

    /// The ops of all its alternatives.
    pub(crate) fn ops_mut(&mut self) -> impl Iterator<Item = &mut Op> {
        self.alternatives.iter_mut().flat_map(|alternative| &mut alternative.ops)
    }

    /// The routines that it calls, once for each call.
    pub fn calls(&self) -> impl Iterator<Item = RoutineId> + '_ {
        self.alternatives.iter().flat_map(Alternative::calls)
    }
}

impl Alternative {
    /// The routines that it calls, once for each call.
    pub fn calls(&self) -> impl Iterator<Item = RoutineId> + '_ {
        self.ops.iter().filter_map(|op| if let Op::Call(callee) = *op { Some(callee) } else { None })
    }
}

impl Decision {
    /// The tokens that can be next when the alternative at `position` is taken, whether or not in a sentence.
    pub fn tokens_for(&self, position: usize, token_count: usize) -> TokenSet {
        let Decision::Switch { cases, default } = self else { return TokenSet::full(token_count) };
        let mut tokens = if *default == Some(position) { TokenSet::full(token_count) } else { TokenSet::empty() };
        for (case, decision) in cases {
            if decision.can_take(position) {
                tokens.union_with(case);
            } else {
                tokens.subtract(case);
            }
        }
        tokens
    }

    /// What is left of it once `token` is seen, if that can stand there.
    pub fn before(&self, token: TokenId) -> Option<&Decision> {
        let Decision::Switch { cases, .. } = self else { return Some(self) };
        cases.iter().find(|(tokens, _)| tokens.contains(token)).map(|(_, decision)| decision)
    }

    /// The cases that need a test, which those of the default do not.
    pub fn tested(&self) -> Vec<&(TokenSet, Decision)> {
        let Decision::Switch { cases, default } = self else { return Vec::new() };
        cases.iter().filter(|(_, inner)| Some(inner) != default.map(Decision::Take).as_ref()).collect_vec()
    }

    /// The tokens of those cases.
    pub fn tested_tokens(&self) -> TokenSet {
        let mut tokens = TokenSet::empty();
        self.tested().iter().for_each(|(case, _)| _ = tokens.union_with(case));
        tokens
    }

    /// Whether it may look at more than the next token.
    pub fn looks_further(&self) -> bool {
        self.tested().iter().any(|(_, inner)| matches!(inner, Decision::Switch { .. }))
    }

    fn can_take(&self, position: usize) -> bool {
        match self {
            Decision::Take(taken) => *taken == position,
            Decision::Switch { cases, .. } => cases.iter().any(|(_, decision)| decision.can_take(position)),
            Decision::Fork(_) => true,
            Decision::Part(_) => false,
        }
    }
}
