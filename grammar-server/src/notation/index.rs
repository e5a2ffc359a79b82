//! What is known of the text of a grammar however broken it is: its items, and the names in them.

use std::ops::Range;

/// What a name is declared as.
#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Rule,
    Token,
    Skip,
    Pattern,
}

/// What a mention does with its name.
#[derive(Clone, Copy, PartialEq)]
pub enum Stance {
    Declares(Sort),
    /// In `precedence`: it declares the name unless something else does.
    Ranks,
    /// The same for a token in `layout`.
    LaysOut,
    Refers,
}

/// A name of a rule, a token, a pattern or a precedence.
pub struct Mention {
    pub name: String,
    /// Its bytes, with any `r#`, and without the `< >` of BNF.
    pub span: Range<usize>,
    pub stance: Stance,
    /// The position of its item.
    pub item: usize,
}

/// An item, or a line of a block. The item of a block itself ends with its `{`.
#[derive(Default)]
pub struct Item {
    /// Its bytes, from its doc comment on.
    pub span: Range<usize>,
    /// Where it starts, after its attributes.
    pub head: usize,
    /// The bytes of its `=`, `::=` or `|=`.
    pub sign: Option<Range<usize>>,
    /// Where names may start to stand in it.
    pub body: Option<usize>,
    pub is_rule: bool,
    /// Whether it has its `;`, or needs none.
    pub is_finished: bool,
    /// Where its block ends, if it has one.
    pub block_end: Option<usize>,
    pub docs: String,
    pub parameters: Vec<String>,
}

#[derive(Default)]
pub struct Index {
    /// In the order of the text.
    pub items: Vec<Item>,
    pub mentions: Vec<Mention>,
    /// Each label, up to the start of its symbol.
    pub labels: Vec<Range<usize>>,
    /// The comments, literals, attributes and Rust, in which nothing is completed.
    pub opaque: Vec<Range<usize>>,
    /// The path of each `include`, and where it stands.
    pub includes: Vec<(String, Range<usize>)>,
}

impl Index {
    /// The last item that starts at `offset` or before.
    pub fn item_at(&self, offset: usize) -> Option<&Item> {
        self.items[..self.items.partition_point(|item| item.span.start <= offset)].last()
    }

    /// The mention that holds `offset`, or ends there.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        self.mentions.iter().find(|mention| (mention.span.start..=mention.span.end).contains(&offset))
    }
}
