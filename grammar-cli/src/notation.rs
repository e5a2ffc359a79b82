//! What the commands share in writing a grammar.

/// The definition of a rule, on one line if it has one alternative.
pub fn rule(is_entry: bool, name: &str, alternatives: &[String]) -> String {
    let (visibility, gap) = (if is_entry { "pub " } else { "" }, if alternatives.len() == 1 { " " } else { "\n    " });
    format!("{visibility}{name}{gap}= {};", alternatives.join("\n    | "))
}

/// `wanted`, or `wanted` with the least number that `claim` accepts.
pub fn first_free(wanted: &str, mut claim: impl FnMut(&str) -> bool) -> String {
    let mut candidates = std::iter::once(wanted.to_owned()).chain((2..).map(|number| format!("{wanted}_{number}")));
    candidates.find(|candidate| claim(candidate)).expect("there is no end to the candidates")
}

/// `name` as a grammar must write it.
pub fn identifier(name: &str) -> String {
    if matches!(name, "pub" | "mut") { format!("r#{name}") } else { name.to_owned() }
}
