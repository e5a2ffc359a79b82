//! Describes a name: how it is declared, its docs, the tokens that start it, and a shortest example.

use super::analysis::Reading;
use super::index::{Sort, Stance};
use super::navigation::Found;
use grammar_core::cfg::{Cfg, RuleId, Sets, Shortest, Symbol, TokenId};
use grammar_core::explain::{Demand, Subject};

/// How many tokens a list or an example shows.
const MAX_SHOWN: usize = 40;

/// The Markdown for a declaration in the grammar that has been read.
pub fn hover((piece, mention): Found, reading: &Reading) -> String {
    let (item, text, grammar) = (&piece.part().index.items[mention.item], piece.file.text.as_str(), &reading.grammar);
    let is_rule = mention.stance == Stance::Declares(Sort::Rule);
    let end = item.sign.as_ref().filter(|_| is_rule).map_or(item.span.end, |sign| sign.start);
    let mut head = text[item.head..end].trim_end().to_owned();
    if is_rule && !head.contains("->") {
        let has_template = grammar.rules.iter().any(|rule| rule.name.text == mention.name && rule.has_template());
        head += if has_template { " -> Output<'input>" } else { " -> ()" };
    }
    let mut paragraphs = vec![format!("```rust\n{head}\n```"), item.docs.trim_end().to_owned()];
    if let Some(lowered) = grammar_core::lower_remainder(grammar) {
        let (cfg, lexer) = (&lowered.cfg, grammar_core::lexer::build(&lowered.cfg).ok());
        let subject = Subject { grammar, cfg, lexer: lexer.as_ref(), demand: Demand::Any };
        let mut rules =
            cfg.rules.entries().filter(|(_, rule)| rule.kind.is_some() && rule.plain_name() == mention.name);
        if let Some((id, rule)) = rules.next() {
            paragraphs.extend((rule.name != mention.name).then(|| format!("As {}:", code(&rule.name))));
            paragraphs.extend([first_tokens(cfg, id), example(&subject, Symbol::Rule(id))]);
        } else if let Some((id, _)) =
            cfg.tokens.entries().find(|(_, it)| it.written == mention.name && !it.is_virtual())
        {
            paragraphs.push(example(&subject, Symbol::Token(id)));
        }
    }
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n\n")
}

fn first_tokens(cfg: &Cfg, rule: RuleId) -> String {
    let first = &Sets::new(cfg).first[rule];
    let mut names: Vec<_> = first.iter().map(|token| code(&cfg.tokens[token].written)).collect();
    names.sort();
    if names.len() > MAX_SHOWN {
        names.splice(MAX_SHOWN.., [format!("and {} more", first.len() - MAX_SHOWN)]);
    }
    if names.is_empty() { String::new() } else { format!("First tokens: {}", names.join(", ")) }
}

fn example(subject: &Subject, symbol: Symbol) -> String {
    let (shortest, mut tokens, mut pending) = (Shortest::new(subject.cfg), Vec::<TokenId>::new(), vec![symbol]);
    while let Some(symbol) = pending.pop_if(|_| tokens.len() < MAX_SHOWN) {
        match symbol {
            Symbol::Token(token) => tokens.push(token),
            Symbol::Rule(rule) => {
                let production = shortest.production[rule].filter(|_| shortest.length[rule] > 0);
                pending.extend(production.iter().flat_map(|&id| subject.cfg.productions[id].symbols.iter().rev()));
            }
        }
    }
    let more = if shortest.length_of(&[symbol]) > tokens.len() { " …" } else { "" };
    match subject.input(&tokens, None) {
        _ if tokens.is_empty() && !more.is_empty() => String::new(),
        _ if tokens.is_empty() => "Shortest example: the empty text".to_owned(),
        text => format!("Shortest example: {}{more}", code(&text)),
    }
}

/// `text` as code in Markdown, whatever backticks it holds.
fn code(text: &str) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let (ticks, space) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{ticks}{space}{text}{space}{ticks}")
}
