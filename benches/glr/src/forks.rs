//! What `glr` costs beside `lr` where the tables fork but the input seldom or never makes them.

macro_rules! statements {
    ($name:ident, $engine:ident, $($forking:tt)*) => {
        grammar_runtime::grammar! {
            #![engine($engine)]
            mod $name;

            skip r"[ \n]+";
            precedence { left "+"; left "*"; }

            pub file -> u64 = => { 0 } | a:file b:statement ";" => { a.wrapping_add(b) };
            statement -> u64 = expr $($forking)*;
            expr -> u64
                = a:expr "+" b:expr => { a.wrapping_add(b) }
                | a:expr "*" b:expr => { a.wrapping_mul(b) }
                | "(" expr ")"
                | n:r"[0-9]+" => { n.len() as u64 };
            one = "@";
            other = "@";
        }
    };
}

statements!(plain, lr, | one expr "!" | other "?" expr);
// Only the token after the expression tells these two apart.
statements!(forking, glr, | one expr "!" | other expr "?");

const EXPRESSION: &str = "12 * (345 + 6 * 78) + 9012 * 3 + (45 + 678) * 90";

pub fn run() {
    for (name, period) in [("never", usize::MAX), ("in 1 statement of 100", 100), ("in every statement", 1)] {
        for megabytes in [2, 20] {
            let line =
                |number| if number % period == 0 { format!("@{EXPRESSION}!;\n") } else { format!("{EXPRESSION};\n") };
            let text: String = (1..megabytes * 1_000_000 / (EXPRESSION.len() + 2)).map(line).collect();
            let speed = |time| text.len() as f64 / 1000.0 / time;
            let lr = speed(crate::best(3, || plain::parse_file(&text).expect("it is a sentence")));
            let glr = speed(crate::best(3, || forking::parse_file(&text).expect("it has one tree")));
            assert_eq!(forking::parse_file(&text).ok(), plain::parse_file(&text).ok());
            println!("forks {name}, {megabytes} MB: glr {glr:.0} MB/s, lr {lr:.0} MB/s");
        }
    }
}
