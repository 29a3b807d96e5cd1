//! Keeps track of scopes during the walk over a file, and turns each name that the walk meets into flags.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use swc_atoms::Atom;

use super::hints::{Hint, Hints, Tag};
use super::remarks::{TEXT_AFTER, why_unknown};
use super::syntax::{ENVIRONMENT, Kind};
use crate::formats::qooxdoo::record::{Deferred, Dependency, Name, Parents, Record, Site, Usage};
use crate::formats::qooxdoo::setup::{Class, MAX_NAME_BYTES, Setup, Symbol, owners};
use crate::model::Diagnostic;
use crate::source::Source;

/// How a name is used.
#[derive(Clone, Copy)]
pub struct Use {
    pub site: Site,
    pub load: bool,
    pub dynamic: bool,
    pub require: bool,
    pub defer: bool,
}

/// The definition that the walk is in.
pub struct Defining {
    pub kind: Kind,
    pub name: Option<Name>,
    pub extends: Option<Parents>,
    pub include: Vec<Name>,
    pub implement: Vec<Name>,
    pub in_construct: bool,
}

/// The state of the walk. `visit` and `definition` hold the walk itself.
pub struct Recorder<'a> {
    pub source: &'a Source,
    pub class: &'a Class,
    pub setup: &'a Setup,
    pub record: Record,
    pub remarks: Vec<Diagnostic>,
    pub defining: Option<Defining>,
    /// The names that the file defines; an empty one for each that is not a string.
    pub defined: IndexSet<Name, FxBuildHasher>,
    /// The offset of an environment check that is left for run time.
    pub live_check: Option<usize>,
    /// The offset of the first JSX element.
    pub jsx: Option<usize>,
    /// The variables that hold `this`.
    pub aliases: FxHashSet<Atom>,
    /// Whether `super` has its native meaning.
    pub in_es_class: bool,
    hints: Hints,
    /// How many functions and `catch` clauses the walk is in.
    depth: usize,
    /// Each of these three is cut back when a scope ends.
    declared: IndexSet<Atom, FxBuildHasher>,
    ignored: IndexSet<Name, FxBuildHasher>,
    ignored_prefixes: IndexSet<Name, FxBuildHasher>,
    /// The names that are neither declared so far nor a known class.
    strays: Vec<(Name, Use)>,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(
        source: &'a Source,
        class: &'a Class,
        setup: &'a Setup,
        hints: Hints,
        live_check: Option<usize>,
    ) -> Self {
        let (record, remarks, defined, aliases, declared, ignored, ignored_prefixes, strays) = Default::default();
        let (defining, jsx, in_es_class, depth) = Default::default();
        let mut recorder = Self {
            source,
            class,
            setup,
            record,
            remarks,
            defining,
            defined,
            live_check,
            jsx,
            aliases,
            in_es_class,
            hints,
            depth,
            declared,
            ignored,
            ignored_prefixes,
            strays,
        };
        setup.ignores.iter().for_each(|names| recorder.ignore(names));
        recorder
    }

    /// A plain use at this point of the walk. Once the compiler has met `defer`, it marks all the rest of the file.
    pub fn used(&self, kind: &'static str, offset: usize) -> Use {
        Use {
            site: Site { kind, offset },
            load: self.depth == 0,
            dynamic: false,
            require: false,
            defer: self.record.has_defer,
        }
    }

    /// Runs `walk` in a new scope.
    pub fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let marks = [self.declared.len(), self.ignored.len(), self.ignored_prefixes.len(), self.strays.len()];
        self.depth += 1;
        walk(self);
        self.depth -= 1;
        if self.declared.len() > marks[0] {
            self.forget_declared_strays(marks[3]);
        }
        self.declared.truncate(marks[0]);
        self.ignored.truncate(marks[1]);
        self.ignored_prefixes.truncate(marks[2]);
    }

    /// Declares a variable from here to the end of the scope; nothing is hoisted.
    pub fn declare(&mut self, name: &Atom) {
        self.declared.insert(name.clone());
    }

    pub fn is_declared(&self, name: &Atom) -> bool {
        self.declared.contains(name)
    }

    /// Whether a variable could be a namespace.
    pub fn is_free(&self, name: &Atom) -> bool {
        !self.is_declared(name) && !self.setup.globals.contains(name.as_str())
    }

    /// Records a dependency on the class that `name` stands for, and tells whether it stands for one.
    pub fn depend(&mut self, name: &str, how: Use) -> bool {
        let Some(symbol) = self.setup.libraries.symbol(name) else { return false };
        let Some(class) = symbol.class() else { return false };
        if class == self.class.name
            || self.is_ignored(name)
            || matches!(symbol, Symbol::Member(_)) && self.is_ignored(class)
        {
            return true;
        }
        let construct = self.in_construct();
        let dependency = self.record.depends_on.entry(class.into()).or_default();
        if dependency.site.kind.is_empty() || (how.load || how.require) && !dependency.comes_first() {
            dependency.site = how.site;
        }
        dependency.load |= how.load;
        dependency.require |= how.require;
        dependency.construct |= construct;
        dependency.usage = dependency.usage.or((how.load && how.dynamic).then_some(Usage::Dynamic));
        let deferred = how.defer.then_some(if how.load { Deferred::Load } else { Deferred::Runtime });
        dependency.defer = dependency.defer.max(deferred);
        true
    }

    /// Notes a name that no dependency accounts for. A declaration further on may yet.
    pub fn stray(&mut self, name: Name, offset: usize) {
        let is_known = |name: &str| self.setup.globals.contains(name) || self.is_ignored(name);
        if !is_known(&name) && !owners(&name).any(is_known) {
            self.strays.push((name, self.used("symbol", offset)));
        }
    }

    /// Records that an environment key is read.
    pub fn check(&mut self, key: Name, offset: usize) {
        let (how, construct) = (self.used("environment", offset), self.in_construct());
        let needs_provider = !self.setup.built_in.contains_key(&key);
        let check = self.record.environment.get_or_insert_default().required.entry(key.clone()).or_default();
        check.load |= how.load;
        check.defer |= how.defer;
        check.construct |= construct;
        if let Some(Symbol::Key(provider)) = self.setup.libraries.symbol(&key).filter(|_| needs_provider) {
            check.class_name = Some(provider.into());
        }
        let load = check.load || check.class_name.is_some();
        self.depend(ENVIRONMENT, how);
        if needs_provider {
            self.depend(&key, Use { load, ..how });
        }
    }

    /// Acts on the hints in front of the code at an offset.
    pub fn take_hints(&mut self, anchor: usize) {
        for hint in self.hints.read(anchor).as_deref().unwrap_or_default() {
            let Hint { tag, body, written } = hint;
            match tag {
                Tag::Use | Tag::Require => {
                    let require = *tag == Tag::Require;
                    let how = self.used(if require { "@require" } else { "@use" }, written.start);
                    if !self.depend(body, Use { load: false, require, ..how }) && !self.is_ignored(body) {
                        self.drop_hint(hint, why_unknown(body));
                    }
                }
                Tag::Ignore if body.contains(['(', ')']) => {
                    self.ignore(body);
                    self.drop_hint(hint, TEXT_AFTER);
                }
                Tag::Ignore => self.ignore(body),
                Tag::Asset => self.record.assets.extend([if body.contains('/') {
                    body.into()
                } else {
                    body.replace('.', "/").into()
                }]),
                Tag::Font => self.record.fonts.extend([body.into()]),
            }
        }
    }

    /// The record, and what is to be said about the file.
    pub(super) fn finish(mut self) -> (Record, Vec<Diagnostic>) {
        if let Some(offset) = self.jsx {
            let site = Site { kind: "jsx", offset };
            let runtime = self.record.depends_on.entry("qx.html.Jsx".into());
            runtime.or_insert(Dependency { site, ..Default::default() });
        }
        self.settle_strays();
        let hints = std::mem::take(&mut self.hints);
        self.check_placement(&hints);
        self.check_definitions();
        (self.record, self.remarks)
    }

    fn in_construct(&self) -> bool {
        self.defining.as_ref().is_some_and(|defining| defining.in_construct)
    }

    /// Neither depends on nor reports some names, from here to the end of the scope.
    pub fn ignore(&mut self, names: &str) {
        for name in names.split(',').map(str::trim).filter(|name| !name.is_empty()) {
            match name.strip_suffix(".*").or_else(|| name.strip_suffix('*')) {
                Some(prefix) => self.ignored_prefixes.insert(prefix.into()),
                None => self.ignored.insert(name.into()),
            };
        }
    }

    fn is_ignored(&self, name: &str) -> bool {
        let mut starts = (0..=name.len().min(MAX_NAME_BYTES)).filter_map(|end| name.get(..end));
        self.ignored.contains(name)
            || !self.ignored_prefixes.is_empty() && starts.any(|start| self.ignored_prefixes.contains(start))
    }

    fn forget_declared_strays(&mut self, from: usize) {
        let is_declared = |name: &str| self.declared.contains(&Atom::from(name.split('.').next().unwrap_or(name)));
        self.strays.extract_if(from.., |(name, _)| is_declared(name)).for_each(drop);
    }

    fn settle_strays(&mut self) {
        self.forget_declared_strays(0);
        let mut reported = FxHashSet::default();
        let lacks_framework = self.setup.libraries.framework().is_none();
        for (name, how) in std::mem::take(&mut self.strays) {
            if owners(&name).chain([name.as_str()]).any(|name| self.defined.contains(name)) {
                continue;
            }
            let (code, message) = match self.setup.libraries.symbol(&name) {
                // A bare name adds no dependency, but can add flags to one that is there.
                Some(Symbol::Class(class)) if self.record.depends_on.contains_key(class) => {
                    self.depend(class, Use { defer: how.load && how.defer, ..how });
                    continue;
                }
                Some(Symbol::Class(_)) => (
                    "unseen-class",
                    format!("The compiler does not count this use of the class {name}; add @use({name})"),
                ),
                Some(_) => continue,
                None => {
                    self.record.unresolved.insert(name.clone());
                    if lacks_framework && name.starts_with("qx.") {
                        continue;
                    }
                    (
                        "unresolved",
                        format!("'{name}' is not a class, a variable or a known global; if it is meant, @ignore it"),
                    )
                }
            };
            if self.class.own && reported.insert(name) {
                self.remarks.push(self.source.warning(code, how.site.offset, message));
            }
        }
    }
}
