//! Merges the routines of a program that would be the same code, which is less for the compiler to check.
//!
//! Inlining makes many productions that differ only in the names of their symbols. A parser that builds
//! values cannot tell them apart.

use super::{Op, Program, merge};
use grammar_cfg::{Build, Cfg, Collect, Map, ProductionId, RuleId, Spanned, Step, Symbol, TypeId};

/// All that running actions needs to know of a symbol.
#[derive(PartialEq, Eq, Hash)]
struct Storage {
    value: Option<TypeId>,
    has_span: bool,
    is_token: bool,
}

/// A step of what completing a production does to the pending values.
#[derive(PartialEq, Eq, Hash)]
enum ValueStep<'c> {
    Hold { symbol: Storage, has_node: bool },
    Make { result: Storage, length: usize, build: &'c Build, shown: Option<RuleId> },
    Record { alternative: Option<ProductionId>, marks: &'c [(usize, u32)] },
}

/// A program that runs the same actions on the same values, and if it `shows_rules`, builds the same tree.
pub fn compact(cfg: &Cfg, spanned: &Spanned, program: &Program, shows_rules: bool) -> Program {
    let (mut program, mut symbols, mut productions) = (program.clone(), Map::default(), Map::default());
    for routine in program.routines.iter_mut() {
        for input in &mut routine.inputs {
            *input = *symbols.or_insert(storage(cfg, spanned, *input), *input);
        }
        for op in routine.ops_mut() {
            if let Op::Reduce(id) = op {
                *id = *productions
                    .or_insert((cfg.productions[*id].rule, value_steps(cfg, spanned, *id, shows_rules)), *id);
            }
        }
    }
    merge::merge(&mut program);
    program
}

/// `productions` in groups that do the same to the pending values, in the order of their first members.
pub fn alike_productions(cfg: &Cfg, spanned: &Spanned, productions: &[ProductionId]) -> Vec<Vec<ProductionId>> {
    let mut groups = Map::default();
    for &id in productions {
        groups.or_insert(value_steps(cfg, spanned, id, false), Vec::new()).push(id);
    }
    groups.into_values()
}

fn storage(cfg: &Cfg, spanned: &Spanned, symbol: Symbol) -> Storage {
    Storage {
        value: cfg.value(symbol),
        has_span: spanned.contains(symbol),
        is_token: matches!(symbol, Symbol::Token(_)),
    }
}

fn value_steps<'c>(cfg: &'c Cfg, spanned: &Spanned, id: ProductionId, shows_rules: bool) -> Vec<ValueStep<'c>> {
    let value_step = |step| match step {
        Step::Symbol(symbol) => ValueStep::Hold {
            symbol: storage(cfg, spanned, symbol),
            has_node: shows_rules && symbol.rule().is_some_and(|rule| cfg.rules[rule].kind.is_some()),
        },
        Step::Reduce(base) => {
            let production = &cfg.productions[base];
            ValueStep::Make {
                result: storage(cfg, spanned, Symbol::Rule(production.rule)),
                length: production.symbols.len(),
                build: production.build().expect("a step reduces a base production"),
                // Without a tree, all that counts is that the rule adds to the height.
                shown: cfg.rules[production.rule].kind.map(|_| if shows_rules { production.rule } else { RuleId(0) }),
            }
        }
    };
    // What a tree records for its views.
    let record = |step| {
        let Step::Reduce(base) = step else { return None };
        let production = &cfg.productions[base];
        Some(ValueStep::Record { alternative: cfg.rules[production.rule].kind.map(|_| base), marks: &production.marks })
    };
    let mut steps = cfg.steps(id).into_iter().map_vec(value_step);
    if shows_rules && cfg.has_views {
        steps.extend(cfg.steps(id).into_iter().filter_map(record));
    }
    steps
}
