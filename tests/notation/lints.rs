//! Generated code is silent under the strictest lints, those of clippy too.

#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms, unreachable_pub)]
#![deny(trivial_casts, unused_lifetimes, unused_qualifications, unused_results, clippy::pedantic, clippy::nursery)]
#![forbid(unsafe_code)]

on_engines!(a_public_module {
    #![max_depth(50)]
    pub mod g<'a, T: Copy>;
    context log: &mut Vec<T>;
    context item: &'a T;
    context spare: u8;
    skip " ";
    token NUMBER = r"[0-9]+";
    precedence { left "+"; right "^"; }
    pub sums -> Vec<(u32, &'input str)> = #[trailing] (sum "=" name) ** ",";
    pub sum -> u32
        = a:sum "+" b:sum => { a + b }
        | a:sum "^" b:sum => { a.pow(b) }
        | "[" xs:sum* ";" "]" => { xs.iter().sum() }
        | "?" mark:"!"? => { u32::from(mark.is_some()) }
        | "#" w:name p:@span => { u32::try_from(p.len() + w.len())? }
        | n:NUMBER @{ log.push(*item); } "." => { n.parse()? };
    pub text = a:name "." => [a "."];
    pub empty = "-" => { log.clear() } | "~" => { };
    name -> &'input str = r"[a-z]+";
} {
    assert_eq!(g::parse_sums("1. + 2. = a,", &mut Vec::new(), &0, 0).unwrap(), [(3, "a")]);
});

on_engines!(a_module_that_is_hardly_used {
    mod g;
    context unused: &str;
    pub s = "a" s | "b"*;
    pub t = ();
} {
    assert!(g::parse_s("ab", "").is_ok());
});

on_engines!(an_extern_lexer {
    pub mod g;
    extern Option<u8> { END = None; BYTE -> u8 = Some(byte) => { byte }; }
    pub s -> Vec<u8> = bytes:BYTE* END;
} {
    assert_eq!(g::parse_s("a", [(Some(1), 0..1), (None, 1..1)]).unwrap(), [1]);
});

/// The expectation is itself a warning unless the label is reported.
#[expect(unused_variables)]
mod an_unused_label_still_warns {
    grammar_runtime::grammar! { mod g; s -> u8 = label:"a" => { 1 }; }

    #[test]
    fn holds() {
        assert_eq!(g::parse_s("a").unwrap(), 1);
    }
}
