//! `#[yields]`, `#[prec(())]` and `#![lalr]`: what it takes to settle conflicts as Yacc does.

use grammar_core::lr::{self, Action, Automaton, Method};
use std::collections::HashSet;

on_engines!(to_a_shift {
    mod g;
    pub s -> String
        = #[yields("e")] "i" a:s => { format!("[{a}]") }
        | "i" a:s "e" b:s => { format!("[{a}|{b}]") }
        | "x" => { "x".to_owned() };
} {
    assert_eq!(g::parse_s("iixex").unwrap(), "[[x|x]]");
    assert_eq!(g::parse_s("iixexex").unwrap(), "[[x|x]|x]");
});

on_engines!(only_where_there_is_a_conflict {
    mod g;
    pub s -> &'static str
        = "1" nothing "a" => { "empty" } | "1" "a" "b" => { "shifted" } | "2" nothing "a" => { "empty" };
    nothing = #[yields("a")] ();
} {
    assert_eq!(g::parse_s("1ab").unwrap(), "shifted");
    assert_eq!(g::parse_s("1a").unwrap_err().expected(), ["`b`"]);
    assert_eq!(g::parse_s("2a").unwrap(), "empty");
});

on_engines!(to_the_earliest_alternative {
    mod g;
    pub s -> char = "1" n:(a | b<"x"> | c) => { n } | "2" n:(b<"x"> | c) => { n } | "3" n:c => { n };
    a -> char = "x" => { 'a' };
    b<X> -> char = #[yields(@end)] X => { 'b' };
    c -> char = #[yields(@end)] "x" => { 'c' };
} {
    assert_eq!(["1x", "2x", "3x"].map(|input| g::parse_s(input).unwrap()), ['a', 'b', 'c']);
});

on_engines!(after_precedence {
    mod g;
    precedence { left "-"; }
    pub e -> String
        = #[yields("-", "!")] a:e "-" b:e => { format!("({a}-{b})") }
        | a:e "!" => { format!("({a}!)") }
        | "1" => { "1".to_owned() };
} {
    assert_eq!(g::parse_e("1-1-1!").unwrap(), "((1-1)-(1!))");
});

on_engines!(the_end_of_input_and_its_marker_are_rivals {
    mod g;
    pub s -> &'static str
        = "1" later => { "later" } | "1" "x" @end => { "shifted" }
        | "2" later => { "later" } | "2" earlier @end => { "earlier" }
        | "3" later => { "later" } | "3" earlier "!" => { "earlier" };
    earlier = "x";
    later = #[yields(@end)] "x";
} {
    assert_eq!(["1x", "2x", "3x"].map(|input| g::parse_s(input).unwrap()), ["shifted", "earlier", "later"]);
});

on_engines!(an_alternative_can_have_no_level {
    mod g;
    precedence { left "-"; }
    pub e -> i32 = #[prec(())] #[yields("-")] a:e "-" b:e => { a - b } | n:r"[0-9]" => { n.parse()? };
} {
    assert_eq!(g::parse_e("8-4-2").unwrap(), 6);
});

on_engines!(contexts_stay_apart {
    mod g;
    pub s = "1" a "p" | "1" b "q" | "2" a "q" | "2" b "p";
    a = "x";
    b = #[yields("p", "q")] "x";
} {
    assert!(["1xp", "1xq", "2xp", "2xq"].iter().all(|input| g::parse_s(input).is_ok()));
});

on_engines!(unless_lalr_merges_them {
    #![lalr]
    mod g;
    pub s = "1" a "p" | "1" b "q" | "2" a "q" | "2" b "p" | "3" b "p";
    a = "x";
    b = #[yields("p", "q")] "x";
} {
    let verdicts = ["1xp", "1xq", "2xp", "2xq", "3xp"].map(|input| g::parse_s(input).is_ok());
    assert_eq!(verdicts, [true, false, false, true, true]);
    assert_eq!(g::parse_s("1xq").unwrap_err().expected(), ["`p`"]);
});

fn random_grammar(rng: &mut fastrand::Rng) -> String {
    let words = ["'a'", "'b'", "'c'", "'a'", "'b'", "r0", "r1", "r2", "r3", "r1", "r2", "@end"];
    let mut text =
        format!("#![engine(glr)] precedence {{ {} 'a'; left 'b' P; }}", ["left", "right", "nonassoc"][rng.usize(..3)]);
    for rule in 0..4 {
        let alternatives: Vec<_> = (0..rng.usize(1..=3))
            .map(|_| {
                let yields = ["", "#[yields('a', @end)]", "#[yields('b', 'c')]", "#[yields('a', 'b', 'c', @end)]"]
                    [rng.usize(..4)];
                let prec = ["", "", "#[prec(P)]", "#[prec(())]"][rng.usize(..4)];
                let symbols: Vec<_> = (0..rng.usize(..4)).map(|_| words[rng.usize(..words.len())]).collect();
                format!("{yields} {prec} () {}", symbols.join(" "))
            })
            .collect();
        text += &format!("r{rule} = {};", alternatives.join(" | "));
    }
    text
}

/// Whether `merged` does what `canonical` does before each token that can follow, and shifts no other.
fn acts_as(merged: &Automaton, canonical: &Automaton) -> bool {
    let (mut seen, mut pending) = (HashSet::new(), vec![(merged.starts[0], canonical.starts[0])]);
    while let Some((ours, theirs)) = pending.pop() {
        if !seen.insert((ours, theirs)) {
            continue;
        }
        let state = &canonical.states[theirs];
        let reduced = state.reductions.iter().flat_map(|it| it.lookahead.iter().chain(it.banned.iter()));
        for token in reduced.chain(state.transitions.iter().filter_map(|it| it.0.token())) {
            let production = |action| if let Action::Reduce(production) = action { Some(production) } else { None };
            let actions =
                |automaton: &Automaton, state| automaton.actions(state, token).map(production).collect::<Vec<_>>();
            let (ours, theirs) = (actions(merged, ours), actions(canonical, theirs));
            // A conflict that some context leaves open may spread to others.
            if !theirs.iter().all(|action| ours.contains(action)) || ours.len() == 1 && ours != theirs {
                return false;
            }
        }
        pending.extend(state.kept_transitions().map(|(symbol, next)| (merged.goto(ours, symbol).unwrap(), next)));
    }
    merged.conflicts.is_empty() == canonical.conflicts.is_empty()
}

#[test]
fn merging_states_changes_nothing() {
    let mut differ_in_lalr = 0;
    for seed in 0..4000 {
        let text = random_grammar(&mut fastrand::Rng::with_seed(seed));
        let Ok(lowered) = grammar_core::lower_text(&text) else { continue };
        let sets = grammar_core::cfg::Sets::new(&lowered.cfg);
        let [lalr, minimal, canonical] = [Method::Lalr, Method::Minimal, Method::Canonical]
            .map(|it| lr::construct(&lowered.cfg, &sets, it).unwrap());
        assert!(acts_as(&minimal, &canonical), "{text}");
        differ_in_lalr += usize::from(!acts_as(&lalr, &canonical));
    }
    assert!(differ_in_lalr > 50, "{differ_in_lalr}");
}
