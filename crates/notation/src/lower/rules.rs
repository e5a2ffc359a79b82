//! Lowers every rule in turn, and checks the result.

use super::names::Names;
use super::state::{Lowering, Tokens, shape_of};
use super::tokens::UNUSED_HELP;
use super::{Style, bytes, kinds, soundness, views};
use crate::{Alternative, Engine, Grammar};
use grammar_cfg::{Cfg, Collect, Diagnostic, Map, RuleId, Set, Shape, TokenSet, Values, sort_by_key};
use std::collections::VecDeque;

/// How many rules and productions there may be together. A node of a tree has 20 bits to tell them apart.
const MAX_SIZE: usize = 1_000_000;

/// Checks the names, and numbers the kinds and the declared tokens.
pub(super) fn start(grammar: &Grammar, style: Style, used_helpers: Set<String>) -> Lowering<'_> {
    let mut diagnostics = Vec::new();
    let names = Names::check(grammar, &mut diagnostics);
    diagnostics.extend(bytes::first_misfit(grammar));
    let kinds = kinds::assign(grammar, &names, &mut diagnostics);
    let mut lowering = Lowering {
        grammar,
        names,
        style,
        cfg: Cfg {
            kinds: kinds.names,
            has_views: grammar.options.syntax && matches!(style, Style::Engine | Style::SharedHelpers),
            is_lalr: grammar.options.lalr,
            is_bytes: grammar.options.bytes,
            keep_bom: grammar.options.keep_bom || grammar.options.bytes,
            skip_first_line: grammar.options.skip_first_line.clone(),
            ..Cfg::default()
        },
        rule_kinds: kinds.of_rules,
        tokens: Tokens::default(),
        values: Values::default(),
        type_ids: Map::default(),
        written_rules: vec![None; grammar.rules.len()],
        instances: Map::default(),
        helpers: Map::default(),
        used_helpers,
        pending: VecDeque::new(),
        origin: (0, 0),
        outlines: Vec::new(),
        has_duplicate_helpers: false,
        diagnostics,
    };
    lowering.declare_tokens(&kinds.of_tokens);
    lowering
}

pub(super) fn run(grammar: &Grammar, style: Style, used_helpers: Set<String>) -> Lowering<'_> {
    let mut lowering = start(grammar, style, used_helpers);
    let is_sound = |diagnostics: &[Diagnostic]| !grammar.is_broken && !diagnostics.iter().any(Diagnostic::is_error);
    if is_sound(&lowering.diagnostics) {
        lowering.rules();
    } else {
        lowering.intern_every_text();
    }
    lowering.guides();
    lowering.yields();
    lowering.check_token_count();
    lowering.check_size();
    if is_sound(&lowering.diagnostics) {
        let allows_cycles = matches!(grammar.options.engine, Some((Engine::Glr, _)));
        lowering.diagnostics.extend(soundness::check(&lowering.cfg, allows_cycles));
        lowering.check_preferences(allows_cycles);
        lowering.warn_of_unused();
    }
    if is_sound(&lowering.diagnostics) {
        match views::build(grammar, &lowering.cfg, &lowering.outlines) {
            Ok(views) => lowering.values.views = views,
            Err(mut errors) => lowering.diagnostics.append(&mut errors),
        }
    }
    lowering
}

impl Lowering<'_> {
    fn rules(&mut self) {
        let grammar = self.grammar;
        let plain = || grammar.rules.iter().enumerate().filter(|(_, rule)| rule.parameters.is_empty());
        for (position, rule) in plain() {
            let shape = shape_of(rule, Shape::Plain);
            let value = self.rule_type(rule, &[]);
            self.written_rules[position] = Some(self.add_written_rule(position, rule.name.text.clone(), shape, value));
        }
        self.cfg.entries =
            grammar.entries().iter().filter_map(|&(position, _)| self.written_rules[position]).collect_vec();
        for (position, rule) in plain() {
            if let Some(id) = self.written_rules[position] {
                self.alternatives(id, position, &rule.alternatives);
            }
        }
        while let Some((id, position, alternatives)) = self.pending.pop_front() {
            self.alternatives(id, position, &alternatives);
        }
        self.put_written_productions_first();
    }

    fn alternatives(&mut self, rule: RuleId, position: usize, alternatives: &[Alternative]) {
        let mut sequences = Vec::new();
        for (index, alternative) in alternatives.iter().enumerate() {
            self.origin = (position, index);
            sequences.push(self.sequence(rule, alternative));
        }
        self.mark_rule(rule, alternatives, &sequences);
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

    fn check_size(&mut self) {
        if self.cfg.rules.len() + self.cfg.productions.len() > MAX_SIZE {
            let message = format!("with its EBNF written out, the grammar has over {MAX_SIZE} rules and alternatives");
            self.diagnostics.push(Diagnostic::error(self.grammar.rules[0].name.span, message));
        }
    }

    fn check_preferences(&mut self, is_glr: bool) {
        let Some(ranked) = self.cfg.productions.iter().find(|production| production.preference != 0) else { return };
        if !is_glr {
            let warning = Diagnostic::warning(ranked.origin.span, "`#[prefer]` does nothing without `#![engine(glr)]`");
            self.diagnostics.push(warning.help("only `glr` finds several readings to choose from"));
        } else if soundness::has_cycles(&self.cfg) {
            let message = "`#[prefer]` cannot be used in a grammar in which a rule can be just itself again";
            let error = Diagnostic::error(ranked.origin.span, message)
                .note("Preferring the way round such a cycle would leave an input with no tree.");
            self.diagnostics.push(error.help("build without `#![engine(glr)]` to see the cycle"));
        }
    }

    fn warn_of_unused(&mut self) {
        if self.grammar.options.allow_unused {
            return;
        }
        let reached = self.cfg.reachable();
        let mut used_rules = vec![false; self.grammar.rules.len()];
        let mut used_tokens = TokenSet::empty();
        for production in self.cfg.productions.iter() {
            used_rules[production.origin.rule] |=
                reached[production.rule] && self.cfg.rules[production.rule].kind.is_some();
            production.symbols.iter().filter_map(|it| it.token()).for_each(|token| _ = used_tokens.insert(token));
        }
        self.cfg.tokens.ids().for_each(|token| {
            if used_tokens.contains(token) {
                used_tokens.insert(self.cfg.untested(token));
            }
        });
        for (rule, _) in self.grammar.rules.iter().zip(used_rules).filter(|(_, is_used)| !is_used) {
            let message = format!("the rule `{}` is never used: no entry rule leads to it", rule.name.text);
            self.diagnostics.push(Diagnostic::warning(rule.name.span, message).help(UNUSED_HELP));
        }
        self.warn_of_unused_tokens(&used_tokens);
        self.warn_of_unused_pieces();
    }
}
