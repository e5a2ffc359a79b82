//! Writes the errors for a grammar that a top-down parser cannot follow.

use super::cause::{self, Source};
use super::fix::{Fixer, Problem, ll_key, ll_keys};
use super::tree::Tree;
use super::wording::{list, wrapped};
use super::{Demand, Example, Finder, Reading, Report, Subject, draw};
use grammar_automata::ll::{self, ConflictKind, Refusal};
use grammar_automata::lr::{self, Automaton};
use grammar_cfg::{Cfg, Collect, Diagnostic, Pair, ProductionId, Shape, Step, TokenId, sorted_set};
use grammar_notation::Class;

/// Conflicts with one cause.
struct Group<'a> {
    conflicts: Vec<&'a ll::Conflict>,
    /// The position of the ambiguity behind them.
    ambiguity: Option<usize>,
}

/// An input with two trees, and the LR conflicts that have the same cause.
struct Ambiguity<'a> {
    example: Example,
    conflicts: Vec<&'a lr::Conflict>,
    /// Further sentences that pass through them.
    others: Vec<Example>,
}

/// A report for each cause of `refusal`. `automaton` is the grammar's LR(1) automaton, which tells an ambiguity.
pub fn ll_reports(subject: &Subject, automaton: &Automaton, refusal: &Refusal) -> Vec<Report> {
    let conflicts = if let Refusal::Conflicts(conflicts) = refusal { &conflicts[..] } else { &[] };
    let mut fixer = Fixer::for_ll(subject, automaton, conflicts);
    let mut diagnostic = match refusal {
        Refusal::LeftRecursion(cycle) => left_recursion(subject, cycle),
        Refusal::Budget(error) => Diagnostic { helps: Vec::new(), ..(**error).clone() },
        Refusal::Conflicts(_) => {
            let ambiguities = ambiguities(subject.cfg, automaton);
            let report = |group: Group| {
                report(subject, automaton, &mut fixer, &group.conflicts, group.ambiguity.map(|it| &ambiguities[it]))
            };
            return groups(subject.cfg, conflicts, &ambiguities).into_iter().map_vec(report);
        }
    };
    let fixes = fixer.advise_options(&mut diagnostic);
    if fixes.is_empty() {
        diagnostic.helps.push(match refusal {
            Refusal::LeftRecursion(_) => {
                "start the alternative with a token, or write the recursion as a repetition".into()
            }
            _ => "remove the `#![engine]` or `#![class]` line to see the conflicts, each with an example".into(),
        });
    }
    vec![Report { diagnostic, example: None, fixes }]
}

fn ambiguities<'a>(cfg: &Cfg, automaton: &'a Automaton) -> Vec<Ambiguity<'a>> {
    if automaton.conflicts.is_empty() {
        return Vec::new();
    }
    let mut finder = Finder::new(cfg, automaton);
    let ambiguity = |conflicts: Vec<&'a lr::Conflict>| {
        let (_, example) = super::lr::shortest(&conflicts, &mut |conflict| finder.ambiguity(conflict))?;
        Some(Ambiguity { example, others: super::lr::sentences_through(&mut finder, &conflicts), conflicts })
    };
    cause::group(cfg, automaton).into_iter().take(super::MAX_REPORTS).filter_map(ambiguity).collect_vec()
}

/// Conflicts go together if one ambiguity is behind them, or if they are the same choice in the same rule.
fn groups<'a>(cfg: &Cfg, conflicts: &'a [ll::Conflict], ambiguities: &[Ambiguity]) -> Vec<Group<'a>> {
    let choice = |conflict: &ll::Conflict| {
        (conflict.kind, conflict.productions.map_both(|id| cfg.productions[id].rule), conflict.lookahead[0])
    };
    let mut groups: Vec<Group> = Vec::new();
    for conflict in conflicts {
        let ambiguity = ambiguities.iter().position(|ambiguity| is_behind(cfg, ambiguity, conflict));
        let is_same = |group: &&mut Group| {
            group.ambiguity == ambiguity && (ambiguity.is_some() || choice(group.conflicts[0]) == choice(conflict))
        };
        match groups.iter_mut().find(is_same) {
            Some(group) => group.conflicts.push(conflict),
            None => groups.push(Group { conflicts: vec![conflict], ambiguity }),
        }
    }
    groups
}

fn is_behind(cfg: &Cfg, ambiguity: &Ambiguity, conflict: &ll::Conflict) -> bool {
    let sources = conflict.productions.map_both(|id| Source::of(cfg, id));
    let is_same_choice = |lr: &&lr::Conflict| {
        lr.token == conflict.lookahead[0] && lr.reductions.iter().any(|&id| sources.contains(&Source::of(cfg, id)))
    };
    let [first, second] = ambiguity.example.readings.each_ref().map_both(|reading| Tree::new(cfg, reading));
    let differing = [first.differing_productions(&second), second.differing_productions(&first)].concat();
    ambiguity.conflicts.iter().any(is_same_choice) || conflict.productions.iter().all(|id| differing.contains(id))
}

fn report(
    subject: &Subject,
    automaton: &Automaton,
    fixer: &mut Fixer,
    conflicts: &[&ll::Conflict],
    ambiguity: Option<&Ambiguity>,
) -> Report {
    let (cfg, conflict) = (subject.cfg, conflicts[0]);
    let spans = conflict.productions.map_both(|id| cfg.productions[id].origin.span);
    let (message, [first_label, second_label]) = wording(subject, conflict);
    let blamed = usize::from(conflict.kind != ConflictKind::StartsLikeWhatFollows);
    let mut diagnostic = Diagnostic::error(spans[blamed], format!("{}: {message}", refused(subject)));
    diagnostic.labels = vec![(spans[0], first_label), (spans[1], second_label)];
    let example = ambiguity.map(|it| it.example.clone()).or_else(|| own_example(cfg, automaton, conflict));
    let Some(example) = example else {
        let fixes = fixer.advise_options(&mut diagnostic);
        return Report { diagnostic, example: None, fixes };
    };
    let trees = example.readings.each_ref().map_both(|reading| Tree::new(cfg, reading));
    if example.is_ambiguous {
        let cause = super::lr::ambiguous(subject, &example);
        diagnostic.notes.push(wrapped(&format!("No lookahead would help, since {cause}.")));
    }
    diagnostic.notes.extend(draw::readings(subject, &example, &trees));
    let mut sentences = Vec::from_iter((!example.is_ambiguous).then(|| reason(subject, conflict, &example)));
    let mut others = sorted_set(conflicts.iter().map_vec(|other| other.productions).into_flattened());
    others.retain(|&id| conflict.productions.iter().all(|&own| Source::of(cfg, own) != Source::of(cfg, id)));
    if !others.is_empty() {
        let others = list(others.into_iter().map_vec(|id| format!("`{}`", subject.production(id))));
        sentences.push(format!("The same choice also comes up for {others}."));
    }
    diagnostic.notes.extend((!sentences.is_empty()).then(|| wrapped(&sentences.join(" "))));
    let lr_conflicts = ambiguity.map_or(&[][..], |ambiguity| &ambiguity.conflicts);
    let others = ambiguity.map_or(&[][..], |ambiguity| &ambiguity.others);
    let (keys, shown) = (ll_keys(cfg, conflicts), ll_key(cfg, conflict));
    let problem = Problem { keys, shown, conflicts: lr_conflicts, example: &example, trees: &trees, others };
    let fixes = fixer.advise(&problem, &mut diagnostic);
    Report { diagnostic, example: Some(example), fixes }
}

fn refused(subject: &Subject) -> String {
    match subject.demand {
        Demand::Class(class) => format!("the grammar is not in the class `{class}`"),
        Demand::Engine(engine) => format!("the engine `{}` cannot parse this", engine.name()),
        Demand::Any => "the engine `descent` cannot parse this".to_owned(),
    }
}

/// The kind of conflict in plain words, and a label for each production.
fn wording(subject: &Subject, conflict: &ll::Conflict) -> (String, [String; 2]) {
    let [rule, other] = conflict.productions.map_both(|id| subject.cfg.productions[id].rule);
    let (name, shape) = (&subject.cfg.rules[rule].name, subject.cfg.rules[rule].shape);
    let of = if rule == other { format!(" of `{name}`") } else { String::new() };
    let (first, ahead) = (subject.token(conflict.lookahead[0]), lookahead(subject, conflict));
    let (starts, empty) = (format!("this can start with {first}"), format!("this can be empty before {first}"));
    let is_optional = rule == other && matches!(shape, Shape::Optional | Shape::List | Shape::Greedy);
    match conflict.kind {
        ConflictKind::StartAlike => {
            (format!("two alternatives{of} can start with {ahead}"), [starts, "and so can this".to_owned()])
        }
        ConflictKind::BothEmpty if is_optional => {
            (format!("`{name}` can be empty in two ways before {first}"), [empty, "or be left out".to_owned()])
        }
        ConflictKind::BothEmpty => {
            (format!("two alternatives{of} can be empty before {first}"), [empty, "and so can this".to_owned()])
        }
        ConflictKind::StartsLikeWhatFollows if is_optional => (
            format!("`{name}` can go on with {first}, which can also come right after it"),
            [format!("this can take {first}"), "or stop before it".to_owned()],
        ),
        ConflictKind::StartsLikeWhatFollows => (
            format!("`{name}` can take {first} next, which can also come right after `{name}`"),
            [format!("this can take {first}"), "and this can end before it".to_owned()],
        ),
    }
}

fn lookahead(subject: &Subject, conflict: &ll::Conflict) -> String {
    match &conflict.lookahead[..] {
        [only] => subject.token(*only),
        [tokens @ .., TokenId::END] => format!("`{}` and then the end of the input", subject.input(tokens, None)),
        tokens => format!("`{}`", subject.input(tokens, None)),
    }
}

fn reason(subject: &Subject, conflict: &ll::Conflict, example: &Example) -> String {
    let [first, second] = example.readings.each_ref().map_both(|reading| reading.tokens()[..reading.point].to_vec());
    let seen = lookahead(subject, conflict);
    let mut reason =
        format!("The parser must choose at the •, and all that it sees ahead is {seen}, the same in both inputs.");
    if let (Demand::Class(class @ Class::StrongLl(_)), true) = (subject.demand, first != second) {
        reason += &format!(" How the input began would tell, but `{class}` does not look back.");
    }
    reason
}

fn own_example(cfg: &Cfg, automaton: &Automaton, conflict: &ll::Conflict) -> Option<Example> {
    let [first, second] = [0, 1].map_both(|side| reading(cfg, &conflict.examples[side], conflict.productions[side]));
    let readings = [first?, second?];
    let Some(&Step::Reduce(root)) = readings[0].steps.last() else { return None };
    let entry = cfg.entries.iter().position(|&entry| entry == cfg.productions[root].rule)?;
    Some(Example::new(cfg, automaton, entry, readings))
}

/// Its focus is the node of `production` that starts at the choice, or else the one that is around it.
fn reading(cfg: &Cfg, example: &ll::Example, production: ProductionId) -> Option<Reading> {
    let (mut starts, mut end, mut candidates, point) = (Vec::new(), 0, Vec::new(), example.point);
    for (position, &step) in example.steps.iter().enumerate() {
        let Step::Reduce(id) = step else {
            starts.push(end);
            end += 1;
            continue;
        };
        let children = starts.split_off(starts.len().checked_sub(cfg.productions[id].symbols.len())?);
        let start = children.first().copied().unwrap_or(end);
        starts.push(start);
        candidates.push((!(start..=end).contains(&point), id != production, start != point, position));
    }
    Some(Reading { steps: example.steps.clone(), point, focus: candidates.into_iter().min()?.3 })
}

fn left_recursion(subject: &Subject, cycle: &[ProductionId]) -> Diagnostic {
    let cfg = subject.cfg;
    let mut written =
        cycle.iter().copied().filter(|&id| cfg.rules[cfg.productions[id].rule].kind.is_some()).collect_vec();
    written.extend(written.is_empty().then_some(cycle[0]));
    let first = &cfg.productions[written[0]];
    let name = &cfg.rules[first.rule].name;
    let message = format!("{}: `{name}` can start with `{name}` again, before any token", refused(subject));
    let mut diagnostic = Diagnostic::error(first.origin.span, message);
    for (position, &id) in written.iter().enumerate() {
        let next = written[(position + 1) % written.len()];
        let label = format!("this can start with `{}`", cfg.rules[cfg.productions[next].rule].name);
        diagnostic = diagnostic.label(cfg.productions[id].origin.span, label);
    }
    let lines = written.iter().map_vec(|&id| format!("    {}", subject.production(id)));
    let why = match subject.demand {
        Demand::Class(_) => {
            "This is left recursion. A parser that follows the rules as written would go round for ever."
        }
        _ => "Left recursion is turned into a loop, but not where something that can be empty stands before it.",
    };
    diagnostic.note(lines.join("\n")).note(wrapped(why))
}
