//! The ways in which code builds a path: from strings, from the place of its own file, and with `path` and `URL`.

use std::cell::Cell;

use compact_str::CompactString;
use swc_ecma_ast::*;

use super::arguments::{callee_name, is_import_meta};
use crate::formats::ecmascript::patterns::UNKNOWN;
use crate::model::paths;
use crate::resolve::is_url;
use crate::script::literal::{self, member, unwrapped};

/// An expression, as far as it can make a path.
pub(super) enum Built {
    Text(CompactString),
    OwnFolder,
    OwnFile,
    Name(Ident),
    /// By `+` or a template.
    Sum(Vec<Built>),
    /// By `path.join`; or if the flag is set, by `path.resolve`.
    Joined(Vec<Built>, bool),
    Parent(Box<Built>),
    /// `new URL(url, base)`.
    Url(Box<[Built; 2]>),
    /// `c ? a : b`.
    Choice(Box<[Built; 2]>),
    Unknown,
}

/// Which arm to take at each of the next choices: a bit for each, below a last bit that is set.
pub(super) struct Arms(Cell<u8>);

impl Arms {
    /// With these, every choice is unknown.
    pub fn none() -> Self {
        Self(Cell::new(1))
    }

    /// Every way through three choices.
    pub fn all() -> impl Iterator<Item = Self> {
        (0b1000..=0b1111).map(|bits| Self(Cell::new(bits)))
    }

    fn next(&self) -> Option<usize> {
        let bits = Some(self.0.get()).filter(|&bits| bits > 1)?;
        self.0.set(bits >> 1);
        Some(usize::from(bits & 1))
    }
}

/// A string, with [`UNKNOWN`] for each part that only running the code could tell.
#[derive(PartialEq, Eq)]
pub(super) struct Value {
    pub text: CompactString,
    /// Whether it is an absolute path or URL, which `text` spells from the file's own folder.
    pub is_anchored: bool,
}

/// Stands for the file itself. Its name is of no use, but as the way to its folder.
const OWN_FILE: &str = "./\0\0\0";

impl Built {
    pub fn of(expr: &Expr) -> Self {
        let one = |item: &ExprOrSpread| if item.spread.is_some() { Self::Unknown } else { Self::of(&item.expr) };
        let all = |args: &[ExprOrSpread]| args.iter().map(one).collect::<Vec<_>>();
        match (unwrapped(expr), member(expr)) {
            (Expr::Lit(Lit::Str(text)), _) => Self::Text(literal::text(text)),
            (Expr::Ident(name), _) => match name.sym.as_str() {
                "__dirname" => Self::OwnFolder,
                "__filename" => Self::OwnFile,
                _ => Self::Name(name.clone()),
            },
            (Expr::Bin(sum), _) if sum.op == BinaryOp::Add => {
                Self::Sum(vec![Self::of(&sum.left), Self::of(&sum.right)])
            }
            (Expr::Tpl(template), _) => {
                let text = |quasi: &TplElement| Some(Self::Text(quasi.cooked.as_ref()?.to_string_lossy().into()));
                let pairs = template.quasis.iter().enumerate().flat_map(|(index, quasi)| {
                    [text(quasi).or(Some(Self::Unknown)), template.exprs.get(index).map(|inserted| Self::of(inserted))]
                });
                Self::Sum(pairs.flatten().collect())
            }
            (_, Some((owner, "dirname" | "dir"))) if is_import_meta(owner) => Self::OwnFolder,
            (_, Some((owner, "url" | "filename" | "path"))) if is_import_meta(owner) => Self::OwnFile,
            (Expr::Cond(choice), _) => Self::Choice(Box::new([Self::of(&choice.cons), Self::of(&choice.alt)])),
            (_, Some((_, "sep"))) => Self::Text("/".into()),
            (_, Some((url, "href" | "pathname"))) => Self::of(url),
            (Expr::New(new), _) => match (callee_name(&new.callee), new.args.as_deref()) {
                (Some("URL"), Some([url, base])) => Self::Url(Box::new([Self::of(&url.expr), Self::of(&base.expr)])),
                (Some("URL"), Some([url])) => Self::Joined(vec![Self::of(&url.expr)], true),
                _ => Self::Unknown,
            },
            (Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }), _) => {
                match (callee_name(callee), &args[..]) {
                    (Some("concat"), _) if let Some((start, _)) = member(callee) => {
                        Self::Sum([Self::of(start)].into_iter().chain(all(args)).collect())
                    }
                    (Some("join"), [glue]) if let Some((Expr::Array(list), _)) = member(callee) => {
                        let glued = |item: &ExprOrSpread| [Self::Text("/".into()), one(item)];
                        match Self::of(&glue.expr) {
                            Self::Text(glue) if glue == "/" => {
                                Self::Sum(list.elems.iter().flatten().flat_map(glued).skip(1).collect())
                            }
                            _ => Self::Unknown,
                        }
                    }
                    (Some("join"), _) => Self::Joined(all(args), false),
                    (Some("resolve" | "normalize" | "fileURLToPath" | "pathToFileURL"), _) => {
                        Self::Joined(all(args), true)
                    }
                    (Some("dirname"), [path]) => Self::Parent(Box::new(Self::of(&path.expr))),
                    (Some("toString"), []) if let Some((url, _)) = member(callee) => Self::of(url),
                    _ => Self::Unknown,
                }
            }
            _ => Self::Unknown,
        }
    }

    /// Its value. `named` gives that of a name.
    pub fn value(&self, named: &mut dyn FnMut(&Ident) -> Value, arms: &Arms) -> Value {
        let anchored = |text: &str| Value { text: text.into(), is_anchored: true };
        let path = match self {
            Self::Text(text) => return Value { text: text.clone(), is_anchored: false },
            Self::OwnFolder => return anchored("."),
            Self::OwnFile => return anchored(OWN_FILE),
            Self::Name(name) => return named(name),
            Self::Choice(both) => return arms.next().map(|arm| both[arm].value(named, arms)).unwrap_or_default(),
            Self::Sum(parts) => {
                return parts.iter().map(|part| part.value(named, arms)).reduce(Value::plus).unwrap_or_default();
            }
            Self::Joined(parts, restarts) => joined(parts.iter().map(|part| part.value(named, arms)), *restarts),
            Self::Parent(path) => path.value(named, arms).into_path().map(|path| path + "/.."),
            Self::Url(parts) => {
                let (url, base) = (parts[0].value(named, arms), parts[1].value(named, arms).into_path());
                let is_relative = !url.text.starts_with('/') && !is_url(&url.text);
                match base.filter(|_| is_relative) {
                    _ if url.is_anchored => url.into_path(),
                    Some(folder) if folder.ends_with('/') => Some(folder + &url.text),
                    file => file.map(|file| file + "/../" + &url.text),
                }
                // As a URL, `.` ends in a slash.
                .map(|path| if path.ends_with("/.") || path.ends_with("/..") { path + "/" } else { path })
            }
            Self::Unknown => None,
        };
        path.map_or_else(Value::default, |path| anchored(&folded(&path)))
    }
}

impl Default for Value {
    fn default() -> Self {
        Self { text: CompactString::from_iter([UNKNOWN]), is_anchored: false }
    }
}

impl Value {
    /// The text, if all of it is known.
    pub fn known(&self) -> Option<&str> {
        Some(self.text.as_str()).filter(|text| !text.contains(UNKNOWN))
    }

    /// Whether it is the path or URL of the file itself, or of its folder.
    pub fn is_own_place(&self) -> bool {
        self.is_anchored && matches!(self.text.as_str(), "./" | OWN_FILE)
    }

    fn plus(mut self, next: Self) -> Self {
        if self.text.is_empty() || next.is_anchored && self.text == "file://" {
            return next;
        }
        self.text.push_str(&if next.is_anchored { Self::default() } else { next }.text);
        // `__dirname + "a"` changes the name of a folder.
        if self.is_anchored && !paths::is_relative(&self.text) { Self::default() } else { self }
    }

    fn into_path(self) -> Option<CompactString> {
        self.is_anchored.then_some(self.text)
    }
}

/// Segments that start from no known place start from the working directory, which is not known either.
fn joined(mut segments: impl Iterator<Item = Value>, restarts: bool) -> Option<CompactString> {
    let first = segments.next()?.into_path();
    segments.fold(first, |path, segment| match segment {
        _ if segment.is_anchored => restarts.then_some(segment.text),
        _ if restarts && segment.text.starts_with('/') => None,
        _ => path.map(|path| path + "/" + &segment.text),
    })
}

/// A relative path without the `.` and `..` that it can do without.
fn folded(path: &str) -> String {
    let mut segments = Vec::new();
    for segment in path.split('/') {
        match segment {
            "" | "." => {}
            ".." if segments.last().is_some_and(|&last| last != "..") => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    if segments.first() != Some(&"..") {
        segments.insert(0, ".");
    }
    segments.join("/") + if path.ends_with('/') { "/" } else { "" }
}
