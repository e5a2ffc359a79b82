//! The tool's commands and methods. They are one program, so that all share the cores.

#[path = "../../../tests/support/mod.rs"]
mod support;
mod tool;

mod analysis;
mod analyze;
mod commands;
mod examples;
mod import;
mod large_grammars;
mod paths;
mod random;
mod recover;
mod report;
mod right_nulled;
mod servers;
mod slips;
mod speed;
mod streams;
mod textbook;
