//! The analysis for programs.

use super::analysis::{Analysis, LOOKAHEADS};
use super::first_k::{FirstK, Strings};
use grammar_core::cfg::analysis::{Relation, Relations};
use grammar_core::cfg::{IndexVec, RuleId, Symbol, TokenId};
use grammar_core::lr::Automaton;
use itertools::Itertools;
use serde_json::{Value, json};

impl Analysis<'_> {
    /// An object with the keys `classes`, `states`, `conflicts`, `first` and `follow`, and for an
    /// operator-precedence grammar, `operator_relations`.
    pub fn to_json(&self) -> Value {
        let states = |automaton: &Option<Automaton>| automaton.as_ref().map(|automaton| automaton.states.len());
        let conflicts = |automaton: &Option<Automaton>| {
            let counts = automaton.as_ref()?.conflict_counts();
            Some(json!({ "shift_reduce": counts.shift_reduce, "reduce_reduce": counts.reduce_reduce }))
        };
        let mut json = json!({
            "classes": Value::from_iter(self.classes.iter().map(|&(class, verdict)| (class.to_string(), verdict))),
            "states": { "lr(0)": states(&self.lalr), "minimal": states(&self.minimal), "canonical": states(&self.canonical) },
            "conflicts": { "lalr": conflicts(&self.lalr), "minimal": conflicts(&self.minimal) },
        });
        for k in LOOKAHEADS {
            let sets = FirstK::new(self.cfg, k);
            json["first"][k.to_string()] = sets.as_ref().map(|sets| self.by_rule(&sets.first)).into();
            json["follow"][k.to_string()] = sets.and_then(|sets| Some(self.by_rule(&sets.follow()?))).into();
        }
        if let Ok(relations) = Relations::operator(self.cfg) {
            json["operator_relations"] = relations.iter().filter_map(|it| self.relation(it)).sorted().collect();
        }
        json
    }

    fn by_rule(&self, sets: &IndexVec<RuleId, Strings>) -> Value {
        let text = |string: Vec<TokenId>| string.iter().map(|&token| self.word(token)).join(" ");
        self.rules().map(|(rule, name)| (name, Value::from_iter(sets[rule].iter().map(text).sorted()))).collect()
    }

    /// Those with the ends of the input are left out.
    fn relation(&self, (left, relation, right): (Symbol, Relation, Symbol)) -> Option<String> {
        let word = |symbol: Symbol| symbol.token().filter(|&token| token != TokenId::END).map(|it| self.word(it));
        Some(format!("{} {} {}", word(left)?, relation.sign(), word(right)?))
    }

    /// A token's name, or if it has none, its literal without quotes.
    fn word(&self, token: TokenId) -> &str {
        let token = &self.cfg.tokens[token];
        token.literal.as_ref().filter(|_| token.written.starts_with('"')).unwrap_or(&token.written)
    }
}
