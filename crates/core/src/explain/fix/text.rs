//! Turns a change to a grammar into changes to its text, which keep the comments and the layout around them.

use super::edit::{Edit, repeats};
use grammar_cfg::{Collect, Placement};
use grammar_notation::spelling::as_operator;
use grammar_notation::{Alternative, Ending, Grammar, Operator, PrecedenceLine, parse_text};

type Edits = Vec<(Placement, String)>;

/// Adds to `edits` what makes the text of `grammar` read as it would after `edit`.
pub(super) fn write(edit: &Edit, grammar: &Grammar, edits: &mut Edits) {
    let (rules, options) = (&grammar.rules, &grammar.options);
    let option = |old, new: String| match old {
        Some(old) => (Placement::Instead(old), new),
        None => (Placement::Top, new + "\n"),
    };
    edits.push(match *edit {
        Edit::Precedence(ref block) if grammar.precedence.is_empty() => {
            (Placement::AboveRule(rules[0].name.span), format!("{block}\n\n"))
        }
        Edit::Precedence(ref block) => return extend(&grammar.precedence, &parse_text(block).0.precedence, edits),
        Edit::Prec((rule, alternative), ref name) => prec(&rules[rule].alternatives[alternative], name),
        Edit::Greedy((rule, alternative), position) => {
            let span = repeats(&rules[rule].alternatives[alternative])[position].term.span;
            (Placement::BeforeElement(span), "#[greedy] ".to_owned())
        }
        Edit::Inline(rule) => (Placement::BeforeRule(rules[rule].name.span), "#[inline]\n".to_owned()),
        Edit::Engine(engine) => option(options.engine.map(|it| it.1), format!("#![engine({})]", engine.name())),
        Edit::Class { old, new } => option(
            options.classes.iter().find(|it| Some(it.0) == old).map(|it| it.1),
            new.map_or(String::new(), |class| format!("#![class({class})]")),
        ),
    });
}

fn prec(alternative: &Alternative, name: &str) -> (Placement, String) {
    match &alternative.prec {
        Some(old) => (Placement::Instead(old.span()), name.to_owned()),
        // Its span is that of the token before it.
        None if alternative.elements.is_empty() && matches!(alternative.ending, Ending::Pass) => {
            (Placement::After(alternative.span), format!(" #[prec({name})]"))
        }
        None => (Placement::Before(alternative.span), format!("#[prec({name})] ")),
    }
}

/// Makes the lines `old` into `new`, which has them all in the same order. The span of a line leaves out its `;`.
fn extend(old: &[PrecedenceLine], new: &[PrecedenceLine], edits: &mut Edits) {
    let spaced = |operators: &[Operator]| operators.iter().map_vec(|it| format!(" {}", as_operator(&it.to_string())));
    let mut next = 0;
    for line in new {
        let text = line.associativity.keyword().to_owned() + &spaced(&line.operators).concat();
        match old.get(next) {
            Some(known) if known.operators[0].to_string() == line.operators[0].to_string() => {
                let added = &line.operators[known.operators.len()..];
                if known.associativity != line.associativity {
                    edits.push((Placement::Instead(known.span), text));
                } else if !added.is_empty() {
                    edits.push((Placement::After(known.span), spaced(added).concat()));
                }
                next += 1;
            }
            Some(tighter) => edits.push((Placement::Before(tighter.span), format!("{text};\n"))),
            None => edits.push((Placement::After(old[next - 1].span), format!(";\n{text}"))),
        }
    }
}
