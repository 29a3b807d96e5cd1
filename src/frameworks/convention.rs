//! The shape of one entry in the table of conventions.

/// What a file is there for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    /// It ships.
    Product,
    /// It tests, or serves tests.
    Test,
    /// It builds, checks or shows the rest.
    Tool,
}

/// Files that a framework loads by their place.
pub struct Loaded {
    /// Globs below each base, for paths without their extension.
    pub globs: &'static [&'static str],
    /// The exports that it reads; any, if there are none.
    pub reads: &'static [&'static str],
    /// Whether they are loaded before every test.
    pub sets_up_tests: bool,
}

/// What a framework or a tool does without being told.
pub struct Convention {
    /// What people call it.
    pub name: &'static str,
    /// It applies to a package that lists one of these. A test runner also applies to the packages below that one.
    pub packages: &'static [&'static str],
    /// It also applies to a folder that holds a file with one of these names, before any extension.
    pub configs: &'static [&'static str],
    /// And to a package that runs a command with all of these words.
    pub command: &'static [&'static str],
    /// What its files are there for.
    pub role: Role,
    /// The folders that its globs may start in, beside the one that it applies to.
    pub bases: &'static [&'static str],
    /// What it loads.
    pub loads: &'static [Loaded],
    /// Globs of scripts that name other files in strings, as a config does.
    pub lists: &'static [&'static str],
    /// Its aliases, each with the folders that it may stand for below each base.
    pub aliases: &'static [(&'static str, &'static str)],
    /// The modules that it makes up: whole names, or their beginnings if they end in `/` or `*`.
    pub virtuals: &'static [&'static str],
    /// The packages that it brings, which its users need not list.
    pub provides: &'static [&'static str],
    /// The folders whose components templates use without importing them.
    pub components: &'static [&'static str],
    /// The folders whose exports code uses without importing them.
    pub auto_imports: &'static [&'static str],
    /// Whether its Markdown pages can import code.
    pub has_live_markdown: bool,
}

/// What an entry leaves unsaid.
pub(super) const PRODUCT: Convention = Convention {
    name: "",
    packages: &[],
    configs: &[],
    command: &[],
    role: Role::Product,
    bases: &[],
    loads: &[],
    lists: &[],
    aliases: &[],
    virtuals: &[],
    provides: &[],
    components: &[],
    auto_imports: &[],
    has_live_markdown: false,
};
pub(super) const TEST: Convention = Convention { role: Role::Test, ..PRODUCT };
pub(super) const TOOL: Convention = Convention { role: Role::Tool, ..PRODUCT };

/// Files of which any export may be read.
pub(super) const fn whole(globs: &'static [&'static str]) -> Loaded {
    reading(globs, &[])
}

/// Files of which only these exports are read.
pub(super) const fn reading(globs: &'static [&'static str], reads: &'static [&'static str]) -> Loaded {
    Loaded { globs, reads, sets_up_tests: false }
}

/// Files that are loaded before every test.
pub(super) const fn set_up(globs: &'static [&'static str]) -> Loaded {
    Loaded { sets_up_tests: true, ..whole(globs) }
}
