//! `#[cfg]`. While the tests run, `test` is set and `miri` is not.

on_engines!(on_any_item_and_alternative {
    mod g;
    #[cfg(test)] use std::convert::identity as wrap;
    #[cfg(not(test))] use no::such::thing as wrap;
    #[cfg(miri)] context absent: NoSuchType;
    #[cfg(miri)] include "no such file";
    #[cfg(miri)] token WORD = r"[0-9]+";
    #[display("a word")] #[cfg(not(miri))] #[cfg(all())] token WORD = r"[a-z]+";
    mode main { #[cfg(any(miri, test))] skip " "; #[cfg(false)] skip "."; }
    precedence { #[cfg(miri)] right "-"; #[cfg(all(test, true,))] left "-"; }
    pub s -> String
        = a:s "-" b:s => { format!("({a} {b})") }
        | #[cfg(feature = "mysql")] "?" => { "?".into() }
        | #[cfg(any())] undefined (#[cfg(miri)] "x") => { also::undefined() }
        | w:WORD (#[cfg(miri)] "!" | #[cfg(test)] "." | ()) => { wrap(w).into() };
    #[cfg(miri)] s |= "!";
    s |= #[cfg(miri)] "!";
} {
    assert_eq!(g::parse_s("a - b. - c").unwrap(), "((a b) c)");
    assert_eq!(g::parse_s("?").is_ok(), cfg!(feature = "mysql"));
    assert!(g::parse_s("a!").is_err() && g::parse_s("!").is_err());
});

/// A grammar with an alternative for each of these systems. One expansion for each set of them would never end.
macro_rules! for_systems {
    ($($name:literal)*) => {
        grammar_runtime::grammar! {
            mod many;
            pub s = "none" $(| #[cfg(target_os = $name)] $name | #[cfg(not(target_os = $name))] "not " $name)*;
        }
        const SYSTEMS: &[&str] = &[$($name),*];
    };
}

for_systems! {
    "aix" "android" "cuda" "dragonfly" "emscripten" "espidf" "freebsd" "fuchsia" "haiku" "hermit" "horizon" "hurd" "illumos"
    "ios" "l4re" "linux" "macos" "netbsd" "nto" "openbsd" "psp" "redox" "solaris" "teeos" "tvos" "uefi" "vita" "vxworks"
    "wasi" "watchos" "windows" "xous"
}

#[test]
fn thirty_two_conditions_are_each_settled() {
    for &system in SYSTEMS {
        let is_this = system == std::env::consts::OS;
        assert_eq!(
            (many::parse_s(system).is_ok(), many::parse_s(&format!("not {system}")).is_ok()),
            (is_this, !is_this)
        );
    }
}

#[test]
fn a_grammar_in_a_function_may_have_them() {
    grammar_runtime::grammar! { mod g; pub s = #[cfg(test)] "a" | #[cfg(miri)] "b"; }
    assert!(g::parse_s("a").is_ok() && g::parse_s("b").is_err());
}
