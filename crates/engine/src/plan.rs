//! Chooses what becomes code, and what stays tables.

use crate::contexts::{self, Rivals};
use crate::{Choice, Compiled, order};
use grammar_automata::ascent::{self, Unfit};
use grammar_automata::routines::Program;
use grammar_cfg::{Cfg, TokenSet};
use grammar_lexer::scanner::{self, Scanners};
use grammar_notation::Engine;

/// How a generated parser runs.
pub struct Plan {
    /// Its parser.
    pub form: Form,
    /// Its lexer as code, or why that stays on its tables.
    pub scanners: Result<Scanners, Obstacle>,
    /// Why its automaton is not code, if that is the automaton's own fault.
    pub unfit: Option<Unfit>,
}

/// How `parse_*` runs. With `glr`, any but the last runs only on an input that has been found to have one tree.
pub enum Form {
    /// As recursive descent: these routines become functions.
    Descent(Program),
    /// As recursive ascent: so do these, which are made from the LR automaton.
    Ascent(Program),
    /// On the LL tables of these routines.
    LlTables(Program),
    /// On the LR tables.
    LrTables,
    /// On the LR tables, with a lexer or tests that ask their stack.
    Guided,
    /// It finds a derivation on the LR tables first, and then runs the actions.
    Deferred,
    /// It finds a forest first, and then runs the actions.
    Glr,
}

/// Why a lexer is not code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// It is `extern`.
    Extern,
    /// Its `layout` has `when_stuck`, or a contextual `newline`.
    AskingLayout,
    /// It has contextual tokens or `@end`, and modes too.
    Modes,
    /// It has contextual tokens or `@end`, and the parser has no routines to lex them in.
    NoRoutines,
    /// It has state, and the routines look more than one token ahead.
    Lookahead,
    /// No routine can tell these apart.
    Rivals(Rivals),
    /// Its code would be too large.
    TooLarge,
}

impl Compiled {
    /// The fastest way that its engine and its lexer allow.
    pub fn plan(&self) -> Plan {
        match &self.choice.program {
            Some(program) if !self.choice.is_deferred => self.top_down(program),
            _ => self.bottom_up(),
        }
    }

    fn top_down(&self, program: &Program) -> Plan {
        let Choice { engine, cfg, values, automaton, .. } = &self.choice;
        let form = if *engine == Engine::Ll { Form::LlTables } else { Form::Descent };
        self.as_code(program, form).unwrap_or_else(|obstacle| {
            // Ascent never looks past the next token, and may stand in where it gives the same results.
            let is_alike = automaton.conflicts.is_empty() && order::out_of_order(cfg, values).is_none();
            if (obstacle, *engine, is_alike) == (Obstacle::Lookahead, Engine::Descent, true)
                && let Ok(instead) = ascent::build(cfg, automaton)
                && let Ok(plan) = self.as_code(&instead, Form::Ascent)
            {
                return plan;
            }
            Plan { form: form(program.clone()), scanners: Err(obstacle), unfit: None }
        })
    }

    fn bottom_up(&self) -> Plan {
        let Choice { engine, cfg, automaton, is_deferred, .. } = &self.choice;
        let (forks, has_tests) = (!automaton.conflicts.is_empty(), cfg.first_tested().is_some());
        // What can stand depends on every reading, so no routine could leave the others out.
        let may_be_code = !(*is_deferred || has_tests || forks && cfg.asks_parser());
        let routines = may_be_code.then(|| self.ascend());
        let (routines, unfit, obstacle) = match routines {
            Some(Ok(program)) => match self.as_code(&program, Form::Ascent) {
                Ok(plan) => return plan,
                Err(obstacle) => (Some(program), None, obstacle),
            },
            other => (None, other.and_then(Result::err), Obstacle::NoRoutines),
        };
        let scanners =
            if routines.is_some() || Self::needs_contexts(cfg) { Err(obstacle) } else { self.lexer_for(&[]) };
        let form = match engine {
            Engine::Glr if *is_deferred || forks => Form::Glr,
            _ if *is_deferred => Form::Deferred,
            // It would check the input first, and so lex it twice.
            Engine::Glr if scanners.is_err() => Form::Deferred,
            _ if has_tests || self.lexer.is_guided() && scanners.is_err() => Form::Guided,
            _ => routines.map_or(Form::LrTables, Form::Ascent),
        };
        Plan { form, scanners, unfit }
    }

    /// The routines of the automaton that do the most as code.
    fn ascend(&self) -> Result<Program, Unfit> {
        let Choice { cfg, automaton, .. } = &self.choice;
        let best = self.allows_detours().then(|| {
            let in_parts = || ascent::build_in_parts(cfg, automaton, ascent::max_ops_with_detours(automaton));
            ascent::build(cfg, automaton).or_else(|unfit| in_parts().map_err(|_| unfit))
        });
        match best {
            Some(best) if best.is_ok() || automaton.conflicts.is_empty() => best,
            _ => ascent::build(cfg, &automaton.without_conflicts()),
        }
    }

    /// Whether its lexer lets routines ask the LR tables, at a fork or for a part. Those cannot lex contextual tokens
    /// without the whole stack, nor look ahead unless the lexer is code and has no state.
    pub fn allows_detours(&self) -> bool {
        let Choice { cfg, automaton, .. } = &self.choice;
        !Self::needs_contexts(cfg) && (automaton.conflicts.is_empty() || !cfg.is_stateful() && !cfg.is_extern())
    }

    /// Whether a lexer that is code must be told, at each place, which tokens the parser looks for.
    pub fn needs_contexts(cfg: &Cfg) -> bool {
        !cfg.is_extern() && (cfg.end_marker().is_some() || !cfg.contextual_tokens().is_empty())
    }

    /// The plan that runs `program` in a `form`, on a lexer that is code.
    fn as_code(&self, program: &Program, form: fn(Program) -> Form) -> Result<Plan, Obstacle> {
        let cfg = &self.choice.cfg;
        let looks_further = program.routines.iter().any(|routine| routine.decision.looks_further());
        let (program, contexts) = match Self::needs_contexts(cfg) {
            needs_contexts if looks_further && (needs_contexts || cfg.is_stateful()) => {
                return Err(Obstacle::Lookahead);
            }
            true if cfg.has_modes() => return Err(Obstacle::Modes),
            true => contexts::settle(cfg, &self.lexer, program).map_err(Obstacle::Rivals)?,
            false => (program.clone(), Vec::new()),
        };
        Ok(Plan { form: form(program), scanners: Ok(self.lexer_for(&contexts)?), unfit: None })
    }

    fn lexer_for(&self, contexts: &[TokenSet]) -> Result<Scanners, Obstacle> {
        match &self.choice.cfg {
            cfg if cfg.is_extern() => Err(Obstacle::Extern),
            cfg if cfg.layout.as_ref().is_some_and(|layout| layout.asks_parser()) => Err(Obstacle::AskingLayout),
            cfg => scanner::build(cfg, &self.lexer, contexts).ok_or(Obstacle::TooLarge),
        }
    }
}
