//! The LR(0) states, with empty lookaheads.
//!
//! Items and symbols are plain numbers here: an item's successor is the next number, and rules come after tokens.

use super::budget::{STATE_BUDGET, STEP_BUDGET};
use super::{Automaton, Goal, Item, Reduction, State, StateId};
use grammar_cfg::{
    Budget, Cfg, Collect, IndexVec, Map, RuleId, Symbol, TokenId, TokenSet, TooLarge, sort_numbers, sorted_set,
};

/// The symbol after the dot of a complete item.
const NO_SYMBOL: u32 = u32::MAX;

/// How many items an entry's imaginary production has.
const GOAL_ITEMS: usize = 3;

pub(super) fn build(cfg: &Cfg) -> Result<Automaton, TooLarge> {
    let items = Items::new(cfg);
    let mut kernels = Kernels { list: Vec::new(), of_one: vec![None; items.next.len()], of_several: Map::default() };
    let starts = (0..cfg.entries.len()).map_vec(|entry| kernels.state(&[(entry * GOAL_ITEMS) as u32]));
    let mut successors = Successors::new(cfg);
    let mut states: IndexVec<StateId, State> = IndexVec::default();
    let mut budget = Budget(STEP_BUDGET);
    let no_tokens = TokenSet::empty();
    while let Some(kernel) = kernels.list.get_mut(states.len()).map(std::mem::take) {
        let closure = successors.close(&items, &kernel, states.next_id());
        budget.spend(closure.len())?;
        let mut complete = successors.advance(&items, &closure);
        sort_numbers(&mut complete);
        let reductions = complete.iter().filter_map(|&item| items.written(item)).map(|item| Reduction {
            production: item.production,
            lookahead: no_tokens.clone(),
            banned: no_tokens.clone(),
        });
        let first = kernel[0] as usize;
        states.push(State {
            kernel: kernel.iter().filter_map(|&item| items.written(item)).collect_vec(),
            goal: (first < items.goal_count).then_some(Goal { entry: first / GOAL_ITEMS, dot: first % GOAL_ITEMS }),
            transitions: successors.take_transitions(&mut kernels),
            removed_shifts: no_tokens.clone(),
            reductions: reductions.collect_vec(),
        });
        if kernels.list.len() > STATE_BUDGET {
            return Err(TooLarge);
        }
    }
    Ok(Automaton::new(states, starts))
}

/// Every item, numbered: those of the goals, then the rest in their own order.
struct Items {
    goal_count: usize,
    written: Vec<Item>,
    /// The symbol after each item's dot.
    next: Vec<u32>,
    /// For each symbol, the items at the start of its productions.
    predicted: Vec<Vec<u32>>,
}

impl Items {
    fn new(cfg: &Cfg) -> Self {
        let number = |symbol| match symbol {
            Symbol::Token(TokenId(token)) => token,
            Symbol::Rule(RuleId(rule)) => cfg.tokens.len() as u32 + rule,
        };
        let goal = |&entry| [number(Symbol::Rule(entry)), TokenId::END.0, NO_SYMBOL];
        let mut next = cfg.entries.iter().map_vec(goal).into_flattened();
        let (goal_count, mut written) = (next.len(), Vec::new());
        let mut predicted = vec![Vec::new(); cfg.tokens.len() + cfg.rules.len()];
        for id in sorted_set(cfg.live_productions()) {
            let production = &cfg.productions[id];
            predicted[number(Symbol::Rule(production.rule)) as usize].push(next.len() as u32);
            for dot in 0..=production.symbols.len() {
                next.push(production.symbols.get(dot).map_or(NO_SYMBOL, |&symbol| number(symbol)));
                written.push(Item { production: id, dot });
            }
        }
        Items { goal_count, written, next, predicted }
    }

    fn written(&self, item: u32) -> Option<Item> {
        (item as usize).checked_sub(self.goal_count).map(|index| self.written[index])
    }
}

/// The states found so far, by their kernels. Most kernels are one item, and those need no hashing.
struct Kernels {
    list: Vec<Vec<u32>>,
    of_one: Vec<Option<StateId>>,
    of_several: Map<Vec<u32>, StateId>,
}

impl Kernels {
    fn state(&mut self, kernel: &[u32]) -> StateId {
        let known = match *kernel {
            [item] => self.of_one.as_slice()[item as usize],
            _ => self.of_several.get(kernel).copied(),
        };
        if let Some(state) = known {
            return state;
        }
        let state = StateId(self.list.len() as u32);
        self.list.push(kernel.to_vec());
        match *kernel {
            [item] => self.of_one[item as usize] = Some(state),
            _ => _ = self.of_several.insert(kernel.to_vec(), state),
        }
        state
    }
}

/// Room for working out the successors of one state after another.
struct Successors {
    token_count: u32,
    /// For each symbol, the last state whose closure took in its productions.
    predicted_in: Vec<u32>,
    /// For each symbol, the kernel that it leads to.
    kernels: Vec<Vec<u32>>,
    /// A bit for each symbol whose kernel is not empty. Reading them in order saves a sort.
    symbols: Vec<u64>,
}

impl Successors {
    fn new(cfg: &Cfg) -> Self {
        let count = cfg.tokens.len() + cfg.rules.len();
        Successors {
            token_count: cfg.tokens.len() as u32,
            predicted_in: vec![u32::MAX; count],
            kernels: vec![Vec::new(); count],
            symbols: vec![0; count.div_ceil(64)],
        }
    }

    fn close(&mut self, items: &Items, kernel: &[u32], state: StateId) -> Vec<u32> {
        let (next, predicted_in) = (items.next.as_slice(), self.predicted_in.as_mut_slice());
        let (mut closure, mut done) = (kernel.to_vec(), 0);
        while done < closure.len() {
            let symbol = next[closure.as_slice()[done] as usize];
            if symbol >= self.token_count && symbol != NO_SYMBOL && predicted_in[symbol as usize] != state.0 {
                predicted_in[symbol as usize] = state.0;
                closure.extend_from_slice(&items.predicted[symbol as usize]);
            }
            done += 1;
        }
        closure
    }

    /// Moves each item over its next symbol, and gives those that have none.
    fn advance(&mut self, items: &Items, closure: &[u32]) -> Vec<u32> {
        let (next, kernels, symbols) = (&*items.next, &mut *self.kernels, &mut *self.symbols);
        let mut complete = Vec::new();
        for &item in closure {
            let symbol = next[item as usize];
            if symbol == NO_SYMBOL {
                complete.push(item);
            } else {
                kernels[symbol as usize].push(item + 1);
                symbols[symbol as usize / 64] |= 1 << (symbol % 64);
            }
        }
        complete
    }

    fn take_transitions(&mut self, known: &mut Kernels) -> Vec<(Symbol, StateId)> {
        let mut transitions = Vec::new();
        let kernels = self.kernels.as_mut_slice();
        for (block, bits) in self.symbols.iter_mut().enumerate() {
            while *bits != 0 {
                let number = block as u32 * 64 + bits.trailing_zeros();
                *bits &= *bits - 1;
                let kernel = &mut kernels[number as usize];
                if kernel.len() > 1 {
                    sort_numbers(kernel);
                }
                let symbol = match number.checked_sub(self.token_count) {
                    Some(rule) => Symbol::Rule(RuleId(rule)),
                    None => Symbol::Token(TokenId(number)),
                };
                transitions.push((symbol, known.state(kernel)));
                kernel.clear();
            }
        }
        transitions
    }
}
