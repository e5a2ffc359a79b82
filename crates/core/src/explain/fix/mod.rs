//! Proposes changes to the grammar, and keeps those that a new analysis shows to remove the conflict.

mod edit;
mod precedence;
mod propose;
mod trial;

pub use trial::TRIAL_BUDGET;

use super::cause::Source;
use super::example::{self, Example, Reading};
use super::tree::Tree;
use super::wording::wrapped;
use super::{Demand, Subject};
use edit::Edit;
use grammar_automata::ll;
use grammar_automata::lr::{Automaton, Conflict};
use grammar_cfg::cfg::{Cfg, Shape};
use grammar_cfg::diagnostic::Diagnostic;
use grammar_notation::Grammar;
use std::collections::BTreeSet;
use trial::{Fault, Trials, Verdict};

/// A change to a grammar.
#[derive(Clone, Debug)]
pub struct Fix {
    edits: Vec<Edit>,
    /// What to do, as the start of a sentence.
    advice: String,
    /// The lines to paste.
    lines: Vec<String>,
    /// A paragraph after them.
    remark: Option<&'static str>,
    /// Which reading of an ambiguous example it keeps.
    pub picks: Option<usize>,
}

impl Fix {
    fn new(edits: Vec<Edit>, advice: impl Into<String>, lines: Vec<String>) -> Self {
        Fix { edits, advice: advice.into(), lines, remark: None, picks: None }
    }

    /// A copy of `grammar` with the change made.
    pub fn apply(&self, grammar: &Grammar) -> Grammar {
        let mut changed = grammar.clone();
        self.edits.iter().for_each(|edit| edit.apply(&mut changed));
        changed
    }

    fn help(&self, conjunction: &str, is_whole: bool) -> String {
        let mut lead = format!("{conjunction}{}", self.advice);
        if let Some(reading) = self.picks {
            lead += &format!(". This picks the {} reading", ["first", "second"][reading]);
        }
        if !is_whole {
            lead += ", though it does not settle every such choice";
        }
        let lines: String = self.lines.iter().map(|line| format!("\n    {line}")).collect();
        let lines = if lines.is_empty() { lines } else { format!(":\n{lines}") };
        let remark = self.remark.map_or(String::new(), |remark| format!("\n\n{}", wrapped(remark)));
        format!("{}{lines}{remark}", wrapped(&lead))
    }
}

/// What one error is about.
pub(super) struct Problem<'a> {
    /// What a fix should remove.
    faults: BTreeSet<Fault>,
    /// The one of them that the example shows, which a fix must remove.
    shown: Fault,
    /// The LR conflicts behind it.
    conflicts: &'a [&'a Conflict],
    example: &'a Example,
    trees: &'a [Tree<'a>; 2],
}

impl<'a> Problem<'a> {
    pub fn of_lr(
        cfg: &Cfg,
        conflicts: &'a [&'a Conflict],
        shown: &Conflict,
        example: &'a Example,
        trees: &'a [Tree<'a>; 2],
    ) -> Self {
        let faults = trial::lr_faults(cfg, conflicts.iter().copied());
        let shown = Fault::Lr(Source::of(cfg, shown.reductions[0]), shown.token);
        Problem { faults, shown, conflicts, example, trees }
    }

    pub fn of_ll(
        cfg: &Cfg,
        group: &[&ll::Conflict],
        conflicts: &'a [&'a Conflict],
        example: &'a Example,
        trees: &'a [Tree<'a>; 2],
    ) -> Self {
        let (faults, shown) = (trial::ll_faults(cfg, group.iter().copied()), trial::ll_fault(cfg, group[0]));
        Problem { faults, shown, conflicts, example, trees }
    }
}

/// Finds the fixes for one refusal, within one budget.
pub(super) struct Fixer<'a> {
    subject: &'a Subject<'a>,
    trials: Trials,
    /// How many faults and unreachable alternatives the grammar has as it is.
    fault_count: usize,
    unreachable_count: usize,
    /// The change of options that lets the whole grammar through, once it has been looked for.
    other_options: Option<Option<Fix>>,
}

impl<'a> Fixer<'a> {
    pub fn for_lr(subject: &'a Subject<'a>, automaton: &Automaton) -> Self {
        Self::new(subject, automaton, trial::lr_faults(subject.cfg, &automaton.conflicts).len())
    }

    pub fn for_ll(subject: &'a Subject<'a>, automaton: &Automaton, conflicts: &[ll::Conflict]) -> Self {
        // A list that was cut short fills up again when some conflicts go.
        let is_cut = conflicts.len() >= ll::MAX_CONFLICTS;
        Self::new(subject, automaton, if is_cut { usize::MAX } else { trial::ll_faults(subject.cfg, conflicts).len() })
    }

    fn new(subject: &'a Subject<'a>, automaton: &Automaton, fault_count: usize) -> Self {
        let unreachable_count = grammar_automata::lr::warnings(subject.cfg, automaton).len();
        Fixer { subject, trials: Trials::new(automaton), fault_count, unreachable_count, other_options: None }
    }

    /// Adds to `diagnostic` a change to the rules and one to the options, as far as any work, or else general advice.
    pub fn advise(&mut self, problem: &Problem, diagnostic: &mut Diagnostic) -> Vec<Fix> {
        let (subject, mut best) = (self.subject, None);
        for proposal in propose::to_rules(subject, problem) {
            let Some((fix, left)) = self.check(problem, proposal) else { continue };
            best = best.filter(|&(_, fewest)| fewest <= left).or(Some((fix, left)));
            if left == 0 {
                break;
            }
        }
        diagnostic.helps.extend(best.as_ref().map(|(fix, left)| fix.help("", *left == 0)));
        let mut fixes = Vec::from_iter(best.map(|(fix, _)| fix));
        if !problem.example.is_ambiguous {
            fixes.extend(self.advise_options(diagnostic));
        }
        if fixes.is_empty() {
            diagnostic.helps.push(wrapped(general_advice(subject, problem)));
        }
        // `glr` refuses no conflict, so there is nothing to try. A class would still refuse this one.
        if fixes.is_empty() && !matches!(subject.demand, Demand::Class(_)) {
            let fix = propose::glr(problem.example.is_ambiguous);
            diagnostic.helps.push(fix.help("or, ", true));
            fixes.push(fix);
        }
        fixes
    }

    /// Adds to `diagnostic` another class or engine that takes the whole grammar as it is, if there is one.
    pub fn advise_options(&mut self, diagnostic: &mut Diagnostic) -> Vec<Fix> {
        let Fixer { subject, trials, other_options, .. } = self;
        let works = |(fix, demand): &(Fix, Demand)| {
            trials.run(&fix.apply(subject.grammar), *demand).is_some_and(|verdict| verdict.faults.is_empty())
        };
        let fix = other_options.get_or_insert_with(|| Some(propose::to_options(subject).into_iter().find(works)?.0));
        let lead = if diagnostic.helps.is_empty() { "" } else { "or, " };
        diagnostic.helps.extend(fix.as_ref().map(|fix| fix.help(lead, true)));
        Vec::from_iter(fix.clone())
    }

    /// The fix with the reading that it picks, and how many of the problem's faults it leaves.
    fn check(&mut self, problem: &Problem, mut fix: Fix) -> Option<(Fix, usize)> {
        let verdict = self.trials.run_rules(fix.apply(self.subject.grammar), self.subject.demand)?;
        let left = problem.faults.intersection(&verdict.faults).count();
        // A conflict that has only moved elsewhere is not gone.
        let is_gone = !verdict.faults.contains(&problem.shown)
            && verdict.faults.len() + (problem.faults.len() - left) <= self.fault_count;
        if !is_gone || grammar_automata::lr::warnings(&verdict.cfg, &verdict.automaton).len() > self.unreachable_count {
            return None;
        }
        match (problem.example.is_ambiguous, kept_readings(problem, &verdict)) {
            (true, [true, false]) => fix.picks = Some(0),
            (true, [false, true]) => fix.picks = Some(1),
            (false, [true, true]) => {}
            _ => return None,
        }
        Some((fix, left))
    }
}

/// Which of the example's trees the changed grammar still builds.
fn kept_readings(problem: &Problem, verdict: &Verdict) -> [bool; 2] {
    problem.trees.each_ref().map(|tree| {
        let derivations = example::parse(&verdict.cfg, &verdict.automaton, problem.example.entry, &tree.tokens);
        let outline = |steps| Tree::new(&verdict.cfg, &Reading { steps, point: 0, focus: 0 }).outline();
        derivations.into_iter().any(|steps| outline(steps) == tree.outline())
    })
}

fn general_advice(subject: &Subject, problem: &Problem) -> &'static str {
    let is_effect = |tree: &Tree| subject.cfg.rules[tree.production(tree.focus).rule].shape == Shape::Effect;
    if problem.example.is_ambiguous {
        "change the rules so that only the reading you mean is left"
    } else if problem.trees.iter().any(is_effect) {
        "move the effect further right, past the tokens that tell the inputs apart"
    } else if matches!(problem.shown, Fault::Ll(_)) {
        "write what the alternatives share only once, so that the choice comes where they differ"
    } else {
        "match what the two inputs share with the same rules, so that the choice comes later"
    }
}
