//! Makes the view of a trace: the files and imports that count under the rules' options.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::collation;
use super::origins::{Origin, Origins};
use super::pattern::Patterns;
use super::rule::{Options, RuleSet, Selector, TypeImports};
use super::types::Types;
use super::view::{Need, Node, View, instability};
use crate::model::{FileId, FilePath, Module, When};
use crate::walk::Snapshot;

/// Rules are about code. These may be imported, but what they name is no import.
const NOT_CODE: &[&str] = &["html", "css", "scss", "sass", "less", "stylus", "json", "wasm", "asset", "unknown"];

fn is_code(module: &Module) -> bool {
    !NOT_CODE.contains(&module.format)
}

struct Gatherer<'a> {
    snapshot: &'a Snapshot,
    options: &'a Options,
    patterns: &'a Patterns,
    origins: Origins<'a>,
    /// Each as its file and its place among that file's edges.
    erased: FxHashSet<(FileId, usize)>,
    nodes: Vec<Node>,
    by_name: FxHashMap<String, usize>,
    mentioned: FxHashSet<&'a FilePath>,
    is_queued: Vec<bool>,
    /// Each file that is still to be read, and how many imports lie before it.
    queue: VecDeque<(FileId, usize)>,
}

pub fn view(snapshot: &Snapshot, starts: &[FileId], rules: &RuleSet, patterns: &Patterns) -> View {
    let (modules, options) = (&snapshot.modules, &rules.options);
    let files: Vec<_> = (0..modules.iter().len() as FileId).collect();
    let mut gatherer = Gatherer {
        snapshot,
        options,
        patterns,
        origins: Origins::new(&snapshot.analyser.context, rules),
        erased: if options.type_imports == TypeImports::Count {
            Default::default()
        } else {
            snapshot.erased_edges(&files)
        },
        nodes: Vec::new(),
        by_name: FxHashMap::default(),
        mentioned: FxHashSet::default(),
        is_queued: vec![false; files.len()],
        queue: VecDeque::new(),
    };
    for module in starts.iter().filter_map(|&file| modules.numbered(file)) {
        gatherer.start_from(&module.path, 0);
    }
    let mut followed = Vec::new();
    while let Some((file, depth)) = gatherer.queue.pop_front() {
        followed.extend(gatherer.read(file, depth));
    }

    let mut view = View::new(gatherer.nodes);
    for node in followed {
        let node = &mut view.nodes[node];
        node.instability = Some(instability(node.needs.len(), node.dependants.len()));
        node.is_mentioned = node.path.as_ref().is_some_and(|path| gatherer.mentioned.contains(path));
    }
    view
}

impl<'a> Gatherer<'a> {
    fn is_named_by(&self, selector: &Selector, name: &str) -> Option<bool> {
        Some(self.patterns.get(selector.path.as_ref()?, &[]).matches(name))
    }

    fn counts(&self, name: &str) -> bool {
        self.is_named_by(&self.options.exclude, name) != Some(true)
            && self.is_named_by(&self.options.include_only, name) != Some(false)
    }

    fn follows(&self, name: &str, types: Types) -> bool {
        let unwanted = &self.options.do_not_follow;
        self.is_named_by(unwanted, name) != Some(true) && !types.meets(unwanted.dependency_types.unwrap_or_default())
    }

    fn enqueue(&mut self, path: &str, depth: usize) {
        if let Some(file) = self.snapshot.modules.id(path)
            && !std::mem::replace(&mut self.is_queued[file as usize], true)
        {
            self.queue.push_back((file, depth));
        }
    }

    fn start_from(&mut self, path: &str, depth: usize) {
        let name = self.origins.name_of(path);
        let is_page = self.snapshot.modules.get(path).is_some_and(|module| !is_code(module));
        if (is_page || self.counts(&name)) && self.follows(&name, Types::NONE) {
            self.enqueue(path, depth);
        }
    }

    fn node(&mut self, name: String, path: Option<FilePath>) -> usize {
        *self.by_name.entry(name).or_insert_with_key(|name| {
            self.nodes.push(Node { name: name.clone(), path, ..Node::default() });
            self.nodes.len() - 1
        })
    }

    /// Adds a file's imports, and gives its node if it has one.
    fn read(&mut self, file: FileId, depth: usize) -> Option<usize> {
        let module: &'a Module = self.snapshot.modules.numbered(file)?;
        if module.format == "mdx" {
            // A document is there to be read, whether or not anything imports it.
            self.mentioned.insert(&module.path);
        }
        let is_too_deep = self.options.max_depth > 0 && depth >= self.options.max_depth;
        let mut imports = Vec::new();
        for (at, edge) in module.edges.iter().enumerate().filter(|_| !is_too_deep) {
            match (Types::of_spelling(&edge.reference, module).filter(|_| is_code(module)), edge.path()) {
                (Some(spelling), _) if spelling.is_within(self.options.spellings) => {
                    imports.push((
                        edge,
                        spelling,
                        edge.reference.when == When::Type || self.erased.contains(&(file, at)),
                    ));
                }
                (None, Some(path)) if edge.reference.when != When::Type => {
                    self.mentioned.insert(path);
                    if !edge.reference.opaque {
                        self.start_from(path, depth + 1);
                    }
                }
                _ => {}
            }
        }

        // A name that one import keeps alive is not erased, whatever becomes of the others.
        let kept: FxHashSet<_> =
            imports.iter().filter(|import| !import.2).map(|import| &import.0.reference.specifier).collect();
        let mut needs = Vec::new();
        for &(edge, spelling, is_erased) in &imports {
            let specifier = &edge.reference.specifier;
            if is_erased && self.options.type_imports == TypeImports::Ignore {
                continue;
            }
            let Some(Origin { name, path, mut types, license }) = self.origins.of(&module.path, edge) else { continue };
            let is_dynamic = spelling.meets(Types::DYNAMIC);
            if !self.counts(&name) {
                continue;
            }
            let is_erased = (self.options.type_imports == TypeImports::Specify).then(|| !kept.contains(specifier));
            if types != Types::UNKNOWN {
                types |= spelling | if is_erased == Some(true) { Types::ERASED } else { Types::NONE };
            }
            if let Some(path) = path.as_ref().filter(|_| self.follows(&name, types)) {
                self.enqueue(path, depth + 1);
            }
            let (to, position) = (self.node(name, path), edge.reference.position);
            if self.options.exclude.dynamic != Some(is_dynamic) {
                needs.push(Need { to, specifier: specifier.clone(), position, types, is_dynamic, is_erased, license });
            }
        }

        let name = self.origins.name_of(&module.path);
        let node =
            if is_code(module) { self.node(name, Some(module.path.clone())) } else { *self.by_name.get(&name)? };
        self.nodes[node].needs = in_order(needs);
        Some(node)
    }
}

/// dependency-cruiser sorts a file's imports, and keeps the first of those that agree in name, system and being only types.
fn in_order(mut needs: Vec<Need>) -> Vec<Need> {
    let traits = |need: &Need| {
        let is_es6 = need.types.meets(Types::IMPORT | Types::EXPORT | Types::DYNAMIC | Types::TYPE_IMPORT);
        (is_es6, need.types.meets(Types::TYPE_ONLY), need.is_dynamic)
    };
    needs.sort_by_cached_key(|need| (collation::key(&need.specifier), traits(need)));
    needs.dedup_by(|later, first| later.specifier == first.specifier && traits(later) == traits(first));
    needs
}
