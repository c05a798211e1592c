//! The solutions of a fit, as moves.

use kurbo::Point;

use super::freedom::{Coordinate, Freedom};
use crate::outline::{ContourPoint, Lattice, Moves};

pub(crate) struct Placements {
    /// The points that may move, where they are now.
    places: Vec<(usize, Point)>,
    /// Each with its point's position in `places`.
    coordinates: Vec<(Coordinate, usize)>,
    lattice: Lattice,
    /// How many unknowns there are.
    count: usize,
    movements: Vec<f64>,
    next: usize,
}

impl Placements {
    /// `movements` has a value for each unknown of each solution, one solution after the other.
    pub(super) fn new(
        freedom: &Freedom,
        points: &[ContourPoint],
        lattice: Lattice,
        movements: Vec<f64>,
    ) -> Self {
        let mut places: Vec<(usize, Point)> = Vec::with_capacity(freedom.coordinates.len());
        let listed = |&own: &Coordinate| {
            let position =
                places.iter().rposition(|place| place.0 == own.point).unwrap_or_else(|| {
                    places.push((own.point, points[own.point].at));
                    places.len() - 1
                });
            (own, position)
        };
        let coordinates = freedom.coordinates.iter().map(listed).collect();
        Self { places, coordinates, lattice, count: freedom.count, movements, next: 0 }
    }
}

impl Iterator for Placements {
    type Item = Moves;

    fn next(&mut self) -> Option<Moves> {
        let movement = self.movements.get(self.next..self.next + self.count.max(1))?;
        self.next += self.count;
        // Half a step rounds to nothing, and off the grid so does the solver's own noise.
        let least =
            if self.lattice.is_coarse() { 1e-9 } else { self.lattice.step().max(2e-7) / 2.0 };
        let (mut moves, mut old) = (self.places.clone(), self.places.iter());
        for &(Coordinate { unknown, along, .. }, position) in &self.coordinates {
            if movement[unknown].abs() >= least {
                let at = &mut moves[position].1;
                let (value, sign) =
                    if along.x != 0.0 { (&mut at.x, along.x) } else { (&mut at.y, along.y) };
                *value = self.lattice.snap(*value + sign * movement[unknown]);
            }
        }
        moves.retain(|new| old.next().is_some_and(|old| old.1 != new.1));
        Some(Moves(moves))
    }
}
