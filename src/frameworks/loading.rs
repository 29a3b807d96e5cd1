//! What well-known functions do when a file calls them while it loads.

/// Functions that only make a value, by package. With no names, all of the package's do.
const MAKERS: &[(&str, &[&str])] = &[
    ("react", &["createContext", "createElement", "createRef", "forwardRef", "lazy", "memo"]),
    ("vue", &["computed", "defineAsyncComponent", "defineComponent", "markRaw", "reactive", "ref", "shallowRef"]),
    ("mobx-react", &["observer"]),
    ("mobx-react-lite", &["observer"]),
    ("styled-components", &[]),
    ("@emotion/styled", &[]),
    ("class-variance-authority", &["cva"]),
    ("path", &[]),
    ("node:path", &[]),
];

/// The same among globals: each with the static members that do, and whether a call of itself does.
const GLOBAL_MAKERS: &[(&str, bool, &[&str])] = &[
    ("Array", true, &["isArray", "of"]),
    ("BigInt", true, &[]),
    ("Boolean", true, &[]),
    ("Date", true, &["now"]),
    ("Error", true, &[]),
    ("Map", true, &[]),
    ("Math", false, &["abs", "ceil", "floor", "log", "max", "min", "pow", "round", "sqrt"]),
    ("Number", true, &[]),
    ("Object", false, &["create", "entries", "fromEntries", "keys", "values"]),
    ("Set", true, &[]),
    ("String", true, &["fromCharCode", "raw"]),
    ("Symbol", true, &["for"]),
    ("TextDecoder", true, &[]),
    ("TextEncoder", true, &[]),
    ("WeakMap", true, &[]),
    ("WeakSet", true, &[]),
    ("require", true, &["resolve"]),
];

/// Whether calling a package's export only makes a value. Its default export has no name here.
pub fn only_makes(package: &str, name: Option<&str>) -> bool {
    let lists = |names: &[&str]| names.is_empty() || name.is_some_and(|name| names.contains(&name));
    MAKERS.iter().any(|&(known, names)| known == package && lists(names))
}

/// Whether calling a global, or a member of it, only makes a value.
pub fn global_only_makes(global: &str, member: Option<&str>) -> bool {
    let known = GLOBAL_MAKERS.iter().find(|(known, ..)| *known == global);
    known.is_some_and(|&(_, itself, members)| member.map_or(itself, |member| members.contains(&member)))
}

/// Whether a function or method of this name calls the function that it is given for each item, at once.
pub fn iterates(name: &str) -> bool {
    matches!(
        name,
        "each"
            | "every"
            | "filter"
            | "find"
            | "findIndex"
            | "findLast"
            | "flatMap"
            | "forEach"
            | "from"
            | "map"
            | "mapValues"
            | "reduce"
            | "reduceRight"
            | "some"
            | "sort"
    )
}

/// Whether a function or method of this name keeps the functions that it is given, and calls none at once.
pub fn defers(name: &str) -> bool {
    const TIMERS: &[&str] = &[
        "nextTick",
        "queueMicrotask",
        "requestAnimationFrame",
        "requestIdleCallback",
        "setImmediate",
        "setInterval",
        "setTimeout",
    ];
    const LISTENERS: &[&str] = &["addEventListener", "addListener", "catch", "finally", "on", "once", "then", "use"];
    const COLLECTIONS: &[&str] = &["add", "push", "set", "unshift"];
    const ROUTES: &[&str] = &["all", "delete", "get", "patch", "post", "put"];
    const WRAPPERS: &[&str] = &[
        "ContainerModule",
        "MutationObserver",
        "ResizeObserver",
        "action",
        "atom",
        "attrs",
        "callbackify",
        "computed",
        "createAsyncThunk",
        "createSelector",
        "debounce",
        "defineAsyncComponent",
        "defineComponent",
        "defineStore",
        "deprecate",
        "forwardRef",
        "lazy",
        "memo",
        "memoize",
        "observer",
        "promisify",
        "refine",
        "superRefine",
        "throttle",
        "transform",
    ];
    const TESTS: &[&str] = &["afterAll", "afterEach", "beforeAll", "beforeEach", "fn", "it", "test"];
    const INSPECTORS: &[&str] = &["error", "inherits", "log", "setPrototypeOf", "warn"];
    [TIMERS, LISTENERS, COLLECTIONS, ROUTES, WRAPPERS, TESTS, INSPECTORS].iter().any(|names| names.contains(&name))
}

/// Whether a compiler's helper of this name gives a transpiled ES module back as it is.
pub fn is_interop_helper(name: &str) -> bool {
    matches!(
        name,
        "__importDefault" | "__importStar" | "__toESM" | "_interopRequireDefault" | "_interopRequireWildcard"
    )
}
