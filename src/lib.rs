//! Holds the tests and examples of the workspace.
