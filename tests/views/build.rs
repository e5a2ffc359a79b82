//! Writes seeded random grammars as Rust: with views on each engine that is code, and once more with actions.

mod random;

use grammar_core::cfg::{Arity, Field, Members, Values, View};
use grammar_core::{Choice, notation};
use std::fmt::Write;
use std::{env, fs, path::Path};

/// How many grammars are compiled.
const COUNT: usize = 24;

fn main() {
    println!("cargo::rerun-if-changed=random.rs");
    let (mut modules, mut cases, mut count) = (String::new(), String::new(), 0);
    for grammar in random::grammars(false) {
        let (seed, text, twin) = (grammar.seed, grammar.with_views(), grammar.with_actions());
        let Some(views) = choice("lr", &text).filter(is_worth_it).filter(|_| choice("lr", &twin).is_some()) else {
            continue;
        };
        let mut logs = String::new();
        for engine in ["lr", "descent"].into_iter().filter(|engine| choice(engine, &text).is_some()) {
            let (name, see) = (format!("views_{seed}_{engine}"), see(&views.values));
            writeln!(
                modules,
                "mod {name} {{ grammar_runtime::grammar! {{ #![engine({engine})] pub mod g; {text} }} {see} }}"
            )
            .unwrap();
            write!(logs, "|text, is_wanted| log::of_views(&{name}::g::tree_r0(text), is_wanted, {name}::see),")
                .unwrap();
        }
        writeln!(modules, "grammar_runtime::grammar! {{ mod actions_{seed}; {twin} }}").unwrap();
        let actions = format!("|text, log| actions_{seed}::parse_r0(text, log).is_ok()");
        writeln!(cases, "Case {{ seed: {seed}, views: &[{logs}], actions: {actions} }},").unwrap();
        count += 1;
        if count == COUNT {
            break;
        }
    }
    let path = Path::new(&env::var("OUT_DIR").unwrap()).join("cases.rs");
    fs::write(path, format!("{modules}\nconst CASES: &[Case] = &[{cases}];")).unwrap();
}

fn choice(engine: &str, text: &str) -> Option<Choice> {
    let lowered = grammar_core::lower_text(text).ok()?;
    // Multiplying out a hopeless grammar takes long.
    grammar_core::lr::build(&lowered.cfg, grammar_core::lr::Method::Lalr).ok().filter(|it| it.conflicts.len() <= 3)?;
    grammar_core::choose_engine(&notation::parse_text(&format!("#![engine({engine})] {text}")).0).ok()
}

/// Whether some helper that an entry reaches has marks to give, and so has some written rule.
fn is_worth_it(Choice { cfg, .. }: &Choice) -> bool {
    let marks = |is_helper: bool| {
        let mut live = cfg.live_productions().into_iter().map(|id| &cfg.productions[id]);
        live.any(|it| cfg.has_marks(it) && cfg.rules[it.rule].kind.is_none() == is_helper)
    };
    marks(true) && marks(false)
}

/// A function that calls every method of every view that a node has.
fn see(values: &Values) -> String {
    let mut code = String::new();
    for View { name, members, alternative, .. } in values.views.iter() {
        let body = match members {
            Members::Fields(fields) => {
                let named = alternative.map_or(String::new(), |at| format!("seen.name = Some(\"N{at}\".into());"));
                format!("{named} seen.methods = vec![{}];", fields.iter().map(call).collect::<String>())
            }
            Members::Variants(variants) => {
                let arm = |variant: &grammar_core::cfg::Variant| match values.views[variant.view].alternative {
                    Some(_) => format!("{name}::{}(it) => assert_eq!(it.node(), node),", variant.name),
                    None => format!("{name}::{}(it) => assert_eq!(it.node().parent(), Some(node)),", variant.name),
                };
                format!("match it {{ {} }}", variants.iter().map(arm).collect::<String>())
            }
        };
        let start = "let seen = found.get_or_insert(crate::log::Seen { name: None, methods: vec![] }); _ = &seen;";
        writeln!(code, "if let Some(it) = {name}::cast(node) {{ assert_eq!(it.node(), node); {start} {body} }}")
            .unwrap();
    }
    format!(
        "pub fn see(node: grammar_runtime::Node<g::Kind>) -> Option<crate::log::Seen<g::Kind>> {{
            use g::syntax::*;
            let mut found = None;
            {code}
            found
        }}"
    )
}

fn call(Field { name, arity, view, .. }: &Field) -> String {
    let all = if *arity == Arity::One { format!("[it.{name}()]") } else { format!("it.{name}()") };
    let nodes = if view.is_some() { ".map(|it| it.node())" } else { "" };
    format!("({name:?}.into(), IntoIterator::into_iter({all}){nodes}.collect()),")
}
