//! An explanation as data.

use super::{Example, Fix};
use grammar_cfg::Diagnostic;

/// An error, and the data that it was written from.
#[derive(Clone, Debug)]
pub struct Report {
    /// The error.
    pub diagnostic: Diagnostic,
    /// The inputs that it shows.
    pub example: Option<Example>,
    /// The changes that it suggests.
    pub fixes: Vec<Fix>,
}
