//! The modules of a crate, with the names that each has and the paths that it mentions.

use crate::mentions::{Mentions, attributes, is_for_tests};
use proc_macro2::TokenTree;
use std::path::{Path, PathBuf};
use syn::{Attribute, Expr, Item, ItemMacro, ItemMod, Lit, Meta, Visibility};

/// Gives the text of a file, named from the crate's `src` folder.
pub type Read<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The index of the crate's root.
pub const ROOT: usize = 0;

/// A module, in a file of its own or inline.
#[derive(Default)]
pub struct Module {
    pub parent: Option<usize>,
    /// The names that lead to it from the root.
    pub path: Vec<String>,
    pub file: PathBuf,
    pub is_inline: bool,
    pub names: Vec<Name>,
    pub mentions: Mentions,
}

/// A name that a module gives to something of its own.
pub struct Name {
    pub text: String,
    pub is_private: bool,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Child(usize),
    Item,
    /// A `macro_rules!`, and the module that has its text.
    Macro(usize),
    /// A word in a macro call that stands for items, which may well define it.
    Guess,
}

/// Reads `lib.rs` and all that it declares.
pub fn load(read: Read) -> Vec<Module> {
    let mut loader = Loader { read, modules: vec![Module::default()] };
    loader.file(ROOT, "lib.rs".into(), Path::new(""));
    loader.modules
}

struct Loader<'a> {
    read: Read<'a>,
    modules: Vec<Module>,
}

impl Loader<'_> {
    /// `folder` has the files of the module's children.
    fn file(&mut self, id: usize, file: PathBuf, folder: &Path) {
        let text = (self.read)(&file).unwrap_or_else(|| panic!("cannot read {}", file.display()));
        let syntax = syn::parse_file(&text).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        self.modules[id].file = file;
        if !is_for_tests(&syntax.attrs) {
            self.items(id, &syntax.items, folder);
        }
    }

    fn items(&mut self, id: usize, items: &[Item], folder: &Path) {
        for item in items.iter().filter(|item| !is_for_tests(attributes(item))) {
            if let Item::Mod(child) = item {
                self.child(id, child, folder);
                continue;
            }
            self.modules[id].mentions.add(item);
            let (name, visibility) = match item {
                Item::Const(it) => (&it.ident, &it.vis),
                Item::Enum(it) => (&it.ident, &it.vis),
                Item::Fn(it) => (&it.sig.ident, &it.vis),
                Item::Static(it) => (&it.ident, &it.vis),
                Item::Struct(it) => (&it.ident, &it.vis),
                Item::Trait(it) => (&it.ident, &it.vis),
                Item::Type(it) => (&it.ident, &it.vis),
                Item::Union(it) => (&it.ident, &it.vis),
                Item::Macro(it) => {
                    self.macro_item(id, it);
                    continue;
                }
                _ => continue,
            };
            self.define(id, name, matches!(visibility, Visibility::Inherited), Kind::Item);
        }
    }

    fn child(&mut self, parent: usize, item: &ItemMod, folder: &Path) {
        let (id, name) = (self.modules.len(), item.ident.to_string().replace("r#", ""));
        self.define(parent, &item.ident, matches!(item.vis, Visibility::Inherited), Kind::Child(id));
        let Module { path, file, .. } = &self.modules[parent];
        let (path, file) = ([path.clone(), vec![name.clone()]].concat(), file.clone());
        let is_inline = item.content.is_some();
        self.modules.push(Module { parent: Some(parent), path, file: file.clone(), is_inline, ..Module::default() });

        let folder = folder.join(name);
        if let Some((_, items)) = &item.content {
            self.items(id, items, &folder);
        } else if let Some(path) = path_attribute(&item.attrs) {
            let file = file.with_file_name(path);
            self.file(id, file.clone(), file.parent().unwrap());
        } else {
            let flat = folder.with_extension("rs");
            self.file(id, if (self.read)(&flat).is_some() { flat } else { folder.join("mod.rs") }, &folder);
        }

        if has(&item.attrs, "macro_use") {
            let macros = self.modules[id].names.iter().filter(|name| matches!(name.kind, Kind::Macro(_)));
            for (text, kind) in macros.map(|name| (name.text.clone(), name.kind)).collect::<Vec<_>>() {
                self.define(parent, text, true, kind);
            }
        }
    }

    fn macro_item(&mut self, id: usize, item: &ItemMacro) {
        if let Some(name) = &item.ident {
            self.define(id, name, false, Kind::Macro(id));
            if has(&item.attrs, "macro_export") {
                self.define(ROOT, name, false, Kind::Macro(id));
            }
        } else {
            for token in item.mac.tokens.clone() {
                if let TokenTree::Ident(word) = token {
                    self.define(id, word, false, Kind::Guess);
                }
            }
        }
    }

    fn define(&mut self, id: usize, name: impl ToString, is_private: bool, kind: Kind) {
        self.modules[id].names.push(Name { text: name.to_string(), is_private, kind });
    }
}

fn has(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident(name))
}

fn path_attribute(attributes: &[Attribute]) -> Option<String> {
    let Meta::NameValue(pair) = &attributes.iter().find(|it| it.path().is_ident("path"))?.meta else { return None };
    let Expr::Lit(value) = &pair.value else { return None };
    let Lit::Str(path) = &value.lit else { return None };
    Some(path.value())
}
