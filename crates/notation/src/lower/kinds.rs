//! Names the variants of `Kind`, and finds clashes between generated names.

use super::names::{Definition, Names};
use crate::ast::{Grammar, Name};
use crate::spelling::{snake_case, upper_camel_case};
use grammar_cfg::cfg::KindId;
use grammar_cfg::diagnostic::Diagnostic;
use grammar_cfg::index::IndexVec;
use std::collections::HashMap;

pub(super) struct Kinds {
    pub names: IndexVec<KindId, String>,
    /// By position in the grammar.
    pub of_rules: Vec<KindId>,
    /// By position in the grammar, for those with a name.
    pub of_tokens: Vec<Option<KindId>>,
}

pub(super) fn assign(grammar: &Grammar, names: &Names, errors: &mut Vec<Diagnostic>) -> Kinds {
    let mut variants: IndexVec<KindId, String> =
        ["Literal_", "Pattern_", "Skipped_", "Error_"].map(String::from).to_vec().into();
    let mut owners: HashMap<String, (KindId, &Name, bool)> = HashMap::new();
    let mut add = |name, definition| {
        let name: &Name = name;
        let is_rule = matches!(definition, Definition::Rule(_));
        let mut variant = upper_camel_case(&name.text);
        if !is_rule && owners.get(&variant).is_some_and(|&(_, _, by_rule)| by_rule) {
            variant += "Token";
        }
        let &mut (kind, owner, _) =
            owners.entry(variant.clone()).or_insert_with(|| (variants.push(variant.clone()), name, is_rule));
        if owner.text != name.text && names.get(&name.text) == Some(definition) {
            errors.push(clash(name, owner, &format!("Kind::{variant}")));
        }
        kind
    };
    let rules = grammar.rules.iter().enumerate();
    let of_rules: Vec<KindId> = rules.map(|(position, rule)| add(&rule.name, Definition::Rule(position))).collect();
    let tokens = grammar.tokens.iter().enumerate();
    let of_tokens =
        tokens.map(|(position, token)| Some(add(token.name.as_ref()?, Definition::Token(position)))).collect();

    let mut functions = HashMap::new();
    for (position, rule) in grammar.entries() {
        let function = snake_case(&rule.name.text);
        let (first, owner) = *functions.entry(function.clone()).or_insert((position, &rule.name));
        if of_rules[first] != of_rules[position] {
            errors.push(clash(&rule.name, owner, &format!("parse_{function}")));
        }
    }
    Kinds { names: variants, of_rules, of_tokens }
}

fn clash(name: &Name, owner: &Name, generated: &str) -> Diagnostic {
    Diagnostic::error(name.span, format!("`{}` and `{}` would both become `{generated}`", owner.text, name.text))
        .label(owner.span, "the other name")
        .help("rename one of them")
}
