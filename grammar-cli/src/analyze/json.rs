//! The analysis for programs.

use super::first_k::Strings;
use super::{Analysis, Size};
use grammar_core::cfg::analysis::Relation;
use grammar_core::cfg::{IndexVec, RuleId, Symbol, TokenId};
use serde_json::{Value, json};

impl Analysis<'_> {
    /// An object with the keys `classes`, `states`, `conflicts`, `first` and `follow`, and for an
    /// operator-precedence grammar, `operator_relations`.
    pub fn to_json(&self) -> Value {
        let states = |size: Option<Size>| size.map(|size| size.states);
        let conflicts = |size: Option<Size>| {
            let counts = size?.conflicts;
            Some(json!({ "shift_reduce": counts.shift_reduce, "reduce_reduce": counts.reduce_reduce }))
        };
        let mut json = json!({
            "classes": Value::from_iter(self.classes.iter().map(|&(class, verdict)| (class.to_string(), verdict))),
            "states": { "lr(0)": states(self.lalr), "minimal": states(self.minimal), "canonical": states(self.canonical) },
            "conflicts": { "lalr": conflicts(self.lalr), "minimal": conflicts(self.minimal) },
        });
        for sets in &self.sets {
            json["first"][sets.k.to_string()] = sets.first.as_ref().map(|sets| self.by_rule(&sets.first)).into();
            json["follow"][sets.k.to_string()] = sets.follow.as_ref().map(|follow| self.by_rule(follow)).into();
        }
        if let Some(relations) = &self.operator_relations {
            json["operator_relations"] = sorted(relations.iter().filter_map(|relation| self.relation(relation)));
        }
        json
    }

    fn by_rule(&self, sets: &IndexVec<RuleId, Strings>) -> Value {
        let text = |string: Vec<TokenId>| string.iter().map(|&token| self.word(token)).collect::<Vec<_>>().join(" ");
        self.rules().map(|(rule, name)| (name, sorted(sets[rule].iter().map(text)))).collect()
    }

    /// Those with the ends of the input are left out.
    fn relation(&self, (left, relation, right): (Symbol, Relation, Symbol)) -> Option<String> {
        let word = |symbol| match symbol {
            Symbol::Token(token) if token != TokenId::END => Some(self.word(token)),
            _ => None,
        };
        Some(format!("{} {} {}", word(left)?, relation.sign(), word(right)?))
    }
}

fn sorted(strings: impl Iterator<Item = String>) -> Value {
    let mut strings: Vec<String> = strings.collect();
    strings.sort_unstable();
    strings.into()
}
