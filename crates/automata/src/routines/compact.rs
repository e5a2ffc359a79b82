//! Merges the routines of a program that would be the same code, which is less for the compiler to check.
//!
//! Multiplying out makes many productions that differ only in the names of their symbols. A parser that builds
//! values cannot tell them apart. One that builds the tree as written could, so the result is not for the tool.

use super::merge;
use super::program::{Op, Program};
use grammar_cfg::analysis::Spanned;
use grammar_cfg::cfg::{Cfg, Meaning, ProductionId, Step, Symbol};
use grammar_cfg::values::{Build, TypeId};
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

/// A program that runs the same actions on the same values.
pub fn compact(cfg: &Cfg, spanned: &Spanned, program: &Program) -> Program {
    let (mut program, mut symbols, mut productions) = (program.clone(), HashMap::new(), HashMap::new());
    for routine in program.routines.iter_mut() {
        for input in &mut routine.inputs {
            *input = *symbols.entry(storage(cfg, spanned, *input)).or_insert(*input);
        }
        for op in routine.alternatives.iter_mut().flat_map(|alternative| &mut alternative.ops) {
            if let Op::Reduce(id) = op {
                *id = *productions.entry((cfg.productions[*id].rule, deeds(cfg, spanned, *id))).or_insert(*id);
            }
        }
    }
    merge::merge(&mut program);
    program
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
        Meaning::Inlined(steps) => steps.iter().copied().map(deed).collect(),
        Meaning::Base(_) => {
            production.symbols.iter().map(|&symbol| Step::Symbol(symbol)).chain([Step::Reduce(id)]).map(deed).collect()
        }
    }
}
