//! LR automata: states, lookaheads, state splitting, precedence and packed tables.

mod annotate;
mod automaton;
mod budget;
mod compatibility;
mod construct;
mod displace;
mod forks;
mod inline;
mod lookahead;
mod loops;
mod lr0;
mod meeting;
mod resolve;
mod split;
pub mod tables;
mod warnings;

pub use automaton::{Action, Automaton, Conflict, ConflictCounts, Goal, Item, Reduction, State, StateId};
pub use construct::{Family, Method, build, construct};
pub use inline::{ALTERNATIVE_BUDGET, ROUND_BUDGET, build_inlining};
pub(crate) use loops::are_possible as loops_are_possible;
pub use loops::check_loops;
pub use meeting::{MEETING_BUDGET, Meetings};
pub use warnings::warnings;
