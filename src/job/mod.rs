//! Whole fonts: read, worked on glyph by glyph in parallel, and written.

#[cfg(feature = "cli")]
pub(crate) mod check;
#[cfg(feature = "cli")]
pub(crate) mod edit;
#[cfg(feature = "cli")]
pub(crate) mod excuse;
#[cfg(feature = "cli")]
pub(crate) mod proof;
mod selection;
pub(crate) mod smooth;

pub(crate) use selection::{Exemption, Pattern, Selection};
pub use smooth::{Destination, SmoothReport, smooth_font};

use crate::font::Font;

/// Called once for each glyph that is done, from any thread.
pub(crate) type Progress<'a> = &'a (dyn Fn() + Sync);

/// A warning for changing only some masters of a family.
fn family_note(font: &Font) -> Option<String> {
    let advice = "give that designspace to the same run, or kinks may appear between masters";
    Some(format!("{} names this as a master; {advice}", font.wider_family()?.display()))
}
