use super::*;

grammar! {
    #![class(ll(2))]
    mod ll2_not_strong;
    skip " ";

    s = "a" inner:a "a" "a" => ["a" inner "aa"] | "b" inner:a "b" "a" => ["<" inner ">a"];
    a = "b" => ["b"] | => ["e"];
}

grammar! {
    #![class(ll(1))]
    mod expression_ll1;
    skip " ";

    sum = first:product rest:sum_rest => [first rest];
    sum_rest = "+" next:product rest:sum_rest => [next "+" rest] | => [];
    product = first:factor rest:product_rest => [first rest];
    product_rest = "*" next:factor rest:product_rest => [next "*" rest] | => [];
    factor = "(" inner:sum ")" => [inner] | "a" => ["a"];
}

grammar! {
    /// The parser's own stack is the machine's.
    mod stack_machine;
    skip " ";

    value -> i32
        = digit:r"[0-9]" => { digit.parse()? }
        | a:value b:value "+" => { a + b }
        | a:value b:value "-" => { a - b }
        | a:value b:value "*" => { a * b };
}

#[test]
fn each_scheme_translates_its_sample() {
    let outputs = SCHEMES.map(|scheme| (scheme.translate)(scheme.sample).unwrap().to_string());
    let assignment = "LOAD e, MUL f, STORE W1, LOAD b, MUL c, DIV d, ADD W1, STORE W1, LOAD a, ADD W1, STORE g";
    assert_eq!(outputs, ["abc+*de-f/-", "LOAD a, ADD b, ADD c, ADD d", "LOAD d, ADD c, ADD b, ADD a", assignment]);
}

#[test]
fn top_down_grammars_translate() {
    assert_eq!(ll2_not_strong::parse_s("b b a").unwrap().to_string(), "<e>a");
    assert_eq!(expression_ll1::parse_sum("( a + a )").unwrap().to_string(), "aa+");
}

#[test]
fn reverse_polish_has_the_value_of_its_infix() {
    assert_eq!(stack_machine::parse_value("6 7 + 8 7 - * 5 + 1 * 2 1 - +").unwrap(), 19);
    let translated = polish::parse_expr("((6+7)*(8-7)+5)*1+(2-1)").unwrap().to_string();
    assert_eq!(stack_machine::parse_value(&translated).unwrap(), 19);
}

#[test]
fn a_long_sum_is_no_nesting() {
    let text = format!("{}z", "a+".repeat(100_000));
    let output = accumulator::parse_sum_from_right(&text).unwrap();
    assert_eq!(output.to_string(), format!("LOAD z{}", ", ADD a".repeat(100_000)));
}

#[test]
fn every_error_is_reported() {
    let errors = (SCHEMES[0].translate)("a + * b + c + (d").unwrap_err();
    assert_eq!(errors.iter().map(|error| error.column()).collect::<Vec<_>>(), [5, 17]);
}
