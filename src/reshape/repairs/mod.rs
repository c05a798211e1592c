//! The repairs, a file each, and the order in which they are made.

mod crooked_line;
mod handles;
mod lump;
mod marks;
mod missing_extreme;
mod needless_point;
pub(super) mod quadratics;
mod repair;
mod stray_point;
mod tiny_segment;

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
