//! The imports and the paths in a module's items.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Attribute, ImplItem, Item, Meta, Token, UseTree, Visibility};

/// Macros whose bodies are code for some other crate.
const QUOTES: [&str; 2] = ["quote", "quote_spanned"];

#[derive(Default)]
pub struct Mentions {
    pub imports: Vec<Import>,
    pub paths: Vec<Vec<String>>,
    /// The macros that are called by a bare name.
    pub macros: Vec<String>,
    /// The variables in scope during the walk, which hide items.
    variables: Vec<String>,
}

/// One leaf of a `use`.
pub struct Import {
    /// `None` for a glob.
    pub name: Option<String>,
    pub path: Vec<String>,
    pub is_private: bool,
}

impl Mentions {
    pub fn add(&mut self, item: &Item) {
        self.visit_item(item);
    }

    fn import(&mut self, tree: &UseTree, mut path: Vec<String>, is_private: bool) {
        let (last, rename) = match tree {
            UseTree::Path(it) => {
                path.push(it.ident.to_string());
                return self.import(&it.tree, path, is_private);
            }
            UseTree::Group(it) => return it.items.iter().for_each(|tree| self.import(tree, path.clone(), is_private)),
            UseTree::Glob(_) => return self.imports.push(Import { name: None, path, is_private }),
            UseTree::Name(it) => (&it.ident, None),
            UseTree::Rename(it) => (&it.ident, Some(it.rename.to_string())),
        };
        let name = rename.or_else(|| if last == "self" { path.last().cloned() } else { Some(last.to_string()) });
        path.push(last.to_string());
        self.imports.push(Import { name, path, is_private });
    }

    fn path(&mut self, path: Vec<String>) {
        if !matches!(&path[..], [name] if name == "self" || self.variables.contains(name)) {
            self.paths.push(path);
        }
    }

    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.variables.len();
        walk(self);
        self.variables.truncate(outer);
    }

    /// The arguments of a macro have no known syntax, so whatever looks like a path is one.
    fn tokens(&mut self, tokens: TokenStream) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = match (first, after) {
                (TokenTree::Ident(name), [bang, TokenTree::Group(_), ..]) if is(bang, '!') => {
                    self.macros.push(name.to_string());
                    if QUOTES.iter().any(|quote| name == quote) { &after[2..] } else { after }
                }
                (TokenTree::Ident(_), _) => self.path_in_tokens(rest),
                (TokenTree::Group(group), _) => {
                    self.tokens(group.stream());
                    after
                }
                (TokenTree::Literal(literal), _) => {
                    self.captures(&literal.to_string());
                    after
                }
                (_, [second, after @ ..]) if is(first, '.') && is(second, '.') => after,
                // A field, a method, a lifetime or a macro's variable.
                (_, [TokenTree::Ident(name), after @ ..]) if name != "crate" && ".'$".chars().any(|c| is(first, c)) => {
                    after
                }
                _ => after,
            };
        }
    }

    /// Takes the path at the start of `tokens`, and gives the rest.
    fn path_in_tokens<'t>(&mut self, tokens: &'t [TokenTree]) -> &'t [TokenTree] {
        let (mut path, mut rest) = (vec![tokens[0].to_string()], &tokens[1..]);
        while let [first, second, TokenTree::Ident(name), after @ ..] = rest
            && is(first, ':')
            && is(second, ':')
        {
            path.push(name.to_string());
            rest = after;
        }
        match rest {
            [bang, _, after @ ..] if is(bang, '!') && QUOTES.contains(&&*path[path.len() - 1]) => return after,
            // The name of a field or an argument.
            [next @ TokenTree::Punct(it), ..]
                if path.len() == 1 && it.spacing() == Spacing::Alone && (is(next, ':') || is(next, '=')) => {}
            _ => self.path(path),
        }
        rest
    }

    /// The constants that a format string names.
    fn captures(&mut self, literal: &str) {
        for piece in literal.replace("{{", "").split('{').skip(1) {
            let name = piece.split(['}', ':']).next().unwrap();
            if name.starts_with(char::is_uppercase) {
                self.path(vec![name.to_owned()]);
            }
        }
    }
}

impl Visit<'_> for Mentions {
    fn visit_item(&mut self, item: &Item) {
        if !is_for_tests(attributes(item)) {
            self.scoped(|this| visit::visit_item(this, item));
        }
    }

    fn visit_impl_item(&mut self, item: &ImplItem) {
        let attributes: &[Attribute] = match item {
            ImplItem::Const(it) => &it.attrs,
            ImplItem::Fn(it) => &it.attrs,
            ImplItem::Macro(it) => &it.attrs,
            ImplItem::Type(it) => &it.attrs,
            _ => &[],
        };
        if !is_for_tests(attributes) {
            self.scoped(|this| visit::visit_impl_item(this, item));
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        if item.leading_colon.is_none() {
            self.import(&item.tree, Vec::new(), matches!(item.vis, Visibility::Inherited));
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.leading_colon.is_none() {
            self.path(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        match call.path.get_ident() {
            Some(name) => self.macros.push(name.to_string()),
            None => self.visit_path(&call.path),
        }
        if !QUOTES.iter().any(|quote| call.path.segments.last().unwrap().ident == quote) {
            self.tokens(call.tokens.clone());
        }
    }

    fn visit_attribute(&mut self, _: &Attribute) {}

    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        let name = pattern.ident.to_string();
        if name.starts_with(char::is_uppercase) {
            self.path(vec![name]);
        } else {
            self.variables.push(name);
        }
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_trait_item(&mut self, item: &syn::TraitItem) {
        self.scoped(|this| visit::visit_trait_item(this, item));
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.scoped(|this| visit::visit_block(this, block));
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.scoped(|this| visit::visit_arm(this, arm));
    }

    // A pattern's variables are not in scope in the value that it takes apart.
    fn visit_local(&mut self, local: &syn::Local) {
        local.init.iter().for_each(|init| self.visit_local_init(init));
        self.visit_pat(&local.pat);
    }

    fn visit_expr(&mut self, expression: &syn::Expr) {
        use syn::Expr::{Closure, ForLoop, If, Let, While};
        match expression {
            Let(it) => {
                self.visit_expr(&it.expr);
                self.visit_pat(&it.pat);
            }
            ForLoop(it) => self.scoped(|this| {
                this.visit_expr(&it.expr);
                this.visit_pat(&it.pat);
                this.visit_block(&it.body);
            }),
            Closure(_) | If(_) | While(_) => self.scoped(|this| visit::visit_expr(this, expression)),
            _ => visit::visit_expr(self, expression),
        }
    }
}

fn is(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(it) if it.as_char() == character)
}

/// Whether some `cfg` holds only in a build for tests.
pub fn is_for_tests(attributes: &[Attribute]) -> bool {
    fn needs_test(meta: &Meta) -> bool {
        match meta {
            Meta::List(list) if list.path.is_ident("cfg") || list.path.is_ident("all") => list
                .parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
                .is_ok_and(|conditions| conditions.iter().any(needs_test)),
            _ => meta.path().is_ident("test"),
        }
    }
    attributes.iter().any(|attribute| needs_test(&attribute.meta))
}

pub fn attributes(item: &Item) -> &[Attribute] {
    match item {
        Item::Const(it) => &it.attrs,
        Item::Enum(it) => &it.attrs,
        Item::Fn(it) => &it.attrs,
        Item::Impl(it) => &it.attrs,
        Item::Macro(it) => &it.attrs,
        Item::Mod(it) => &it.attrs,
        Item::Static(it) => &it.attrs,
        Item::Struct(it) => &it.attrs,
        Item::Trait(it) => &it.attrs,
        Item::Type(it) => &it.attrs,
        Item::Union(it) => &it.attrs,
        Item::Use(it) => &it.attrs,
        _ => &[],
    }
}
