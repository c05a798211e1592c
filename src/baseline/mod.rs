//! The findings that a project has accepted, so that only new or worse ones fail.
//!
//! An entry names no point and no absolute x, so it survives renumbering and respacing.

mod file;
mod font;
mod rules;

pub(crate) use file::Baseline;
pub(crate) use font::{BaselineOutcome, FontBaseline};
