use super::*;
use support::messages;

fn value_of(text: &str) -> Json {
    object(&parse(&format!("v = {text}")).unwrap())["v"].take()
}

#[test]
fn the_sample_has_its_values() {
    let root = object(&parse(SAMPLE).unwrap());
    assert_eq!(root["title"]["value"], "Harbour ⚓");
    assert_eq!(root["1"]["5"], json!({ "type": "bool", "value": "true" }));
    assert_eq!(root["berths"]["depths"][1][0], json!({ "type": "integer", "value": "10" }));
    assert_eq!(root["berths"]["ships"][0]["owner"]["name"]["first"]["value"], "Ada");
}

#[test]
fn each_kind_of_value_has_its_tag() {
    for (text, kind, value) in [
        ("-1_000", "integer", "-1000"),
        ("-inf", "float", "-inf"),
        ("2024-02-29", "date-local", "2024-02-29"),
        ("23:59:60.5", "time-local", "23:59:60.5"),
        ("2000-01-01 00:00:00", "datetime-local", "2000-01-01T00:00:00"),
        ("2000-01-01t00:00:00z", "datetime", "2000-01-01T00:00:00Z"),
        ("\"\"\"\na\\\n   b\"\"\"\"", "string", "ab\""),
    ] {
        assert_eq!(value_of(text), json!({ "type": kind, "value": value }), "{text}");
    }
}

#[test]
fn what_breaks_a_rule_is_named() {
    for (text, message) in [
        ("a = 1\na = 2", "2:1: `a` is already defined"),
        ("a.b = 1\n[a]", "2:1: `a` is already defined"),
        ("a = {}\n[a.b]", "2:1: `a` is already defined, and nothing can be added to it here"),
        ("a = []\n[[a]]", "2:1: `a` is already defined"),
        ("a = 2023-02-29", "1:5: the day must be from 1 to 28, and is 29"),
        ("a = \"\\ud800\"", "1:5: U+d800 is no character"),
        (&("a.".repeat(64) + "a = 1"), "1:1: a key may have at most 64 parts"),
    ] {
        assert_eq!(messages(parse(text)), [message]);
    }
}

#[test]
fn a_large_table_finds_its_early_and_late_keys() {
    let keys: String = (0..100).map(|number| format!("k{number}.a = 1\n")).collect();
    for number in [0, 31, 32, 33, 99] {
        let root = object(&parse(&format!("{keys}k{number}.b = 2")).unwrap());
        assert_eq!(root[format!("k{number}")].as_object().unwrap().len(), 2);
        assert_eq!(
            messages(parse(&format!("{keys}k{number} = 2"))),
            [format!("101:1: `k{number}` is already defined")]
        );
    }
}

#[test]
fn every_syntax_error_is_reported() {
    let errors = parse("a 1\nb = 2\nc = [1 2]\n[d\n").unwrap_err();
    assert_eq!(errors.iter().map(|error| error.line()).collect::<Vec<_>>(), [1, 3, 4]);
}
