//! No input overflows a stack of 512 KiB.

use grammar_runtime::ErrorKind;

const MILLION: usize = 1_000_000;

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(512 << 10).spawn(test).unwrap().join().unwrap();
}

fn nested(depth: usize) -> String {
    "[".repeat(depth) + &"]".repeat(depth)
}

pub enum Json<'input> {
    Text(&'input str),
    Array(Vec<Json<'input>>),
    Object(Vec<(&'input str, Json<'input>)>),
}

impl Json<'_> {
    fn height(&self) -> usize {
        match self {
            Json::Text(text) => text.len().min(1),
            Json::Array(items) => 1 + items.first().map_or(0, Json::height),
            Json::Object(members) => 1 + members.first().map_or(0, |member| member.1.height()),
        }
    }
}

on_engines!(nesting {
    mod g;
    token STRING = r#""[^"]*""#;
    pub value -> Json<'input>
        = "[" items:value ** "," "]" => { Json::Array(items) }
        | "{" members:(STRING ":" value) ** "," "}" => { Json::Object(members) }
        | text:STRING => { Json::Text(text) };
    pub depth -> usize = "[" inner:depth? "]" => { inner.unwrap_or(0) + 1 };
} {
    on_a_small_stack(|| {
        assert_eq!(g::parse_value(&nested(500)).ok().unwrap().height(), 500);
        assert_eq!(g::parse_depth(&nested(90_000)).unwrap(), 90_000);
        let deep = nested(100_000);
        let expected = if g::ENGINE == "descent" { Err(ErrorKind::TooDeep) } else { Ok(100_000) };
        assert_eq!(g::parse_depth(&deep).map_err(|error| error.kind()), expected);
        assert!(g::parse_value(&"[{\"a\":".repeat(50_000)).is_err());
    });
});

on_engines!(deep_trees_and_outputs_print_and_drop, [lr] {
    mod g;
    pub s = "[" inner:s? "]" => ["(" inner ")"];
} {
    on_a_small_stack(|| {
        let text = nested(100_000);
        let (tree, output) = (g::tree_s(&text), g::parse_s(&text).unwrap());
        assert!(tree.errors().is_empty() && tree.sexpr().len() > text.len() && format!("{tree:?}").len() > text.len());
        assert!(output.to_string().len() == text.len() && format!("{output:?}").len() >= text.len());
        assert_eq!(g::tree_s(&text[..100_000]).errors().len(), 1);
    });
});

on_engines!(a_list_is_never_nesting {
    mod g;
    precedence { right "^"; right "-"; }
    pub direct -> usize = "a" rest:direct => { rest + 1 } | => { 0 };
    pub mutual -> usize = "a" rest:other? => { rest.unwrap_or(0) + 1 };
    other -> usize = "b" rest:mutual @{ assert!(*rest > 0) } => { rest + 1 };
    pub power -> usize = a:power "^" b:power => { a + b } | "-" a:power => { a + 1 } | "1" => { 1 } | "(" power ")";
} {
    on_a_small_stack(|| {
        assert_eq!(g::parse_direct(&"a".repeat(MILLION)).unwrap(), MILLION);
        assert_eq!(g::parse_mutual(&("ab".repeat(MILLION / 2) + "a")).unwrap(), MILLION + 1);
        assert_eq!(g::parse_power(&("1^".repeat(MILLION - 1) + "1")).unwrap(), MILLION);
        let last = format!("{}1{}", "(".repeat(500), ")".repeat(500));
        assert_eq!(g::parse_power(&("-".repeat(100_000) + &last)).unwrap(), 100_001);
        assert_eq!(g::parse_power(&"1^".repeat(100_000)).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    });
});

on_engines!(max_depth_from_both_sides {
    #![max_depth(10)]
    mod g;
    pub nest = "[" nest* "]";
    pub left = left "+" "1" | "1";
    pub right = "1" "^" right | "1";
} {
    on_a_small_stack(|| {
        let kind = |result: Result<(), grammar_runtime::Error>| result.err().map(|error| error.kind());
        for (depth, expected) in [(10, None), (11, Some(ErrorKind::TooDeep)), (50_000, Some(ErrorKind::TooDeep))] {
            assert_eq!(kind(g::parse_nest(&nested(depth))), expected);
            assert_eq!(kind(g::parse_left(&vec!["1"; depth].join("+"))), expected);
            assert_eq!(kind(g::parse_right(&vec!["1"; depth].join("^"))), expected);
            assert_eq!(g::recover_nest(&nested(depth)).value.is_some(), expected.is_none());
        }
        assert_eq!(kind(g::parse_nest(&format!("[{}]", nested(9).repeat(100)))), None);
        assert_eq!(kind(g::parse_nest(&(nested(11) + "]"))), Some(ErrorKind::UnexpectedToken));
    });
});

on_engines!(large_values_do_not_overflow_the_stack {
    mod g;
    pub s -> [u8; 4096] = "[" mut a:s "]" => { a[0] = 1; a } | "-" s | "." => { [0; 4096] };
} {
    on_a_small_stack(|| {
        let result = g::parse_s(&format!("{}.{}", "[".repeat(5000), "]".repeat(5000)));
        assert_eq!(result.unwrap()[0], 1);
        assert!(g::parse_s(&("-".repeat(5000) + ".")).is_ok());
    });
});

on_engines!(a_list_that_may_end_after_each_item_is_linear, [glr] {
    mod g;
    pub list -> usize = "[" n:items ","? "]" | "{" n:items "," "x" "," "!" "}";
    items -> usize = "x" "," n:items => { n + 1 } | "x" => { 1 };
} {
    let items = "x,".repeat(100_000);
    assert_eq!(g::parse_list(&format!("[{items}]")).unwrap(), 100_000);
    assert_eq!(g::parse_list(&format!("[{items}x]")).unwrap(), 100_001);
    assert_eq!(g::parse_list(&format!("{{{items}x,!}}")).unwrap(), 100_000);
    assert_eq!(g::parse_list(&format!("[{items},]")).unwrap_err().kind(), ErrorKind::UnexpectedToken);
});

on_engines!(paths_from_one_source_along_a_right_recursive_rule_are_linear, [glr] {
    mod g;
    pub s = "x" t | "x";
    t = s;
} {
    let query = g::query_s((0..50_000).map(|vertex| (vertex, "x", vertex + 1))).sources([0]);
    assert!(query.pairs().into_iter().eq((1..=50_000).map(|end| (0, end))));
    assert_eq!(query.witnesses().nth(2).unwrap().edges, [0, 1, 2]);
});
