//! Modules by name, as `ModuleInfo` sees them: with namespaces and missing modules, which have no file.

use compact_str::CompactString;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde_json::{Map, Value};

use super::Settings;
use super::definition::{BASE, Definition, compare};
use super::layout::{Home, Layout, Origin};
use super::reading::Reading;
use crate::model::{Diagnostic, Error};
use crate::script::on_pool;
use crate::source::{Disk, Source};

/// A module's place in the catalog.
type Id = usize;

/// The modules that have been asked about. Each is read once.
pub struct Catalog {
    layout: Layout,
    disk: Disk,
    entries: IndexMap<CompactString, Entry, FxBuildHasher>,
    /// How many traces have begun.
    traces: u64,
    problems: Vec<Diagnostic>,
}

#[derive(Default)]
struct Entry {
    /// The code that the caller gave, in place of a file.
    code: Option<String>,
    needs: Option<Needs>,
    /// The last trace that came to it.
    seen_in: u64,
}

struct Needs {
    declared: Vec<Id>,
    sorted: Vec<Id>,
}

impl Catalog {
    /// Fails if a modules folder does not exist.
    pub fn new(settings: Settings, cwd: &str) -> Result<Self, Error> {
        let disk = Disk::default();
        let layout = settings.into_layout(cwd, &disk)?;
        Ok(Self { layout, disk, entries: IndexMap::default(), traces: 0, problems: Vec::new() })
    }

    /// Gives a module's code, which is then not looked for on disk.
    pub fn supply(&mut self, name: &str, code: String) {
        self.entries.entry(name.into()).or_default().code = Some(code);
    }

    /// How many modules it knows of.
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    /// The problems met since the last call.
    pub fn take_problems(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.problems)
    }

    /// A module's definition: only its name if it is missing or broken, and `None` if its script defines nothing.
    pub fn definition(&mut self, name: &str) -> Result<Option<Map<String, Value>>, Error> {
        let id = self.id(name);
        Ok(match self.read(id, true)? {
            Some(Reading { mut definitions, problems }) if problems.is_empty() || !definitions.is_empty() => {
                definitions.pop().map(Definition::into_json)
            }
            _ => Some(Map::from_iter([("name".into(), name.into())])),
        })
    }

    /// A module's host, superclass and required modules.
    pub fn direct(&mut self, name: &str) -> Result<Vec<&str>, Error> {
        let id = self.id(name);
        let needs = self.needs(id)?.declared.clone();
        Ok(needs.into_iter().map(|need| self.name(need)).collect())
    }

    /// `Uize`, `roots` and all that they need, each after its dependencies, but for `excluded` and what only they need.
    pub fn trace(&mut self, roots: &[String], excluded: &[String]) -> Result<Vec<&str>, Error> {
        self.traces += 1;
        for name in excluded {
            self.entries.entry(name.into()).or_default().seen_in = self.traces;
        }
        let roots: Vec<_> = roots.iter().map(String::as_str).chain([BASE]).map(|name| self.id(name)).collect();
        // Each module to come, last first, and whether its needs are behind it.
        let mut waiting: Vec<_> = self.sorted(roots).into_iter().rev().map(|root| (root, false)).collect();
        let mut order = Vec::new();
        while let Some((id, is_ready)) = waiting.pop() {
            if is_ready {
                order.push(id);
            } else if std::mem::replace(&mut self.entries[id].seen_in, self.traces) != self.traces {
                waiting.push((id, true));
                waiting.extend(self.needs(id)?.sorted.iter().rev().map(|&need| (need, false)));
            }
        }
        Ok(order.into_iter().map(|id| self.name(id)).collect())
    }

    fn id(&mut self, name: &str) -> Id {
        self.entries.get_index_of(name).unwrap_or_else(|| self.entries.insert_full(name.into(), Entry::default()).0)
    }

    fn name(&self, id: Id) -> &str {
        self.entries.get_index(id).map_or("", |(name, _)| name)
    }

    fn sorted(&self, mut ids: Vec<Id>) -> Vec<Id> {
        ids.sort_by(|&a, &b| compare(self.name(a), self.name(b)));
        ids
    }

    fn needs(&mut self, id: Id) -> Result<&Needs, Error> {
        if self.entries[id].needs.is_none() {
            self.read(id, false)?;
        }
        static NONE: Needs = Needs { declared: Vec::new(), sorted: Vec::new() };
        Ok(self.entries[id].needs.as_ref().unwrap_or(&NONE))
    }

    /// Reads a module, with all its properties if `whole`. The first reading settles its needs and its problems.
    fn read(&mut self, id: Id, whole: bool) -> Result<Option<Reading>, Error> {
        let name = self.name(id);
        let reading = match &self.entries[id].code {
            _ if name == BASE => None,
            Some(code) => Some(read(
                Source::with_text(format!("<{name}>").into(), code.clone(), false),
                Origin::Script,
                name,
                whole,
            )?),
            None => match self.layout.find(name, &self.disk) {
                Some(Home::File(path, origin)) => Some(read(Source::new(path, false), origin, name, whole)?),
                Some(Home::Folder) => Some(Reading::of(Definition::named(name))),
                None => None,
            },
        };
        if self.entries[id].needs.is_none() {
            let needs = reading.as_ref().and_then(|reading| reading.definitions.last()).map(Definition::needs);
            let declared: Vec<_> = needs.iter().flatten().map(|need| self.id(&need.name)).collect();
            self.entries[id].needs = Some(Needs { sorted: self.sorted(declared.clone()), declared });
            self.problems.extend(reading.iter().flat_map(|reading| &reading.problems).cloned());
        }
        Ok(reading)
    }
}

/// The definition that `code` makes, if any. Fails if it cannot be read without running it.
pub fn definition_from_code(code: String) -> Result<Option<Map<String, Value>>, Error> {
    let mut reading = read(Source::with_text(Source::UNNAMED.into(), code, false), Origin::Script, "", true)?;
    match reading.problems.into_iter().next() {
        Some(problem) => Err(problem.into()),
        None => Ok(reading.definitions.pop().map(Definition::into_json)),
    }
}

/// Reads a source on this thread if it can, since waking another takes longer than reading a plain file.
fn read(source: Source, origin: Origin, name: &str, whole: bool) -> Result<Reading, Error> {
    if !(whole && origin == Origin::Script)
        && let Some(reading) = Reading::without_parser(&source, origin, name)
    {
        return Ok(reading);
    }
    on_pool(move || {
        let unreadable = |problem| Reading { problems: vec![problem], ..Reading::default() };
        let mut reading = Reading::with_parser(&source, origin, name).unwrap_or_else(unreadable);
        let computed = reading.definitions.last().into_iter().flat_map(|definition| &definition.computed);
        reading.problems.extend(computed.map(|need| {
            let message = format!("Cannot tell what {} names without running the code", need.name);
            source.warning("computed", need.offset.unwrap_or_default(), message)
        }));
        Ok(reading)
    })
}
