//! dependency-cruiser's "dependency types": where a target comes from, and how the import is written.

use std::ops::{BitOr, BitOrAssign};

use serde::Deserialize;

use crate::model::{Module, Reference, Spelling};

/// A set of them.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "Vec<String>")]
pub struct Types(u64);

macro_rules! types {
    ($($constant:ident $name:literal)*) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms, reason = "each is named as its constant")]
        enum Bit { $($constant),* }

        impl Types {
            $(pub const $constant: Self = Self(1 << Bit::$constant as u32);)*
            const NAMED: &[(&str, Self)] = &[$(($name, Self::$constant)),*];
        }
    };
}

types! {
    CORE "core"  LOCAL "local"  LOCAL_MODULE "localmodule"  UNDETERMINED "undetermined"  UNKNOWN "unknown"
    NPM "npm"  DEV "npm-dev"  OPTIONAL "npm-optional"  PEER "npm-peer"  BUNDLED "npm-bundled"
    UNLISTED "npm-no-pkg"  NO_MANIFEST "npm-unknown"  DEPRECATED "deprecated"
    ALIASED "aliased"  SUBPATH "aliased-subpath-import"  WEBPACK "aliased-webpack"  WORKSPACE "aliased-workspace"
    TSCONFIG "aliased-tsconfig"  BASE_URL "aliased-tsconfig-base-url"  PATHS "aliased-tsconfig-paths"
    IMPORT "import"  EXPORT "export"  DYNAMIC "dynamic-import"  REQUIRE "require"  IMPORT_EQUALS "import-equals"
    AMD_DEFINE "amd-define"  AMD_REQUIRE "amd-require"  GET_BUILTIN "process-get-builtin-module"
    TYPE_ONLY "type-only"  TYPE_IMPORT "type-import"  ERASED "pre-compilation-only"
    JSDOC "jsdoc"  JSDOC_TAG "jsdoc-import-tag"  JSDOC_BRACKET "jsdoc-bracket-import"
    DIRECTIVE "triple-slash-directive"  FILE_DIRECTIVE "triple-slash-file-reference"
    TYPES_DIRECTIVE "triple-slash-type-reference"
}

impl Types {
    pub const NONE: Self = Self(0);

    /// Whether the two have a type in common.
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether `other` has every one of these.
    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    /// Whether they name more than one place that the target comes from.
    pub fn has_several_origins(self) -> bool {
        let listed = Self::NPM | Self::DEV | Self::OPTIONAL | Self::PEER | Self::BUNDLED;
        let others = Self::CORE | Self::LOCAL | Self::LOCAL_MODULE | Self::UNLISTED | Self::NO_MANIFEST;
        (self.0 & (listed | others).0).count_ones() > 1
    }

    /// How a reference is written; nothing if it is no import to the rules, as a worker's URL is not.
    pub fn of_spelling(reference: &Reference, module: &Module) -> Option<Self> {
        let in_jsdoc = Self::IMPORT | Self::TYPE_ONLY | Self::JSDOC;
        Some(match (reference.spelling, reference.kind) {
            (Spelling::Implied, _) => return None,
            (Spelling::TypeQuery, _) => Self::TYPE_IMPORT,
            (Spelling::ImportEquals, _) => Self::IMPORT_EQUALS,
            (Spelling::DocTag, _) => in_jsdoc | Self::JSDOC_TAG,
            (Spelling::DocType, _) => in_jsdoc | Self::JSDOC_BRACKET,
            (Spelling::TypesDirective, _) => Self::DIRECTIVE | Self::TYPES_DIRECTIVE,
            (Spelling::TypeOnly, "export") => Self::EXPORT | Self::TYPE_ONLY,
            (Spelling::TypeOnly, _) => Self::IMPORT | Self::TYPE_ONLY,
            (_, "import") => Self::IMPORT,
            (_, "export") => Self::EXPORT,
            (_, "dynamic-import") => Self::DYNAMIC,
            (_, "reference") => Self::DIRECTIVE | Self::FILE_DIRECTIVE,
            (_, "builtin") => Self::GET_BUILTIN,
            (_, "define") => Self::AMD_DEFINE,
            (_, "require") if module.format == "amd" => Self::AMD_REQUIRE,
            (_, "require") => Self::REQUIRE,
            // A system that names its modules has ways of its own to need one.
            _ if module.name.is_some() => Self::NONE,
            _ => return None,
        })
    }
}

impl TryFrom<Vec<String>> for Types {
    type Error = String;

    fn try_from(names: Vec<String>) -> Result<Self, String> {
        names.iter().try_fold(Self::NONE, |all, name| {
            let found = Self::NAMED.iter().find(|(known, _)| known == name);
            found.map(|&(_, one)| all | one).ok_or_else(|| format!("The dependency type '{name}' is not supported"))
        })
    }
}

impl BitOr for Types {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Types {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
