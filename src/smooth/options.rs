//! What to smooth, and how.

use crate::guard::Character;
use crate::outline::{DEFAULT_TOLERANCE, Grid};

/// In ems. The points of a contour that is meant to be symmetric are this near to their images.
const NEARLY_SYMMETRIC: f64 = 0.0025;

/// Which points move to make a join continuous.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Slide the node between its handles. On a grid, the handles may give up to two units.
    Nodes,
    /// Move handles only.
    Handles,
    /// Move both, for the smallest visible change.
    Least,
    /// [`Self::Nodes`], and then [`Self::Least`] for the joins that it had to leave.
    #[default]
    Auto,
}

/// How much thicker or thinner a stroke may get, over all fixes. One unit is always allowed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum StrokeLimit {
    /// 5%, or no limit if there is none on the shift.
    #[default]
    Auto,
    /// This percentage of its thickness.
    Percent(f64),
    /// No limit.
    None,
}

/// What to do where the two sides of a join bend opposite ways.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inflections {
    /// Nothing.
    #[default]
    Leave,
    /// Make the curvatures equal and opposite.
    Balance,
    /// Bring both curvatures to zero.
    Flatten,
}

/// What to do where a curve meets a straight line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lines {
    /// Nothing.
    #[default]
    Leave,
    /// Bring the curve's curvature to zero there.
    Ease,
}

/// What to do about kinks at nodes that are meant to be smooth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kinks {
    /// Nothing.
    #[default]
    Leave,
    /// Align nodes that turn by up to 10°, or 30° where other masters are smooth, pull out retracted handles, and remove kinks between
    /// masters.
    Fix,
}

/// How to smooth. Start from [`Default`], which is what the command line does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SmoothOptions {
    /// Joins whose curvatures differ by no more than this percentage are left alone. 0 means as
    /// exact as the file can store.
    pub tolerance: f64,
    /// The farthest that one join's fix may move the outline, in thousandths of an em.
    pub max_shift: Option<f64>,
    /// How much a stroke's thickness may change.
    pub max_stroke_change: StrokeLimit,
    /// Where moved points are put.
    pub grid: Grid,
    /// Which points move.
    pub method: Method,
    /// What to do at inflections.
    pub inflections: Inflections,
    /// What to do where a curve meets a line.
    pub lines: Lines,
    /// What to do about kinks.
    pub kinks: Kinks,
    /// Solve quadratic outlines on their own points, instead of raising them to cubics.
    pub keep_quadratic: bool,
    /// Also remove bumps, so that the curvature rises and falls less often between corners.
    pub fair: bool,
    pub(crate) aims: Aims,
    pub(crate) keeps: Character,
    /// In tidying, `max_shift` also bounds all the fixes of a segment together.
    pub(crate) is_tidying: bool,
}

/// The faults that are to be fixed at all. Tidying leaves out those whose rules are not chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Aims {
    pub jumps: bool,
    pub kinks: bool,
    pub retracted_handles: bool,
    pub kinks_between_masters: bool,
}

impl Aims {
    const ALL: Self =
        Self { jumps: true, kinks: true, retracted_handles: true, kinks_between_masters: true };
}

impl Default for SmoothOptions {
    fn default() -> Self {
        Self {
            tolerance: DEFAULT_TOLERANCE * 100.0,
            max_shift: Some(5.0),
            max_stroke_change: StrokeLimit::default(),
            grid: Grid::default(),
            method: Method::default(),
            inflections: Inflections::default(),
            lines: Lines::default(),
            kinks: Kinks::default(),
            keep_quadratic: false,
            fair: false,
            aims: Aims::ALL,
            keeps: Character::All,
            is_tidying: false,
        }
    }
}

impl SmoothOptions {
    /// The limit on one fix's shift, in font units.
    pub(crate) fn shift_limit(&self, em: f64) -> f64 {
        self.max_shift.map_or(f64::INFINITY, |limit| limit * em / 1000.0)
    }

    /// How far from symmetric a contour may be for its nodes to move together, in font units.
    pub(crate) fn looseness(&self, em: f64) -> Option<f64> {
        self.max_shift.map(|_| NEARLY_SYMMETRIC * em)
    }

    /// The limit on strokes, as a share of their thickness.
    pub(crate) fn stroke_share(&self) -> Option<f64> {
        match self.max_stroke_change {
            StrokeLimit::Auto => self.max_shift.map(|_| 0.05),
            StrokeLimit::Percent(percent) => Some(percent.max(0.0) / 100.0),
            StrokeLimit::None => None,
        }
    }
}
