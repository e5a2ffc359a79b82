//! A grammar has one meaning: compiled by `grammar!`, every engine agrees with the oracle and with the others.

mod partial;
mod reference;
#[path = "../../support/mod.rs"]
mod support;
mod trace;

#[allow(deprecated, reason = "precedence makes some alternatives of random grammars unreachable")]
mod cases {
    use crate::trace::{Node, Refusal, Trace};
    use crate::{Case, Parser};
    use grammar_runtime::grammar;

    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}

mod typed {
    include!(concat!(env!("OUT_DIR"), "/typed.rs"));
}

use fastrand::Rng;
use grammar_core::cfg::Shortest;
use grammar_core::cfg::{Cfg, Symbol, TokenId};
use grammar_interpreter::Language;
use grammar_runtime::{Error, ErrorKind, Recovered, Tree, Visit};
use reference::{Answer, Input, Reference};
use trace::{Node, Refusal, Trace};

struct Case {
    name: &'static str,
    text: &'static str,
    parsers: &'static [Parser],
}

struct Parser {
    /// Its engine, `lr_tables` or `eager`.
    form: &'static str,
    parse: fn(&str, &mut Trace) -> Result<Node, Error<Refusal>>,
    recover: fn(&str, &mut Trace) -> Recovered<Node, Refusal>,
    tree: fn(&str) -> Vec<String>,
    prefix: fn(&str, &mut Trace) -> Prefix,
    /// What a stream gives on these pieces.
    stream: fn(&[&[u8]], &mut Trace) -> Vec<String>,
}

type Prefix = Result<(Node, usize), Error<Refusal>>;

/// Every node of a tree with its span, and where it ends.
fn outline<K>(tree: &Tree<K>) -> Vec<String> {
    tree.walk().map(|visit| if let Visit::Enter(node) = visit { format!("{node:?}") } else { String::new() }).collect()
}

impl Parser {
    fn parse(&self, text: &str) -> Answer {
        let mut trace = Trace::default();
        answer((self.parse)(text, &mut trace), trace)
    }

    /// The first error of recovery, or else its value.
    fn recover(&self, text: &str) -> Answer {
        let mut trace = Trace::default();
        let Recovered { value, errors } = (self.recover)(text, &mut trace);
        answer(errors.into_iter().next().map_or_else(|| Ok(value.unwrap()), Err), trace)
    }
}

fn answer(result: Result<Node, Error<Refusal>>, trace: Trace) -> Answer {
    let error = match result {
        Ok(value) => return Answer::Value(value, trace),
        Err(error) => error,
    };
    let span = error.span();
    match error.kind() {
        ErrorKind::Action => Answer::Refused(error.into_action_error().unwrap(), span, trace),
        ErrorKind::TooDeep => Answer::TooDeep,
        ErrorKind::Ambiguous => Answer::Ambiguous,
        _ => Answer::Syntax(span, error.expected().to_vec()),
    }
}

#[test]
fn every_engine_gives_the_trees_and_errors_of_the_textbook() {
    for case in cases::TEXTBOOK {
        let example = support::textbook::named(case.name);
        let has = |form| case.parsers.iter().any(|parser| parser.form == form);
        assert!(has("glr") && has("lr") == example.is_in("lr(1)"), "{}", case.name);
        assert!(has("descent") && has("ll") || !example.is_in("ll(2)"), "{}", case.name);
        for known in example.inputs() {
            let input = Input::new(&example.cfg, support::tokens_of(&example.cfg, known["text"].as_str().unwrap()));
            for parser in case.parsers {
                let place = format!("{} on {}: {}", case.name, parser.form, input.text);
                match parser.parse(&input.text) {
                    Answer::Value(tree, _) => assert_eq!(tree.0, known["tree"], "{place}"),
                    Answer::Syntax(span, expected) => {
                        assert_eq!(span, input.spans[known["error_at_token"].as_u64().unwrap() as usize], "{place}");
                        let word = |name: &String| name.trim_matches('`').replace("end of input", "<end>");
                        let mut words: Vec<String> = expected.iter().map(word).collect();
                        words.sort();
                        assert_eq!(serde_json::json!(words), known["expected"], "{place}");
                    }
                    other => assert!(other == Answer::Ambiguous && known["trees"].as_u64() > Some(1), "{place}"),
                }
            }
        }
    }
}

#[test]
fn every_engine_agrees_with_the_oracle() {
    let mut tally = [0; 5];
    for (seed, case) in (0..).zip(cases::TEXTBOOK.iter().chain(cases::RANDOM)) {
        let reference = Reference::new(case.text);
        let inputs = support::random::inputs(&reference.cfg, seed, 60);
        let inputs: Vec<Input> = inputs.into_iter().map(|tokens| Input::new(&reference.cfg, tokens)).collect();
        for (input, expected) in inputs.iter().zip(reference.answers(&inputs)) {
            for parser in case.parsers {
                let place = format!("{} on {}: {:?}\n{}", case.name, parser.form, input.text, case.text);
                assert_eq!(parser.parse(&input.text), expected, "{place}");
                if expected != Answer::Ambiguous {
                    assert_eq!(parser.recover(&input.text), expected, "recovery of {place}");
                }
            }
            tally[match expected {
                Answer::Value(..) => 0,
                Answer::Syntax(..) => 1,
                Answer::Refused(..) => 2,
                Answer::TooDeep => 3,
                Answer::Ambiguous => 4,
            }] += 1;
        }
    }
    assert!(tally.iter().all(|&count| count >= 20), "every kind of answer is tried: {tally:?}");
}

#[test]
fn every_engine_agrees_with_the_oracle_where_the_lexer_is_guided() {
    let mut tally = [0; 2];
    for (seed, case) in (0..).zip(cases::GUIDED) {
        let reference = Reference::new(case.text);
        for text in support::guided::texts(&reference.cfg, seed, 60) {
            let expected = Input::lexed(&reference.cfg, &text).map(|input| reference.answers(&[input]).remove(0));
            let by_start =
                |answer| if let Answer::Syntax(span, names) = answer { Err((span.start, names)) } else { Ok(answer) };
            for parser in case.parsers {
                let place = format!("{} on {}: {text:?}\n{}", case.name, parser.form, case.text);
                assert_eq!(by_start(parser.parse(&text)), expected, "{place}");
                if expected != Ok(Answer::Ambiguous) {
                    assert_eq!(by_start(parser.recover(&text)), expected, "recovery of {place}");
                }
            }
            tally[usize::from(expected.is_ok())] += 1;
        }
    }
    assert!(tally.iter().all(|&count| count >= 100), "{tally:?}");
    for form in ["descent", "ll", "lr", "glr"] {
        let cases = cases::GUIDED.iter().filter(|case| case.parsers.iter().any(|parser| parser.form == form));
        for feature in ["#![contextual]", "reserved", "@end", "indent", "when_stuck", "not_within"] {
            assert!(cases.clone().any(|case| case.text.contains(feature)), "no {feature} on {form}");
        }
    }
}

#[test]
fn emitted_code_builds_the_trees_of_the_interpreter() {
    let mut valid = 0;
    for (seed, case) in (0..).zip(cases::TEXTBOOK.iter().chain(cases::RANDOM).chain(cases::GUIDED)) {
        let (grammar, _) = grammar_core::notation::parse_text(&format!("#![engine(glr)] {}", case.text));
        let language = Language::new(grammar_core::compile(&grammar).compiled.unwrap(), &grammar.options);
        let (interpreter, cfg) = (language.interpreter(0), support::cfg_of(case.text));
        let texts = match case.name.starts_with("guided") {
            true => support::guided::texts(&cfg, seed, 30),
            false => support::random::inputs(&cfg, seed, 30).into_iter().map(|it| Input::new(&cfg, it).text).collect(),
        };
        for text in texts {
            let input = interpreter.input(&text);
            if interpreter.parse(&input).is_ok() {
                let expected = outline(&interpreter.tree(&input).of(&*text));
                for parser in case.parsers {
                    assert_eq!((parser.tree)(&text), expected, "on {}: {text:?}\n{}", parser.form, case.text);
                }
                valid += 1;
            }
        }
    }
    assert!(valid >= 500, "{valid}");
}

/// These are too long for the oracle, and long enough for `descent` to go on on the heap.
#[test]
fn the_engines_agree_on_long_inputs() {
    let mut rng = Rng::with_seed(1);
    for case in cases::RANDOM.iter().filter(|case| case.parsers.len() >= 4) {
        let cfg = support::cfg_of(case.text);
        let input = Input::new(&cfg, long_sentence(&cfg, &mut rng));
        let expected = case.parsers[1].parse(&input.text);
        for parser in case.parsers {
            let found = parser.parse(&input.text);
            assert!(found == expected, "{} on {}\n{}", case.name, parser.form, case.text);
        }
    }
}

#[test]
fn any_types_labels_and_lint_levels_compile() {
    assert!(typed::PARSERS.len() >= 40);
    for (number, parses) in typed::PARSERS.iter().enumerate() {
        assert!(parses("ab;") && !parses("ab"), "grammar {number}");
    }
}

#[test]
fn the_random_grammars_use_every_feature_on_every_engine() {
    assert!(cases::RANDOM.len() >= 100);
    let features = ["left", "#[greedy]", "* ", "@{", "@span", "@text", "#[inline]", "same<", "attempt", "max_depth"];
    for form in ["descent", "ll", "lr", "lr_tables", "glr"] {
        let cases = cases::RANDOM.iter().filter(|case| case.parsers.iter().any(|parser| parser.form == form));
        for feature in features {
            assert!(cases.clone().any(|case| case.text.contains(feature)), "no {feature} on {form}");
        }
    }
}

/// A sentence that grows at its right end for as long as it can.
fn long_sentence(cfg: &Cfg, rng: &mut Rng) -> Vec<TokenId> {
    let mut form = vec![Symbol::Rule(cfg.entries[0])];
    for _ in 0..1500 {
        let last_rule = form.iter().enumerate().rev().find_map(|(position, &symbol)| match symbol {
            Symbol::Rule(rule) => Some((position, rule)),
            Symbol::Token(_) => None,
        });
        let Some((position, rule)) = last_rule else { break };
        let productions = cfg.productions_of(rule).map(|(_, production)| production);
        let recursive: Vec<_> = productions.clone().filter(|it| it.rules().any(|inner| inner == rule)).collect();
        let production = rng.choice(recursive).or_else(|| rng.choice(productions.collect::<Vec<_>>())).unwrap();
        form.splice(position..=position, production.symbols.iter().copied());
    }
    support::shortest_sentence(cfg, &Shortest::new(cfg), &form)
}
