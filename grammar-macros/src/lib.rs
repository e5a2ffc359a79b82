//! Turns the plans and tables of `grammar-core` into Rust. It decides nothing about a grammar.

mod lexer;
