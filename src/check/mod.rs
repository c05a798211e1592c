//! Finds what is not smooth in a glyph. Changes nothing.

mod baseline;
mod finding;
mod glyph;
mod likeness;
mod listing;
mod options;
mod rules;

pub(crate) use baseline::{Baseline, BaselineEntry};
pub(crate) use finding::{Finding, FindingKey, Fix, Listed};
pub(crate) use glyph::{Checked, check_glyph};
pub(crate) use listing::{Listing, Repeated, Shortlist, most_visible};
pub(crate) use options::CheckOptions;
pub(crate) use rules::{RULES, RuleSet};
