//! The graph-structured stack, for the tokens before which the tables fork.
//!
//! Reductions are binarised as in BRNGLR (Scott, Johnstone and Economopoulos): one pops a single edge at a time, and
//! goes on from each node once a token, so a parse is cubic at worst.
//!
//! That paper adds right-nulled reductions to the tables, so that no reduction has to cross an edge that is made
//! later for the same token. They presume that an empty tail can always be reduced, which precedence and `#[greedy]`
//! may forbid. Here a reduction instead waits at each node of the current token that it reaches, and crosses every
//! edge that the node gains. That finds the same trees on hidden recursion, empty rules and cycles, and only those
//! that the resolved tables allow.

use crate::duplicates::Duplicates;
use crate::foresight::is_doomed;
use crate::sppf::{Content, Family, Sppf, SppfId};
use alloc::{vec, vec::Vec};
use grammar_drivers::lr::gss::{Edge, EdgeId, Gss, NodeId};
use grammar_drivers::lr::{Chains, Goto};
use grammar_tables::lr::{Action, LrTables};
use grammar_tables::{ProductionId, RuleId, StateId, TokenKind};

/// Ends a linked list.
const NONE: u32 = u32::MAX;

/// The most nodes or edges that 32-bit positions leave ample room for.
const CAPACITY: usize = 1 << 31;

/// How many forest nodes one token may reach before its branches are first doubted.
const FIRST_DOUBT: usize = 64;

/// Why an input has no forest.
pub(crate) enum NoForest {
    Rejected,
    TooLarge,
}

/// What is left after a token.
pub(crate) enum Survivors {
    Accepted,
    One(NodeId),
    Several,
}

pub(crate) struct Stacks<'t> {
    pub sppf: Sppf,
    lr: &'t LrTables<'t>,
    limit: usize,
    /// Whether the tops at one position share their forest nodes. They cannot once a conflict is resolved, since the
    /// trees of a rule then depend on the state that it starts in.
    shares: bool,
    /// Its nodes are called tops here, to tell them from those of the forest, which label its edges.
    gss: Gss<Top, SppfId>,
    /// The first of the tops that the current token sees. Only these gain edges.
    current: NodeId,
    /// The newest top of each state.
    by_state: Vec<NodeId>,
    chains: Chains,
    /// Whether some branch has been found doomed, so that the next is asked at once.
    is_wary: bool,
    // The rest is emptied after each token.
    /// The rules that are complete over an older top, and whose gotos wait until it is known that they are worth taking.
    doubted: Vec<(Goto, SppfId)>,
    /// The number of visits from which the next such rule is doubted.
    doubt_at: usize,
    tasks: Vec<Task>,
    waiting: Vec<Link<Reduction>>,
    visits: Vec<Link<Visit>>,
    /// New families, each with its node.
    families: Vec<(SppfId, Family)>,
    duplicates: Duplicates,
    shifts: Vec<(NodeId, StateId)>,
}

struct Top {
    /// How many tokens are under it.
    position: u32,
    /// The top whose list holds the forest nodes that start here.
    home: NodeId,
    // The newest of each list. `visits` may be left over from another token.
    waiting: u32,
    visits: u32,
}

#[derive(Clone, Copy)]
struct Link<T> {
    value: T,
    next: u32,
}

/// A reduction under way: `dot` symbols are still to be popped, and `rest` stands for those that have been.
#[derive(Clone, Copy)]
struct Reduction {
    production: ProductionId,
    dot: u32,
    rest: SppfId,
}

/// A reduction, and the edges of `top` that it has yet to cross: from `edge` in their list, up to `end`.
struct Task {
    reduction: Reduction,
    top: NodeId,
    edge: EdgeId,
    end: EdgeId,
}

/// The label of a forest node between a top and the current token: a production and a dot, or a rule and 0.
type Label = (u32, u32);

/// The forest node of a label that starts at a top.
#[derive(Clone, Copy)]
struct Visit {
    top: NodeId,
    label: Label,
    node: SppfId,
    /// Whether a reduction has gone on from here. If not, the top only holds the node for others.
    is_reached: bool,
}

impl<'t> Stacks<'t> {
    /// A graph that holds the start of `entry`.
    pub fn new(lr: &'t LrTables<'t>, entry: usize, limit: usize) -> (Self, NodeId) {
        let mut stacks = Self {
            sppf: Sppf::default(),
            lr,
            limit: limit.min(CAPACITY),
            shares: !lr.has_resolved_conflicts,
            gss: Gss::default(),
            current: NodeId(0),
            by_state: vec![NodeId(0); lr.state_count()],
            chains: Chains::default(),
            is_wary: false,
            doubted: Vec::new(),
            doubt_at: 0,
            tasks: Vec::new(),
            waiting: Vec::new(),
            visits: Vec::new(),
            families: Vec::new(),
            duplicates: Duplicates::default(),
            shifts: Vec::new(),
        };
        let start = stacks.add_top(lr.start(entry), 0);
        (stacks, start)
    }

    pub fn state(&self, top: NodeId) -> StateId {
        self.gss[top].state
    }

    /// Whether the forest has outgrown its limit.
    pub fn is_full(&self) -> bool {
        let size = self.sppf.nodes.len() + self.sppf.families.len() + self.families.len();
        size > self.limit || self.gss.edge_count() > CAPACITY
    }

    /// Pushes a symbol on the only stack top.
    pub fn push(&mut self, below: NodeId, symbol: SppfId, state: StateId) -> NodeId {
        let top = self.add_top(state, self.sppf[symbol].tokens.end);
        self.add_edge(top, below, symbol);
        top
    }

    /// Reduces from the only stack top, if one path leads down from it far enough. Gives the top under the rule.
    pub fn reduce_alone(&mut self, top: NodeId, production: ProductionId) -> Option<(NodeId, SppfId)> {
        let (len, end) = (self.lr.production(production).1, self.top(top).position);
        (0..len).try_fold(top, |top, _| Some(self.gss.only_edge(top)?.below))?;
        let (mut top, mut rest) = (top, SppfId::NONE);
        for dot in (0..len).rev() {
            let Edge { below, label: symbol, .. } = *self.gss.only_edge(top)?;
            let (family, tokens) = (Family { production, first: symbol, rest }, self.top(below).position..end);
            rest = match dot {
                0 => self.sppf.add_with_family(Content::Rule, tokens, family),
                _ if rest == SppfId::NONE => symbol,
                _ => self.sppf.add_with_family(Content::Intermediate, tokens, family),
            };
            top = below;
        }
        Some((top, rest))
    }

    /// Makes `top`, which is the newest, the only one that the next token sees.
    pub fn begin(&mut self, top: NodeId) {
        self.current = top;
    }

    /// Makes every reduction that `token` allows, and then shifts it. `peek` gives the tokens after it.
    pub fn take(&mut self, token: TokenKind, peek: &mut dyn FnMut(usize) -> TokenKind) -> Result<Survivors, NoForest> {
        let (position, first_node) = (self.top(self.current).position, self.sppf.nodes.len());
        self.duplicates.reset();
        self.doubt_at = if self.is_wary { 0 } else { FIRST_DOUBT };
        let (mut unvisited, mut accepting) = (self.current, None);
        while unvisited < self.gss.next_node() {
            self.lr.for_each_action(self.state(unvisited), token, |action| match action {
                Action::Shift(target) => self.shifts.push((unvisited, target)),
                Action::Reduce(production) => self.reduce(unvisited, production),
                Action::Accept => accepting = Some(unvisited),
                Action::Error | Action::Fork(_) => {}
            });
            unvisited.0 += 1;
            while let Some(task) = self.tasks.pop() {
                self.cross(task);
                if self.is_full() {
                    return Err(NoForest::TooLarge);
                }
                while let Some((goto, node)) = self.doubted.pop() {
                    match is_doomed((self.lr, &self.gss, &mut self.chains), goto, token, peek) {
                        true => self.is_wary = true,
                        false => self.take_goto(goto, node),
                    }
                }
            }
        }
        self.file_families(first_node);
        self.waiting.clear();
        self.visits.clear();
        match accepting {
            Some(top) => {
                self.sppf.root = self.gss[self.gss[top].edge].label;
                if self.is_full() { Err(NoForest::TooLarge) } else { Ok(Survivors::Accepted) }
            }
            None => self.shift(position),
        }
    }

    fn shift(&mut self, position: u32) -> Result<Survivors, NoForest> {
        let token = self.sppf.add(Content::Token, position..position + 1, 0..0);
        self.current = self.gss.next_node();
        while let Some((below, state)) = self.shifts.pop() {
            let top = self.current_top(state, position + 1);
            self.add_edge(top, below, token);
        }
        match self.gss.next_node().0 - self.current.0 {
            0 => Err(NoForest::Rejected),
            1 => Ok(Survivors::One(self.current)),
            _ => Ok(Survivors::Several),
        }
    }

    fn reduce(&mut self, top: NodeId, production: ProductionId) {
        match self.lr.production(production) {
            (rule, 0) => {
                let node = self.arrive(top, (rule.0, 0));
                if self.duplicates.crossing(self.top(top).home.0 as usize, (production, 0)).1 {
                    self.families.push((node, Family { production, first: SppfId::NONE, rest: SppfId::NONE }));
                }
            }
            (_, len) => self.go_on(top, Reduction { production, dot: len as u32, rest: SppfId::NONE }),
        }
    }

    /// Sends a reduction over all the edges that `top` has, or will have.
    fn go_on(&mut self, top: NodeId, reduction: Reduction) {
        self.tasks.push(Task { reduction, top, edge: self.gss[top].edge, end: EdgeId::NONE });
        if top >= self.current {
            let next = core::mem::replace(&mut self.gss[top].data.waiting, self.waiting.len() as u32);
            self.waiting.push(Link { value: reduction, next });
        }
    }

    /// Pops one symbol, along each edge of a task.
    fn cross(&mut self, Task { reduction: Reduction { production, dot, rest }, top, mut edge, end }: Task) {
        let label = if dot == 1 { (self.lr.production(production).0.0, 0) } else { (production.0, dot - 1) };
        let is_last_symbol = rest == SppfId::NONE && dot > 1;
        let home = self.top(top).home.0 as usize;
        let crossing = (self.shares && !is_last_symbol).then(|| self.duplicates.crossing(home, (production, dot)).0);
        while edge != end {
            let Edge { below, label: symbol, next } = self.gss[edge];
            if is_last_symbol {
                // Only one edge leads there for it, and it is its own intermediate node.
                self.go_on(below, Reduction { production, dot: dot - 1, rest: symbol });
            } else {
                let node = self.arrive(below, label);
                if crossing.is_none_or(|crossing| self.duplicates.is_first(crossing, symbol)) {
                    self.families.push((node, Family { production, first: symbol, rest }));
                }
            }
            edge = next;
        }
    }

    /// The forest node of a label that starts at `top`. The first time, the parse also goes on from there.
    #[inline(always)]
    fn arrive(&mut self, top: NodeId, label: Label) -> SppfId {
        match self.look_up(top, label).map(|visit| self.visits[visit].value) {
            Some(Visit { node, is_reached: true, .. }) => node,
            _ => self.reach(top, label),
        }
    }

    /// Goes on from `top` with a label that is new there, and gives its forest node.
    fn reach(&mut self, top: NodeId, label @ (what, dot): Label) -> SppfId {
        let (home, position) = (self.top(top).home, self.top(self.current).position);
        let node = match self.look_up(home, label) {
            Some(visit) => self.visits[visit].value.node,
            None => {
                let content = if dot == 0 { Content::Rule } else { Content::Intermediate };
                let node = self.sppf.add(content, self.top(top).position..position, 0..0);
                if home != top {
                    self.remember(Visit { top: home, label, node, is_reached: false });
                }
                node
            }
        };
        self.remember(Visit { top, label, node, is_reached: true });
        let goto = Goto { node: top, rule: RuleId(what) };
        if dot == 0 && top < self.current && self.visits.len() > self.doubt_at {
            self.doubt_at = 2 * self.visits.len();
            self.doubted.push((goto, node));
        } else if dot == 0 {
            self.take_goto(goto, node);
        } else {
            self.go_on(top, Reduction { production: ProductionId(what), dot, rest: node });
        }
        node
    }

    /// Pushes a rule, whose forest node is `node`.
    #[inline(always)]
    fn take_goto(&mut self, goto: Goto, node: SppfId) {
        let above = self.current_top(self.lr.goto(self.state(goto.node), goto.rule), self.top(self.current).position);
        self.add_edge(above, goto.node, node);
    }

    /// The newest entry for a label at `top`.
    #[inline]
    fn look_up(&self, top: NodeId, label: Label) -> Option<usize> {
        let mut at = self.top(top).visits as usize;
        loop {
            let link = self.visits.get(at).filter(|link| link.value.top == top)?;
            if link.value.label == label {
                return Some(at);
            }
            at = link.next as usize;
        }
    }

    fn remember(&mut self, visit: Visit) {
        let newest = core::mem::replace(&mut self.gss[visit.top].data.visits, self.visits.len() as u32);
        let is_fresh = self.visits.get(newest as usize).is_some_and(|link| link.value.top == visit.top);
        self.visits.push(Link { value: visit, next: if is_fresh { newest } else { NONE } });
    }

    /// Moves the new families into the SPPF, those of each node together and in the order that they were found.
    fn file_families(&mut self, first_node: usize) {
        if !self.lr.preferences.is_empty() {
            self.keep_preferred(first_node);
        }
        let Sppf { nodes, families, .. } = &mut self.sppf;
        self.families.iter().for_each(|(node, _)| nodes[node.index()].parts.end += 1);
        let mut start = families.len() as u32;
        for node in &mut nodes[first_node..] {
            let count = node.parts.end;
            node.parts = start..start;
            start += count;
        }
        families.resize(start as usize, Family::default());
        for (node, family) in self.families.drain(..) {
            let end = &mut nodes[node.index()].parts.end;
            families[*end as usize] = family;
            *end += 1;
        }
    }

    /// Drops each new family that has a lower `#[prefer]` than another of its node.
    fn keep_preferred(&mut self, first_node: usize) {
        let mut highest = vec![i32::MIN; self.sppf.nodes.len() - first_node];
        for &(node, family) in &self.families {
            let highest = &mut highest[node.index() - first_node];
            *highest = self.lr.preference(family.production).max(*highest);
        }
        self.families.retain(|&(node, it)| self.lr.preference(it.production) == highest[node.index() - first_node]);
    }

    /// The top in `state` that the current token sees, which may be new.
    fn current_top(&mut self, state: StateId, position: u32) -> NodeId {
        let known = self.by_state[state.0 as usize];
        if known >= self.current && self.state(known) == state {
            return known;
        }
        let top = self.add_top(state, position);
        if self.shares {
            self.gss[top].data.home = self.current;
        }
        top
    }

    fn add_top(&mut self, state: StateId, position: u32) -> NodeId {
        let id = self.gss.add_node(state, Top { position, home: self.gss.next_node(), waiting: NONE, visits: NONE });
        self.by_state[state.0 as usize] = id;
        id
    }

    fn add_edge(&mut self, top: NodeId, below: NodeId, symbol: SppfId) {
        let next = self.gss[top].edge;
        let edge = self.gss.add_edge(top, below, symbol);
        let mut at = self.top(top).waiting;
        while let Some(link) = self.waiting.get(at as usize) {
            self.tasks.push(Task { reduction: link.value, top, edge, end: next });
            at = link.next;
        }
    }

    #[inline]
    fn top(&self, top: NodeId) -> &Top {
        &self.gss[top].data
    }
}
