//! The parts of a glyph that have no bearing on each other, such as a letter and its accent.
//!
//! Parts are told by what smoothing never changes, so a second run finds the same ones.

use std::cmp::Ordering;

use kurbo::{ParamCurveArea, Vec2};

use crate::guard::{TOTAL_SHIFT, extent};
use crate::outline::{Chain, Contour, Glyph, extent_of, linked_groups};

/// A glyph with more contours than this is one part. Comparing each with each would cost too much.
const MAX_CONTOURS: usize = 64;

/// Some contours of a glyph, in all its masters.
pub(super) struct Part {
    pub contours: Vec<usize>,
    /// For each master, the whole units at the bottom left of the first contour.
    pub origins: Vec<Vec2>,
}

impl Part {
    pub fn contours_in<'g>(
        &self,
        glyph: &'g Glyph,
        drawing: usize,
    ) -> impl Iterator<Item = &'g Contour> + Clone {
        self.contours.iter().map(move |&contour| &glyph.drawings[drawing].contours[contour])
    }
}

/// What tells whether a contour bears on another.
struct Footprint<'a> {
    contour: &'a Contour,
    /// Left, down, right and up, as `Extents` has them.
    levels: [f64; 4],
}

impl<'a> Footprint<'a> {
    fn of(contour: &'a Contour) -> Self {
        Self { contour, levels: extent::levels(extent_of([contour]).unwrap_or_default()) }
    }

    fn area(&self) -> f64 {
        Chain::new(self.contour).curves(&self.contour.points).map(|curve| curve.signed_area()).sum()
    }

    /// Whether the two may share a stroke or a gap, or be twins.
    fn bears_on(&self, other: &Self, reach: f64) -> bool {
        let (a, b) = (self.levels, other.levels);
        let sizes = |[left, down, right, up]: [f64; 4]| [left + right, down + up];
        let is_alike =
            |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) <= 1.0;
        let ([width, height], theirs) = (sizes(a), sizes(b));
        (0..4).all(|side| a[side] + b[(side + 2) % 4] >= -reach)
            || ((is_alike([width, height], theirs) || is_alike([height, width], theirs))
                && Chain::new(self.contour).len() == Chain::new(other.contour).len())
    }
}

/// The parts of compatible `masters`, for fixes that move the outline by `shift_limit` at most.
pub(super) fn parts_of(masters: &[&[Contour]], shift_limit: f64) -> Vec<Part> {
    let count = masters[0].len();
    let footprints: Vec<Vec<Footprint>> =
        (masters.iter()).map(|contours| contours.iter().map(Footprint::of).collect()).collect();
    // A gap counts as closed when it is halved, and both its sides may move.
    let reach = 4.0 * TOTAL_SHIFT * shift_limit + 1.0;
    let are_linked =
        |a: usize, b: usize| footprints.iter().any(|master| master[a].bears_on(&master[b], reach));
    let whole = || vec![(0..count).collect()];
    let mut groups = if count > MAX_CONTOURS { whole() } else { linked_groups(count, are_linked) };
    // Strokes are measured on the side where the whole glyph has its ink.
    let runs_both_ways = |master: &Vec<Footprint>| {
        let sign = |group: &Vec<usize>| {
            group.iter().map(|&c| master[c].area()).sum::<f64>().partial_cmp(&0.0)
        };
        let signs = Vec::from_iter(groups.iter().map(sign));
        signs.contains(&Some(Ordering::Greater)) && signs.contains(&Some(Ordering::Less))
    };
    if groups.len() > 1 && footprints.iter().any(runs_both_ways) {
        groups = whole();
    }
    let part = |contours: Vec<usize>| {
        let corner = |master: &Vec<Footprint>| {
            -Vec2::new(master[contours[0]].levels[0], master[contours[0]].levels[1])
        };
        Part { origins: footprints.iter().map(corner).collect(), contours }
    };
    groups.into_iter().map(part).collect()
}
