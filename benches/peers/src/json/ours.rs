//! One grammar on each of our engines.

macro_rules! contestant {
    ($engine:ident) => {
        pub mod $engine {
            use crate::json::value::Build;

            grammar_runtime::grammar! {
                #![engine($engine)]
                mod json<B: Build<'input>>;

                skip r"[ \t\r\n]+";
                token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
                token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

                pub value -> B
                    = "null" => { B::null() }
                    | "true" => { B::bool(true) }
                    | "false" => { B::bool(false) }
                    | n:NUMBER => { B::num(n) }
                    | s:STRING => { B::str(s) }
                    | "[" items:value ** "," "]" => { B::array(items) }
                    | "{" members:member ** "," "}" => { B::object(members) };

                member -> B::Member = k:STRING ":" v:value => { B::member(k, v) };
            }

            pub fn parse<'a, B: Build<'a>>(text: &'a str) -> Option<B> {
                json::parse_value(text).ok()
            }
        }
    };
}

contestant!(descent);
contestant!(ll);
contestant!(lr);
contestant!(glr);
