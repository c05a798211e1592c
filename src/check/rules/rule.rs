//! What a rule is.

use kurbo::Vec2;

use super::{ContourContext, Flaw, Found, GlyphContext, JoinContext};
use crate::geometry::Meeting;
use crate::outline::HalfwayJoin;
use crate::words;

/// The sets that a selection can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleSet {
    Default,
    Recommended,
    Points,
    Masters,
    Contours,
    Alignment,
    Production,
    All,
}

impl RuleSet {
    pub(in crate::check) fn has(self, rule: &Rule) -> bool {
        match self {
            Self::All => true,
            Self::Production => rule.set != Self::All,
            Self::Recommended => matches!(rule.set, Self::Default | Self::Recommended),
            _ => self == rule.set,
        }
    }
}

/// One kind of fault that checking finds.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rule {
    /// Its name, such as `curvature-jump`.
    pub id: &'static str,
    /// The smallest set that has it.
    pub(crate) set: RuleSet,
    /// Whether it finds a break in direction, which shows more than a break in curvature.
    pub(crate) finds_kinks: bool,
    /// Why it matters, in a sentence.
    pub reason: &'static str,
    pub(in crate::check) test: Test,
    pub(in crate::check) describe: fn(Meeting, Flaw) -> String,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::check) enum Test {
    /// Runs at every join but corners.
    Join(fn(&JoinContext) -> Option<Flaw>),
    /// Runs at corners too.
    Node(fn(&JoinContext) -> Option<Flaw>),
    /// Runs at every segment that has a length, given by its place in the chain. The finding is at
    /// the segment's start. The test itself passes over what lies under other ink.
    Segment(fn(&ContourContext, usize) -> Option<Flaw>),
    /// Runs once for each contour, and gives the ordinal of each node at fault.
    Contour(fn(&ContourContext) -> Vec<(usize, Flaw)>),
    /// Runs halfway between two masters, and also takes the em and the tolerance.
    Halfway(fn(&HalfwayJoin, f64, f64) -> Option<Flaw>),
    /// Runs once for the glyph, and may ask what its components draw and how its font is drawn.
    Glyph(fn(&GlyphContext) -> Vec<Found>),
}

impl Rule {
    pub(crate) fn is_of_whole_glyphs(&self) -> bool {
        matches!(self.test, Test::Glyph(_))
    }

    /// Whether its findings are at points, which need not be joins.
    pub(crate) fn is_of_points(&self) -> bool {
        self.set == RuleSet::Points || self.is_of_whole_glyphs()
    }

    /// Whether its findings are about a contour or more, so that their nodes only say where to look.
    pub(crate) fn is_of_contours(&self) -> bool {
        let ids = ["wrong-direction", "duplicate-contour", "open-contour", "fractional-point"];
        self.set == RuleSet::Masters || ids.contains(&self.id)
    }
}

/// The severity of a jump: the log of the ratio of the radii, up to a hundredfold.
pub(super) fn jump_severity(mismatch: f64) -> Flaw {
    (-(1.0 - mismatch.min(0.99)).ln()).into()
}

/// The severity of a kink: 1 for every five degrees.
pub(super) fn kink_severity(meeting: Meeting) -> Flaw {
    (meeting.turn().abs().to_degrees() / 5.0).into()
}

/// The nearer of level and upright.
pub(super) fn axis_name(direction: Vec2) -> &'static str {
    if direction.x.abs() > direction.y.abs() { "level" } else { "upright" }
}

pub(super) fn radii(meeting: Meeting) -> String {
    let [before, after] = meeting.curvatures().map(words::radius);
    format!("radius {before} in, {after} out")
}

pub(super) fn turn(meeting: Meeting) -> String {
    format!("turns {}°", words::decimal(meeting.turn().abs().to_degrees(), 1))
}
