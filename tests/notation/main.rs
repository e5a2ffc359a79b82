//! Each statement of the notation's reference, through `grammar!` and on every engine.

/// Makes a test for each engine, or for those listed, in a module that holds the grammar.
macro_rules! on_engines {
    ($name:ident $grammar:tt $test:block) => {
        on_engines!($name, [descent ll lr glr] $grammar $test);
    };
    ($name:ident, [$($engine:ident)*] $grammar:tt $test:block) => {
        pub mod $name {
            //! One grammar.
            $(on_engines!(@ $engine $grammar $test);)*
        }
    };
    (@ $engine:ident { $($grammar:tt)* } $test:block) => {
        pub mod $engine {
            //! One engine.
            #[allow(unused_imports, clippy::wildcard_imports, reason = "some tests need nothing of their file")]
            use super::super::*;

            grammar_runtime::grammar! { #![engine($engine)] $($grammar)* }

            #[test]
            fn holds() $test
        }
    };
}

mod bytes;
mod conditions;
mod contextual;
mod display;
mod errors;
mod external;
mod includes;
mod items;
mod layout;
mod limits;
pub mod lints;
mod memory;
mod names;
mod operators;
mod patterns;
mod pitfalls;
mod rules;
mod streams;
mod templates;
mod tested;
mod tuples;
pub mod views;
mod yields;
