//! `prefix_*` and `stream_*`.

use grammar_runtime::ErrorKind;

/// What a stream has given after each of these pieces, and then after the end. An error is passed over through `$skip`.
macro_rules! after_each {
    ($stream:expr, $skip:expr, [$($piece:expr),*] $(, $context:expr)*) => {{
        let (mut stream, mut all) = ($stream, Vec::new());
        for piece in [$(Some(AsRef::<[u8]>::as_ref($piece)),)* None] {
            if let Some(piece) = piece { stream.feed(piece) } else { stream.close() }
            let mut given = Vec::new();
            loop {
                match stream.next($($context),*) {
                    Ok(None) => break,
                    Ok(Some(value)) => given.push(format!("{value:?}")),
                    Err(error) => {
                        given.push(error.to_string());
                        stream.skip_past($skip);
                    }
                }
            }
            all.push(given.join(" "));
        }
        all
    }};
}

on_engines!(a_prefix_stops_at_what_cannot_stand {
    mod g;
    context log: &mut Vec<u32>;
    skip " ";
    token N = r"[0-9]+";
    pub sum -> u32 = all:number ++ "+=" => { all.iter().sum() };
    number -> u32 = n:N => { log.push(n.parse()?); n.parse()? };
} {
    for (text, expected) in [("1 += 2 3", (3, 6)), ("1+=2 ?", (3, 4)), ("1 += 2 +", (3, 6)), (" 1+=2  ", (3, 5))] {
        let mut log = Vec::new();
        assert_eq!((g::prefix_sum(text, &mut log).unwrap(), log), (expected, vec![1, 2]), "{text}");
    }
    // It never goes back.
    assert_eq!(g::prefix_sum("1 += ?", &mut vec![]).unwrap_err().to_string(), "1:6: expected N, found `?`");
    let error = g::prefix_sum("1 += 99999999999 ?", &mut vec![]).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 5..16));

    let log = &mut Vec::new();
    assert_eq!(after_each!(g::stream_sum(), b"", ["1 +", "= 2", "0 3"], log), ["", "", "21", "3"]);
    assert_eq!(*log, [1, 20, 3]);
});

on_engines!(a_sentence_comes_as_soon_as_nothing_could_change_it {
    mod g;
    skip " ";
    token WORD = r"[a-zé]+";
    #[not_before(r"[0-9]")] token DOT = ".";
    pub line -> Vec<&str> = words:WORD* ("\r\n" | "\r" | ";" | DOT) => { words };
    pub sum -> Vec<&str> = WORD ++ "+";
} {
    assert_eq!(after_each!(g::stream_line(), b"", [b"a b", b"\xc3", b"\xa9;", b"c\r", b"\n", b"d.", b" "]),
        ["", "", r#"["a", "bé"]"#, "", r#"["c"]"#, "", r#"["d"]"#, ""]);
    assert_eq!(after_each!(g::stream_sum(), b"", ["a + b ", "c", "c"]), ["", r#"["a", "b"]"#, "", r#"["cc"]"#]);
});

on_engines!(a_line_end_of_layout_does_not_wait_for_the_next_line {
    mod g;
    skip r"\s+";
    layout { newline NL; not_within "(" ")"; }
    pub command -> usize = words:(r"[a-z]+" | "(" | ")")+ NL => { words.len() };
} {
    assert_eq!(after_each!(g::stream_command(), b"", ["a b ", "\n", "(\n", ")\r", "\n\n"]), ["", "2", "", "2", "", ""]);
});

on_engines!(spans_and_lines_count_from_the_start_of_the_stream {
    mod g;
    token N = r"[0-9]+";
    pub record -> (u8, std::ops::Range<usize>) = n:N ("\n" | "\r\n" | @end) at:@span => { (n.parse()?, at) };
} {
    let given = after_each!(g::stream_record(), b"\n", ["\u{feff}1\n2x", "yz 3\r", "\n300\n", b"4\xff\n", "\u{feff}5\n6"]);
    assert_eq!(given, [
        "(1, 3..5)",
        "2:2: expected `\\n`, `\\r\\n` or end of input, found `xyz `",
        "3:1: number too large to fit in target type",
        "4:2: the byte 0xff is not UTF-8 here",
        "5:1: expected N, found `\\u{feff}`",
        "(6, 25..26)",
    ]);

    // So many that the buffer moves.
    let mut stream = g::stream_record();
    for count in 0..30_000 {
        stream.feed(if count % 2 == 0 { b"12\r" } else { b"\n3\n" });
        while stream.next().unwrap().is_some() {}
    }
    stream.feed(b"7\n8?\n");
    assert_eq!(stream.next().unwrap(), Some((7, 90_000..90_002)));
    assert_eq!(stream.next().unwrap_err().to_string(), "30002:2: expected `\\n`, `\\r\\n` or end of input, found `?`");
});

on_engines!(raw_bytes_can_be_taken_between_sentences {
    mod g;
    pub length -> usize = n:r"[0-9]+" ":" => { n.parse()? };
} {
    let (mut stream, mut input) = (g::stream_length(), &b"2:\xff\xc31:"[..]);
    assert!(stream.fill(|buffer| std::io::Read::read(&mut input, &mut buffer[..3])).unwrap());
    assert_eq!((stream.next().unwrap(), stream.take(2)), (Some(2), None));
    assert!(stream.fill(|buffer| std::io::Read::read(&mut input, buffer)).unwrap());
    assert_eq!(stream.take(2), Some(&b"\xff\xc3"[..]));
    assert_eq!(stream.next().unwrap(), Some(1));
    assert_eq!(stream.fill(|_| Err("broken")), Err("broken"));
    assert_eq!([(); 2].map(|()| stream.fill(|_| Ok::<_, ()>(0))), [Ok(true), Ok(false)]);
    let _: &dyn Send = &stream;
});

on_engines!(a_sentence_has_a_limit {
    #![bytes]
    mod g;
    #[counted(decimal)] token BULK = r"\$([0-9]+):";
    pub line -> usize = text:(r"[a-z]+" | BULK) "\n" => { text.len() };
} {
    let limited = || {
        let mut stream = g::stream_line();
        stream.max_sentence(8);
        stream
    };
    let too_long = "2:9: the sentence that starts at 2:1 is longer than 8 bytes";
    assert_eq!(after_each!(limited(), b"\n", ["abcdefg\nabcdefgh\na\n"]), [format!("7 {too_long} 1"), String::new()]);
    assert_eq!(after_each!(limited(), b"\n", ["abcdefg\n", "abcdefghijkl", "mn", "\na\n"]), ["7", too_long, "", "1", ""]);
    let counted = "1:1: the count in `$900:` makes the sentence longer than 8 bytes";
    assert_eq!(after_each!(limited(), b"\n", ["$900:"]), [counted, ""]);

    // Whether the token has come or can stand makes no difference. What it counts is never read as sentences.
    let counted = "1:2: the count in `$5:` makes the sentence longer than 8 bytes";
    assert_eq!(after_each!(limited(), b"", ["a$5:b\nc\ndxy\n"]), [format!("{counted} 2"), String::new()]);
    assert_eq!(after_each!(limited(), b"", ["a$5:", "b\nc", "\ndxy\n"]), [counted, "", "2", ""]);

    let mut stream = g::stream_line();
    stream.feed(b"$67108864:");
    assert_eq!(stream.next().unwrap_err().kind(), ErrorKind::TooLong);
});

on_engines!(no_sentence_is_empty_and_no_error_comes_twice {
    mod g;
    skip " ";
    pub list -> usize = all:"a"* => { all.len() };
} {
    assert_eq!(g::prefix_list(" ?").unwrap(), (0, 0));
    let error = "1:4: expected `a` or end of input, found `?`";
    assert_eq!(after_each!(g::stream_list(), b"", ["a a? a  "]), [format!("2 {error}"), "1".into()]);
});

on_engines!(tests_decide_where_a_sentence_ends, [lr] {
    mod g;
    context units: &mut Vec<String>;
    skip " ";
    token NAME = r"[a-z]+";
    token UNIT = name:NAME if { units.iter().any(|unit| unit == name) };
    pub item -> String = "unit" name:NAME ";" => { units.push(name.into()); name.into() } | (r"[0-9]+" UNIT* | NAME "!") all:@text => { all.into() };
} {
    let units = &mut vec!["m".to_owned()];
    assert_eq!(g::prefix_item("1 m m s", units).unwrap(), ("1 m m".into(), 5));
    let given = after_each!(g::stream_item(), b"", ["1 m s! unit s", "; 2 s", " m 3"], units);
    assert_eq!(given, [r#""1 m" "s!""#, r#""s""#, r#""2 s m""#, r#""3""#]);
});

on_engines!(a_quote_may_join_lines, [lr] {
    mod g;
    pub record -> Vec<&str> = r"[a-z]+|'[^']*'" ++ "," "\n";
} {
    let given = after_each!(g::stream_record(), b"\n", ["a\n'b\n", "c',d\n?'\n'e\nf", "'\n"]);
    let error = r#"4:1: expected /[a-z]+|'[^']*'/, found `?`"#;
    assert_eq!(given, [r#"["a"]"#, &format!(r#"["'b\nc'", "d"] {error}"#), r#"["'e\nf'"]"#, ""]);
});

on_engines!(a_sentence_whose_action_fails_is_not_read_again {
    mod g;
    context log: &mut Vec<u8>;
    pub list -> usize = all:number ++ "," ";" => { all.len() };
    number -> () = digits:r"[0-9]+" => { log.push(digits.parse()?) };
} {
    for skip in [&b""[..], b",", b";"] {
        let log = &mut Vec::new();
        let given = after_each!(g::stream_list(), skip, ["1,300,5,6;7;"], log);
        assert_eq!(given, ["1:3: number too large to fit in target type 1", ""]);
        assert_eq!(*log, [1, 7]);
    }
});

on_engines!(text_that_is_never_closed_is_read_only_so_often, [lr] {
    mod g;
    skip r"\s+";
    #[until("*/")] skip "/*";
    pub name = r"[a-z]+" ";";
} {
    let errors = |count| after_each!(g::stream_name(), b"\n", [&"/* a;\n".repeat(count)])[1].matches("`/*`").count();
    assert_eq!([errors(3), errors(10_000)], [3, 17]);
});
