//! Builds a tree while its input is parsed.

use super::builder::TreeBuilder;
use super::raw::RawTree;
use crate::lr::Stack;
use crate::tables::Tables;
use crate::token::Token;
use alloc::vec::Vec;
use grammar_tables::END;

/// Why one pass gave no tree.
pub(super) enum Failure {
    /// The input is no sentence.
    Rejected,
    /// The grammar or the input needs a derivation first.
    Unsuited,
}

/// The tree of the tokens that `fill` appends.
pub(super) fn build<'i>(
    tables: &'i Tables<'i>,
    entry: usize,
    text: &'i str,
    fill: &mut dyn FnMut(&mut Vec<Token>),
) -> Result<RawTree<'i>, Failure> {
    let mut builder = TreeBuilder::new(tables, text).ok_or(Failure::Unsuited)?;
    let (mut stack, mut tokens, mut placed) = (Stack::new(&tables.lr, entry), Vec::new(), 0);
    loop {
        tokens.drain(..placed);
        let first = tokens.len();
        placed = 0;
        fill(&mut tokens);
        for (index, token) in tokens.iter().enumerate().skip(first) {
            if tables.grammar.is_skipped(token.kind) {
                continue;
            }
            if !stack.takes(token.kind, |production| builder.reduce(production)) {
                return Err(Failure::Rejected);
            }
            tokens[placed..index].iter().for_each(|skipped| builder.skip(skipped.kind, skipped.end));
            if token.kind == END {
                return builder.into_raw(entry).ok_or(Failure::Unsuited);
            }
            builder.shift(token.kind, token.end);
            placed = index + 1;
        }
    }
}
