//! Finds what is not smooth in a glyph. Changes nothing.

mod finding;
mod glyph;
mod options;
mod rules;

pub use finding::Finding;
pub use glyph::Checked;
pub(crate) use glyph::recommended_findings;
pub use options::CheckOptions;
pub use rules::Rule;
pub(crate) use rules::{EXTREME_DEPTH, RULES, RuleSet, STEP_PIECES};
