//! Makes a plain rule of a rule with parameters, once for each list of arguments.

use super::state::{Lowering, shape_of};
use crate::{MAX_NESTING, Term};
use grammar_cfg::{Diagnostic, RuleId, Shape};

/// How many different lists of arguments the rules with parameters may be given, all together.
pub const MAX_INSTANCES: usize = 5000;

/// How many symbols the arguments of one use may come to.
pub const MAX_INSTANCE_LENGTH: usize = 1000;

impl Lowering<'_> {
    pub(super) fn instance(&mut self, position: usize, term: &Term, arguments: &[Term]) -> RuleId {
        let rule = &self.grammar.rules[position];
        if is_too_large(term) {
            return self.give_up_on(position, term, format!("the arguments of `{}` grow without end", rule.name.text));
        }
        let mut key = String::new();
        self.write_key(term, &mut key);
        if let Some(&id) = self.instances.get(&key) {
            return id;
        }
        if self.instances.count() == MAX_INSTANCES {
            let message = format!("`{}` is given too many different arguments", rule.name.text);
            return self.give_up_on(position, term, message);
        }
        let shape = shape_of(rule, Shape::Instance);
        let value = self.rule_type(rule, arguments);
        let id = self.add_written_rule(position, term.to_string(), shape, value);
        self.instances.insert(key, id);
        self.pending.push_back((id, position, rule.instantiate(arguments)));
        id
    }

    /// Reports a limit, makes no more copies, and gives a stand-in.
    fn give_up_on(&mut self, position: usize, term: &Term, message: String) -> RuleId {
        let error = Diagnostic::error(term.span, message)
            .note(format!(
                "A rule with parameters is copied for each list of arguments. The limits are {MAX_INSTANCES} \
                 copies, and arguments of {MAX_INSTANCE_LENGTH} symbols nested {MAX_NESTING} deep."
            ))
            .help("where a rule uses itself, pass its parameters on unchanged");
        self.report(error);
        self.pending.clear();
        self.add_written_rule(position, self.grammar.rules[position].name.text.clone(), Shape::Instance, None)
    }
}

/// Whether the arguments of this use of a rule are beyond the limits.
pub(super) fn is_too_large(term: &Term) -> bool {
    let mut length = 0;
    term.walk(&mut |_| length += 1);
    length > MAX_INSTANCE_LENGTH || depth(term) > MAX_NESTING
}

fn depth(term: &Term) -> usize {
    1 + term.children().into_iter().map(depth).max().unwrap_or(0)
}
