//! Completion: the keywords that can stand at a point, and the names that are in scope there.

use super::compiled::{Language, Node, Parsed, is_keyword};
use super::marked::marked;
use super::names::{Name, Names};
use super::repaired::Repaired;
use crate::protocol::{Text, completion};
use grammar_core::cfg::{Cfg, TokenId};
use grammar_drivers::Token;
use grammar_interpreter::{Interpreter, token_id};
use lsp_types::{CompletionItem, CompletionItemKind};

/// Stands for a word that is yet to be typed. Layout makes its tokens only before some text.
const PLACEHOLDER: &str = "x";

/// All that can stand where the word before `offset` starts. The editor narrows that down to what has been typed.
pub fn completions(language: &Language, text: &Text, offset: usize) -> Vec<CompletionItem> {
    let (interpreter, before) = (language.interpreter(), &text.as_str()[..offset]);
    let (cfg, word) = (interpreter.cfg(), word_start(interpreter.cfg(), before));
    let probe = text.replaced(offset..offset, if word == offset { PLACEHOLDER } else { "" });
    let tokens = interpreter.tokens(&interpreter.input(&probe)).list;
    let position = tokens.partition_point(|token| token.end <= word);
    // There is none in a comment.
    let Some(typed) = tokens.get(position).filter(|token| token.start <= word) else { return Vec::new() };
    let is_name = |token| language.shapes.referring.contains(&cfg.untested(token));
    if typed.start < word && !token_id(typed).is_some_and(is_name) {
        return Vec::new();
    }

    let start = typed.start;
    let (lexed, after) = (&tokens[..position], |before: Vec<Token>| standing(&interpreter, &probe, &before, start));
    let repaired = || language.parse(&probe, |parsed| Repaired::new(parsed, start).versions(lexed).find_map(after));
    let can_stand = standing(&interpreter, &probe, lexed, start).or_else(repaired).unwrap_or_default();
    let keywords = can_stand.iter().filter_map(|&token| cfg.tokens[token].literal.as_deref());
    let mut keywords: Vec<_> = keywords.filter(|literal| is_keyword(literal)).collect();
    keywords.sort_unstable();
    keywords.dedup();
    let item = |label: &str, kind| completion(label, kind, text.range(start..offset));
    let mut items: Vec<_> = keywords.into_iter().map(|keyword| item(keyword, CompletionItemKind::KEYWORD)).collect();

    if let Some(&token) = can_stand.iter().find(|&&token| is_name(token)) {
        // What has been typed may be a keyword so far, or no token yet.
        let sample = interpreter.compiled.lexer.sample(cfg.untested(token)).unwrap_or(PLACEHOLDER);
        language.parse(&[&probe[..start], sample, &probe[typed.end..]].concat(), |parsed| {
            let names = Names::new(parsed.text, &marked(parsed));
            let own = names.at(start).filter(|name| name.span().start == start);
            if !own.is_some_and(|name| must_be_new(parsed, name)) {
                let others = names.visible(start).into_iter().filter(|name| name.span().start != start);
                items.extend(others.map(|name| item(name.text(), item_kind(name))));
            }
        });
    }
    items
}

/// Where the word starts that `before` ends in. It may be the start of a keyword such as `#include` or `end-if`.
fn word_start(cfg: &Cfg, before: &str) -> usize {
    let plain = before.trim_end_matches(|last: char| last.is_alphanumeric() || last == '_').len();
    let keywords = cfg.tokens.iter().filter_map(|token| token.literal.as_deref()).filter(|it| is_keyword(it));
    let prefixes = keywords.flat_map(|keyword| keyword.char_indices().map(|(at, it)| &keyword[..at + it.len_utf8()]));
    let starts = prefixes.filter(|it| !it.ends_with(char::is_whitespace)).filter_map(|it| before.strip_suffix(it));
    starts.map(str::len).fold(plain, usize::min)
}

/// The tokens that can stand at `offset` of `text`, after the tokens `before`, unless those have an error.
fn standing(interpreter: &Interpreter, text: &str, before: &[Token], offset: usize) -> Option<Vec<TokenId>> {
    let mut start: Vec<_> = before.iter().map(token_id).collect::<Option<_>>()?;
    let written = before.iter().rposition(|token| token.start < token.end);
    let stuck = interpreter.cfg().layout.as_ref().filter(|layout| layout.when_stuck.is_some());
    let Some((layout, last)) =
        stuck.zip(written).filter(|&(_, last)| text[before[last].end..offset].contains(['\n', '\r']))
    else {
        return interpreter.continuations(&start);
    };
    // Whether this line end counts depends on the very token that is being chosen.
    start.truncate(last + 1);
    let mut tokens = interpreter.continuations(&start)?;
    let always_counts = layout.after.as_ref().is_some_and(|after| after.contains(&start[last]));
    start.push(layout.newline);
    if let Some(on_next_line) = interpreter.continuations(&start) {
        tokens.retain(|_| !always_counts);
        tokens.extend(on_next_line);
    }
    Some(tokens)
}

/// Whether `name` is a declaration, and would be one whatever came after it.
fn must_be_new(parsed: &Parsed, name: &Name) -> bool {
    let next = || parsed.tree.leaves().find(|leaf| leaf.span().start >= name.span().end && !leaf.is_skipped());
    name.is_declaration() && (name.node.start < name.span().start || !next().is_some_and(Node::is_inserted))
}

fn item_kind(name: &Name) -> CompletionItemKind {
    let capitalised = name.kind().map(|kind| kind[..1].to_uppercase() + &kind[1..]);
    capitalised.and_then(|kind| kind.as_str().try_into().ok()).unwrap_or(CompletionItemKind::VARIABLE)
}
