//! Curves and numbers, with no knowledge of fonts.
//!
//! y points up, and a left turn has positive curvature. kurbo's `curvature` has the opposite sign.

mod blur;
mod boxes;
mod bulge;
mod clearance;
mod comb;
mod construct;
mod continuity;
mod controls;
mod curvature;
mod drift;
mod fitting;
mod flip;
mod intersection;
mod node;
mod normals;
mod numbers;
mod profile;
mod projection;
mod ray;
mod shift;
mod winding;

pub use comb::Tooth;
pub use construct::{
    arc_path, arc_segment, bezier_segment, bspline_path, hermite_segment, path_from_handles,
};
pub use continuity::{Continuity, continuity};
pub use controls::{Controls, CurveEnd, NoControls, find_controls, find_controls_between};
pub use curvature::end_curvatures;
pub use node::solve_node;

pub(crate) use blur::BLUR_REACH;
pub(crate) use boxes::{BoxTree, apart, bounds, including, union};
pub(crate) use bulge::{Bulge, bulges};
pub(crate) use clearance::clearance;
pub(crate) use comb::comb;
pub(crate) use curvature::{
    Arm, Meeting, curvature_at, curvatures_along, mismatch, total_turn, velocity,
};
pub(crate) use drift::drift;
pub(crate) use fitting::{End, FittedCubic, Samples};
pub(crate) use flip::Flip;
pub(crate) use intersection::intersection;
pub(crate) use node::node_share;
pub(crate) use normals::{NORMALS, Normals};
pub(crate) use numbers::{AXES, whole_key};
pub(crate) use profile::{CurvatureProfile, ends_run, on_eye_scale, reversals};
pub(crate) use projection::distance_to;
pub(crate) use ray::{Crossing, Ray};
pub(crate) use shift::{distance_between, shift_samples};
pub(crate) use shift::{exact_shift, may_shift_past, part_shifts_past, shift, shifts_past};
pub(crate) use winding::winding;
