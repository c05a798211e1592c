//! Binary fonts: OpenType, collections and web fonts.

mod binary;
mod cff;
mod composition;
mod container;
mod convert;
mod glyf;
mod gvar;
mod info;
mod losses;
mod metrics;
mod names;
mod placing;
mod point_numbers;
mod rebuilt;
mod set;
mod stale;
mod user_location;
mod variation;
mod varied;
mod web;
mod write;

pub(super) use binary::Binary;
pub(super) use rebuilt::ChangedGlyph;
