//! A parser as routines that call each other, and its layout as functions.
//!
//! Recursive descent and recursive ascent both come to this form, so one emitter serves both.

mod arms;
pub(crate) mod bans;
mod compact;
mod layout;
pub(crate) mod left_calls;
pub(crate) mod merge;
pub(crate) mod predict;
mod program;
mod standing;

pub use compact::{alike_productions, compact};
pub use layout::{Arm, Block, Code, Function, List, functions};
pub(crate) use program::Site;
pub use program::{Alternative, BanId, Decision, Op, Part, Program, Routine, RoutineId};
pub use standing::Standing;
