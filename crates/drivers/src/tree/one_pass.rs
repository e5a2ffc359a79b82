//! Builds a tree while its input is parsed on the tables.

use super::builder::TreeBuilder;
use super::raw::RawTree;
use crate::lr::{Fill, Listener, Shortcut, Shortcuts, Stop, follow_one_path};
use crate::tables::Tables;
use crate::token::Token;
use grammar_tables::{ProductionId, RuleId};

/// The tree of the tokens that `fill` appends.
pub(super) fn build<'i>(tables: &'i Tables<'i>, entry: usize, text: &'i [u8], fill: Fill) -> Result<RawTree<'i>, Stop> {
    let mut builder = TreeBuilder::new(tables, text).ok_or(Stop::Undecided)?;
    follow_one_path(&tables.lr, &tables.grammar, entry, fill, &mut builder)?;
    builder.into_raw(entry).ok_or(Stop::Undecided)
}

impl Listener for TreeBuilder<'_> {
    #[inline(always)]
    fn reduce(&mut self, production: ProductionId, rule: RuleId, len: usize) {
        self.reduce_inline(production, rule, len);
    }

    #[inline(always)]
    fn reduce_chain(&mut self, shortcuts: &Shortcuts, chain: &Shortcut) {
        self.reduce_units(shortcuts.nodes(chain));
    }

    #[inline(always)]
    fn skip(&mut self, token: &Token) {
        self.skip(token.kind, token.end);
    }

    #[inline(always)]
    fn shift(&mut self, token: &Token) {
        self.shift(token.kind, token.end);
    }
}
