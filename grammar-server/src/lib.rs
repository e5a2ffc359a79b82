//! A language server for any language that has a grammar.
