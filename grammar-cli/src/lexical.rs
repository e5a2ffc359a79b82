//! Writes the items that declare a grammar's tokens, in the notation.

use crate::notation::identifier;
use grammar_core::cfg::{Guard, Until};
use grammar_core::notation::{Derived, Grammar, Layout, Name, Operator, Text, TokenItem};
use itertools::{Itertools, chain};

/// The `pattern` items.
pub fn pieces(grammar: &Grammar) -> impl Iterator<Item = String> {
    grammar.pieces.iter().map(|piece| format!("pattern {} = {};", identifier(&piece.name.text), piece.text))
}

/// The `token` and `skip` items in their modes, or the `extern` block; and the contexts, if a test may need them. Unless
/// it `keeps_tests`, a token that has one becomes a rule for the plain token.
pub fn declarations(grammar: &Grammar, keeps_tests: bool) -> Vec<String> {
    let is_declared = |derived: &Derived| keeps_tests && matches!(derived, Derived::Tested(_));
    let declared = grammar.tokens.iter().filter(|token| token.derived.as_ref().is_none_or(is_declared));
    let has_tests = declared.clone().any(|token| token.derived.is_some());
    let contexts = grammar.contexts.iter().filter(|_| has_tests);
    let mut lines = contexts.map(|it| format!("context {}: {};", it.name, it.value_type)).collect_vec();
    let block = |token: &&TokenItem| match &grammar.extern_type {
        Some(token_type) if token.arm.is_some() => Some(format!("extern {token_type}")),
        _ if token.modes.is_empty() => None,
        _ => Some(format!("mode {}", token.modes.iter().map(|mode| identifier(&mode.text)).join(", "))),
    };
    for head in declared.clone().map(|token| block(&token)).unique().sorted_by_key(Option::is_some) {
        let items = declared.clone().filter(|token| block(token) == head).map(token_item);
        match &head {
            Some(head) => lines.extend(in_block(head, items)),
            None => lines.extend(items),
        }
    }
    for token in grammar.tokens.iter().filter(|_| !keeps_tests) {
        if let (Some(name), Some(Derived::Tested(test))) = (&token.name, &token.derived) {
            lines.push(format!("{} = {};  // `glr` cannot ask its test", identifier(&name.text), test.base));
        }
    }
    let is_empty = |mode: &&Name| !grammar.tokens.iter().flat_map(|token| &token.modes).any(|it| it.text == mode.text);
    lines.extend(grammar.modes.iter().filter(is_empty).map(|mode| format!("mode {} {{}}", identifier(&mode.text))));
    lines
}

/// The items `contextual`, `reserved` and `layout`.
pub fn guides(grammar: &Grammar) -> Vec<String> {
    let layout = grammar.layout.iter().flat_map(|layout| in_block("layout", layout_lines(grammar, layout)));
    chain!(listing("contextual", &grammar.contextual), listing("reserved", &grammar.reserved), layout).collect()
}

fn layout_lines(grammar: &Grammar, layout: &Layout) -> impl Iterator<Item = String> {
    // A token stands for its soft keywords too, which a grammar without `#[also]` must name.
    let with_keywords = |word: &str, listed: &Option<Vec<Operator>>| {
        let listed = listed.as_ref()?;
        let is_listed =
            |name: &Name| listed.iter().any(|it| matches!(it, Operator::Name(own) if own.text == name.text));
        let tokens = grammar.tokens.iter().filter(|token| token.name.as_ref().is_some_and(is_listed));
        let all =
            chain(listed.iter().cloned(), tokens.flat_map(|it| it.also.clone()).map(Operator::Text)).collect_vec();
        Some(listing(word, &all).unwrap_or_else(|| format!("{word};")))
    };
    let indent = layout.indent.iter().flatten().cloned().map(Operator::Name).collect_vec();
    let lines = [
        listing("newline", layout.newline.as_slice()),
        listing("indent", &indent),
        listing("not_within", &layout.not_within),
        listing("within", &layout.within),
        with_keywords("after", &layout.after),
        with_keywords("when_stuck", &layout.when_stuck),
    ];
    lines.into_iter().flatten()
}

fn listing(word: &str, tokens: &[Operator]) -> Option<String> {
    (!tokens.is_empty()).then(|| format!("{word} {};", tokens.iter().join(" ")))
}

fn in_block(head: &str, lines: impl Iterator<Item = String>) -> Vec<String> {
    chain!([format!("{head} {{")], lines.map(|line| format!("    {line}")), ["}".to_owned()]).collect()
}

/// A declaration without its `#[also]`, which the rules now spell out, and without its value.
fn token_item(token: &TokenItem) -> String {
    let text = |value: &str, is_regex, is_bytes| Text {
        value: value.to_owned(),
        is_regex,
        is_bytes,
        ignore_case: false,
        span: token.span,
    };
    let guard =
        |it: &Guard| format!("{}before({})", if it.negated { "not_" } else { "" }, text(&it.class, true, false));
    let until = |it: &Until| {
        let flags = [(it.nested, ", nested"), (it.is_line, ", line")];
        format!(
            "until({}{})",
            text(&it.closer, false, it.is_bytes),
            flags.iter().filter(|flag| flag.0).map(|flag| flag.1).join("")
        )
    };
    let attributes = [
        token.display.as_ref().map(|name| format!("display({name:?})")),
        (token.priority != 0).then(|| format!("priority({})", token.priority)),
        token.guard.as_ref().map(guard),
        token.until.as_ref().map(until),
        token.counted.map(|way| format!("counted({})", way.name())),
        token.push.as_ref().map(|mode| format!("push({})", identifier(&mode.text))),
        token.switch.as_ref().map(|mode| format!("switch({})", identifier(&mode.text))),
        token.pop.then(|| "pop".to_owned()),
        token.joins_lines.then(|| "joins_lines".to_owned()),
    ];
    let name = token.name.as_ref().map(|name| identifier(&name.text));
    let text = match &token.derived {
        Some(Derived::Tested(test)) => {
            let label = test.label.as_ref().map_or(String::new(), |label| format!("{}:", label.name));
            Some(format!("{label}{} if {}", test.base, test.block))
        }
        _ => token.text.as_ref().map(Text::to_string),
    };
    let item = match &token.arm {
        Some(arm) => format!("{} = {}", name.or(text).unwrap_or_default(), arm.pattern),
        None => {
            let keyword = if token.is_skipped { "skip" } else { "token" };
            format!("{keyword} {}{}", name.map_or(String::new(), |name| name + " = "), text.unwrap_or_default())
        }
    };
    attributes.into_iter().flatten().map(|attribute| format!("#[{attribute}]")).chain([item + ";"]).join(" ")
}
