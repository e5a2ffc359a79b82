//! How a skeleton tells its `Sink` of a reduction.

use grammar_cfg::{Cfg, Collect, Production, ProductionId, Step, Symbol};
use grammar_engine::Reduction;
use proc_macro2::TokenStream;
use quote::quote;

/// The statements for a production of any kind.
pub fn reduce(cfg: &Cfg, id: ProductionId, is_fused: bool) -> TokenStream {
    let reduced = |step: Step| if let Step::Reduce(base) = step { Some(base) } else { None };
    let bases = cfg.steps(id).into_iter().map_vec(reduced);
    let all_end_together = bases[..cfg.productions[id].symbols.len()].iter().all(Option::is_none);
    if all_end_together && !Reduction::of(cfg, id).inner.is_empty() {
        // No node has to be put in among others.
        TokenStream::from_iter(bases.into_iter().flatten().map_vec(|base| whole(cfg, base, is_fused)))
    } else {
        whole(cfg, id, is_fused)
    }
}

/// What marks the separator that has just been read, in the loop of a list that grows by `next_item`.
pub fn mark_separator(next_item: &Production) -> TokenStream {
    let marks = next_item.marks.iter().map(|(_, mark)| mark);
    quote!(#(self.sink.mark(0, #marks);)*)
}

/// Those that complete it in one step.
fn whole(cfg: &Cfg, id: ProductionId, is_fused: bool) -> TokenStream {
    let (Reduction { marks, inner, node }, symbols) = (Reduction::of(cfg, id), &cfg.productions[id].symbols);
    let length = symbols.len();
    let (depths, marks) = (marks.iter().map(|(position, _)| length - 1 - position), marks.iter().map(|it| it.1));
    let inner = inner.iter().map(|(key, covered)| {
        let (key, deepest, above) = (key.0, length - covered.start, length - covered.end);
        quote!(self.sink.insert(#key, #deepest, #above);)
    });
    let reduce = match (node.map(|key| key.0), &**symbols) {
        (Some(key), &[only]) if has_node(cfg, only) => quote!(self.sink.reduce_unit(#key);),
        (Some(key), _) => quote!(self.sink.reduce::<#is_fused>(__rt::Some(#key), #length);),
        (None, [_]) => quote!(),
        (None, _) => quote!(self.sink.reduce::<true>(__rt::None, #length);),
    };
    quote!(#(self.sink.mark(#depths, #marks);)* #(#inner)* #reduce)
}

fn has_node(cfg: &Cfg, symbol: Symbol) -> bool {
    symbol.rule().is_none_or(|rule| cfg.rules[rule].kind.is_some())
}
