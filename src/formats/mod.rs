//! The module formats.
//!
//! A format's analyser finds the references in a source, and its resolver gives each a target.

pub mod amd;
pub mod ecmascript;
pub mod markup;
pub mod qooxdoo;
pub mod style;
pub mod uize;

use crate::analysis::{Context, Format, Formats};
use crate::model::{Error, FilePath};

/// Every format.
pub struct All;

impl Formats for All {
    fn set_up(&self, context: &Context, entries: &mut Vec<FilePath>) -> Result<Vec<Box<dyn Format>>, Error> {
        Ok(vec![
            Box::new(qooxdoo::Qooxdoo::new(context, entries)?),
            Box::new(uize::Uize::new(context, entries)?),
            Box::new(amd::Amd::new(context, entries)?),
            Box::new(ecmascript::EcmaScript),
            Box::new(style::Style),
            Box::new(markup::Markup),
        ])
    }

    fn is_source_extension(&self, extension: &str) -> bool {
        [ecmascript::EXTENSIONS, style::EXTENSIONS, markup::EXTENSIONS].iter().any(|known| known.contains(&extension))
    }
}
