//! Marks that are misplaced or misspelt, and the macro, which ignores the others.

use grammar_core::notation::parse_text;

grammar_runtime::grammar! {
    mod marked;

    #[highlight(comment)]
    skip " ";
    #[highlight(variable)]
    token NAME = r"[a-z]+";

    // The lists would conflict if their marks made them two.
    #[scope]
    pub names -> usize
        = #[defines(constant)] names:NAME+ "=" => { names.len() }
        | #[refers] names:NAME+ #[scope] (#[highlight(keyword)] ";") => { 10 * names.len() };
}

#[test]
fn the_macro_ignores_marks() {
    assert_eq!(["a b =", "a b ;"].map(|text| marked::parse_names(text).unwrap()), [2, 20]);
}

#[test]
fn a_wrong_mark_is_one_clear_error() {
    for (grammar, message) in [
        ("#[defines] s = A;", "`#[defines]` belongs before a token in a rule"),
        ("s = #[refers] (A | A A);", "`#[refers]` belongs before a token in a rule, inside any brackets"),
        ("#[refers] token B = 'b';", "`#[refers]` belongs before a token in a rule"),
        ("s = #[refers] t*; t = A;", "belong on a token, and `t` is none"),
        ("s<X> = #[defines] X;", "belong on a token, and `X` is none"),
        ("s = #[defines] #[refers] A;", "a token has `#[defines]` or `#[refers]`, not both"),
        ("s = #[scope] A;", "`#[scope]` belongs on a rule, or before a group"),
        ("#[highlight(string)] s = A;", "`#[highlight]` belongs on a `token` or `skip`, or before a symbol"),
        ("s = #[highlight(string)] @span;", "`#[highlight]` belongs on a `token` or `skip`, or before a symbol"),
        ("s = #[highlight] A;", "write it as `#[highlight(string)]`"),
        ("s = #[highlight(strnig)] A;", "did you mean `string`?"),
        ("s = #[defines(enum_member)] A;", "did you mean `enumMember`?"),
        ("s = #[defines(keyword)] A;", "there is no symbol kind `keyword`\n\nThose that editors know are `file`, "),
        ("s = #[refers(function)] A;", "write it as `#[refers]`"),
        ("s = #[define] A;", "did you mean `defines`?"),
    ] {
        let errors = Vec::from_iter(parse_text(&format!("token A = 'a'; {grammar}")).1.iter().map(ToString::to_string));
        assert!(matches!(&errors[..], [only] if only.contains(message)), "{grammar}: {errors:?}");
    }
}
