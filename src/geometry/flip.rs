//! The eight ways to mirror or turn a shape that keep it on a square grid.

use kurbo::Vec2;

/// A mirroring, a turn by right angles, or neither. It moves no number off its grid, and rounds none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Flip {
    /// Whether x and y change places, before the signs apply.
    swaps: bool,
    signs: [f64; 2],
}

impl Flip {
    pub const NONE: Self = Self::new(false, 1.0, 1.0);
    pub const HALF_TURN: Self = Self::new(false, -1.0, -1.0);
    /// The two mirrorings and the half turn, which keep a shape's width and height.
    pub const UPRIGHT: [Self; 3] = [Self::ALL[1], Self::ALL[2], Self::HALF_TURN];
    pub const ALL: [Self; 8] = [
        Self::NONE,
        Self::new(false, -1.0, 1.0),
        Self::new(false, 1.0, -1.0),
        Self::HALF_TURN,
        Self::new(true, 1.0, 1.0),
        Self::new(true, -1.0, 1.0),
        Self::new(true, 1.0, -1.0),
        Self::new(true, -1.0, -1.0),
    ];

    const fn new(swaps: bool, x: f64, y: f64) -> Self {
        Self { swaps, signs: [x, y] }
    }

    #[inline]
    pub fn apply(self, vector: Vec2) -> Vec2 {
        let (x, y) = if self.swaps { (vector.y, vector.x) } else { (vector.x, vector.y) };
        Vec2::new(x * self.signs[0], y * self.signs[1])
    }

    /// This flip, and then `next`.
    pub fn then(self, next: Self) -> Self {
        let signs = next.apply(Vec2::new(self.signs[0], self.signs[1]));
        Self::new(self.swaps != next.swaps, signs.x, signs.y)
    }

    pub fn inverse(self) -> Self {
        let [x, y] = self.signs;
        if self.swaps { Self::new(true, y, x) } else { self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flips_compose_and_undo_as_their_matrices_do() {
        let vector = Vec2::new(2.0, 5.0);
        for first in Flip::ALL {
            assert_eq!(first.inverse().apply(first.apply(vector)), vector);
            for second in Flip::ALL {
                assert_eq!(first.then(second).apply(vector), second.apply(first.apply(vector)));
            }
        }
    }
}
