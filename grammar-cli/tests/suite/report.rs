//! What `grammar report` says of precedence, `#[until]`, conflicts and classes. `.ci/report` opens it in a browser.

use crate::tool::on;

/// The labels of the diagram of `rule`, in the order in which they are drawn, with `|` between them.
fn labels(grammar: &str, rule: &str) -> String {
    let drawn = on("report", grammar, &format!("--diagram {rule}"));
    let texts = drawn.ok().split("<text").skip(1).map(|rest| rest.split(['>', '<']).nth(1).unwrap().trim());
    texts.collect::<Vec<_>>().join("|")
}

/// The row of a table whose first cell is `first`.
fn row<'p>(page: &'p str, first: &str) -> &'p str {
    page.split_once(&format!("><td>{first}</td>")).unwrap().1.split_once("</tr>").unwrap().0
}

#[test]
fn precedence_is_in_a_table_and_in_the_diagrams() {
    let grammar = r#"precedence { left "+"; right NEG; } e = e "+" e | #[prec(NEG)] "-" e | "1";"#;
    assert_eq!(labels(grammar, "e"), "e|+|e|left 1|-|e|right 2|1");
    let page = on("report", grammar, "");
    let expected = r##"<td>right</td><td>NEG</td><td><a href="#rule-e">e</a> = &quot;-&quot; e</td>"##;
    assert_eq!(row(page.ok(), "2"), expected);
}

#[test]
fn a_token_shows_where_it_ends() {
    let grammar = r#"#[until("*/", nested)] skip C = "/*"; #[until("$1", line)] token H = r"<<(\w+)\n"; s = H;"#;
    let page = on("report", grammar, "");
    assert!(row(page.ok(), "C").contains("&quot;/*&quot; until &quot;*/&quot;, nested"));
    assert!(row(page.ok(), "H").contains("until the line &quot;$1&quot;"));
}

#[test]
fn only_the_alternatives_in_a_conflict_are_marked() {
    let sums = r#"e = e "+" e | "1";"#;
    assert_eq!(labels(sums, "e"), "conflict before +|e|+|e|1");
    assert_eq!(labels(&format!("#![engine(glr)] {sums}"), "e"), "conflict before +|e|+|e|1");
    // The same repetition stands in both alternatives, and is in a conflict only in the second.
    assert_eq!(labels(r#"s = "a" "x"+ "b" | "c" "x"+ t; t = "x"+;"#, "s"), "a|x|b|conflict before x|c|x|t");
    let alike = r#"s = "a" "b" | "a" "c" | "d";"#;
    assert_eq!(labels(&format!("#![class(ll(1))] {alike}"), "s"), "conflict before a|a|b|conflict before a|a|c|d");
    assert_eq!(labels(r#"#![class(ll(1))] s = s "a" | "b";"#, "s"), "left recursion|s|a|b");
}

#[test]
fn what_more_lookahead_settles_is_no_conflict() {
    let grammar = r#"s = a "x" "y" | b "x" "z"; a = "w"; b = "w";"#;
    assert_eq!(labels(grammar, "a"), "w");
    assert_eq!(labels(&format!("#![engine(lr)] {grammar}"), "a"), "conflict before x|w");
}

#[test]
fn a_separator_reads_in_the_direction_of_its_track() {
    assert_eq!(labels(r#"s = "x" ++ ("," "and");"#, "s"), "and|,|x");
}

#[test]
fn each_class_that_the_grammar_is_outside_has_a_reason() {
    let page = on("report", include_str!("../../../tests/textbook/lalr_not_slr.grammar"), "");
    let slr = row(page.ok(), "slr(1)");
    assert!(slr.starts_with("<td>no</td>") && slr.contains("<summary>seeing `=` is not enough"), "{slr}");
    assert!(slr.contains("first input") && !slr.contains("help"), "{slr}");
    assert!(row(page.ok(), "ll(1)").contains("<summary>two alternatives of `S` can start with"));
    assert_eq!(row(page.ok(), "lalr(1)"), "<td>yes</td><td class=\"reason\"></td>");
}
