//! Recursive ascent with forks and parts, held against canonical LR(1) and against the forest.

use crate::support;
use crate::support::canonical::Canonical;
use crate::support::driver::Driver;
use crate::support::{random, text_of};
use fastrand::Rng;
use grammar_core::ascent;
use grammar_core::cfg::{Step, TokenId};
use grammar_core::ll;
use grammar_core::routines::{Decision, Op, Program, RoutineId};
use grammar_drivers::emitted::{Detours, PartTables};
use grammar_drivers::{END, Event, Halt, Input, LlTables, Move, ProductionId, Token, TokenSource, run_ll_with};
use grammar_glr::{Glr, MAX_FOREST};

#[test]
fn corners_and_parts_parse_as_canonical_lr_does() {
    let (mut grammars, mut in_parts) = (0, 0);
    let flavors = [random::PLAIN, random::PRECEDENCE, random::EBNF, random::MIXED];
    for case in flavors.into_iter().flat_map(|flavor| random::grammars(flavor).take(300)) {
        let Some(driver) = Driver::try_new(&case.text).ok().filter(|it| it.automaton.conflicts.is_empty()) else {
            continue;
        };
        let (canonical, parsers) = (Canonical::new(&driver.cfg, driver.cfg.entries[0]), Parser::all(&driver));
        grammars += usize::from(!parsers.is_empty());
        for tokens in random::inputs(&case.cfg, case.seed, 16) {
            let as_move = |step| match step {
                Step::Symbol(_) => Move::SHIFT,
                Step::Reduce(production) => Move::reduce(ProductionId(production.0)),
            };
            let expected = canonical.parse(&tokens).ok().map(|steps| steps.into_iter().map(as_move).collect());
            for parser in &parsers {
                let run = parser.parse(&tokens);
                in_parts += usize::from(run.as_ref().is_some_and(|run| run.parts > 0));
                assert_eq!(run.map(|run| run.moves), expected, "{tokens:?} in\n{}", case.text);
            }
        }
    }
    assert!(grammars > 300 && in_parts > 400, "{grammars} grammars, and {in_parts} sentences that met a part");
}

#[test]
fn forks_are_decided_as_the_forest_has_it() {
    let (mut rng, mut decided, mut in_parts, mut missed) = (Rng::with_seed(1), 0, 0, 0);
    let flavors = [random::PLAIN, random::EBNF, random::MIXED, random::CYCLIC];
    for case in flavors.into_iter().flat_map(|flavor| random::grammars(flavor).take(200)) {
        let mut rank = |piece: &str| match rng.u8(..3) {
            rank @ 1.. if piece.ends_with('|') && case.seed % 2 == 0 => format!("{piece} #[prefer({rank})]"),
            _ => piece.to_owned(),
        };
        let grammar = format!("#![engine(glr)]{}", case.text.split_inclusive('|').map(&mut rank).collect::<String>());
        let Some(driver) = Driver::try_new(&grammar).ok().filter(|it| !it.automaton.conflicts.is_empty()) else {
            continue;
        };
        let parsers = Parser::all(&driver);
        for tokens in random::inputs(&case.cfg, case.seed, if parsers.is_empty() { 0 } else { 16 }) {
            let expected = only_tree(&driver, &tokens);
            for parser in &parsers {
                let Some(run) = parser.parse(&tokens) else {
                    missed += usize::from(expected.is_some());
                    continue;
                };
                assert_eq!(Some(driver.tables.as_written(run.moves)), expected, "{tokens:?} in\n{grammar}");
                decided += usize::from(run.has_forked);
                in_parts += usize::from(run.has_forked && run.parts > 0);
            }
        }
    }
    assert!(decided > 500 && in_parts > 50 && missed * 2 < decided, "{decided}, {in_parts} in parts, {missed} missed");
}

#[test]
fn a_part_skips_chains_of_unit_reductions_but_not_past_its_end() {
    let levels: String = (0..8).map(|n| format!(r#"e{n} = e{n} "{n}" e{} | e{0};"#, n + 1)).collect();
    let nested = r#"a = "(" a ")" | "<" e0 ">"; b = "(" b "]" | "[" e0 "]";"#;
    let driver = Driver::new(&format!(r#"skip " "; pub s = e0; {levels} e8 = "x" | a | b; {nested}"#));
    let tokens = support::tokens_of(&driver.cfg, "x 3 ( ( ( < x 0 x 7 ( ( [ x ] ] ] > ) ) ) 5 x");
    for parser in Parser::all(&driver) {
        let run = parser.parse(&tokens).unwrap();
        assert!(run.parts > 0 && Some(run.moves) == only_tree(&driver, &tokens));
    }
}

#[test]
fn looking_ahead_from_each_token_to_the_end_is_given_up_in_linear_time() {
    let driver = Driver::new(r#"pub s = a "!" | b "?"; a = p a | p; b = q b | q; p = "x"; q = "x";"#);
    let nested = Driver::new(r#"skip " "; pub s = p s "!" | q s "?" | "y"; p = "x"; q = "x";"#);
    let decides = |driver: &Driver, text: String| {
        Parser::all(driver)[0].parse(&support::tokens_of(&driver.cfg, &text)).is_some_and(|run| run.has_forked)
    };
    assert!(decides(&driver, "x ".repeat(200) + "!") && decides(&nested, "x x x y ! ? !".into()));
    assert!(!decides(&nested, "x ".repeat(200) + "y" + &" !".repeat(200)));
}

fn only_tree(driver: &Driver, tokens: &[TokenId]) -> Option<Vec<Move>> {
    let (text, mut moves) = (text_of(&driver.cfg, tokens), Vec::new());
    let glr = Glr { tables: &driver.tables, input: Input::text(text.as_bytes()), entry: 0, limit: MAX_FOREST };
    glr.forest("", &driver.kinds).ok().filter(|forest| forest.count() == Some(1))?;
    glr.each_tree().tell(|event| note(&mut moves, event))?.ok()?;
    Some(moves)
}

fn note(moves: &mut Vec<Move>, event: Event) -> Result<(), Halt<()>> {
    moves.push(if let Event::Reduce { production, .. } = event { Move::reduce(production) } else { Move::SHIFT });
    Ok(())
}

/// A text in which each byte is the kind of a token.
struct Bytes<'a>(&'a str);

fn lex(text: &[u8], start: usize) -> Token {
    text.get(start).map_or(Token::end_of(text), |&byte| Token { kind: byte.into(), start, end: start + 1 })
}

impl TokenSource for Bytes<'_> {
    type Cursor = usize;

    fn start(&mut self) -> usize {
        0
    }

    fn next(&mut self, cursor: &mut usize) -> Token {
        let token = lex(self.0.as_bytes(), *cursor);
        *cursor = token.end;
        token
    }
}

struct Parser<'d> {
    driver: &'d Driver,
    program: Program,
    parts: Vec<u8>,
    ll: Vec<u8>,
}

#[derive(Default)]
struct Run {
    moves: Vec<Move>,
    at: usize,
    parts: usize,
    has_forked: bool,
}

impl<'d> Parser<'d> {
    /// The routines that can be made without corners, with them, and in half their size.
    fn all(driver: &'d Driver) -> Vec<Self> {
        let in_parts = |max_ops| ascent::build_in_parts(&driver.cfg, &driver.automaton, max_ops).ok();
        let whole = in_parts(ascent::max_ops_with_detours(&driver.automaton));
        let half = whole.as_ref().and_then(|whole| in_parts(whole.size() / 2));
        // Without conflicts, `ll_routines` tests the first kind.
        let plain = driver.automaton.conflicts.first().and_then(|_| ascent::build(&driver.cfg, &driver.automaton).ok());
        let programs = [plain, whole, half].into_iter().flatten();
        programs
            .map(|it| Self { driver, parts: ascent::write_parts(&it), ll: ll::tables::write(&it), program: it })
            .collect()
    }

    /// Runs the routines as their code would, and then again as they do where the native stack has ended.
    fn parse(&self, tokens: &[TokenId]) -> Option<Run> {
        let (text, entry) =
            (tokens.iter().map(|token| token.0 as u8 as char).collect::<String>(), self.program.entries[0]);
        let (lr, mut run) = (&self.driver.tables.lr, Run::default());
        let mut detours =
            Detours::new(lr, PartTables::new(&self.parts), text.as_bytes(), Some(|_, text, at| lex(text, at)));
        self.call(entry, &text, &mut detours, &mut run).filter(|()| lex(text.as_bytes(), run.at).kind == END)?;
        run.has_forked = !detours.rewind(false);

        let (ll, start, mut again) = (LlTables::new(&self.ll), (entry.0, usize::MAX), Vec::new());
        let end = run_ll_with(&ll, Some(&mut detours), start, text.as_bytes(), &mut Bytes(&text), 0, |it| {
            note(&mut again, it)
        });
        assert!(end.is_ok_and(|end| end == text.len()) && again == run.moves);
        Some(run)
    }

    fn call(&self, id: RoutineId, text: &str, detours: &mut Detours, run: &mut Run) -> Option<()> {
        let (routine, next) = (&self.program.routines[id], |at| TokenId(lex(text.as_bytes(), at).kind.into()));
        let taken = match &routine.decision {
            Decision::Take(only) => *only,
            Decision::Switch { default, .. } => match routine.decision.before(next(run.at)) {
                Some(&Decision::Take(taken)) => taken,
                _ => (*default)?,
            },
            Decision::Fork(states) => {
                detours.choose(&Vec::from_iter(states.iter().map(|it| it.0)), text.as_bytes(), run.at)?
            }
            Decision::Part(part) => {
                let number = self.program.parts().iter().position(|&it| it == part)? as u32;
                run.at = detours
                    .run(number, text.as_bytes(), &mut Bytes(text), run.at, |_, it| note(&mut run.moves, it))
                    .ok()?;
                run.parts += 1;
                return Some(());
            }
        };
        for &op in &routine.alternatives[taken].ops {
            match op {
                Op::Token(token) if token == next(run.at) => {
                    run.moves.push(Move::SHIFT);
                    run.at += 1;
                }
                Op::Forbid(ban) if !self.program.bans[ban].contains(next(run.at)) => {}
                Op::Token(_) | Op::Forbid(_) => return None,
                Op::Reduce(production) => run.moves.push(Move::reduce(ProductionId(production.0))),
                Op::Call(callee) => self.call(callee, text, detours, run)?,
            }
        }
        Some(())
    }
}
