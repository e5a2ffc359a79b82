//! Names the variants of `Kind`, and finds clashes between generated names.

use super::names::{Definition, Names};
use crate::spelling::{snake_case, upper_camel_case};
use crate::{Grammar, Name};
use grammar_cfg::{Collect, Diagnostic, IndexVec, KindId, Map};

pub(super) struct Kinds {
    pub names: IndexVec<KindId, String>,
    /// By position in the grammar.
    pub of_rules: Vec<KindId>,
    /// By position in the grammar, for those with a name.
    pub of_tokens: Vec<Option<KindId>>,
}

pub(super) fn assign(grammar: &Grammar, names: &Names, errors: &mut Vec<Diagnostic>) -> Kinds {
    let mut variants: IndexVec<KindId, String> =
        ["Literal_", "Pattern_", "Skipped_", "Error_"].iter().map(|&name| name.to_owned()).collect();
    let mut owners: Map<String, (KindId, &Name, bool)> = Map::default();
    let mut add = |name, definition| {
        let name: &Name = name;
        let is_rule = matches!(definition, Definition::Rule(_));
        let mut variant = upper_camel_case(&name.text);
        if !is_rule && owners.get(&variant).is_some_and(|&(_, _, by_rule)| by_rule) {
            variant += "Token";
        }
        let &mut (kind, owner, _) =
            owners.or_insert_with(variant.clone(), || (variants.push(variant.clone()), name, is_rule));
        if owner.text != name.text && names.get(&name.text) == Some(definition) {
            errors.push(clash(name, owner, &format!("Kind::{variant}")));
        }
        kind
    };
    let rules = grammar.rules.iter().enumerate();
    let of_rules = rules.map_vec(|(position, rule)| add(&rule.name, Definition::Rule(position)));
    let tokens = grammar.tokens.iter().enumerate();
    let of_tokens = tokens.map_vec(|(position, token)| Some(add(token.name.as_ref()?, Definition::Token(position))));

    let mut functions = Map::default();
    for (position, rule) in grammar.entries() {
        let function = snake_case(&rule.name.text);
        let (first, owner) = *functions.or_insert(function.clone(), (position, &rule.name));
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
