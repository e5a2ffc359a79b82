//! Says which parts of a generated parser are code, and which thresholds keep the others on tables.

use crate::markup::printable;
use grammar_core::ascent::{MAX_CODE_OPS, MAX_CODE_STATES, Unfit, max_ops_with_detours};
use grammar_core::lexer::scanner::{MAX_FUSED_SITES, MAX_LEXICONS, Scanners};
use grammar_core::notation::Engine;
use grammar_core::routines::{Op, Program, RoutineId};
use grammar_core::{Choice, Compiled, FUSED_CORE, Form, Fusion, Obstacle, Plan};
use itertools::Itertools;

/// One line each for the parser, the lexer, trees and streams.
pub fn describe(compiled: &Compiled) -> [String; 4] {
    let (choice, plan) = (&compiled.choice, compiled.plan());
    let lexer = match &plan.scanners {
        Ok(scanners) => format!("code{}", fusion(choice, &plan.form, scanners)),
        Err(Obstacle::Extern) => "your own".to_owned(),
        Err(obstacle) => format!("tables, because {}", reason(choice, *obstacle)),
    };
    [
        format!("parser: {}", parser(compiled, &plan)),
        format!("lexer: {lexer}"),
        format!("trees: {}", trees(choice, &plan)),
        format!("streams: {}", streams(compiled, &plan)),
    ]
}

fn parser(compiled: &Compiled, plan: &Plan) -> String {
    let choice = &compiled.choice;
    let forks = !choice.automaton.conflicts.is_empty() && choice.engine == Engine::Glr;
    let unfit = match plan.unfit {
        Some(Unfit::States) => format!("it has more than {MAX_CODE_STATES} states"),
        Some(Unfit::Ops(count)) => format!("its code would have {count} steps, and {MAX_CODE_OPS} is the most"),
        Some(Unfit::Shape | Unfit::Loops) => "it leaves too long open which rule it is in".to_owned(),
        None if choice.is_deferred => "its actions are deferred".to_owned(),
        None if choice.cfg.first_tested().is_some() => "Rust code decides a token".to_owned(),
        None if choice.engine == Engine::Ll => "that is what `ll` is".to_owned(),
        None => "its lexer is not code".to_owned(),
    };
    match &plan.form {
        Form::Descent(_) => "code".to_owned(),
        Form::Ascent(program) => {
            let parts = match program.parts().len() {
                0 => String::new(),
                1 => ", and 1 part on tables".to_owned(),
                count => format!(", and {count} parts on tables"),
            };
            let at_forks = match (forks, program.has_detours()) {
                (false, _) => "",
                (true, true) => "; it looks ahead on tables at a conflict",
                (true, false) => "; tables for an input that meets a conflict",
            };
            let most = if program.has_detours() { max_ops_with_detours(&choice.automaton) } else { MAX_CODE_OPS };
            format!("code, of {} steps ({most} is the most){parts}{at_forks}", program.size())
        }
        _ if matches!(plan.unfit, Some(Unfit::Ops(_) | Unfit::Shape)) && !compiled.allows_detours() => {
            format!("tables, because {unfit}, and with its lexer it cannot be partly code")
        }
        _ => format!("tables, because {unfit}"),
    }
}

fn fusion(choice: &Choice, form: &Form, scanners: &Scanners) -> String {
    let (Form::Descent(program) | Form::Ascent(program)) = form else { return String::new() };
    let fused = Fusion::new(&choice.cfg, program, scanners, false).is_fused;
    let (some, all) = (sites(program, |routine, position| fused[routine][position]), sites(program, |_, _| true));
    let limit = match (some < all, scanners.is_small) {
        (false, _) => String::new(),
        (true, true) => format!(" ({FUSED_CORE} at most, with layout, `@end` or contextual tokens)"),
        (true, false) => format!(" ({FUSED_CORE} at most, once the rules hold more than {MAX_FUSED_SITES} tokens)"),
    };
    format!(", fused at {some} of the {all} places that take a token{limit}")
}

/// How many tokens the alternatives that are `wanted` take.
fn sites(program: &Program, wanted: impl Fn(RoutineId, usize) -> bool) -> usize {
    let alternatives = program.routines.entries().flat_map(|(id, routine)| {
        routine.alternatives.iter().enumerate().map(move |(position, alternative)| (id, position, alternative))
    });
    let ops = alternatives.filter(|&(id, position, _)| wanted(id, position)).flat_map(|(.., it)| &it.ops);
    ops.filter(|op| matches!(op, Op::Token(_))).count()
}

fn reason(choice: &Choice, obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::Extern => "it is `extern`".to_owned(),
        Obstacle::AskingLayout => "`when_stuck` or a contextual `newline` asks the parser at each line end".to_owned(),
        Obstacle::Modes => "it has modes as well as contextual tokens or `@end`".to_owned(),
        Obstacle::NoRoutines => "contextual tokens and `@end` need a parser that is code, with no conflict".to_owned(),
        Obstacle::Lookahead => "it depends on the tokens before, and the parser looks more than one ahead".to_owned(),
        Obstacle::TooLarge => format!("it has more than {MAX_LEXICONS} modes or sets of overlapping contextual tokens"),
        Obstacle::Rivals(tokens) => {
            let [winner, loser] = tokens.map(|token| printable(&choice.cfg.tokens[token].display));
            format!("somewhere only the whole stack tells whether {winner} can stand, which would win over {loser}")
        }
    }
}

fn trees(choice: &Choice, plan: &Plan) -> &'static str {
    match plan.form {
        _ if !choice.builds_trees_in_one_pass() => "in two passes, because a rule that was inlined may end in no token",
        Form::Descent(_) | Form::Ascent(_) if plan.scanners.is_ok() => "code",
        _ => "tables",
    }
}

/// How each entry's stream learns that a sentence is whole. The entries are named if they differ in that.
fn streams(compiled: &Compiled, plan: &Plan) -> String {
    let (cfg, is_code) = (&compiled.choice.cfg, plan.scanners.is_ok() && compiled.endings(&plan.form).is_some());
    let way = |entry| match compiled.line_joiners(entry) {
        _ if cfg.is_extern() => "none",
        Some(_) => "by line feeds",
        None if is_code => "by a pass of code",
        None => "by a pass on tables",
    };
    let ways = cfg.entries.iter().enumerate().map(|(entry, &rule)| (way(entry), &cfg.rules[rule].name)).collect_vec();
    match ways.iter().map(|it| it.0).all_equal_value() {
        Ok(way) => way.to_owned(),
        Err(_) => ways.iter().map(|(way, rule)| format!("`{rule}` {way}")).join(", "),
    }
}
