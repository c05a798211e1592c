//! The rules, a file each.

mod curvature_jump;
mod implied_jump;
mod inflection_jump;
mod interpolation_jump;
mod interpolation_kink;
mod kink;
mod line_jump;
mod retracted_handle;

use crate::geometry::Meeting;
use crate::outline::{Join, Midway};
use crate::words;

pub(crate) const RULES: [&Rule; 8] = [
    &curvature_jump::RULE,
    &kink::RULE,
    &retracted_handle::RULE,
    &interpolation_kink::RULE,
    &inflection_jump::RULE,
    &line_jump::RULE,
    &implied_jump::RULE,
    &interpolation_jump::RULE,
];

pub(crate) struct Rule {
    pub id: &'static str,
    pub is_default: bool,
    /// Why it matters, in a sentence.
    pub reason: &'static str,
    pub(super) test: Test,
    pub(super) describe: fn(Meeting) -> String,
}

/// Gives the severity of a fault, if there is one.
#[derive(Clone, Copy)]
pub(super) enum Test {
    Join(fn(&Site) -> Option<f64>),
    /// Also takes the em and the tolerance.
    Midway(fn(&Midway, f64, f64) -> Option<f64>),
}

/// A join in one master.
pub(super) struct Site<'a> {
    pub join: &'a Join,
    pub is_implied: bool,
    pub marked: bool,
    pub tolerance: f64,
}

/// The severity of a jump: the log of the ratio of the radii, up to a hundredfold.
fn jump_severity(mismatch: f64) -> f64 {
    -(1.0 - mismatch.min(0.99)).ln()
}

/// The severity of a kink: 1 for every five degrees.
fn kink_severity(meeting: Meeting) -> f64 {
    meeting.turn().abs().to_degrees() / 5.0
}

fn radii(meeting: Meeting) -> String {
    let [before, after] = meeting.curvatures().map(words::radius);
    format!("radius {before} → {after}")
}

fn turn(meeting: Meeting) -> String {
    format!("turns {}°", words::decimal(meeting.turn().abs().to_degrees(), 1))
}
