//! The methods of parsing, in the form in which a textbook shows them: each has a table, and can trace its steps.
//!
//! A method says only whether the input is a sentence, and gives its trees. Errors come from the runtime.

mod dfa;
mod forest;
mod left_corner;
mod lr;
pub mod lr_layout;
mod matrix;
mod method;
mod operands;
mod parser;
mod precedence;
pub mod prediction;
mod predictive;
mod prepare;
mod rnglr;
mod run;
mod search;
pub mod tomita;
mod top_down;
mod unger;

pub use forest::Forest;
pub use method::Method;
pub use parser::{Algorithm, Parser};
pub use predictive::leaves;
pub use prepare::{Refusal, explain, of_engine, prepare};
pub use run::{Run, STEP_BUDGET, Stop};
