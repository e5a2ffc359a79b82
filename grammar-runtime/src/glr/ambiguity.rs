//! The error for an input that has several trees.

use super::view::{Parse, Split, View};
use crate::error::wording::quote;
use crate::error::{Error, ErrorKind};
use alloc::{format, string::String};

/// The error at the shortest ambiguous node, whose readings are the easiest to tell apart.
#[cold]
pub(super) fn narrowest<E>(parse: &Parse) -> Error<E> {
    let views = parse.ambiguities().into_iter().map(|(_, view)| view);
    at(parse, &views.min_by_key(|view| view.words.len()).unwrap_or_else(|| parse.root()))
}

/// The error that shows two readings of `view`.
#[cold]
pub(super) fn at<E>(parse: &Parse, view: &View) -> Error<E> {
    Error::new(ErrorKind::Ambiguous, parse.tables, parse.sentence.text, parse.span(view), message(parse, view))
}

fn message(parse: &Parse, view: &View) -> String {
    let subject = if view.words.is_empty() { String::from("the empty text here") } else { quote(parse.text(view)) };
    let mut splits = parse.splits(view.clone());
    let (Some(mut one), Some(mut other)) = (splits.next(), splits.next()) else { return subject + " is ambiguous" };
    if one.production > other.production {
        core::mem::swap(&mut one, &mut other);
    }
    let [mut first, mut second] = [&one, &other].map(|split| describe(parse, view, split));
    if first == second && one.production != other.production {
        let owner = if view.is_helper { " of the group" } else { "" };
        first += &format!(" by alternative {}{owner}", parse.alternative(one.production) + 1);
        second = format!("the same by alternative {}", parse.alternative(other.production) + 1);
    }
    format!("{subject} is ambiguous: it reads as {first} and as {second}")
}

/// One level of a reading, such as ``(sum (sum `1+2`) `+` (sum `3`))``. A group or a repetition is in `[ ]`.
pub(super) fn describe(parse: &Parse, view: &View, split: &Split) -> String {
    let mut text = format!("({}", parse.name(view));
    for child in &split.children {
        let quoted = if child.words.is_empty() { String::new() } else { quote(parse.text(child)) };
        text += &match child.rule {
            None => format!(" {quoted}"),
            Some(_) if child.is_helper => format!(" [{}]", describe_helper(parse, child, quoted)),
            Some(_) if quoted.is_empty() => format!(" ({})", parse.name(child)),
            Some(_) => format!(" ({} {quoted})", parse.name(child)),
        };
    }
    text + ")"
}

/// The text of a helper, after the name of its rule if it holds just one: that is what tells `(a | b)` apart.
fn describe_helper(parse: &Parse, helper: &View, quoted: String) -> String {
    match &parse.flatten(core::slice::from_ref(helper))[..] {
        [only] if only.rule.is_some() && !only.is_helper => format!("{} {quoted}", parse.name(only)).trim_end().into(),
        _ => quoted,
    }
}
