//! What each command prints, and how it ends.

use crate::tool::{METHODS, on, parse, run, save};
use std::io::Read;
use std::process::{Command, Stdio};

const SUMS: &str = r#"skip r"\s+"; token N = r"[0-9]+"; pub sum = sum "+" term | term; term = N | "(" sum ")";"#;
const MARKUP: &str = include_str!("../markup.grammar");

#[test]
fn check_says_the_engine_and_why() {
    assert!(on("check", SUMS, "").ok().contains("engine: descent, because it is the first choice"));
    assert!(on("check", SUMS, "--engine glr").ok().contains("engine: glr, because --engine asks for it"));
    let not_ll = r#"s = a | b; a = "a" a "b" | "a" "b"; b = "a" b "c" | "a" "c";"#;
    assert!(on("check", not_ll, "").ok().contains("engine: lr, because recursive descent cannot run the grammar"));
    on("check", not_ll, "--engine descent").fails(1, "g.grammar:1:");
    on("check", r#"e = e "+" e | "n";"#, "").fails(1, "ambiguous");
    on("check", r#"s = "a"; t = "b";"#, "").fails(0, "warning: the rule `t` is never used");
}

#[test]
fn a_rust_file_is_searched_for_grammars() {
    let rust =
        "// grammar! { é }\nmod m { rt::grammar! { mod one; s = \"a\"; } }\nfn f() { grammar!(mod two; s = tt;); }";
    let file = save("two.rs", rust);
    run(&["check", &file]).fails(2, "pick one with --name: one, two");
    run(&["check", &file, "--name", "three"]).fails(2, "only: one, two");
    run(&["check", &file, "--name", "two"]).fails(1, "two.rs:3:32");
    assert!(run(&["check", &file, "--name", "one"]).ok().contains("ok"));
    run(&["check", &save("none.rs", "fn main() {}")]).fails(1, "has no `grammar!`");
}

#[test]
fn wrong_calls_end_with_status_2() {
    run(&["check", "no such file"]).fails(2, "cannot read no such file");
    run(&["prase"]).fails(2, "parse");
    run(&["parse", "-", "-"]).fails(2, "cannot both be");
    parse(SUMS, "1", "--method earley").fails(2, "the methods are descent");
    parse(SUMS, "1", "--method lexer").fails(2, "there is no method");
    parse(SUMS, "1", "--rule trem").fails(2, "`term`");
    let file = save("g.grammar", SUMS);
    run(&["report", &file, "-o", &file]).fails(2, "would overwrite");
}

#[test]
fn no_command_panics_on_a_broken_grammar() {
    for grammar in ["", "skip \" \";", "s = ", "s = \"a", "s = s;", "s = t;", "l<X> = X;", "s = r\"(\";", "s = @error;"]
    {
        for command in ["check", "table", "rewrite", "generate", "report"] {
            let ran = on(command, grammar, "");
            assert!(ran.status == 0 || ran.status == 1 && ran.err.contains("error"), "{command} {grammar}: {ran:?}");
        }
        for method in METHODS {
            assert_eq!(parse(grammar, "a", &format!("--method {method}")).status, 1, "{method} {grammar}");
            assert!(on("table", grammar, &format!("--method {method}")).status <= 1, "{method} {grammar}");
        }
    }
}

#[test]
fn every_command_has_examples_and_completions() {
    let script = run(&["completions", "bash"]).out;
    for command in ["check", "analyze", "table", "parse", "rewrite", "generate", "paths", "import", "report"] {
        assert!(run(&[command, "--help"]).ok().contains(&format!("  grammar {command} ")), "{command}");
        assert!(script.contains(command));
    }
    assert!(script.contains("operator_precedence"));
}

#[test]
fn trees_tokens_and_traces() {
    assert_eq!(parse(SUMS, "1+2", "").ok(), "sum\n  sum\n    term\n      N \"1\"\n  \"+\"\n  term\n    N \"2\"");
    assert_eq!(parse(SUMS, "(1)", "--rule term --show sexpr").ok(), r#"(term "(" (sum (term "1")) ")")"#);
    assert_eq!(parse(SUMS, "1 +\n+", "--show tokens").ok(), "1:1  N    \"1\"\n1:3  \"+\"  \"+\"\n2:1  \"+\"  \"+\"");
    parse(SUMS, "1 §", "--show tokens").fails(1, "input.txt:1:3");
    let trace = "\
Stack     Input  Action
0         N $    shift 1
0 N 1     $      reduce 3: term → N
0 term 4  $      reduce 2: sum → term
0 sum 3   $      accept";
    assert_eq!(parse(SUMS, "1", "--method slr --show trace").ok(), trace);
    let matrix = parse(SUMS, "1+2", "--method transition_matrix --show trace");
    assert!(matrix.ok().contains("[$] [◊ +]      term term"), "{}", matrix.out);
}

#[test]
fn a_method_that_cannot_follow_precedence_says_so() {
    let grammar = r#"precedence { left "-"; left "*"; right NEG; } e = e "-" e | e "*" e | #[prec(NEG)] "-" e | "n";"#;
    parse(grammar, "n", "--method unger").fails(1, "cannot follow");
    parse(grammar, "n", "--method operator_precedence").fails(1, "does not apply");
    let tree = r#"(e (e (e "-" (e "n")) "*" (e "n")) "-" (e "n"))"#;
    assert_eq!(parse(grammar, "-n*n-n", "--method transition_matrix --show sexpr").ok(), tree);
}

#[test]
fn limits_are_errors() {
    parse(SUMS, "1+2+3", "--method unger --steps 10").fails(1, "gave up after 10 steps");
    let shallow = format!("#![max_depth(3)] {SUMS}");
    for method in ["", "--method glr", "--method lalr"] {
        assert_eq!(parse(&shallow, "1+2", method).status, 0);
        parse(&shallow, "(1)", method).fails(1, "deep");
    }
    let cyclic = r#"#![engine(glr)] s = s | "a";"#;
    assert!(parse(cyclic, "a", "--show count").ok().starts_with("infinite"));
    assert_eq!(parse(cyclic, "a", "--show all").ok().lines().count(), 100);
    parse(cyclic, "a", "--method top_down").fails(1, "does not apply");
}

#[test]
fn deep_input_needs_no_native_stack() {
    let grammar = r#"s = "(" inner:s ")" => ["<" inner] | x:"x" => [x];"#;
    let input = format!("{}x{}", "(".repeat(12_000), ")".repeat(12_000));
    let small_stack = std::thread::Builder::new().name("deep".into()).stack_size(512 << 10);
    let work = move || {
        for method in
            ["descent", "lalr", "glr", "brnglr", "operator_precedence", "transition_matrix", "top_down", "unger"]
        {
            assert_eq!(parse(grammar, &input, &format!("--method {method} --show right-parse")).ok().len(), 24_001);
        }
        assert_eq!(parse(grammar, &input, "--show output").ok().len(), 12_001);
        assert!(parse(grammar, &input, "").ok().contains("[12001] \"x\""));
    };
    small_stack.spawn(work).unwrap().join().unwrap();
}

#[test]
fn output_runs_templates_and_no_rust() {
    let grammar = r#"skip " "; s = xs:word* n:"!"? t:@text => [n xs "|" t]; word = w:r"[a-z]+" => [w ","];"#;
    assert_eq!(parse(grammar, " a b !", "--show output").ok(), "!a,b,|a b !");
    parse(r#"s -> u8 = "a" => { 1 };"#, "a", "--show output").fails(1, "depends on Rust");
    parse(SUMS, "1", "--show output").fails(1, "has no output");
}

#[test]
fn an_extern_grammar_reads_the_names_of_its_tokens() {
    let grammar = r#"extern Tok { "+" = Tok::Plus; N -> i64 = Tok::Number(n) => { n }; } sum = sum "+" N | N;"#;
    assert_eq!(parse(grammar, "N + N", "--show sexpr").ok(), r#"(sum (sum "N") "+" "N")"#);
    parse(grammar, "N + 1", "").fails(1, "names of its tokens");
    assert_eq!(on("generate", &on("rewrite", grammar, "").out, "--all --count 2").ok(), "N\nN + N");
}

#[test]
fn every_way_to_save_a_file_reads_the_same() {
    let (grammar, input) = ("skip \"\n\";\ntoken LINE = r\".+\";\ns = LINE*;\n", "één\ntwo\n");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
    let variants = |text: &str| -> [Vec<u8>; 4] {
        let (crlf, bom) = (text.replace('\n', "\r\n"), format!("\u{feff}{text}"));
        [utf16(&crlf, u16::to_le_bytes), utf16(text, u16::to_be_bytes), crlf.into(), bom.into()]
    };
    for (saved_grammar, saved_input) in variants(grammar).into_iter().zip(variants(input)) {
        let (file, text) = (save("saved.grammar", saved_grammar), save("saved.txt", saved_input));
        for show in ["tree", "tokens"] {
            assert_eq!(
                run(&["parse", &file, &text, "--show", show]).ok(),
                parse(grammar, input, &format!("--show {show}")).ok()
            );
        }
    }
    parse(grammar, b"caf\xe9", "").fails(1, "code page");
    assert_eq!(parse(grammar, "a\r\n", "--exact --show sexpr").ok(), r#"(s "a\r")"#);
    assert_eq!(parse(r#"s = "a" "\r\n";"#, "a\r\n", "--show sexpr").ok(), r#"(s "a" "\r\n")"#);
    parse(r#"skip "\n"; s = "a";"#, "a\r\n", "").fails(0, "a generated parser would lex differently");
}

#[test]
fn rewrite_marks_the_actions_and_keeps_the_lexer() {
    let text = on("rewrite", SUMS, "").out;
    assert!(text.contains(r#""+" term /* 1 */ sum_rest"#) && text.contains("//   1: sum = sum \"+\" term"), "{text}");
    let grammar = r#"#![ignore_case] skip " "; #[until("*)", nested)] skip "(*"; #[also("get")] token ID = r"[a-z]+";
        #[push(text)] token OPEN = "<"; mode text { #[pop] token CLOSE = ">"; token TEXT = r"[^>]+"; }
        #[not_before("!")] token DOT = "."; precedence { nonassoc "="; }
        e = e "=" e | ID | "get" DOT | OPEN TEXT CLOSE; unused = "reserved";"#;
    let rewritten = on("rewrite", grammar, "").out;
    for (input, status) in [("GET. = (* (* *) *) <a b>", 0), ("get", 0), ("a = b = c", 1), ("reserved", 1)] {
        assert_eq!([grammar, &rewritten].map(|it| parse(it, input, "").status), [status; 2], "{input}\n{rewritten}");
    }
}

#[test]
fn generated_text_lexes_back() {
    let grammar = r#"skip r"\n"; token ID = r"[a-z]+"; #[before(">")] token HALF = ">"; token WHOLE = ">";
        #[until("]$1]")] token LONG = r"\[(=*)\["; #[push(text)] token OPEN = "'";
        mode text { #[pop] token CLOSE = "'"; token TEXT = r"[^'\\]+"; token ESCAPE = r"\\."; }
        s = item+; item = "if" ID | HALF WHOLE | LONG | OPEN (TEXT? ESCAPE)* CLOSE | @error ";";"#;
    let ran = on("generate", grammar, "--null --count 30 --max-tokens 12");
    let sentences: Vec<_> = ran.ok().split_terminator('\0').collect();
    assert_eq!(sentences.len(), 30);
    for sentence in &sentences {
        assert!(parse(grammar, sentence, "--show tokens").ok().lines().count() <= 12);
        assert_eq!(parse(grammar, sentence, "--show count").ok(), "1");
    }
    assert!([">>", "if\n", "]", "\\"].iter().all(|text| ran.out.contains(text)), "{sentences:?}");
    assert_eq!(on("generate", grammar, "--null --count 30 --max-tokens 12"), ran);
    assert_ne!(on("generate", grammar, "--null --count 30 --max-tokens 12 --seed 1"), ran);
    on("generate", r#"token ID = r"[a-z]+"; s = "." | ID ID;"#, "").fails(0, "no sentence was found that covers this");
}

#[test]
fn a_grammars_text_stays_text() {
    let page = on("report", MARKUP, "");
    let (markup, data) = page.ok().split_once("<script id=\"data\"").unwrap();
    assert!(
        !markup.contains("<script")
            && !markup.contains("<b>")
            && !markup.contains("<img")
            && !markup.contains('\u{1b}')
    );
    assert!(markup.contains("&lt;b&gt;bold") && markup.contains("&amp;amp;") && markup.contains("ambiguous"));
    assert_eq!(data.matches("</script>").count(), 2);
    let automaton = on("table", MARKUP, "--method glr --dot");
    assert!(
        [r#"[label="\\N"]"#, r#"[label="\"];"]"#, r#"[label="&amp;amp;"]"#]
            .iter()
            .all(|it| automaton.ok().contains(it))
    );
    let table = on("table", MARKUP, "--method unger --dot");
    assert!(table.ok().contains("&lt;b&gt;") && !table.out.contains("<b>"));
}

#[test]
fn the_process_is_quiet_on_a_closed_pipe_and_plain_off_a_terminal() {
    let start = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_grammar"));
        command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    };
    let mut endless = start(&["generate", &save("g.grammar", SUMS), "--all"]);
    endless.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let ended = endless.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), &*ended.stderr), (Some(0), &b""[..]));
    let refused = start(&["check", &save("bad.grammar", "s = t;")]).wait_with_output().unwrap();
    assert!(refused.status.code() == Some(1) && refused.stderr.starts_with(b"error"));
}
