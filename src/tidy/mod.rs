//! Repairs what `check` finds in a glyph, and may add and remove points. Knows nothing of files.

mod options;
mod outcome;
mod report;
mod rounds;
mod whole;

pub use options::TidyOptions;
pub use outcome::LeftFinding;
pub(crate) use outcome::Tidied;
pub(crate) use rounds::{keeps_limits, reshape_once};
pub(crate) use whole::{TURNS, correct_once, tidy_glyph};
