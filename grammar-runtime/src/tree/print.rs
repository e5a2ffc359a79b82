//! Trees as text.

use super::Shape;
use super::slot::{Label, Turn};
use alloc::{format, string::String};
use core::fmt;

/// The subtree at `root` as `(rule child "token" …)`.
pub(super) fn sexpr(shape: &Shape, root: usize) -> String {
    let info = &shape.tables.info;
    let mut out = String::new();
    for turn in shape.walk(root) {
        match turn {
            Turn::Enter(index) => {
                let space = if index == root { "" } else { " " };
                match shape.slots[index].label() {
                    Label::Rule(rule) => out.extend([space, "(", info.rule_name(rule)]),
                    Label::GivenUp => out.extend([space, "(ERROR"]),
                    Label::Inserted(token) => out.extend([space, "(MISSING ", info.token_name(token), ")"]),
                    Label::Piece(token) if info.is_skipped(token) => {}
                    Label::Piece(_) => out += &format!("{space}{:?}", &shape.text[shape.span(index)]),
                }
            }
            Turn::Leave(index) if matches!(shape.slots[index].label(), Label::Rule(_) | Label::GivenUp) => {
                out.push(')')
            }
            Turn::Leave(_) => {}
        }
    }
    out
}

/// One node with its span, such as `expr@0..5` or `"+"@2..3`.
pub(super) fn summary(shape: &Shape, index: usize, f: &mut fmt::Formatter) -> fmt::Result {
    let (info, span) = (&shape.tables.info, shape.span(index));
    match shape.slots[index].label() {
        Label::Rule(rule) => f.write_str(info.rule_name(rule)),
        Label::GivenUp => f.write_str("ERROR"),
        Label::Inserted(token) => write!(f, "MISSING {}", info.token_name(token)),
        Label::Piece(_) => write!(f, "{:?}", &shape.text[span.clone()]),
    }?;
    write!(f, "@{span:?}")
}
