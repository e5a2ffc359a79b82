//! A seeded JSON text of the ordinary kind: indented records, with every sort of value.

use fastrand::Rng;

const SIZE: usize = 300_000;
const KEYS: [&str; 10] = ["id", "name", "type", "created_at", "tags", "description", "url", "size", "owner", "enabled"];
const WORDS: [&str; 10] = ["the", "of", "parser", "reads", "a", "grammar", "and", "builds", "every", "table"];
const RARE_WORDS: [&str; 4] = [r#"\"quoted\""#, r"line\n", r"\u00e9", "café"];
/// Below this depth there are only scalars.
const MAX_DEPTH: usize = 4;

pub fn text() -> String {
    let (mut rng, mut records, mut size) = (Rng::with_seed(1), Vec::new(), 0);
    while size < SIZE {
        let record = object(&mut rng, 1);
        size += record.len();
        records.push(record);
    }
    indented('[', &records, ']', 0)
}

fn value(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..if depth < MAX_DEPTH { 20 } else { 16 }) {
        0..8 => string(rng),
        8..11 => rng.u32(..1_000_000).to_string(),
        11..13 => format!("{:.4}", rng.f64() * 360.0 - 180.0),
        13..15 => rng.bool().to_string(),
        15 => "null".into(),
        16..18 => array(rng, depth),
        _ => object(rng, depth),
    }
}

fn array(rng: &mut Rng, depth: usize) -> String {
    let items: Vec<_> = (0..rng.usize(..6)).map(|_| value(rng, depth + 1)).collect();
    indented('[', &items, ']', depth)
}

fn object(rng: &mut Rng, depth: usize) -> String {
    let keys = &KEYS[..rng.usize(2..=KEYS.len())];
    let members: Vec<_> = keys.iter().map(|key| format!("\"{key}\": {}", value(rng, depth + 1))).collect();
    indented('{', &members, '}', depth)
}

fn string(rng: &mut Rng) -> String {
    let count = rng.usize(1..=5);
    let word = |_| {
        let words: &[&str] = if rng.u8(..50) == 0 { &RARE_WORDS } else { &WORDS };
        words[rng.usize(..words.len())]
    };
    format!("\"{}\"", (0..count).map(word).collect::<Vec<_>>().join(" "))
}

fn indented(open: char, items: &[String], close: char, depth: usize) -> String {
    if items.is_empty() {
        return format!("{open}{close}");
    }
    let margin = "  ".repeat(depth);
    format!("{open}\n{margin}  {}\n{margin}{close}", items.join(&format!(",\n{margin}  ")))
}
