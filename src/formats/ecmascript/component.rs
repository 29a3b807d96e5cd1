//! The TypeScript of a component, whose compiler erases the imports that neither it nor the template uses.

use rustc_hash::FxHashSet;

use super::{Reading, erasure, resolve};
use crate::analysis::Context;
use crate::model::Module;
use crate::script::{Snippet, start_of};
use crate::source::Source;

/// Like [`super::analyse_embedded`]. `is_used` says whether the rest of the file may use an imported name.
pub fn analyse_erasable(
    source: &Source,
    snippet: Snippet,
    is_used: &dyn Fn(&str) -> bool,
    context: &Context,
    module: &mut Module,
) {
    let importer = context.node.importer(source, true);
    let (script, mut found) = Reading::of(source, snippet).into_parts();
    let may_erase = importer.compiler().erases_unused_imports();
    module.provisional |= may_erase && !source.thorough;
    if may_erase && source.thorough && script.problems.is_empty() {
        let imports = script.items.iter().filter_map(|item| item.as_module_decl()?.as_import());
        let needed = imports.filter(|import| import.specifiers.iter().any(|name| is_used(&name.local().sym)));
        let needed: FxHashSet<_> = needed.map(|import| Some(source.position(start_of(&*import.src)))).collect();
        let (kept, mut doubtful): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|found| needed.contains(&found.reference.position));
        erasure::erase(&script.items, &mut doubtful, source, importer.compiler());
        found = kept.into_iter().chain(doubtful).collect();
    }
    module.diagnostics.extend(script.problems);
    resolve(found, &importer, snippet.language, module);
}
