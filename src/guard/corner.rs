//! A corner that moves.

use kurbo::Vec2;

use crate::outline::Join;

/// Whether the node of `old` had to stay, and `moved`. A faulty smooth node stays like a corner.
pub(crate) fn is_moved(old: &Join, moved: Vec2) -> bool {
    !old.kind.is_smooth() && moved != Vec2::ZERO
}
