//! The pieces that letters share, kept alike.
//!
//! Glyphs that are linked by a `piece` are changed together, as a `group`. Its rounds go on until one
//! changes nothing, so that is what a second run would do. In a round, `ties` finds the points that must
//! move as one. Their `moves` are made by one glyph, and the others `take` them. Any other change to them
//! is made only where all copies are `unanimous`. The `agreement` holds the results, for `treat`.

mod agreed;
mod agreement;
mod group;
mod holding;
mod member;
mod moves;
mod piece;
mod sets;
mod take;
mod ties;
mod treatment;
mod unanimous;

pub use agreement::Agreement;
pub(crate) use treatment::{Step, Treatment, treat};
