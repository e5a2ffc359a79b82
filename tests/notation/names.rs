//! The user's names always win.

mod prelude_hidden {
    #![allow(dead_code, non_camel_case_types, unused_macros, reason = "these only have to be in the way")]

    #[derive(Debug, PartialEq)]
    pub struct Error;
    #[derive(Debug, PartialEq)]
    pub struct Kind(pub Token);
    #[derive(Debug, PartialEq)]
    pub struct Token(pub u8);
    pub type Result<T> = std::result::Result<T, Error>;
    pub struct Vec;
    pub struct Option;
    pub struct Some;
    pub struct None;
    pub struct Ok;
    pub struct Err;
    pub struct Box;
    pub struct String;
    pub struct Range;
    pub struct Output;
    pub struct Tree;
    pub struct Parser;
    pub struct str;
    pub struct usize;
    pub struct u32;
    pub struct bool;
    pub trait Clone {}
    pub trait Iterator {}
    pub trait IntoIterator {}
    pub trait From {}
    pub mod core {}
    pub mod alloc {}

    pub const ENGINE: u8 = 1;
    pub fn drop() {}
    macro_rules! vec {
        () => {};
    }
    macro_rules! matches {
        () => {};
    }
    macro_rules! unreachable {
        () => {};
    }

    pub fn parse_item(length: impl TryInto<u8>) -> Result<Token> {
        length.try_into().map(Token).or(std::result::Result::Err(Error))
    }

    on_engines!(everything {
        #![max_depth(9)]
        mod g;
        error Error;
        skip " ";
        pub s -> Kind = xs:item ** "," end:"."? p:@span => {
            Kind(Token(xs.iter().map(|it| it.0).sum::<u8>() + ENGINE + u8::from(end.is_some() && p.start == 0)))
        };
        pub item -> super::Token = w:r"[a-z]+" => { parse_item(w.len())? } | "(" k:s ")" => { super::parse_item(k.0.0)? };
        pub text = a:"<" b:text? => [b a];
    } {
        assert_eq!(g::parse_s("ab, (c).").unwrap(), Kind(Token(6)));
        assert_eq!(g::parse_item(&"a".repeat(256)).unwrap_err().into_action_error().unwrap(), Error);
        assert_eq!(g::parse_text("<<").unwrap().to_string(), "<<");
    });
}

on_engines!(labels_hide_nothing_generated {
    mod g;
    context tokens: u8;
    s -> usize = input:"a" text:"b" value:"c" r#type:"d" => { [input, text, value, r#type].concat().len() + usize::from(tokens) };
} {
    assert_eq!(g::parse_s("abcd", 1).unwrap(), 5);
});

on_engines!(an_action_may_parse_again {
    mod g;
    pub s -> usize = q:r"'[a-z]*'" => { g::parse_s(q.trim_matches('\''))? + 10 } | w:r"[a-z]+" => { w.len() };
} {
    assert_eq!(g::parse_s("'abc'").unwrap(), 13);
});

fn double(number: usize) -> usize {
    number * 2
}

#[test]
fn a_grammar_inside_a_function_sees_the_module() {
    grammar_runtime::grammar! { mod g; s -> usize = w:r"a+" => { double(super::double(self::double(w.len()))) }; }
    assert_eq!(g::parse_s("aa").unwrap(), 16);
}

macro_rules! list_of {
    ($(#[$docs:meta])* $visibility:vis $module:ident, $rule:ident, $item:ty, $separator:literal, $label:ident => $value:expr, $then:block) => {
        grammar_runtime::grammar! {
            $(#[$docs])* $visibility mod $module;
            context scale: $item;
            pub $rule -> Vec<$item> = item ++ $separator;
            item -> $item = $label:r"[0-9]+" => { $value * scale } | "?" => $then
                | "+" $label:r"[0-9]+" => { <$item>::try_from(super::double(1))? * $value };
        }
    };
}

list_of!(
    /// Numbers between commas.
    pub(crate) commas, numbers, u16, ",", digits => digits.parse::<u16>()? + 1, { 7 }
);

#[test]
fn a_grammar_inside_macro_rules_takes_fragments() {
    assert_eq!(commas::parse_numbers("1,2,?,+4", 10).unwrap(), [20, 30, 7, 10]);
}
