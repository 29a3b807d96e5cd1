//! Gives a script the shape of a config, without running it: what is literal, or built from literals with `path` and `URL`.
//!
//! Scopes are not told apart, and a branch gives both its values. That errs towards naming more files.

mod computed;
mod statements;

use rustc_hash::FxHashMap;
use swc_atoms::Atom;
use swc_ecma_ast::*;
use swc_ecma_visit::VisitWith;

use self::computed::{absolute, concatenated};
use super::shape::Shape;
use crate::model::{Diagnostic, paths};
use crate::script::literal::{self, unwrapped};

/// Variables that hold one another can double in size at each step.
const MAX_COPIED: usize = 200_000;

/// Functions that give back the path that they are given, as far as finding a file goes.
const SPELLINGS: &[&str] =
    &["fileURLToPath", "pathToFileURL", "normalize", "normalizePath", "slash", "realpathSync", "toString", "String"];

/// What a script says.
#[derive(Default)]
pub struct Outline {
    /// Everything in it.
    pub all: Shape,
    /// What it exports, by name. `module.exports` is its default.
    pub exports: Vec<(String, Shape)>,
    /// Its first syntax error.
    pub problem: Option<Diagnostic>,
}

/// `cwd` is the folder in which the script would be run, and `import` gives the exports of another.
pub fn outline(items: &[ModuleItem], file: &str, cwd: &str, import: &dyn Fn(&str) -> Shape) -> Outline {
    let (values, results, found, exports, imported) = Default::default();
    let mut reader =
        Reader { file, cwd, import, values, results, found, exports, imported, returned: None, budget: MAX_COPIED };
    items.visit_with(&mut reader);
    // A function may be called above the place where it is defined.
    if !reader.results.is_empty() {
        (reader.found, reader.exports) = Default::default();
        items.visit_with(&mut reader);
    }
    let mut all = Shape::List(reader.found);
    all.rewrite(&computed::finish);
    Outline { all, exports: reader.exports, problem: None }
}

struct Reader<'a> {
    file: &'a str,
    cwd: &'a str,
    import: &'a dyn Fn(&str) -> Shape,
    values: FxHashMap<Atom, Shape>,
    /// The text that each function gives, with its parameters left open.
    results: FxHashMap<Atom, Shape>,
    imported: FxHashMap<String, Shape>,
    returned: Option<Shape>,
    found: Vec<Shape>,
    exports: Vec<(String, Shape)>,
    budget: usize,
}

impl Reader<'_> {
    fn shape(&mut self, expr: &Expr) -> Shape {
        match unwrapped(expr) {
            Expr::Lit(Lit::Str(text)) => Shape::Text(literal::text(text).into()),
            Expr::Lit(Lit::Regex(regex)) => {
                Shape::Regex { source: regex.exp.to_string(), flags: regex.flags.to_string() }
            }
            Expr::Lit(Lit::Bool(Bool { value: false, .. })) => Shape::False,
            Expr::Ident(name) => self.variable(&name.sym),
            Expr::Tpl(template) => self.template(template),
            Expr::Bin(sum) if sum.op == BinaryOp::Add => {
                let sides = vec![self.shape(&sum.left), self.shape(&sum.right)];
                if sides.iter().any(|side| side.text().is_some()) {
                    concatenated(&sides, "")
                } else {
                    Shape::List(sides)
                }
            }
            Expr::Bin(test) if matches!(test.op, op!("===") | op!("!==") | op!("==") | op!("!=")) => Shape::Unknown,
            Expr::Await(inner) => self.shape(&inner.arg),
            Expr::Array(array) => Shape::List(array.elems.iter().flatten().map(|it| self.shape(&it.expr)).collect()),
            Expr::Object(object) => self.object(object),
            Expr::Member(member) => self.member(member),
            Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }) => self.call(callee, args),
            Expr::New(NewExpr { callee, args, .. }) => self.call(callee, args.as_deref().unwrap_or_default()),
            Expr::Assign(assignment) => self.assignment(assignment),
            other => self.within(|reader| other.visit_children_with(reader)),
        }
    }

    /// All that `visit` comes upon.
    fn within(&mut self, visit: impl FnOnce(&mut Self)) -> Shape {
        let start = self.found.len();
        visit(self);
        if self.found.len() == start { Shape::Unknown } else { Shape::List(self.found.split_off(start)) }
    }

    fn copy(budget: &mut usize, shape: Option<&Shape>) -> Shape {
        let Some(shape) = shape.filter(|_| *budget > 0) else { return Shape::Unknown };
        *budget = budget.saturating_sub(shape.weight());
        shape.clone()
    }

    fn variable(&mut self, name: &Atom) -> Shape {
        match &**name {
            "__dirname" => absolute(paths::parent(self.file)),
            "__filename" => absolute(self.file),
            _ => Self::copy(&mut self.budget, self.values.get(name)),
        }
    }

    fn template(&mut self, template: &Tpl) -> Shape {
        let mut pieces = Vec::new();
        for (at, quasi) in template.quasis.iter().enumerate() {
            pieces.push(Shape::Text(quasi.cooked.as_ref().map(|it| it.to_string_lossy().into()).unwrap_or_default()));
            pieces.extend(template.exprs.get(at).map(|inserted| self.shape(inserted)));
        }
        concatenated(&pieces, "")
    }

    fn object(&mut self, object: &ObjectLit) -> Shape {
        let mut pairs = Vec::new();
        for property in &object.props {
            match property {
                PropOrSpread::Spread(spread) => match self.shape(&spread.expr) {
                    Shape::Map(spread) => pairs.extend(spread),
                    other => pairs.push((String::new(), other)),
                },
                PropOrSpread::Prop(property) => pairs.push(match &**property {
                    Prop::Shorthand(name) => (name.sym.to_string(), self.variable(&name.sym)),
                    Prop::KeyValue(pair) => (self.key(&pair.key), self.shape(&pair.value)),
                    other => (String::new(), self.within(|reader| other.visit_children_with(reader))),
                }),
            }
        }
        Shape::Map(pairs)
    }

    fn key(&mut self, name: &PropName) -> String {
        match name {
            PropName::Computed(computed) => self.shape(&computed.expr).text().unwrap_or_default().to_owned(),
            name => literal::key(name).unwrap_or_default().into(),
        }
    }

    fn member(&mut self, member: &MemberExpr) -> Shape {
        let name = property_name(&member.prop).unwrap_or_default();
        match (unwrapped(&member.obj), &*name) {
            (Expr::MetaProp(_), "url" | "filename" | "path") => absolute(self.file),
            (Expr::MetaProp(_), "dirname" | "dir") => absolute(paths::parent(self.file)),
            (Expr::Ident(owner), _) => match self.values.get(&owner.sym) {
                Some(list @ Shape::List(_)) if name.is_empty() => Self::copy(&mut self.budget, Some(list)),
                Some(url @ Shape::Text(_)) if name == "pathname" || name == "href" => url.clone(),
                value => Self::copy(&mut self.budget, value.and_then(|value| value.get(&name))),
            },
            (owner, _) => match self.shape(owner) {
                url @ Shape::Text(_) if name == "pathname" || name == "href" => url,
                owner => owner.get(&name).cloned().unwrap_or(owner),
            },
        }
    }

    fn call(&mut self, callee: &Expr, arguments: &[ExprOrSpread]) -> Shape {
        let given: Vec<_> = arguments.iter().map(|argument| self.shape(&argument.expr)).collect();
        let (owner, name) = match (unwrapped(callee), literal::member(callee)) {
            (Expr::Ident(name), _) => match self.results.get(&name.sym) {
                Some(result) => return computed::called(Self::copy(&mut self.budget, Some(result)), &given),
                None => (None, &*name.sym),
            },
            (_, Some((owner, name))) => (Some(owner), name),
            (other, None) => (Some(other), ""),
        };
        let is_owned_by = |dotted| owner.is_some_and(|owner| literal::is_named(owner, dotted));
        let asks_resolver = is_owned_by("require") || matches!(owner, Some(Expr::MetaProp(_)));
        let receiver = owner.map(|owner| self.shape(owner)).unwrap_or_default();
        match (name, &given[..]) {
            ("require", [Shape::Text(specifier)]) if !specifier.contains(['\0', '\u{1}']) => {
                let exports = self.exports_of(specifier);
                exports.get("default").cloned().unwrap_or(exports)
            }
            ("resolve", [Shape::Text(specifier), ..]) if asks_resolver && !paths::is_relative(specifier) => {
                Shape::Text(specifier.clone())
            }
            ("resolve", [path, ..]) if asks_resolver => {
                computed::joined(&[absolute(paths::parent(self.file)), path.clone()])
            }
            ("join", [Shape::Text(between)]) if let Shape::List(items) = &receiver => concatenated(items, between),
            ("join" | "resolve", _) if !is_owned_by("Promise") && given.iter().any(|part| part.text().is_some()) => {
                computed::joined(&given)
            }
            ("dirname", [path @ Shape::Text(_)]) => computed::above(path),
            ("URL", [path, base @ Shape::Text(_)]) => computed::joined(&[computed::above(base), path.clone()]),
            ("RegExp", [Shape::Text(source), ..]) => Shape::Regex { source: source.clone(), flags: String::new() },
            ("cwd", []) if is_owned_by("process") => absolute(self.cwd),
            (_, [path @ Shape::Text(_)]) if SPELLINGS.contains(&name) => path.clone(),
            ("toString" | "replace" | "replaceAll", _) if receiver.text().is_some() => receiver,
            // `config.resolve.alias.set(a, b).set(c, d)` is as much as `alias: { a: b, c: d }`.
            ("set", [Shape::Text(key), value]) => {
                let setting = Shape::keyed(chain_head(callee), Shape::keyed(key, value.clone()));
                Shape::List(vec![receiver, setting])
            }
            _ if receiver == Shape::Unknown && given.is_empty() => Shape::Unknown,
            _ => {
                // `glob.sync` is known by its first name, and `resolve.modules.push` by its second.
                let plain = matches!(name, "sync" | "push" | "unshift" | "add" | "merge");
                let key = if plain { chain_head(callee) } else { name.to_owned() };
                Shape::Map(vec![(String::new(), receiver), (key, Shape::List(given))])
            }
        }
    }

    fn assignment(&mut self, assignment: &AssignExpr) -> Shape {
        let value = self.shape(&assignment.right);
        let mut keys = Vec::new();
        match assignment.left.as_simple() {
            Some(SimpleAssignTarget::Ident(name)) => keys.push(name.sym.to_string()),
            Some(SimpleAssignTarget::Member(member)) => {
                let mut step = Some(member);
                while let Some(MemberExpr { obj, prop, .. }) = step {
                    keys.push(property_name(prop).unwrap_or_default());
                    keys.extend(obj.as_ident().map(|name| name.sym.to_string()));
                    step = obj.as_member();
                }
            }
            _ => {}
        }
        match &keys.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["exports", "module"] => self.exports.push(("default".into(), value.clone())),
            [name, "exports"] | [name, "exports", "module"] => self.exports.push(((*name).into(), value.clone())),
            // It may hold either value.
            [name] => match self.values.get(&Atom::from(*name)) {
                Some(Shape::Text(_)) => _ = self.values.insert((*name).into(), Shape::Unknown),
                _ => _ = self.values.insert((*name).into(), value.clone()),
            },
            _ => {}
        }
        keys.into_iter().take(4).fold(value, |value, key| Shape::keyed(key, value))
    }

    fn exports_of(&mut self, specifier: &str) -> Shape {
        let exports = self.imported.entry(specifier.into()).or_insert_with(|| (self.import)(specifier));
        Self::copy(&mut self.budget, Some(exports))
    }
}

fn property_name(property: &MemberProp) -> Option<String> {
    match property {
        MemberProp::Ident(name) => Some(name.sym.to_string()),
        MemberProp::Computed(computed) => literal::string(&computed.expr).map(Into::into),
        MemberProp::PrivateName(_) => None,
    }
}

/// The last name before the calls begin in a chain such as `a.b.set(…).set(…)`.
fn chain_head(mut callee: &Expr) -> String {
    while let Some((owner, _)) = literal::member(callee) {
        match owner {
            Expr::Call(CallExpr { callee: Callee::Expr(earlier), .. }) => callee = earlier,
            Expr::Ident(name) => return name.sym.to_string(),
            owner => return literal::member(owner).map(|(_, name)| name.to_owned()).unwrap_or_default(),
        }
    }
    String::new()
}
