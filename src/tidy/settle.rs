//! The promise that a second run changes nothing.

use super::{Hindrance, LeftFinding, Tidied, TidyOptions};
use crate::outline::{Drawing, Glyph};
use crate::smooth::{Context, smooth_glyph};

/// Tidies `glyph` in all its masters. Any quadratics that may be raised have been.
pub(crate) fn tidy_glyph(glyph: &mut Glyph, options: &TidyOptions, context: Context) -> Tidied {
    let found = glyph.check(&options.rules).findings;
    let outcome = smooth_glyph(glyph, &options.smooth, context);
    let left = glyph.check(&options.rules).findings.into_iter();
    let left = left.map(|finding| LeftFinding { finding, hindrance: Hindrance::NoSolution });
    let nodes = glyph.drawings.iter().flat_map(Drawing::chains).map(|chain| chain.ordinals).sum();
    Tidied { outcome, found, left: left.collect(), nodes: [nodes; 2] }
}
