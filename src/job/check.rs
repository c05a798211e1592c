//! Checking a font.

use std::collections::{BTreeMap, HashMap, HashSet};

use rayon::prelude::*;

use super::Progress;
use super::smooth::SmoothJob;
use crate::check::{CheckOptions, Checked, Entry, Finding, Fix, Listed, RULES, check_glyph};
use crate::error::Error;
use crate::font::Format;

pub(crate) struct CheckJob<'a> {
    /// The font, its selection, and how `smooth` would treat it.
    pub smoothing: SmoothJob<'a>,
    pub options: &'a CheckOptions,
}

/// What a baseline does to the findings.
#[derive(Clone, Copy)]
pub(crate) enum Sieve<'a> {
    Keep,
    /// Those among this font's entries, by glyph, are excused.
    Excuse(Option<&'a BTreeMap<String, Vec<Entry>>>),
    /// All become entries.
    Record,
}

#[derive(Default)]
pub(crate) struct CheckedFont {
    pub checked: Checked,
    /// Findings of each rule, counted before any were pruned.
    pub counts: [usize; RULES.len()],
    pub baselined: usize,
    pub stale: usize,
    pub recorded: Vec<(usize, Vec<Entry>)>,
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
        sieve: Sieve,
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
        if let Sieve::Excuse(Some(entries)) = sieve {
            sum.stale += self
                .gone_glyphs(entries.keys())
                .iter()
                .map(|name| entries[name].len())
                .sum::<usize>();
        }
        sum
    }

    fn glyph(&self, index: usize, sieve: Sieve, sum: &mut CheckedFont) -> Result<(), Error> {
        let SmoothJob { font, selection, .. } = self.smoothing;
        let glyph = font.glyph(index, self.options.looks_between_masters())?;
        let mut checked =
            check_glyph(&glyph, index, self.options, &selection.rough_nodes(font, index));
        let found = checked.findings.len();
        match sieve {
            Sieve::Record if found > 0 => {
                sum.recorded.push((index, Entry::of(&checked.findings, &glyph)));
                checked.findings.clear();
            }
            Sieve::Excuse(Some(entries)) if let Some(entries) = entries.get(font.name(index)) => {
                let accepted: Vec<&Entry> =
                    entries.iter().filter(|entry| self.options.runs(&entry.rule)).collect();
                let (excused, stale) =
                    Entry::excused(&accepted, &Entry::of(&checked.findings, &glyph), glyph.em);
                let mut excused = excused.into_iter();
                checked.findings.retain(|_| excused.next() == Some(false));
                sum.stale += stale;
            }
            _ => {}
        }
        sum.baselined += found - checked.findings.len();
        checked.findings.iter().for_each(|finding| sum.counts[finding.rule] += 1);
        sum.checked += checked;
        Ok(())
    }

    /// Those of `names` that the font does not have. One glif cannot tell what its font has.
    pub fn gone_glyphs<'n>(&self, names: impl Iterator<Item = &'n String>) -> Vec<String> {
        let font = self.smoothing.font;
        let present: HashSet<&str> = (0..font.len()).map(|index| font.name(index)).collect();
        names
            .filter(|name| font.format != Format::Glif && !present.contains(name.as_str()))
            .cloned()
            .collect()
    }

    /// `findings` with all that printing them takes. Their glyphs are smoothed to see what is fixed.
    pub fn list(&self, findings: Vec<Finding>) -> Vec<Listed> {
        let SmoothJob { font, selection, .. } = self.smoothing;
        let writing = self.smoothing.writing_in_place();
        let mut glyphs: Vec<usize> = findings.iter().map(|finding| finding.glyph).collect();
        glyphs.sort_unstable();
        glyphs.dedup();
        let what_remains = |index: usize| {
            let (writing, mut glyph) = (writing?, font.glyph(index, false).ok()?);
            let (outcome, _) = self.smoothing.smooth(index, &mut glyph, &writing, f64::INFINITY);
            let after =
                check_glyph(&glyph, index, self.options, &selection.rough_nodes(font, index));
            let mut remains: HashMap<_, _> =
                after.findings.iter().map(|finding| (finding.key(), Fix::No(None))).collect();
            remains.extend(outcome.left.iter().map(|left| {
                ((left.drawing, None, left.contour, left.join), Fix::No(Some(left.reason)))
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
