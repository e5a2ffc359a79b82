//! How the time grows on the most ambiguous of grammars. For the cube, twice the tokens take 8 times as long.

grammar_runtime::grammar! {
    #![engine(glr)]
    mod worst_case;

    skip " ";
    pub s = s s s | s s | "b";
}

pub fn run() {
    let mut last = None;
    for tokens in [100, 200, 400] {
        let text = "b ".repeat(tokens);
        let time = crate::best(5, || worst_case::forest_s(&text).expect("it is a sentence"));
        let growth = last.replace(time).map(|last| format!(", {:.1}× the last", time / last));
        println!("{tokens} tokens: {time:.1} ms{}", growth.unwrap_or_default());
    }
}

/// Builds one forest, for a tool that counts instructions or memory.
pub fn once(tokens: usize) {
    match worst_case::forest_s(&"b ".repeat(tokens)) {
        Ok(forest) => println!("{:?}", forest.root()),
        Err(error) => println!("{error}"),
    }
}
