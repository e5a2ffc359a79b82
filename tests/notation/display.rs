//! `#[display]` on rules.

on_engines!(a_rule_stands_for_its_first_tokens {
    mod g;
    skip " ";
    token N = r"[0-9]+";
    pub block = statement* "end";
    #[display("a statement")]
    statement = "@"* expr ";" | "return" expr? ";" | "with" wrapped<N> | "goto" label;
    #[display("an expression")]
    expr = expr "+" term | term;
    term = N | "(" expr ")" | "-" term;
    #[display("a pair of brackets")]
    wrapped<X> = "[" X "]" | "<" X ">";
    #[inline]
    #[display("a label")]
    label = ":" N | N ":";
} {
    let expected = |text| g::parse_block(text).unwrap_err().to_string();
    assert_eq!(expected("1; ;"), "1:4: expected `end` or a statement, found `;`");
    assert_eq!(expected("@ ;"), "1:3: expected `@` or an expression, found `;`");
    assert_eq!(expected("return )"), "1:8: expected `;` or an expression, found `)`");
    assert_eq!(expected("1 + ;"), "1:5: expected `(`, `-` or N, found `;`");
    assert_eq!(expected("with"), "1:5: expected a pair of brackets, found end of input");
    assert_eq!(expected("goto"), "1:5: expected a label, found end of input");
    assert_eq!(g::parse_block("return )").unwrap_err().expected(), ["N", "`(`", "`-`", "`;`"]);
    assert!(g::tree_block("( ; end").errors()[0].to_string().starts_with("1:3: expected an expression, found `;`"));
});
