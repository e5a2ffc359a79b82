//! Maps and sets that are cheap to compile.
//!
//! Every user's clean build compiles these crates, and each type of key in a map of `std` costs thousands of lines of
//! generic code. These cost hundreds, and keep the order of insertion, so nothing can come to depend on a hash.

mod buckets;
mod interner;
mod map;

pub use interner::{Interner, Set};
pub use map::Map;
