//! Guesses at fixes, the likeliest first. None of them is shown before it has been tried.

use super::edit::{self, AlternativeAt, Edit};
use super::{Fix, Problem, precedence};
use crate::explain::wording::list;
use crate::explain::{Demand, Subject};
use grammar_automata::ll;
use grammar_cfg::{Collect, Production, ProductionId, Shape, Symbol, sorted_set};
use grammar_notation::{Class, Element, Engine, MAX_LOOKAHEAD, TermKind};

/// How many optionals and repetitions are tried with `#[greedy]`, one at a time.
const MAX_GREEDY: usize = 3;

/// How many more tokens of lookahead are tried.
const MORE_LOOKAHEAD: usize = 3;

/// Changes that leave the engine and the classes alone.
pub(super) fn to_rules(subject: &Subject, problem: &Problem) -> Vec<Fix> {
    if !problem.example.is_ambiguous {
        // Resolving such a conflict would refuse one of the two inputs. A class is about the grammar as written.
        return if matches!(subject.demand, Demand::Class(_)) { Vec::new() } else { inline(subject, problem) };
    }
    let mut fixes = greedy(subject, problem);
    fixes.extend(precedence::propose(subject, problem.conflicts));
    fixes
}

/// Other classes and engines, each with what the grammar must then fit.
pub(super) fn to_options(subject: &Subject) -> Vec<(Fix, Demand)> {
    let with_engine = |new, advice| (engine(new, advice), Demand::Engine(new));
    let mut further = (1..=MORE_LOOKAHEAD).map_vec(|more| class(None, Class::Ll(ll::DEFAULT_LOOKAHEAD + more)));
    match subject.demand {
        Demand::Any => further,
        Demand::Engine(Engine::Lr) => vec![with_engine(Engine::Descent, "use an engine that looks further ahead")],
        Demand::Engine(_) => {
            further
                .insert(0, with_engine(Engine::Lr, "use an engine that chooses an alternative only after reading it"));
            further
        }
        Demand::Class(old) => {
            let advice = format!("remove `#![class({old})]`: the grammar builds without it");
            let removal = Fix::new(vec![Edit::Class { old: Some(old), new: None }], advice, Vec::new());
            let engine = Demand::of_engine(subject.grammar);
            let mut fixes = wider(old).into_iter().map_vec(|new| class(Some(old), new));
            fixes.extend((subject.grammar.options.classes.len() == 1).then_some((removal, engine)));
            fixes
        }
    }
}

pub(super) fn glr(is_ambiguous: bool) -> Fix {
    match is_ambiguous {
        true => engine(Engine::Glr, "if you do want every reading, ask for them"),
        false => engine(Engine::Glr, "use the slower engine that follows both choices until one fails"),
    }
}

fn engine(engine: Engine, advice: &str) -> Fix {
    Fix::new(vec![Edit::Engine(engine)], advice, vec![format!("#![engine({})]", engine.name())])
}

fn class(old: Option<Class>, new: Class) -> (Fix, Demand) {
    let advice = match (old, new) {
        (Some(Class::StrongLl(old)), Class::Ll(new)) if old == new => {
            "let the choice depend on what came before, too".to_owned()
        }
        (_, Class::Ll(k) | Class::StrongLl(k)) => format!("allow more lookahead. {k} tokens are enough"),
        _ => "ask for the narrowest class that the grammar is in".to_owned(),
    };
    let edit = Edit::Class { old, new: Some(new) };
    (Fix::new(vec![edit], advice, vec![format!("#![class({new})]")]), Demand::Class(new))
}

fn wider(class: Class) -> Vec<Class> {
    let further = |k: usize, class: fn(usize) -> Class| (k + 1..=MAX_LOOKAHEAD.min(k + MORE_LOOKAHEAD)).map_vec(class);
    match class {
        Class::Ll(k) => further(k, Class::Ll),
        Class::StrongLl(k) => [vec![Class::Ll(k)], further(k, Class::StrongLl)].concat(),
        Class::Lr0 => vec![Class::Slr, Class::Lalr, Class::Lr1],
        Class::Slr => vec![Class::Lalr, Class::Lr1],
        Class::Lalr => vec![Class::Lr1],
        _ => Vec::new(),
    }
}

/// `#[greedy]` on EBNF that stops at the conflict in one of the readings.
fn greedy(subject: &Subject, problem: &Problem) -> Vec<Fix> {
    let same = |a: &str, b: &str| a.replace('*', "+") == b.replace('*', "+");
    let mut found: Vec<(AlternativeAt, usize, Element)> = Vec::new();
    for tree in problem.trees {
        for (id, _) in tree.nodes.entries().filter(|(_, node)| node.tokens.end == tree.point) {
            let (helper, origin) = (&subject.cfg.rules[tree.production(id).rule], tree.alternative(id));
            if !matches!(helper.shape, Shape::Optional | Shape::List) {
                continue;
            }
            let (rule, at) = (&subject.grammar.rules[origin.rule], (origin.rule, origin.alternative));
            for (position, element) in edit::repeats(&rule.alternatives[origin.alternative]).into_iter().enumerate() {
                // With its arguments put in, the EBNF of a rule with parameters reads differently.
                let matches = same(&element.term.to_string(), &helper.name) || !rule.parameters.is_empty();
                if matches && !is_greedy(&element) && found.iter().all(|it| (it.0, it.1) != (at, position)) {
                    found.push((at, position, element));
                }
            }
        }
    }
    let Some(first) = found.first().map(|(_, _, element)| element.term.to_string()) else { return Vec::new() };
    let mut everywhere = Vec::new();
    for (rule, written) in subject.grammar.rules.iter().enumerate() {
        for (alternative, written) in written.alternatives.iter().enumerate() {
            let repeats = edit::repeats(written).into_iter().enumerate();
            let alike = repeats.filter(|(_, element)| !is_greedy(element) && element.term.to_string() == first);
            everywhere.append(&mut alike.map_vec(|(position, element)| ((rule, alternative), position, element)));
        }
    }
    let mut fixes = found.chunks(1).take(MAX_GREEDY).map_vec(|only| greedy_fix(subject, only));
    fixes.extend((everywhere.len() > 1).then(|| greedy_fix(subject, &everywhere)));
    fixes
}

fn is_greedy(element: &Element) -> bool {
    matches!(&element.term.kind, TermKind::Repeat(repeat) if repeat.greedy)
}

fn greedy_fix(subject: &Subject, elements: &[(AlternativeAt, usize, Element)]) -> Fix {
    let rules = sorted_set(elements.iter().map_vec(|((rule, _), ..)| *rule));
    let rules = list(rules.into_iter().map_vec(|rule| format!("`{}`", subject.grammar.rules[rule].name.text)));
    let ((rule, alternative), position, Element { ref label, ref term }) = elements[0];
    let repeats = edit::repeats(&subject.grammar.rules[rule].alternatives[alternative]);
    let alike = |elements: &[Element]| elements.iter().filter(|it| it.term.to_string() == term.to_string()).count();
    let which = match (elements.len(), alike(&repeats[..position])) {
        (2.., _) => "every ".to_owned(),
        _ if alike(&repeats) == 1 => String::new(),
        (_, 0) => "the first ".to_owned(),
        (_, earlier) => format!("number {} of the ", earlier + 1),
    };
    let label = label.as_ref().map_or(String::new(), |label| format!("{label}:"));
    // Attributes go before the label.
    let text = term.to_string();
    let (trailing, symbol) = text.split_at(if text.starts_with("#[trailing] ") { "#[trailing] ".len() } else { 0 });
    Fix::new(
        elements.iter().map_vec(|&(at, position, _)| Edit::Greedy(at, position)),
        format!("in {rules}, let {which}`{symbol}` take all that it can"),
        vec![format!("#[greedy] {trailing}{label}{symbol}")],
    )
}

/// `#[inline]` on the rules that end at the conflict, which puts off the choice between them.
fn inline(subject: &Subject, problem: &Problem) -> Vec<Fix> {
    let cfg = subject.cfg;
    let inlinable_rule = |id: ProductionId| {
        let Production { rule, origin, .. } = cfg.productions[id];
        let is_recursive = cfg.productions_of(rule).any(|(_, it)| it.symbols.contains(&Symbol::Rule(rule)));
        (cfg.rules[rule].shape == Shape::Plain && !is_recursive).then_some(origin.rule)
    };
    let mut nearest = Vec::new();
    for conflict in problem.conflicts {
        nearest.extend(conflict.reductions.iter().filter_map(|&id| inlinable_rule(id)));
    }
    let mut further = nearest.clone();
    for tree in problem.trees {
        let at_point = tree.nodes.iter().filter(|node| node.tokens.end == tree.point);
        further.extend(at_point.filter_map(|node| inlinable_rule(node.production)));
    }
    let mut sets = vec![sorted_set(nearest), sorted_set(further)];
    sets.dedup();
    sets.retain(|rules| !rules.is_empty() && !problem.conflicts.is_empty());
    let fix = |rules: Vec<usize>| {
        let names = rules.iter().map_vec(|&rule| &*subject.grammar.rules[rule].name.text);
        let quoted = list(names.iter().map_vec(|name| format!("`{name}`")));
        let advice = format!("put off the choice, by inlining {quoted}. No tree or value changes");
        let lines = names.iter().map_vec(|name| format!("#[inline] {name} = …"));
        Fix::new(rules.into_iter().map_vec(Edit::Inline), advice, lines)
    };
    sets.into_iter().map_vec(fix)
}
