//! The ways in which the least-change solver tries a join.

use crate::fit::{Breadth, Prices};
use crate::guard::bump;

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
    pub steadiness: Option<Steadiness>,
    /// Whether the joins are only wished to be smooth. One step then does for the solve, and the search
    /// of the lattice fixes those that it can.
    pub wishes: bool,
}

/// How a fit minds the rises and falls of curvature.
#[derive(Clone, Copy)]
pub(super) struct Steadiness {
    /// The bumps that stand out by less than this are to go.
    pub prominence: f64,
    /// What a rise or a fall by 1 costs, against the trend of the larger ones.
    pub price: f64,
}

// The numbers were found by trial. Each attempt says what it buys: the share of the joins of detailed
// fonts that are left rough without it.

/// Made in turn.
pub(super) const CUBIC: [Attempt; 3] = [
    // Moves the outline least. Up to 0.7%.
    Attempt::with_neighbours(1, 6).priced(0.25, 0.01),
    // Has the neighbours make room. Up to 0.9%.
    Attempt::with_neighbours(2, 12).priced(0.5, 0.04),
    // Allows the long slide that a large jump needs. Up to 1.1%.
    Attempt::alone(2, 16).priced(2.0, 0.002),
];

/// Made last, with the harms that the others met steered clear of. Up to 0.9%.
pub(super) const STEERED: Attempt = Attempt::alone(2, 32).priced(1.0, 0.04);

/// For a whole stretch of quadratics. Up to 1.8%.
pub(super) const STRETCH: Attempt = Attempt::with_neighbours(1, 16).priced(0.8, 0.002).wishing();

/// For the joins that their stretch left.
pub(super) const QUADRATIC: [Attempt; 3] = [
    // Has the fewest neighbours for rounding to spoil. Up to 1.3%.
    Attempt::alone(1, 12).priced(1.5, 0.04),
    // Has those that are fixed already make room. Up to 2.9%.
    Attempt::with_neighbours(3, 16).priced(0.8, 0.004).wishing(),
    // Searches widest. Up to 4.7%.
    Attempt::alone(2, 24).priced(2.0, 0.015),
];

/// The one attempt at quadratics that have most likely had all the others. Up to 2.8%.
pub(super) const BRIEF: Attempt = Attempt::with_neighbours(1, 10).priced(0.75, 0.03);

/// Bringing a node into step with other masters takes long slides. The second is for a few more kinks.
pub(super) const IN_STEP: [Attempt; 2] =
    [Attempt::with_neighbours(1, 24).priced(0.5, 0.001), Attempt::alone(2, 64).priced(1.2, 0.001)];

/// For a run with bumps. The second, which asks less, removes up to 9% of them.
pub(super) const FAIR: [Attempt; 2] = [
    Attempt::with_neighbours(0, 8).priced(0.5, 0.002).steady(bump::DESIGNED, 50.0),
    Attempt::with_neighbours(0, 12).priced(0.5, 0.004).steady(bump::SLIGHT, 25.0),
];

/// For any fit, once a proposal has added a bump. Up to 0.3%.
pub(super) const NO_NEW_BUMP: Steadiness = Steadiness { prominence: bump::SLIGHT, price: 30.0 };

/// See [`Breadth::margin`]. A demand that is just missed costs 4, so hardly any dearer placement of
/// quadratics would pass. A cubic's curvature is less linear, and some of its dear ones do.
const QUADRATIC_MARGIN: f32 = 40.0;

impl Attempt {
    const fn alone(reach: usize, tries: usize) -> Self {
        Self {
            reach,
            fixes_neighbours: false,
            tries,
            unit: 1.0,
            point: 1.0,
            steadiness: None,
            wishes: false,
        }
    }

    const fn with_neighbours(reach: usize, tries: usize) -> Self {
        Self { fixes_neighbours: true, ..Self::alone(reach, tries) }
    }

    const fn priced(self, unit: f64, point: f64) -> Self {
        Self { unit, point, ..self }
    }

    const fn wishing(self) -> Self {
        Self { wishes: true, ..self }
    }

    const fn steady(self, prominence: f64, price: f64) -> Self {
        Self { steadiness: Some(Steadiness { prominence, price }), ..self }
    }

    pub fn prices(self, em: f64, is_repair: bool) -> Prices {
        Prices { unit: self.unit * em / 1000.0, point: self.point, may_give_way: !is_repair }
    }

    pub fn breadth(self, is_quadratic: bool, is_repair: bool) -> Breadth {
        let margin = if is_quadratic && !is_repair { QUADRATIC_MARGIN } else { f32::INFINITY };
        Breadth { width: self.tries, margin }
    }
}
