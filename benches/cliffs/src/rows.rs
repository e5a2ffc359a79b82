//! The parsers that are compared, and how much each may cost.

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

/// A JSON text.
pub struct Input {
    valid: String,
    /// The same, with a last byte that cannot stand there.
    broken: String,
}

impl Input {
    pub fn new(text: &str) -> Self {
        let valid = text.trim_end().to_owned();
        let mut broken = valid.clone();
        broken.pop();
        broken.push(':');
        Self { valid, broken }
    }

    pub fn size(&self) -> usize {
        self.valid.len()
    }
}

pub struct Row {
    pub name: &'static str,
    pub change: &'static str,
    pub engine: &'static str,
    /// The most that it may cost, in multiples of [`PLAIN`].
    pub limit: Option<f64>,
    /// Parses, and tells whether the answer is the right one.
    pub run: fn(&Input) -> bool,
}

/// What is counted in every run, and so is subtracted.
pub const LOAD: Row = Row { name: "load", change: "No parser", engine: "", limit: None, run: |_| true };

pub const PLAIN: Row = Row {
    name: "plain",
    change: "None",
    engine: plain::ENGINE,
    limit: None,
    run: |input| plain::parse_value(&input.valid).is_ok(),
};

pub const CHANGES: [Row; 10] = [
    Row {
        name: "lr",
        change: "`lr`",
        engine: plain_lr::ENGINE,
        limit: None,
        run: |input| plain_lr::parse_value(&input.valid).is_ok(),
    },
    Row {
        name: "mode",
        change: "A lexer mode that the input never enters",
        engine: mode::ENGINE,
        limit: Some(1.3),
        run: |input| mode::parse_value(&input.valid).is_ok(),
    },
    Row {
        name: "keywords",
        change: "100 more alternatives with keywords",
        engine: keywords::ENGINE,
        limit: Some(1.3),
        run: |input| keywords::parse_value(&input.valid).is_ok(),
    },
    Row {
        name: "states",
        change: "`lr` with 200 such alternatives",
        engine: states::ENGINE,
        limit: Some(2.0),
        run: |input| states::parse_value(&input.valid).is_ok(),
    },
    Row {
        name: "conflict",
        change: "`glr` with a conflict that the input never meets",
        engine: conflict::ENGINE,
        limit: Some(2.5),
        run: |input| conflict::parse_value(&input.valid).is_ok(),
    },
    Row {
        name: "recover",
        change: "`recover_*` on valid input",
        engine: plain::ENGINE,
        limit: Some(2.5),
        run: |input| plain::recover_value(&input.valid).errors.is_empty(),
    },
    Row {
        name: "tree",
        change: "`tree_*`",
        engine: plain::ENGINE,
        limit: Some(4.0),
        run: |input| plain::tree_value(&input.valid).errors().is_empty(),
    },
    Row {
        name: "error",
        change: "`parse_*` with an error in the last byte",
        engine: plain::ENGINE,
        limit: Some(5.0),
        run: |input| plain::parse_value(&input.broken).is_err_and(|error| error.span().end == input.broken.len()),
    },
    Row {
        name: "contextual",
        change: "`#![contextual]`",
        engine: contextual::ENGINE,
        limit: None,
        run: |input| contextual::parse_value(&input.valid).is_ok(),
    },
    Row {
        name: "layout",
        change: "`layout`, with all line ends but one in brackets",
        engine: layout::ENGINE,
        limit: None,
        run: |input| layout::parse_line(&input.valid).is_ok(),
    },
];
