//! Chains of unit reductions, remembered so that each costs one look-up.
//!
//! In a grammar with a rule for each level of precedence, most reductions only rename the symbol on top of the stack. Where
//! they end depends only on the first, the state under it and the token. Tables with no such reductions would be many times as
//! large, and an input meets only a few hundred chains, so these are found while it is parsed.

use alloc::{vec, vec::Vec};
use grammar_tables::grammar::{GrammarTables, HAS_INNER_NODES, HAS_NODE};
use grammar_tables::lr::{Action, Gotos, LrTables, VACANT};
use grammar_tables::{ProductionId, RuleId, StateId, TokenKind};

/// The slots that the table starts with, and the most that it grows to. Each is a power of two.
const FEWEST_SLOTS: usize = 64;
const MOST_SLOTS: usize = 1 << 14;

/// A hash table of chains, with linear probing.
pub(crate) struct Shortcuts<'t> {
    lr: &'t LrTables<'t>,
    /// It says which nodes a chain makes, if they matter.
    grammar: Option<&'t GrammarTables<'t>>,
    slots: Vec<Shortcut>,
    /// How many more chains it takes until half of the slots are used.
    room: usize,
    productions: Vec<ProductionId>,
    rules: Vec<RuleId>,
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
    /// Where its parts of these two lists start and end.
    productions: (u32, u32),
    rules: (u32, u32),
}

const VACANT_SLOT: Shortcut =
    Shortcut { top: StateId(0), action: 0, key: 0, token: VACANT, productions: (0, 0), rules: (0, 0) };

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
        Self { lr, grammar, slots: Vec::new(), room: 0, productions: Vec::new(), rules: Vec::new() }
    }

    /// The chain that starts with the unit production `first` before `token`, over a state with the gotos `under`.
    #[inline(always)]
    pub fn get(&mut self, under: Gotos, first: ProductionId, token: TokenKind) -> Shortcut {
        let key = u64::from(under.0) << 32 | u64::from(first.0);
        let mut slot = self.home(key, token);
        if !self.slots.get(slot).is_some_and(|found| found.key == key && found.token == token) {
            slot = self.find_or_add(key, token);
        }
        self.slots[slot]
    }

    /// The productions of the chain that was got last, in order.
    #[inline(always)]
    pub fn productions(&self, chain: &Shortcut) -> &[ProductionId] {
        &self.productions[chain.productions.0 as usize..chain.productions.1 as usize]
    }

    /// The rules that it makes nodes of, each the parent of the one before.
    #[inline(always)]
    pub fn rules(&self, chain: &Shortcut) -> &[RuleId] {
        &self.rules[chain.rules.0 as usize..chain.rules.1 as usize]
    }

    #[inline(always)]
    fn home(&self, key: u64, token: TokenKind) -> usize {
        let hash = (key ^ u64::from(token) << 16).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48;
        hash as usize & self.slots.len().wrapping_sub(1)
    }

    /// The slot that has a chain, or the vacant one where it belongs.
    fn probe(&self, key: u64, token: TokenKind) -> usize {
        let mut slot = self.home(key, token);
        while let other = &self.slots[slot]
            && other.token != VACANT
            && (other.key != key || other.token != token)
        {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    #[inline(never)]
    fn find_or_add(&mut self, key: u64, token: TokenKind) -> usize {
        if self.room == 0 {
            self.make_room();
        }
        let slot = self.probe(key, token);
        if self.slots[slot].token == VACANT {
            self.slots[slot] = self.follow(key, token);
            self.room -= 1;
        }
        slot
    }

    /// Makes the table four times as large, or empties it if it may not grow.
    #[cold]
    fn make_room(&mut self) {
        let count = (self.slots.len() * 4).clamp(FEWEST_SLOTS, MOST_SLOTS);
        let old = core::mem::replace(&mut self.slots, vec![VACANT_SLOT; count]);
        self.room = count / 2;
        if old.len() == count {
            self.productions.clear();
            return self.rules.clear();
        }
        for shortcut in &old {
            if shortcut.token != VACANT {
                let slot = self.probe(shortcut.key, shortcut.token);
                self.slots[slot] = *shortcut;
                self.room -= 1;
            }
        }
    }

    /// Walks a chain on the tables.
    fn follow(&mut self, key: u64, token: TokenKind) -> Shortcut {
        let (lr, grammar, under) = (self.lr, self.grammar, Gotos((key >> 32) as u32));
        let shape = |production: ProductionId| grammar.map_or(0, |it| it.shapes[production.0 as usize]);
        let (first_production, first_rule) = (self.productions.len() as u32, self.rules.len() as u32);
        let (mut top, mut action) = (StateId(0), Action::Reduce(ProductionId(key as u32)));
        while let Action::Reduce(mut production) = action {
            let (mut rule, len) = lr.production(production);
            if len == 0
                && shape(production) == 0
                && let Action::Reduce(next) = lr.action(lr.goto(top, rule), token)
                && let (outer, 2) = lr.production(next)
                && shape(next) & HAS_INNER_NODES == 0
            {
                self.productions.push(production);
                (production, rule) = (next, outer);
            } else if len != 1 {
                break;
            }
            self.productions.push(production);
            if let Some(grammar) = grammar.filter(|_| shape(production) & HAS_INNER_NODES != 0) {
                grammar.inner_nodes(production).for_each(|(inner, _)| self.rules.push(inner));
            }
            if shape(production) & HAS_NODE != 0 {
                self.rules.push(rule);
            }
            top = lr.goto_in(under, rule);
            action = lr.action(top, token);
        }
        let (productions, rules) =
            ((first_production, self.productions.len() as u32), (first_rule, self.rules.len() as u32));
        Shortcut { top, action: action.encode(), key, token, productions, rules }
    }
}
