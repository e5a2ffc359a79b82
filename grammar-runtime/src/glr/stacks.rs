//! The graph-structured stack, for the tokens before which the tables fork.
//!
//! Reductions are binarised as in BRNGLR (Scott, Johnstone and Economopoulos): one pops a single edge at a time, and
//! goes on from each node once a token, so a parse is cubic at worst.
//!
//! That paper adds right-nulled reductions to the tables, so that no reduction has to cross an edge that is made
//! later for the same token. They presume that an empty tail can always be reduced, which precedence and `#[greedy]`
//! may forbid. Here a reduction instead waits at each node of the current token that it reaches, and crosses every
//! edge that the node gains. That finds the same trees on hidden recursion, empty rules and cycles, and only those
//! that the settled tables allow.

use super::parser::Failure;
use super::repeats::Repeats;
use super::store::{Content, NodeId, Pack, Store};
use crate::lr_tables::{Action, LrTables};
use crate::machine::TokenKind;
use crate::tables::Tables;
use alloc::{vec, vec::Vec};

/// Ends a linked list.
const NONE: u32 = u32::MAX;

/// The most nodes or edges that 32-bit positions leave ample room for.
const CAPACITY: usize = 1 << 31;

/// The position of a node of the graph, which is the top of some stacks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TopId(u32);

/// What is left after a token.
pub(super) enum Outcome {
    Accepted,
    One(TopId),
    Several,
}

pub(super) struct Stacks<'t> {
    pub store: Store,
    lr: &'t LrTables<'t>,
    limit: usize,
    /// Whether the tops at one place share their forest nodes. They cannot once a conflict is settled, since the
    /// trees of a rule then depend on the state that it starts in.
    shares: bool,
    tops: Vec<Top>,
    edges: Vec<Edge>,
    /// The first of the tops that the current token sees. Only these gain edges.
    current: TopId,
    /// The newest top of each state.
    by_state: Vec<TopId>,
    // The rest is emptied after each token.
    tasks: Vec<Task>,
    waiting: Vec<Link<Reduction>>,
    marks: Vec<Link<Mark>>,
    /// New packs, each with its node.
    packs: Vec<(NodeId, Pack)>,
    repeats: Repeats,
    shifts: Vec<(TopId, u32)>,
}

struct Top {
    state: u32,
    /// How many tokens are under it.
    word: u32,
    /// The top whose marks hold the forest nodes that start here.
    home: TopId,
    // The newest of each list. A `mark` may be left over from another token.
    edge: u32,
    waiting: u32,
    mark: u32,
}

#[derive(Clone, Copy)]
struct Edge {
    below: TopId,
    symbol: NodeId,
    next: u32,
}

#[derive(Clone, Copy)]
struct Link<T> {
    value: T,
    next: u32,
}

/// A reduction under way: `dot` symbols are still to be popped, and `rest` stands for those that have been.
#[derive(Clone, Copy)]
struct Reduction {
    production: u32,
    dot: u32,
    rest: NodeId,
}

/// A reduction, and the edges of `top` that it has yet to cross: from `edge` in their list, up to `end`.
struct Task {
    reduction: Reduction,
    top: TopId,
    edge: u32,
    end: u32,
}

/// What lies between a top and the current token: a production and a dot, or a rule and 0.
type Phrase = (u32, u32);

/// The forest node of a phrase that starts at a top.
#[derive(Clone, Copy)]
struct Mark {
    top: TopId,
    phrase: Phrase,
    node: NodeId,
    /// Whether a reduction has gone on from here. If not, the top only holds the node for others.
    is_reached: bool,
}

impl<'t> Stacks<'t> {
    /// A graph that holds the start of `entry`.
    pub fn new(tables: &'t Tables<'t>, entry: usize, limit: usize) -> (Self, TopId) {
        let mut stacks = Self {
            store: Store::default(),
            lr: &tables.lr,
            limit: limit.min(CAPACITY),
            shares: !tables.lr.has_settled(),
            tops: Vec::new(),
            edges: Vec::new(),
            current: TopId(0),
            by_state: vec![TopId(0); tables.lr.state_count()],
            tasks: Vec::new(),
            waiting: Vec::new(),
            marks: Vec::new(),
            packs: Vec::new(),
            repeats: Repeats::default(),
            shifts: Vec::new(),
        };
        let start = stacks.add_top(tables.lr.start(entry), 0);
        (stacks, start)
    }

    pub fn state(&self, top: TopId) -> u32 {
        self.top(top).state
    }

    /// Whether the forest has outgrown its limit.
    pub fn is_full(&self) -> bool {
        self.store.size() + self.packs.len() > self.limit || self.edges.len() > CAPACITY
    }

    /// Pushes a symbol on the only stack top.
    pub fn push(&mut self, below: TopId, symbol: NodeId, state: u32) -> TopId {
        let top = self.add_top(state, self.store[symbol].words.end);
        self.add_edge(top, below, symbol);
        top
    }

    /// Reduces from the only stack top, if one path leads down from it far enough. Gives the top under the rule.
    pub fn reduce_alone(&mut self, top: TopId, production: u32) -> Option<(TopId, NodeId)> {
        let (len, end) = (self.lr.production(production).1, self.top(top).word);
        let only_edge =
            |stacks: &Self, top| Some(stacks.edges[stacks.top(top).edge as usize]).filter(|edge| edge.next == NONE);
        (0..len).try_fold(top, |top, _| Some(only_edge(self, top)?.below))?;
        let (mut top, mut rest) = (top, NodeId::NONE);
        for dot in (0..len).rev() {
            let Edge { below, symbol, .. } = only_edge(self, top)?;
            let (pack, words) = (Pack { production, first: symbol, rest }, self.top(below).word..end);
            rest = match dot {
                0 => self.store.add_packed(Content::Rule, words, pack),
                _ if rest == NodeId::NONE => symbol,
                _ => self.store.add_packed(Content::Suffix, words, pack),
            };
            top = below;
        }
        Some((top, rest))
    }

    /// Makes `top`, which is the newest, the only one that the next token sees.
    pub fn begin(&mut self, top: TopId) {
        self.current = top;
    }

    /// Makes every reduction that `token` allows, and then shifts it.
    pub fn take(&mut self, token: TokenKind) -> Result<Outcome, Failure> {
        let (word, first_node) = (self.top(self.current).word, self.store.nodes.len());
        self.repeats.reset();
        let (mut unvisited, mut accepting) = (self.current, None);
        while (unvisited.0 as usize) < self.tops.len() {
            let mut act = |stacks: &mut Self, action| match action {
                Action::Shift(target) => stacks.shifts.push((unvisited, target)),
                Action::Reduce(production) => stacks.reduce(unvisited, production),
                Action::Accept => accepting = Some(unvisited),
                Action::Error | Action::Fork(_) => {}
            };
            match self.lr.action(self.state(unvisited), token) {
                Action::Fork(fork) => self.lr.fork(fork).for_each(|action| act(self, action)),
                action => act(self, action),
            }
            unvisited.0 += 1;
            while let Some(task) = self.tasks.pop() {
                self.cross(task);
                if self.is_full() {
                    return Err(Failure::TooLarge { word: word as usize });
                }
            }
        }
        self.file_packs(first_node);
        self.waiting.clear();
        self.marks.clear();
        match accepting {
            Some(top) => {
                self.store.root = self.edges[self.top(top).edge as usize].symbol;
                if self.is_full() { Err(Failure::TooLarge { word: word as usize }) } else { Ok(Outcome::Accepted) }
            }
            None => self.shift(word),
        }
    }

    fn shift(&mut self, word: u32) -> Result<Outcome, Failure> {
        let token = self.store.add(Content::Token, word..word + 1, 0..0);
        self.current = TopId(self.tops.len() as u32);
        while let Some((below, state)) = self.shifts.pop() {
            let top = self.current_top(state, word + 1);
            self.add_edge(top, below, token);
        }
        match self.tops.len() - self.current.0 as usize {
            0 => Err(Failure::Syntax),
            1 => Ok(Outcome::One(self.current)),
            _ => Ok(Outcome::Several),
        }
    }

    fn reduce(&mut self, top: TopId, production: u32) {
        match self.lr.production(production) {
            (rule, 0) => {
                let node = self.arrive(top, (rule, 0));
                if self.repeats.crossing(self.top(top).home.0 as usize, (production, 0)).1 {
                    self.packs.push((node, Pack { production, first: NodeId::NONE, rest: NodeId::NONE }));
                }
            }
            (_, len) => self.go_on(top, Reduction { production, dot: len as u32, rest: NodeId::NONE }),
        }
    }

    /// Sends a reduction over all the edges that `top` has, or will have.
    fn go_on(&mut self, top: TopId, reduction: Reduction) {
        self.tasks.push(Task { reduction, top, edge: self.top(top).edge, end: NONE });
        if top >= self.current {
            let next = core::mem::replace(&mut self.tops[top.0 as usize].waiting, self.waiting.len() as u32);
            self.waiting.push(Link { value: reduction, next });
        }
    }

    /// Pops one symbol, along each edge of a task.
    fn cross(&mut self, Task { reduction: Reduction { production, dot, rest }, top, mut edge, end }: Task) {
        let phrase = if dot == 1 { (self.lr.production(production).0, 0) } else { (production, dot - 1) };
        let is_last_symbol = rest == NodeId::NONE && dot > 1;
        let home = self.top(top).home.0 as usize;
        let crossing = (self.shares && !is_last_symbol).then(|| self.repeats.crossing(home, (production, dot)).0);
        while edge != end {
            let Edge { below, symbol, next } = self.edges[edge as usize];
            if is_last_symbol {
                // Only one edge leads there for it, and it is its own suffix.
                self.go_on(below, Reduction { production, dot: dot - 1, rest: symbol });
            } else {
                let node = self.arrive(below, phrase);
                if crossing.is_none_or(|crossing| self.repeats.is_first(crossing, symbol)) {
                    self.packs.push((node, Pack { production, first: symbol, rest }));
                }
            }
            edge = next;
        }
    }

    /// The forest node of a phrase that starts at `top`. The first time, the parse also goes on from there.
    #[inline(always)]
    fn arrive(&mut self, top: TopId, phrase: Phrase) -> NodeId {
        match self.find_mark(top, phrase).map(|mark| self.marks[mark].value) {
            Some(Mark { node, is_reached: true, .. }) => node,
            _ => self.reach(top, phrase),
        }
    }

    /// Goes on from `top` with a phrase that is new there, and gives its forest node.
    fn reach(&mut self, top: TopId, phrase @ (what, dot): Phrase) -> NodeId {
        let (home, word) = (self.top(top).home, self.top(self.current).word);
        let node = match self.find_mark(home, phrase) {
            Some(mark) => self.marks[mark].value.node,
            None => {
                let content = if dot == 0 { Content::Rule } else { Content::Suffix };
                let node = self.store.add(content, self.top(top).word..word, 0..0);
                if home != top {
                    self.add_mark(Mark { top: home, phrase, node, is_reached: false });
                }
                node
            }
        };
        self.add_mark(Mark { top, phrase, node, is_reached: true });
        if dot == 0 {
            let above = self.current_top(self.lr.goto(self.state(top), what), word);
            self.add_edge(above, top, node);
        } else {
            self.go_on(top, Reduction { production: what, dot, rest: node });
        }
        node
    }

    /// The newest mark of a phrase at `top`.
    #[inline]
    fn find_mark(&self, top: TopId, phrase: Phrase) -> Option<usize> {
        let mut at = self.top(top).mark as usize;
        loop {
            let link = self.marks.get(at).filter(|link| link.value.top == top)?;
            if link.value.phrase == phrase {
                return Some(at);
            }
            at = link.next as usize;
        }
    }

    fn add_mark(&mut self, mark: Mark) {
        let newest = core::mem::replace(&mut self.tops[mark.top.0 as usize].mark, self.marks.len() as u32);
        let is_fresh = self.marks.get(newest as usize).is_some_and(|link| link.value.top == mark.top);
        self.marks.push(Link { value: mark, next: if is_fresh { newest } else { NONE } });
    }

    /// Moves the new packs into the store, those of each node together and in the order that they were found.
    fn file_packs(&mut self, first_node: usize) {
        let Store { nodes, packs, .. } = &mut self.store;
        self.packs.iter().for_each(|(node, _)| nodes[node.index()].parts.end += 1);
        let mut start = packs.len() as u32;
        for node in &mut nodes[first_node..] {
            let count = node.parts.end;
            node.parts = start..start;
            start += count;
        }
        packs.resize(start as usize, Pack::default());
        for (node, pack) in self.packs.drain(..) {
            let end = &mut nodes[node.index()].parts.end;
            packs[*end as usize] = pack;
            *end += 1;
        }
    }

    /// The top in `state` that the current token sees, which may be new.
    fn current_top(&mut self, state: u32, word: u32) -> TopId {
        let known = self.by_state[state as usize];
        if known >= self.current && self.state(known) == state {
            return known;
        }
        let top = self.add_top(state, word);
        if self.shares {
            self.tops[top.0 as usize].home = self.current;
        }
        top
    }

    fn add_top(&mut self, state: u32, word: u32) -> TopId {
        let id = TopId(self.tops.len() as u32);
        self.tops.push(Top { state, word, home: id, edge: NONE, waiting: NONE, mark: NONE });
        self.by_state[state as usize] = id;
        id
    }

    fn add_edge(&mut self, top: TopId, below: TopId, symbol: NodeId) {
        let edge = self.edges.len() as u32;
        let next = core::mem::replace(&mut self.tops[top.0 as usize].edge, edge);
        self.edges.push(Edge { below, symbol, next });
        let mut at = self.top(top).waiting;
        while let Some(link) = self.waiting.get(at as usize) {
            self.tasks.push(Task { reduction: link.value, top, edge, end: next });
            at = link.next;
        }
    }

    #[inline]
    fn top(&self, top: TopId) -> &Top {
        &self.tops[top.0 as usize]
    }
}
