//! `#[cfg(…)]`.

use super::cursor::{Cursor, MAX_NESTING, Read};
use crate::CfgOption;
use crate::rust::{is_identifier, unraw};
use grammar_cfg::{Diagnostic, SpanRange};
use proc_macro2::{Delimiter, TokenStream};

/// What the conditions of one grammar are tested against.
#[derive(Default)]
pub(super) struct Conditions {
    /// The options that are set.
    pub set: Vec<CfgOption>,
    /// Those that have been asked about.
    pub asked: Vec<(CfgOption, TokenStream)>,
}

impl Conditions {
    /// Takes each `#[cfg]` out of the attributes that come next, and says whether all hold.
    pub fn strip(&mut self, cursor: &mut Cursor) -> Read<bool> {
        let (start, mut verdict) = (cursor.position, Ok(true));
        while cursor.is_punct(0, "#")
            && let Some(brackets) = cursor.peek_group(1)
        {
            let mut inside = Cursor::inside(&brackets);
            if inside.eat_word("cfg") {
                let holds = self.only(&mut inside, "cfg", 0).and_then(|holds| inside.expect_end("`]`").map(|()| holds));
                verdict = verdict.and_then(|earlier| Ok(holds? && earlier));
                cursor.remove(2);
            } else {
                cursor.position += 2;
            }
        }
        cursor.position = start;
        verdict
    }

    /// Every option is looked at, even once the result is known, so that the macro asks for all at once.
    fn condition(&mut self, cursor: &mut Cursor, depth: usize) -> Read<bool> {
        let (start, span) = (cursor.position, cursor.span());
        if cursor.is_ident(0) && cursor.is_group(1, Delimiter::Parenthesis) {
            return match &*cursor.ident(CONDITION)?.to_string() {
                _ if depth == MAX_NESTING => {
                    Err(Diagnostic::error(span, format!("this is nested more than {MAX_NESTING} deep")))
                }
                "all" => Ok(!self.list(cursor, depth + 1)?.contains(&false)),
                "any" => Ok(self.list(cursor, depth + 1)?.contains(&true)),
                "not" => Ok(!self.only(cursor, "not", depth + 1)?),
                name => Err(Diagnostic::error(span, format!("there is no condition `{name}(…)`"))
                    .help("conditions are joined by `all(…)`, `any(…)` and `not(…)`")),
            };
        }
        if let Some(constant) = [true, false].into_iter().find(|constant| cursor.eat_word(&constant.to_string())) {
            return Ok(constant);
        }
        let option = option(cursor)?;
        if self.asked.iter().all(|(asked, _)| *asked != option) {
            self.asked.push((option.clone(), cursor.taken_since(start)));
        }
        Ok(self.set.contains(&option))
    }

    /// The conditions in the parentheses that come next.
    fn list(&mut self, cursor: &mut Cursor, depth: usize) -> Read<Vec<bool>> {
        let parentheses = cursor.group(Delimiter::Parenthesis).ok_or_else(|| cursor.expected("`(`"))?;
        let (mut inside, mut results) = (Cursor::inside(&parentheses), Vec::new());
        while !inside.at_end() {
            results.push(self.condition(&mut inside, depth)?);
            if !inside.eat(",") {
                inside.expect_end("`,` or `)`")?;
            }
        }
        Ok(results)
    }

    /// The one condition that the word `name` is given.
    fn only(&mut self, cursor: &mut Cursor, name: &str, depth: usize) -> Read<bool> {
        let [holds] = *self.list(cursor, depth)? else {
            let error = Diagnostic::error(cursor.previous_span(), format!("`{name}` takes one condition"));
            return Err(error.help("join several by `all(…)` or `any(…)`"));
        };
        Ok(holds)
    }
}

const CONDITION: &str = "a condition, such as `feature = \"name\"`";

fn option(cursor: &mut Cursor) -> Read<CfgOption> {
    let (span, name) = (cursor.span(), cursor.ident(CONDITION)?);
    if !is_identifier(&name) {
        return Err(Diagnostic::error(span, format!("expected {CONDITION}, found the keyword `{name}`")));
    }
    let value = if cursor.eat("=") { Some(cursor.string("a string")?.value) } else { None };
    Ok(CfgOption { name: unraw(&name), value })
}

/// Reads an option as rustc's `--cfg` takes it: `name`, or `name="value"`.
pub fn parse_cfg_option(text: &str) -> Option<CfgOption> {
    let mut cursor = Cursor::new(text.parse().ok()?, Vec::new(), SpanRange::default());
    option(&mut cursor).ok().filter(|_| cursor.at_end())
}
