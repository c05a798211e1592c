//! Whether smoothing would fix a finding, and which command is for its kind.

use std::collections::HashMap;

use rayon::prelude::*;

use super::findings::CheckJob;
use super::listed::{Advice, FindingKey, Fixability};
use crate::check::{Finding, RuleSet};
use crate::smooth::{Context, Inflections, Kinks, Lines, Memo, SmoothOptions};

/// What smoothing leaves of one glyph's findings.
type Remains = HashMap<(FindingKey, Option<usize>), Fixability>;

impl CheckJob<'_> {
    /// The command for the rule of each of `findings`.
    pub(super) fn advice(&self, findings: &[&Finding]) -> Vec<Fixability> {
        let (options, can_change) =
            (self.smoothing, findings.is_empty() || self.document.can_change());
        let advice = |finding: &&Finding| {
            let rule = finding.rule();
            let is_tidied = rule.set == RuleSet::Recommended
                || rule.is_of_points()
                || rule.is_of_whole_glyphs();
            Fixability::Untried(match rule.id {
                _ if is_tidied && self.document.font.is_variable() => Advice::TidySources,
                id if is_tidied => Advice::Tidy { is_on_request: !self.tidying.rules.runs(id) },
                _ if !can_change => return Fixability::NotHere,
                _ if finding.needs_repair() && options.kinks != Kinks::Fix => {
                    Advice::Smooth(" --kinks fix")
                }
                "inflection-jump" if options.inflections != Inflections::Flatten => {
                    Advice::Smooth(" --inflections flatten")
                }
                "line-jump" if options.lines != Lines::Ease => Advice::Smooth(" --lines ease"),
                _ => Advice::Smooth(""),
            })
        };
        findings.iter().map(advice).collect()
    }

    /// The glyphs of `findings` are smoothed, to see which are fixed.
    pub(super) fn fixes(&self, findings: &[&Finding]) -> Vec<Fixability> {
        let (options, findings) = (self.smoothing, || findings.iter().copied());
        let is_of_curves = |finding: &&Finding| !finding.rule().is_of_whole_glyphs();
        let remains = self.remains(findings().filter(is_of_curves), options);
        let wants_repair =
            |finding: &Finding| finding.needs_repair() && options.kinks != Kinks::Fix;
        let repairing = SmoothOptions { kinks: Kinks::Fix, ..options.clone() };
        let repaired = self.remains(findings().filter(|finding| wants_repair(finding)), &repairing);
        let fixability = |finding: &Finding| {
            let fix_in = |remains: &HashMap<usize, Remains>| {
                let Some(remains) = remains.get(&finding.glyph) else { return Fixability::NotHere };
                match remains.get(&(finding.key(), Some(finding.rule))) {
                    // Smoothing does not try to fix these, so its reason for leaving the join does
                    // not apply.
                    Some(&left)
                        if finding.rule().set == RuleSet::Recommended
                            || finding.rule().is_of_points() =>
                    {
                        left
                    }
                    Some(&left) => remains.get(&(finding.key(), None)).copied().unwrap_or(left),
                    None => Fixability::Yes,
                }
            };
            match fix_in(&remains) {
                _ if !is_of_curves(&finding) => Fixability::No(None),
                Fixability::No(_) if wants_repair(finding) => match fix_in(&repaired) {
                    Fixability::Yes => Fixability::WithRepair,
                    fix => fix,
                },
                fix => fix,
            }
        };
        findings().map(fixability).collect()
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
        if glyphs.is_empty() || !self.document.can_change() {
            return HashMap::new();
        }
        let (memo, to_check) =
            (Memo::default(), self.options_from(0.0).narrowed(|it| !it.is_of_whole_glyphs()));
        let context = Context { memo: Some(&memo), ..Context::PLAIN };
        let agreement = self.document.agreement(options, None, Some(&glyphs), context, |_, it| it);
        let of_glyph = |index: usize| {
            let mut glyph = self.document.outlines(index, options).ok()?;
            agreement.inform(index, &mut glyph);
            let change = glyph.smooth_in(options, context);
            let after = change.glyph().check(&to_check);
            let found = after
                .findings
                .iter()
                .map(|finding| ((finding.key(), Some(finding.rule)), Fixability::No(None)));
            let left = change.left.iter().map(|left| {
                (((left.drawing, left.towards, left.node()), None), Fixability::No(Some(left.why)))
            });
            Some((index, found.chain(left).collect()))
        };
        glyphs.into_par_iter().filter_map(of_glyph).collect()
    }
}
