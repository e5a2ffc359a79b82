//! Prints a tree with a line for each node, children indented under their parent.

use grammar_core::cfg::{Cfg, IndexVec, KindId, Token};
use grammar_drivers::{self as drivers, Tree, literal};
use grammar_interpreter::{Derivation, Visit, token_id};
use std::fmt::Display;
use std::io::{self, Write};

/// A tree is indented to this depth. Deeper lines give their depth as a number, which keeps the text linear.
const MAX_INDENT: usize = 64;

/// Writes a derivation of `text` in the productions of `cfg`.
pub fn of_derivation(out: &mut dyn Write, cfg: &Cfg, derivation: &Derivation, text: &[u8]) -> io::Result<()> {
    let mut depth = 0;
    for visit in derivation.visits(cfg) {
        match visit {
            Visit::Enter(production) => {
                line(out, depth, cfg.rules[cfg.productions[production].rule].plain_name())?;
                depth += 1;
            }
            Visit::Token(token) => leaf(
                out,
                depth,
                token_id(&token).and_then(|id| name(&cfg.tokens[id])),
                &literal(token.text(text), cfg.is_bytes),
            )?,
            Visit::Leave(_) => depth -= 1,
        }
    }
    Ok(())
}

/// Writes a lossless tree in the same way, without skipped text, and with `MISSING` and `ERROR` for its repairs.
pub fn of_tree(out: &mut dyn Write, cfg: &Cfg, tree: &Tree<KindId, [u8]>) -> io::Result<()> {
    let mut names = IndexVec::filled(None, cfg.kinds.len());
    cfg.tokens.iter().filter(|token| token.kind > KindId::ERROR).for_each(|token| names[token.kind] = name(token));
    cfg.rules.iter().for_each(|rule| rule.kind.into_iter().for_each(|kind| names[kind] = Some(rule.plain_name())));
    let mut depth = 0;
    for visit in tree.walk() {
        match visit {
            drivers::Visit::Enter(node) if node.is_skipped() => {}
            drivers::Visit::Enter(node) if node.is_inserted() => {
                let in_brackets = node.sexpr();
                line(out, depth, &in_brackets[1..in_brackets.len() - 1])?;
            }
            drivers::Visit::Enter(node) if node.is_leaf() => leaf(out, depth, names[node.kind()], &node.sexpr())?,
            drivers::Visit::Enter(node) => {
                line(out, depth, names[node.kind()].unwrap_or("ERROR"))?;
                depth += 1;
            }
            drivers::Visit::Leave(node) if !node.is_leaf() => depth -= 1,
            _ => {}
        }
    }
    Ok(())
}

/// The name of a token, if rules refer to it by one.
fn name(token: &Token) -> Option<&str> {
    Some(&*token.written).filter(|written| !written.contains('"'))
}

fn leaf(out: &mut dyn Write, depth: usize, name: Option<&str>, text: &str) -> io::Result<()> {
    match name {
        Some(name) => line(out, depth, format_args!("{name} {text}")),
        None => line(out, depth, text),
    }
}

fn line(out: &mut dyn Write, depth: usize, content: impl Display) -> io::Result<()> {
    match depth {
        ..=MAX_INDENT => writeln!(out, "{:1$}{content}", "", 2 * depth),
        _ => writeln!(out, "{:1$}[{depth}] {content}", "", 2 * MAX_INDENT),
    }
}
