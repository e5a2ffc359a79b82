//! Makes a grammar that builds, and whose automaton acts as Bison's does.
//!
//! Each step looks at the grammar as a build will see it: printed, and then read and lowered again.

use super::print::{self, Options};
use super::yacc::{Role, Yacc};
use super::{defaults, ends, order, useless};
use grammar_core::cfg::{Cfg, Diagnostic, IndexVec, Sets};
use grammar_core::lower::{self, Style};
use grammar_core::lr::{self, Automaton, Family, Method};
use grammar_core::notation;

/// Changes `yacc` as far as it must, and gives the options that it needs. It fails only past some limit.
pub(super) fn settle(yacc: &mut Yacc) -> Result<Options, Diagnostic> {
    let mut cfg = lowered(yacc)?;
    if lower::has_cycles(&cfg) {
        // Bison ignores a rule that is never used, but here even that may have no cycle.
        useless::drop_unreached_rules(yacc);
        cfg = lowered(yacc)?;
    }
    if ends::take_once(yacc, &cfg) {
        cfg = lowered(yacc)?;
    }
    ends::remark(yacc, &cfg);
    remark_on_levels(yacc);
    let has_cycles = lower::has_cycles(&cfg);
    if has_cycles {
        let effect =
            if yacc.is_glr { "so some input has endlessly many trees" } else { "which only `engine(glr)` allows" };
        yacc.remarks.insert(format!("a rule can be just itself again, {effect}"));
    }
    if has_cycles || !yacc.is_glr {
        drop_preferences(yacc);
    }
    let options = settle_conflicts(yacc, cfg)?;
    Ok(Options { is_glr: options.is_glr || has_cycles, ..options })
}

fn settle_conflicts(yacc: &mut Yacc, mut cfg: Cfg) -> Result<Options, Diagnostic> {
    let mut tables = Tables::new(yacc, &cfg)?;
    if order::restore(yacc, &cfg, &tables.of_bison) {
        cfg = lowered(yacc)?;
        tables = Tables::new(yacc, &cfg)?;
    }
    if !yacc.is_glr && defaults::write_out(yacc, &cfg, &tables.of_bison) {
        cfg = lowered(yacc)?;
        tables = Tables::new(yacc, &cfg)?;
    }
    let Err(endless) = lr::check_loops(&cfg, tables.of_build()) else {
        return Ok(Options { is_glr: yacc.is_glr, is_lalr: tables.needs_lalr() });
    };
    defaults::open_loops(yacc);
    cfg = lowered(yacc)?;
    tables = Tables::new(yacc, &cfg)?;
    // Merged lookaheads can close a loop too, and a build lets that pass only if nothing at all is settled.
    let (conflicts, is_lalr) = if lr::check_loops(&cfg, tables.of_build()).is_ok() {
        ("the conflicts that an alternative with no token would win", tables.needs_lalr())
    } else {
        defaults::open_all(yacc);
        ("all conflicts", false)
    };
    yacc.remarks.insert(format!("in Yacc {}, so {conflicts} are left to `engine(glr)`", endless.message));
    Ok(Options { is_glr: true, is_lalr })
}

/// The productions of `yacc`. It may have cycles, so its preferences are left out.
fn lowered(yacc: &Yacc) -> Result<Cfg, Diagnostic> {
    let (mut grammar, _) = notation::parse_text(&print::grammar(yacc, Options { is_glr: true, is_lalr: false }));
    grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives).for_each(|each| each.preference = None);
    let (lowered, diagnostics) = lower::lower(&grammar, Style::Engine);
    diagnostics.into_iter().find(Diagnostic::is_error).map_or(Ok(lowered.cfg), Err)
}

fn drop_preferences(yacc: &mut Yacc) {
    let mut had_any = false;
    yacc.change_alternatives(|_, each| had_any |= std::mem::take(&mut each.preference) != 0);
    if had_any {
        let reason = if yacc.is_glr {
            "a grammar with a cycle can have no preferences"
        } else {
            "it does nothing without `%glr-parser`"
        };
        yacc.remarks.insert(format!("`%dprec` is dropped, since {reason}"));
    }
}

/// Says where precedence will differ: this notation cannot give `@error` or `@end` a level.
fn remark_on_levels(yacc: &mut Yacc) {
    for symbol in yacc.symbols.iter().filter(|symbol| symbol.has_level) {
        let written = match symbol.role {
            Role::Error => "@error",
            Role::End => "@end",
            _ => continue,
        };
        let name = &symbol.spelling;
        yacc.remarks.insert(format!(
            "the precedence of {name} holds for alternatives, but not for `{written}` as the next token"
        ));
    }
}

/// The automata of one grammar.
struct Tables {
    of_bison: Automaton,
    /// That of LR(1), if it acts the same. It may be Bison's own.
    of_lr1: Option<Automaton>,
}

impl Tables {
    fn new(yacc: &Yacc, cfg: &Cfg) -> Result<Self, Diagnostic> {
        let sets = Sets::new(cfg);
        let family = Family::new(cfg, &sets)?;
        let lr1 = family.member(Method::Minimal);
        let of_bison = if yacc.is_lr1 { lr1.clone()? } else { family.member(Method::Lalr)? };
        Ok(Tables { of_lr1: lr1.ok().filter(|lr1| act_alike(lr1, &of_bison)), of_bison })
    }

    fn needs_lalr(&self) -> bool {
        self.of_lr1.is_none()
    }

    /// The one that a build will have.
    fn of_build(&self) -> &Automaton {
        self.of_lr1.as_ref().unwrap_or(&self.of_bison)
    }
}

/// Whether each state that `split` can get to acts as the state of `merged` that it is a copy of. That one may
/// also reduce before a token that cannot follow, which only puts off the error.
fn act_alike(split: &Automaton, merged: &Automaton) -> bool {
    // A conflict fails the build even in a state that precedence has cut off.
    if merged.conflicts.is_empty() && !split.conflicts.is_empty() {
        return false;
    }
    let mut is_seen = IndexVec::filled(false, split.states.len());
    let mut pending: Vec<_> = split.starts.iter().copied().zip(merged.starts.iter().copied()).collect();
    while let Some((copy, original)) = pending.pop() {
        if std::mem::replace(&mut is_seen[copy], true) {
            continue;
        }
        let (copy, original) = (&split.states[copy], &merged.states[original]);
        let mut reductions = copy.reductions.iter().zip(&original.reductions);
        if copy.removed_shifts != original.removed_shifts
            || reductions.any(|(a, b)| a.lookahead.intersects(&b.banned) || a.banned.intersects(&b.lookahead))
        {
            return false;
        }
        pending.extend(copy.kept_transitions().zip(original.kept_transitions()).map(|(a, b)| (a.1, b.1)));
    }
    true
}
