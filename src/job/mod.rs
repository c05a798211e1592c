//! Whole fonts: read, worked on glyph by glyph in parallel, and written.

#[cfg(feature = "cli")]
pub(crate) mod check;
#[cfg(feature = "cli")]
pub(crate) mod edit;
#[cfg(feature = "cli")]
pub(crate) mod proof;
mod selection;
pub(crate) mod smooth;

pub(crate) use selection::{Pattern, Rough, Selection};
pub use smooth::{Destination, SmoothReport, smooth_font};

/// Called once for each glyph that is done, from any thread.
pub(crate) type Progress<'a> = &'a (dyn Fn() + Sync);
