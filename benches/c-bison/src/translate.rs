//! Writes our grammar again for Bison and Flex, word by word, so that the two sides cannot drift apart.

use std::collections::BTreeSet;

const SOURCE: &str = include_str!("grammar.rs");

/// The input files of the two tools.
pub struct Translation {
    pub bison: String,
    pub flex: String,
}

pub fn translate() -> Translation {
    let lines = SOURCE.lines().map(str::trim).filter(|line| !line.starts_with("//"));
    let rules = lines.clone().skip_while(|line| !line.starts_with("pub unit")).take_while(|&line| line != "}");
    let words: Vec<_> = rules.flat_map(str::split_whitespace).collect();
    let literals: BTreeSet<_> =
        words.iter().filter(|it| it.starts_with('"')).map(|it| it.trim_end_matches(';')).collect();

    let (mut tokens, mut patterns) = (String::new(), String::new());
    // Flex gives a tie to the earlier line, so keywords come before names.
    for (number, literal) in literals.iter().enumerate() {
        tokens += &format!("%token LITERAL_{number} {literal}\n");
        patterns += &format!("{literal} return LITERAL_{number};\n");
    }
    for (head, pattern) in lines.filter_map(|line| line.strip_suffix("\"#;")?.split_once(" r#\"")) {
        match head.split(' ').collect::<Vec<_>>()[..] {
            ["token", name, "="] => {
                tokens += &format!("%token {name}\n");
                patterns += &format!("{pattern} return {name};\n");
            }
            _ => patterns += &format!("{pattern} ;\n"),
        }
    }

    // What `#[yields]` asks for is Bison's default, and each mark stands for one conflict.
    let conflicts = words.iter().filter(|word| word.starts_with("#[yields")).count();
    let rules: String = words.iter().map(|word| in_bison(word)).collect();
    Translation {
        bison: format!("%expect {conflicts}\n{tokens}%%\n{rules}"),
        flex: format!("%option noyywrap nounput noinput never-interactive\n%%\n{patterns}.|\\n return YYUNDEF;\n"),
    }
}

fn in_bison(word: &str) -> String {
    match word {
        "=" => ": ".into(),
        _ if word == "pub" || word.starts_with("#[yields") => String::new(),
        _ if word.ends_with(';') => format!("{word}\n"),
        _ => format!("{word} "),
    }
}
