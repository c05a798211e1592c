//! Gathering a font's findings.

use std::collections::HashSet;

use rayon::prelude::*;

use super::Progress;
use super::differences::Versions;
use super::listed::{Fixability, Listed, place_of};
use super::listing::{Listing, Repeated, Shortlist};
use crate::baseline::{BaselineOutcome, FontBaseline};
use crate::check::{CheckOptions, Checked, Finding, RULES};
use crate::document::Document;
use crate::error::Error;
use crate::guard::Harm;
use crate::outline::Tally;
use crate::smooth::SmoothOptions;
use crate::tidy::TidyOptions;

/// How many of the other glyphs that have a fault are named.
const NAMED: usize = 8;

pub(crate) struct CheckJob<'a> {
    pub document: &'a Document,
    /// The glyphs to check, in order.
    pub selected: &'a [usize],
    pub options: &'a CheckOptions,
    /// How the font would be smoothed.
    pub smoothing: &'a SmoothOptions,
    /// And how it would be tidied.
    pub tidying: &'a TidyOptions,
}

pub(crate) struct CheckedFont {
    pub tally: Tally,
    pub halfway: Tally,
    pub unmarked: usize,
    /// The findings of each rule, listed or not.
    pub counts: [usize; RULES.len()],
    pub shortlist: Shortlist,
    pub baselined: BaselineOutcome,
    /// How many findings an earlier version had too, and no baseline accepts.
    pub old: usize,
    /// The glyphs with masters that could not be compared.
    pub unmatched: Vec<usize>,
    pub errors: Vec<Error>,
}

impl CheckedFont {
    fn new(listing: Listing) -> Self {
        let (tally, counts, shortlist) =
            (Tally::default(), [0; RULES.len()], Shortlist::new(listing));
        Self {
            tally,
            halfway: tally,
            unmarked: 0,
            counts,
            shortlist,
            baselined: BaselineOutcome::default(),
            old: 0,
            unmatched: Vec::new(),
            errors: Vec::new(),
        }
    }

    fn merge(mut self, other: Self) -> Self {
        self.tally += other.tally;
        self.halfway += other.halfway;
        self.unmarked += other.unmarked;
        self.counts.iter_mut().zip(other.counts).for_each(|(sum, count)| *sum += count);
        self.shortlist.merge(other.shortlist);
        self.baselined += other.baselined;
        self.old += other.old;
        self.unmatched.extend(other.unmatched);
        self.errors.extend(other.errors);
        self
    }
}

impl CheckJob<'_> {
    /// Checks the glyphs, and keeps the findings that `listing` may have room for. Those that
    /// `baseline` accepts are left out, and so are those that the old one of `versions` had.
    pub fn run(
        &self,
        listing: Listing,
        baseline: Option<&FontBaseline>,
        versions: Option<&Versions>,
        progress: Progress,
    ) -> CheckedFont {
        let check = |mut sum: CheckedFont, &index: &usize| {
            if let Err(error) = self.glyph(index, baseline, versions, &mut sum) {
                sum.errors.push(error);
            }
            progress();
            sum
        };
        let empty = || CheckedFont::new(listing);
        let mut sum = self.selected.par_iter().fold(empty, check).reduce(empty, CheckedFont::merge);
        baseline.inspect(|baseline| baseline.count_gone_glyphs(&mut sum.baselined));
        sum
    }

    fn glyph(
        &self,
        index: usize,
        baseline: Option<&FontBaseline>,
        versions: Option<&Versions>,
        sum: &mut CheckedFont,
    ) -> Result<(), Error> {
        let glyph = self.document.outlines_to_check(index, self.options)?;
        // A baseline needs the faint findings too, or their entries would count as stale.
        let min_visibility = if baseline.is_some() { 0.0 } else { self.options.min_visibility };
        let Checked { tally, midway: halfway, unmarked, mut findings } =
            glyph.check(&self.options_from(min_visibility));
        let identity = |it: &Finding| (place_of(it), it.at.x.to_bits(), it.at.y.to_bits());
        let mut old = HashSet::new();
        if let Some(versions) = versions.filter(|_| !findings.is_empty()) {
            let had = versions.had(&glyph, &findings, &self.options_from(0.0));
            old.extend(findings.iter().zip(had).filter(|it| it.1).map(|it| identity(it.0)));
        }
        if let Some(baseline) = baseline {
            findings = baseline.sift(
                self.document.glyph_name(index),
                &glyph,
                findings,
                &mut sum.baselined,
            );
        }
        sum.old += findings.extract_if(.., |finding| old.contains(&identity(finding))).count();
        findings.iter().for_each(|finding| sum.counts[finding.rule] += 1);
        sum.unmatched.extend(glyph.has_unmatched_masters().then_some(index));
        sum.tally += tally;
        sum.halfway += halfway;
        sum.unmarked += unmarked;
        sum.shortlist.add(&glyph, findings);
        Ok(())
    }

    pub(super) fn options_from(&self, min_visibility: f64) -> CheckOptions {
        let mut options = self.options.clone();
        options.min_visibility = min_visibility;
        options
    }

    /// `faults`, ready to print. If `is_exact`, each is tried, and otherwise only its rule is looked at.
    pub fn list(&self, faults: Vec<Repeated>, is_exact: bool) -> Vec<Listed> {
        let (font, findings) =
            (&self.document.font, Vec::from_iter(faults.iter().map(|it| &it.finding)));
        let fixes = if is_exact { self.fixes(&findings) } else { self.advice(&findings) };
        let is_left = |&(number, _): &(usize, _)| match fixes[number] {
            Fixability::Yes => false,
            // Only tidying all the glyphs that are linked to it could tell, which takes seconds.
            Fixability::No(Some(why)) if why.harm() == Some(Harm::Shared) => false,
            _ => is_exact,
        };
        let repairs = self.repairs(findings.iter().copied().enumerate().filter(is_left));
        let listed = |(number, Repeated { finding, mut others }): (usize, Repeated)| {
            let repeats = others.len();
            others.dedup();
            others.retain(|&other| other != finding.glyph);
            Listed {
                fix: fixes[number],
                repair: repairs.get(&number).copied(),
                font: font.path.clone(),
                glyph: font.name(finding.glyph).to_owned(),
                source: font.locate(finding.glyph, finding.drawing, finding.contour, finding.point),
                repeats,
                also_in: others
                    .iter()
                    .take(NAMED)
                    .map(|&other| font.name(other).to_owned())
                    .collect(),
                other_glyphs: others.len(),
                finding,
            }
        };
        faults.into_iter().enumerate().map(listed).collect()
    }
}
