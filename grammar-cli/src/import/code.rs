//! Finds where code ends, without being misled by the braces in its strings and comments.

use unscanny::Scanner;

/// Takes the rest of a `/* … */`.
pub(super) fn block_comment(input: &mut Scanner) -> Result<(), String> {
    input.eat_until("*/");
    if input.eat_if("*/") { Ok(()) } else { Err("this comment has no `*/`".to_owned()) }
}

/// Takes the rest of a `%{ … %}`.
pub(super) fn prologue(input: &mut Scanner) -> Result<(), String> {
    while !input.eat_if("%}") {
        piece_of_c(input).ok_or("this `%{` has no `%}`")?;
    }
    Ok(())
}

/// Takes the rest of a `{ … }` in C or its kin.
pub(super) fn c_block(input: &mut Scanner) -> Result<(), String> {
    let mut depth = 1usize;
    while depth > 0 {
        if input.eat_if('{') || input.eat_if("<%") {
            depth += 1;
        } else if input.eat_if('}') || input.eat_if("%>") {
            depth -= 1;
        } else if !input.eat_if("<<") {
            piece_of_c(input).ok_or("this `{` has no `}`")?;
        }
    }
    Ok(())
}

/// Takes a comment, a string, a character literal, a word or one character.
fn piece_of_c(input: &mut Scanner) -> Option<()> {
    match input.eat()? {
        '/' if input.eat_if('*') => block_comment(input).ok()?,
        '/' if input.eat_if('/') => {
            while input.eat_until('\n').ends_with('\\') {
                input.eat()?;
            }
        }
        quote @ ('"' | '\'') => {
            // A stray quote, as in `#error don't`, spoils no more than its line.
            while !input.at('\n') && !input.eat_if(quote) {
                input.eat_if('\\');
                input.eat()?;
            }
        }
        '0'..='9' => _ = input.eat_while(|c: char| c.is_ascii_alphanumeric() || c == '\''),
        c if c.is_ascii_alphabetic() => _ = input.eat_while(|c: char| c.is_ascii_alphanumeric() || c == '_'),
        _ => {}
    }
    Some(())
}

/// Takes the rest of a `{ … }` in Rust.
pub(super) fn rust_block(input: &mut Scanner) -> Result<(), String> {
    let mut depth = 1usize;
    while depth > 0 {
        depth = depth + usize::from(input.at('{')) - usize::from(input.at('}'));
        piece_of_rust(input).ok_or("this `{` has no `}`")?;
    }
    Ok(())
}

/// Takes a comment, a string, a character literal or one character.
fn piece_of_rust(input: &mut Scanner) -> Option<()> {
    match input.eat()? {
        '/' if input.eat_if('/') => _ = input.eat_until('\n'),
        '/' if input.eat_if('*') => {
            let mut depth = 1usize;
            while depth > 0 {
                if input.eat_if("/*") {
                    depth += 1;
                } else if input.eat_if("*/") {
                    depth -= 1;
                } else {
                    input.eat()?;
                }
            }
        }
        'r' if input.after().trim_start_matches('#').starts_with('"') => {
            let closer = format!("\"{}", input.eat_while('#'));
            input.eat();
            input.eat_until(closer.as_str());
            input.eat_if(closer.as_str()).then_some(())?;
        }
        // Any other `'` starts a lifetime.
        quote @ ('"' | '\'') if quote == '"' || input.at('\\') || input.scout(1) == Some('\'') => {
            while !input.eat_if(quote) {
                input.eat_if('\\');
                input.eat()?;
            }
        }
        _ => {}
    }
    Some(())
}

/// Takes a Rust type, up to the `:` after it.
pub(super) fn rust_type(input: &mut Scanner) -> Result<(), String> {
    input.eat_until(':');
    while input.eat_if("::") {
        input.eat_until(':');
    }
    if input.done() { Err("this `->` has no `:` after its type".to_owned()) } else { Ok(()) }
}
