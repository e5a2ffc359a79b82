//! `prefix_*` against `parse_*`, and `stream_*` against `prefix_*`.

use crate::reference::{Answer, Input};
use crate::support::{self, cuts};
use crate::trace::Trace;
use crate::{Case, Parser, answer, cases};
use fastrand::Rng;
use grammar_runtime::Lines;

fn texts(case: &Case, seed: u64, count: usize) -> Vec<String> {
    let cfg = support::cfg_of(case.text);
    match case.name.starts_with("guided") {
        true => support::guided::texts(&cfg, seed, count),
        false => support::random::inputs(&cfg, seed, count).into_iter().map(|it| Input::new(&cfg, it).text).collect(),
    }
}

fn prefix(parser: &Parser, text: &str) -> (Answer, Option<usize>) {
    let (mut trace, mut end) = (Trace::default(), None);
    let result = (parser.prefix)(text, &mut trace).inspect(|found| end = Some(found.1));
    (answer(result.map(|found| found.0), trace), end)
}

#[test]
fn a_prefix_is_the_text_before_the_first_token_that_cannot_stand() {
    let mut shortened = 0;
    for (seed, case) in (0..).zip(cases::TEXTBOOK.iter().chain(cases::RANDOM)) {
        for text in texts(case, seed, 24).chunks(2).map(|pair| pair.concat()) {
            let whole = case.parsers[0].parse(&text);
            let stop = if let Answer::Syntax(span, _) = &whole { span.start } else { text.len() };
            let sentence = text[..stop].trim_end();
            let expected =
                Some(case.parsers[0].parse(sentence)).filter(|it| !matches!(it, Answer::Syntax(..))).unwrap_or(whole);
            let end = matches!(expected, Answer::Value(..)).then_some(sentence.len());
            for parser in case.parsers {
                let found = prefix(parser, &text);
                assert_eq!((&found.0, found.1), (&expected, end), "on {}: {text:?}\n{}", parser.form, case.text);
            }
            shortened += usize::from(end.is_some() && stop < text.len());
        }
    }
    assert!(shortened > 150, "{shortened}");
}

#[test]
fn the_engines_agree_on_prefixes_where_the_lexer_is_guided() {
    for (seed, case) in (0..).zip(cases::GUIDED) {
        for text in texts(case, seed, 40).chunks(2).map(|pair| pair.concat()) {
            let expected = prefix(case.parsers.iter().find(|parser| parser.form == "glr").unwrap(), &text);
            for parser in case.parsers {
                assert_eq!(prefix(parser, &text), expected, "on {}: {text:?}\n{}", parser.form, case.text);
            }
        }
    }
}

#[test]
fn a_stream_gives_what_prefixes_do_however_it_is_cut() {
    let mut values = 0;
    for (seed, case) in (0..).zip(cases::TEXTBOOK.iter().chain(cases::RANDOM).chain(cases::GUIDED)) {
        let (rng, mut texts) = (&mut Rng::with_seed(seed), texts(case, seed, 24));
        texts.sort_by_key(|text| matches!(case.parsers[0].parse(text), Answer::Syntax(..)));
        for text in [
            texts[..texts.len().min(10)].join("\n"),
            texts[texts.len() / 5..].concat(),
            texts[..texts.len() / 3].join(" ").replace('\n', "\r\n"),
        ] {
            let text = if case.name.starts_with("guided") { text } else { text.replace(['\r', '\n'], " ") };
            for parser in case.parsers {
                let (expected, trace) = by_prefixes(parser, &text);
                for pieces in cuts::cuts(text.as_bytes(), rng) {
                    let mut own = Trace(Vec::new(), Some(0));
                    let place = format!("on {} in {} pieces: {text:?}\n{}", parser.form, pieces.len(), case.text);
                    assert_eq!((parser.stream)(&pieces, &mut own), expected, "{place}");
                    assert_eq!(own.0, trace.0, "{place}");
                }
                values += expected.iter().filter(|result| result.starts_with("(n")).count();
            }
        }
    }
    assert!(values > 1000, "{values}");
}

fn by_prefixes(parser: &Parser, text: &str) -> (Vec<String>, Trace) {
    let mut trace = Trace::default();
    let results = cuts::by_prefixes(&Lines::new(text), |offset| {
        trace.1 = Some(offset);
        match Some(&text[offset..]).filter(|rest| !rest.trim().is_empty()).map(|rest| (parser.prefix)(rest, &mut trace))
        {
            Some(Ok((_, 0))) => (parser.parse)(&text[offset..], &mut Trace::default()).map(|_| unreachable!()),
            found => Ok(found.transpose()?.map(|(node, end)| (node.0, end))),
        }
    });
    (results, trace)
}
