//! Chains of unit reductions, remembered so that each costs one look-up.
//!
//! In a grammar with a rule for each level of precedence, most reductions only rename the symbol on top of the stack. Where
//! they end depends only on the first, the state under it and the token. Tables with no such reductions would be many
//! times as large, and an input meets only a few hundred chains, so these are found while it is parsed.

use alloc::vec::Vec;
use grammar_tables::grammar::{GrammarTables, HAS_INNER_NODES, HAS_MARKS, HAS_NODE};
use grammar_tables::lr::{Action, Gotos, LrTables};
use grammar_tables::{NodeKey, ProductionId, StateId, TokenKind};

/// The hash table has this power of two of buckets.
const BUCKET_BITS: u32 = 12;

/// With this many chains it starts again.
const MOST_CHAINS: usize = 1 << 13;

/// Ends the list of a bucket.
const NO_CHAIN: u16 = u16::MAX;

/// A hash table of chains.
pub(crate) struct Shortcuts<'t> {
    lr: &'t LrTables<'t>,
    /// It says which nodes a chain makes, if they matter.
    grammar: Option<&'t GrammarTables<'t>>,
    /// The newest chain of each bucket.
    buckets: Vec<u16>,
    chains: Vec<Shortcut>,
    productions: Vec<ProductionId>,
    nodes: Vec<NodeKey>,
}

/// Reductions that leave the stack as it was, but for the state on top. Two may push an empty helper and pop it again.
#[derive(Clone, Copy)]
pub(crate) struct Shortcut {
    /// The state after them, and its encoded action.
    pub top: StateId,
    pub action: u32,
    /// The gotos under the top, and the first production.
    key: u64,
    token: TokenKind,
    /// The chain before it in its bucket.
    older: u16,
    /// Where its parts of these two lists start and end.
    productions: (u32, u32),
    nodes: (u32, u32),
}

impl Shortcut {
    /// How many reductions it stands for.
    #[inline(always)]
    pub fn len(&self) -> usize {
        (self.productions.1 - self.productions.0) as usize
    }
}

impl<'t> Shortcuts<'t> {
    /// Allocates nothing.
    pub fn new(lr: &'t LrTables<'t>, grammar: Option<&'t GrammarTables<'t>>) -> Self {
        Self { lr, grammar, buckets: Vec::new(), chains: Vec::new(), productions: Vec::new(), nodes: Vec::new() }
    }

    /// The chain that starts with the unit production `first` before `token`, over a state with the gotos `under`.
    #[inline(always)]
    pub fn get(&mut self, under: Gotos, first: ProductionId, token: TokenKind) -> Shortcut {
        let key = u64::from(under.0) << 32 | u64::from(first.0);
        let hash = (key ^ u64::from(token) << 16).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let bucket = (hash >> (u64::BITS - BUCKET_BITS)) as usize;
        let mut next = self.buckets.get(bucket).copied().unwrap_or(NO_CHAIN);
        while let Some(chain) = self.chains.get(usize::from(next)) {
            if chain.key == key && chain.token == token {
                return *chain;
            }
            next = chain.older;
        }
        *self.add(bucket, key, token)
    }

    /// The productions of the chain that was got last, in order.
    #[inline(always)]
    pub fn productions(&self, chain: &Shortcut) -> &[ProductionId] {
        &self.productions[chain.productions.0 as usize..chain.productions.1 as usize]
    }

    /// The nodes that it makes, each the parent of the one before.
    #[inline(always)]
    pub fn nodes(&self, chain: &Shortcut) -> &[NodeKey] {
        &self.nodes[chain.nodes.0 as usize..chain.nodes.1 as usize]
    }

    /// Walks a chain on the tables, and remembers it. It ends before a ranked production, which the scouts must see,
    /// and before one that marks nodes.
    #[cold]
    fn add(&mut self, bucket: usize, key: u64, token: TokenKind) -> &Shortcut {
        if self.chains.is_empty() || self.chains.len() == MOST_CHAINS {
            self.start_again();
        }
        let (lr, grammar, under) = (self.lr, self.grammar, Gotos((key >> 32) as u32));
        let shape = |production: ProductionId| grammar.map_or(0, |it| it.shapes[production.0 as usize]);
        let (first_production, first_node) = (self.productions.len() as u32, self.nodes.len() as u32);
        let (mut top, mut action) = (StateId(0), Action::Reduce(ProductionId(key as u32)).encode());
        while let Action::Reduce(mut production) = Action::decode(action) {
            let (mut rule, len) = lr.production(production);
            if len == 0
                && shape(production) & (HAS_NODE | HAS_INNER_NODES) == 0
                && let Action::Reduce(next) = lr.action(lr.goto(top, rule), token)
                && let (outer, 2) = lr.production(next)
                && !lr.is_ranked(production)
                && !lr.is_ranked(next)
                && shape(next) & HAS_INNER_NODES == 0
                && (shape(next) & HAS_MARKS == 0 || grammar.is_some_and(|it| it.marks(next).all(|(at, _)| at == 1)))
            {
                self.productions.push(production);
                (production, rule) = (next, outer);
            } else if len != 1 || lr.is_ranked(production) || shape(production) & HAS_MARKS != 0 {
                break;
            }
            self.productions.push(production);
            let shape = shape(production);
            if let Some(grammar) = grammar.filter(|_| shape & HAS_INNER_NODES != 0) {
                grammar.inner_nodes(production).for_each(|(inner, _)| self.nodes.push(inner));
            }
            self.nodes.extend(grammar.filter(|_| shape & HAS_NODE != 0).map(|it| it.node(production, rule)));
            top = lr.goto_in(under, rule);
            action = lr.encoded_action(top, token);
        }

        let (productions, nodes) =
            ((first_production, self.productions.len() as u32), (first_node, self.nodes.len() as u32));
        let older = core::mem::replace(&mut self.buckets[bucket], self.chains.len() as u16);
        self.chains.push(Shortcut { top, action, key, token, older, productions, nodes });
        &self.chains[self.chains.len() - 1]
    }

    fn start_again(&mut self) {
        self.buckets = alloc::vec![NO_CHAIN; 1 << BUCKET_BITS];
        self.chains = Vec::with_capacity(128);
        (self.productions, self.nodes) = (Vec::with_capacity(1024), Vec::with_capacity(1024));
    }
}
