//! The commands, a file each.

pub(super) mod check;
pub(super) mod manual;
pub(super) mod smooth;
