//! The tokens before the cursor once their errors are repaired, from which completion goes on.
//!
//! The word at the cursor is unfinished, and recovery may change good tokens before it to make it fit, as `for` into `or`.
//! So the last repairs are used only if the text needs them without that word.

use super::compiled::Parsed;
use grammar_drivers::Token;

/// How many of the last repairs are doubted. Each costs a pass over the tokens.
const MAX_DOUBTED: usize = 4;

pub struct Repaired {
    tokens: Vec<Token>,
    /// For each repair, how many of those come before it, up to the last that is written.
    repairs: Vec<usize>,
}

impl Repaired {
    /// Those before `offset`. What is inserted after the last written one is left out.
    pub fn new(parsed: &Parsed, offset: usize) -> Repaired {
        let (mut tokens, mut repairs, mut written, mut kept) = (Vec::new(), Vec::new(), 0, 0);
        let nodes = parsed.tree.root().descendants().take_while(|node| node.span().start <= offset);
        for node in nodes.filter(|node| !node.is_skipped()) {
            if (node.is_inserted() || node.is_error()) && repairs.last() != Some(&written) {
                repairs.push(written);
            }
            let is_token = node.is_leaf() && !node.is_error() || parsed.is_error_token(node);
            let id = parsed.token(node).or(parsed.cfg().error_token());
            let id = id.filter(|_| is_token && node.span().end <= offset);
            let Some(kind) = id.and_then(|id| id.0.try_into().ok()) else { continue };
            tokens.push(Token { kind, start: node.span().start, end: node.span().end });
            if !node.is_inserted() {
                kept = tokens.len();
                written = if node.span().is_empty() { written } else { kept };
            }
        }
        tokens.truncate(kept);
        Repaired { tokens, repairs }
    }

    /// The tokens with ever more of the last repairs, and at last with all. `lexed` has them with none.
    pub fn versions(&self, lexed: &[Token]) -> impl Iterator<Item = Vec<Token>> {
        let doubted = &self.repairs[self.repairs.len().saturating_sub(MAX_DOUBTED)..];
        let undone = doubted.iter().filter_map(move |&count| {
            let end = self.tokens[..count].last()?.end;
            Some([&self.tokens[..count], &lexed[lexed.partition_point(|token| token.start < end)..]].concat())
        });
        undone.chain([self.tokens.clone()])
    }
}
