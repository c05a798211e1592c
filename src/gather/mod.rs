//! Gathers what reports show of a font: its findings, ranked and with whether smoothing or tidying
//! would fix them, and the glyphs of a proof.

mod changes;
mod differences;
mod fault_hash;
mod findings;
mod fixes;
mod listed;
mod listing;
mod proof;
mod repairs;

pub(crate) use differences::{Difference, Versions, differences};
pub(crate) use findings::CheckJob;
pub(crate) use listed::{Advice, Fixability, Listed, Repair, place_of};
pub(crate) use listing::{Listing, most_visible};
pub(crate) use proof::{After, Card, CheckedGlyph, Proof};
pub(crate) use repairs::place_after;

/// Called once for each glyph that is done, from any thread.
pub(crate) type Progress<'a> = &'a (dyn Fn() + Sync);
