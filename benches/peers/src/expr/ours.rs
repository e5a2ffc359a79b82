//! One grammar on each of our engines.

macro_rules! contestant {
    ($engine:ident) => {
        pub mod $engine {
            grammar_runtime::grammar! {
                #![engine($engine)]
                mod sums;

                skip r"[ \t\r\n]+";
                precedence { left "+" "-"; left "*"; right NEGATE; }

                pub file -> i64 = => { 0 } | sum:file e:expr ";" => { sum.wrapping_add(e) };

                expr -> i64
                    = a:expr "+" b:expr => { a.wrapping_add(b) }
                    | a:expr "-" b:expr => { a.wrapping_sub(b) }
                    | a:expr "*" b:expr => { a.wrapping_mul(b) }
                    | #[prec(NEGATE)] "-" e:expr => { e.wrapping_neg() }
                    | "(" expr ")"
                    | n:r"[0-9]+" => { crate::expr::int(n.as_bytes()) };
            }

            pub fn parse(text: &str) -> Option<i64> {
                sums::parse_file(text).ok()
            }
        }
    };
}

contestant!(descent);
contestant!(ll);
contestant!(lr);
contestant!(glr);
