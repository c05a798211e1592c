//! The pieces that letters share, kept alike.
//!
//! `ties` finds the points that must move as one. In an `agreement`, the first glyph that has a piece
//! gives its moves to the others, and does without those that one of them cannot `take`. Each glyph
//! then ends as it would by itself, from there. So a second run has nothing to give.

mod agreement;
mod piece;
mod sets;
mod take;
mod ties;
mod treatment;

pub use agreement::Agreement;
pub(crate) use treatment::{Treatment, treat};
