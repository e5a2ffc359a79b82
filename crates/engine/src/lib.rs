//! Holds a grammar to its classes, finds the engine that runs it, and gives the parser as data.
//!
//! **Unstable.** This crate serves the `grammar!` macro and the `grammar` tool, and changes with them.

mod choose;
mod classes;
mod compiled;
mod contexts;
mod displayed;
mod fusion;
mod groups;
mod guided;
mod lines;
mod nodes;
mod order;
mod plan;
mod prefixes;
mod tables;

pub use choose::{Choice, Failure, choose, choose_engine};
pub use classes::{check_class, check_conflicts};
pub use compiled::{Compilation, Compiled, TableBytes};
pub use fusion::{FUSED_CORE, Fusion};
pub use nodes::{Keys, Reduction};
pub use plan::{Form, Obstacle, Plan};
pub use prefixes::Ending;
