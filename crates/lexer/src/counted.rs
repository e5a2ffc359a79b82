//! Checks the group of a token with `#[counted]`, and writes whole tokens of that kind.

use crate::group;
use crate::nfa::{Nfa, class_set};
use grammar_cfg::{Counted, Diagnostic, SpanRange};
use grammar_tables::count::Count;
use regex_syntax::hir::{Hir, HirKind};

/// The greatest count that a sample may have.
const LONGEST_SAMPLE: usize = 256;

/// How the runtime reads the count of a token with this pattern. A literal has none.
pub(crate) fn check(way: Counted, hir: Option<&Hir>, span: SpanRange) -> Result<Count, Diagnostic> {
    let groups = hir.map_or(0, |hir| hir.properties().explicit_captures_len());
    let Some(hir) = hir.filter(|_| groups == 1) else {
        let (has, help) = match groups {
            0 => ("none".into(), r#"put `( )` around the count, as in r"([0-9]+):""#),
            _ => (groups.to_string(), "write the other groups as `(?: )`"),
        };
        let message = format!("`#[counted]` reads the pattern's one group, but the pattern has {has}");
        return Err(Diagnostic::error(span, message).help(help));
    };
    let (radix, digits) = match way {
        Counted::Decimal => (10, "[0-9]+"),
        Counted::Hex => (16, "[0-9A-Fa-f]+"),
        Counted::BigEndian | Counted::LittleEndian => (256, ""),
    };
    if radix < 256 && !has_only_digits(hir, radix, false) {
        let message = format!("the group of this pattern can match what is no `{}` digit", way.name());
        return Err(Diagnostic::error(span, message).help(format!("write it as `({digits})`")));
    }
    Ok(Count { radix, is_reversed: way == Counted::LittleEndian, margins: margins(hir) })
}

/// A warning if the group of a binary count has a `.`, which takes any byte but 10.
pub(crate) fn lint(count: Count, hir: &Hir, span: SpanRange) -> Option<Diagnostic> {
    let warning = Diagnostic::warning(span, "`.` matches no line feed, so no count with the byte 10 can be read");
    (count.radix == 256 && has_dot(hir, false)).then(|| warning.help("put `(?s)` at the start of the pattern"))
}

fn has_dot(hir: &Hir, is_in_group: bool) -> bool {
    match hir.kind() {
        HirKind::Class(class) if is_in_group => matches!(*class_set(class), [('\0', '\t'), ('\x0b', _), ..]),
        HirKind::Capture(group) => has_dot(&group.sub, true),
        kind => kind.subs().iter().any(|sub| has_dot(sub, is_in_group)),
    }
}

fn has_only_digits(hir: &Hir, radix: u32, is_in_group: bool) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) if is_in_group => literal.0.iter().all(|&byte| char::from(byte).is_digit(radix)),
        HirKind::Class(class) if is_in_group => {
            class_set(class).iter().all(|&(first, last)| (first..=last).all(|it| it.is_digit(radix)))
        }
        HirKind::Capture(group) => has_only_digits(&group.sub, radix, true),
        kind => kind.subs().iter().all(|sub| has_only_digits(sub, radix, is_in_group)),
    }
}

/// See [`Count::margins`].
fn margins(hir: &Hir) -> Option<(u8, u8)> {
    let parts = if let HirKind::Concat(parts) = hir.kind() { parts.as_slice() } else { std::slice::from_ref(hir) };
    let group = parts.iter().position(|part| matches!(part.kind(), HirKind::Capture(_)))?;
    let length = |parts: &[Hir]| {
        parts.iter().try_fold(0_u8, |sum, part| {
            let (least, most) = (part.properties().minimum_len()?, part.properties().maximum_len()?);
            sum.checked_add(least.try_into().ok().filter(|_| least == most)?)
        })
    };
    Some((length(&parts[..group])?, length(&parts[group + 1..])?))
}

/// A whole token that starts like `opener`, which `nfa` matches. A large count becomes zero.
pub(crate) fn complete(nfa: Option<&Nfa>, count: Count, mut opener: String) -> String {
    let span = nfa.map_or(0..0, |nfa| group::span_in(nfa, &opener));
    let group: Vec<u8> = opener[span.clone()].chars().map(|character| character as u8).collect();
    let length = count.read(&group);
    if length <= LONGEST_SAMPLE {
        return opener + &"a".repeat(length);
    }
    opener.replace_range(span, &if count.radix == 256 { "\0" } else { "0" }.repeat(group.len()));
    opener
}
