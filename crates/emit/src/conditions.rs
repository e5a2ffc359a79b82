//! Finds out which options of `#[cfg]` are set.
//!
//! Only the compiler knows. So a grammar that asks expands to an attribute macro, on an item with one `cfg_attr` for each
//! option. The compiler settles those first, and the macro sees which are left. That is one more expansion for any number
//! of options, and another only if they include a file that asks about more.

use grammar_cfg::Collect;
use grammar_notation::{CfgOption, Grammar, for_each_token, parse_cfg_option};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

/// What the compiler has said so far.
#[derive(Default)]
pub struct Answers {
    /// Each option that it was asked about, and the tokens for it.
    asked: Vec<(CfgOption, TokenStream)>,
    /// Those that are set.
    pub set: Vec<CfgOption>,
}

impl Answers {
    /// Reads the `questions` of [`ask`](Self::ask), and the `item` as the compiler has left it.
    pub fn read(questions: TokenStream, item: TokenStream) -> Self {
        let question = |token| match token {
            TokenTree::Group(option) => Some((parse_cfg_option(&option.stream().to_string())?, option.stream())),
            _ => None,
        };
        let (asked, mut set) = (questions.into_iter().filter_map(question).collect_vec(), Vec::new());
        for_each_token(item, &mut |token| {
            let position = token.to_string().trim_matches('"').parse::<usize>().ok();
            set.extend(position.and_then(|position| asked.get(position)).map(|(option, _)| option.clone()));
        });
        Self { asked, set }
    }

    /// The call that gets the answers which `grammar`, read from `tokens`, still lacks, if it lacks any.
    pub fn ask(&self, grammar: &Grammar, runtime: &TokenStream, tokens: &TokenStream) -> Option<TokenStream> {
        let is_new = |(option, _): &&(CfgOption, _)| self.asked.iter().all(|(asked, _)| asked != option);
        let options = self.asked.iter().chain(grammar.cfg_options.iter().filter(is_new)).map_vec(|(_, it)| it);
        let positions = (0..options.len()).map(|position| position.to_string());
        (options.len() > self.asked.len()).then(|| {
            quote! {
                #(#[cfg_attr(#options, doc = #positions)])*
                #[#runtime::__private::configured([#((#options))*] #runtime #tokens)]
                const _: () = ();
            }
        })
    }
}
