//! Templates and `Output`.

use grammar_runtime::Output;

on_engines!(labels_in_any_order {
    mod g;
    token W = r"[a-z]";
    pub s = a:W b:W _unused:W => [b a "-" a] | "(" xs:s* ")" mark:"!"? => [mark "<" xs ">"] | "[" s "]" | "." => [];
    pub length -> usize = s:s => { s.to_string().len() };
} {
    let output: Output<'_> = g::parse_s("([abc].(def))!").unwrap();
    assert_eq!(output.to_string(), "!<ba-a<ed-d>>");
    assert_eq!(g::parse_length("abc").unwrap(), 4);
});

// Copying the parts at each step would take some 10^11 moves.
on_engines!(joining_takes_constant_time {
    mod g;
    pub reversed = rest:reversed last:r"[a-z]" => [last rest] | => [];
    pub doubled = a:doubled "+" => [a a] | "1" => ["1"];
} {
    let output = g::parse_reversed("ab".repeat(200_000).leak()).unwrap();
    assert!(output.to_string() == "ba".repeat(200_000) && format!("{output:?}").len() >= 400_000);
    assert_eq!(g::parse_doubled("1+++").unwrap().to_string(), "11111111");
    assert!(g::parse_doubled(&format!("1{}", "+".repeat(1000))).is_ok());
});
