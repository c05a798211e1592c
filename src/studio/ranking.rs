//! What is left to review in each glyph.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::geometry::whole_key;
use crate::{CheckOptions, Contour, Finding, Glyph, Rule, Tally};

/// The figures that one glyph is ranked by.
#[derive(Clone, Default)]
pub(super) struct Standing {
    pub tally: Tally,
    /// The faulty nodes that nothing has been decided about. Each counts once for all masters.
    pub findings: usize,
    pub has_rule: [bool; Rule::ALL.len()],
    /// Whether a change is proposed though it has no finding.
    pub has_other_change: bool,
    /// A sum of cubes, so that one glaring fault outranks many faint ones.
    pub visibility: [f32; Rule::ALL.len()],
    /// The [`contour_hash`] of each contour of its first master.
    pub contours: Vec<u64>,
    pub is_malformed: bool,
}

#[derive(Default)]
pub(super) struct Ranking {
    /// Of every glyph of the font.
    pub glyphs: Vec<Standing>,
    pub tally: Tally,
    pub findings: usize,
    /// How many glyphs have anything to decide.
    pub open: usize,
}

/// A number that a contour shares with its twins: those shifted, mirrored, turned or renumbered.
pub(super) fn contour_hash(contour: &Contour) -> u64 {
    let points = &contour.points;
    let mut lengths: Vec<i64> = points
        .iter()
        .zip(points.iter().cycle().skip(1))
        .map(|(a, b)| whole_key(a.at.distance_squared(b.at).sqrt() * 50.0))
        .filter(|&length| length > 0)
        .collect();
    lengths.sort_unstable();
    let mut hasher = DefaultHasher::new();
    lengths.hash(&mut hasher);
    hasher.finish()
}

impl Standing {
    /// Nothing is proposed yet.
    pub fn of(glyph: &Glyph, options: &CheckOptions) -> Self {
        let checked = glyph.check(options);
        let first = glyph.drawings().iter().take(1);
        let contours = first.flat_map(|first| &first.contours).map(contour_hash).collect();
        let nodes = HashSet::<_>::from_iter(checked.findings.iter().map(Finding::node));
        let mut standing =
            Self { tally: checked.tally, findings: nodes.len(), contours, ..Self::default() };
        for finding in checked.findings {
            standing.has_rule[finding.rule] = true;
            standing.visibility[finding.rule] += finding.visibility.powi(3) as f32;
        }
        standing
    }

    /// Whether there is anything to decide.
    pub fn is_open(&self) -> bool {
        self.findings > 0 || self.has_other_change
    }
}

impl Ranking {
    /// Replaces the standings of some glyphs, and adds up the totals again.
    pub fn update(&mut self, standings: Vec<(usize, Standing)>) {
        standings.into_iter().for_each(|(index, standing)| self.glyphs[index] = standing);
        self.findings = self.glyphs.iter().map(|glyph| glyph.findings).sum();
        self.open = self.glyphs.iter().filter(|glyph| glyph.is_open()).count();
        self.tally = Tally::default();
        self.glyphs.iter().for_each(|glyph| self.tally += glyph.tally);
    }
}
