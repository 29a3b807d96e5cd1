//! Uize modules by name.

use napi::Env;
use napi::bindgen_prelude::ClassInstance;
use napi_derive::napi;

use super::held::{Footprint, Held};
use super::{Result, from_json, guarded, parsing, to_json};
use crate::formats::uize::{Catalog, definition_from_code};

/// The definition that some code makes, as JSON.
#[napi]
pub fn uize_definition(code: String) -> Result<String> {
    parsing(|| to_json(&definition_from_code(code)?))
}

/// The modules that one `ModuleInfo` has read.
#[napi]
pub struct UizeCatalog {
    catalog: Held<Catalog>,
}

impl Footprint for Catalog {
    fn footprint(&self) -> usize {
        self.size() * 512
    }
}

#[napi]
impl UizeCatalog {
    /// Takes the settings as JSON.
    #[napi]
    pub fn open(env: &Env, settings: String, cwd: String) -> Result<ClassInstance<'_, UizeCatalog>> {
        guarded(|| Held::instance(env, Catalog::new(from_json(&settings)?, &cwd)?, |catalog| Self { catalog }))
    }

    /// Gives a module's code.
    #[napi]
    pub fn supply(&self, name: String, code: String) {
        self.catalog.get().supply(&name, code);
    }

    /// A module's definition, and the problems met, as JSON.
    #[napi]
    pub fn definition(&self, name: String) -> Result<String> {
        self.answer(|catalog| to_json(&catalog.definition(&name)?))
    }

    /// A module's direct dependencies, and the problems met, as JSON.
    #[napi]
    pub fn direct(&self, name: String) -> Result<String> {
        self.answer(|catalog| to_json(&catalog.direct(&name)?))
    }

    /// The package dependencies of some modules, and the problems met, as JSON.
    #[napi]
    pub fn trace(&self, roots: Vec<String>, excluded: Vec<String>) -> Result<String> {
        self.answer(|catalog| to_json(&catalog.trace(&roots, &excluded)?))
    }

    fn answer(
        &self,
        ask: impl FnOnce(&mut Catalog) -> std::result::Result<String, crate::model::Error>,
    ) -> Result<String> {
        guarded(|| {
            let catalog = &mut *self.catalog.get();
            Ok(format!("[{},{}]", ask(catalog)?, to_json(&catalog.take_problems())?))
        })
    }
}
