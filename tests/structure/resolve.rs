//! Follows each name that a module uses to the file that defines it.

use crate::modules::{Kind, Module, ROOT};
use std::collections::BTreeSet;
use std::iter::successors;

/// A file, as the module that it is.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct File {
    pub path: Vec<String>,
    pub name: String,
}

/// `from` uses `name`, which `to` defines.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub from: File,
    pub to: File,
    pub name: String,
}

#[derive(Clone, PartialEq)]
enum Target {
    Module(usize),
    /// An item, and the module that defines it.
    Item(usize, String),
    /// Something of another crate.
    Foreign,
}

/// Every use of one file by another.
pub fn edges(modules: &[Module]) -> BTreeSet<Edge> {
    let mut resolver = Resolver { modules, pending: Vec::new() };
    let mut edges = BTreeSet::new();
    for (id, Module { mentions, .. }) in modules.iter().enumerate() {
        let mut targets = Vec::new();
        for path in &mentions.paths {
            // In code, a path never ends at a module, though a function may share its name with one.
            targets.extend(resolver.path(id, path).into_iter().filter(|it| matches!(it, Target::Item(..))));
        }
        for name in &mentions.macros {
            targets.extend(resolver.macro_in_scope(id, name));
        }
        for import in mentions.imports.iter().filter(|import| import.is_private) {
            targets.extend(resolver.path(id, &import.path));
        }
        for target in targets {
            let (to, name) = match target {
                Target::Module(to) => (to, "the module itself".to_owned()),
                Target::Item(to, name) => (to, name),
                Target::Foreign => continue,
            };
            edges.insert(Edge { from: resolver.file(id), to: resolver.file(to), name });
        }
    }
    edges.retain(|edge| edge.from != edge.to);
    edges
}

struct Resolver<'a> {
    modules: &'a [Module],
    /// The look-ups under way, since globs may lead back to them.
    pending: Vec<(usize, String)>,
}

impl Resolver<'_> {
    /// The module, its parent, and so on.
    fn lineage(&self, id: usize) -> impl Iterator<Item = usize> {
        successors(Some(id), |&id| self.modules[id].parent)
    }

    fn file(&self, id: usize) -> File {
        let module = self.lineage(id).map(|id| &self.modules[id]).find(|module| !module.is_inline).unwrap();
        File { path: module.path.clone(), name: module.file.display().to_string().replace('\\', "/") }
    }

    /// A `macro_rules!` needs no import below the module that has it.
    fn macro_in_scope(&self, id: usize, name: &str) -> Option<Target> {
        self.lineage(id).flat_map(|id| &self.modules[id].names).find_map(|it| match it.kind {
            Kind::Macro(home) if it.text == name => Some(Target::Item(home, format!("{name}!"))),
            _ => None,
        })
    }

    /// All that `path` may mean in the module `user`. What follows an item, such as a variant, belongs to that item.
    fn path(&mut self, user: usize, path: &[String]) -> Vec<Target> {
        let mut targets = vec![Target::Module(user)];
        for (index, segment) in path.iter().enumerate() {
            let scope = targets.iter().find_map(|it| if let Target::Module(id) = it { Some(*id) } else { None });
            let Some(scope) = scope else { break };
            targets = match segment.as_str() {
                "crate" => vec![Target::Module(ROOT)],
                "self" => vec![Target::Module(scope)],
                "super" => self.modules[scope].parent.map(Target::Module).into_iter().collect(),
                name => self.name(scope, name, user),
            };
            if targets.is_empty() {
                // A name that cannot be found in one of the crate's modules was made there by a macro.
                return vec![if index == 0 { Target::Foreign } else { Target::Item(scope, segment.clone()) }];
            }
        }
        targets
    }

    /// What a glob opens. Its path is not looked for in the module's other globs, in every order of them.
    fn glob_source(&mut self, scope: usize, path: &[String]) -> Vec<Target> {
        let key = (scope, "*".to_owned());
        if self.pending.contains(&key) {
            return Vec::new();
        }
        self.pending.push(key);
        let targets = self.path(scope, path);
        self.pending.pop();
        targets
    }

    /// What `scope` has by that name, as far as `user` can see.
    fn name(&mut self, scope: usize, name: &str, user: usize) -> Vec<Target> {
        let key = (scope, name.to_owned());
        let is_repeated = self.pending.contains(&key);
        let module = &self.modules[scope];
        let sees_private = self.lineage(user).any(|id| id == scope);
        let names = || module.names.iter().filter(|it| it.text == name && (sees_private || !it.is_private));
        let imports = || module.mentions.imports.iter().filter(|it| sees_private || !it.is_private);

        let own = names().filter_map(|it| match it.kind {
            Kind::Child(id) => Some(Target::Module(id)),
            Kind::Item => Some(Target::Item(scope, name.to_owned())),
            Kind::Macro(home) => Some(Target::Item(home, format!("{name}!"))),
            Kind::Guess => None,
        });
        let mut targets: Vec<_> = own.collect();
        if is_repeated {
            return targets;
        }

        self.pending.push(key);
        for import in imports().filter(|import| import.name.as_deref() == Some(name)) {
            targets.extend(self.path(scope, &import.path));
        }
        // A module does not hide a function of its name that a glob brings.
        if targets.iter().all(|target| matches!(target, Target::Module(_))) {
            for glob in imports().filter(|import| import.name.is_none()) {
                for source in self.glob_source(scope, &glob.path) {
                    if let Target::Module(source) = source {
                        targets.extend(self.name(source, name, scope));
                    }
                }
            }
        }
        self.pending.pop();

        if targets.is_empty() && name.starts_with(char::is_uppercase) && names().any(|it| it.kind == Kind::Guess) {
            targets.push(Target::Item(scope, name.to_owned()));
        }
        targets
    }
}
