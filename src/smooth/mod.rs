//! Makes a glyph's joins continuous. Knows nothing of files.
//!
//! `masters::families` splits a glyph into parts, and `settle` makes passes over each until one
//! changes nothing. In a `pass`, each `objective` lists where the outline falls short, `propose`
//! puts moves on trial there, and the guard accepts or refuses them. `report` says what was left.

mod budget;
mod goal;
mod masters;
mod memo;
mod objective;
mod options;
mod outcome;
mod part;
mod parts;
mod pass;
mod path;
mod propose;
mod queue;
mod report;
mod settle;
mod solver;

pub(crate) use budget::SHARES;
pub(crate) use masters::families::{Context, smooth_glyph};
pub(crate) use memo::Memo;
pub(crate) use options::Aims;
pub use options::{Inflections, Kinks, Lines, Method, SmoothOptions, StrokeLimit};
pub(crate) use outcome::Why;
pub(crate) use outcome::{LeftCounts, Outcome, Tallies};
pub use outcome::{LeftJoin, Reason, Work};
pub(crate) use parts::linked_groups;
pub use path::smooth_path;
