//! What completing a production does to a tree: the nodes that it makes, and those that it marks.

use grammar_cfg::{
    Cfg, Collect, Id, IndexVec, Meaning, Production, ProductionId, RuleId, Sets, Step, Symbol, TokenSource, graph,
};
use grammar_tables::NodeKey;
use std::ops::{Range, RangeInclusive};

/// What completing a production does to a tree, in this order.
pub struct Reduction {
    /// The positions of the symbols whose nodes it marks, and what it adds to each.
    pub marks: Vec<(usize, u32)>,
    /// The nodes of the rules that are inlined into it, children first, each with the symbols that it covers.
    pub inner: Vec<(NodeKey, Range<usize>)>,
    /// Its own node, unless its rule is a helper.
    pub node: Option<NodeKey>,
}

/// A rule that has been inlined into a production.
pub(crate) struct Part {
    pub rule: RuleId,
    /// The symbols of the production that it covers.
    pub symbols: Range<usize>,
}

impl Reduction {
    /// That of a production of any kind.
    pub fn of(cfg: &Cfg, id: ProductionId) -> Self {
        // An entry of the stack lists what stands in it under no node yet: symbols, and after them inner nodes.
        let length = cfg.productions[id].symbols.len();
        let (mut stack, mut marks, mut keys, mut shifted) = (Vec::new(), vec![0; length], Vec::new(), 0..);
        for step in cfg.steps(id) {
            let Step::Reduce(base) = step else {
                stack.push(Vec::from_iter(shifted.next()));
                continue;
            };
            let production = &cfg.productions[base];
            let children = stack.split_off(stack.len() - production.symbols.len());
            production.marks.iter().for_each(|&(at, mark)| children[at].iter().for_each(|&it| marks[it] += mark));
            stack.push(children.concat());
            if cfg.rules[production.rule].kind.is_some() {
                *stack.last_mut().expect("it was just pushed") = vec![marks.len()];
                keys.push(key(cfg, base));
                marks.push(0);
            }
        }
        let node = cfg.rules[cfg.productions[id].rule].kind.and_then(|_| keys.pop());
        let shown = parts(cfg, &cfg.productions[id]).into_iter().filter(|part| cfg.rules[part.rule].kind.is_some());
        let inner = shown.enumerate().map_vec(|(at, part)| (keys[at].marked(marks[length + at]), part.symbols));
        Reduction { marks: marks.into_iter().take(length).enumerate().filter(|it| it.1 > 0).collect_vec(), inner, node }
    }
}

/// That of the node of a base production.
fn key(cfg: &Cfg, base: ProductionId) -> NodeKey {
    NodeKey(if cfg.has_views { cfg.rules.len() as u32 + base.0 } else { cfg.productions[base].rule.0 })
}

/// The keys by which the views of a grammar know its nodes.
pub struct Keys<'c> {
    cfg: &'c Cfg,
    /// By rule: its first and its last base production, between which it has all.
    bases: IndexVec<RuleId, Option<[ProductionId; 2]>>,
}

impl<'c> Keys<'c> {
    /// Those of a `cfg` that has views.
    pub fn new(cfg: &'c Cfg) -> Self {
        let mut bases = IndexVec::filled(None, cfg.rules.len());
        for (id, production) in cfg.productions.entries().filter(|(_, production)| production.build().is_some()) {
            bases[production.rule].get_or_insert([id; 2])[1] = id;
        }
        Self { cfg, bases }
    }

    /// Those that a node of `symbol` has with a `mark`. For a rule, there is one for each alternative in turn.
    pub fn of(&self, symbol: Symbol, mark: u32) -> RangeInclusive<u32> {
        let [first, last] = match symbol {
            Symbol::Token(token) if matches!(self.cfg.tokens[token].source, TokenSource::Error) => [NodeKey::ERROR; 2],
            Symbol::Token(token) => [NodeKey::token(token.0 as u16); 2],
            Symbol::Rule(rule) => self.bases[rule].expect("a rule has an alternative").map(|base| key(self.cfg, base)),
        };
        first.marked(mark).0..=last.marked(mark).0
    }
}

/// Whether each inner node can be put in after the skipped text that follows it has been placed.
///
/// By then the empty symbols at its end have gone past that text, so it needs a token to find its place by, and those
/// symbols must have no nodes. Where the tables fork, some inputs still need a derivation. So that both ways give the same
/// tree, the latter must then hold of inlined helpers too.
pub(crate) fn can_be_inserted(cfg: &Cfg, is_deterministic: bool) -> bool {
    if !cfg.productions.iter().any(|production| matches!(production.meaning, Meaning::Inlined(_))) {
        return true;
    }
    let sets = Sets::new(cfg);
    let has_empty_nodes = with_empty_nodes(cfg, &sets);
    let (mut all_end_in_tokens, mut all_are_exact) = (is_deterministic && cfg.error_token().is_none(), true);
    for production in cfg.productions.iter() {
        for Part { rule, symbols } in parts(cfg, production) {
            let (symbols, is_shown) = (&production.symbols[symbols], cfg.rules[rule].kind.is_some());
            let tail = symbols.iter().rposition(|&symbol| !sets.is_nullable(symbol)).map_or(0, |last| last + 1);
            all_end_in_tokens &= !is_shown || (tail > 0 && tail == symbols.len());
            all_are_exact &= (!is_shown || tail > 0) && !is_any_of(&symbols[tail..], &has_empty_nodes);
        }
    }
    all_end_in_tokens || all_are_exact
}

/// The rules that have been inlined into `production`, children first.
pub(crate) fn parts(cfg: &Cfg, production: &Production) -> Vec<Part> {
    let Meaning::Inlined(steps) = &production.meaning else { return Vec::new() };
    let (mut parts, mut firsts, mut position) = (Vec::new(), Vec::new(), 0);
    for &step in &steps[..steps.len() - 1] {
        let mut first = position;
        match step {
            Step::Symbol(_) => position += 1,
            Step::Reduce(base) => {
                let Production { rule, symbols, .. } = &cfg.productions[base];
                first = firsts.drain(firsts.len() - symbols.len()..).next().unwrap_or(position);
                parts.push(Part { rule: *rule, symbols: first..position });
            }
        }
        firsts.push(first);
    }
    parts
}

/// By rule: whether it can have a node and no token.
fn with_empty_nodes(cfg: &Cfg, sets: &Sets) -> IndexVec<RuleId, bool> {
    let (mut shown, mut users) = (Vec::new(), vec![Vec::new(); cfg.rules.len()]);
    for production in cfg.productions.iter().filter(|it| sets.nullable_of(&it.symbols)) {
        shown.extend(cfg.rules[production.rule].kind.map(|_| production.rule));
        production.rules().for_each(|used| users[used.index()].push(production.rule));
    }
    graph::reachable(&users, shown)
}

fn is_any_of(symbols: &[Symbol], rules: &IndexVec<RuleId, bool>) -> bool {
    symbols.iter().any(|symbol| symbol.rule().is_some_and(|rule| rules[rule]))
}
