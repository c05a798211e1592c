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

// The numbers were found by trial. Each attempt says what it buys: the share of the joins of detailed
// fonts that are left rough without it.

/// Made in turn.
pub(super) const CUBIC: [Attempt; 3] = [
    // Moves the outline least. Up to 0.7%.
    Attempt { reach: 1, fixes_neighbours: true, tries: 6, unit: 0.25, point: 0.01 },
    // Has the neighbours make room. Up to 0.9%.
    Attempt { reach: 2, fixes_neighbours: true, tries: 12, unit: 0.5, point: 0.04 },
    // Allows the long slide that a large jump needs. Up to 1.1%.
    Attempt { reach: 2, fixes_neighbours: false, tries: 16, unit: 2.0, point: 0.002 },
];

/// Made last, with the harms that the others met steered clear of. Up to 0.9%.
pub(super) const STEERED: Attempt =
    Attempt { reach: 2, fixes_neighbours: false, tries: 32, unit: 1.0, point: 0.04 };

/// For a whole stretch of quadratics. 1%, and it saves up to 60% of the fits.
pub(super) const STRETCH: Attempt =
    Attempt { reach: 1, fixes_neighbours: true, tries: 6, unit: 0.45, point: 0.01 };

/// For the joins that their stretch left.
pub(super) const QUADRATIC: [Attempt; 3] = [
    // Has the fewest neighbours for rounding to spoil. 3% of a CJK font.
    Attempt { reach: 1, fixes_neighbours: false, tries: 24, unit: 1.5, point: 0.04 },
    // Has those that are fixed already make room. Up to 2.3%.
    Attempt { reach: 3, fixes_neighbours: true, tries: 12, unit: 0.55, point: 0.01 },
    // Searches widest. Up to 3%.
    Attempt { reach: 2, fixes_neighbours: false, tries: 32, unit: 2.0, point: 0.015 },
];

/// The one attempt at quadratics that have most likely had all the others. Up to 4%.
pub(super) const BRIEF: Attempt =
    Attempt { reach: 1, fixes_neighbours: true, tries: 10, unit: 0.75, point: 0.03 };

/// Bringing a node into step with other masters takes long slides. The second is for a few more kinks.
pub(super) const IN_STEP: [Attempt; 2] = [
    Attempt { reach: 1, fixes_neighbours: true, tries: 24, unit: 0.5, point: 0.001 },
    Attempt { reach: 2, fixes_neighbours: false, tries: 64, unit: 1.2, point: 0.001 },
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
