//! Checking a font.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::Progress;
use super::smooth::SmoothJob;
use crate::check::{
    Baseline, CheckOptions, Checked, Entry, Finding, Fix, Listed, RULES, check_glyph,
};
use crate::error::Error;
use crate::font::{Font, Format};
use crate::outline::Glyph;
use crate::smooth::Memo;

pub(crate) struct CheckJob<'a> {
    /// The font, its selection, and how `smooth` would treat it.
    pub smoothing: SmoothJob<'a>,
    pub options: &'a CheckOptions,
}

/// A baseline, as it applies to one font.
pub(crate) struct Sieve<'a> {
    baseline: &'a Baseline,
    /// What it calls each of the font's homes.
    keys: Vec<String>,
    /// Whether findings become its new entries, instead of being compared with its old ones.
    is_recording: bool,
}

impl<'a> Sieve<'a> {
    pub fn new(baseline: &'a Baseline, font: &Font, is_recording: bool) -> Self {
        Self {
            baseline,
            keys: font.homes().iter().map(|home| baseline.key(home)).collect(),
            is_recording,
        }
    }
}

#[derive(Default)]
pub(crate) struct CheckedFont {
    pub checked: Checked,
    /// Findings of each rule, counted before any were pruned.
    pub counts: [usize; RULES.len()],
    pub baselined: usize,
    pub stale: usize,
    /// Fonts and glyphs as the baseline names them, with all the entries that each now has.
    pub recorded: Vec<(String, String, Vec<Entry>)>,
    pub errors: Vec<Error>,
}

impl CheckedFont {
    fn merge(mut self, other: Self) -> Self {
        self.checked += other.checked;
        self.counts.iter_mut().zip(other.counts).for_each(|(sum, count)| *sum += count);
        self.baselined += other.baselined;
        self.stale += other.stale;
        self.recorded.extend(other.recorded);
        self.errors.extend(other.errors);
        self
    }

    fn prune(&mut self, keep: usize) {
        if self.checked.findings.len() > keep {
            self.checked.findings.select_nth_unstable_by(keep, Finding::by_visibility);
            self.checked.findings.truncate(keep);
        }
    }
}

impl CheckJob<'_> {
    /// Checks the `selected` glyphs, and keeps the `keep` most visible findings, in that order.
    pub fn run(
        &self,
        selected: &[usize],
        keep: usize,
        sieve: Option<&Sieve>,
        progress: Progress,
    ) -> CheckedFont {
        let check = |mut sum: CheckedFont, &index: &usize| {
            if let Err(error) = self.glyph(index, sieve, &mut sum) {
                sum.errors.push(error);
            }
            if sum.checked.findings.len() / 2 > keep.saturating_add(200) {
                sum.prune(keep);
            }
            progress();
            sum
        };
        let mut sum = selected
            .par_iter()
            .fold(CheckedFont::default, check)
            .reduce(CheckedFont::default, CheckedFont::merge);
        sum.prune(keep);
        sum.checked.findings.sort_unstable_by(Finding::by_visibility);
        sieve.inspect(|sieve| self.count_gone_glyphs(sieve, &mut sum));
        sum
    }

    fn glyph(
        &self,
        index: usize,
        sieve: Option<&Sieve>,
        sum: &mut CheckedFont,
    ) -> Result<(), Error> {
        let SmoothJob { font, selection, .. } = self.smoothing;
        let glyph = font.glyph(index, self.options.looks_between_masters())?;
        let mut checked =
            check_glyph(&glyph, index, self.options, &selection.rough_nodes(font, index));
        if let Some(sieve) = sieve {
            checked.findings = self.sift(sieve, font.name(index), &glyph, checked.findings, sum);
        }
        checked.findings.iter().for_each(|finding| sum.counts[finding.rule] += 1);
        sum.checked += checked;
        Ok(())
    }

    /// The findings that the baseline does not excuse.
    fn sift(
        &self,
        sieve: &Sieve,
        name: &str,
        glyph: &Glyph,
        mut findings: Vec<Finding>,
        sum: &mut CheckedFont,
    ) -> Vec<Finding> {
        let (mut new, found) = (Vec::new(), findings.len());
        for (home, key) in sieve.keys.iter().enumerate() {
            let own: Vec<Finding> =
                findings.extract_if(.., |finding| finding.master.home.0 == home).collect();
            let drawings: Vec<_> =
                glyph.drawings.iter().filter(|drawing| drawing.master.home.0 == home).collect();
            let is_covered = |entry: &&Entry| {
                self.options.runs(&entry.rule)
                    && (self.smoothing.font.is_read_whole()
                        || entry.is_among(&drawings, glyph.drawings.len() > 1))
            };
            let (covered, others): (Vec<_>, Vec<_>) =
                sieve.baseline.entries(key, name).iter().partition(is_covered);
            if own.is_empty() && covered.is_empty() {
                continue;
            }
            let mut entries = Entry::of(&own, glyph);
            if sieve.is_recording {
                entries.extend(others.into_iter().cloned());
                sum.recorded.push((key.clone(), name.into(), entries));
                continue;
            }
            let (excused, stale) = Entry::excused(&covered, &entries, glyph.em);
            new.extend(
                own.into_iter()
                    .zip(excused)
                    .filter(|(_, is_excused)| !is_excused)
                    .map(|(finding, _)| finding),
            );
            sum.stale += stale;
        }
        sum.baselined += found - new.len();
        new
    }

    /// Entries of glyphs that the font no longer has are stale. One glif cannot tell which those are.
    fn count_gone_glyphs(&self, sieve: &Sieve, sum: &mut CheckedFont) {
        let font = self.smoothing.font;
        let present: HashSet<&str> = (0..font.len()).map(|index| font.name(index)).collect();
        let layers = font.layers();
        for (home, key) in sieve.keys.iter().enumerate().filter(|_| font.format != Format::Glif) {
            let glyphs = sieve.baseline.fonts.get(key).into_iter().flatten();
            for (name, entries) in glyphs.filter(|(name, _)| !present.contains(name.as_str())) {
                let is_unread = |entry: &&Entry| {
                    font.is_of_ufos() && !layers.contains(&(home, entry.master.clone()))
                };
                let kept: Vec<Entry> = entries.iter().filter(is_unread).cloned().collect();
                if sieve.is_recording {
                    sum.recorded.push((key.clone(), name.clone(), kept));
                } else {
                    sum.stale += entries.len() - kept.len();
                }
            }
        }
    }

    /// `findings` with all that printing them takes. Their glyphs are smoothed to see what is fixed.
    pub fn list(&self, findings: Vec<Finding>) -> Vec<Listed> {
        let SmoothJob { font, selection, .. } = self.smoothing;
        let writing = self.smoothing.writing_in_place();
        let mut glyphs: Vec<usize> = findings.iter().map(|finding| finding.glyph).collect();
        glyphs.sort_unstable();
        glyphs.dedup();
        let memo = Memo::default();
        let what_remains = |index: usize| {
            let (writing, mut glyph) = (writing?, font.glyph(index, false).ok()?);
            let (outcome, _) =
                self.smoothing.smooth(index, &mut glyph, &writing, f64::INFINITY, &memo);
            let after =
                check_glyph(&glyph, index, self.options, &selection.rough_nodes(font, index));
            let mut remains: HashMap<_, _> =
                after.findings.iter().map(|finding| (finding.key(), Fix::No(None))).collect();
            remains.extend(outcome.left.iter().map(|left| {
                ((left.drawing, None, left.contour, left.join), Fix::No(Some(left.why)))
            }));
            Some((index, remains))
        };
        let remains: HashMap<_, _> = glyphs.into_par_iter().filter_map(what_remains).collect();
        let listed = |finding: Finding| Listed {
            fix: remains.get(&finding.glyph).map_or(Fix::NotHere, |remains| {
                remains.get(&finding.key()).copied().unwrap_or(Fix::Yes)
            }),
            font: font.path.clone(),
            glyph: font.name(finding.glyph).to_owned(),
            source: font.locate(finding.glyph, finding.drawing, finding.contour, finding.point),
            finding,
        };
        findings.into_iter().map(listed).collect()
    }
}
