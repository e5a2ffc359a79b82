//! What a node of a tree says of itself, for the builder that writes it and the view that reads it.

use crate::ids::TokenKind;

/// A node's symbol and mark, as one number.
///
/// The low 20 bits are its token or its rule. In a grammar with views, the numbers after those of the rules stand for the
/// base productions, and a rule's node has that of its alternative. The next bit says that it is a token, and the 8 after
/// that are its mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeKey(pub u32);

impl NodeKey {
    /// The bits below the mark.
    pub const SYMBOL_BITS: u32 = 21;

    /// The bit of a token.
    const TOKEN: u32 = 1 << 20;

    /// Text that recovery gave up between two symbols.
    pub const GIVEN_UP: NodeKey = NodeKey(Self::TOKEN - 1);

    /// `@error`.
    pub const ERROR: NodeKey = NodeKey(Self::GIVEN_UP.0 - 1);

    /// That of a token, be it in the text or inserted.
    #[inline(always)]
    pub const fn token(token: TokenKind) -> NodeKey {
        NodeKey(Self::TOKEN | token as u32)
    }

    /// The same with `mark` added to its mark.
    pub const fn marked(self, mark: u32) -> NodeKey {
        NodeKey(self.0 + (mark << Self::SYMBOL_BITS))
    }

    /// Whether it is that of a token.
    #[inline(always)]
    pub const fn is_token(self) -> bool {
        self.0 & Self::TOKEN != 0
    }

    /// All but its mark.
    #[inline(always)]
    pub const fn symbol(self) -> u32 {
        self.0 & ((1 << Self::SYMBOL_BITS) - 1)
    }
}
