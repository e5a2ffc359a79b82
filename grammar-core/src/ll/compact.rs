//! Merges the routines of a plan that would be the same code, which is less for the compiler to check.
//!
//! Multiplying out makes many productions that differ only in the names of their symbols. A parser that builds
//! values cannot tell them apart. One that builds the tree as written could, so the result is not for the tool.

use super::{Item, Plan, merge};
use crate::analysis::Spanned;
use crate::cfg::{Cfg, Meaning, ProductionId, Step, Symbol};
use crate::values::{Build, TypeId};
use std::collections::HashMap;

/// All that running actions needs to know of a symbol.
#[derive(PartialEq, Eq, Hash)]
struct Storage {
    value: Option<TypeId>,
    has_span: bool,
    is_token: bool,
}

/// A step of what completing a production does to the pending values.
#[derive(PartialEq, Eq, Hash)]
enum Deed<'c> {
    Hold(Storage),
    Make { result: Storage, length: usize, build: &'c Build, adds_height: bool },
}

/// A plan that runs the same actions on the same values.
pub fn compact(cfg: &Cfg, spanned: &Spanned, plan: &Plan) -> Plan {
    let (mut plan, mut symbols, mut productions) = (plan.clone(), HashMap::new(), HashMap::new());
    for routine in plan.routines.iter_mut() {
        for input in &mut routine.inputs {
            *input = *symbols.entry(storage(cfg, spanned, *input)).or_insert(*input);
        }
        for item in routine.alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
            if let Item::Reduce(id) = item {
                *id = *productions.entry((cfg.productions[*id].rule, deeds(cfg, spanned, *id))).or_insert(*id);
            }
        }
    }
    merge::merge(&mut plan);
    plan
}

/// `productions` in groups that do the same to the pending values, in the order of their first members.
pub fn alike_productions(cfg: &Cfg, spanned: &Spanned, productions: &[ProductionId]) -> Vec<Vec<ProductionId>> {
    let (mut groups, mut numbers) = (Vec::new(), HashMap::new());
    for &id in productions {
        let number = *numbers.entry(deeds(cfg, spanned, id)).or_insert(groups.len());
        groups.resize(groups.len().max(number + 1), Vec::new());
        groups[number].push(id);
    }
    groups
}

fn storage(cfg: &Cfg, spanned: &Spanned, symbol: Symbol) -> Storage {
    Storage {
        value: cfg.value(symbol),
        has_span: spanned.contains(symbol),
        is_token: matches!(symbol, Symbol::Token(_)),
    }
}

fn deeds<'c>(cfg: &'c Cfg, spanned: &Spanned, id: ProductionId) -> Vec<Deed<'c>> {
    let deed = |step| match step {
        Step::Symbol(symbol) => Deed::Hold(storage(cfg, spanned, symbol)),
        Step::Reduce(base) => {
            let production = &cfg.productions[base];
            Deed::Make {
                result: storage(cfg, spanned, Symbol::Rule(production.rule)),
                length: production.symbols.len(),
                build: production.build().expect("a step reduces a base production"),
                adds_height: cfg.rules[production.rule].kind.is_some(),
            }
        }
    };
    let production = &cfg.productions[id];
    match &production.meaning {
        Meaning::Multiplied(steps) => steps.iter().copied().map(deed).collect(),
        Meaning::Base(_) => {
            production.symbols.iter().map(|&symbol| Step::Symbol(symbol)).chain([Step::Reduce(id)]).map(deed).collect()
        }
    }
}
