//! One tree of an input, and the ways to read it. Nothing here recurses.

use grammar_core::cfg::{Cfg, ProductionId, RuleId, Step, Symbol};
use grammar_core::notation::Grammar;
use grammar_drivers::{Token, literal};

/// A tree over the tokens of an input.
#[derive(Default)]
pub struct Derivation {
    /// Its leaves and base productions, children first.
    pub steps: Vec<Step>,
    /// The token of each leaf.
    pub tokens: Vec<Token>,
}

/// An order in which a list of productions spells a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Parents first: the leftmost derivation.
    Left,
    /// Children first: the order of the reductions.
    Right,
}

/// A step of a walk over the tree of the grammar as written, which has no helpers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit {
    /// The start of a node.
    Enter(ProductionId),
    /// A leaf.
    Token(Token),
    /// The end of a node.
    Leave(ProductionId),
}

impl Derivation {
    /// The tree of `root` that `productions` spell over `tokens`. They may be inlined ones.
    pub fn new(
        cfg: &Cfg,
        root: RuleId,
        order: Order,
        mut productions: Vec<ProductionId>,
        tokens: Vec<Token>,
    ) -> Derivation {
        // Read backwards, the reductions are the rightmost derivation.
        if order == Order::Left {
            productions.reverse();
        }
        let (mut steps, mut pending) = (Vec::new(), vec![Step::Symbol(Symbol::Rule(root))]);
        while let Some(step) = pending.pop() {
            if let Step::Symbol(Symbol::Rule(_)) = step {
                let inner = cfg.steps(productions.pop().expect("a production for each node"));
                if order == Order::Left { pending.extend(inner.into_iter().rev()) } else { pending.extend(inner) }
            } else {
                steps.push(step);
            }
        }
        if order == Order::Right {
            steps.reverse();
        }
        Derivation { steps, tokens }
    }

    /// The walk from left to right.
    pub fn visits(&self, cfg: &Cfg) -> Vec<Visit> {
        let mut tokens = self.tokens.iter().rev();
        // The steps are read backwards. Each open node counts the children that it still waits for.
        let (mut visits, mut open) = (Vec::new(), Vec::<(ProductionId, usize)>::new());
        let is_written = |production: ProductionId| cfg.rules[cfg.productions[production].rule].kind.is_some();
        for &step in self.steps.iter().rev() {
            if let Some((_, children)) = open.last_mut() {
                *children -= 1;
            }
            match step {
                Step::Symbol(_) => visits.extend(tokens.next().copied().map(Visit::Token)),
                Step::Reduce(production) => {
                    visits.extend(is_written(production).then_some(Visit::Leave(production)));
                    open.push((production, cfg.productions[production].symbols.len()));
                }
            }
            while let Some((production, _)) = open.pop_if(|(_, children)| *children == 0) {
                visits.extend(is_written(production).then_some(Visit::Enter(production)));
            }
        }
        visits.reverse();
        visits
    }

    /// The numbers of the alternatives, counted from 1 in the order of the file.
    pub fn numbers(&self, grammar: &Grammar, cfg: &Cfg, order: Order) -> Vec<usize> {
        let firsts = first_numbers(grammar);
        let number = |visit| match (visit, order) {
            (Visit::Enter(production), Order::Left) | (Visit::Leave(production), Order::Right) => {
                let origin = cfg.productions[production].origin;
                Some(firsts[origin.rule] + origin.alternative)
            }
            _ => None,
        };
        self.visits(cfg).into_iter().filter_map(number).collect()
    }

    /// How many rules high the tree is.
    pub fn height(&self, cfg: &Cfg) -> usize {
        let (mut depth, mut height) = (0, 0);
        for visit in self.visits(cfg) {
            match visit {
                Visit::Enter(_) => (depth, height) = (depth + 1, height.max(depth + 1)),
                Visit::Leave(_) => depth -= 1,
                Visit::Token(_) => {}
            }
        }
        height
    }

    /// `(rule child "token" …)`, for a derivation of `input`.
    pub fn sexpr(&self, cfg: &Cfg, input: impl AsRef<[u8]>) -> String {
        let mut text = String::new();
        for visit in self.visits(cfg) {
            match visit {
                Visit::Enter(production) => {
                    text.extend([" (", cfg.rules[cfg.productions[production].rule].plain_name()])
                }
                Visit::Token(token) => text.extend([" ", &literal(token.text(input.as_ref()), cfg.is_bytes)]),
                Visit::Leave(_) => text.push(')'),
            }
        }
        text.split_off(1)
    }
}

/// For each written rule, the number of its first alternative. They count from 1, in the order of the file.
pub fn first_numbers(grammar: &Grammar) -> Vec<usize> {
    let numbers =
        grammar.rules.iter().scan(1, |next, rule| Some(std::mem::replace(next, *next + rule.alternatives.len())));
    numbers.collect()
}
