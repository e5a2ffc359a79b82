//! Names: the one that was probably meant, and their forms in generated code.

use grammar_cfg::diagnostic::Diagnostic;

/// Adds advice to `error` if one of `known` is spelt nearly as `name` is.
pub fn did_you_mean<'k>(error: Diagnostic, name: &str, known: impl IntoIterator<Item = &'k str>) -> Diagnostic {
    let lowered = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let wanted = lowered(name);
    let limit = (wanted.len() + 1) / 3;
    let near = (known.into_iter().filter(|candidate| candidate.chars().count().abs_diff(wanted.len()) <= limit))
        .map(|candidate| (edit_distance(&wanted, &lowered(candidate)), candidate))
        .filter(|&(distance, _)| distance <= limit)
        .min_by_key(|&(distance, _)| distance);
    match near {
        Some((_, candidate)) => error.help(format!("did you mean `{candidate}`?")),
        None => error,
    }
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=b.len()).collect()];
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
    let chars: Vec<char> = name.chars().collect();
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
        camel.extend(chars.next().into_iter().flat_map(char::to_uppercase).chain(chars));
    }
    match &*camel {
        "Self" => "Self_".to_owned(),
        _ if camel.starts_with(char::is_alphabetic) => camel,
        _ => format!("N{camel}"),
    }
}

/// A token's name or literal as a line of `precedence` must have it.
pub fn as_operator(written: &str) -> String {
    let opens_a_line = ["left", "right", "nonassoc", "level"].contains(&written);
    format!("{}{written}", if opens_a_line { "r#" } else { "" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cases() {
        let names = [
            ("S", "s", "S"),
            ("type", "type", "Type"),
            ("IfStmt", "if_stmt", "IfStmt"),
            ("LONG_STRING", "long_string", "LongString"),
            ("JSONValue", "json_value", "JsonValue"),
            ("self", "self", "Self_"),
            ("_1", "_1", "N1"),
        ];
        for (name, snake, camel) in names {
            assert_eq!((&*snake_case(name), &*upper_camel_case(name)), (snake, camel));
        }
    }
}
