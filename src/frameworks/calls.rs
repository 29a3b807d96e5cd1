//! Calls of frameworks and test runners that name a file.

/// Functions whose first argument names a module or a file.
pub struct Call {
    /// What they are methods of; none if that does not matter.
    pub owners: &'static [&'static str],
    /// Their names.
    pub names: &'static [&'static str],
    /// What they do with it.
    pub effect: Effect,
    /// Whether they look it up as `require` does, and not as `import`.
    pub requires: bool,
}

/// What a call does with what it names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// Loads it, as the loader itself would.
    Loads,
    /// Replaces it: by what a second argument makes, or else by its stand-in.
    Mocks,
    /// Needs it to be there, but takes no stand-in.
    Mentions,
    /// Runs the file at that path, in a thread or a process.
    Starts,
    /// Runs it as hooks of Node's loader. The second argument says from where it is looked up.
    Registers,
    /// Gives a module of the runtime.
    GetsBuiltin,
}

const JEST: &[&str] = &["jest", "require"];
const VITEST: &[&str] = &["vi", "vitest", "rs", "rstest", "sb"];

const fn by_require(owners: &'static [&'static str], names: &'static [&'static str], effect: Effect) -> Call {
    Call { owners, names, effect, requires: true }
}

const fn by_import(owners: &'static [&'static str], names: &'static [&'static str], effect: Effect) -> Call {
    Call { owners, names, effect, requires: false }
}

/// Every such call.
pub const CALLS: &[Call] = &[
    by_require(JEST, &["requireActual"], Effect::Loads),
    by_require(JEST, &["mock", "doMock", "requireMock"], Effect::Mocks),
    by_require(JEST, &["unmock", "deepUnmock", "dontMock", "setMock"], Effect::Mentions),
    by_require(JEST, &["createMockFromModule", "genMockFromModule"], Effect::Mentions),
    by_import(JEST, &["unstable_mockModule", "unstable_unmockModule"], Effect::Mentions),
    by_import(VITEST, &["importActual"], Effect::Loads),
    by_import(VITEST, &["mock", "doMock", "importMock"], Effect::Mocks),
    by_import(VITEST, &["unmock", "doUnmock"], Effect::Mentions),
    by_require(VITEST, &["requireActual"], Effect::Loads),
    by_require(VITEST, &["mockRequire", "doMockRequire", "requireMock"], Effect::Mocks),
    // Node's and Bun's own test runners.
    by_import(&["mock"], &["module"], Effect::Mentions),
    by_require(&[], &["proxyquire", "rewire"], Effect::Loads),
    by_import(&[], &["esmock"], Effect::Loads),
    by_require(&[], &["Worker", "SharedWorker", "fork"], Effect::Starts),
    by_import(&[], &[REGISTER], Effect::Registers),
    by_require(&["process"], &["getBuiltinModule"], Effect::GetsBuiltin),
];

/// So common a name that it counts only in a file that names `node:module`.
pub const REGISTER: &str = "register";

/// The functions that code imports, and so may give other names.
pub const RENAMED: &[&str] = &["Worker", "fork", REGISTER];

/// The folder that holds the stand-ins for the files beside it, or for packages.
pub const STAND_IN_FOLDER: &str = "__mocks__";

/// The keys by which Angular's and Stencil's decorators name a component's files, and whether each is only data.
pub const RESOURCE_KEYS: &[(&str, bool)] = &[("templateUrl", true), ("styleUrl", false), ("styleUrls", false)];

/// What to search a file for. Each name above but [`REGISTER`] holds one of these. None is shorter than four bytes,
/// which would slow the search.
pub const STEMS: &[&str] =
    &["mock", "Mock", "Actual", "module", "yquire", "rewire", "Worker", "fork", "BuiltinM", "eUrl"];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_for_the_stems_finds_every_name() {
        let names = CALLS.iter().flat_map(|call| call.names).chain(RESOURCE_KEYS.iter().map(|(key, _)| key));
        for name in names.filter(|&&name| name != REGISTER) {
            assert!(STEMS.iter().any(|stem| name.contains(stem)), "{name}");
        }
    }
}
