//! Adds the alternatives of each `|=` to their rule, wherever that is declared.

use super::reader::Reader;
use super::rules::check_inline;
use crate::spelling::did_you_mean;
use crate::{Grammar, Rule};
use grammar_cfg::{Collect, Diagnostic};

pub(super) fn apply(reader: &mut Reader) {
    let Reader { grammar, errors, extensions, emptied, .. } = reader;
    let mut problems = Vec::new();
    for extension in extensions.drain(..) {
        let Some(position) = grammar.rules.iter().position(|rule| rule.name.text == extension.name.text) else {
            problems.push(undeclared(grammar, &extension));
            continue;
        };
        let rule = &mut grammar.rules[position];
        // A rule that could not be read must not look whole.
        if !rule.alternatives.is_empty() || emptied.contains(&position) {
            problems.extend(extend(rule, extension).err().map(Some));
        }
    }
    for rule in emptied.iter().map(|&position| &grammar.rules[position]).filter(|rule| rule.alternatives.is_empty()) {
        let error =
            Diagnostic::error(rule.name.span, format!("`#[cfg]` leaves `{}` with no alternative", rule.name.text));
        problems.push(Some(error.help("put `#[cfg]` on the rule too, and on the alternatives that use it")));
    }
    if !problems.is_empty() {
        (grammar.is_broken, grammar.lacks_items) = (true, true);
    }
    errors.extend(problems.into_iter().flatten().filter(|_| !grammar.lacks_files));
}

fn extend(rule: &mut Rule, extension: Rule) -> Result<(), Diagnostic> {
    let parameters = |rule: &Rule| rule.parameters.iter().map_vec(|parameter| &*parameter.text).join(", ");
    if parameters(rule) != parameters(&extension) {
        let (name, parameters) = (&rule.name.text, parameters(rule));
        let head = if parameters.is_empty() { name.clone() } else { format!("{name}<{parameters}>") };
        let error = Diagnostic::error(extension.name.span, format!("`{name}` is declared with other parameters"));
        return Err(error.label(rule.name.span, "declared here").help(format!("write `{head} |= …;`")));
    }
    check_inline(rule.is_inline, &extension.alternatives)?;
    rule.alternatives.extend(extension.alternatives);
    Ok(())
}

/// There is no error if the rule may be in an item that could not be read.
fn undeclared(grammar: &Grammar, extension: &Rule) -> Option<Diagnostic> {
    let name = &extension.name.text;
    let error = Diagnostic::error(extension.name.span, format!("there is no rule `{name}` to add alternatives to"));
    let error = did_you_mean(error, name, grammar.rules.iter().map(|rule| &*rule.name.text));
    let error =
        if error.helps.is_empty() { error.help(format!("a new rule is written `{name} = …;`")) } else { error };
    grammar.broken_names.iter().all(|broken| broken.text != *name).then_some(error)
}
