//! Contextual tokens, `@end` and layout on the drivers, against a lexer that asks Earley what can stand.

use crate::support;
use crate::support::driver::Driver;
use crate::support::{guided, oracle, random};
use grammar_core::cfg::{Shortest, Symbol, TokenId};
use grammar_core::lr::{self, Meetings, Method};
use grammar_core::{Form, Obstacle, Plan, ll};
use grammar_drivers::emitted::{ContextualSource, EmittedSource, GuideTables, LexerCache, Progress};
use grammar_drivers::{END, INVALID, LlTables, Token, TokenSource, run_ll};
use grammar_drivers::{Error, Event, Halt, Input, Request, parse_deferred, parse_guided};
use grammar_glr::{Glr, MAX_FOREST};
use std::ops::Range;

type Tokens = Vec<(TokenId, Range<usize>)>;

fn record(tokens: &mut Tokens) -> impl FnMut(Event) -> Result<(), Halt<()>> {
    |event| {
        if let Event::Shift { token, .. } = event {
            tokens.push((TokenId(token.kind.into()), token.span()));
        }
        Ok(())
    }
}

fn outcome(parse: impl FnOnce(&mut Tokens) -> Result<(), Error<()>>) -> Result<Tokens, (usize, Vec<String>)> {
    let mut tokens = Vec::new();
    parse(&mut tokens).map(|()| tokens).map_err(|error| (error.span().start, error.expected().to_vec()))
}

#[test]
fn every_driver_gives_the_tokens_and_errors_of_the_oracle() {
    let (mut accepted, mut refused, mut made) = (0, 0, 0);
    for (seed, grammar) in guided::grammars().take(240) {
        let (cfg, driver) = (support::cfg_of(&grammar), Driver::new(&grammar));
        for text in guided::texts(&cfg, seed, 24) {
            let (lexed, input, place) =
                (guided::lex(&cfg, &text), Input::text(text.as_bytes()), format!("{text:?} in\n{grammar}"));
            made += lexed.spans.iter().filter(|span| span.is_empty()).count();
            let expected = lexed.error.map_or_else(|| Ok(lexed.tokens.iter().copied().zip(lexed.spans).collect()), Err);
            *if expected.is_ok() { &mut accepted } else { &mut refused } += 1;

            assert_eq!(outcome(|tokens| parse_deferred(&driver.tables, input, 0, record(tokens))), expected, "{place}");
            let glr = Glr { tables: &driver.tables, input, entry: 0, limit: MAX_FOREST };
            assert_eq!(outcome(|tokens| glr.each_tree().tell(record(tokens)).unwrap()), expected, "{place}");
            if driver.automaton.conflicts.is_empty() {
                let on_one_stack = outcome(|tokens| {
                    let mut listener = record(tokens);
                    parse_guided(&driver.tables, input, (0, None), |request| match request {
                        Request::Tell(event) => listener(event).map(|()| true),
                        Request::Test(..) => unreachable!("there are no tests"),
                    })
                });
                assert_eq!(on_one_stack, expected, "{place}");
            }

            let tree = driver.tree(&text);
            let first = tree.errors().first().map(|error| (error.span().start, error.expected().to_vec()));
            assert_eq!(first, expected.err(), "{place}");
            assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text, "{place}");
            assert!(first.is_some() || !tree.leaves().any(|leaf| leaf.is_inserted()), "{place}");
            // Where nothing can follow an `@end`, a parse may have no way to finish.
            assert!(driver.recover(&text).0.is_some() || cfg.end_marker().is_some(), "{place}");
        }
    }
    assert!(accepted > 500 && refused > 500 && made > 300, "{accepted} {refused} {made}");
}

#[test]
fn two_tokens_meet_where_earley_expects_both() {
    let (mut met, mut missed, mut only_in_a_state) = (0, 0, 0);
    for case in random::grammars(random::PLAIN).take(400) {
        let (cfg, alphabet) = (&case.cfg, random::alphabet(&case.cfg));
        let automaton = lr::build(cfg, Method::Lalr).unwrap();
        let expected_after = |prefix: &[TokenId]| {
            let rejection = oracle::parse(cfg, cfg.entries[0], &[prefix, &[TokenId::END]].concat()).err().unwrap();
            if rejection.at == prefix.len() { rejection.expected } else { Vec::new() }
        };
        let mut points = vec![(Vec::new(), expected_after(&[]))];
        for position in 0..60 {
            let Some((prefix, expected)) = points.get(position).cloned() else { break };
            let longer =
                expected.iter().filter(|&&it| it != TokenId::END).map(|&token| [&prefix[..], &[token]].concat());
            points.extend(longer.map(|prefix| (prefix.clone(), expected_after(&prefix))));
        }
        let mut meetings = Meetings::new(cfg, &automaton);
        for pair in alphabet
            .iter()
            .flat_map(|&first| alphabet.iter().filter(move |&&it| it > first).map(move |&it| [first, it]))
        {
            let has_both = |expected: &[TokenId]| pair.iter().all(|token| expected.contains(token));
            let Ok(found) = meetings.find(pair) else { panic!("out of budget in\n{}", case.text) };
            if let Some(stack) = found {
                let prefix = support::shortest_sentence(cfg, &Shortest::new(cfg), &stack);
                assert!(has_both(&expected_after(&prefix)), "{pair:?} in\n{}", case.text);
                met += 1;
            } else {
                let is_missed = points.iter().any(|(_, expected)| has_both(expected));
                assert!(!is_missed || !automaton.conflicts.is_empty(), "{pair:?} in\n{}", case.text);
                missed += usize::from(is_missed);
                let after_tokens = automaton.states.iter().flat_map(|state| &state.transitions);
                let mut tops = after_tokens.filter(|it| matches!(it.0, Symbol::Token(_))).map(|it| it.1);
                let acts = |state| pair.iter().all(|&token| automaton.actions(state, token).next().is_some());
                only_in_a_state += usize::from(tops.any(acts));
            }
        }
    }
    assert!(met > 100 && only_in_a_state > 10, "{met} {only_in_a_state}");
    assert!(missed * 50 < met, "where the parser forks, {missed} are missed and {met} found");
}

#[test]
fn three_hundred_contextual_keywords_are_names_wherever_they_cannot_be_keywords() {
    let letter = |number: usize| char::from(b'a' + (number % 26) as u8);
    let keywords: Vec<_> = (0..300).map(|number| format!("k{}{}", letter(number / 26), letter(number))).collect();
    let statements: String =
        keywords.chunks(3).map(|it| format!("| {:?} {:?} NAME [{:?} e]", it[0], it[1], it[2])).collect();
    let driver = Driver::new(&format!(
        r#"#![contextual] #![ignore_case] skip " "; token NAME = r"[A-Za-z]+"; reserved "select" "from";
           s = "select" e ++ "," "from" NAME ["order" "by" e] {statements}; e = NAME ["." NAME];"#
    ));
    assert!(driver.automaton.conflicts.is_empty());
    let count_names = |text: &str| {
        let tree = driver.tree(text);
        assert!(tree.errors().is_empty(), "{text}: {}", tree.errors()[0]);
        tree.leaves().filter(|leaf| leaf.kind() == "Name").count()
    };
    assert_eq!(count_names(&format!("SELECT {} FROM order ORDER BY by", keywords.join(", "))), 302);
    for [first, second, third] in keywords.as_chunks().0 {
        assert_eq!(count_names(&format!("{first} {second} {third} {third} {first}.{second}")), 3);
    }
    assert_eq!(driver.error("select from from t").to_string(), "1:8: expected NAME, found `from`");
}

/// Routines have no stack to ask: each decision lexes among the tokens that it tests.
#[test]
fn routines_that_are_found_to_need_no_stack_give_the_same_tokens() {
    let (mut settled, mut refused, mut accepted) = (0, 0, 0);
    // After `= =`, the text `>>` is two tokens, though the routine of `x` has a case for one.
    let needs_stack = r#"#![contextual] skip r"[ \n]+"; pub r0 = "if" x ">>" | "=" x "iffy"; x = "=" #[greedy] ">"*;"#;
    let random = guided::grammars().filter(|(_, text)| !text.contains("layout")).take(50);
    for (seed, grammar) in random.chain([(0, needs_stack.to_owned())]) {
        for engine in ["lr", "descent"] {
            let (read, _) = grammar_core::notation::parse_text(&format!("#![engine({engine})] {grammar}"));
            let Some(compiled) = grammar_core::compile(&read).compiled else { continue };
            let program = match compiled.plan() {
                Plan { form: Form::Ascent(program) | Form::Descent(program), scanners: Ok(_), .. } => program,
                Plan { scanners, .. } => {
                    refused += usize::from(matches!(scanners, Err(Obstacle::Rivals(_))));
                    continue;
                }
            };
            settled += 1;
            let (driver, bytes) = (Driver::new(&grammar), ll::tables::write(&program));
            for text in guided::texts(&compiled.choice.cfg, seed, 40) {
                let expected =
                    outcome(|tokens| parse_deferred(&driver.tables, Input::text(text.as_bytes()), 0, record(tokens)));
                let found = tokens_of_routines(&driver, (&LlTables::new(&bytes), program.entries[0].0), &text);
                accepted += usize::from(found.is_some());
                assert_eq!(found, expected.ok(), "{text:?} on {engine} in\n{grammar}");
            }
        }
    }
    assert!(settled > 50 && refused > 0 && accepted > 200, "{settled}, {refused}, {accepted}");
}

fn tokens_of_routines(driver: &Driver, (tables, entry): (&LlTables, u32), text: &str) -> Option<Tokens> {
    let (lexer, mut cache, mut tokens) = (&driver.tables.lexer, LexerCache::new(text.as_bytes()), Vec::new());
    let past_blanks = |cache: &mut LexerCache, text: &[u8], at: usize| {
        cache.has_ended |=
            matches!(cache.progress, Progress::Given(last) if last.kind != END && last.start == last.end);
        let start = text.len() - text[at..].trim_ascii_start().len();
        Token { kind: INVALID, start, end: start }
    };
    let guide = GuideTables::new(lexer.tables.guide);
    let source = &mut ContextualSource(EmittedSource::new(lexer, &mut cache, text.as_bytes(), past_blanks), &guide);
    let cursor = source.start();
    let end = run_ll(tables, (entry, usize::MAX), text.as_bytes(), source, cursor, record(&mut tokens)).ok()?;
    text[end..].trim_start().is_empty().then_some(tokens)
}
