//! The declarations and references of a text, and which declaration each reference names.

use super::marked::Marked;
use super::shapes::Capture;
use grammar_core::cfg::{IndexVec, index_type};
use grammar_core::notation::Role;
use std::collections::HashMap;
use std::iter::successors;
use std::ops::Range;

index_type!(
    /// A scope. The first is the whole text.
    ScopeId
);

/// A token that the grammar marks with `#[defines]` or `#[refers]`.
#[derive(Clone, Debug)]
pub struct Name<'a> {
    text: &'a str,
    span: Range<usize>,
    /// The position of its declaration among the names, and its bytes.
    declaration: Option<(usize, Range<usize>)>,
    role: Role,
    scope: ScopeId,
    /// The bytes of the node whose rule has the mark.
    pub(super) node: Range<usize>,
}

impl<'a> Name<'a> {
    /// Its text.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Its bytes in the document.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Whether it has `#[defines]`.
    pub fn is_declaration(&self) -> bool {
        self.role != Role::Refers
    }

    /// The bytes of the declaration that it names, if there is one in scope. A declaration names itself.
    pub fn declaration(&self) -> Option<Range<usize>> {
        self.declaration.as_ref().map(|(_, span)| span.clone())
    }

    /// The position of that declaration among the names.
    pub(super) fn target(&self) -> Option<usize> {
        self.declaration.as_ref().map(|&(position, _)| position)
    }

    /// What `#[defines(…)]` says that it is.
    pub(super) fn kind(&self) -> Option<&'static str> {
        if let Role::Defines(kind) = self.role { kind } else { None }
    }
}

#[derive(Default)]
struct Scope<'a> {
    span: Range<usize>,
    parent: Option<ScopeId>,
    /// The positions of the declarations of each text, in order.
    declared: HashMap<&'a str, Vec<usize>>,
}

pub(super) struct Names<'a> {
    /// In the order of the text.
    pub all: Vec<Name<'a>>,
    /// In the order of their starts.
    scopes: IndexVec<ScopeId, Scope<'a>>,
}

impl<'a> Names<'a> {
    pub fn new(text: &'a str, marked: &[Marked]) -> Names<'a> {
        let mut names = Names { all: Vec::new(), scopes: IndexVec::default() };
        let mut scope = names.scopes.push(Scope { span: 0..usize::MAX, ..Scope::default() });
        for Marked { capture, span, node } in marked {
            let &Capture::Marked(role) = capture else { continue };
            scope = names.innermost(scope, span.start);
            let (text, span, node) = (&text[span.clone()], span.clone(), node.clone());
            match role {
                Role::Highlight(_) => {}
                Role::Scope => scope = names.scopes.push(Scope { span, parent: Some(scope), ..Scope::default() }),
                Role::Refers => names.all.push(Name { text, span, declaration: None, role, scope, node }),
                Role::Defines(_) => {
                    names.scopes[scope].declared.entry(text).or_default().push(names.all.len());
                    let declaration = Some((names.all.len(), span.clone()));
                    names.all.push(Name { text, span, declaration, role, scope, node });
                }
            }
        }
        for position in 0..names.all.len() {
            if let Name { role: Role::Refers, text, scope, ref span, .. } = names.all[position] {
                let target = names.resolve(text, scope, span.start);
                names.all[position].declaration = target.map(|target| (target, names.all[target].span()));
            }
        }
        names
    }

    /// The name that holds `offset`, or else ends there.
    pub fn at(&self, offset: usize) -> Option<&Name<'a>> {
        self.all[..self.all.partition_point(|name| name.span.start <= offset)].last().filter(|it| offset <= it.span.end)
    }

    /// The declaration of `name`.
    pub fn declaration(&self, name: &Name) -> Option<&Name<'a>> {
        Some(&self.all[name.target()?])
    }

    /// The declaration of `name`, and the references to it. With none, the references with its text that have none either.
    pub fn uses(&self, name: &Name) -> impl Iterator<Item = &Name<'a>> {
        self.all.iter().filter(move |other| other.target() == name.target() && other.text == name.text)
    }

    /// How many different texts each scope declares, all together.
    pub fn distinct(&self) -> usize {
        self.scopes.iter().map(|scope| scope.declared.len()).sum()
    }

    /// The declarations that a reference at `offset` could name, in the order of the text.
    pub fn visible(&self, offset: usize) -> Vec<&Name<'a>> {
        let last = self.scopes.ids().rfind(|&scope| self.scopes[scope].span.start <= offset);
        let scope = self.innermost(last.expect("the first scope starts at 0"), offset);
        let texts = self.outwards(scope).flat_map(|outer| self.scopes[outer].declared.keys());
        let mut positions: Vec<_> = texts.filter_map(|text| self.resolve(text, scope, offset)).collect();
        positions.sort_unstable();
        positions.dedup();
        positions.into_iter().map(|position| &self.all[position]).collect()
    }

    /// In the nearest scope that declares `text`: the last declaration before `offset`, or else the first.
    fn resolve(&self, text: &str, scope: ScopeId, offset: usize) -> Option<usize> {
        let declared = self.outwards(scope).find_map(|outer| self.scopes[outer].declared.get(text))?;
        Some(declared[declared.partition_point(|&it| self.all[it].span.start < offset).saturating_sub(1)])
    }

    /// The scope of `offset`, which is `last` or one around it.
    fn innermost(&self, last: ScopeId, offset: usize) -> ScopeId {
        self.outwards(last).find(|&scope| offset < self.scopes[scope].span.end).expect("the first scope has no end")
    }

    fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        successors(Some(scope), |&scope| self.scopes[scope].parent)
    }
}
