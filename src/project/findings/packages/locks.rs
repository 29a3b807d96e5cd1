//! What a listed package says of itself, as far as a member, an install or a lock file can tell.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::frameworks::layout::LOCK_FILES;
use crate::model::paths;
use crate::project::checkout::Package;
use crate::project::findings::Project;
use crate::project::revise::installed;
use crate::resolve::split_package;
use crate::source::read_text;

/// The parts of a manifest by which a package is used without being imported.
#[derive(Clone, Default)]
pub(super) struct Traits {
    pub peers: Vec<String>,
    pub commands: Vec<String>,
    /// Whether it has commands whose names are not known.
    pub hides_commands: bool,
}

/// Looks packages up. A lock file is read only once something is asked of it.
pub(super) struct Register<'a> {
    project: Project<'a>,
    locks: Vec<OnceLock<FxHashMap<String, Traits>>>,
}

impl<'a> Register<'a> {
    pub fn new(project: Project<'a>) -> Self {
        Self { project, locks: vec![OnceLock::new(); project.survey.packages.all().len()] }
    }

    /// Nothing, if only an install would tell.
    pub fn traits(&self, name: &str, lister: &Package) -> Option<Traits> {
        let (packages, context) = (&self.project.survey.packages, &self.project.snapshot.analyser.context);
        let manifest = || {
            let file = paths::join(&*installed(lister.manifest.as_ref()?, name, context)?, "package.json");
            serde_json::from_str(&read_text(&file.into()).ok()?).ok()
        };
        let member = packages.named(name).map(|member| of_manifest(name, &member.json));
        let locked = || packages.upward(lister).find_map(|package| self.lock_of(package).get(name).cloned());
        member.or_else(|| manifest().map(|json| of_manifest(name, &json))).or_else(locked)
    }

    /// Each package that a lock file holds, at any depth, with its peers.
    pub fn locked(&self, lister: &'a Package) -> impl Iterator<Item = (&String, &Traits)> {
        self.project.survey.packages.upward(lister).flat_map(|package| self.lock_of(package))
    }

    fn lock_of(&self, package: &Package) -> &FxHashMap<String, Traits> {
        self.locks[package.number].get_or_init(|| {
            let files = LOCK_FILES
                .iter()
                .filter_map(|name| self.project.survey.listing.file(&paths::join(&*package.folder, name)));
            files.filter_map(|file| read_text(file).ok()).flat_map(|text| of_lock(&text)).collect()
        })
    }
}

fn of_manifest(name: &str, json: &Value) -> Traits {
    let keys = |field: &str| json[field].as_object().into_iter().flat_map(|object| object.keys().cloned()).collect();
    let commands = if json["bin"].is_string() { vec![paths::file_name(name).to_owned()] } else { keys("bin") };
    Traits { peers: keys("peerDependencies"), commands, hides_commands: false }
}

/// npm, pnpm and Yarn all write one key on a line, indented by its depth. That is read far sooner than JSON or YAML.
fn of_lock(text: &str) -> FxHashMap<String, Traits> {
    let mut all = FxHashMap::<String, Traits>::default();
    // The older formats do not record peers, so they say nothing of whether a package has any.
    if !text.contains("peerDependencies") {
        return all;
    }
    let mut open: Vec<(usize, &str)> = Vec::new();
    for line in text.split(['\n', '\r']).filter(|line| !line.is_empty()) {
        let rest = line.trim_start_matches(' ');
        let key = match rest.as_bytes() {
            [quote @ (b'"' | b'\''), ..] => rest[1..].split(char::from(*quote)).next(),
            _ => rest.split(':').next(),
        };
        let (depth, key) = (line.len() - rest.len(), key.unwrap_or_default());
        open.truncate(open.partition_point(|&(own, _)| own < depth));
        let (owner, field) = match &open[..] {
            [.., (_, owner), (_, list @ ("peerDependencies" | "bin"))] => (*owner, *list),
            [.., (_, owner)] if matches!(key, "hasBin" | "resolution" | "version") => (*owner, key),
            _ => ("", ""),
        };
        if !owner.is_empty() {
            let traits = all.entry(name_in(owner).to_owned()).or_default();
            match field {
                "peerDependencies" => traits.peers.push(key.to_owned()),
                "bin" => traits.commands.push(key.to_owned()),
                _ => traits.hides_commands |= field == "hasBin",
            }
        }
        open.push((depth, key));
    }
    all
}

/// The name in `node_modules/@a/b`, `/@a/b@1.0.0(c@2.0.0)`, `/b/1.0.0` or `b@npm:^1`.
fn name_in(key: &str) -> &str {
    let name = split_package(key.rsplit("node_modules/").next().unwrap_or(key).trim_start_matches('/')).0;
    name.match_indices('@').find(|&(at, _)| at > 0).map_or(name, |(at, _)| &name[..at])
}
