//! What lowering has made so far.

use super::children::Outline;
use super::names::Names;
use crate::{Alternative, Grammar};
use grammar_cfg::{
    Build, Cfg, Diagnostic, KindId, LevelId, Map, Meaning, Origin, Production, Rule, RuleId, Set, Shape, SpanRange,
    Symbol, TokenId, TypeId, Values,
};
use std::collections::VecDeque;

/// A grammar as plain productions, and how they build values.
#[derive(Clone, Debug, Default)]
pub struct Lowered {
    /// The productions. Those of the written rules without parameters come first, in the order written. If
    /// lowering gave an error, only its kinds can be relied on.
    pub cfg: Cfg,
    /// The types and actions.
    pub values: Values,
    /// Whether [`Style::SharedHelpers`] would give fewer rules.
    pub has_duplicate_helpers: bool,
}

/// What repetitions are turned into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// For the engines. EBNF whose value is not used gets helpers of its own, which build nothing.
    Engine,
    /// For the engines, where such duplicates conflict: the same EBNF always has the same helper.
    SharedHelpers,
    /// For checking a class: each repetition is one left-recursive rule. The values make no sense.
    LeftRecursive,
    /// For checking an LL class: each repetition is right-recursive. The values make no sense.
    RightRecursive,
}

pub(super) struct Lowering<'g> {
    pub grammar: &'g Grammar,
    pub names: Names<'g>,
    pub style: Style,
    pub cfg: Cfg,
    pub rule_kinds: Vec<KindId>,
    pub tokens: Tokens,
    pub values: Values,
    pub type_ids: Map<String, TypeId>,
    /// By position in the grammar. A rule with parameters has only instances.
    pub written_rules: Vec<Option<RuleId>>,
    pub instances: Map<String, RuleId>,
    /// By what the helper matches, and whether it builds a value.
    pub helpers: Map<(String, bool), RuleId>,
    /// What the helpers that build a value match.
    pub used_helpers: Set<String>,
    /// Instances that have no productions yet: each with its rule's position, and its arguments put in.
    pub pending: VecDeque<(RuleId, usize, Vec<Alternative>)>,
    /// The written rule and alternative being lowered.
    pub origin: (usize, usize),
    /// With `#![syntax]`, each written rule or instance that has been lowered.
    pub outlines: Vec<Outline>,
    pub has_duplicate_helpers: bool,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Default)]
pub(super) struct Tokens {
    /// By position in the grammar, and so in order.
    pub declared: Vec<TokenId>,
    pub by_text: Map<Key, TokenId>,
    pub levels: Map<Key, LevelId>,
    pub used_by_prec: Set<Key>,
    pub reserved: Set<TokenId>,
    pub error: Option<TokenId>,
    pub end_marker: Option<TokenId>,
}

/// What makes two mentions the same token or precedence.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Text { value: String, is_regex: bool, ignore_case: bool },
    Declared(TokenId),
    Name(String),
}

/// Whether some of `alternatives` have `#[prefer]`.
pub(super) fn are_ranked(alternatives: &[Alternative]) -> bool {
    alternatives.iter().any(|alternative| alternative.preference.is_some())
}

/// The shape of a written rule. One with `#[prefer]` or `#[yields]` is never inlined, which would lose them.
pub(super) fn shape_of(rule: &crate::Rule, usual: Shape) -> Shape {
    let yields = rule.alternatives.iter().any(|alternative| !alternative.settling.yields.is_empty());
    match (yields || are_ranked(&rule.alternatives), rule.is_inline) {
        (true, _) => Shape::Plain,
        (false, true) => Shape::Inline,
        (false, false) => usual,
    }
}

impl Lowering<'_> {
    pub fn add_written_rule(&mut self, position: usize, name: String, shape: Shape, value: Option<TypeId>) -> RuleId {
        let (kind, written) = (Some(self.rule_kinds[position]), &self.grammar.rules[position]);
        let (display, span) = (written.display.clone(), written.name.span);
        self.cfg.rules.push(Rule { name, display, shape, productions: Vec::new(), kind, value, span })
    }

    pub fn add_helper(&mut self, name: String, shape: Shape, value: Option<TypeId>, span: SpanRange) -> RuleId {
        self.cfg.rules.push(Rule { name, display: None, shape, productions: Vec::new(), kind: None, value, span })
    }

    pub fn add_production(
        &mut self,
        rule: RuleId,
        symbols: Vec<Symbol>,
        build: Build,
        span: SpanRange,
    ) -> &mut Production {
        // A group is part of the alternative around it, which takes the level once the group is inlined.
        let is_part = matches!(self.cfg.rules[rule].shape, Shape::Group | Shape::Optional);
        let level = if is_part { None } else { self.cfg.last_token_level(&symbols) };
        let (meaning, origin) =
            (Meaning::Base(build), Origin { rule: self.origin.0, alternative: self.origin.1, span });
        let production = Production {
            rule,
            symbols,
            level,
            has_prec: false,
            yields_to: None,
            yields_before: Vec::new(),
            preference: 0,
            marks: Vec::new(),
            meaning,
            origin,
        };
        let id = self.cfg.productions.push(production);
        &mut self.cfg.productions[id]
    }

    /// Reports `error`, unless another instance of the same rule has.
    pub fn report(&mut self, error: Diagnostic) {
        let is_instance = !self.grammar.rules[self.origin.0].parameters.is_empty();
        if !is_instance || self.diagnostics.iter().all(|earlier| earlier.message != error.message) {
            self.diagnostics.push(error);
        }
    }
}
