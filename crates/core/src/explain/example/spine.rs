//! A derivation as the searches grow it: outwards from the conflict.

use super::Reading;
use super::context::Context;
use super::lengths::Starting;
use super::reading::EXAMPLE_BUDGET;
use grammar_automata::lr::Item;
use grammar_cfg::{Cfg, Collect, ProductionId, Step, Symbol};

/// The productions around the conflict. Everything to their left is as short as it can be.
#[derive(Clone)]
pub(super) struct Spine {
    /// The item at the conflict, and then each item whose next symbol derives the one before.
    pub items: Vec<Item>,
    /// For each symbol to the right of the conflict, parents first: its production, or none for its shortest text.
    pub choices: Vec<Option<ProductionId>>,
}

impl Spine {
    /// Only `item`, finished in the shortest way.
    pub fn at(cfg: &Cfg, item: Item) -> Self {
        Spine { items: vec![item], choices: vec![None; item.rest(cfg).len()] }
    }

    /// Puts `parent` around it. `opener` is the symbol, among those that follow, to derive as `starting` says.
    pub fn wrap(&mut self, cfg: &Cfg, parent: Item, opener: Option<usize>, starting: &Starting) {
        self.items.push(parent);
        let (mut symbols, mut opener, mut after) = (&parent.rest(cfg)[1..], opener, 0);
        while let Some(position) = opener.take() {
            let Symbol::Rule(rule) = symbols[position] else { break };
            let Some((_, item)) = starting[rule] else { break };
            self.choices.resize(self.choices.len() + position, None);
            self.choices.push(Some(item.production));
            after += symbols.len() - position - 1;
            (symbols, opener) = (&cfg.productions[item.production].symbols, Some(item.dot));
        }
        self.choices.resize(self.choices.len() + symbols.len() + after, None);
    }

    /// The whole derivation, unless it is too long to show.
    pub fn reading(&self, context: &Context) -> Option<Reading> {
        let mut steps = Vec::new();
        for item in self.items.iter().rev() {
            derive(context, &context.cfg.productions[item.production].symbols[..item.dot], &mut [].iter(), &mut steps)?;
        }
        let point = steps.iter().filter(|step| matches!(step, Step::Symbol(_))).count();
        let (mut choices, mut focus) = (self.choices.iter(), None);
        for item in &self.items {
            derive(context, &item.rest(context.cfg)[usize::from(focus.is_some())..], &mut choices, &mut steps)?;
            focus = focus.or(Some(steps.len()));
            steps.push(Step::Reduce(item.production));
        }
        Some(Reading { steps, point, focus: focus? })
    }
}

/// The choices of a spine that are still to be used.
type Choices<'s> = std::slice::Iter<'s, Option<ProductionId>>;

fn derive(context: &Context, symbols: &[Symbol], choices: &mut Choices, steps: &mut Vec<Step>) -> Option<()> {
    // Each step comes with whether `choices` has a say in it.
    let mut pending = symbols.iter().rev().map_vec(|&symbol| (Step::Symbol(symbol), true));
    while let Some((step, is_open)) = pending.pop() {
        let choice = if is_open { choices.next().copied().flatten() } else { None };
        if let Step::Symbol(Symbol::Rule(rule)) = step {
            let production = choice.or(context.lengths.shortest.production[rule])?;
            pending.push((Step::Reduce(production), false));
            let symbols = context.cfg.productions[production].symbols.iter().rev();
            pending.extend(symbols.map(|&symbol| (Step::Symbol(symbol), choice.is_some())));
        } else if steps.len() < EXAMPLE_BUDGET {
            steps.push(step);
        } else {
            return None;
        }
    }
    Some(())
}
