//! Seeded documents of the shapes that stress different parts of a parser.

use fastrand::Rng;
use serde_json::{Value, json};

/// Named documents, each of at least `size` bytes.
pub fn generate(size: usize) -> serde_json::Result<Vec<(String, String)>> {
    let records = items(size, record);
    Ok(vec![
        ("generated records, indented".into(), serde_json::to_string_pretty(&records)?),
        ("generated records, minified".into(), serde_json::to_string(&records)?),
        ("generated coordinates".into(), serde_json::to_string(&items(size, point))?),
        ("generated prose".into(), serde_json::to_string(&items(size, |rng| words(rng, 80).into()))?),
    ])
}

fn items(size: usize, item: fn(&mut Rng) -> Value) -> Vec<Value> {
    let (mut rng, mut items, mut written) = (Rng::with_seed(1), Vec::new(), 0);
    while written < size {
        let item = item(&mut rng);
        written += item.to_string().len();
        items.push(item);
    }
    items
}

fn record(rng: &mut Rng) -> Value {
    let tags: Vec<_> = (0..rng.usize(..5)).map(|_| words(rng, 1)).collect();
    let parent = rng.bool().then(|| rng.u32(..));
    json!({
        "id": rng.u32(..), "name": words(rng, 4), "active": rng.bool(), "parent": parent, "tags": tags,
        "price": { "amount": f64::from(rng.u16(..)) / 100.0, "currency": "EUR" },
    })
}

fn point(rng: &mut Rng) -> Value {
    json!([rng.f64() * 360.0 - 180.0, rng.f64() * 180.0 - 90.0])
}

fn words(rng: &mut Rng, most: usize) -> String {
    const PLAIN: [&str; 10] = ["the", "of", "parser", "reads", "a", "grammar", "and", "builds", "every", "table"];
    const RARE: [&str; 4] = ["\"quoted\"", "line\n", "café", "構文"];
    let count = rng.usize(1..=most);
    let word = |_| if rng.u8(..20) == 0 { RARE[rng.usize(..RARE.len())] } else { PLAIN[rng.usize(..PLAIN.len())] };
    (0..count).map(word).collect::<Vec<_>>().join(" ")
}
