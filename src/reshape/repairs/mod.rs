//! The repairs, a file each, and the order in which they are made.

mod crooked_line;
pub(super) mod fractional_point;
mod handles;
mod lump;
mod marks;
mod missing_extreme;
mod needless_point;
mod off_height;
pub(super) mod quadratics;
mod repair;
mod seam;
mod spike;
mod stray_point;
mod tiny_segment;
mod zero_handle;

pub(super) use repair::{Flagged, Repair, Scrutiny};

/// Marks come before the curves are refitted, since they tell where a curve runs on, and extremes
/// before needless points, since a new node at an extreme can make its neighbours needless.
pub(super) const REPAIRS: [Repair; 17] = [
    stray_point::REPAIR,
    needless_point::DOUBLED,
    marks::WRONG_MARK,
    marks::UNMARKED_JUMP,
    quadratics::REPAIR,
    handles::SLIPPED_NODE,
    marks::KINK,
    marks::RETRACTED_HANDLE,
    needless_point::HANDLES,
    needless_point::IN_LINES,
    crooked_line::REPAIR,
    tiny_segment::REPAIR,
    handles::SLIGHT_CORNER,
    handles::TILTED_EXTREME,
    missing_extreme::REPAIR,
    needless_point::IN_CURVES,
    lump::REPAIR,
];

/// Those for whole glyphs. Seams come after the edges that they lie on are in their places.
pub(super) const CORRECTIONS: [Repair; 7] = [
    fractional_point::REPAIR,
    spike::REPAIR,
    off_height::REPAIR,
    crooked_line::OFF_AXIS,
    handles::OFF_AXIS,
    seam::REPAIR,
    zero_handle::REPAIR,
];
