//! What an engine cannot do for a lexer that hears from the parser.

use grammar_cfg::{Cfg, Diagnostic, ProductionId};
use grammar_notation::{Engine, Grammar};

/// Whether only the driver of `lr` can run the grammar, since only that one lexes in step with its own stack.
pub(super) fn needs_lr(grammar: &Grammar, cfg: &Cfg) -> bool {
    !grammar.options.runs_no_rust && (cfg.first_tested().is_some() || cfg.is_extern() && cfg.is_guided())
}

/// Refuses an engine that the grammar asks for, if that cannot give its tokens.
pub(super) fn check_engine(grammar: &Grammar, cfg: &Cfg) -> Result<(), Diagnostic> {
    let Some((engine, span)) = grammar.options.engine.filter(|_| needs_lr(grammar, cfg)) else { return Ok(()) };
    let (name, to_lr) = (engine.name(), "remove the line `#![engine]`, and the engine is `lr`");
    let Some(token) = cfg.first_tested() else {
        let message = format!("the engine `{name}` cannot add `layout` or `@end` to the tokens of an `extern` lexer");
        return match engine {
            Engine::Descent | Engine::Ll => Err(Diagnostic::error(span, message).help(to_lr)),
            Engine::Lr | Engine::Glr => Ok(()),
        };
    };
    let error = Diagnostic::error(span, format!("the engine `{name}` cannot ask the test of `{}`", token.written))
        .label(token.span, "Rust code decides this token");
    match engine {
        Engine::Lr => Ok(()),
        Engine::Descent | Engine::Ll => {
            Err(error.note("It looks at tokens before the actions that a test depends on have run.").help(to_lr))
        }
        Engine::Glr => Err(error
            .note("It runs no action until all of the input is parsed, so a test would see nothing that they do.")
            .help(format!(
                "{to_lr}; or drop the test, take the plain token in both places, and pick a tree with `choose_*`"
            ))),
    }
}

/// Refuses tests in a grammar whose actions run only after the parse.
/// `late` is a production that has put them out of order.
pub(super) fn check_deferred(grammar: &Grammar, cfg: &Cfg, late: ProductionId) -> Result<(), Diagnostic> {
    let Some(token) = cfg.first_tested().filter(|_| !grammar.options.runs_no_rust) else { return Ok(()) };
    let message = format!("the test of `{}` cannot be asked, since this grammar's actions are deferred", token.written);
    let origin = cfg.productions[late].origin;
    let rule = &grammar.rules[origin.rule];
    Err(Diagnostic::error(origin.span, message)
        .label(token.span, "Rust code decides this token")
        .note(format!(
            "To put off a choice, `{} = {}` was multiplied out.\n\
             An action or a value in it would then come too late, so all actions wait until the input is parsed.",
            rule.name.text, rule.alternatives[origin.alternative]
        ))
        .help(
            "write out its groups, optionals and `#[inline]` rules as alternatives, or move their actions to its end",
        ))
}
