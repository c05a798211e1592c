//! The rules, a file each.

mod context;
mod contour_context;
mod contour_order;
mod crooked_line;
mod curvature_jump;
mod duplicate_contour;
mod found;
mod fractional_point;
mod glyph_context;
mod implied_jump;
mod incompatible_masters;
mod inflection_jump;
mod interpolation_jump;
mod interpolation_kink;
mod kink;
mod line_jump;
pub(super) mod lump;
mod missing_extreme;
mod needless_point;
mod off_axis;
mod off_height;
mod open_contour;
mod retracted_handle;
mod rule;
mod seam;
mod slight_corner;
mod spike;
mod start_point;
mod stray_point;
mod tilted_extreme;
mod tiny_segment;
mod unmarked_jump;
mod wrong_direction;
mod wrong_mark;
mod zero_handle;

use crate::outline::unit;
use rule::{axis_name, jump_severity, kink_severity, radii, turn};

pub(super) use context::JoinContext;
pub(super) use contour_context::ContourContext;
pub(crate) use contour_context::STEP_PIECES;
pub(super) use found::Found;
pub(crate) use found::{Aim, Flaw};
pub(super) use glyph_context::GlyphContext;
pub(crate) use missing_extreme::EXTREME_DEPTH;
pub use rule::Rule;
pub(crate) use rule::RuleSet;
pub(super) use rule::Test;

pub(crate) const RULES: [&Rule; 30] = [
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
    &seam::RULE,
    &spike::RULE,
    &wrong_direction::RULE,
    &duplicate_contour::RULE,
    &open_contour::RULE,
    &zero_handle::RULE,
    &incompatible_masters::RULE,
    &contour_order::RULE,
    &start_point::RULE,
    &off_height::RULE,
    &off_axis::RULE,
    &fractional_point::RULE,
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
