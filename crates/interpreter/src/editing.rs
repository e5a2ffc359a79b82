//! What an editor asks of a text that is being written.

use crate::interpreter::Interpreter;
use grammar_core::cfg::{KindId, TokenId};
use grammar_drivers::{Node, TokenKind, continuations, view};
use grammar_tables::NodeKey;

impl Interpreter<'_> {
    /// The tokens that can stand after `start`, unless no sentence starts so.
    pub fn continuations(&self, start: &[TokenId]) -> Option<Vec<TokenId>> {
        let kinds = continuations(&self.tables, self.entry, start.iter().map(|token| token.0 as TokenKind))?;
        Some(kinds.into_iter().map(|kind| TokenId(kind.into())).collect())
    }

    /// Which `token` or `skip` of the grammar `node` is. Its kind does not say, since all literals share one.
    pub fn token_of(&self, node: Node<KindId>) -> Option<TokenId> {
        let kind = view::alternative(node, 0) as TokenKind;
        // Invalid text has a number beyond those of the tokens.
        (node.is_leaf() && usize::from(kind) < self.cfg().tokens.len()).then(|| TokenId(kind.into()))
    }

    /// Whether `node` is text that `@error` stands for, and not text that recovery gave up of its own accord.
    pub fn is_error_token(&self, node: Node<KindId>) -> bool {
        view::alternative(node, 0) == NodeKey::ERROR.0
    }
}
