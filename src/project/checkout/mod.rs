//! What lies in a checkout: its files and its packages.

mod ignores;
mod listing;
mod package;
mod roles;
mod sources;
mod top;

pub use listing::{Listing, under};
pub use package::{Package, Packages};
pub use roles::{is_fixture, role_of, segments, standalone};
pub use sources::{Sources, is_index, is_script, stem};
pub use top::Place;
