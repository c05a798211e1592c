//! Which findings get a line, when there is no room for all.

use std::collections::HashMap;

use super::fault_hash::fault_hash;
use crate::check::{Finding, RULES};
use crate::outline::{Drawing, Glyph};

#[derive(Clone, Copy)]
pub(crate) struct Listing {
    /// How many lines there is room for.
    pub limit: usize,
    /// Whether it is for a person. Then repeats of one drawing share a line, and every rule gets one.
    pub is_digest: bool,
}

/// One fault, and its repeats.
pub(crate) struct Repeated {
    /// The most visible.
    pub finding: Finding,
    /// The glyph of each other finding.
    pub others: Vec<usize>,
}

/// The findings that may still get a line. Its size is bounded by the limit, not by the font.
pub(crate) struct Shortlist {
    listing: Listing,
    /// By their [`fault_hash`], in a digest.
    alike: HashMap<u64, Repeated>,
    single: Vec<Finding>,
    /// For each rule, a visibility that is known to be too low for a line.
    too_faint: [f64; RULES.len()],
}

impl Shortlist {
    pub fn new(listing: Listing) -> Self {
        Self { listing, alike: HashMap::new(), single: Vec::new(), too_faint: [-1.0; RULES.len()] }
    }

    /// Adds the `findings` of `glyph`.
    pub fn add(&mut self, glyph: &Glyph, mut findings: Vec<Finding>) {
        if self.listing.is_digest {
            // Keep faint findings between masters: the node may be more visible between another
            // pair.
            findings.retain(|finding| {
                finding.visibility >= self.too_faint[finding.rule] || finding.towards.is_some()
            });
            let chains: Vec<_> = glyph
                .drawings
                .iter()
                .filter(|_| !findings.is_empty())
                .map(Drawing::chains)
                .collect();
            for finding in findings {
                self.insert(
                    fault_hash(&finding, glyph, &chains),
                    Repeated { finding, others: Vec::new() },
                );
            }
        } else {
            self.single.append(&mut findings);
        }
        if (self.alike.len() / RULES.len()).max(self.single.len()) / 2
            > self.listing.limit.saturating_add(20)
        {
            self.prune();
        }
    }

    pub fn merge(&mut self, mut other: Self) {
        self.single.append(&mut other.single);
        other.alike.into_iter().for_each(|(hash, repeated)| self.insert(hash, repeated));
    }

    /// The most visible first.
    pub fn finish(self) -> Vec<Repeated> {
        let single =
            self.single.into_iter().map(|finding| Repeated { finding, others: Vec::new() });
        let mut all: Vec<Repeated> = single.chain(self.alike.into_values()).collect();
        all.sort_unstable_by(|a, b| a.finding.by_visibility(&b.finding));
        most_visible(&mut all, self.listing, |repeated| repeated.finding.rule);
        all.iter_mut().for_each(|repeated| repeated.others.sort_unstable());
        all
    }

    fn insert(&mut self, hash: u64, mut new: Repeated) {
        let Some(known) = self.alike.get_mut(&hash) else {
            self.alike.insert(hash, new);
            return;
        };
        if new.finding.by_visibility(&known.finding).is_lt() {
            std::mem::swap(&mut new.finding, &mut known.finding);
        }
        known.others.push(new.finding.glyph);
        known.others.append(&mut new.others);
    }

    fn prune(&mut self) {
        let limit = self.listing.limit;
        if self.single.len() > limit {
            self.single.select_nth_unstable_by(limit, Finding::by_visibility);
            self.single.truncate(limit);
        }
        for (rule, too_faint) in self.too_faint.iter_mut().enumerate() {
            let of_rule = self
                .alike
                .values()
                .map(|repeated| &repeated.finding)
                .filter(|finding| finding.rule == rule);
            let mut visibilities: Vec<f64> = of_rule.map(|finding| finding.visibility).collect();
            if visibilities.len() > limit {
                *too_faint = *visibilities.select_nth_unstable_by(limit, |a, b| b.total_cmp(a)).1;
            }
        }
        self.alike.retain(|_, repeated| {
            repeated.finding.visibility >= self.too_faint[repeated.finding.rule]
        });
    }
}

/// Cuts `sorted`, which has the most visible first, down to the listing's limit.
pub(crate) fn most_visible<T>(
    sorted: &mut Vec<T>,
    listing: Listing,
    rule_of: impl Fn(&T) -> usize,
) {
    let mut is_unlisted = [false; RULES.len()];
    sorted.iter().filter(|_| listing.is_digest).for_each(|item| is_unlisted[rule_of(item)] = true);
    let mut lines_left = listing.limit;
    sorted.retain(|item| {
        // A line is kept back for the first finding of each rule that has had none.
        let is_first = std::mem::take(&mut is_unlisted[rule_of(item)]);
        let is_kept = lines_left
            > if is_first { 0 } else { is_unlisted.iter().filter(|&&waits| waits).count() };
        lines_left -= usize::from(is_kept);
        is_kept
    });
}
