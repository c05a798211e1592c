//! The rules, a file each.

mod context;
mod contour_context;
mod crooked_line;
mod curvature_jump;
mod glyph_context;
mod implied_jump;
mod inflection_jump;
mod interpolation_jump;
mod interpolation_kink;
mod kink;
mod line_jump;
pub(super) mod lump;
mod missing_extreme;
mod needless_point;
mod retracted_handle;
mod slight_corner;
mod stray_point;
mod tilted_extreme;
mod tiny_segment;
mod unmarked_jump;
mod wrong_mark;

use kurbo::{Point, Vec2};

use crate::geometry::Meeting;
use crate::outline::{HalfwayJoin, unit};
use crate::words;

pub(super) use context::JoinContext;
pub(super) use contour_context::ContourContext;
pub(super) use glyph_context::GlyphContext;
pub(crate) use missing_extreme::EXTREME_DEPTH;
pub(crate) use tiny_segment::{PIECES as STEP_PIECES, STEP as TINY_STEP};

pub(crate) const RULES: [&Rule; 18] = [
    &curvature_jump::RULE,
    &kink::RULE,
    &retracted_handle::RULE,
    &interpolation_kink::RULE,
    &inflection_jump::RULE,
    &line_jump::RULE,
    &implied_jump::RULE,
    &interpolation_jump::RULE,
    &slight_corner::RULE,
    &unmarked_jump::RULE,
    &tiny_segment::RULE,
    &lump::RULE,
    &tilted_extreme::RULE,
    &missing_extreme::RULE,
    &needless_point::RULE,
    &crooked_line::RULE,
    &stray_point::RULE,
    &wrong_mark::RULE,
];

/// The sets that a selection can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleSet {
    Default,
    Recommended,
    Points,
    All,
}

impl RuleSet {
    fn has(self, rule: &Rule) -> bool {
        self == rule.set
            || matches!((self, rule.set), (Self::All, _) | (Self::Recommended, Self::Default))
    }

    /// For each of [`RULES`], whether it is in this set.
    pub(super) fn members(self) -> [bool; RULES.len()] {
        RULES.map(|rule| self.has(rule))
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
    pub(super) test: Test,
    pub(super) describe: fn(Meeting, Flaw) -> String,
}

impl Rule {
    /// Every rule.
    pub const ALL: &[&Rule] = &RULES;
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Test {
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
}

/// What a rule says of a fault.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flaw {
    /// How bad it is, whatever its size: about 1 for a fault that anyone would see in a large curve.
    pub severity: f64,
    /// What else its message needs, such as a length.
    pub figure: f64,
    /// The length of outline that it spoils, if not that of the two segments at its node.
    pub size: Option<f64>,
    /// Where the fault lies, if its message names a place other than the node.
    pub place: Option<Point>,
}

impl From<f64> for Flaw {
    fn from(severity: f64) -> Self {
        Self { severity, figure: 0.0, size: None, place: None }
    }
}

/// The severity of a jump: the log of the ratio of the radii, up to a hundredfold.
fn jump_severity(mismatch: f64) -> Flaw {
    (-(1.0 - mismatch.min(0.99)).ln()).into()
}

/// The severity of a kink: 1 for every five degrees.
fn kink_severity(meeting: Meeting) -> Flaw {
    (meeting.turn().abs().to_degrees() / 5.0).into()
}

/// The nearer of level and upright.
fn axis_name(direction: Vec2) -> &'static str {
    if direction.x.abs() > direction.y.abs() { "level" } else { "upright" }
}

fn radii(meeting: Meeting) -> String {
    let [before, after] = meeting.curvatures().map(words::radius);
    format!("radius {before} in, {after} out")
}

fn turn(meeting: Meeting) -> String {
    format!("turns {}°", words::decimal(meeting.turn().abs().to_degrees(), 1))
}
