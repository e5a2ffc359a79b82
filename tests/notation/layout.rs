//! Line ends and indentation as tokens.

use grammar_runtime::ErrorKind;

on_engines!(indentation_makes_blocks {
    mod g;
    layout { newline NEWLINE; indent IN OUT; not_within "(" ")"; within "{" "}"; }
    skip r"[ \t\f\r\n]+";
    skip r"#[^\r\n]*";
    #[joins_lines] skip r"\\\n";
    token NAME = r"[a-z]+";
    pub file = lines:line* => [lines];
    line = words:word+ NEWLINE block:[IN file OUT] => [words "<" block ">"];
    word = n:NAME => [n] | "(" w:word* ")" => [w] | "{" a:NAME NEWLINE b:NAME "}" => [a "/" b];
} {
    let read = |text| g::parse_file(text).map(|output| output.to_string()).map_err(|error| error.to_string());
    assert_eq!(read("a\n  b\n\n      # c\n    d\ne").unwrap(), "a<b<d<>>>e<>");
    for joined in ["a\n \\\nb", "a\n\\\n b", "a\n\\\n \\\n   b\n \\\n\n"] {
        assert_eq!(read(joined).unwrap(), "a<b<>>", "{joined:?}");
    }
    assert_eq!(read("a\r\n\tb\r\tc\n").unwrap(), "a<b<>c<>>");
    assert_eq!(read("a (b\n   c) \\\n d\n \x0ce").unwrap(), "abcd<>e<>");
    assert_eq!(read("a\n  \\\nb").unwrap(), "a<b<>>");
    assert_eq!(read("({a\nb}\n)").unwrap(), "a/b<>");
    assert_eq!(read("\u{feff}# only\n\n").unwrap(), "");
    assert_eq!(read(" a").unwrap_err(), "1:2: expected `(`, `{`, NAME or end of input, found an indent");
    assert_eq!(read("{a b}").unwrap_err(), "1:4: expected end of line, found `b`");
    for text in ["a\n    b\n  c", "a\n\tb\n    c"] {
        let error = g::parse_file(text).unwrap_err();
        assert_eq!((error.kind(), error.line()), (ErrorKind::Indentation, 3), "{text:?}");
    }
    let tree = g::tree_file("a\n b");
    let empty = tree.leaves().filter(|leaf| leaf.text().is_empty());
    let kinds = [g::Kind::Newline, g::Kind::In, g::Kind::Newline, g::Kind::Out];
    assert!(empty.map(|leaf| (leaf.kind(), leaf.is_inserted())).eq(kinds.map(|kind| (kind, false))));
    assert_eq!(g::recover_file(&format!("a (b\n{}", "c\n d\n".repeat(50))).errors.len(), 1);
});

on_engines!(go_ends_a_statement_after_some_tokens {
    mod g;
    layout { newline ";"; after NAME ")" "}" "return"; }
    skip r"\s+";
    #[until("*/")] skip "/*";
    token NAME = r"[a-z]+";
    pub file = #[trailing] list:statement ** ";" => [list];
    statement = s:simple => ["<" s ">"] | "if" e:sum "{" body:file "}" => ["<if " e body ">"];
    simple = "return" e:sum? => ["return " e] | e:sum => [e];
    sum = terms:term ++ "+" => [terms];
    term = n:NAME arguments:["(" #[trailing] sum ** "," ")"] => [n arguments];
} {
    let read = |text| g::parse_file(text).map(|output| output.to_string()).map_err(|error| error.to_string());
    assert_eq!(read("a +\nb\nc; d /*\n*/ e").unwrap(), "<ab><c><d><e>");
    assert_eq!(read("if a {\n\treturn\n\tf(b,\n\tc,\n\t)\n}\n").unwrap(), "<if a<return ><fbc>>");
    assert_eq!(read("if a\n{}").unwrap_err(), "1:5: expected `(`, `+` or `{`, found end of line");
    assert!(read("f(a\n)").is_err());
});

on_engines!(javascript_ends_a_statement_where_it_is_stuck {
    mod g;
    layout { newline ";"; after "return"; when_stuck "}"; }
    skip r"\s+";
    token NAME = r"[a-z]+";
    token REGEX = r"/[^/\n]+/[a-z]*";
    contextual REGEX;
    precedence { right "="; left "+"; left "/"; level "("; }
    pub file = list:statement* => [list];
    statement = e:e ";" => ["<" e ">"] | "return" e:e? ";" => ["<return " e ">"] | "{" body:file "}" => ["{" body "}"];
    e = a:e op:("=" | "+" | "/") b:e => [a op b] | f:e "(" a:e ")" => [f "(" a ")"] | "(" e:e ")" => [e] | t:(NAME | REGEX) => [t];
} {
    let read = |text| g::parse_file(text).map(|output| output.to_string()).map_err(|error| error.to_string());
    assert_eq!(read("a = b\nc = d; e").unwrap(), "<a=b><c=d><e>");
    assert_eq!(read("a = b\n+ c\n(d)").unwrap(), "<a=b+c(d)>");
    assert_eq!(read("a = b\n/c/g").unwrap(), "<a=b/c/g>");
    assert_eq!(read("return\n/c/g").unwrap(), "<return ></c/g>");
    assert_eq!(read("{ return a }\n{ b\n}").unwrap(), "{<return a>}{<b>}");
    assert_eq!(read("a b").unwrap_err(), "1:3: expected `(`, `+`, `/`, `;` or `=`, found `b`");
});

on_engines!(a_contextual_newline_comes_only_where_it_can_stand {
    mod g;
    layout { newline END; }
    contextual END;
    skip r"\s+";
    token N = r"[0-9]";
    pub file -> Vec<Vec<&'input str>> = (N ++ "+" END)*;
} {
    assert_eq!(g::parse_file("1 +\n2\n3").unwrap(), [&["1", "2"][..], &["3"]]);
    assert!(g::parse_file("1\n+ 2").is_err());
});

on_engines!(an_extern_lexer_may_have_layout, [lr glr] {
    mod g;
    extern char { LETTER -> char = letter @ 'a'..='z' => { letter }; }
    layout { newline NEWLINE; indent IN OUT; }
    pub file -> String = lines:line* => { lines.concat() };
    line -> String = letter:LETTER NEWLINE block:[IN file OUT] => { format!("{letter}<{}>", block.unwrap_or_default()) };
} {
    let text = "a\n b\n c\nd";
    let tokens = || text.char_indices().filter(|it| !it.1.is_whitespace()).map(|(at, letter)| (letter, at..at + 1));
    assert_eq!(g::parse_file(text, tokens()).unwrap(), "a<b<>c<>>d<>");
    assert_eq!(g::recover_file(text, tokens()).value.unwrap(), "a<b<>c<>>d<>");
    assert_eq!(g::tree_file(text, tokens()).leaves().map(|leaf| leaf.text()).collect::<String>(), text);
});
