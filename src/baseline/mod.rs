//! The findings that a project has accepted, so that only new or worse ones fail.
//!
//! An entry names no point and no absolute x, so it survives renumbering and respacing.

mod file;
mod font;
mod renamed;
mod rules;

pub(crate) use file::{Baseline, had_before};
pub(crate) use font::{BaselineOutcome, FontBaseline};
