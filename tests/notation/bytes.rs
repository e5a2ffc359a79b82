//! `#![bytes]` and `#[counted]`.

use grammar_runtime::{ErrorKind, Lines};

on_engines!(tokens_and_text_are_bytes {
    #![bytes]
    mod g;
    token NAME = r"[a-z\xe0-\xff]+";
    pub file -> (Vec<&[u8]>, &[u8]) = b"\xff\x00" names:NAME ++ b',' "é"? all:@text => { (names, all) };
} {
    let input = b"\xff\0caf\xe9,\xff,a\xff\xc3\xa9";
    assert_eq!(g::parse_file(input).unwrap(), (vec![&b"caf\xe9"[..], b"\xff", b"a\xff"], &input[..]));
    assert_eq!(g::parse_file(b"\xff\0\xff").unwrap().0, [b"\xff"]);
    let tree = g::tree_file(input);
    assert_eq!(tree.leaves().nth(1).unwrap().text(), b"caf\xe9");
    assert_eq!(tree.sexpr(), r#"(file "\xff\x00" "caf\xe9" "," "\xff" "," "a\xff" "\xc3\xa9")"#);
});

on_engines!(the_last_byte_value_is_not_the_end {
    #![bytes]
    mod g;
    pub marks -> usize = marks:b"\xff"* "."? => { marks.len() };
    pub one = "a";
} {
    assert_eq!((g::parse_marks(b"").unwrap(), g::parse_marks(b"\xff\xff").unwrap()), (0, 2));
    assert_eq!(g::parse_one(b"a\xff").unwrap_err().to_string(), r"1:2: expected end of input, found `\xff`");
    assert_eq!(g::parse_marks(b".\xff").unwrap_err().span(), 1..2);
});

on_engines!(errors_count_and_escape_bytes {
    #![bytes]
    mod g;
    skip r"\s+";
    token WORD = r"(?u)[a-zé語]+";
    token MARK = r"[\xf0-\xff]";
    pub words -> Vec<&[u8]> = words:WORD* "=" mark:MARK => { [words, vec![mark]].concat() };
} {
    let input = b"a\n\xc3\xa9 \x00\x80 = \xfe";
    let error = g::parse_words(input).unwrap_err();
    let rendered = "f:2:4: expected `=` or WORD, found `\\x00\\x80`\n  |\n2 | \\xc3\\xa9 \\x00\\x80 = \\xfe\n  |          ^^^^^^^^";
    assert_eq!(error.render_bytes("f", input), rendered);
    assert_eq!(Lines::of_bytes(input).line_column(5), (2, 4));
    assert_eq!(g::recover_words(input).value.unwrap(), [&b"a"[..], "é".as_bytes(), b"\xfe"]);
    assert_eq!(g::recover_words(b"a =").value.unwrap(), [&b"a"[..], b"\xf0"]);
    // No byte-order mark is passed over.
    assert_eq!(g::parse_words(b"\xef\xbb\xbfa=\xfe").unwrap_err().span().start, 0);
});

on_engines!(a_count_is_read_in_four_ways {
    #![bytes]
    mod g;
    #[counted(decimal)] token BULK = r"\$([0-9]+)\r\n";
    #[counted(hex)] token CHUNK = r"#([0-9a-fA-F]+)(?:;[a-z]*)?\n";
    #[counted(big_endian)] token BIG = r"(?s)B(..)";
    #[counted(little_endian)] token LITTLE = r"(?s)L(..)";
    #[until(b"\xfe")] skip b"\xfd";
    pub values -> Vec<(&[u8], std::ops::Range<usize>)> = value*;
    value -> (&[u8], std::ops::Range<usize>) = text:(BULK | CHUNK | BIG | LITTLE) at:@span => { (text, at) };
} {
    let input = b"$3\r\n$1\r#B;x\n0123456789\xffB\0\x02ab\xfd$9\xfeL\x01\0c$0\r\n";
    let expected = [(&b"$1\r"[..], 0..7), (b"0123456789\xff", 7..23), (b"ab", 23..28), (b"c", 32..36), (b"", 36..40)];
    assert_eq!(g::parse_values(input).unwrap(), expected);
    assert_eq!(g::recover_values(input).value.unwrap(), expected);
    assert_eq!(g::tree_values(input).leaves().next().unwrap().text(), b"$3\r\n$1\r");

    let error = g::parse_values(b"$99999999999999999999999\r\nab").unwrap_err();
    assert_eq!(error.to_string(), r"1:1: the count in `$99999999999999999999999\r\n` reaches past the end of input");
    assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::InvalidText, true));
});

on_engines!(in_text_a_count_must_not_split_a_character {
    mod g;
    #[counted(decimal)] token STRING = r"([0-9]+):";
    pub strings -> Vec<&str> = STRING*;
} {
    assert_eq!(g::parse_strings("3:né1::").unwrap(), ["né", ":"]);
    let error = g::parse_strings("1:a2:né").unwrap_err();
    assert_eq!(error.to_string(), "1:4: the count in `2:` ends inside a character");
    assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::InvalidText, false));
});

on_engines!(views_and_forests_give_bytes, [glr] {
    #![bytes]
    #![syntax]
    mod g;
    token BYTE = r"[\x80-\xff]";
    pub sum = left:sum "+" right:sum => Add | BYTE => Byte;
} {
    let tree = g::tree_sum(b"\x80+\xff");
    let Some(g::syntax::Sum::Add(add)) = g::syntax::Sum::cast(tree.root()) else { panic!() };
    assert_eq!(add.right().node().text(), b"\xff");
    let forest = g::forest_sum(b"\x80+\x81+\x82").unwrap();
    assert_eq!((forest.count(), forest.root().text()), (Some(2), &b"\x80+\x81+\x82"[..]));
    assert!(g::parse_sum(b"\x80+\x81+\x82").unwrap_err().to_string().starts_with(r"1:1: `\x80+\x81+\x82` is ambiguous"));
});
