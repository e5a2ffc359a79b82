//! The forms of names in generated code.

use grammar_notation::spelling::{snake_case, upper_camel_case};

#[test]
fn cases() {
    let names = [
        ("S", "s", "S"),
        ("type", "type", "Type"),
        ("IfStmt", "if_stmt", "IfStmt"),
        ("LONG_STRING", "long_string", "LongString"),
        ("JSONValue", "json_value", "JsonValue"),
        ("self", "self", "Self_"),
        ("_1", "_1", "N1"),
    ];
    for (name, snake, camel) in names {
        assert_eq!((&*snake_case(name), &*upper_camel_case(name)), (snake, camel));
    }
}
