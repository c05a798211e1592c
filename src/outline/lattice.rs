//! The places that a moved point may take.

use kurbo::Point;

use super::ContourPoint;

/// Where moved points are put.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grid {
    /// A contour on whole units stays on them; others are written to 3 decimals.
    #[default]
    Auto,
    /// Every moved point goes on whole units.
    Whole,
    /// Nothing is snapped, beyond what the format can store.
    None,
}

/// The multiples of a step, kept as a fraction so that snapping gives what a reader will parse.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lattice {
    numerator: f64,
    denominator: f64,
    /// Whether the steps count from where each point is, and not from zero.
    is_relative: bool,
}

impl Lattice {
    pub const WHOLE: Self = Self::new(1.0, 1.0);
    pub const DECIMALS: Self = Self::new(1.0, 1000.0);
    /// 16.16 fixed-point numbers.
    pub const FIXED: Self = Self::new(1.0, 65536.0);
    pub const CONTINUOUS: Self = Self::new(0.0, 1.0);

    /// Whole steps from where a point is. Overlapping regions of a variable font can put a master
    /// between the units, where whole deltas keep it.
    pub const WHOLE_STEPS: Self = Self { is_relative: true, ..Self::WHOLE };

    pub const fn new(numerator: f64, denominator: f64) -> Self {
        Self { numerator, denominator, is_relative: false }
    }

    pub fn step(self) -> f64 {
        self.numerator / self.denominator
    }

    /// Whether rounding to it would visibly spoil a solution, so that it must be searched.
    pub fn is_coarse(self) -> bool {
        self.step() > 0.02
    }

    #[inline]
    pub fn snap(self, value: f64) -> f64 {
        // Halves go up, wherever the outline sits, and no −0 comes out.
        let round = |value: f64| {
            let even = nearest_whole(value);
            if value - even == 0.5 { even + 1.0 } else { even }
        };
        match self {
            Self::WHOLE => round(value),
            Self::CONTINUOUS => value,
            Self { numerator, denominator, .. } => {
                round(value * denominator / numerator) * numerator / denominator
            }
        }
    }

    /// The place nearest to `from + by`, for a coordinate that is now `from`.
    #[inline]
    pub fn reached(self, from: f64, by: f64) -> f64 {
        if self.is_relative { from + self.snap(by) } else { self.snap(from + by) }
    }

    pub fn snap_point(self, point: Point) -> Point {
        Point::new(self.snap(point.x), self.snap(point.y))
    }

    /// Where a point goes that is moved from `old` towards `new`. On a fine lattice a coordinate
    /// that stays keeps its digits; on a coarse one, a point that moves at all is snapped whole.
    pub fn snap_move(self, old: Point, new: Point) -> Point {
        if self.is_relative {
            return old + self.snap_point((new - old).to_point()).to_vec2();
        }
        let stays = |old: f64, new: f64| (new - old).abs() < 1e-10;
        let one = |old, new| if stays(old, new) { old } else { self.snap(new) };
        let placed = Point::new(one(old.x, new.x), one(old.y, new.y));
        if self.is_coarse() && placed != old { self.snap_point(placed) } else { placed }
    }
}

/// As far as rounding to whole units moves a coordinate.
pub(crate) const HALF_UNIT: f64 = 0.5;

/// A thousandth of an em, or the unit that points are rounded to if that is more.
pub(crate) fn unit(em: f64) -> f64 {
    (em / 1000.0).max(1.0)
}

/// Rounds by adding a number too large to have a fraction, which is faster than `f64::round`.
#[inline(always)]
fn nearest_whole(value: f64) -> f64 {
    const NO_FRACTION: f64 = (3_u64 << 51) as f64;
    value + NO_FRACTION - NO_FRACTION
}

impl ContourPoint {
    pub(crate) fn is_on_whole_units(&self) -> bool {
        (nearest_whole(self.at.x) == self.at.x) & (nearest_whole(self.at.y) == self.at.y)
    }
}

/// Which numbers a glyph's coordinates can be stored as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Precision {
    pub finest: Lattice,
    /// A grid that the font itself sets, other than whole units.
    pub grid: Option<Lattice>,
}

impl Precision {
    pub const EXACT: Self = Self { finest: Lattice::CONTINUOUS, grid: None };
    pub const FIXED: Self = Self { finest: Lattice::FIXED, grid: None };
    pub const WHOLE: Self = Self { finest: Lattice::WHOLE, grid: None };

    /// That of a Glyphs font whose grid has this `length`, and is divided into so many `parts`. Glyphs
    /// writes three decimals at most, so a subdivision that needs more is passed over.
    pub fn of_glyphs(length: f64, parts: f64) -> Self {
        let (length, parts) = (length.round(), parts.round().max(1.0));
        let parts = if (length * 1000.0) % parts == 0.0 { parts } else { 1.0 };
        let grid = (length > 0.0 && length != parts).then(|| Lattice::new(length, parts));
        Self { finest: Lattice::DECIMALS, grid }
    }

    /// The lattice for points off the grid.
    pub fn fractional(self, grid: Grid) -> Lattice {
        let is_exact = self.finest == Lattice::CONTINUOUS;
        if is_exact && grid != Grid::None { Lattice::DECIMALS } else { self.finest }
    }

    /// The lattice for moving any of a contour's `points`.
    pub fn lattice(self, grid: Grid, points: &[ContourPoint]) -> Lattice {
        let is_whole = |value: f64| nearest_whole(value) == value;
        let on_whole_units = || points.iter().all(ContourPoint::is_on_whole_units);
        match (grid, self.grid) {
            (Grid::None, _) => self.finest,
            (_, Some(font_grid)) if font_grid.step() > 1.0 && is_whole(font_grid.step()) => {
                font_grid
            }
            (Grid::Whole, _) => Lattice::WHOLE,
            (_, font_grid)
                if on_whole_units()
                    && font_grid.is_none_or(|font_grid| font_grid.snap(1.0) == 1.0) =>
            {
                Lattice::WHOLE
            }
            (_, font_grid) => font_grid.unwrap_or(self.fractional(grid)),
        }
    }
}
