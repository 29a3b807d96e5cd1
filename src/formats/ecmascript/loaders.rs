//! Tells which expressions are Node's `require`.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_common::BytePos;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith, noop_visit_type};

use crate::frameworks::calls::RENAMED;
use crate::script::{Scopes, literal, range_of};

/// Which loaders a script's text leaves possible. Each that it rules out saves a pass over the syntax tree.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Loading {
    #[default]
    None,
    Require,
    AnyName,
}

/// Where a loader resolves from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Base {
    ThisFile,
    /// Whatever path was given to `createRequire`.
    Elsewhere,
}

/// The functions that bear on loading, by the other names that a script gives them.
type Renamed = FxHashMap<Atom, &'static str>;

/// The loaders of one script: the global `require`, and what `createRequire` returns under any name.
pub(super) struct Loaders<'a> {
    text: &'a str,
    renamed: Renamed,
    /// By name and declaration.
    created: FxHashMap<(Atom, Option<BytePos>), Base>,
    scopes: Scopes,
}

impl<'a> Loaders<'a> {
    pub fn of(items: &[ModuleItem], text: &'a str, loading: Loading) -> Option<Self> {
        let mut finder = Finder { text, renamed: Renamed::default(), assigned: Vec::new() };
        match loading {
            Loading::None => return None,
            Loading::Require => {}
            Loading::AnyName => items.visit_with(&mut finder),
        }
        let Finder { renamed, assigned, .. } = finder;
        let names: FxHashSet<_> = assigned.iter().map(|(name, _)| &name.sym).collect();
        let scopes = Scopes::of(items, &|name| name == "require" || name == "module" || names.contains(name));
        let created =
            assigned.iter().map(|(name, base)| ((name.sym.clone(), scopes.declaration(name)), *base)).collect();
        Some(Self { text, renamed, created, scopes })
    }

    /// What a function was called before the script renamed it.
    pub fn original(&self, name: &Atom) -> Option<&'static str> {
        self.renamed.get(name).copied()
    }

    /// The base of the loader that `expr` is, if it is one.
    pub fn base(&self, expr: &Expr) -> Option<Base> {
        match literal::unwrapped(expr) {
            Expr::Ident(name) if name.sym == "require" || !self.created.is_empty() => {
                let declaration = self.scopes.declaration(name);
                let global = (name.sym == "require" && declaration.is_none()).then_some(Base::ThisFile);
                self.created.get(&(name.sym.clone(), declaration)).copied().or(global)
            }
            Expr::Call(_) => created_base(expr, &self.renamed, self.text),
            other => match literal::member(other)? {
                (Expr::Ident(owner), "require") if owner.sym == "module" => {
                    self.scopes.declaration(owner).is_none().then_some(Base::ThisFile)
                }
                _ => None,
            },
        }
    }
}

/// The base of the loader that `expr` creates, if it calls `createRequire`.
fn created_base(expr: &Expr, renamed: &Renamed, text: &str) -> Option<Base> {
    let call = match literal::unwrapped(expr) {
        Expr::Call(call) => call,
        Expr::Cond(choice) => {
            return [&choice.alt, &choice.cons].iter().find_map(|arm| created_base(arm, renamed, text));
        }
        Expr::Bin(fallback) if fallback.op.may_short_circuit() => {
            return created_base(&fallback.right, renamed, text);
        }
        _ => return None,
    };
    let creates = match literal::unwrapped(call.callee.as_expr()?) {
        Expr::Ident(name) => renamed.get(&name.sym).map_or(name.sym.as_str(), |original| original) == "createRequire",
        callee => literal::member(callee).is_some_and(|(_, name)| name == "createRequire"),
    };
    let path = text.get(range_of(call.args.first().filter(|_| creates)?))?;
    let own = ["import.meta.url", "import.meta.filename", "__filename"].iter().any(|name| path.contains(name));
    Some(if own && !path.starts_with("new URL") { Base::ThisFile } else { Base::Elsewhere })
}

struct Finder<'a> {
    text: &'a str,
    renamed: Renamed,
    assigned: Vec<(Ident, Base)>,
}

impl Finder<'_> {
    fn rename(&mut self, original: &str, local: &Ident) {
        let known = RENAMED.iter().chain(&["createRequire"]).find(|&&known| known == original);
        self.renamed.extend(known.map(|&known| (local.sym.clone(), known)));
    }

    fn note(&mut self, name: &Ident, value: &Expr) {
        if let Some(base) = created_base(value, &self.renamed, self.text) {
            self.assigned.push((name.clone(), base));
        }
    }
}

impl Visit for Finder<'_> {
    noop_visit_type!();

    fn visit_import_named_specifier(&mut self, specifier: &ImportNamedSpecifier) {
        if let Some(imported) = &specifier.imported {
            self.rename(&imported.atom(), &specifier.local);
        }
    }

    fn visit_key_value_pat_prop(&mut self, pair: &KeyValuePatProp) {
        if let (Some(key), Pat::Ident(name)) = (literal::key(&pair.key), &*pair.value) {
            self.rename(&key, name);
        }
        pair.visit_children_with(self);
    }

    fn visit_var_declarator(&mut self, declarator: &VarDeclarator) {
        if let (Pat::Ident(name), Some(value)) = (&declarator.name, &declarator.init) {
            self.note(name, value);
        }
        declarator.visit_children_with(self);
    }

    fn visit_assign_expr(&mut self, assignment: &AssignExpr) {
        if let Some(name) = assignment.left.as_ident() {
            self.note(name, &assignment.right);
        }
        assignment.visit_children_with(self);
    }
}
