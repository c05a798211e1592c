//! Makes a glyph's joins continuous. Knows nothing of files.
//!
//! A method proposes moves on the lattice, and one guard accepts or refuses each. Each file here
//! uses only those listed before it:
//!
//! - `options`, `outcome` and `goal`: what is asked, and what is reported;
//! - `draft`: one master of the glyph, as it changes;
//! - `budget`, `task`, `totals` and `guard`: what a proposal is for, and what it may do;
//! - `proposals`, `nodes`, `retracted`, `window`, `demands`, `attempts`, `posing`, `least` and
//!   `methods`: from a faulty join to accepted proposals;
//! - `family`, `in_step`, `leaning`, `stretches`, `progress` and `round`: every join once, in all
//!   masters;
//! - `survey` and `masters`: rounds until nothing changes, and what they leave;
//! - `parts`, `memo`, `part_job` and `glyph`: a whole glyph, part by part;
//! - `rounding`, `variable` and `path`: a glyph as it is stored, or a bare path.

mod attempts;
mod budget;
mod demands;
mod draft;
mod family;
mod glyph;
mod goal;
mod guard;
mod in_step;
mod leaning;
mod least;
mod masters;
mod memo;
mod methods;
mod nodes;
mod options;
mod outcome;
mod part_job;
mod parts;
mod path;
mod posing;
mod progress;
mod proposals;
mod retracted;
mod round;
mod rounding;
mod stretches;
mod survey;
mod task;
mod totals;
mod variable;
mod window;

pub(crate) use memo::Memo;
pub use options::{Inflections, Kinks, Lines, Method, SmoothOptions, StrokeLimit};
#[cfg(feature = "cli")]
pub(crate) use outcome::Why;
pub(crate) use outcome::{LeftCounts, Outcome, Tallies};
pub use outcome::{LeftJoin, Reason};
pub(crate) use part_job::Context;
pub use path::smooth_path;
pub(crate) use variable::smooth_glyph;
