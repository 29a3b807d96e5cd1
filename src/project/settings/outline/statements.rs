//! What declarations, imports and exports give the names in a script.

use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith, noop_visit_type};

use super::Reader;
use super::computed::PARAMETERS;
use crate::project::settings::Shape;
use crate::script::literal::{self, unwrapped};

impl Reader<'_> {
    fn bind(&mut self, pattern: &Pat, value: Shape) {
        match pattern {
            Pat::Ident(name) => _ = self.values.insert(name.sym.clone(), value),
            Pat::Object(object) => {
                for property in &object.props {
                    let part = |key: &str| value.get(key).cloned().unwrap_or_default();
                    match property {
                        ObjectPatProp::Assign(own) => _ = self.values.insert(own.key.sym.clone(), part(&own.key.sym)),
                        ObjectPatProp::KeyValue(pair) => {
                            self.bind(&pair.value, part(&literal::key(&pair.key).unwrap_or_default()));
                        }
                        ObjectPatProp::Rest(_) => {}
                    }
                }
            }
            _ => {}
        }
    }

    /// Reads a function's body, and leaves what it returns in `returned`.
    fn function<'p>(&mut self, parameters: impl Iterator<Item = &'p Pat>, body: impl FnOnce(&mut Self)) {
        let mut hidden = Vec::new();
        for (at, parameter) in parameters.enumerate() {
            parameter.visit_with(self);
            let own = match parameter {
                Pat::Assign(defaulted) => &defaulted.left,
                Pat::Rest(rest) => &rest.arg,
                other => other,
            };
            if let Pat::Ident(name) = own {
                let open = PARAMETERS.get(at).map_or(Shape::Unknown, |&letter| Shape::Text(letter.into()));
                hidden.push((name.sym.clone(), self.values.insert(name.sym.clone(), open)));
            }
        }
        self.returned = None;
        body(self);
        self.values.extend(hidden.into_iter().map(|(name, value)| (name, value.unwrap_or_default())));
    }

    fn give_back(&mut self, expr: &Expr) {
        let value = self.shape(expr);
        self.returned = value.text().is_some_and(|text| text.contains('/')).then(|| value.clone());
        self.found.push(value);
    }
}

impl Visit for Reader<'_> {
    noop_visit_type!();

    fn visit_expr(&mut self, expr: &Expr) {
        let shape = self.shape(expr);
        if shape != Shape::Unknown {
            self.found.push(shape);
        }
    }

    fn visit_var_declarator(&mut self, declarator: &VarDeclarator) {
        let Some(init) = &declarator.init else { return };
        let value = self.shape(init);
        let name = declarator.name.as_ident().map(|name| name.sym.clone()).unwrap_or_default();
        if matches!(unwrapped(init), Expr::Arrow(_) | Expr::Fn(_)) {
            self.results.extend(self.returned.take().map(|result| (name, result)));
            return self.found.push(value);
        }
        let kept = Self::copy(&mut self.budget, Some(&value));
        self.bind(&declarator.name, kept);
        self.found.push(Shape::keyed(&*name, value));
    }

    fn visit_fn_decl(&mut self, declaration: &FnDecl) {
        declaration.function.visit_with(self);
        self.results.extend(self.returned.take().map(|result| (declaration.ident.sym.clone(), result)));
    }

    fn visit_function(&mut self, function: &Function) {
        self.function(function.params.iter().map(|it| &it.pat), |reader| function.body.visit_with(reader));
    }

    fn visit_arrow_expr(&mut self, arrow: &ArrowExpr) {
        self.function(arrow.params.iter(), |reader| match arrow.body.as_expr() {
            Some(result) => reader.give_back(result),
            None => arrow.body.visit_with(reader),
        });
    }

    fn visit_return_stmt(&mut self, statement: &ReturnStmt) {
        if let Some(result) = &statement.arg {
            self.give_back(result);
        }
    }

    fn visit_import_decl(&mut self, import: &ImportDecl) {
        let exports = self.exports_of(&literal::text(&import.src));
        let default = exports.get("default");
        for specifier in &import.specifiers {
            let value = match specifier {
                ImportSpecifier::Named(named) => {
                    let name = named.imported.as_ref().map_or(named.local.sym.to_string(), |it| it.atom().to_string());
                    exports.get(&name).or_else(|| default?.get(&name))
                }
                ImportSpecifier::Default(_) => default.or(Some(&exports)),
                ImportSpecifier::Namespace(_) => Some(&exports),
            };
            self.values.insert(specifier.local().sym.clone(), Self::copy(&mut self.budget, value));
        }
    }

    fn visit_export_decl(&mut self, export: &ExportDecl) {
        export.decl.visit_with(self);
        for name in export.decl.as_var().iter().flat_map(|it| &it.decls).filter_map(|it| it.name.as_ident()) {
            let value = self.variable(&name.sym);
            self.exports.push((name.sym.to_string(), value));
        }
    }

    fn visit_export_named_specifier(&mut self, export: &ExportNamedSpecifier) {
        let value = self.variable(&export.orig.atom());
        self.exports.push((export.exported.as_ref().unwrap_or(&export.orig).atom().to_string(), value));
    }

    fn visit_export_default_expr(&mut self, export: &ExportDefaultExpr) {
        let value = self.shape(&export.expr);
        self.exports.push(("default".into(), value.clone()));
        self.found.push(value);
    }
}
