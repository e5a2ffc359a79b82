//! The parser: the papers' REDUCER and SHIFTER, on their sets R and Q of pending actions.

use super::epsilon::Epsilon;
use super::graph::{Graph, Path};
use super::sppf::{Family, Kind, Sppf};
use super::table::RightNulled;
use crate::methods::forest::NodeId as SppfId;
use crate::methods::{Forest, Run, Stop};
use crate::names::Names;
use grammar_core::cfg::{RuleId, Symbol, TokenId};
use grammar_core::lr::{Item, StateId};
use grammar_drivers::lr::gss::NodeId;
use itertools::{Itertools, chain};
use std::collections::{HashMap, HashSet, VecDeque};
use std::mem::take;

const MERGES: &str = "  (merges with another stack)";

/// How far a reduction goes down the graph at once. It is all that the two methods differ in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    /// RNGLR: to the end of each path. On n tokens, a production of k symbols can have n^(k+1) of them.
    Whole,
    /// BRNGLR: over one edge. Paths that meet go on as one, so a parse is cubic at worst.
    Binary,
}

/// A member of R.
enum Pending {
    /// A reduction that pops nothing from this top.
    Empty(NodeId, RuleId),
    Pop(Reduction),
}

/// A reduction that has popped at least one symbol.
struct Reduction {
    /// The symbols before the dot are yet to be popped.
    item: Item,
    /// Where it has got to. That is on an older level, so the paths from there are all known.
    node: NodeId,
    /// The forest nodes of what is after the dot.
    children: Vec<SppfId>,
    /// The top that it started from, if it has popped only that.
    top: Option<NodeId>,
}

/// What a reduction has found between some node and the next token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Found {
    Rule(RuleId),
    /// What is after the dot. BRNGLR's paper keeps it as a node of the graph.
    Rest(Item),
}

/// What the trees of something found depend on, beside the tokens that they span.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Start {
    /// Nothing, as in the papers.
    Level(usize),
    /// The state under it, since some conflict is resolved.
    Node(NodeId),
}

/// What is known before one token.
#[derive(Default)]
struct Level {
    reductions: VecDeque<Pending>,
    shifts: Vec<(NodeId, StateId)>,
    /// What has been pushed, and on which node.
    edges: HashSet<(Found, NodeId)>,
    /// The forest nodes that end here: the papers' N.
    nodes: HashMap<(Found, Start), SppfId>,
    families: HashSet<(SppfId, Family)>,
}

struct Stacks<'s, 'r> {
    table: &'s RightNulled,
    stride: Stride,
    is_resolved: bool,
    run: &'s mut Run<'r>,
    names: &'r Names,
    graph: Graph,
    sppf: Sppf,
    epsilon: Epsilon<'s>,
    level: Level,
}

/// The trees of the input.
pub fn parse(table: &RightNulled, stride: Stride, run: &mut Run) -> Result<Forest, Stop> {
    run.head(["Stack", "Input", "Action"]);
    let (names, start, is_resolved) = (run.names, table.automaton.starts[run.entry], table.automaton.has_resolved());
    let (graph, sppf, level) = Default::default();
    let epsilon = Epsilon::new(&names.cfg, table);
    let mut stacks = Stacks { table, stride, is_resolved, run, names, graph, sppf, epsilon, level };
    let (bottom, _) = stacks.graph.top(start, None);
    stacks.schedule_top(bottom);
    loop {
        while let Some(pending) = stacks.level.reductions.pop_front() {
            match pending {
                Pending::Empty(top, rule) => stacks.reduce_empty(top, rule)?,
                Pending::Pop(reduction) => stacks.reduce(&reduction)?,
            }
        }
        let &(top, _) = stacks.level.shifts.first().ok_or(Stop::Rejected)?;
        if stacks.run.peek(0) == TokenId::END {
            // Only the state after the entry rule takes the end of the input, and it stands on the bottom alone.
            stacks.note(top, || "accept".to_owned());
            let root = stacks.graph.paths(top, 1, stacks.run)?[0].labels[0];
            return Ok(stacks.sppf.forest(&names.cfg, root));
        }
        stacks.shift();
    }
}

impl Stacks<'_, '_> {
    fn shift(&mut self) {
        let (token, shifts) = (self.run.peek(0), take(&mut self.level).shifts);
        let mut targets = HashSet::new();
        for &(top, state) in &shifts {
            self.note(top, || format!("shift {}{}", state.0, if targets.insert(state) { "" } else { MERGES }));
        }
        self.run.advance();
        self.graph.next_level();
        let leaf = self.sppf.add_node(Kind::Token);
        shifts.into_iter().for_each(|(below, state)| self.push(below, Symbol::Token(token), leaf, state));
    }

    fn reduce_empty(&mut self, top: NodeId, rule: RuleId) -> Result<(), Stop> {
        self.run.spend(1)?;
        let (names, symbol, state) = (self.names, Symbol::Rule(rule), self.table.goto(self.graph.state(top), rule));
        let remark = if self.graph.has_top(state) { MERGES } else { "" };
        self.note(top, || format!("reduce {} ⇒ ε{remark}", names.rule(rule)));
        let label = self.empty(top, &[symbol])[0];
        self.push(top, symbol, label, state);
        Ok(())
    }

    fn reduce(&mut self, reduction: &Reduction) -> Result<(), Stop> {
        let Item { production, dot } = reduction.item;
        let length = if self.stride == Stride::Binary { dot.min(1) } else { dot };
        let (found, kind) = match dot - length {
            0 => (Found::Rule(self.names.cfg.productions[production].rule), Kind::Rule),
            dot => (Found::Rest(Item { production, dot }), Kind::Intermediate),
        };
        for path in self.graph.paths(reduction.node, length, self.run)? {
            // An empty tail takes room in each family too.
            self.run.spend(reduction.children.len() - 1)?;
            let base = path.end();
            let start = if self.is_resolved { Start::Node(base) } else { Start::Level(self.graph.level(base)) };
            let node = *self.level.nodes.entry((found, start)).or_insert_with(|| self.sppf.add_node(kind));
            let children = chain(path.labels.iter().rev(), &reduction.children).copied().collect();
            let family = Family { production, children };
            if self.level.families.insert((node, family.clone())) {
                self.sppf.add_family(node, family);
            }
            let is_new = self.level.edges.insert((found, base));
            self.note_reduction(reduction, &path, found, is_new);
            match found {
                _ if !is_new => {}
                Found::Rule(rule) => {
                    self.push(base, Symbol::Rule(rule), node, self.table.goto(self.graph.state(base), rule));
                }
                Found::Rest(item) => {
                    let rest = Reduction { item, node: base, children: vec![node], top: None };
                    self.level.reductions.push_back(Pending::Pop(rest));
                }
            }
        }
        Ok(())
    }

    /// Adds an edge that is not there yet, and schedules the actions that it makes possible.
    fn push(&mut self, below: NodeId, symbol: Symbol, label: SppfId, state: StateId) {
        let (top, is_new) = self.graph.top(state, Some(symbol));
        self.graph.add_edge(top, below, label);
        if is_new {
            self.schedule_top(top);
        }
        // Whatever would start along an empty edge, a right-nulled reduction has done from the node under it.
        if self.graph.level(below) == self.graph.level(top) {
            return;
        }
        for item in self.table.reduced(state, self.run.peek(0)).filter(|item| item.dot > 0) {
            let children = chain([label], self.empty(top, item.rest(&self.names.cfg))).collect();
            let reduction = Reduction { item: item.previous(), node: below, children, top: Some(top) };
            self.level.reductions.push_back(Pending::Pop(reduction));
        }
    }

    /// Schedules the actions of a new node that pop nothing.
    fn schedule_top(&mut self, top: NodeId) {
        let (state, token) = (self.graph.state(top), self.run.peek(0));
        let shift = self.table.shift(state, token);
        if shift.is_none() && self.table.reduced(state, token).next().is_none() {
            self.note(top, || "dead end".to_owned());
        }
        self.level.shifts.extend(shift.map(|target| (top, target)));
        let nulled = self.table.reduced(state, token).filter(|item| item.dot == 0);
        let rules = nulled.map(|item| self.names.cfg.productions[item.production].rule).unique();
        self.level.reductions.extend(rules.map(|rule| Pending::Empty(top, rule)));
    }

    /// The ε-SPPFs of `symbols`, on `top`.
    fn empty(&mut self, top: NodeId, symbols: &[Symbol]) -> Vec<SppfId> {
        let context = self.is_resolved.then(|| (self.graph.state(top), self.run.peek(0)));
        self.epsilon.of(&mut self.sppf, symbols, context)
    }

    fn note(&mut self, top: NodeId, action: impl FnOnce() -> String) {
        self.run.note(|| [self.graph.stack_text(self.names, &[top])]);
        self.run.act(action);
    }

    /// Adds the line of `reduction` along `path`, before what it has found is pushed.
    fn note_reduction(&mut self, reduction: &Reduction, path: &Path, found: Found, is_new: bool) {
        let (names, graph, item, top) = (self.names, &self.graph, reduction.item, reduction.top);
        self.run.note(|| {
            let stack = graph.stack_text(names, &chain(top, path.nodes.iter().copied()).collect_vec());
            [if top.is_some() { stack } else { format!("{stack} [{}]", names.item(item)) }]
        });
        self.run.act(|| {
            let mut action = format!("reduce {}", names.numbered(item.production));
            let tail = &item.rest(&names.cfg)[1..];
            if top.is_some() && !tail.is_empty() {
                action += &format!(", with {} ⇒ ε", names.sequence(tail));
            }
            match found {
                Found::Rest(rest) => action += &format!(", as far as [{}]", names.item(rest)),
                Found::Rule(rule) if is_new && graph.has_top(self.table.goto(graph.state(path.end()), rule)) => {
                    action += MERGES;
                }
                Found::Rule(_) => {}
            }
            action + if is_new { "" } else { "  (another reading of the same text)" }
        });
    }
}
