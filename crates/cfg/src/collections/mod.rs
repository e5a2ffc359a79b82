//! Maps, sets and collecting that are cheap to compile.
//!
//! Every user's clean build compiles these crates. There each type of key in a map of `std` costs thousands of lines
//! of generic code, and each `collect` hundreds. These cost a tenth of that, and run faster unoptimised. They keep the
//! order of insertion, so nothing can come to depend on a hash.

mod buckets;
mod collect;
mod interner;
mod map;

pub use collect::{Collect, Pair};
pub use interner::{Interner, Set};
pub use map::Map;
