//! Gives each symbol a name and each token a literal, so that no two clash.

use super::yacc::{Role, Spelling, SymbolId, Yacc};
use crate::notation::first_free;
use grammar_core::cfg::IndexVec;
use grammar_core::spelling::upper_camel_case;
use std::collections::HashSet;

/// The name of each symbol that Yacc calls by one.
pub(super) fn names(yacc: &Yacc) -> IndexVec<SymbolId, Option<String>> {
    let mut names = IndexVec::filled(None, yacc.symbols.len());
    let (mut taken, mut rule_kinds, mut token_kinds) = (HashSet::new(), HashSet::new(), HashSet::new());
    let others =
        yacc.symbols.ids().filter(|&id| matches!(yacc.symbols[id].role, Role::Token | Role::Error | Role::End));
    for id in yacc.rules.iter().copied().chain(others) {
        let Spelling::Name(written) = &yacc.symbols[id].spelling else { continue };
        let is_rule = yacc.symbols[id].role == Role::Nonterminal;
        // Names that differ may still give the same variant of `Kind`.
        let is_free = |name: &str| {
            let kind = upper_camel_case(name);
            !taken.contains(name)
                && if is_rule {
                    rule_kinds.insert(kind)
                } else {
                    let kind = if rule_kinds.contains(&kind) { kind + "Token" } else { kind };
                    !rule_kinds.contains(&kind) && token_kinds.insert(kind)
                }
        };
        let name = first_free(&identifier(written), is_free);
        taken.insert(name.clone());
        names[id] = Some(name);
    }
    names
}

fn identifier(written: &str) -> String {
    let name = written.replace(['.', '-'], "_");
    if matches!(name.as_str(), "pub" | "mut" | "_") { name + "_" } else { name }
}

/// The placeholder text of each token: its character, else its alias if that is one word, else its name.
pub(super) fn literals(yacc: &Yacc) -> IndexVec<SymbolId, Option<String>> {
    let (mut literals, mut taken) = (IndexVec::filled(None, yacc.symbols.len()), HashSet::new());
    let mut tokens: Vec<_> = yacc.symbols.entries().filter(|(_, symbol)| symbol.role == Role::Token).collect();
    tokens.sort_by_key(|(_, token)| matches!(token.spelling, Spelling::Name(_)));
    for (id, token) in tokens {
        let is_usable =
            |alias: &&String| !alias.is_empty() && !alias.contains(char::is_whitespace) && !taken.contains(*alias);
        let wanted = match &token.spelling {
            Spelling::Char(text) => text.clone(),
            Spelling::String { text, .. } if text.is_empty() => "_".to_owned(),
            Spelling::String { text, .. } => text.replace(char::is_whitespace, "_"),
            Spelling::Name(name) => token.alias.as_ref().filter(is_usable).unwrap_or(name).clone(),
        };
        literals[id] = Some(first_free(&wanted, |text| taken.insert(text.to_owned())));
    }
    literals
}
