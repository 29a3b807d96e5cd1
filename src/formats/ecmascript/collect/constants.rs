//! The values of the names that a specifier is built from.

use std::cell::{Cell, OnceCell};

use rustc_hash::FxHashMap;
use swc_common::BytePos;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith, noop_visit_type};

use super::built::{Arms, Built, Value};
use crate::formats::ecmascript::patterns::UNKNOWN;
use crate::model::paths;
use crate::script::{Scopes, range_of};

/// How much code one specifier may take its constants from. Constants that each use the last twice would never end.
const MAX_CODE_BYTES: usize = 2048;

/// The variables of a script that are given one value. They are looked for when first needed.
pub(super) struct Constants<'a> {
    items: &'a [ModuleItem],
    variables: OnceCell<Variables>,
    is_in_doubt: Cell<bool>,
}

struct Variables {
    scopes: Scopes,
    /// By the place of their declaration.
    all: FxHashMap<BytePos, Variable>,
    imported: Vec<swc_atoms::Atom>,
}

#[derive(Default)]
struct Variable {
    /// With the length of its code.
    value: Option<(Built, usize)>,
    is_const: bool,
    /// How often it is declared or assigned.
    writes: u32,
}

impl<'a> Constants<'a> {
    pub fn of(items: &'a [ModuleItem]) -> Self {
        Self { items, variables: OnceCell::new(), is_in_doubt: Cell::new(false) }
    }

    /// Whether code that was not parsed could declare or change a name that has been looked up.
    pub fn is_in_doubt(&self) -> bool {
        self.is_in_doubt.get()
    }

    /// What an expression makes. Constants count only in a path: a package's name is put in one to hide it from tools.
    pub fn value_of(&self, expr: &Expr) -> Value {
        let built = Built::of(expr);
        let mut has_names = false;
        let mut unknown = |_: &Ident| {
            has_names = true;
            Value::default()
        };
        let plain = built.value(&mut unknown, &Arms::none());
        // No value for a name could make a path of what begins otherwise.
        let may_be_path = plain.text.starts_with(['.', UNKNOWN]) || plain.text.starts_with("file:");
        let path = (has_names && may_be_path).then(|| self.evaluate(&built, &Cell::new(MAX_CODE_BYTES), &Arms::none()));
        path.filter(|path| paths::is_relative(&path.text)).unwrap_or(plain)
    }

    /// The same, but with a value for each arm of a choice, if every one is a whole path.
    pub fn values_of(&self, expr: &Expr) -> Vec<Value> {
        let value = self.value_of(expr);
        // Bundlers take a template that begins with a folder for a pattern, whatever is in it.
        if value.known().is_some() || !value.is_anchored && !value.text.starts_with(UNKNOWN) {
            return vec![value];
        }
        let (built, mut choices) = (Built::of(expr), Vec::new());
        for choice in Arms::all().map(|arms| self.evaluate(&built, &Cell::new(MAX_CODE_BYTES), &arms)) {
            if !choice.known().is_some_and(paths::is_relative) {
                return vec![value];
            }
            if !choices.contains(&choice) {
                choices.push(choice);
            }
        }
        choices
    }

    fn evaluate(&self, built: &Built, allowance: &Cell<usize>, arms: &Arms) -> Value {
        let mut named = |name: &Ident| match self.initial_value(name) {
            Some((built, length)) if let Some(left) = allowance.get().checked_sub(*length) => {
                allowance.set(left);
                self.evaluate(built, allowance, arms)
            }
            _ => Value::default(),
        };
        built.value(&mut named, arms)
    }

    fn initial_value(&self, name: &Ident) -> Option<&(Built, usize)> {
        let Variables { scopes, all, imported } = self.variables.get_or_init(|| {
            let scopes = Scopes::of(self.items, &|_| true);
            let mut variables = Variables { scopes, all: FxHashMap::default(), imported: Vec::new() };
            self.items.visit_with(&mut variables);
            variables.imported.sort_unstable();
            variables
        });
        let Some(declaration) = scopes.declaration(name) else {
            self.is_in_doubt.update(|is_in_doubt| is_in_doubt || imported.binary_search(&name.sym).is_err());
            return None;
        };
        let variable = all.get(&declaration).filter(|variable| variable.writes == 1)?;
        let value = variable.value.as_ref()?;
        self.is_in_doubt.update(|is_in_doubt| is_in_doubt || !variable.is_const);
        Some(value)
    }
}

impl Variables {
    fn variable(&mut self, name: &Ident) -> Option<&mut Variable> {
        Some(self.all.entry(self.scopes.declaration(name)?).or_default())
    }
}

impl Visit for Variables {
    noop_visit_type!();

    fn visit_import_specifier(&mut self, specifier: &ImportSpecifier) {
        self.imported.push(specifier.local().sym.clone());
    }

    fn visit_binding_ident(&mut self, name: &BindingIdent) {
        if let Some(variable) = self.variable(name) {
            variable.writes += 1;
        }
    }

    fn visit_var_decl(&mut self, list: &VarDecl) {
        for declarator in &list.decls {
            if let (Pat::Ident(name), Some(value)) = (&declarator.name, &declarator.init)
                && let built = Built::of(value)
                && !matches!(built, Built::Unknown)
                && let Some(variable) = self.variable(name)
            {
                (variable.value, variable.is_const) =
                    (Some((built, range_of(value).len())), list.kind == VarDeclKind::Const);
            }
        }
        list.visit_children_with(self);
    }
}
