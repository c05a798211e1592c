//! Smoothing a font.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use super::{Progress, Selection, family_note};
use crate::error::Error;
use crate::font::{self, CopyTarget, Font, OpenOptions, OutputFormat, Patch, Target, Writer};
use crate::harm::Harm;
use crate::outline::{Drawing, Glyph, Master, Tally};
use crate::smooth::{
    Context, LeftCounts, LeftJoin, Memo, Outcome, Reason, SmoothOptions, Tallies, smooth_glyph,
};
use crate::words;

/// Where a smoothed font goes. A new path's suffix picks the format.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Destination {
    /// Nowhere: only report what would change.
    DryRun,
    /// Over the input, changing no byte that need not change.
    InPlace,
    /// To a path where nothing is yet.
    New(PathBuf),
    /// To a path, replacing any font that is there.
    Replace(PathBuf),
}

/// What smoothing did to a font, and what it left.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SmoothReport {
    /// The joins whose two sides bend the same way, over all masters.
    pub curve_joins: usize,
    /// How many of them were continuous.
    pub continuous_before: usize,
    /// How many of them are now.
    pub continuous_after: usize,
    /// The names of the glyphs that changed.
    pub changed: Vec<String>,
    /// How many of those had quadratics raised to cubics.
    pub raised: usize,
    /// The farthest that any outline moved, in thousandths of an em.
    pub largest_shift: f64,
    /// The glyph that moved farthest, if any moved.
    pub most_shifted: Option<String>,
    /// What else the user should know, in words.
    pub notes: Vec<String>,
    /// Glyphs that could not be read or written. They are as they were; the rest are smoothed.
    pub errors: Vec<Error>,
    pub(crate) glyphs: usize,
    /// Halfway between masters, before and after.
    pub(crate) midway: [Tally; 2],
    /// A repaired kink may be a curve join that was none before.
    pub(crate) curve_joins_after: usize,
    /// Kinks in masters and between them, and retracted handles, that there were.
    pub(crate) kinks_before: usize,
    pub(crate) kept_quadratics: bool,
    pub(crate) output: Option<PathBuf>,
    pub(crate) left_counts: LeftCounts,
    /// Only filled on request, since a large font has a million.
    pub(crate) left_joins: Vec<Left>,
}

/// A join that was left, with its place in the font.
#[derive(Clone, Debug)]
pub(crate) struct Left {
    pub glyph: usize,
    pub master: Arc<Master>,
    pub towards: Option<Arc<Master>>,
    pub join: LeftJoin,
}

impl SmoothReport {
    /// How many joins were left for `reason`.
    pub fn left(&self, reason: Reason) -> usize {
        self.left_counts.sum(|why| why.reason == reason)
    }

    /// How many of those left for [`Reason::Harm`] were left to avoid `harm`.
    pub fn left_to_avoid(&self, harm: Harm) -> usize {
        self.left_counts.sum(|why| why.reason == Reason::Harm && why.harm() == Some(harm))
    }
}

/// Smooths every glyph of the font or family at `path`.
///
/// Nothing is written until the whole font has been processed, and an error leaves every file
/// whole. A malformed glyph is no such error: see [`SmoothReport::errors`]. `glyphfair.toml` is not
/// read; `options` say everything.
pub fn smooth_font(
    path: impl AsRef<Path>,
    destination: Destination,
    options: &SmoothOptions,
) -> Result<SmoothReport, Error> {
    let copy = |path, force| Target::Copy(CopyTarget::named(path, force));
    let target = match destination {
        Destination::DryRun => Target::Nowhere,
        Destination::InPlace => Target::InPlace,
        Destination::New(path) => copy(path, false),
        Destination::Replace(path) => copy(path, true),
    };
    let mut notes = match target {
        Target::InPlace => font::finish_interrupted(&[path.as_ref().to_owned()])?,
        _ => Vec::new(),
    };
    let font = Font::open(path.as_ref(), &OpenOptions::default())?;
    let job = SmoothJob { font: &font, selection: &Selection::default(), options };
    let mut report = job.run(target, false, &|| ())?;
    report.notes.append(&mut notes);
    Ok(report)
}

#[derive(Clone, Copy)]
pub(crate) struct SmoothJob<'a> {
    pub font: &'a Font,
    pub selection: &'a Selection,
    pub options: &'a SmoothOptions,
}

/// What is kept of a glyph once it is smoothed.
struct Done {
    outcome: Outcome,
    left_counts: LeftCounts,
    masters: Vec<Arc<Master>>,
    is_raised: bool,
    is_incompatible: bool,
    kept_quadratics: bool,
    patch: Option<Patch>,
}

impl SmoothJob<'_> {
    /// Smooths one glyph as it would be stored. Also says whether it was raised to cubics.
    pub fn smooth(
        &self,
        index: usize,
        glyph: &mut Glyph,
        output_format: &OutputFormat,
        unremarkable: f64,
        memo: &Memo,
    ) -> (Outcome, bool) {
        let exempt = &self.selection.exempt_nodes(self.font, index);
        let is_raised = output_format.prepare(glyph, self.options.grid);
        (
            smooth_glyph(
                glyph,
                self.options,
                Context {
                    precision: output_format.precision,
                    exempt,
                    unremarkable,
                    memo: Some(memo),
                },
            ),
            is_raised,
        )
    }

    /// How the font would be written in place, if it can be.
    pub fn writing_in_place(&self) -> Option<OutputFormat> {
        let writer = Writer::new(
            self.font,
            Target::Nowhere,
            self.options.keep_quadratic,
            &self.selection.of(self.font),
        );
        writer.ok().map(|writer| writer.output_format)
    }

    pub fn run(
        &self,
        target: Target,
        lists_left: bool,
        progress: Progress,
    ) -> Result<SmoothReport, Error> {
        let selected = self.selection.of(self.font);
        let writer = Writer::new(self.font, target, self.options.keep_quadratic, &selected)?;
        let (largest_shift, memo) = (AtomicU64::new(0), Memo::default());
        let smooth = |&index: &usize| {
            let done = self.glyph(index, &writer, lists_left, &largest_shift, &memo);
            progress();
            done
        };
        let done: Vec<Result<Done, Error>> =
            selected.par_iter().with_max_len(16).map(smooth).collect();

        let mut report = SmoothReport {
            glyphs: selected.len(),
            output: writer.copies.first().cloned(),
            ..SmoothReport::default()
        };
        let (mut tallies, mut patches, mut incompatible) =
            (Tallies::default(), Vec::new(), Vec::new());
        for (&index, done) in selected.iter().zip(done) {
            let Ok(done) = done.map_err(|error| report.errors.push(error)) else { continue };
            tallies += done.outcome.tallies;
            report.raised += usize::from(done.is_raised);
            report.kept_quadratics |= done.kept_quadratics;
            done.left_counts
                .0
                .into_iter()
                .for_each(|(why, count)| report.left_counts.add(why, count));
            report.left_joins.extend(done.outcome.left.iter().map(|&join| Left {
                glyph: index,
                master: done.masters[join.drawing].clone(),
                towards: join.towards.map(|other| done.masters[other].clone()),
                join,
            }));
            if done.outcome.has_moved
                && (report.most_shifted.is_none() || done.outcome.shift > report.largest_shift)
            {
                (report.largest_shift, report.most_shifted) =
                    (done.outcome.shift, Some(self.font.name(index).into()));
            }
            incompatible.extend(done.is_incompatible.then(|| self.font.name(index)));
            report.changed.extend(done.patch.is_some().then(|| self.font.name(index).to_owned()));
            patches.extend(done.patch);
        }
        report.curve_joins = tallies.before.joins;
        (report.continuous_before, report.continuous_after) =
            (tallies.before.continuous, tallies.after.continuous);
        report.kinks_before = tallies.kinks_before;
        report.curve_joins_after = tallies.after.joins;
        report.midway = [tallies.midway_before, tallies.midway_after];
        if !incompatible.is_empty() {
            report.notes.push(format!(
                "masters that were already incompatible were smoothed one by one, in {}: {}",
                words::count(incompatible.len(), "glyph"),
                words::some_of(&incompatible)
            ));
        }
        report.notes.extend(family_note(self.font));
        report.notes.extend(self.font.unread_note(&selected));
        let precision = writer.output_format.precision;
        let finish = |index: usize, glyph: &mut Glyph| {
            if selected.binary_search(&index).is_ok() {
                let exempt = &self.selection.exempt_nodes(self.font, index);
                smooth_glyph(glyph, self.options, Context { exempt, ..Context::of(precision) });
            }
        };
        report.notes.extend(writer.write(patches, &finish)?);
        Ok(report)
    }

    /// `largest_shift` holds the bits of the largest so far, which order as the numbers do.
    fn glyph(
        &self,
        index: usize,
        writer: &Writer,
        lists_left: bool,
        largest_shift: &AtomicU64,
        memo: &Memo,
    ) -> Result<Done, Error> {
        let mut glyph = self.font.glyph(index, false)?;
        // The margin has near ties measured, so that the winner does not depend on the threads.
        let unremarkable = 0.97 * f64::from_bits(largest_shift.load(Ordering::Relaxed));
        let (mut outcome, is_raised) =
            self.smooth(index, &mut glyph, &writer.output_format, unremarkable, memo);
        if outcome.shift > unremarkable {
            largest_shift.fetch_max(outcome.shift.to_bits(), Ordering::Relaxed);
        }
        let mut left_counts = LeftCounts::default();
        outcome.left.iter().for_each(|left| left_counts.add(left.why, 1));
        let mut masters = Vec::new();
        if lists_left {
            masters.extend(glyph.drawings.iter().map(|drawing| drawing.master.clone()));
        } else {
            outcome.left = Vec::new();
        }
        Ok(Done {
            left_counts,
            masters,
            is_raised,
            is_incompatible: glyph.is_incompatible,
            kept_quadratics: glyph.drawings.iter().any(Drawing::has_quadratics),
            patch: (outcome.has_moved || is_raised)
                .then(|| writer.encode(index, glyph))
                .transpose()?,
            outcome,
        })
    }
}
