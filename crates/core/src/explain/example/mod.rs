//! Finds real inputs that show an LR conflict: one with two trees if it can, else two that start alike.

mod complete;
mod context;
mod finder;
mod lengths;
mod reading;
mod replay;
mod spine;
mod state_sets;
mod unify;

pub use finder::Finder;
pub use reading::Reading;
pub use replay::Example;
pub(super) use replay::parse;
