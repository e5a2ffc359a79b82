//! Builds a tree from a finished derivation, whose sentence may have been repaired.

use super::builder::TreeBuilder;
use super::raw::{RawTree, Tag};
use crate::derivation::Move;
use crate::sentence::Sentence;
use crate::tables::Tables;
use crate::token::Token;
use grammar_tables::{NodeKey, grammar::GrammarTables};

/// The tree of the `moves` of base productions that derive `sentence`, unless it is too large. With no moves, all the
/// text is given up.
pub(super) fn build<'i>(
    tables: &'i Tables<'i>,
    entry: usize,
    sentence: &Sentence<'i>,
    moves: &[Move],
) -> Option<RawTree<'i>> {
    let (mut builder, tokens) = (TreeBuilder::for_base_productions(tables, sentence.text)?, &sentence.tokens);
    let (mut shifted, mut placed) = (0, 0);
    for next in moves {
        if let Some(production) = next.production() {
            builder.reduce(production);
            continue;
        }
        let terminal = sentence.terminals[shifted];
        let (from, to) = (terminal.from as usize, terminal.to as usize);
        add_between(&mut builder, &tables.grammar, &tokens[placed..from]);
        builder.begin_terminal();
        match &tokens[from..to] {
            covered if Some(terminal.kind) == tables.grammar.error_token() => {
                add_given_up(&mut builder, NodeKey::ERROR, covered)
            }
            [token] => builder.add_leaf(Tag::Token(token.kind), token.end),
            _ => builder.add_leaf(Tag::Inserted(terminal.kind), builder.offset()),
        }
        (shifted, placed) = (shifted + 1, to);
    }
    add_between(&mut builder, &tables.grammar, &tokens[placed..]);
    builder.into_raw(entry)
}

/// Adds tokens that are in no terminal. Those from the first to the last that is not skipped were given up.
#[inline]
fn add_between(builder: &mut TreeBuilder, grammar: &GrammarTables, mut tokens: &[Token]) {
    while let [token, rest @ ..] = tokens {
        if grammar.is_skipped(token.kind) {
            builder.skip(token.kind, token.end);
            tokens = rest;
        } else {
            let skipped = rest.iter().rev().take_while(|token| grammar.is_skipped(token.kind)).count();
            let given_up;
            (given_up, tokens) = tokens.split_at(tokens.len() - skipped);
            add_given_up(builder, NodeKey::GIVEN_UP, given_up);
        }
    }
}

#[cold]
fn add_given_up(builder: &mut TreeBuilder, key: NodeKey, tokens: &[Token]) {
    let first = builder.next_node();
    tokens.iter().for_each(|token| builder.add_leaf(Tag::Token(token.kind), token.end));
    builder.close(Tag::GivenUp(key), first);
}
