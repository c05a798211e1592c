//! What to tidy, and within which limits.

use crate::check::CheckOptions;
use crate::outline::{Capabilities, Glyph};
use crate::smooth::{Aims, Inflections, Kinks, Lines, SmoothOptions};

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
    /// The same without the rules for whole glyphs.
    pub(crate) fn for_curves(&self) -> Self {
        Self { rules: self.rules.narrowed(|rule| !rule.is_of_whole_glyphs()), ..self.clone() }
    }

    /// The smoothing that repairs the chosen rules, and no others.
    pub(crate) fn smoothing(&self) -> SmoothOptions {
        let (runs, asked) = (|id: &str| self.rules.runs(id), &self.smooth);
        let aims = Aims {
            jumps: ["curvature-jump", "implied-jump", "unmarked-jump"].into_iter().any(runs),
            kinks: runs("kink"),
            retracted_handles: runs("retracted-handle"),
            kinks_between_masters: runs("interpolation-kink"),
        };
        let flattens = runs("inflection-jump") && asked.inflections == Inflections::Leave;
        SmoothOptions {
            inflections: if flattens { Inflections::Flatten } else { asked.inflections },
            lines: if runs("line-jump") { Lines::Ease } else { asked.lines },
            fair: asked.fair && runs("lump"),
            aims,
            is_tidying: true,
            ..asked.clone()
        }
    }

    /// Whether the quadratics of `glyph` are to become cubics.
    pub(crate) fn raises(&self, glyph: &Glyph) -> bool {
        let Capabilities { has_new_points, declares_quadratics, .. } = glyph.capabilities;
        has_new_points
            && !(self.smooth.keep_quadratic || declares_quadratics || glyph.is_decomposed)
    }
}
