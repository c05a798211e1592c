//! Tidying with the rules for whole glyphs. Their repairs correct the drawing, and its curves are then
//! tidied as though it had been drawn so.

use super::report::{Figures, shift};
use super::rounds::tidy_curves;
use super::{LeftFinding, Tidied, TidyOptions};
use crate::check::Finding;
use crate::outline::Glyph;
use crate::reshape::{Hindrance, Hindrances, Reshaper, rearrange};
use crate::smooth::Context;

/// Tidied curves may bring more to correct, such as a new node at an extreme that is off its height.
pub(crate) const TURNS: usize = 4;

/// Tidies `glyph` in all its masters.
pub(crate) fn tidy_glyph(glyph: &mut Glyph, options: &TidyOptions, context: Context) -> Tidied {
    if !options.rules.looks_at_whole_glyphs() {
        return tidy_curves(glyph, options, context);
    }
    let (input, of_curves) = (glyph.clone(), options.for_curves());
    let mut hindrances = Hindrances::new();
    let mut is_corrected = correct(glyph, options, &mut hindrances);
    let mut tidied = tidy_curves(glyph, &of_curves, context);
    for _ in 0..TURNS {
        if !tidied.outcome.has_moved || !correct(glyph, options, &mut hindrances) {
            break;
        }
        let was_raised = tidied.is_raised;
        tidied = tidy_curves(glyph, &of_curves, context);
        (tidied.is_raised, is_corrected) = (tidied.is_raised || was_raised, true);
    }
    let before = Figures::of(&input, options);
    tidied.outcome.has_moved = glyph.drawings != input.drawings;
    let after = if tidied.outcome.has_moved { Figures::of(glyph, options) } else { before.clone() };
    if is_corrected {
        tidied.outcome.shift = shift(&input, glyph);
    }
    let left = |finding: &Finding| {
        let known = hindrances.get(&(finding.rule().id, finding.drawing, finding.node()));
        LeftFinding {
            finding: finding.clone(),
            hindrance: *known.unwrap_or(&Hindrance::NoSolution),
        }
    };
    let whole = after.checked.findings.iter().filter(|finding| finding.rule().is_of_whole_glyphs());
    tidied.left.extend(whole.map(left));
    tidied.set_figures([before, after]);
    tidied
}

/// Makes the corrections that come before the curves are tidied, and says whether there were any.
pub(crate) fn correct_once(glyph: &mut Glyph, options: &TidyOptions) -> bool {
    correct(glyph, options, &mut Hindrances::new())
}

/// Says whether anything changed. `left` is given what stands in the way of the rest.
fn correct(glyph: &mut Glyph, options: &TidyOptions, left: &mut Hindrances) -> bool {
    if !options.rules.looks_at_whole_glyphs() {
        return false;
    }
    let (smoothing, mut has_changed) = (options.smoothing(), false);
    let (limits, grid) = (smoothing.limits(glyph.em), smoothing.grid);
    for _ in 0..TURNS {
        left.clear();
        let is_rearranged = rearrange(glyph, &options.rules, (grid, limits.shift), left);
        if !Reshaper::correct(&options.rules, limits, grid, glyph, left) {
            return has_changed || is_rearranged;
        }
        has_changed = true;
    }
    has_changed
}
