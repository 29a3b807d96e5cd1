//! The packages that a manifest lists and nothing uses.

use std::borrow::Cow;

use aho_corasick::AhoCorasick;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::locks::{Register, Traits};
use super::mentioned::{Mentioned, Mentions, usual_commands};
use crate::frameworks::Role;
use crate::frameworks::packages::{COMPILERS, EXTENSION_INFIXES, FOUND_BY, SELF_ACTING, SYSTEM_COMMANDS, USUAL_PEERS};
use crate::model::{FilePath, paths};
use crate::project::checkout::{Package, under};
use crate::project::findings::Project;
use crate::project::settings::{Kind, Setting};
use crate::resolve::types_package;
use crate::source::{Source, read_text};

/// If this many would be unused, and most of all, they are listed for some tool to find.
const MANY_UNUSED: usize = 20;

/// A package that its manifest could do without.
#[derive(Serialize)]
pub struct UnusedPackage<'a> {
    name: &'a str,
    manifest: &'a FilePath,
    line: u32,
}

impl<'a> Project<'a> {
    /// By manifest, and in its order.
    pub fn unused_packages(self) -> Vec<UnusedPackage<'a>> {
        let packages = &self.survey.packages;
        let imported = self.imported();
        let register = Register::new(self);
        let is_judged = |it: &&Package| {
            self.survey.is_in_focus(&it.folder) && (!self.survey.wishes.production || it.role == Role::Product)
        };
        let mentioned: Vec<_> = self.survey.settings.par_iter().map(Mentioned::by).collect();
        let found = packages.all().par_iter().filter(is_judged).flat_map_iter(|package| {
            let names = self.unused_in(package, &imported[package.number], &mentioned, &register);
            let names = if names.is_empty() { names } else { self.never_quoted(names, package) };
            let manifest = package.manifest.iter().filter(|_| !names.is_empty());
            manifest.flat_map(|manifest| with_lines(&names, manifest)).collect::<Vec<_>>()
        });
        found.collect()
    }

    fn unused_in(
        self,
        package: &'a Package,
        imported: &FxHashSet<Cow<str>>,
        mentioned: &[Mentioned],
        register: &Register<'a>,
    ) -> Vec<&'a str> {
        let survey = self.survey;
        let fields = ["dependencies", "devDependencies"].into_iter().take(if survey.wishes.production { 1 } else { 2 });
        let mut unused: Vec<_> = fields.flat_map(|field| package.pairs(field)).map(|(name, _)| name).collect();
        let listed = unused.len();
        // What it asks of its users, it installs to be tested with.
        unused.retain(|name| !imported.contains(*name) && package.json["peerDependencies"][name].is_null());
        if unused.is_empty() {
            return unused;
        }
        // A member's commands and configs find what is listed above it, and a workflow may run what is listed below it.
        let is_related = |other: &Package| paths::below(&package.folder, &other.folder).is_some();
        let is_workflow = |setting: &Setting| {
            setting.kind != Kind::Manifest
                && paths::below(&survey.packages.all()[setting.package].folder, &package.folder).is_some()
        };
        let settings = survey.settings.iter().zip(mentioned);
        let settings = settings.filter(|(it, _)| is_related(&survey.packages.all()[it.package]) || is_workflow(it));
        let mentioned = Mentions(settings.map(|(_, said)| said).collect());
        let extensions: FxHashSet<_> =
            under(&survey.listing.files, &package.folder).iter().map(|it| paths::split_extension(it).1).collect();
        let compilers = COMPILERS.iter().filter(|(extension, _)| extensions.contains(&*format!(".{extension}")));
        let compilers: Vec<_> = compilers.flat_map(|(_, names)| names.iter().copied()).collect();
        let is_framework = |name: &str| {
            let mut own = survey.applied.iter().filter(|it| it.convention.packages.contains(&name));
            own.any(|it| {
                paths::below(&package.folder, &it.folder).is_some()
                    && (it.convention.role == Role::Product
                        && it.convention.loads.len() + it.convention.virtuals.len() > 0)
            }) || survey.conventions_at(&package.folder).any(|it| it.convention.provides.contains(&name))
        };
        unused.retain(|name| {
            !mentioned.has(name)
                && !SELF_ACTING.iter().any(|start| name.starts_with(start))
                && !compilers.contains(name)
                && !is_framework(name)
        });
        let has_strange_command = self.has_strange_command(package, register);
        unused.retain(|name| match register.traits(name, package) {
            Some(own) => {
                !(own.commands.iter().any(|it| mentioned.has_command(it)) || own.hides_commands && has_strange_command)
            }
            None => !has_strange_command,
        });
        // Each one that turns out to be used may keep more.
        loop {
            let is_used = |name: &str| survey.packages.lister(package, name).is_some() && !unused.contains(&name);
            let kept = self.kept_by_others(package, &unused, &is_used, register);
            if kept.is_empty() {
                let is_gatherer = unused.len() >= MANY_UNUSED && unused.len() * 3 >= listed * 2;
                return if is_gatherer { Vec::new() } else { unused };
            }
            unused.retain(|name| !kept.contains(name));
        }
    }

    /// Whether its scripts run a program that no package is known to provide, so that any might.
    fn has_strange_command(self, package: &'a Package, register: &Register<'a>) -> bool {
        let packages = &self.survey.packages;
        let listed =
            || packages.upward(package).flat_map(|lister| lister.dependencies().map(move |(name, _)| (name, lister)));
        let is_known = |program: &str| {
            SYSTEM_COMMANDS.contains(&program)
                || packages.iter().any(|it| {
                    !it.json["scripts"][program].is_null() || it.name().map(paths::file_name) == Some(program)
                })
                || listed().any(|(name, _)| usual_commands(name).any(|command| command == program))
                || listed().any(|(name, lister)| {
                    register.traits(name, lister).is_some_and(|it| it.commands.iter().any(|it| it == program))
                })
        };
        let own = package.manifest.as_ref().and_then(|manifest| self.survey.setting_at(manifest));
        own.is_some_and(|own| !own.said.programs.iter().all(|program| is_known(program)))
    }

    /// Those of `unused` that a used package needs beside it, finds by itself, or takes its types from.
    fn kept_by_others(
        self,
        package: &'a Package,
        unused: &[&'a str],
        is_used: &dyn Fn(&str) -> bool,
        register: &Register<'a>,
    ) -> Vec<&'a str> {
        if unused.is_empty() {
            return Vec::new();
        }
        let packages = &self.survey.packages;
        // A member may leave its dependencies' peers to the top.
        let below = packages.iter().filter(|it| paths::below(&package.folder, &it.folder).is_some());
        let used = below.flat_map(|lister| lister.dependencies().map(move |(name, _)| (name, lister)));
        let used: Vec<_> = used
            .filter(|(name, _)| !unused.contains(name))
            .map(|(name, it)| (name, register.traits(name, it)))
            .collect();
        let is_peer = |name: &str| {
            let wants = |traits: &Traits| traits.peers.iter().any(|peer| peer == name);
            used.iter().filter_map(|(_, traits)| traits.as_ref()).any(wants)
                || register.locked(package).any(|(other, traits)| wants(traits) && !package.lists(other))
        };
        let unknown = || used.iter().filter(|(_, traits)| traits.is_none()).map(|(name, _)| *name);
        let may_be_peer = |name: &str| unknown().any(|other| USUAL_PEERS.contains(&name) || are_akin(name, other));
        let is_kept = |name: &&str| match name.strip_prefix("@types/") {
            // Types for something that is not listed may be those of globals.
            Some(_) => !unused.iter().any(|other| types_package(other) == *name) || is_peer(name),
            None => {
                let is_found = FOUND_BY.iter().any(|(start, finder)| name.starts_with(start) && is_used(finder));
                // A shared config loads its plugins by name, whether or not it calls them peers.
                let is_extension = EXTENSION_INFIXES.iter().any(|infix| name.contains(infix))
                    && used.iter().any(|(other, _)| other.contains("-config") || other.ends_with("/config"));
                is_peer(name) || is_found || is_extension || may_be_peer(name)
            }
        };
        unused.iter().copied().filter(is_kept).collect()
    }

    /// Those of `names` that no code holds in a string, as it may for an engine, a driver or a command.
    fn never_quoted(self, mut names: Vec<&'a str>, package: &Package) -> Vec<&'a str> {
        let Ok(finder) = AhoCorasick::builder().match_kind(aho_corasick::MatchKind::LeftmostLongest).build(&names)
        else {
            return Vec::new();
        };
        let files = under(&self.survey.wanted, &package.folder).par_iter();
        let quoted = files.flat_map_iter(|file| {
            let source = Source::new(file.clone(), false);
            let text = source.text().unwrap_or_default();
            // A member that imports a package of its own does not use this one.
            let is_own = |name| {
                self.survey
                    .packages
                    .lister(self.survey.packages.of_file(file), name)
                    .is_some_and(|it| it.number == package.number)
            };
            let found = finder.find_iter(text).filter(|it| is_quoted(text, it.range()));
            found.map(|it| names[it.pattern()]).filter(|name| is_own(name)).collect::<Vec<_>>()
        });
        let quoted: FxHashSet<_> = quoted.collect();
        let is_described = |name: &str| quoted.iter().any(|other| types_package(other) == name);
        names.retain(|name| !quoted.contains(name) && !is_described(name));
        names
    }
}

/// Whether two packages share a scope, or one is named after the other, as peers mostly are.
fn are_akin(name: &str, other: &str) -> bool {
    let scope = |name: &'_ str| name.starts_with('@').then(|| name.split('/').next().map(str::to_owned)).flatten();
    let holds = |long: &str, short: &str| {
        long.match_indices(short).any(|(at, _)| {
            let is_edge = |letter: Option<char>| letter.is_none_or(|letter| !letter.is_alphanumeric());
            is_edge(long[..at].chars().next_back()) && is_edge(long[at + short.len()..].chars().next())
        })
    };
    !other.starts_with("@types/") && (scope(name).is_some() && scope(name) == scope(other) || holds(other, name))
}

/// Whether a name in some code opens a string or follows `node_modules/`, outside a comment of its own line.
fn is_quoted(text: &str, name: std::ops::Range<usize>) -> bool {
    let (before, after) = (&text[..name.start], &text[name.end..]);
    let line = || {
        before[before.floor_char_boundary(before.len().saturating_sub(200))..]
            .rsplit(['\n', '\r'])
            .next()
            .unwrap_or_default()
            .trim_start()
    };
    (before.ends_with(['"', '\'', '`'])
        || before.ends_with("node_modules/")
        || before.ends_with(".bin/")
        || before.ends_with("npx "))
        && after.starts_with(['"', '\'', '`', '/', ' '])
        && !line().starts_with(['/', '*'])
}

fn with_lines<'a>(names: &[&'a str], manifest: &'a FilePath) -> Vec<UnusedPackage<'a>> {
    let source = Source::with_text(manifest.clone(), read_text(manifest).unwrap_or_default(), false);
    let text = source.text().unwrap_or_default();
    let line_of = |name: &str| {
        let fields =
            ["\"dependencies\"", "\"devDependencies\""].into_iter().flat_map(|field| text.match_indices(field));
        let mut lists = fields.map(|(at, _)| (at, text[at..].split('}').next().unwrap_or_default()));
        lists.find_map(|(at, list)| Some(source.position(at + list.find(&format!("\"{name}\""))?).line)).unwrap_or(1)
    };
    let mut found: Vec<_> = names.iter().map(|name| UnusedPackage { name, manifest, line: line_of(name) }).collect();
    found.sort_by_key(|it| it.line);
    found.dedup_by_key(|it| it.name);
    found
}
