//! Seeded random sets of tokens, and texts for them.

use fastrand::Rng;

/// What random texts are made of.
const CHARACTERS: [char; 8] = ['a', 'a', 'b', 'b', 'c', 'A', 'é', '語'];

const CLASSES: [&str; 10] = ["a", "a", "b", "b", "c", "é", "[ab]", "[^a]", "[a-zé]", "(?i:a)"];

const REPETITIONS: [&str; 12] = ["*", "+", "+", "?", "{2,3}", "{0,2}", "{2,}", "*?", "+?", "??", "{1,2}?", "{2,}?"];

/// A grammar with a few random tokens, which may well tie or match nothing.
pub fn grammar(rng: &mut Rng) -> String {
    if rng.u8(..4) == 0 {
        return intricate(rng);
    }
    let count = rng.usize(1..6);
    let mut items = String::new();
    for number in 0..count {
        if rng.u8(..2) == 0 {
            items += &format!("#[priority({})] ", rng.u8(..6));
        }
        if rng.u8(..4) == 0 {
            items += &format!("#[{}(r\"{}\")] ", pick(rng, &["before", "not_before"]), pick(rng, &CLASSES));
        }
        let pattern = match rng.u8(..12) {
            0 => {
                items += &format!("#[until(\"{}\"{})] ", pick(rng, &["c", "ab", "é"]), pick(rng, &["", ", nested"]));
                format!("r\"{}\"", regex(rng, 1))
            }
            1 => {
                items += &format!("#[until(\"{}\"{})] ", pick(rng, &["$1c", "b$1$1"]), pick(rng, &["", ", nested"]));
                format!("r\"{}({}){}\"", regex(rng, 1), regex(rng, 1), pick(rng, &CLASSES))
            }
            2..5 => format!("\"{}{}\"{}", pick(rng, &CHARACTERS), text(rng, 3), pick(rng, &["", "", "i"])),
            _ => format!("r\"{}\"", regex(rng, 3)),
        };
        items += &format!("token T{number} = {pattern};\n");
    }
    let names: Vec<String> = (0..count).map(|number| format!("T{number}")).collect();
    items + &format!("s = ({})*;", names.join(" | "))
}

/// A grammar with one token, whose choices and repetitions nest deeply enough for their order of preference to show.
fn intricate(rng: &mut Rng) -> String {
    let (before, inside) = (regex(rng, 2), format!("(?:{}|){}", regex(rng, 3), pick(rng, &REPETITIONS)));
    let until = pick(rng, &["", "#[until(\"$1A\")]"]);
    format!("{until} token T = r\"{before}({inside}){}\"; s = T*;", regex(rng, 2))
}

/// Fewer than `runs` runs of one character, some of them long.
pub fn text(rng: &mut Rng, runs: usize) -> String {
    let run =
        |rng: &mut Rng| pick(rng, &CHARACTERS).to_string().repeat(if runs > 3 && rng.u8(..8) == 0 { 20 } else { 1 });
    (0..rng.usize(..runs)).map(|_| run(rng)).collect()
}

/// Such a grammar for bytes, where its patterns have some that are not ASCII in place of `é`.
pub fn of_bytes(grammar: &str, rng: &mut Rng) -> String {
    let line = |line: &str| match line.split_once(" = r") {
        Some((head, pattern)) => {
            format!("{} = r{}\n", head.replace("r\"[a-zé]", r#"r"[a-z\xff]"#), of_byte_pattern(pattern, rng))
        }
        None => line.replace("r\"[a-zé]", r#"r"[a-z\xff]"#) + "\n",
    };
    format!("#![bytes]\n{}", grammar.lines().map(line).collect::<String>())
}

/// The same for one pattern.
pub fn of_byte_pattern(pattern: &str, rng: &mut Rng) -> String {
    let class = pick(rng, &[r"[a-z\xff]", r"[a\x80-\xff]", r"[b\xa0-\xfe]", "(?u:[bé-語])"]);
    pattern.replace('é', "\0").replace("[a-z\0]", class).replace('\0', pick(rng, &[r"\xff", r"\xc3", "(?:é)"]))
}

/// A random text, with some bytes that no text has.
pub fn bytes(rng: &mut Rng) -> Vec<u8> {
    let mut bytes = text(rng, 8).into_bytes();
    for _ in 0..rng.usize(..4) {
        bytes.insert(rng.usize(..=bytes.len()), pick(rng, &[0xff, 0xff, 0xc3]));
    }
    bytes
}

pub fn regex(rng: &mut Rng, depth: u8) -> String {
    match rng.u8(..if depth == 0 { 1 } else { 7 }) {
        0 => pick(rng, &CLASSES).to_string(),
        1..4 => regex(rng, depth - 1) + &regex(rng, depth - 1),
        4 => format!("(?:{}|{})", regex(rng, depth - 1), regex(rng, depth - 1)),
        _ => format!("(?:{}){}", regex(rng, depth - 1), pick(rng, &REPETITIONS)),
    }
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}
