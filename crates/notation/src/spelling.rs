//! Names: the one that was probably meant, and their forms in generated code.

use grammar_cfg::{Associativity, Collect, Diagnostic};

/// Adds advice to `error` if one of `known` is spelt nearly as `name` is.
pub fn did_you_mean<'k>(error: Diagnostic, name: &str, known: impl IntoIterator<Item = &'k str>) -> Diagnostic {
    match nearest(name, &known.into_iter().collect_vec()) {
        Some(candidate) => error.help(format!("did you mean `{candidate}`?")),
        None => error,
    }
}

fn nearest<'k>(name: &str, known: &[&'k str]) -> Option<&'k str> {
    let lowered = |text: &str| text.to_lowercase().chars().collect_vec();
    let wanted = lowered(name);
    let limit = (wanted.len() + 1) / 3;
    let (mut best, mut least) = (None, limit + 1);
    for &candidate in known.iter().filter(|candidate| candidate.chars().count().abs_diff(wanted.len()) <= limit) {
        let distance = edit_distance(&wanted, &lowered(candidate));
        if distance < least {
            (best, least) = (Some(candidate), distance);
        }
    }
    best
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=b.len()).collect_vec()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replaced = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let is_swap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            let swapped = if is_swap { rows[i - 2][j - 2] + 1 } else { usize::MAX };
            row.push(replaced.min(swapped).min(rows[i - 1][j] + 1).min(row[j - 1] + 1));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

/// `IfStatement` as `if_statement`.
pub fn snake_case(name: &str) -> String {
    let chars = name.chars().collect_vec();
    let mut snake = String::new();
    for (position, &char) in chars.iter().enumerate() {
        let before = position.checked_sub(1).map(|position| chars[position]).filter(|&before| before != '_');
        let opens_word =
            |before: char| !before.is_uppercase() || chars.get(position + 1).is_some_and(|c| c.is_lowercase());
        if char.is_uppercase() && before.is_some_and(opens_word) {
            snake.push('_');
        }
        snake.extend(char.to_lowercase());
    }
    snake
}

/// `if_statement` or `IF_STATEMENT` as `IfStatement`. The result is always a Rust identifier.
pub fn upper_camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in snake_case(name).split('_') {
        let mut chars = word.chars();
        if let Some(first) = chars.next() {
            camel += &format!("{}{}", first.to_uppercase(), chars.as_str());
        }
    }
    match &*camel {
        "Self" => "Self_".to_owned(),
        _ if camel.starts_with(char::is_alphabetic) => camel,
        _ => format!("N{camel}"),
    }
}

/// The words of a rule with its arguments, such as `list_item_comma` for `list<item, ",">`.
pub fn spelt_out(written: &str) -> String {
    const SIGNS: &str = "!bang #hash $dollar %percent &amp 'quote (lparen )rparen *star +plus ,comma -minus .dot /slash \
        :colon ;semi <lt =eq >gt ?question @at [lbracket ]rbracket ^caret `tick {lbrace |pipe }rbrace ~tilde";
    let (mut words, mut is_quoted) = (String::new(), false);
    for next in written.chars() {
        is_quoted ^= next == '"';
        // Outside quotes, only a suffix tells two arguments apart.
        let is_spelt = next.is_ascii_punctuation() && (is_quoted || "*+?".contains(next));
        let sign = is_spelt.then(|| SIGNS.split(' ').find_map(|it| it.strip_prefix(next))).flatten();
        match sign {
            Some(sign) => words += &format!("_{sign}_"),
            None => words.push(if unicode_ident::is_xid_continue(next) { next } else { '_' }),
        }
    }
    if written.contains('<') { words.split('_').filter(|word| !word.is_empty()).collect_vec().join("_") } else { words }
}

/// A token's name or literal as a line of `precedence` must have it.
pub fn as_operator(written: &str) -> String {
    let opens_a_line = Associativity::from_keyword(written).is_some();
    format!("{}{written}", if opens_a_line { "r#" } else { "" })
}
