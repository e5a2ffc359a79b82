//! Finds the alternatives that can share their code, such as the operators of one level.
//!
//! Which operator comes next is hard for a processor to predict. Sharing the code for the operand leaves that
//! choice to the reduction, where it is often no branch at all.

use super::{Decision, Op, Routine};
use grammar_cfg::{Cfg, Spanned, Symbol};

/// The positions of the alternatives of `routine`, in groups that differ only in their first token and in one
/// reduction, with a call between the two.
pub(crate) fn alike(cfg: &Cfg, spanned: &Spanned, routine: &Routine) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let by_one_token = matches!(routine.decision, Decision::Switch { .. }) && !routine.decision.looks_further();
    for (position, alternative) in routine.alternatives.iter().enumerate() {
        let fits =
            |group: &&mut Vec<usize>| are_alike(cfg, spanned, &routine.alternatives[group[0]].ops, &alternative.ops);
        match groups.iter_mut().filter(|_| by_one_token).find(fits) {
            Some(group) => group.push(position),
            None => groups.push(vec![position]),
        }
    }
    groups
}

fn are_alike<'o>(cfg: &Cfg, spanned: &Spanned, a: &'o [Op], b: &'o [Op]) -> bool {
    let shared = |ops: &'o [Op]| {
        let &[Op::Token(token), Op::Call(callee), Op::Reduce(id), ref rest @ ..] = ops else { return None };
        let (rule, length) = (cfg.productions[id].rule, cfg.productions[id].symbols.len());
        let storage = (cfg.tokens[token].value, spanned.contains(Symbol::Token(token)));
        (length >= 2).then_some((storage, callee, rule, length, rest))
    };
    shared(a).is_some() && shared(a) == shared(b)
}
