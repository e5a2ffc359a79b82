//! Tries the proposals, and describes those that work.

use super::problem::{ConflictKey, ll_keys, lr_keys};
use super::trial::{Trial, Trials};
use super::{Fix, Problem, propose};
use crate::explain::tree::Tree;
use crate::explain::wording::wrapped;
use crate::explain::{Demand, Example, Reading, Subject, example};
use grammar_automata::ll;
use grammar_automata::lr::{self, Automaton};
use grammar_cfg::{Diagnostic, Pair, Shape};

/// Finds the fixes for one refusal, within one budget.
pub(crate) struct Fixer<'a> {
    subject: &'a Subject<'a>,
    automaton: &'a Automaton,
    trials: Trials,
    /// How many conflicts and unreachable alternatives the grammar has as it is.
    conflict_count: usize,
    unreachable_count: usize,
    /// The change of options that lets the whole grammar through, once it has been looked for.
    other_options: Option<Option<Fix>>,
    builds_on_glr: Option<bool>,
}

impl<'a> Fixer<'a> {
    pub fn for_lr(subject: &'a Subject<'a>, automaton: &'a Automaton) -> Self {
        Self::new(subject, automaton, lr_keys(subject.cfg, &automaton.conflicts).len())
    }

    pub fn for_ll(subject: &'a Subject<'a>, automaton: &'a Automaton, conflicts: &[ll::Conflict]) -> Self {
        // A list that was cut short fills up again when some conflicts go.
        let is_cut = conflicts.len() >= ll::MAX_CONFLICTS;
        Self::new(subject, automaton, if is_cut { usize::MAX } else { ll_keys(subject.cfg, conflicts).len() })
    }

    fn new(subject: &'a Subject<'a>, automaton: &'a Automaton, conflict_count: usize) -> Self {
        let unreachable_count = lr::warnings(subject.cfg, automaton).len();
        Fixer {
            subject,
            automaton,
            trials: Trials::new(automaton),
            conflict_count,
            unreachable_count,
            other_options: None,
            builds_on_glr: None,
        }
    }

    /// Adds to `diagnostic` a change to the rules and one to the options, as far as any work, or else general advice.
    pub fn advise(&mut self, problem: &Problem, diagnostic: &mut Diagnostic) -> Vec<Fix> {
        let (subject, mut best) = (self.subject, None);
        for proposal in propose::to_rules(subject, problem) {
            let Some((fix, left)) = self.check(problem, proposal) else { continue };
            let is_perfect = left == 0 && fix.lost.is_none();
            best = best.filter(|&(_, fewest)| fewest <= left && !is_perfect).or(Some((fix, left)));
            if is_perfect {
                break;
            }
        }
        diagnostic.helps.extend(best.as_ref().map(|(fix, left)| fix.help("", *left == 0)));
        let mut fixes = Vec::from_iter(best.map(|(fix, _)| fix));
        fixes.iter().for_each(|fix| diagnostic.suggest(fix.suggestion(subject.grammar)));
        if !problem.example.is_ambiguous {
            fixes.extend(self.advise_options(diagnostic));
        }
        if fixes.is_empty() {
            diagnostic.helps.push(wrapped(general_advice(subject, problem)));
        }
        // A class would still refuse this conflict.
        let fix = propose::glr(problem.example.is_ambiguous);
        let builds = || grammar_engine::choose_engine(&fix.apply(subject.grammar)).is_ok();
        if fixes.is_empty()
            && !matches!(subject.demand, Demand::Class(_))
            && *self.builds_on_glr.get_or_insert_with(builds)
        {
            diagnostic.helps.push(fix.help("or, ", true));
            diagnostic.suggest(fix.suggestion(subject.grammar));
            fixes.push(fix);
        }
        fixes
    }

    /// Adds to `diagnostic` another class or engine that takes the whole grammar as it is, if there is one.
    pub fn advise_options(&mut self, diagnostic: &mut Diagnostic) -> Vec<Fix> {
        let Fixer { subject, trials, other_options, .. } = self;
        let works = |(fix, demand): &(Fix, Demand)| {
            trials.run(&fix.apply(subject.grammar), *demand).is_some_and(|trial| trial.keys.is_empty())
        };
        let fix = other_options.get_or_insert_with(|| Some(propose::to_options(subject).into_iter().find(works)?.0));
        let lead = if diagnostic.helps.is_empty() { "" } else { "or, " };
        diagnostic.helps.extend(fix.as_ref().map(|fix| fix.help(lead, true)));
        fix.iter().for_each(|fix| diagnostic.suggest(fix.suggestion(subject.grammar)));
        Vec::from_iter(fix.clone())
    }

    /// The fix with the reading that it picks, and how many of the problem's conflicts it leaves.
    fn check(&mut self, problem: &Problem, mut fix: Fix) -> Option<(Fix, usize)> {
        let trial = self.trials.run_rules(fix.apply(self.subject.grammar), self.subject.demand)?;
        let left = problem.keys.iter().filter(|key| trial.keys.contains(key)).count();
        // A conflict that has only moved elsewhere is not gone.
        let is_gone = !trial.keys.contains(&problem.shown)
            && trial.keys.len() + (problem.keys.len() - left) <= self.conflict_count;
        if !is_gone || lr::warnings(&trial.cfg, &trial.automaton).len() > self.unreachable_count {
            return None;
        }
        match (problem.example.is_ambiguous, kept_readings(problem, &trial)) {
            (true, [true, false]) => fix.picks = Some(0),
            (true, [false, true]) => fix.picks = Some(1),
            (false, [true, true]) => {}
            _ => return None,
        }
        for Example { entry, readings, .. } in problem.others {
            let has = |cfg, automaton, tokens: &[_]| !example::parse(cfg, automaton, *entry, tokens).is_empty();
            let is_lost = |tokens: &Vec<_>| {
                !has(&trial.cfg, &trial.automaton, tokens) && has(self.subject.cfg, self.automaton, tokens)
            };
            let lost =
                || readings.iter().map(Reading::tokens).find(is_lost).map(|tokens| self.subject.input(&tokens, None));
            fix.lost = fix.lost.or_else(lost);
        }
        Some((fix, left))
    }
}

/// Which of the example's trees the changed grammar still builds.
fn kept_readings(problem: &Problem, trial: &Trial) -> [bool; 2] {
    problem.trees.each_ref().map_both(|tree| {
        let derivations = example::parse(&trial.cfg, &trial.automaton, problem.example.entry, &tree.tokens);
        let outline = |steps| Tree::new(&trial.cfg, &Reading { steps, point: 0, focus: 0 }).outline();
        derivations.into_iter().any(|steps| outline(steps) == tree.outline())
    })
}

fn general_advice(subject: &Subject, problem: &Problem) -> &'static str {
    let is_effect = |tree: &Tree| subject.cfg.rules[tree.production(tree.focus).rule].shape == Shape::Effect;
    if problem.example.is_ambiguous {
        "change the rules so that only the reading you mean is left"
    } else if problem.trees.iter().any(is_effect) {
        "move the effect further right, past the tokens that tell the inputs apart"
    } else if matches!(problem.shown, ConflictKey::Ll(_)) {
        "write what the alternatives share only once, so that the choice comes where they differ"
    } else {
        "match what the two inputs share with the same rules, so that the choice comes later"
    }
}
