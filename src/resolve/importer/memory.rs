//! The files of a package repeat the same bare names, so each is worked out once for all that are alike.

use std::path::Path;
use std::sync::Arc;

use compact_str::CompactString;
use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::{Importer, Request};
use crate::model::{Target, paths};
use crate::resolve::Mode;
use crate::source::Asked;

/// All that the meaning of a bare name depends on, as a rule.
#[derive(PartialEq, Eq, Hash)]
struct Query {
    /// The addresses of the importer's host, nearest scope and config, which live as long as the memory does.
    surroundings: [usize; 3],
    extension: CompactString,
    is_typescript: bool,
    request: Request,
    specifier: CompactString,
}

struct Answer {
    target: Target,
    asked: Asked,
    /// It holds only for files whose other configs map none of these.
    unmapped: Vec<CompactString>,
}

/// The answers so far.
#[derive(Default)]
pub struct Memory(DashMap<Query, Arc<Answer>, FxBuildHasher>);

impl Importer<'_> {
    pub(super) fn recall_or(&self, specifier: &str, request: Request, resolve: impl FnOnce() -> Target) -> Target {
        let is_bare = !paths::is_relative(specifier) && !Path::new(specifier).has_root() && !specifier.contains(':');
        // An import map may have rules for single files.
        if !is_bare || self.is_installed || !self.host().import_maps.is_empty() {
            return resolve();
        }
        let scope = self.place.scopes.first().map_or(0, |scope| Arc::as_ptr(scope).addr());
        let query = Query {
            surroundings: [std::ptr::from_ref(self.host()).addr(), scope, std::ptr::from_ref(self.config()).addr()],
            extension: paths::split_extension(self.path).1.into(),
            is_typescript: self.is_typescript,
            // Whether JavaScript is compiled at all is a matter of its path.
            request: match request.mode {
                Mode::Types => Request { required_types: Some(self.holds("require", request)), ..request },
                _ => request,
            },
            specifier: specifier.into(),
        };
        let is_shared = |answer: &Answer| {
            !matches!(&answer.target, Target::File(file) if file == self.path)
                && answer.unmapped.iter().all(|name| self.in_other_configs(name).is_empty())
        };
        let known = self.node.memory.0.get(&query).map(|known| known.clone());
        if let Some(known) = known.filter(|known| is_shared(known) && self.disk().ask_again(&known.asked)) {
            return known.target.clone();
        }
        self.is_personal.set(false);
        self.unmapped.take();
        let (target, asked) = self.disk().for_some(resolve);
        let answer = Answer { target: target.clone(), asked, unmapped: self.unmapped.take() };
        if !self.is_personal.get() && is_shared(&answer) {
            self.node.memory.0.insert(query, Arc::new(answer));
        }
        target
    }
}
