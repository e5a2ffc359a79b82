//! Chooses what becomes code, and what stays tables.

use crate::contexts::{self, Rivals};
use crate::{Choice, Compiled, order};
use grammar_automata::ascent;
use grammar_automata::routines::Program;
use grammar_cfg::TokenSet;
use grammar_lexer::scanner::{self, Scanners};
use grammar_notation::Engine;

/// How a generated parser runs.
pub struct Plan {
    /// Its parser.
    pub form: Form,
    /// Its lexer as code, or why that stays on its tables.
    pub scanners: Result<Scanners, Obstacle>,
}

/// How `parse_*` runs. With `glr`, any but the last runs only on an input that has been found to meet no conflict.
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
        let Choice { engine, cfg, values, automaton, program, is_deferred, .. } = &self.choice;
        let (forks, has_tests) = (!automaton.conflicts.is_empty(), cfg.first_tested().is_some());
        let ascent = || ascent::build(cfg, &automaton.without_conflicts());
        let as_code = |program: Option<Program>, form: fn(Program) -> Form| {
            let (program, scanners) = self.lexer_in(program.ok_or(Obstacle::NoRoutines)?)?;
            Ok(Plan { form: form(program), scanners: Ok(scanners) })
        };
        let on_tables = |form: Form, obstacle: Obstacle| Plan {
            form,
            scanners: if self.needs_contexts() { Err(obstacle) } else { self.lexer_for(&[]) },
        };
        let Some(program) = program.as_ref().filter(|_| !is_deferred) else {
            // What can stand depends on every reading, so no routine could leave the others out.
            let has_routines = !(*is_deferred || has_tests || forks && cfg.asks_parser());
            let routines = has_routines.then(ascent).flatten();
            return as_code(routines.clone(), Form::Ascent).unwrap_or_else(|obstacle| {
                let plan = on_tables(Form::LrTables, obstacle);
                let is_code = plan.scanners.is_ok();
                let form = match engine {
                    Engine::Glr if *is_deferred || forks => Form::Glr,
                    _ if *is_deferred => Form::Deferred,
                    // It would check the input first, and so lex it twice.
                    Engine::Glr if !is_code => Form::Deferred,
                    _ if has_tests || self.lexer.is_guided() && !is_code => Form::Guided,
                    _ => routines.map_or(Form::LrTables, Form::Ascent),
                };
                Plan { form, ..plan }
            });
        };
        let form = if *engine == Engine::Ll { Form::LlTables } else { Form::Descent };
        as_code(Some(program.clone()), form).unwrap_or_else(|obstacle| {
            // Ascent gives the same results, and never looks past the next token.
            let is_alike = *engine == Engine::Descent && !forks && order::out_of_order(cfg, values).is_none();
            let instead = (obstacle == Obstacle::Lookahead && is_alike).then(ascent);
            as_code(instead.flatten(), Form::Ascent)
                .unwrap_or(Plan { form: form(program.clone()), scanners: Err(obstacle) })
        })
    }

    fn needs_contexts(&self) -> bool {
        self.choice.cfg.end_marker().is_some() || !self.choice.cfg.contextual_tokens().is_empty()
    }

    /// The lexer as code for `program`, and that as it must then be.
    fn lexer_in(&self, program: Program) -> Result<(Program, Scanners), Obstacle> {
        let cfg = &self.choice.cfg;
        let looks_further = program.routines.iter().any(|routine| routine.decision.looks_further());
        let (program, contexts) = match self.needs_contexts() {
            _ if cfg.is_extern() => return Err(Obstacle::Extern),
            needs_contexts if looks_further && (needs_contexts || cfg.is_stateful()) => {
                return Err(Obstacle::Lookahead);
            }
            true if cfg.has_modes() => return Err(Obstacle::Modes),
            true => contexts::settle(cfg, &self.lexer, &program).map_err(Obstacle::Rivals)?,
            false => (program, Vec::new()),
        };
        Ok((program, self.lexer_for(&contexts)?))
    }

    fn lexer_for(&self, contexts: &[TokenSet]) -> Result<Scanners, Obstacle> {
        match &self.choice.cfg {
            cfg if cfg.is_extern() => Err(Obstacle::Extern),
            cfg if cfg.layout.as_ref().is_some_and(|layout| layout.asks_parser()) => Err(Obstacle::AskingLayout),
            cfg => scanner::build(cfg, &self.lexer, contexts).ok_or(Obstacle::TooLarge),
        }
    }
}
