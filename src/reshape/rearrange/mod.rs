//! The repairs that close, remove, reorder, turn or restart contours, and make masters match. They leave
//! every edge where it is.

mod contours;
mod masters;
mod nodes;
mod step;

use super::Hindrance;
use super::pass::Hindrances;
use crate::check::CheckOptions;
use crate::guard::Harm;
use crate::outline::{Glyph, Grid};
use step::{Step, Terms};

/// Masters must match before a contour is turned in all of them, and be in order before they can.
const STEPS: [(&str, Step); 6] = [
    ("open-contour", contours::close),
    ("contour-order", masters::reorder),
    ("duplicate-contour", contours::remove_copy),
    ("start-point", masters::restart),
    ("incompatible-masters", masters::match_points),
    ("wrong-direction", contours::reverse),
];

/// One repair can bring another fault to light, as removing a copy does the order.
const PASSES: usize = 4;

/// Says whether anything changed. A node may move by `shift` units to close a contour.
pub(crate) fn rearrange(
    glyph: &mut Glyph,
    rules: &CheckOptions,
    (grid, shift): (Grid, f64),
    left: &mut Hindrances,
) -> bool {
    let rules = rules.narrowed(|rule| STEPS.iter().any(|step| step.0 == rule.id));
    let mut findings = glyph.whole_findings(&rules);
    if findings.is_empty() {
        return false;
    }
    let input = glyph.drawings.clone();
    for _ in 0..PASSES {
        let mut has_changed = false;
        for (rule, step) in STEPS {
            let due = Vec::from_iter(findings.iter().filter(|it| it.rule().id == rule));
            if due.is_empty() {
                continue;
            }
            let (terms, was) = (Terms::new(glyph, &due, grid, shift), glyph.drawings.clone());
            // From the last, so that a contour which goes leaves the others their numbers.
            for finding in due.iter().rev() {
                let is_barred = glyph.is_decomposed || !glyph.capabilities.has_new_points;
                let done = match is_barred {
                    true => Err(Hindrance::Harm(Harm::Build)),
                    false => step(glyph, finding, &terms),
                };
                left.extend(done.err().map(|why| ((rule, finding.drawing, finding.node()), why)));
            }
            if glyph.drawings != was {
                glyph.match_pairs();
                let possible = std::mem::take(&mut glyph.possible_pairs);
                glyph.set_possible_pairs(&possible);
                (findings, has_changed) = (glyph.whole_findings(&rules), true);
            }
        }
        if !has_changed {
            break;
        }
    }
    // A contour that was turned to match the default, and then back with it, is as it was.
    for (drawing, old) in glyph.drawings.iter_mut().zip(&input).filter(|(a, b)| a.order == b.order)
    {
        for (contour, old) in drawing.contours.iter_mut().zip(&old.contours) {
            if contour.points == old.points {
                contour.clone_from(old);
            }
        }
    }
    glyph.drawings != input
}
