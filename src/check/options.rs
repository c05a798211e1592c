//! What to look for.

use super::rules::{RULES, Rule, RuleSet, Test};
use crate::outline::{DEFAULT_TOLERANCE, Grid, Precision};

#[derive(Clone, Debug)]
pub(crate) struct CheckOptions {
    /// As a fraction.
    pub tolerance: f64,
    /// What decides how exact a tolerance of 0 is.
    pub precision: (Precision, Grid),
    /// For each of [`RULES`], whether it is on.
    pub enabled: [bool; RULES.len()],
    /// For each, whether it is on only because all rules are.
    pub is_implicit: [bool; RULES.len()],
    /// Findings that are less visible than this are dropped.
    pub min_visibility: f64,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            tolerance: DEFAULT_TOLERANCE,
            precision: (Precision::EXACT, Grid::Auto),
            is_implicit: [false; RULES.len()],
            min_visibility: 0.0,
            enabled: RULES.map(|rule| rule.set == RuleSet::Default),
        }
    }
}

impl CheckOptions {
    pub(super) fn rules(&self) -> impl Iterator<Item = (usize, &'static Rule)> {
        RULES.into_iter().enumerate().filter(|(index, _)| self.enabled[*index])
    }

    pub fn runs(&self, id: &str) -> bool {
        self.rules().any(|(_, rule)| rule.id == id)
    }

    pub fn looks_between_masters(&self) -> bool {
        self.rules().any(|(_, rule)| matches!(rule.test, Test::Midway(_)))
    }

    pub(super) fn looks_at_corners(&self) -> bool {
        self.rules().any(|(_, rule)| matches!(rule.test, Test::Node(_)))
    }

    /// Whether any rule is on that `recommended` adds to `default`.
    pub fn has_recommended(&self) -> bool {
        self.rules().any(|(_, rule)| rule.set == RuleSet::Recommended)
    }
}
