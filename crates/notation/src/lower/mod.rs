//! Names, types, parameters and EBNF go; plain productions that remember their origin come out.

mod ebnf;
mod kinds;
mod names;
mod parameters;
mod sequence;
mod soundness;
mod tokens;
mod types;

pub use names::misnamed_alternatives;
pub use parameters::{MAX_INSTANCE_LENGTH, MAX_INSTANCES};
pub use soundness::{has_cycles, unsound_alternatives};
pub use tokens::MAX_TOKENS;
pub use types::any_token;

use crate::ast::{Alternative, Engine, Grammar};
use grammar_cfg::cfg::{Cfg, KindId, Origin, Rule, RuleId, Shape, Symbol};
use grammar_cfg::diagnostic::{Diagnostic, SpanRange};
use grammar_cfg::sort::sort_by_key;
use grammar_cfg::values::{TypeId, Values};
use names::Names;
use std::collections::{HashMap, HashSet, VecDeque};

const UNUSED_HELP: &str = "remove it, or allow it with `#![allow(unused)]` at the top of the grammar";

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
    /// For the engines, where such twins conflict: the same EBNF always has the same helper.
    SharedHelpers,
    /// For checking a class: each repetition is one left-recursive rule. The values make no sense.
    LeftRecursive,
    /// For checking an LL class: each repetition is right-recursive. The values make no sense.
    RightRecursive,
}

/// Lowers `grammar`, and finds every mistake that needs neither a lexer nor an automaton.
pub fn lower(grammar: &Grammar, style: Style) -> (Lowered, Vec<Diagnostic>) {
    // A shared helper builds a value if any of its uses takes one, which a first pass finds out.
    let first_pass = (style == Style::SharedHelpers).then(|| run(grammar, Style::Engine, HashSet::new()));
    let used_helpers = first_pass.map_or_else(HashSet::new, |lowering| lowering.used_helpers);
    let Lowering { cfg, values, has_duplicate_helpers, diagnostics, .. } = run(grammar, style, used_helpers);
    (Lowered { cfg, values, has_duplicate_helpers }, diagnostics)
}

fn run(grammar: &Grammar, style: Style, used_helpers: HashSet<String>) -> Lowering<'_> {
    let mut diagnostics = Vec::new();
    let names = Names::check(grammar, &mut diagnostics);
    let kinds = kinds::assign(grammar, &names, &mut diagnostics);
    let is_sound = |diagnostics: &[Diagnostic]| !grammar.is_broken && !diagnostics.iter().any(Diagnostic::is_error);
    let mut lowering = Lowering {
        grammar,
        names,
        style,
        cfg: Cfg {
            kinds: kinds.names,
            keep_bom: grammar.options.keep_bom,
            skip_first_line: grammar.options.skip_first_line.clone(),
            ..Cfg::default()
        },
        rule_kinds: kinds.of_rules,
        tokens: tokens::Tokens::default(),
        values: Values::default(),
        type_ids: HashMap::new(),
        written_rules: vec![None; grammar.rules.len()],
        instances: HashMap::new(),
        helpers: HashMap::new(),
        used_helpers,
        pending: VecDeque::new(),
        origin: (0, 0),
        has_duplicate_helpers: false,
        diagnostics,
    };
    lowering.declare_tokens(&kinds.of_tokens);
    if is_sound(&lowering.diagnostics) {
        lowering.rules();
    } else {
        lowering.intern_every_text();
    }
    if is_sound(&lowering.diagnostics) {
        let allows_cycles = matches!(grammar.options.engine, Some((Engine::Glr, _)));
        lowering.diagnostics.extend(soundness::check(&lowering.cfg, allows_cycles));
        lowering.warn_of_unused();
    }
    lowering
}

struct Lowering<'g> {
    grammar: &'g Grammar,
    names: Names<'g>,
    style: Style,
    cfg: Cfg,
    rule_kinds: Vec<KindId>,
    tokens: tokens::Tokens,
    values: Values,
    type_ids: HashMap<String, TypeId>,
    /// By position in the grammar. A rule with parameters has only instances.
    written_rules: Vec<Option<RuleId>>,
    instances: HashMap<String, RuleId>,
    /// By what the helper matches, and whether it builds a value.
    helpers: HashMap<(String, bool), RuleId>,
    /// What the helpers that build a value match.
    used_helpers: HashSet<String>,
    /// Instances that have no productions yet: each with its rule's position, and its arguments put in.
    pending: VecDeque<(RuleId, usize, Vec<Alternative>)>,
    /// The written rule and alternative being lowered.
    origin: (usize, usize),
    has_duplicate_helpers: bool,
    diagnostics: Vec<Diagnostic>,
}

impl Lowering<'_> {
    fn rules(&mut self) {
        let grammar = self.grammar;
        let plain = || grammar.rules.iter().enumerate().filter(|(_, rule)| rule.parameters.is_empty());
        for (position, rule) in plain() {
            let shape = if rule.is_inline { Shape::Inline } else { Shape::Plain };
            let value = self.rule_type(rule, &[]);
            self.written_rules[position] = Some(self.add_written_rule(position, rule.name.text.clone(), shape, value));
        }
        self.cfg.entries = grammar.entries().iter().filter_map(|&(position, _)| self.written_rules[position]).collect();
        for (position, rule) in plain() {
            if let Some(id) = self.written_rules[position] {
                self.alternatives(id, position, &rule.alternatives);
            }
        }
        while let Some((id, position, alternatives)) = self.pending.pop_front() {
            self.alternatives(id, position, &alternatives);
        }
        self.put_written_productions_first();
        self.check_token_count();
    }

    fn alternatives(&mut self, rule: RuleId, position: usize, alternatives: &[Alternative]) {
        for (index, alternative) in alternatives.iter().enumerate() {
            self.origin = (position, index);
            self.sequence(rule, alternative);
        }
    }

    /// So that a production's number is its alternative's number in the file, as textbooks count.
    fn put_written_productions_first(&mut self) {
        let rules = &mut self.cfg.rules;
        sort_by_key(&mut self.cfg.productions, |production| production.rule);
        rules.iter_mut().for_each(|rule| rule.productions.clear());
        for (id, production) in self.cfg.productions.entries() {
            rules[production.rule].productions.push(id);
        }
    }

    fn add_written_rule(&mut self, position: usize, name: String, shape: Shape, value: Option<TypeId>) -> RuleId {
        let (kind, span) = (Some(self.rule_kinds[position]), self.grammar.rules[position].name.span);
        self.cfg.rules.push(Rule { name, shape, productions: Vec::new(), kind, value, span })
    }

    fn origin(&self, span: SpanRange) -> Origin {
        Origin { rule: self.origin.0, alternative: self.origin.1, span }
    }

    /// Reports `error`, unless another instance of the same rule has.
    fn report(&mut self, error: Diagnostic) {
        let is_instance = !self.grammar.rules[self.origin.0].parameters.is_empty();
        if !is_instance || self.diagnostics.iter().all(|earlier| earlier.message != error.message) {
            self.diagnostics.push(error);
        }
    }

    fn warn_of_unused(&mut self) {
        if self.grammar.options.allow_unused {
            return;
        }
        let reached = self.cfg.reachable();
        let mut used_rules = vec![false; self.grammar.rules.len()];
        let mut used_tokens = grammar_cfg::token_set::TokenSet::empty(self.cfg.tokens.len());
        for production in self.cfg.productions.iter() {
            used_rules[production.origin.rule] |=
                reached[production.rule] && self.cfg.rules[production.rule].kind.is_some();
            for symbol in &production.symbols {
                if let Symbol::Token(token) = *symbol {
                    used_tokens.insert(token);
                }
            }
        }
        for (rule, _) in self.grammar.rules.iter().zip(used_rules).filter(|(_, is_used)| !is_used) {
            let message = format!("the rule `{}` is never used: no entry rule leads to it", rule.name.text);
            self.diagnostics.push(Diagnostic::warning(rule.name.span, message).help(UNUSED_HELP));
        }
        self.warn_of_unused_tokens(&used_tokens);
    }
}
