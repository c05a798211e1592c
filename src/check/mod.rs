//! Finds what is not smooth in a glyph. Changes nothing.

mod comparison;
mod finding;
mod glyph;
mod options;
mod rules;
mod seams;

pub(crate) use comparison::{Comparison, Difference};
pub use finding::Finding;
pub use glyph::Checked;
pub(crate) use glyph::recommended_findings;
pub use options::CheckOptions;
pub use rules::Rule;
pub(crate) use rules::{Aim, EXTREME_DEPTH, RULES, RuleSet, STEP_PIECES};
