//! Programs that vary the types of rules, the labels that actions and effects use, and the lint levels.
//!
//! Each is valid and gives no lint cause to speak, so it must compile. Each takes `ab;` and refuses `ab`.

use fastrand::Rng;

const COUNT: u64 = 48;

/// A type with its lifetimes left out wherever they may be, and a value of it that may use the text `t`.
const TYPES: [(&str, &str); 20] = [
    ("&str", "t"),
    ("&'static str", "\"\""),
    ("Cow<str>", "Cow::Borrowed(t)"),
    ("Cow<[u8]>", "t.as_bytes().into()"),
    ("Cow<'_, str>", "t.into()"),
    ("Step<'_>", "Step(t)"),
    ("Step<'input>", "Step(t)"),
    ("(fn(u8) -> u8, &str)", "(|n| n, t)"),
    ("fn(&str) -> &str", "str::trim"),
    ("Result<Box<dyn Fn(&str) -> &str>, &str>", "Err(t)"),
    ("Result<fn(&u8), Option<&str>>", "Err(Some(t))"),
    ("Box<dyn Iterator<Item = &str> + 'input>", "Box::new(t.lines())"),
    ("[u8; 3 & 1]", "[0]"),
    ("[&str; if true { 1 } else { 2 }]", "[t]"),
    ("Fixed<{ 6 & 3 }>", "Fixed"),
    ("<str as ToOwned>::Owned", "t.to_owned()"),
    ("Option<&&str>", "None"),
    ("*const u8", "t.as_ptr()"),
    ("(u8,)", "(0,)"),
    ("()", "()"),
];

const PRELUDE: &str = "
    #[derive(Debug)] pub struct Step<'a>(pub &'a str);
    #[derive(Debug)] pub struct Fixed<const N: usize>;
    pub use std::borrow::Cow;
    pub fn see<T: ?Sized>(_: &T) {}
    pub fn uses_all() { see(&(Step(\"\").0, Fixed::<0>, Cow::Borrowed(\"\"))) }";

const LINTS: [&str; 14] = [
    "unused_variables",
    "unused_mut",
    "unused_assignments",
    "unused_parens",
    "unused_braces",
    "unused_imports",
    "unused_labels",
    "unused_results",
    "unused_qualifications",
    "unreachable_code",
    "unreachable_patterns",
    "irrefutable_let_patterns",
    "non_snake_case",
    "unsafe_code",
];

/// The modules, and a list of their parsers.
pub fn programs(skip: u64) -> String {
    let seeds = || skip..skip + COUNT;
    let parsers: String =
        seeds().map(|seed| format!("|text| {{ program{seed}::uses_all(); program{seed}::parses(text) }},")).collect();
    seeds().map(program).collect::<String>() + &format!("pub const PARSERS: &[fn(&str) -> bool] = &[{parsers}];")
}

fn program(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let lints: Vec<_> = LINTS.into_iter().filter(|_| rng.u8(..4) > 0).collect();
    let engine = ["descent", "ll", "lr", "glr"][seed as usize % 4];
    // Every type comes in its turn.
    let mut rule = |name: &str, symbols: &[&str], number: usize| {
        let (value_type, value) = TYPES[number % TYPES.len()];
        let value = if value == "()" { "" } else { value };
        let (mut sequence, mut seen, mut in_action) = (String::new(), Vec::new(), String::new());
        for (position, symbol) in symbols.iter().enumerate() {
            // Bit 0 is for the action, and bit 1 for the effect.
            let users = rng.u8(..4);
            sequence += &if users == 0 { format!("{symbol} ") } else { format!("v{position}:{symbol} ") };
            in_action += &if users & 1 != 0 { format!("see(&v{position}); ") } else { String::new() };
            seen.extend((users & 2 != 0).then(|| format!("see(v{position});")));
        }
        let effect = if seen.is_empty() { String::new() } else { format!("@{{ {} }}", seen.concat()) };
        format!("{name} -> {value_type} = {sequence}{effect} t:@text => {{ see(t); {in_action}{value} }};\n")
    };
    let optional = ["\"a\"?", "\"a\"*", "(\"a\" \"c\")?", "maybe<\"a\">"][seed as usize / 4 % 4];
    let rules = rule("pub s", &[optional, "\"a\"", "inner", "\";\""], seed as usize)
        + &rule("inner", &["\"b\"", "\"c\"*"], seed as usize / 2 + 7);
    let maybe = if optional.starts_with("maybe") { "maybe<X> -> Option<X> = x:X? => { x };" } else { "" };
    let (block, tokens) = match rng.u8(..3) {
        0 => (
            r#"extern char { "a" = 'a'; "b" -> char = letter @ 'b' => { letter }; "c" = 'c'; ";" = ';'; }"#,
            ", text.char_indices().map(|(at, letter)| (letter, at..at + 1))",
        ),
        _ => ("", ""),
    };
    format!(
        "#[forbid({})] #[deny(warnings)] mod program{seed} {{ {PRELUDE}
            grammar_runtime::grammar! {{ #![engine({engine})] mod parser; {block}\n{rules}{maybe} }}
            pub fn parses(text: &str) -> bool {{ parser::parse_s(text{tokens}).is_ok() }}
        }}\n",
        lints.join(", ")
    )
}
