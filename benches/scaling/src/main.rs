//! Time and peak heap per byte of JSON, at 2 MB and at 20 MB, on each engine. Linear means that both stay flat.
//!
//! `cargo run --release -p scaling -- [--rounds N]`. The grammar has no actions, so the heap is the engine's own.

use harness::{Arguments, Result, time};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

macro_rules! json {
    ($($engine:ident),*) => {$(
        grammar_runtime::grammar! {
            #![engine($engine)]
            mod $engine;

            skip r"[ \t\r\n]+";
            token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
            token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

            pub value = "null" | "true" | "false" | NUMBER | STRING | "[" value ** "," "]" | "{" member ** "," "}";
            member = STRING ":" value;
        }
    )*};
}

json!(descent, ll, lr, glr);

const RECORD: &str =
    r#"{"id": 1048576, "name": "a \"quoted\" café", "at": [-65.613617, 43.420273], "parent": null, "active": true}"#;

type Accepts = fn(&str) -> bool;

fn main() -> Result {
    let rounds = Arguments::read(5)?.rounds;
    let texts = [2_000_000, 20_000_000].map(|size| format!("[{}]", vec![RECORD; size / RECORD.len()].join(",")));
    let parsers: [(&str, Accepts); 5] = [
        ("descent", |text| descent::parse_value(text).is_ok()),
        ("ll", |text| ll::parse_value(text).is_ok()),
        ("lr", |text| lr::parse_value(text).is_ok()),
        ("glr", |text| glr::parse_value(text).is_ok()),
        ("tree_*", |text| lr::tree_value(text).errors().is_empty()),
    ];
    println!("{:8} {:>29} {:>32}", "", "ns a byte", "peak heap in bytes");
    println!("{:8} {:>9} {:>9} {:>9} {:>16} {:>15}", "", "2 MB", "20 MB", "ratio", "2 MB", "20 MB");
    for (name, accepts) in parsers {
        let (mut best, mut peaks) = ([f64::MAX; 2], [0; 2]);
        for size in [0, 1].repeat(rounds) {
            HEAP.reset_peak_usage();
            let (took, is_accepted) = time(|| accepts(&texts[size]));
            peaks[size] = HEAP.peak_usage() - HEAP.current_usage();
            best[size] = best[size].min(took.as_secs_f64() * 1e9 / texts[size].len() as f64);
            assert!(is_accepted, "{name} refuses valid JSON");
        }
        let [small, large] = best;
        println!("{name:8} {small:9.2} {large:9.2} {:8.2}× {:16} {:15}", large / small, peaks[0], peaks[1]);
    }
    Ok(())
}
