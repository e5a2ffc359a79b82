//! Writes the errors for LR conflicts.

use super::cause::{self, Source};
use super::fix::{ConflictKey, Fixer, Problem, lr_keys};
use super::tree::Tree;
use super::wording::{list, wrapped};
use super::{Demand, Example, Finder, Report, Subject, draw};
use grammar_automata::lr::{ALTERNATIVE_BUDGET, Automaton, Conflict, ROUND_BUDGET};
use grammar_cfg::{Collect, Diagnostic, Map, Pair, ProductionId, Shape, TokenId, sorted_set};
use grammar_notation::Class;

/// The most errors that the conflicts of one automaton give.
pub const MAX_REPORTS: usize = 64;

/// How many conflicts of one cause are searched for the shortest example, and how many of them in vain.
const CONFLICTS_SEARCHED: usize = 6;
const MAX_FAILURES: usize = 2;

/// The longest input that an error's first line quotes.
const MAX_HEADLINE_INPUT: usize = 48;

/// How many more alternatives with the same cause get a label.
const MAX_LABELS: usize = 4;

/// A report for each cause of the conflicts of `automaton`, which is that of `subject.cfg`.
pub fn lr_reports(subject: &Subject, automaton: &Automaton) -> Vec<Report> {
    if automaton.conflicts.is_empty() {
        return Vec::new();
    }
    let groups = cause::group(subject.cfg, automaton);
    let (mut finder, mut fixer) = (Finder::new(subject.cfg, automaton), Fixer::for_lr(subject, automaton));
    let report = |group: &Vec<&Conflict>| report(subject, &mut finder, &mut fixer, group);
    let mut reports = groups.iter().take(MAX_REPORTS).map_vec(report);
    let might_go = |report: &&mut Report| report.example.as_ref().is_none_or(|example| !example.is_ambiguous);
    if let Some(first) = reports.iter_mut().filter(|_| automaton.is_cut_short).find(might_go) {
        first.diagnostic.notes.push(wrapped(&format!(
            "Multiplying out the groups and optionals might have put off this choice, but it stopped at its budget: \
             {ALTERNATIVE_BUDGET} alternatives from one, in at most {ROUND_BUDGET} rounds, and fewer in a large grammar."
        )));
    }
    if let Some(last) = reports.last_mut().filter(|_| groups.len() > MAX_REPORTS) {
        let hidden = groups.len() - MAX_REPORTS;
        last.diagnostic.notes.push(format!("{hidden} more errors like these will be shown once some are mended."));
    }
    reports
}

fn report(subject: &Subject, finder: &mut Finder, fixer: &mut Fixer, group: &[&Conflict]) -> Report {
    let ambiguity = shortest(group, &mut |conflict| finder.ambiguity(conflict));
    let Some((conflict, example)) = ambiguity.or_else(|| shortest(group, &mut |conflict| finder.two_inputs(conflict)))
    else {
        return Report { diagnostic: without_example(subject, group), example: None, fixes: Vec::new() };
    };
    let trees = example.readings.each_ref().map_both(|reading| Tree::new(subject.cfg, reading));
    let ends = trees.each_ref().map_both(Tree::ends_at_point);
    let mut diagnostic = Diagnostic::error(trees[0].span(trees[0].focus), headline(subject, conflict, &example));
    for ((tree, ends), ordinal) in trees.iter().zip(ends).zip(["first", "second"]) {
        let noun = if example.is_ambiguous { "reading" } else { "input" };
        let verb = if ends { "ends" } else { "goes on" };
        diagnostic = diagnostic.label(tree.span(tree.focus), format!("in the {ordinal} {noun}, this {verb} at the •"));
    }
    diagnostic.notes.extend(draw::readings(subject, &example, &trees));
    let mut sentences = vec![choice(subject, &trees, ends[1])];
    sentences.extend(reason(subject, conflict, &example));
    sentences.extend(others(subject, group, conflict.token, &trees, &mut diagnostic));
    diagnostic.notes.push(wrapped(&sentences.join(" ")));
    let shown = ConflictKey::Lr(Source::of(subject.cfg, conflict.reductions[0]), conflict.token);
    let others = &if example.is_ambiguous { sentences_through(finder, group) } else { Vec::new() };
    let problem = Problem {
        keys: lr_keys(subject.cfg, group),
        shown,
        conflicts: group,
        example: &example,
        trees: &trees,
        others,
    };
    let fixes = fixer.advise(&problem, &mut diagnostic);
    Report { diagnostic, example: Some(example), fixes }
}

/// The shortest sentences for each side of the first few conflicts of `group`.
pub(super) fn sentences_through(finder: &mut Finder, group: &[&Conflict]) -> Vec<Example> {
    group.iter().take(CONFLICTS_SEARCHED).filter_map(|conflict| finder.two_inputs(conflict)).collect_vec()
}

/// The shortest example that `search` finds for the first few conflicts of `group`.
pub(super) fn shortest<'a>(
    group: &[&'a Conflict],
    search: &mut dyn FnMut(&Conflict) -> Option<Example>,
) -> Option<(&'a Conflict, Example)> {
    let (mut found, mut failures) = (Vec::new(), 0);
    for &conflict in group.iter().take(CONFLICTS_SEARCHED) {
        match search(conflict) {
            Some(example) => found.push((conflict, example)),
            None if failures + 1 == MAX_FAILURES => break,
            None => failures += 1,
        }
    }
    found.into_iter().min_by_key(|(_, example)| example.readings.iter().map(|it| it.tokens().len()).sum::<usize>())
}

/// The first line of the error for an ambiguous grammar.
pub(super) fn ambiguous(subject: &Subject, example: &Example) -> String {
    let reading = &example.readings[0];
    let input = match subject.input(&reading.tokens(), Some(reading.point)) {
        _ if reading.tokens().is_empty() => "the empty input".to_owned(),
        input if input.chars().count() > MAX_HEADLINE_INPUT => "one input".to_owned(),
        input => format!("`{input}`"),
    };
    let entry = &subject.cfg.rules[subject.cfg.entries[example.entry]].name;
    let start = if subject.cfg.entries.len() > 1 { format!(" as `{entry}`") } else { String::new() };
    format!("the grammar is ambiguous: {input} can be read{start} in two ways")
}

fn headline(subject: &Subject, conflict: &Conflict, example: &Example) -> String {
    let token = subject.token(conflict.token);
    match subject.demand {
        _ if example.is_ambiguous => ambiguous(subject, example),
        Demand::Class(Class::Lr0) => {
            "the grammar is not in the class `lr(0)`: a choice depends on the next token".to_owned()
        }
        Demand::Class(class) => {
            format!("the grammar is not in the class `{class}`: seeing {token} is not enough to choose")
        }
        _ => format!("the grammar needs more lookahead: seeing {token} is not enough to choose"),
    }
}

fn choice(subject: &Subject, trees: &[Tree; 2], both_end: bool) -> String {
    let [first, second] = trees.each_ref().map_both(|tree| ending(subject, tree.nodes[tree.focus].production));
    let second =
        if both_end { second } else { format!("go on with {}", subject.token(trees[1].tokens[trees[1].point])) };
    format!("At the •, the parser can {first} or {second}.")
}

/// What it means to reduce `production`.
fn ending(subject: &Subject, id: ProductionId) -> String {
    let (production, name) = (&subject.cfg.productions[id], subject.production(id));
    let rule = &subject.cfg.rules[production.rule];
    match rule.shape {
        Shape::Effect => format!("run the effect in `{}`", subject.grammar.rules[production.origin.rule].name.text),
        Shape::List if !production.symbols.is_empty() => format!("end an item of `{name}`"),
        _ if rule.kind.is_none() && production.symbols.is_empty() => format!("leave out `{name}`"),
        _ => format!("end `{name}`"),
    }
}

/// Why the parser cannot choose.
fn reason(subject: &Subject, conflict: &Conflict, example: &Example) -> Option<String> {
    let ([first, second], token) = (&example.readings, subject.token(conflict.token));
    let rule = &subject.cfg.rules[subject.cfg.productions[conflict.reductions[0]].rule].name;
    Some(match subject.demand {
        _ if example.is_ambiguous => return None,
        Demand::Class(Class::Lr0) => "An `lr(0)` parser must choose without looking at what comes next.".to_owned(),
        Demand::Class(class) if first.next_token() != second.next_token() => format!(
            "The next token would tell, but `{class}` only asks whether {token} can follow `{rule}` anywhere in the \
             grammar, and it can."
        ),
        Demand::Class(class) if first.tokens()[..first.point] != second.tokens()[..second.point] => {
            format!("How the input began would tell, but `{class}` does not keep these two beginnings apart.")
        }
        _ => format!("It must choose there, and all that it sees ahead is {token}, the same in both inputs."),
    })
}

/// Labels the other alternatives that have the same cause, and sums them up.
fn others(
    subject: &Subject,
    group: &[&Conflict],
    shown: TokenId,
    trees: &[Tree; 2],
    diagnostic: &mut Diagnostic,
) -> Option<String> {
    let cfg = subject.cfg;
    let mut sources = Map::default();
    for conflict in group {
        conflict.reductions.iter().for_each(|&id| _ = sources.insert(Source::of(cfg, id), id));
    }
    let focus = |tree: &Tree| Source::of(cfg, tree.nodes[tree.focus].production);
    let mut sources = sources.sorted();
    sources.retain(|&(source, _)| !trees.iter().any(|tree| tree.ends_at_point() && focus(tree) == *source));
    let mut tokens = sorted_set(group.iter().map_vec(|conflict| conflict.token));
    // In `lr(0)` the tokens play no part.
    let names_tokens = tokens.len() > 1 && subject.demand != Demand::Class(Class::Lr0);
    tokens.retain(|&token| token != shown || !sources.is_empty());
    let tokens = names_tokens.then(|| list(tokens.into_iter().map_vec(|token| subject.token(token))));
    let labelled = focus(&trees[1]);
    for &(_, &id) in sources.iter().filter(|(source, _)| **source != labelled).take(MAX_LABELS) {
        diagnostic.labels.push((cfg.productions[id].origin.span, "the same choice comes up here".to_owned()));
    }
    let alternatives = match sources[..] {
        [] => None,
        [(_, &only)] => Some(format!("in `{}`", subject.production(only))),
        ref several => Some(format!("in {} more alternatives", several.len())),
    };
    let mut parts = Vec::from_iter(alternatives);
    parts.extend(tokens.map(|tokens| format!("before {tokens}")));
    (!parts.is_empty()).then(|| format!("The same choice also comes up {}.", parts.join(", ")))
}

/// For a conflict whose shortest input is too long to find or to show.
fn without_example(subject: &Subject, group: &[&Conflict]) -> Diagnostic {
    let (production, token) = (group[0].reductions[0], subject.token(group[0].token));
    let message = format!("before {token}, the parser cannot tell whether to {}", ending(subject, production));
    Diagnostic::error(subject.cfg.productions[production].origin.span, message)
        .note("The shortest input that shows this is too long to print.")
}
