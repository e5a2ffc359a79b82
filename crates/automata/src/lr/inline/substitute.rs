//! Puts a rule's productions in place of its occurrences.

use grammar_cfg::{
    Cfg, Collect, Diagnostic, Id, IndexVec, Meaning, Production, ProductionId, Rule, RuleId, Shape, Step, Symbol, graph,
};

/// The most symbols and steps that the productions made by `#[inline]` may hold in all.
const INLINE_BUDGET: usize = 1_000_000;

/// A rule on the right side of a production.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Occurrence {
    pub production: ProductionId,
    pub position: usize,
    pub rule: RuleId,
}

/// Replaces every occurrence of a rule marked `#[inline]`.
pub(super) fn marked_rules(cfg: &mut Cfg) -> Result<(), Diagnostic> {
    if cfg.rules.iter().all(|rule| rule.shape != Shape::Inline) {
        return Ok(());
    }
    let reachable = cfg.reachable();
    let recursive = recursive_through(cfg, |shape| !matches!(shape, Shape::Plain | Shape::Instance));
    let is_refused = |&id: &RuleId| cfg.rules[id].shape == Shape::Inline && reachable[id] && recursive[id];
    if let Some(rule) = cfg.rules.ids().find(is_refused).map(|id| &cfg.rules[id]) {
        let message = format!("`{}` is recursive, so it cannot be inlined", rule.name);
        return Err(Diagnostic::error(rule.span, message).help("remove its `#[inline]`"));
    }
    let mut size = 0;
    // Each marked rule comes before its users, so what is put in holds no more marked rules.
    for rule in inner_first(cfg, &|rule| cfg.rules[rule].shape == Shape::Inline) {
        if !reachable[rule] {
            continue;
        }
        let mut live = Vec::new();
        for id in cfg.rules[rule].productions.clone() {
            match expand(cfg, id, &mut size)? {
                Some(products) => {
                    live.append(&mut products.into_iter().map_vec(|product| cfg.productions.push(product)))
                }
                None => live.push(id),
            }
        }
        cfg.rules[rule].productions = live;
    }
    Ok(())
}

/// Which rules come back to themselves through only rules of some shapes.
pub(super) fn recursive_through(cfg: &Cfg, counts: fn(Shape) -> bool) -> IndexVec<RuleId, bool> {
    let uses = uses(cfg, &|rule| counts(cfg.rules[rule].shape));
    graph::on_cycle(&uses, &graph::components(&uses)).into()
}

/// Every rule, after those that it uses and that pass a test.
pub(super) fn inner_first(cfg: &Cfg, counts: &dyn Fn(RuleId) -> bool) -> Vec<RuleId> {
    graph::leaves_first(&graph::components(&uses(cfg, counts))).into_iter().map_vec(RuleId::new)
}

/// For each rule, the rules on its right sides that pass a test.
fn uses(cfg: &Cfg, counts: &dyn Fn(RuleId) -> bool) -> Vec<Vec<usize>> {
    let mut uses = vec![Vec::new(); cfg.rules.len()];
    for (_, production) in cfg.all_productions() {
        uses[production.rule.index()].extend(production.rules().filter(|&used| counts(used)).map(Id::index));
    }
    uses
}

/// What a production becomes without its marked rules, if it has any.
fn expand(cfg: &Cfg, id: ProductionId, size: &mut usize) -> Result<Option<Vec<Production>>, Diagnostic> {
    let outer = &cfg.productions[id];
    let mut products: Option<Vec<Production>> = None;
    // From the right, so that the positions still to come do not move.
    for (position, &symbol) in outer.symbols.iter().enumerate().rev() {
        let Symbol::Rule(rule) = symbol else { continue };
        if cfg.rules[rule].shape != Shape::Inline {
            continue;
        }
        let partials = products.take().unwrap_or_else(|| vec![with_steps(cfg, id)]);
        let products = products.insert(Vec::new());
        for &inner in &cfg.rules[rule].productions {
            for partial in &partials {
                let product = substitute(cfg, partial, position, inner);
                *size += product.symbols.len() + steps(&product).len();
                if *size > INLINE_BUDGET {
                    return Err(too_many(outer, &cfg.rules[rule]));
                }
                products.push(product);
            }
        }
    }
    Ok(products)
}

fn too_many(outer: &Production, inner: &Rule) -> Diagnostic {
    Diagnostic::error(outer.origin.span, format!("inlining `{}` here makes too many alternatives", inner.name))
        .label(inner.span, "marked `#[inline]`")
        .note(format!("All that `#[inline]` makes may hold {INLINE_BUDGET} symbols and steps."))
        .help(format!("remove `#[inline]` from `{}`", inner.name))
}

/// Replaces one occurrence, and gives the productions that stand where its own stood.
pub(super) fn replace(cfg: &mut Cfg, occurrence: Occurrence) -> Vec<ProductionId> {
    let outer = with_steps(cfg, occurrence.production);
    let mut made = Vec::new();
    for inner in cfg.rules[occurrence.rule].productions.clone() {
        let product = substitute(cfg, &outer, occurrence.position, inner);
        made.push(cfg.productions.push(product));
    }
    let live = &mut cfg.rules[outer.rule].productions;
    if let Some(position) = live.iter().position(|&production| production == occurrence.production) {
        *live = [&live[..position], &made, &live[position + 1..]].concat();
    }
    made
}

/// A copy of a production that spells out its steps.
fn with_steps(cfg: &Cfg, id: ProductionId) -> Production {
    Production { meaning: Meaning::Inlined(cfg.steps(id)), ..cfg.productions[id].clone() }
}

fn steps(production: &Production) -> &[Step] {
    match &production.meaning {
        Meaning::Inlined(steps) => steps,
        Meaning::Base(_) => &[],
    }
}

/// `outer`, which spells out its steps, with `inner` for its symbol at `position`.
fn substitute(cfg: &Cfg, outer: &Production, position: usize, inner_id: ProductionId) -> Production {
    let inner = &cfg.productions[inner_id];
    let symbols = [&outer.symbols[..position], &inner.symbols, &outer.symbols[position + 1..]].concat();
    let (mut all_steps, mut leaves) = (Vec::new(), 0);
    for &step in steps(outer) {
        match step {
            Step::Symbol(_) if leaves == position => all_steps.extend(cfg.steps(inner_id)),
            _ => all_steps.push(step),
        }
        leaves += usize::from(matches!(step, Step::Symbol(_)));
    }
    let level = match (outer.has_prec, inner.has_prec) {
        (true, _) => outer.level,
        (_, true) => inner.level,
        _ => cfg.last_token_level(&symbols).or(outer.level),
    };
    let (has_prec, yields_before) = (outer.has_prec || inner.has_prec, outer.yields_before.clone());
    Production {
        symbols,
        level,
        has_prec,
        yields_before,
        marks: Vec::new(),
        meaning: Meaning::Inlined(all_steps),
        ..*outer
    }
}
