//! Syntax errors as people make them, on the grammars of the examples.

#[allow(dead_code, reason = "the typed tree is not looked at")]
#[path = "../../examples/lua/ast.rs"]
mod ast;
#[path = "../../examples/lua/grammar.rs"]
mod grammar;

use crate::support::driver::Driver;
use grammar::lua;
use grammar_runtime::{Error, Tree};

const JSON: &str = r##"
    skip r"\s+";
    #[display("a string")] token STRING = r#""([^"\\\x00-\x1f]|\\["\\n])*""#;
    #[display("a number")] token NUMBER = r"[0-9]+";
    value = "null" | "true" | NUMBER | STRING | "[" value ** "," "]" | "{" member ** "," "}";
    member = STRING ":" value;
"##;

/// What each error assumed.
fn assumed<K>(tree: &Tree<K>) -> Vec<String> {
    tree.errors().iter().filter_map(Error::assumed).map(String::from).collect()
}

/// The first note of the only error, after its line.
fn note<K>(tree: &Tree<K>) -> String {
    let [error] = tree.errors() else { panic!("{:#?}", tree.errors()) };
    let note = &error.notes()[0];
    format!("{}: {}", 1 + tree.text()[..note.span().unwrap().start].matches('\n').count(), note.message())
}

/// The text of each statement at the top level.
fn statements(text: &str) -> Vec<String> {
    let tree = lua::tree_chunk(text);
    let block = tree.root().children().find(|node| node.kind() == lua::Kind::Block).unwrap();
    block.children().filter(|node| node.kind() == lua::Kind::Statement).map(|node| node.text().to_owned()).collect()
}

#[test]
fn a_misspelt_keyword_is_taken_for_the_one_it_is_like() {
    for (text, meant) in [
        ("fucntion f() end", "function"),
        ("locl x = {}", "local"),
        ("retrun x", "return"),
        ("f(fucntion(a)\n  g(a)\n  h(a)\nend)", "function"),
        ("if a then b() elif c then d() end", "elseif"),
        ("if a then\n  b()\nelse if c then\n  d()\nend\ne()", "elseif"),
        ("if a != b then end", "~="),
        ("x = a && b", "and"),
    ] {
        let tree = lua::tree_chunk(text);
        assert!(
            assumed(&tree).len() == 1 && assumed(&tree)[0].ends_with(&format!("; did you mean `{meant}`?")),
            "{tree:?}"
        );
        assert!(tree.sexpr().contains(&format!("(MISSING `{meant}`)")), "{tree:?}");
    }
    let sql =
        Driver::new(r#"#![ignore_case] skip " "; token N = r"[a-zA-Z]+"; s = "select" (N N?) ++ "," ["from" N];"#);
    assert_eq!(assumed(&sql.tree("select a form t")), ["replaced `form` at 1:10; did you mean `from`?"]);
    assert_eq!(assumed(&sql.tree("SELCT a")), ["replaced `SELCT`; did you mean `select`?"]);
}

#[test]
fn a_lost_closer_is_put_back_where_the_indentation_points() {
    let text = "function f()\n  if a then\n    b()\n  c()\nend\nfunction g()\nend\n";
    let tree = lua::tree_chunk(text);
    assert_eq!(
        (assumed(&tree), note(&tree)),
        (vec!["missing `end` at 4:3".into()], "2: this `if` is never closed".into())
    );
    assert_eq!(statements(text).len(), 2);
    assert_eq!(note(&lua::tree_chunk("a()\nlocal function f()\n  b()\n")), "2: this `function` is never closed");

    let json = Driver::new(JSON);
    let tree = json.tree("{\n  \"a\": {\n    \"b\": 1\n  \"c\": [\n    2\n  ]\n}");
    assert_eq!(
        (assumed(&tree), note(&tree)),
        (vec!["missing `}` and `,`".into()], "2: this `{` is never closed".into())
    );

    let outline = Driver::new(
        r#"layout { newline NL; indent I O; not_within "(" ")"; } skip r"\s+"; token N = r"[a-z]+";
           f = s*; s = N ["(" N* ")"] NL [I s+ O];"#,
    );
    assert_eq!(assumed(&outline.tree("a (b\nc\nd\n  e\nf")), ["missing `)`"]);
}

#[test]
fn text_that_is_not_indented_is_closed_at_its_end() {
    let tree = lua::tree_chunk("do\nif a then\nb()\nend\nc()\n");
    assert_eq!((assumed(&tree).len(), note(&tree)), (1, "1: this `do` is never closed".into()));
}

#[test]
fn a_string_without_its_closing_quote_is_one_error() {
    let json = Driver::new(JSON);
    assert_eq!(assumed(&json.tree("{\"a\": \"x,\n \"b\": 1}")), ["replaced `\"x` by a string"]);
    assert_eq!(assumed(&json.tree("{\"a: \"x\",\n \"b\": 1}")), ["replaced `\"a` by a string at 1:2"]);
    assert_eq!(assumed(&json.tree(r#"["a\q", 1]"#)), [r#"replaced `"a\q"` by a string"#]);
    assert_eq!(assumed(&lua::tree_chunk("if a == \"b then\n  c()\nend")), ["replaced `\"b` by a string"]);
}

#[test]
fn a_bad_line_is_one_error_and_harms_no_other() {
    for bad in ["if n ==", "print(n,", "local t = {", "This is the part that we haven't written, for now.", "======="] {
        let text = format!("first()\n{bad}\nsecond()\ndo\n  third()\nend\n");
        assert_eq!(lua::tree_chunk(&text).errors().len(), 1, "{bad}");
        assert!(statements(&text).ends_with(&["second()".into(), "do\n  third()\nend".into()]), "{bad}");
    }
    let merged = "a()\n<<<<<<< HEAD\nb()\n=======\nc()\n>>>>>>> topic\nd()\n";
    assert_eq!(lua::tree_chunk(merged).errors().iter().map(Error::line).collect::<Vec<_>>(), [2, 4, 6]);
    assert_eq!(statements(merged), ["a()", "b()", "c()", "d()"]);

    let settings = Driver::new(r#"#![contextual] token N = r"[a-z]+"; token V = r"[^\n]+"; f = (N "=" V "\n")*;"#);
    assert_eq!(assumed(&settings.tree("a\nb=1\nc\nd=2\n")), ["missing `=` and V"; 2]);
}

#[test]
fn a_missing_separator_is_noted_on_the_line_that_lacks_it() {
    let errors = Driver::new(JSON).recover("[\n  1\n  2\n]").1;
    let note = errors[0].notes().last().unwrap();
    assert_eq!((note.message(), note.span()), ("something may be missing after this", Some(4..5)));
}

#[test]
fn a_long_list_of_expected_tokens_is_abridged() {
    let error = lua::parse_chunk("x = a + b )").unwrap_err();
    assert!(error.expected().len() > 30 && error.to_string().len() < 140, "{error}");
    assert!(error.to_string().contains("an operator"), "{error}");
    assert_eq!(lua::parse_chunk("x = )").unwrap_err().to_string(), "1:5: expected an expression, found `)`");
    let letters = ('a'..='m').map(|letter| format!("'{letter}'")).collect::<Vec<_>>().join("|");
    let unnamed = Driver::new(&format!("s = '(' item_list ')'; item_list = ({letters})+;"));
    assert_eq!(unnamed.error("()").to_string(), "1:2: expected an item list, found `)`");

    let keywords: Vec<_> = (0..327).map(|number| format!("\"k{number}\"")).collect();
    let soft = Driver::new(&format!(
        r#"skip " "; #[also({})] token NAME = r"[a-z]+"; s = "select" ("*" | NAME) "from";"#,
        keywords.join(",")
    ));
    let error = soft.error("select from");
    assert_eq!((error.to_string(), error.expected().len()), ("1:8: expected `*` or NAME, found `from`".into(), 329));

    let flat = Driver::new(&format!(r#"token N = r"[0-9]+"; s = "a" (N | {});"#, keywords.join("|")));
    assert!(flat.error("aa").to_string().ends_with("`k106`, N or one of 319 more, found `a`"), "{}", flat.error("aa"));
}

#[test]
fn messages_are_english_and_quote_whole_words() {
    let json = Driver::new(JSON);
    assert!(json.error(r#""a\q""#).to_string().ends_with("(malformed string)"));
    assert_eq!(assumed(&json.tree(r#"{"a": 1,"#)), ["missing a string, `:`, `null` and `}`"]);
    assert!(json.error(r#"{"a": None}"#).to_string().ends_with("found `None`"));
    assert!(json.error("{name: 1}").to_string().ends_with("found `name`"));
    assert_eq!(assumed(&json.tree(r#"{"a": None}"#)), ["replaced `None`; did you mean `null`?"]);
}

#[test]
fn a_repair_changes_the_mode_as_its_tokens_would() {
    let driver = Driver::new(
        r##"skip r"\s+"; token N = r"[a-z]+"; #[push(tag)] token OPEN = "<";
            mode tag { token WORD = r"[a-z]+"; #[pop] token CLOSE = ">"; } s = (N "=" OPEN WORD CLOSE ";")*;"##,
    );
    for text in ["a = <b);\nc = <d>;", "a = <b;\nc = <d>;", "a = b>;\nc = <d>;", "a = <b> <;\nc = <d>;"] {
        let (value, errors) = driver.recover(text);
        assert_eq!((value.unwrap(), errors.len()), ("a = < b > ; c = < d > ;".into(), 1), "{text:?}: {errors:?}");
    }
}

#[test]
fn no_message_names_one_text_as_expected_and_as_found() {
    let rules = r#"#[push(m)] token OPEN = "<"; s = OPEN WORD "," WORD;"#;
    let lacking = Driver::new(&format!(r#"{rules} mode m {{ token WORD = r"[a-z]+"; }}"#));
    assert!(
        lacking.error("<a,b").to_string().starts_with("1:3: expected `,`, found the same text where it is no token")
    );
    let other = Driver::new(&format!(r#"{rules} mode m {{ token WORD = r"[a-z]+|,"; }}"#));
    assert_eq!(other.error("<a,b").to_string(), "1:3: expected `,`, found the same text as another token");
}

#[test]
fn a_long_comment_near_a_mistake_changes_no_repair() {
    let grammar = r##"
        #![contextual]
        skip r"\s+";
        skip r"#[a-z]*";
        token TAG = r"#[a-z]*!";
        layout { newline NL; }
        s = ("tag" TAG NL | "say" "!" NL)*;
    "##;
    let (grammar, _) = grammar_core::notation::parse_text(grammar);
    let language =
        grammar_interpreter::Language::new(grammar_core::compile(&grammar).compiled.unwrap(), &grammar.options);
    let interpreter = language.interpreter(0);
    // Whether `#x!` is a comment and a mark or one tag depends on the token that is assumed before it.
    for text in ["#x!\nsay !\n", "say say #x!\n", "say tag #x!\n", "say\n#x\ntag #x!\n", "tag tag #x\n#x!\n"] {
        let [short, long] = [3, 1100].map(|length| {
            let (name, text) = ("x".repeat(length), text.replace('x', &"x".repeat(length)));
            interpreter.tree(&interpreter.input(&text)).sexpr().replace(&name, "x")
        });
        assert_eq!(short, long);
    }
}

#[test]
fn no_group_of_expected_tokens_is_named_twice() {
    let list = |signs: &str| signs.chars().map(|sign| format!("'{sign}'")).collect::<Vec<_>>();
    let (operators, others) = (list("+-*/%^&|<>~@"), list("abcd").join("|"));
    let sums = operators.iter().map(|it| format!("e {it} e | ")).collect::<String>();
    let grammar = format!(
        r#"precedence {{ left {}; }} s = e (sign e)?; e = {sums}'x'; #[display("an operator")] sign = {others};"#,
        operators.join(" ")
    );
    assert_eq!(Driver::new(&grammar).error("xx").to_string(), "1:2: expected an operator or end of input, found `x`");
}
