//! Checking a font.

use std::collections::HashMap;

use rayon::prelude::*;

use super::Progress;
use super::excuse::{Excused, FontBaseline};
use super::smooth::SmoothJob;
use crate::check::{
    CheckOptions, Checked, Finding, FindingKey, Fix, Listed, Listing, RULES, Repeated, RuleSet,
    Shortlist, check_glyph,
};
use crate::error::Error;
use crate::outline::Tally;
use crate::smooth::{Kinks, Memo, SmoothOptions};

/// How many of the other glyphs that have a fault are named.
const NAMED: usize = 8;

pub(crate) struct CheckJob<'a> {
    /// The font, its selection, and how `smooth` would treat it.
    pub smoothing: SmoothJob<'a>,
    pub options: &'a CheckOptions,
}

pub(crate) struct CheckedFont {
    pub tally: Tally,
    pub midway: Tally,
    /// The findings of each rule, listed or not.
    pub counts: [usize; RULES.len()],
    pub shortlist: Shortlist,
    pub excused: Excused,
    pub errors: Vec<Error>,
}

impl CheckedFont {
    fn new(listing: Listing) -> Self {
        let (tally, counts, shortlist) =
            (Tally::default(), [0; RULES.len()], Shortlist::new(listing));
        Self {
            tally,
            midway: tally,
            counts,
            shortlist,
            excused: Excused::default(),
            errors: Vec::new(),
        }
    }

    fn merge(mut self, other: Self) -> Self {
        self.tally += other.tally;
        self.midway += other.midway;
        self.counts.iter_mut().zip(other.counts).for_each(|(sum, count)| *sum += count);
        self.shortlist.merge(other.shortlist);
        self.excused += other.excused;
        self.errors.extend(other.errors);
        self
    }
}

/// What smoothing leaves of one glyph's findings.
type Remains = HashMap<(FindingKey, Option<usize>), Fix>;

impl CheckJob<'_> {
    /// Checks the `selected` glyphs, and keeps the findings that `listing` may have room for.
    pub fn run(
        &self,
        selected: &[usize],
        listing: Listing,
        baseline: Option<&FontBaseline>,
        progress: Progress,
    ) -> CheckedFont {
        let check = |mut sum: CheckedFont, &index: &usize| {
            if let Err(error) = self.glyph(index, baseline, &mut sum) {
                sum.errors.push(error);
            }
            progress();
            sum
        };
        let empty = || CheckedFont::new(listing);
        let mut sum = selected.par_iter().fold(empty, check).reduce(empty, CheckedFont::merge);
        baseline.inspect(|baseline| baseline.count_gone_glyphs(&mut sum.excused));
        sum
    }

    fn glyph(
        &self,
        index: usize,
        baseline: Option<&FontBaseline>,
        sum: &mut CheckedFont,
    ) -> Result<(), Error> {
        let SmoothJob { font, selection, .. } = self.smoothing;
        let glyph = font.glyph(index, self.options.looks_between_masters())?;
        let Checked { tally, midway, mut findings } =
            check_glyph(&glyph, index, self.options, &selection.exempt_nodes(font, index));
        match baseline {
            Some(baseline) => {
                findings = baseline.sift(font.name(index), &glyph, findings, &mut sum.excused)
            }
            None => findings.retain(|finding| finding.visibility >= self.options.min_visibility),
        }
        findings.iter().for_each(|finding| sum.counts[finding.rule] += 1);
        sum.tally += tally;
        sum.midway += midway;
        sum.shortlist.add(&glyph, findings);
        Ok(())
    }

    /// `faults` with all that printing them takes. Their glyphs are smoothed to see what is fixed.
    pub fn list(&self, faults: Vec<Repeated>) -> Vec<Listed> {
        let SmoothJob { font, options, .. } = self.smoothing;
        let findings = || faults.iter().map(|fault| &fault.finding);
        let remains = self.remains(findings(), options);
        let wants_repair =
            |finding: &Finding| finding.needs_repair() && options.kinks != Kinks::Fix;
        let repairing = SmoothOptions { kinks: Kinks::Fix, ..options.clone() };
        let repaired = self.remains(findings().filter(|finding| wants_repair(finding)), &repairing);
        let listed = |Repeated { finding, mut others }: Repeated| {
            let fix_in = |remains: &HashMap<usize, Remains>| {
                let Some(remains) = remains.get(&finding.glyph) else { return Fix::NotHere };
                match remains.get(&(finding.key(), Some(finding.rule))) {
                    // Smoothing does not set out to fix these, so its reasons are about something else.
                    Some(&left) if finding.rule().set == RuleSet::Recommended => left,
                    Some(&left) => remains.get(&(finding.key(), None)).copied().unwrap_or(left),
                    None => Fix::Yes,
                }
            };
            let fix = match fix_in(&remains) {
                Fix::No(_) if wants_repair(&finding) => match fix_in(&repaired) {
                    Fix::Yes => Fix::WithRepair,
                    fix => fix,
                },
                fix => fix,
            };
            let repeats = others.len();
            others.dedup();
            others.retain(|&other| other != finding.glyph);
            Listed {
                fix,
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
        faults.into_iter().map(listed).collect()
    }

    /// For each glyph of `findings` that can be smoothed: each rule's findings that are still there
    /// afterwards and, under no rule, why smoothing left each join.
    fn remains<'f>(
        &self,
        findings: impl Iterator<Item = &'f Finding>,
        options: &SmoothOptions,
    ) -> HashMap<usize, Remains> {
        let mut glyphs: Vec<usize> = findings.map(|finding| finding.glyph).collect();
        glyphs.sort_unstable();
        glyphs.dedup();
        let smoothing @ SmoothJob { font, selection, .. } = SmoothJob { options, ..self.smoothing };
        let (output_format, memo) =
            (glyphs.first().and_then(|_| smoothing.writing_in_place()), Memo::default());
        let of_glyph = |index: usize| {
            let (output_format, mut glyph) = (output_format?, font.glyph(index, false).ok()?);
            let (outcome, _) =
                smoothing.smooth(index, &mut glyph, &output_format, f64::INFINITY, &memo);
            let after =
                check_glyph(&glyph, index, self.options, &selection.exempt_nodes(font, index));
            let found = after
                .findings
                .iter()
                .map(|finding| ((finding.key(), Some(finding.rule)), Fix::No(None)));
            let left = outcome.left.iter().map(|left| {
                (
                    ((left.drawing, left.towards, left.contour, left.join), None),
                    Fix::No(Some(left.why)),
                )
            });
            Some((index, found.chain(left).collect()))
        };
        glyphs.into_par_iter().filter_map(of_glyph).collect()
    }
}
