//! The one walk: from entries to a graph, and from changed paths to the next graph.

mod analyse;
mod crawl;
mod entries;
mod selection;
mod settle;
mod snapshot;
mod survey;
mod tracer;
mod wiring;

pub use analyse::{Analyser, analyse_text};
pub use crawl::Progress;
pub use entries::find_files;
pub use selection::Question;
pub use snapshot::Snapshot;
pub use survey::{Arrangement, Survey, Surveyor, Walked};
pub use tracer::{Outcome, Tracer};
