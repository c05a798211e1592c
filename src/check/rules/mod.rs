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
mod rule;
mod slight_corner;
mod stray_point;
mod tilted_extreme;
mod tiny_segment;
mod unmarked_jump;
mod wrong_mark;

use crate::outline::unit;
use rule::{axis_name, jump_severity, kink_severity, radii, turn};

pub(super) use context::JoinContext;
pub(super) use contour_context::ContourContext;
pub(crate) use contour_context::STEP_PIECES;
pub(super) use glyph_context::GlyphContext;
pub(crate) use missing_extreme::EXTREME_DEPTH;
pub use rule::Rule;
pub(super) use rule::Test;
pub(crate) use rule::{Flaw, RuleSet};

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

impl Rule {
    /// Every rule.
    pub const ALL: &[&Rule] = &RULES;
}

impl RuleSet {
    /// For each of [`RULES`], whether it is in this set.
    pub(super) fn members(self) -> [bool; RULES.len()] {
        RULES.map(|rule| self.has(rule))
    }
}
