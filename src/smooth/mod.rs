//! Makes a glyph's joins continuous. Knows nothing of files.
//!
//! A method proposes moves on the lattice, and one guard accepts or refuses each. Each file here
//! uses only those listed before it:
//!
//! - `options`, `outcome` and `goal`: what is asked, and what is reported;
//! - `draft`: one master of the glyph, as it changes;
//! - `budget`, `totals` and `guard`: what a proposal may do to it;
//! - `proposals`, `nodes`, `window`, `least` and `methods`: from a rough join to accepted proposals;
//! - `round`: every join once, in all masters;
//! - `survey` and `masters`: rounds until nothing changes, and what they leave;
//! - `parts`, `memo`, `glyph` and `path`: a whole glyph, part by part.

mod budget;
mod draft;
mod glyph;
mod goal;
mod guard;
mod least;
mod masters;
mod memo;
mod methods;
mod nodes;
mod options;
mod outcome;
mod parts;
mod path;
mod proposals;
mod round;
mod survey;
mod totals;
mod window;

pub(crate) use glyph::{Context, smooth_glyph};
pub(crate) use memo::Memo;
pub use options::{Inflections, Lines, Method, SmoothOptions, StrokeLimit};
pub use outcome::Reason;
pub(crate) use outcome::{LeftCounts, LeftJoin, Outcome, Tallies, Why};
pub use path::smooth_path;
