//! Holds the tests and examples of the workspace.

#[cfg(doctest)]
#[doc = include_str!("../docs/glr.md")]
mod glr {}

#[cfg(doctest)]
#[doc = include_str!("../docs/errors.md")]
mod errors {}
