//! A baseline, applied to one font.

use std::collections::HashSet;

use super::file::{Baseline, BaselineEntry};
use crate::check::{CheckOptions, Finding};
use crate::font::{Font, Format};
use crate::outline::Glyph;

pub(crate) struct FontBaseline<'a> {
    baseline: &'a Baseline,
    font: &'a Font,
    options: &'a CheckOptions,
    /// The baseline's name for each of [`Font::homes`].
    pub keys: Vec<String>,
    /// Whether findings become its new entries, instead of being compared with its old ones.
    is_recording: bool,
}

/// The result of comparing a font's findings with a baseline, or of recording them.
#[derive(Default)]
pub(crate) struct BaselineOutcome {
    pub count: usize,
    /// How many of those are of kinds that it predates.
    pub predated: usize,
    pub stale: usize,
    /// Fonts and glyphs as the baseline names them, with all the entries that each now has.
    pub recorded: Vec<(String, String, Vec<BaselineEntry>)>,
}

impl std::ops::AddAssign for BaselineOutcome {
    fn add_assign(&mut self, other: Self) {
        self.count += other.count;
        self.predated += other.predated;
        self.stale += other.stale;
        self.recorded.extend(other.recorded);
    }
}

impl<'a> FontBaseline<'a> {
    pub fn new(
        baseline: &'a Baseline,
        font: &'a Font,
        options: &'a CheckOptions,
        is_recording: bool,
    ) -> Self {
        let keys = font.homes().iter().map(|home| baseline.key(home)).collect();
        Self { baseline, font, options, keys, is_recording }
    }

    /// Those of a glyph's `findings` that are visible enough, and that the baseline does not accept.
    pub fn sift(
        &self,
        name: &str,
        glyph: &Glyph,
        mut findings: Vec<Finding>,
        sum: &mut BaselineOutcome,
    ) -> Vec<Finding> {
        let is_visible = |finding: &Finding| finding.visibility >= self.options.min_visibility;
        let (mut new, visible) = (Vec::new(), findings.iter().filter(|f| is_visible(f)).count());
        for (home, key) in self.keys.iter().enumerate() {
            let mut in_file: Vec<Finding> =
                findings.extract_if(.., |finding| finding.master.home.0 == home).collect();
            let drawings: Vec<_> =
                glyph.drawings.iter().filter(|drawing| drawing.master.home.0 == home).collect();
            let is_covered = |entry: &&BaselineEntry| {
                self.options.runs(&entry.rule)
                    && (self.font.has_all_masters()
                        || entry.is_among(&drawings, glyph.drawings.len() > 1))
            };
            let (covered, others): (Vec<_>, Vec<_>) =
                self.baseline.entries(key, name).iter().partition(is_covered);
            if in_file.is_empty() && covered.is_empty() {
                continue;
            }
            if self.is_recording {
                in_file.retain(is_visible);
                let entries = BaselineEntry::of(&in_file, glyph)
                    .into_iter()
                    .chain(others.into_iter().cloned());
                sum.recorded.push((key.clone(), name.into(), entries.collect()));
                continue;
            }
            // Faint findings are matched too, or their entries would count as stale.
            let (accepted, stale) =
                BaselineEntry::compare(&covered, &BaselineEntry::of(&in_file, glyph), glyph.em);
            sum.stale += stale;
            for (finding, _) in in_file
                .into_iter()
                .zip(accepted)
                .filter(|(finding, is_accepted)| !is_accepted && is_visible(finding))
            {
                match self.baseline.rules.excuse(&finding, glyph, self.options) {
                    true => sum.predated += 1,
                    false => new.push(finding),
                }
            }
        }
        sum.count += visible - new.len();
        new
    }

    /// Entries of glyphs that the font no longer has are stale. A lone glif cannot tell which are
    /// gone.
    pub fn count_gone_glyphs(&self, sum: &mut BaselineOutcome) {
        let font = self.font;
        let present: HashSet<&str> = (0..font.len()).map(|index| font.name(index)).collect();
        let layers = font.layers();
        for (home, key) in self.keys.iter().enumerate().filter(|_| font.format != Format::Glif) {
            let glyphs = self.baseline.fonts.get(key).into_iter().flatten();
            for (name, entries) in glyphs.filter(|(name, _)| !present.contains(name.as_str())) {
                let is_unread = |entry: &&BaselineEntry| {
                    font.is_of_ufos() && !layers.contains(&(home, entry.master.clone()))
                };
                let kept: Vec<BaselineEntry> = entries.iter().filter(is_unread).cloned().collect();
                if self.is_recording {
                    sum.recorded.push((key.clone(), name.clone(), kept));
                } else {
                    sum.stale += entries.len() - kept.len();
                }
            }
        }
    }
}
