//! The watcher of a stream, which is all that the interpreter has. `tests/engines` has the same for generated code.

use crate::support::{self, cuts};
use crate::token_sets::random;
use fastrand::Rng;
use grammar_drivers::{ErrorKind, Lines};
use grammar_interpreter::{Interpreter, Language};

fn interpreter(text: &str) -> Option<&'static Interpreter<'static>> {
    let (grammar, _) = grammar_core::notation::parse_text(text);
    let language = Box::leak(Box::new(Language::new(grammar_core::compile(&grammar).compiled?, &grammar.options)));
    Some(Box::leak(Box::new(language.interpreter(0))))
}

/// Gives how many sentences there were.
fn check(interpreter: &'static Interpreter, grammar: &str, bytes: &[u8], rng: &mut Rng) -> usize {
    let cfg = interpreter.cfg();
    let lines = if cfg.is_bytes { Lines::of_bytes(bytes) } else { Lines::new(str::from_utf8(bytes).unwrap()) };
    let expected = cuts::by_prefixes(&lines, |offset| {
        let input = interpreter.input_of_bytes(&bytes[offset..]);
        match interpreter.prefix(&input) {
            _ if interpreter.tokens(&input).list.iter().all(|it| it.start == it.end) => Ok(None),
            Ok((_, 0)) => interpreter.parse(&input).map(|_| unreachable!("the input has more than that sentence")),
            result => result.map(|(tree, end)| Some((tree.sexpr(cfg, input.bytes), end))),
        }
    });
    for pieces in cuts::cuts(bytes, rng) {
        let found = cuts::drain(Box::new(interpreter.stream()), &pieces, |stream| {
            Ok(interpreter.next_in(stream)?.map(|(tree, text)| tree.sexpr(cfg, text)))
        });
        assert_eq!(found, expected, "in {} pieces, {} for\n{grammar}", pieces.len(), bytes.escape_ascii());
    }
    expected.iter().filter(|result| result.starts_with("(s") || result.starts_with("(r0")).count()
}

#[test]
fn cuts_do_not_matter_on_random_tokens() {
    let mut sentences = 0;
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let tokens = random::grammar(rng);
        let Some((tokens, rule)) = tokens.split_once("s = (") else { continue };
        let any = rule.trim_end_matches(")*;");
        let rule = match rng.u8(..4) {
            0 => any.to_owned(),
            1 => format!("({any}) ({any})"),
            2 => format!("({any}) T0*"),
            _ => format!("T0? ({any}) T0"),
        };
        let option = if rng.u8(..3) == 0 { "#![contextual]\n" } else { "" };
        let (grammar, is_bytes) = (format!("{option}{tokens}s = {rule};"), rng.u8(..4) == 0);
        let grammar = if is_bytes { random::of_bytes(&grammar, rng) } else { grammar };
        let Some(interpreter) = interpreter(&grammar) else { continue };
        for _ in 0..12 {
            let bytes = if is_bytes { random::bytes(rng) } else { random::text(rng, 12).into_bytes() };
            sentences += check(interpreter, &grammar, &bytes, rng);
        }
    }
    assert!(sentences > 500, "{sentences}");
}

#[test]
fn cuts_do_not_matter_where_sentences_are_lines() {
    const TOKENS: [&str; 10] = [
        r#"token T = r"'([^']|'')*'";"#,
        r#"token T = r"'([^'b]|b(?s:.))*'";"#,
        r#"token T = r"'[^']*'";"#,
        r#"token T = r"'[^'\n]*'";"#,
        r#"token T = r"'\n?";"#,
        r#"token T = r"[é']a*\n";"#,
        r#"#[until("b")] token T = "'";"#,
        r#"#[before(r"\n")] token T = "'";"#,
        r#"#[counted(decimal)] token T = r"([0-2])";"#,
        r#"skip r"'[^\n]*\n"; token T = "2";"#,
    ];
    const ENDS: [&str; 4] = [r#""\n""#, r#"r"\r?\n""#, r#""\r\n""#, r#"r"\n+""#];
    const RULES: [&str; 5] =
        ["s = x* END;", "s = x+ (END | @end);", "s = x END x;", "s = x* | x END;", "s = x END s?;"];
    let (mut sentences, mut in_lines, mut in_pairs) = (0, 0, 0);
    for (seed, (token, end)) in (0..).zip(TOKENS.into_iter().flat_map(|token| ENDS.map(|end| (token, end)))) {
        for rule in RULES {
            let grammar = format!(r#"skip " "; {token} token END = {end}; {rule} x = r"[ab]+" | T;"#);
            let (Some(interpreter), rng) = (interpreter(&grammar), &mut Rng::with_seed(seed)) else { continue };
            let pieces = ["a", "ab", " ", "\n", "\n", "a\n", "b\r\n", "'", "'a'", "'\n", "b'", "2", "é", "?"];
            for _ in 0..12 {
                let text: String = (0..10).map(|at| pieces[rng.usize(..pieces.len().min(9 + at))]).collect();
                sentences += check(interpreter, &grammar, text.as_bytes(), rng);
            }
            let joiners = interpreter.compiled.line_joiners(0);
            in_pairs += usize::from(joiners.as_ref().is_some_and(|it| it.are_paired));
            in_lines += usize::from(joiners.is_some());
        }
    }
    assert!(sentences > 1000 && in_lines > 30 && in_pairs > 5, "{sentences} {in_lines} {in_pairs}");
}

#[test]
fn cuts_do_not_matter_where_the_lexer_is_guided() {
    let mut sentences = 0;
    for (seed, grammar) in support::guided::grammars().take(60) {
        let (interpreter, rng) =
            (interpreter(&format!("#![engine(glr)] {grammar}")).unwrap(), &mut Rng::with_seed(seed));
        for pair in support::guided::texts(&support::cfg_of(&grammar), seed, 16).chunks(2) {
            let text =
                pair.join(if rng.bool() { "\n" } else { " " }).replace('\n', rng.choice(["\n", "\r\n"]).unwrap());
            sentences += check(interpreter, &grammar, text.as_bytes(), rng);
        }
    }
    assert!(sentences > 100, "{sentences}");
}

/// Lexing any of these again for each byte would take hours.
#[test]
fn long_tokens_and_sentences_can_come_a_byte_at_a_time() {
    const LENGTH: usize = 60_000;
    let run = |piece: &str| piece.repeat(LENGTH / piece.len());
    let cases = [
        (r#"s = r"[a-zé]+" ";";"#, run("aé") + ";"),
        (r#"s = r"(ab)+" ";";"#, run("ab") + ";"),
        (r#"skip r"\s+"; skip r"/[a-z]*/"; layout { newline NL; } s = "a" "b" NL;"#, format!("a{}b\n", run("/x/ "))),
        (r#"skip " "; s = "(" s* ")";"#, run("(") + &run(")")),
        (r#"s = "a"* ";";"#, run("a") + ";"),
        (r#"#[until("*/", nested)] token C = "/*"; s = C;"#, format!("/*{}*/", run("/**/"))),
        (r#"#[until("$1", line)] token H = r"<<(\w+)\n"; s = H;"#, format!("<<E\n{}E\n", run("Ex\n"))),
        (r#"#[counted(decimal)] token B = r"([0-9]+):"; s = B;"#, format!("{LENGTH}:{}", run("x"))),
        (r##"#![skip_first_line("#")] s = "a";"##, format!("{}\na", run("#"))),
    ];
    for (grammar, text) in cases {
        let interpreter = interpreter(grammar).unwrap();
        let mut stream = interpreter.stream();
        let mut ends = Vec::new();
        for (at, byte) in text.bytes().enumerate() {
            stream.feed(&[byte]);
            ends.extend(interpreter.next_in(&mut stream).unwrap().map(|_| at + 1));
        }
        assert_eq!(ends, [text.len()], "{grammar}");
    }
    let interpreter = interpreter(r#"s = "a";"#).unwrap();
    let mut stream = interpreter.stream();
    let errors = (run("?") + &run("a")).into_bytes().into_iter().find_map(|byte| {
        stream.feed(&[byte]);
        interpreter.next_in(&mut stream).err()
    });
    assert_eq!(errors.map(|error| (error.kind(), error.span())), Some((ErrorKind::InvalidText, 0..LENGTH)));
}
