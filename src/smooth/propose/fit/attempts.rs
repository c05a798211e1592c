//! The ways in which the least-change solver tries a join.

use crate::fit::{Breadth, Prices};

/// One try at a join.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    /// The segments on each side whose points are free.
    pub reach: usize,
    /// Whether rough neighbours are solved along with it, so that they share the movement.
    pub fixes_neighbours: bool,
    /// How many lattice points are tried.
    tries: usize,
    /// The movement, in thousandths of an em, worth paying to meet a demand well.
    unit: f64,
    /// See [`Prices::point`].
    point: f64,
}

/// Three attempts that are made in turn, and a last that steers clear of the harms that those met.
pub(super) type Ladder = [Attempt; 4];

/// The first ones move the outline least, and the last ones try hardest. They price a point's own
/// movement differently, since some jumps need a long slide and others only a nudge.
pub(super) const CUBIC: Ladder = [
    Attempt { reach: 1, fixes_neighbours: true, tries: 6, unit: 0.25, point: 0.01 },
    Attempt { reach: 2, fixes_neighbours: true, tries: 12, unit: 0.5, point: 0.04 },
    Attempt { reach: 2, fixes_neighbours: false, tries: 16, unit: 2.0, point: 0.002 },
    Attempt { reach: 2, fixes_neighbours: false, tries: 32, unit: 1.0, point: 0.04 },
];

/// An off-curve point of a quadratic shapes several joins, so a whole stretch is best solved at once.
pub(super) const STRETCH: Attempt =
    Attempt { reach: 1, fixes_neighbours: true, tries: 4, unit: 0.45, point: 0.01 };

/// For the joins that their stretch left. A narrow window is cheapest, and has the fewest neighbours
/// for rounding to spoil. A wide one lets those that are fixed already make room.
pub(super) const QUADRATIC: Ladder = [
    Attempt { reach: 1, fixes_neighbours: false, tries: 24, unit: 1.5, point: 0.04 },
    Attempt { reach: 3, fixes_neighbours: true, tries: 12, unit: 0.55, point: 0.01 },
    Attempt { reach: 2, fixes_neighbours: false, tries: 32, unit: 2.0, point: 0.015 },
    Attempt { reach: 2, fixes_neighbours: false, tries: 24, unit: 1.0, point: 0.04 },
];

/// The one attempt at quadratics that have most likely had all the others.
pub(super) const BRIEF: Attempt =
    Attempt { reach: 1, fixes_neighbours: true, tries: 10, unit: 0.75, point: 0.03 };

/// Bringing a node into step with other masters takes long slides.
pub(super) const IN_STEP: Ladder = [
    Attempt { reach: 1, fixes_neighbours: true, tries: 24, unit: 0.5, point: 0.001 },
    Attempt { reach: 1, fixes_neighbours: false, tries: 48, unit: 0.9, point: 0.001 },
    Attempt { reach: 2, fixes_neighbours: false, tries: 96, unit: 1.5, point: 0.001 },
    Attempt { reach: 2, fixes_neighbours: false, tries: 48, unit: 1.0, point: 0.001 },
];

/// See [`Breadth::margin`]. A demand that is just missed costs 4, so hardly any dearer placement of
/// quadratics would pass. A cubic's curvature is less linear, and some of its dear ones do.
const QUADRATIC_MARGIN: f32 = 40.0;

impl Attempt {
    pub fn prices(self, em: f64, is_repair: bool) -> Prices {
        Prices { unit: self.unit * em / 1000.0, point: self.point, may_give_way: !is_repair }
    }

    pub fn breadth(self, is_quadratic: bool, is_repair: bool) -> Breadth {
        let margin = if is_quadratic && !is_repair { QUADRATIC_MARGIN } else { f32::INFINITY };
        Breadth { width: self.tries, margin }
    }
}
