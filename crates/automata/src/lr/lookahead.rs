//! LALR(1) lookaheads, by DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982).
//!
//! Their *reads* relation is left out: what is read after a goto is FIRST of the kernel that it leads to.
//! On states that have been split, the same method gives LR(1) lookaheads.

use super::{Automaton, Item, State, StateId};
use grammar_cfg::{
    Cfg, Id, IndexVec, Production, ProductionId, RuleId, Sets, Symbol, TokenId, TokenSet, graph, index_type,
};

index_type!(
    /// A transition on a rule.
    pub(super) GotoId
);

/// A transition on a rule.
#[derive(Clone, Copy)]
pub(super) struct Goto {
    pub from: StateId,
    pub rule: RuleId,
    pub to: StateId,
}

/// The gotos of an automaton, numbered state by state.
pub(super) struct Gotos {
    pub list: IndexVec<GotoId, Goto>,
    /// The number after that of each state's last goto.
    ends: IndexVec<StateId, usize>,
}

impl Gotos {
    pub fn new(automaton: &Automaton) -> Self {
        let mut gotos = Gotos { list: IndexVec::default(), ends: IndexVec::default() };
        for (from, state) in automaton.states.entries() {
            state.gotos().for_each(|(rule, to)| _ = gotos.list.push(Goto { from, rule, to }));
            gotos.ends.push(gotos.list.len());
        }
        gotos
    }

    /// The goto on a rule that can begin in `state`.
    pub fn find(&self, automaton: &Automaton, state: StateId, rule: RuleId) -> GotoId {
        self.at(automaton, state, transition(&automaton.states[state], Symbol::Rule(rule)))
    }

    fn at(&self, automaton: &Automaton, state: StateId, position: usize) -> GotoId {
        GotoId((self.ends[state] + position - automaton.states[state].transitions.len()) as u32)
    }
}

fn transition(state: &State, symbol: Symbol) -> usize {
    state.position(symbol).expect("a state has a transition for each of its items")
}

/// The LR(0) states with their LALR(1) lookaheads, and nothing resolved.
pub(super) struct Lalr<'g> {
    pub cfg: &'g Cfg,
    pub sets: &'g Sets,
    pub automaton: Automaton,
    pub follows: Follows,
}

/// What can follow each goto.
pub(super) struct Follows {
    pub gotos: Gotos,
    pub follow: IndexVec<GotoId, TokenSet>,
    /// The tokens that can come next within the productions that the goto goes on with.
    read: IndexVec<GotoId, TokenSet>,
    /// The part of the *includes* relation that stays in one state.
    includes_in_state: Vec<Vec<usize>>,
    /// A reduction, and a goto that it can lead to.
    pub lookbacks: Vec<(StateId, ProductionId, GotoId)>,
}

impl Follows {
    /// Sets the lookahead of each reduction.
    pub fn fill_lookaheads(cfg: &Cfg, sets: &Sets, automaton: &mut Automaton) -> Self {
        let gotos = Gotos::new(automaton);
        let mut read_in: IndexVec<StateId, Option<TokenSet>> = IndexVec::filled(None, automaton.states.len());
        let read_after =
            |goto: &Goto| read_in[goto.to].get_or_insert_with(|| read(cfg, sets, &automaton.states[goto.to])).clone();
        let read: IndexVec<GotoId, TokenSet> = gotos.list.iter().map(read_after).collect();
        let Relations { includes, includes_in_state, lookbacks } = Relations::new(cfg, sets, automaton, &gotos);
        let mut follow = read.clone();
        graph::close(&mut follow, &includes);
        for &(state, production, goto) in &lookbacks {
            let reductions = automaton.states[state].reductions.as_mut_slice();
            let mut position = 0;
            while reductions[position].production.0 != production.0 {
                position += 1;
            }
            reductions[position].lookahead.union_with(&follow[goto]);
        }
        Follows { gotos, follow, read, includes_in_state, lookbacks }
    }
}

fn read(cfg: &Cfg, sets: &Sets, state: &State) -> TokenSet {
    let mut tokens = TokenSet::empty();
    for item in &state.kernel {
        sets.add_first_of(item.rest(cfg), &mut tokens);
    }
    if state.goal.is_some() {
        tokens.insert(TokenId::END);
    }
    tokens
}

struct Relations {
    /// For each goto, those whose rules it can end.
    includes: Vec<Vec<usize>>,
    includes_in_state: Vec<Vec<usize>>,
    /// A reduction, and a goto that it can lead to.
    lookbacks: Vec<(StateId, ProductionId, GotoId)>,
}

impl Relations {
    /// Walks each production of each goto through the automaton.
    fn new(cfg: &Cfg, sets: &Sets, automaton: &Automaton, gotos: &Gotos) -> Self {
        let last_needed =
            |it: &Production| it.symbols.iter().rposition(|&symbol| !sets.is_nullable(symbol)).unwrap_or(0);
        let last_needed: IndexVec<ProductionId, usize> = cfg.productions.iter().map(last_needed).collect();
        let none = vec![Vec::new(); gotos.list.len()];
        let mut relations = Relations { includes: none.clone(), includes_in_state: none, lookbacks: Vec::new() };
        for (id, goto) in gotos.list.entries() {
            for &production in &cfg.rules[goto.rule].productions {
                let symbols = cfg.productions[production].symbols.as_slice();
                let (mut state, mut dot) = (goto.from, 0);
                while dot < symbols.len() {
                    let position = transition(&automaton.states[state], symbols[dot]);
                    if matches!(symbols[dot], Symbol::Rule(_)) && dot >= last_needed[production] {
                        let inner = gotos.at(automaton, state, position).index();
                        relations.includes[inner].push(id.index());
                        if dot == 0 {
                            relations.includes_in_state[inner].push(id.index());
                        }
                    }
                    state = automaton.states[state].transitions.as_slice()[position].1;
                    dot += 1;
                }
                relations.lookbacks.push((state, production, id));
            }
        }
        relations
    }
}

/// Where lookaheads come from, within one state and from one state to the next.
pub(super) struct Flow<'a> {
    pub cfg: &'a Cfg,
    pub automaton: &'a Automaton,
    pub follows: &'a Follows,
    pub predecessors: IndexVec<StateId, Vec<StateId>>,
    /// The tokens that follow a goto however its state was reached.
    pub always: IndexVec<GotoId, TokenSet>,
    /// The positions of the kernel items whose lookaheads follow a goto too, sorted.
    pub inherits: IndexVec<GotoId, Vec<usize>>,
}

/// Where a kernel item's lookahead comes from in the state before.
#[derive(PartialEq, Eq)]
pub(super) enum Source {
    /// From the kernel item at this position.
    Kernel(usize),
    /// From the goto on its rule, since it began there.
    Goto(GotoId),
}

impl<'a> Flow<'a> {
    pub fn new(Lalr { cfg, sets, automaton, follows }: &'a Lalr) -> Self {
        let mut always = follows.read.clone();
        graph::close(&mut always, &follows.includes_in_state);
        let mut heirs = vec![Vec::new(); always.len()];
        for (inner, outers) in follows.includes_in_state.iter().enumerate() {
            outers.iter().for_each(|&outer| heirs[outer].push(GotoId::new(inner)));
        }
        let mut inherits: IndexVec<GotoId, Vec<usize>> = IndexVec::filled(Vec::new(), always.len());
        let mut pending = Vec::new();
        for (id, state) in automaton.states.entries() {
            for (position, item) in state.kernel.iter().enumerate() {
                if let [Symbol::Rule(rule), rest @ ..] = item.rest(cfg)
                    && sets.nullable_of(rest)
                {
                    pending.push(follows.gotos.find(automaton, id, *rule));
                }
                while let Some(goto) = pending.pop() {
                    if inherits[goto].last() != Some(&position) {
                        inherits[goto].push(position);
                        pending.extend_from_slice(&heirs[goto.index()]);
                    }
                }
            }
        }
        Flow { cfg, automaton, follows, predecessors: automaton.predecessors(), always, inherits }
    }

    /// The source of the lookahead of `item`, which is an item of `state`.
    pub fn source(&self, state: StateId, item: Item) -> Source {
        match self.automaton.states[state].kernel.binary_search(&item) {
            Ok(position) => Source::Kernel(position),
            Err(_) => {
                let rule = self.cfg.productions[item.production].rule;
                Source::Goto(self.follows.gotos.find(self.automaton, state, rule))
            }
        }
    }

    /// The source in `state` of the lookahead of `item`, which is in the kernel of a successor.
    pub fn source_before(&self, state: StateId, item: Item) -> Source {
        self.source(state, item.previous())
    }
}
