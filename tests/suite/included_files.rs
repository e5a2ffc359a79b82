//! An included file is split into the tokens that `proc-macro2` finds in it, each at its own place.

use fastrand::Rng;
use grammar_core::notation::{self, Environment, Grammar};
use proc_macro2::{TokenStream, TokenTree};
use std::path::Path;

/// Parts of Rust, which may or may not make tokens when they are joined.
const PARTS: &str = r####"a r b c br _ é e f32 x 0 1 9 0x 0b . .. + - : / * < = & # @ $ ' 'a' '\'' " "a" "\"" \ \n r" r#" "# r#a
    ( ) [ ] { } /* */ // /// /** → 😀"####;

fn included(name: &str, text: &str) -> (Grammar, usize) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    // Writing over a file makes some file systems wait for the disk.
    _ = std::fs::remove_file(folder.join(name));
    std::fs::write(folder.join(name), text).unwrap();
    let environment = Environment { folder: Some(folder.to_owned()), ..Environment::default() };
    let (grammar, errors) = notation::parse_text_in(&format!("include {name:?};"), &environment);
    (grammar, errors.len())
}

/// Each token, and whether it is joined to the next.
fn spelt(tokens: TokenStream) -> Vec<String> {
    let spell = |token| match token {
        TokenTree::Group(group) => format!("{:?}{:?}", group.delimiter(), spelt(group.stream())),
        TokenTree::Punct(punct) => format!("{punct}{:?}", punct.spacing()),
        other => other.to_string(),
    };
    tokens.into_iter().map(spell).collect()
}

fn action(grammar: &Grammar) -> Option<Vec<String>> {
    let notation::Ending::Action(block) = &grammar.rules.first()?.alternatives.first()?.ending else { return None };
    Some(spelt(block.stream()))
}

#[test]
fn its_tokens_are_those_of_rust() {
    let (parts, mut rng, mut compared) = (Vec::from_iter(PARTS.split_whitespace()), Rng::with_seed(0), 0);
    for _ in 0..10_000 {
        let part = |_| rng.choice(&parts).unwrap().to_string() + rng.choice(["", "", " ", "\n"]).unwrap();
        let text = format!("s = => {{ {} \n}};", (0..5).map(part).collect::<String>());
        let (ours, theirs) = (included("tokens.grammar", &text).0, notation::parse_text(&text).0);
        // Rust reserves `'a#`, which no action can then hold however it is split.
        let is_reserved = action(&theirs).is_none() && text.contains('\'') && text.contains('#');
        assert!(action(&ours) == action(&theirs) || is_reserved, "{text}");
        compared += usize::from(action(&ours).is_some());
    }
    assert!(compared > 1000, "{compared}");
}

#[test]
fn each_name_and_term_knows_its_place() {
    let text = "/* é */ pub s = /// docs\n a:<b c> (\"é\" | r#\"x\"#)* ;\n<b c> = @end;";
    let (grammar, errors) = included("places.grammar", text);
    let mut places = Vec::new();
    for rule in &grammar.rules {
        places.push(rule.name.span);
        rule.alternatives[0].elements.iter().for_each(|element| element.term.walk(&mut |term| places.push(term.span)));
    }
    let texts: Vec<_> =
        places.iter().map(|it| it.excerpt.unwrap()).map(|it| &text[it.start as usize..it.end as usize]).collect();
    assert_eq!(
        texts,
        ["s", "<b c>", "(\"é\" | r#\"x\"#)*", "(\"é\" | r#\"x\"#)", "\"é\"", "r#\"x\"#", "<b c>", "@end"]
    );
    assert_eq!((errors, included("deep.grammar", &"(".repeat(1_000_000)).1), (0, 1));
}
