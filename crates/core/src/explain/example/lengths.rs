//! How short an input can be: the estimates that steer the searches.

use grammar_automata::lr::{Automaton, Item, StateId};
use grammar_cfg::{Cfg, Collect, Id, IndexVec, ProductionId, RuleId, Sets, Shortest, Symbol, TokenId, TokenSet, graph};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Longer than any example. Lengths stop here, so that their sums cannot overflow.
const FAR: usize = 1 << 16;

/// What `@error` and `@end` count for, so that an example has them only where it must.
const ERROR_LENGTH: usize = 50;

pub(super) struct Lengths {
    pub shortest: Shortest,
    /// The tokens in each production's shortest sentence.
    pub of_production: IndexVec<ProductionId, usize>,
    /// The tokens that can start each production, and whether it can be empty.
    pub first: IndexVec<ProductionId, (TokenSet, bool)>,
    /// Greater for a rule than for those that it can start with, recursion aside.
    pub height: IndexVec<RuleId, usize>,
    avoided: [Option<TokenId>; 2],
    /// For each token, and then each rule, the items at which it can start a production.
    corners: Vec<Vec<Item>>,
    /// The fewest tokens around a rule that begins in a state, in the order of the state's gotos.
    around_gotos: IndexVec<StateId, Vec<(RuleId, usize)>>,
    /// The fewest tokens around the production of each kernel item.
    around_kernels: IndexVec<StateId, Vec<usize>>,
}

/// For each rule that can start with one token: the length of the shortest such sentence, and the item before
/// the symbol that holds the token.
pub(super) type Starting = IndexVec<RuleId, Option<(usize, Item)>>;

impl Lengths {
    pub fn new(cfg: &Cfg, sets: &Sets, automaton: &Automaton) -> Self {
        let states = || automaton.states.iter();
        let first = |symbols: &[Symbol]| (sets.first_of(symbols), sets.nullable_of(symbols));
        let mut lengths = Lengths {
            shortest: Shortest::new(cfg),
            of_production: IndexVec::default(),
            first: cfg.productions.iter().map(|production| first(&production.symbols)).collect(),
            height: IndexVec::filled(0, cfg.rules.len()),
            avoided: [cfg.error_token(), cfg.end_marker()],
            corners: vec![Vec::new(); cfg.tokens.len() + cfg.rules.len()],
            around_gotos: states().map(|state| state.gotos().map_vec(|(rule, _)| (rule, usize::MAX))).collect(),
            around_kernels: states().map(|state| vec![usize::MAX; state.kernel.len()]).collect(),
        };
        lengths.of_production = cfg.productions.iter().map(|production| lengths.of_all(&production.symbols)).collect();
        lengths.find_corners(cfg, sets);
        lengths.measure_contexts(cfg, automaton);
        lengths
    }

    /// The tokens in the shortest sentence of `symbol`.
    pub fn of(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Token(token) if Some(token) == self.avoided[0] || Some(token) == self.avoided[1] => ERROR_LENGTH,
            Symbol::Token(_) => 1,
            Symbol::Rule(rule) => {
                self.shortest.length[rule].min(FAR) + if self.shortest.needs_error[rule] { ERROR_LENGTH } else { 0 }
            }
        }
    }

    pub fn of_all(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().map(|&symbol| self.of(symbol)).sum()
    }

    /// The tokens of the production of `item`, apart from those of the symbol after the dot.
    pub fn beside(&self, cfg: &Cfg, item: Item) -> usize {
        self.of_production[item.production] - self.of(cfg.productions[item.production].symbols[item.dot])
    }

    /// The fewest tokens around the production of `item`, in an input that has the item in `state`.
    pub fn around(&self, cfg: &Cfg, automaton: &Automaton, state: StateId, item: Item) -> usize {
        if item.dot == 0 {
            return self.around_gotos[state][self.goto_position(state, cfg.productions[item.production].rule)].1;
        }
        self.around_kernels[state][kernel_position(automaton, state, item)]
    }

    /// The shortest sentences that start with `token`.
    pub fn starting_with(&self, cfg: &Cfg, token: TokenId) -> Starting {
        let mut starting: Starting = IndexVec::filled(None, cfg.rules.len());
        let mut queue = BinaryHeap::new();
        let offer = |queue: &mut BinaryHeap<_>, corner: usize, length: usize| {
            for &item in &self.corners[corner] {
                queue.push(Reverse((length + self.beside(cfg, item), item)));
            }
        };
        offer(&mut queue, token.index(), 1);
        while let Some(Reverse((length, item))) = queue.pop() {
            let rule = cfg.productions[item.production].rule;
            if starting[rule].is_none() {
                starting[rule] = Some((length, item));
                offer(&mut queue, cfg.tokens.len() + rule.index(), length);
            }
        }
        starting
    }

    fn find_corners(&mut self, cfg: &Cfg, sets: &Sets) {
        let mut starts_with = vec![Vec::new(); cfg.rules.len()];
        for (production, written) in cfg.all_productions() {
            for (dot, &symbol) in sets.left_corners(&written.symbols).iter().enumerate() {
                let corner = match symbol {
                    Symbol::Token(token) => token.index(),
                    Symbol::Rule(rule) => {
                        starts_with[written.rule.index()].push(rule.index());
                        cfg.tokens.len() + rule.index()
                    }
                };
                self.corners[corner].push(Item { production, dot });
            }
        }
        for (height, rule) in graph::leaves_first(&graph::components(&starts_with)).into_iter().enumerate() {
            self.height[RuleId::new(rule)] = height;
        }
    }

    /// Dijkstra's algorithm over the gotos. What is around a production stays the same as its dot moves.
    fn measure_contexts(&mut self, cfg: &Cfg, automaton: &Automaton) {
        let mut queue = BinaryHeap::new();
        automaton.starts.iter().zip(&cfg.entries).for_each(|(&state, &rule)| queue.push(Reverse((0, state, rule))));
        while let Some(Reverse((around, origin, rule))) = queue.pop() {
            let position = self.goto_position(origin, rule);
            if self.around_gotos[origin][position].1 != usize::MAX {
                continue;
            }
            self.around_gotos[origin][position].1 = around;
            for &production in &cfg.rules[rule].productions {
                let (mut state, mut item) = (origin, Item { production, dot: 0 });
                for &symbol in &cfg.productions[production].symbols {
                    if let Symbol::Rule(inner) = symbol {
                        queue.push(Reverse((around + self.beside(cfg, item), state, inner)));
                    }
                    state = automaton.goto(state, symbol).expect("a state has a transition for each of its items");
                    item.dot += 1;
                    let known = &mut self.around_kernels[state][kernel_position(automaton, state, item)];
                    if *known != usize::MAX {
                        break;
                    }
                    *known = around;
                }
            }
        }
    }

    fn goto_position(&self, state: StateId, rule: RuleId) -> usize {
        self.around_gotos[state].partition_point(|(earlier, _)| earlier.0 < rule.0)
    }
}

fn kernel_position(automaton: &Automaton, state: StateId, item: Item) -> usize {
    match automaton.states[state].kernel.as_slice() {
        [_] => 0,
        kernel => kernel.partition_point(|earlier| *earlier < item),
    }
}
