//! What children the node of an alternative can have: a regular expression over tokens and rules, with labels.

use crate::Alternative;
use grammar_cfg::{Arity, Collect, Map, RuleId, SpanRange, Symbol};

/// A written rule, or an instance of one, with the children of each of its alternatives.
pub(super) struct Outline {
    pub rule: RuleId,
    /// Its position in the grammar.
    pub position: usize,
    /// Whether it has several alternatives, each named or a lone rule.
    pub is_enum: bool,
    pub alternatives: Vec<(Alternative, Children)>,
}

/// The children that some EBNF stands for.
pub(super) enum Children {
    One(Child),
    Sequence(Vec<Children>),
    Choice(Vec<Children>),
    /// An item, what separates two, and how many items there may be.
    Repeat(Box<[Children; 2]>, Bounds),
}

/// One mention of a token or a rule.
pub(super) struct Child {
    /// What is written there, and then the soft keywords that may stand for it.
    pub symbols: Vec<Symbol>,
    pub mark: u32,
    /// The labels whose values it would be a part of.
    pub labels: Vec<(String, SpanRange)>,
    /// Whether it is written as a name, and has no label, not even `_`.
    pub is_bare_name: bool,
    /// Whether it stands in a repetition.
    pub is_repeated: bool,
    pub span: SpanRange,
}

/// The least and the most of a count. Each is 0, 1, or 2 for more.
#[derive(Clone, Copy)]
pub(super) struct Bounds(pub usize, pub usize);

impl Children {
    /// Its mentions, from left to right.
    pub fn mentions(&self) -> Vec<&Child> {
        match self {
            Children::One(child) => vec![child],
            Children::Sequence(parts) | Children::Choice(parts) => parts.iter().map_vec(Children::mentions).concat(),
            Children::Repeat(parts, _) => parts.iter().map_vec(Children::mentions).concat(),
        }
    }

    /// Its one child, if it always has just that.
    pub fn only(&self) -> Option<&Child> {
        let [only] = *self.mentions() else { return None };
        (self.count(&|_| true).arity() == Arity::One).then_some(only)
    }

    /// How many of the children are wanted.
    pub fn count(&self, is_wanted: &dyn Fn(&Child) -> bool) -> Bounds {
        let bounds = match self {
            Children::One(child) => Bounds(is_wanted(child).into(), is_wanted(child).into()),
            Children::Sequence(parts) => {
                parts.iter().map(|it| it.count(is_wanted)).fold(Bounds(0, 0), |a, b| Bounds(a.0 + b.0, a.1 + b.1))
            }
            Children::Choice(parts) => Bounds::of_any(&parts.iter().map_vec(|part| part.count(is_wanted))),
            Children::Repeat(parts, times) => {
                let (item, separator) = (parts[0].count(is_wanted), parts[1].count(is_wanted));
                Bounds(item.0 * times.0, (item.1 + separator.1) * times.1)
            }
        };
        Bounds(bounds.0.min(2), bounds.1.min(2))
    }

    /// About how many children come before the first that is wanted, and after it. A repetition counts as many.
    pub fn around(&self, is_wanted: &dyn Fn(&Child) -> bool) -> Option<[usize; 2]> {
        let mentions = self.mentions();
        let position = mentions.iter().position(|child| is_wanted(child))?;
        let count = |others: &[&Child]| others.iter().map(|child| if child.is_repeated { 100 } else { 1 }).sum();
        Some([count(&mentions[..position]), count(&mentions[position + 1..])])
    }

    pub fn for_each(&mut self, change: &mut dyn FnMut(&mut Child)) {
        match self {
            Children::One(child) => change(child),
            Children::Sequence(parts) | Children::Choice(parts) => parts.iter_mut().for_each(|it| it.for_each(change)),
            Children::Repeat(parts, _) => parts.iter_mut().for_each(|part| part.for_each(change)),
        }
    }
}

impl Bounds {
    /// Those of a choice.
    pub fn of_any(choices: &[Bounds]) -> Bounds {
        choices.iter().fold(Bounds(2, 0), |a, b| Bounds(a.0.min(b.0), a.1.max(b.1)))
    }

    pub fn arity(self) -> Arity {
        match self {
            Bounds(_, 2..) => Arity::Many,
            Bounds(0, _) => Arity::Optional,
            _ => Arity::One,
        }
    }
}

/// Gives out marks, so that a symbol and a mark never stand for two mentions that a view must tell apart.
pub(super) struct Marks {
    /// Whether mentions of one symbol with the same labels may share. In a helper they may not, since its other users
    /// may label it otherwise.
    may_share: bool,
    /// What is written at the mention that has each, and its labels.
    taken: Map<(Symbol, u32), (Symbol, Vec<String>)>,
}

impl Marks {
    pub fn of_helper() -> Self {
        Self { may_share: false, taken: Map::default() }
    }

    pub fn of_rule() -> Self {
        Self { may_share: true, ..Self::of_helper() }
    }

    /// Adds to all the marks in `part` the least that sets them apart from those so far, and says how much that is.
    pub fn place(&mut self, part: &mut Children) -> u32 {
        let mut wanted = Vec::new();
        for Child { symbols, mark, labels, .. } in part.mentions() {
            let role = (symbols[0], labels.iter().map_vec(|(name, _)| name.clone()));
            symbols.iter().for_each(|&symbol| wanted.push((symbol, *mark, role.clone())));
        }
        let is_free =
            |symbol, mark, role| self.taken.get(&(symbol, mark)).is_none_or(|it| self.may_share && it == role);
        let mut amount = 0;
        while !wanted.iter().all(|(symbol, mark, role)| is_free(*symbol, mark + amount, role)) {
            amount += 1;
        }
        wanted.into_iter().for_each(|(symbol, mark, role)| _ = self.taken.insert((symbol, mark + amount), role));
        part.for_each(&mut |child| child.mark += amount);
        amount
    }
}
