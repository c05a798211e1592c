//! Checking a whole font for a report: baselines, ranking, and what smoothing would fix.

mod baseline;
mod check;
mod excuse;
mod likeness;
mod listed;
mod listing;
mod proof;

pub(crate) use baseline::Baseline;
pub(crate) use check::CheckJob;
pub(crate) use excuse::FontBaseline;
pub(crate) use listed::{Fix, Listed};
pub(crate) use listing::{Listing, most_visible};
pub(crate) use proof::{Card, Proof, State};

/// Called once for each glyph that is done, from any thread.
pub(crate) type Progress<'a> = &'a (dyn Fn() + Sync);
