//! What to tidy, and within which limits.

use crate::check::CheckOptions;
use crate::outline::Glyph;
use crate::smooth::{Kinks, SmoothOptions};

/// How to tidy. Start from [`Default`], which is what the command line does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TidyOptions {
    /// The rules whose findings are repaired: at first `recommended` and `points`.
    pub rules: CheckOptions,
    /// The limits, and how the curves are smoothed at the end. At first kinks are fixed and curves
    /// are faired. Here `max_shift` bounds the distance from the old outline, over all repairs.
    pub smooth: SmoothOptions,
}

impl Default for TidyOptions {
    fn default() -> Self {
        Self {
            rules: CheckOptions::for_tidying(),
            smooth: SmoothOptions { kinks: Kinks::Fix, fair: true, ..SmoothOptions::default() },
        }
    }
}

impl TidyOptions {
    /// Raises the quadratics of `glyph` unless they are to be kept, and says whether there were any.
    pub(crate) fn raise(&self, glyph: &mut Glyph) -> bool {
        !self.smooth.keep_quadratic && glyph.raise_for_tidying(self.smooth.grid)
    }
}
