//! How a skeleton tells its `Sink` of a reduction.

use grammar_cfg::{Cfg, Collect, ProductionId, Step, Symbol};
use proc_macro2::TokenStream;
use quote::quote;

/// The statements for a production of any kind.
pub fn reduce(cfg: &Cfg, id: ProductionId, is_fused: bool) -> TokenStream {
    let (steps, number) = (cfg.steps(id), id.0);
    let reduced = |step: &Step| if let Step::Reduce(base) = *step { Some(base) } else { None };
    let bases = steps.iter().filter_map(reduced).collect_vec();
    if !bases[..bases.len() - 1].iter().any(|&base| has_node(cfg, Symbol::Rule(cfg.productions[base].rule))) {
        whole(cfg, id, is_fused)
    } else if steps[..cfg.productions[id].symbols.len()].iter().all(|step| reduced(step).is_none()) {
        // Every rule inside it ends where it does, so no node has to be put in among others.
        TokenStream::from_iter(bases.into_iter().map_vec(|base| whole(cfg, base, is_fused)))
    } else {
        quote!(self.sink.reduce_inlined(#number);)
    }
}

/// Those for one that has no nodes of other rules inside it.
fn whole(cfg: &Cfg, id: ProductionId, is_fused: bool) -> TokenStream {
    let production = &cfg.productions[id];
    let (rule, length) = (production.rule.0, production.symbols.len());
    match (has_node(cfg, Symbol::Rule(production.rule)), &*production.symbols) {
        (true, &[only]) if has_node(cfg, only) => quote!(self.sink.reduce_unit(#rule);),
        (true, _) => quote!(self.sink.reduce::<#is_fused>(__rt::Some(#rule), #length);),
        (false, [_]) => quote!(),
        (false, _) => quote!(self.sink.reduce::<true>(__rt::None, #length);),
    }
}

fn has_node(cfg: &Cfg, symbol: Symbol) -> bool {
    symbol.rule().is_none_or(|rule| cfg.rules[rule].kind.is_some())
}
