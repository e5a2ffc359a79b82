//! Items, options and what the module holds.

use grammar_runtime::{ErrorKind, grammar};
use std::num::ParseIntError;

grammar! {
    pub mod calc;

    skip r"\s+";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";

    precedence {
        left "+" "-";
        left "*" "/";
        right NEGATE;
        right "^";
    }

    pub expr -> f64
        = a:expr "+" b:expr => { a + b }
        | a:expr "-" b:expr => { a - b }
        | a:expr "*" b:expr => { a * b }
        | a:expr "/" b:expr => { a / b }
        | a:expr "^" b:expr => { a.powf(b) }
        | #[prec(NEGATE)] "-" a:expr => { -a }
        | "(" expr ")"
        | n:NUMBER => { n.parse()? };
}

#[test]
fn the_first_example_runs_as_written() {
    assert_eq!(calc::parse_expr("2 * (3 + 4)").unwrap(), 14.0);
    assert_eq!(calc::parse_expr("-2 ^ 2 ^ -1 * 0 - 1 - 1").unwrap(), -2.0);
    let error = calc::parse_expr("2 * * 3").unwrap_err();
    assert_eq!(error.to_string(), "1:5: expected `(`, `-` or NUMBER, found `*`");
}

#[test]
fn no_engine_means_descent_or_else_lr() {
    grammar! { mod counted; s = a | b; a = "(" a ")" | "a"; b = "(" b "]" | "(" "b"; }
    assert_eq!((calc::ENGINE, counted::ENGINE), ("descent", "lr"));
    assert!(counted::parse_s("((a))").is_ok() && counted::parse_s("((b]").is_ok());
}

on_engines!(engine_is_named { mod g; s = "a"; } {
    assert!(module_path!().ends_with(&format!("::{}", g::ENGINE)));
});

on_engines!(a_class_gives_more_lookahead, [descent ll] {
    #![class(ll(5))]
    mod g;
    s -> u8 = a "x" "x" "x" "x" "y" => { 1 } | b "x" "x" "x" "x" "z" => { 2 };
    a = @{ let _ = 1; };
    b = @{ let _ = 2; };
} {
    assert_eq!([g::parse_s("xxxxy").unwrap(), g::parse_s("xxxxz").unwrap()], [1, 2]);
    assert_eq!(g::parse_s("xxxx").unwrap_err().expected(), ["`y`", "`z`"]);
});

on_engines!(item_words_are_not_reserved {
    mod g;
    pub token -> u8 = error type skip use mode context extern precedence mod r#pub r#mut => { 7 };
    error = "a"; type = "b"; skip = "c"; use = "d"; mode = "e"; context = "f"; extern = "g"; precedence = "h";
    mod = "i"; r#pub = "j"; r#mut = "k"; pub self = "l"; pub fn = "m";
} {
    assert_eq!(g::parse_token("abcdefghijk").unwrap(), 7);
    assert!(g::parse_self("l").is_ok() && g::parse_fn("m").is_ok());
    assert_eq!(g::tree_token("abcdefghijk").root().children().nth(1).unwrap().kind(), g::Kind::Type);
});

pub trait Builder {
    type Node;
    fn leaf(&mut self, text: &str) -> Self::Node;
}

impl Builder for Vec<String> {
    type Node = usize;
    fn leaf(&mut self, text: &str) -> usize {
        self.push(text.to_owned());
        self.len()
    }
}

on_engines!(generics_and_contexts {
    /// Documented.
    pub(crate) mod g<'a, B: Builder, const N: usize> where B::Node: Ord;
    pub all -> (Option<B::Node>, &'a str) = xs:item* => { (xs.into_iter().max(), &name[..N]) };
    item -> B::Node = w:r"[a-z]" @{ *input += step; } => { builder.leaf(w) } | "(" item ")";
    context builder: &mut B;
    context name: &'a str;
    context input: &mut usize;
    context step: usize;
} {
    let (mut leaves, mut count) = (Vec::new(), 0);
    let value = g::parse_all::<Vec<String>, 2>(&String::from("a(b)"), &mut leaves, "name", &mut count, 10);
    assert_eq!((value.unwrap(), count), ((Some(2), "na"), 20));
    assert_eq!(g::recover_all::<_, 1>("c(d", &mut leaves, "name", &mut count, 1).value, Some((Some(4), "n")));
    assert_eq!(leaves, ["a", "b", "c", "d"]);
    assert_eq!(g::tree_all("a").sexpr(), r#"(all (item "a"))"#);
});

on_engines!(bounds_and_contexts_may_name_input {
    mod g<T: From<&'input str>>;
    context seen: &mut Vec<&'input str>;
    context scale: &dyn Fn(usize) -> usize;
    s -> (T, usize) = w:r"[a-z]+" => { seen.push(w); (T::from(w), scale(w.len())) };
} {
    let mut seen = Vec::new();
    assert_eq!(g::parse_s::<String>("ab", &mut seen, &|n| n * 2).unwrap(), ("ab".to_owned(), 4));
    assert_eq!(seen, ["ab"]);
});

#[derive(Debug, PartialEq)]
pub enum Mistake {
    Number(ParseIntError),
    Zero,
}

impl From<ParseIntError> for Mistake {
    fn from(error: ParseIntError) -> Self {
        Mistake::Number(error)
    }
}

on_engines!(uses_and_an_error_type {
    mod g;
    use std::collections::{BTreeSet, BTreeMap as Map};
    use std::num::*;
    error Mistake;
    pub set -> BTreeSet<NonZeroU8> = ns:number ++ "," => { Map::from_iter(ns.into_iter().zip(0..)).into_keys().collect() };
    number -> NonZeroU8 = n:r"[0-9]+" => {
        let Some(number) = NonZeroU8::new(n.parse()?) else { return Err(Mistake::Zero) };
        number
    };
} {
    assert_eq!(format!("{:?}", g::parse_set("2,1,2").unwrap()), "{1, 2}");
    let error = g::parse_set("1,00,3").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 2..4));
    assert_eq!(error.into_action_error(), Some(Mistake::Zero));
    assert!(matches!(g::parse_set("256").unwrap_err().into_action_error(), Some(Mistake::Number(_))));
});

on_engines!(an_error_may_borrow_the_input {
    mod g;
    error &'input str;
    s = w:r"[a-z]+" => { (w == "ok").then_some(()).ok_or(w)? };
} {
    assert_eq!(g::parse_s("no").unwrap_err().into_action_error(), Some("no"));
});

on_engines!(ignore_case_and_the_byte_order_mark {
    #![ignore_case]
    mod g;
    s -> (&'input str, std::ops::Range<usize>) = w:"select" r"[a-z]" p:@span;
} {
    assert_eq!(g::parse_s("\u{feff}SeLeCtx").unwrap(), ("SeLeCt", 3..10));
    assert!(g::parse_s("selectX").is_err());
});

on_engines!(keep_bom { #![keep_bom] #![allow(unused)] mod g; s = '\u{feff}' "a"i; spare = "b"; } {
    assert!(g::parse_s("\u{feff}A").is_ok() && g::parse_s("a").is_err());
});

on_engines!(kinds_and_trees {
    mod g;
    skip " ";
    skip COMMENT = r"#.*";
    token NAME = r"[a-z]+";
    token BIG_WORD = "BIG";
    pub TopLevel = list<name> BIG_WORD? r"[0-9]";
    list<X> = "[" X ** "," "]";
    name = NAME;
} {
    use g::Kind::*;
    let tree = g::tree_top_level("[a] BIG 1#c");
    let leaves: Vec<_> = tree.leaves().map(|leaf| leaf.kind()).collect();
    assert_eq!(leaves, [Literal_, NameToken, Literal_, Skipped_, BigWord, Skipped_, Pattern_, Comment]);
    let above: Vec<_> = tree.node_at(1).unwrap().ancestors().map(|node| node.kind()).collect();
    assert!(above.ends_with(&[Name, List, TopLevel]));
    assert_eq!(tree.sexpr(), r#"(TopLevel (list "[" (name "a") "]") "BIG" "1")"#);
    let broken = g::tree_top_level("[a § ]1");
    assert!(broken.errors().len() == 1 && broken.walk().count() > 0);
    assert!(broken.leaves().any(|leaf| leaf.kind() == Error_ || leaf.parent().unwrap().kind() == Error_));
    assert_eq!(broken.leaves().map(|leaf| leaf.text()).collect::<String>(), "[a § ]1");
});
