//! The commands, a file each.

pub(super) mod check;
pub(super) mod draw;
pub(super) mod edit;
pub(super) mod init;
pub(super) mod manual;
pub(super) mod proof;
pub(super) mod smooth;
pub(super) mod studio;
pub(super) mod tidy;
