//! Tells the Yacc of Bison from that of grmtools.

/// A kind of Yacc file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Dialect {
    #[default]
    Bison,
    /// Its code is Rust, a rule may have `-> Type`, and `'INT'`, `"INT"` and a declared `INT` are one token.
    Grmtools,
}

/// Directives that only grmtools has. None changes what is parsed.
pub(super) const OF_GRMTOOLS: [&str; 6] =
    ["actiontype", "avoid-insert", "epp", "expect-unused", "grmtools", "parse-generics"];

/// Whether some line of `text` starts with a directive of grmtools.
pub(super) fn has_grmtools_directive(text: &str) -> bool {
    let mut directives = text.lines().filter_map(|line| line.trim_start().strip_prefix('%'));
    directives.any(|rest| OF_GRMTOOLS.iter().any(|name| rest.replace('_', "-").starts_with(name)))
}

/// Whether some line of `text` starts as `expr -> u64:` does. A line of C can too, so this is only a hint.
pub(super) fn has_typed_rule(text: &str) -> bool {
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let is_head = |line: &str| {
        let line = line.trim_start_matches('%').trim_start();
        line.starts_with(is_in_name) && line.trim_start_matches(is_in_name).trim_start().starts_with("->")
    };
    text.lines().any(is_head) && !["%{", "%code", "%union"].into_iter().any(|of_bison| text.contains(of_bison))
}
