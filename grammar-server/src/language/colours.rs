//! Semantic tokens: what kind of thing each token is, for the editor to colour.

use super::compiled::{Parsed, is_keyword};
use super::marked::{Marked, marked};
use super::names::{Name, Names};
use super::shapes::Capture;
use crate::protocol::Text;
use grammar_core::cfg::Token;
use grammar_core::notation::{Role, TOKEN_TYPES};
use lsp_types::{Position, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokensLegend};
use std::ops::Range;

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TOKEN_TYPES.iter().copied().map(SemanticTokenType::new).collect(),
        token_modifiers: vec![SemanticTokenModifier::DECLARATION],
    }
}

/// Those of the tokens that overlap `wanted`.
pub fn colours(parsed: &Parsed, text: &Text, wanted: Range<usize>) -> Vec<SemanticToken> {
    let marked = marked(parsed);
    let (names, mut ahead) = (Names::new(parsed.text, &marked), marked.iter().peekable());
    let (mut encoder, mut highlights) = (Encoder { text, tokens: Vec::new(), last: Position::default() }, Vec::new());
    for leaf in parsed.tree.leaves().take_while(|leaf| leaf.span().start < wanted.end) {
        let span = leaf.span();
        let Some(mut token) = parsed.token(leaf).filter(|_| !span.is_empty()) else { continue };
        while highlights.pop_if(|(end, _)| *end <= span.start).is_some() {}
        while let Some(Marked { capture, span: inside, .. }) = ahead.next_if(|it| it.span.start <= span.start) {
            match *capture {
                Capture::Marked(Role::Highlight(kind)) if span.start < inside.end => {
                    highlights.push((inside.end, kind))
                }
                Capture::Soft(plain) => token = plain,
                Capture::Marked(_) => {}
            }
        }
        let name = names.at(span.start).filter(|name| name.span() == span);
        let kind = (highlights.last().map(|&(_, kind)| kind).filter(|_| !leaf.is_skipped()))
            .or_else(|| of_declaration(names.declaration(name?)?, &marked))
            .or(parsed.language.highlights[token])
            .or_else(|| guess(&parsed.cfg().tokens[token], leaf.text()));
        if let Some(kind) = kind.filter(|_| wanted.start < span.end) {
            encoder.add(span, kind, name.is_some_and(|name| name.is_declaration()));
        }
    }
    encoder.tokens
}

/// The `#[highlight]` on that very token, or else the token type that is nearest to its symbol kind.
fn of_declaration(name: &Name, marked: &[Marked]) -> Option<&'static str> {
    let from_start = &marked[marked.partition_point(|it| it.span.start < name.span().start)..];
    for own in from_start.iter().take_while(|it| it.span.start == name.span().start).filter(|it| it.span == name.span())
    {
        if let Capture::Marked(Role::Highlight(kind)) = own.capture {
            return Some(kind);
        }
    }
    match name.kind()? {
        "module" | "package" => Some("namespace"),
        "field" | "key" => Some("property"),
        "constructor" => Some("method"),
        "constant" => Some("variable"),
        "string" | "number" => None,
        kind => TOKEN_TYPES.contains(&kind).then_some(kind),
    }
}

/// What a token with no marks most likely is.
fn guess(token: &Token, text: &str) -> Option<&'static str> {
    let quotes = ['"', '\'', '`'];
    Some(match &token.literal {
        _ if text.trim_matches(|it: char| it.is_whitespace() || it == '\\').is_empty() => return None,
        _ if token.is_skipped() => "comment",
        Some(literal) if is_keyword(literal) => "keyword",
        _ if text.starts_with(quotes) || text.ends_with(quotes) => "string",
        Some(literal) if literal.chars().all(|it| "()[]{},;.:".contains(it)) => return None,
        Some(_) => "operator",
        None if text.trim_start_matches(['+', '-', '.']).starts_with(|it: char| it.is_ascii_digit()) => "number",
        None if text.chars().skip(1).all(|it| it.is_alphanumeric() || it == '_') && is_keyword(text) => "variable",
        None => return None,
    })
}

/// Writes each token relative to the one before it, as the protocol wants.
struct Encoder<'a> {
    text: &'a Text,
    tokens: Vec<SemanticToken>,
    last: Position,
}

impl Encoder<'_> {
    /// Few editors take a token of several lines, so it adds one for each.
    fn add(&mut self, span: Range<usize>, kind: &str, is_declaration: bool) {
        let token_type = TOKEN_TYPES.iter().position(|&known| known == kind).expect("kinds are checked") as u32;
        for line in self.text.line_of(span.start)..=self.text.line_of(span.end) {
            let line = self.text.line(line);
            let lsp_types::Range { start, end } = self.text.range(span.start.max(line.start)..span.end.min(line.end));
            if start.character < end.character {
                let delta_line = start.line - self.last.line;
                self.tokens.push(SemanticToken {
                    delta_line,
                    delta_start: start.character - if delta_line == 0 { self.last.character } else { 0 },
                    length: end.character - start.character,
                    token_type,
                    token_modifiers_bitset: is_declaration.into(),
                });
                self.last = start;
            }
        }
    }
}
