//! Makes a glyph's joins continuous. Knows nothing of files.
//!
//! Each of the driver's `rounds` splits a glyph into `masters::families` and `parts`, and makes one
//! `pass` over each. In a pass, each `objective` lists where the outline falls short, `propose`
//! puts moves on trial there, and the guard accepts or refuses them. `report` says what was left.

mod budget;
mod failures;
mod goal;
mod masters;
mod memo;
mod objective;
mod options;
mod outcome;
mod part;
mod parts;
mod pass;
mod propose;
mod queue;
mod report;
mod rounds;
mod solver;

pub(crate) use memo::Memo;
pub(crate) use options::Aims;
pub use options::{Inflections, Kinks, Lines, Method, SmoothOptions, StrokeLimit};
pub(crate) use outcome::Why;
pub(crate) use outcome::{LeftCounts, Outcome, Tallies};
pub use outcome::{LeftJoin, Reason, Work};
pub(crate) use part::Context;
pub(crate) use rounds::{count_from, keeps_limits, smooth_glyph, smooth_unjudged, tallies_of};
