//! Proposes changes to the grammar, and keeps those that a new analysis shows to remove the conflict.

mod advice;
mod edit;
mod fixer;
mod precedence;
mod problem;
mod propose;
mod text;
mod trial;

pub use advice::Fix;
pub(super) use fixer::Fixer;
pub(super) use problem::{ConflictKey, Problem, ll_key, ll_keys, lr_keys};
