//! The algorithms and the drivers, mostly against slow oracles. They are one program, so that all share the cores.

#[path = "../support/mod.rs"]
mod support;
mod token_sets {
    pub mod oracle;
    pub mod random;
}

mod ascent;
mod build_limits;
mod bytes;
mod conflict_docs;
mod conflict_examples;
mod displayed_rules;
mod drivers;
mod errors;
mod glr_detours;
mod glr_forests;
mod glr_generated;
mod glr_paths;
mod guided_lexing;
mod included_files;
mod inlining;
mod lexing;
mod ll_routines;
mod lr_automata;
mod mistakes;
mod mutated_grammars;
mod one_path;
mod recovery;
mod scanners;
mod stateful_lexing;
mod streams;
mod table_lexer;
mod token_source;
