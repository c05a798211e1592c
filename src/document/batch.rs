//! Changing a whole font straight into its output, with one glyph at a time in memory.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use super::Document;
use super::save::{Destination, prepare};
use crate::error::{Error, Fault};
use crate::font::{OutputFormat, Patch, Target, Writer};
use crate::guard::Harm;
use crate::outline::{Drawing, Glyph, Master, Tally};
use crate::shared::{Agreement, Treatment, treat};
use crate::smooth::{
    Context, LeftCounts, LeftJoin, Memo, Outcome, Reason, SmoothOptions, Tallies, Work,
    smooth_glyph,
};
use crate::words;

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
    /// How many glyphs were looked at.
    pub glyphs: usize,
    /// The curve joins halfway between masters, before and after.
    pub midway: [Tally; 2],
    /// How many curve joins there now are. A repaired kink may be one that was none before.
    pub curve_joins_after: usize,
    /// How many kinks there were, in masters and between them, counting retracted handles.
    pub kinks_before: usize,
    /// Whether any quadratics were solved on their own points.
    pub kept_quadratics: bool,
    /// Where the copy was written, if one was.
    pub output: Option<PathBuf>,
    /// Every join that was left, if [`Batch::lists_left`] asked for them.
    pub left_joins: Vec<LeftInFont>,
    /// How many bumps there were and are, if [`SmoothOptions::fair`] was set.
    pub bumps: Option<[usize; 2]>,
    #[doc(hidden)]
    pub work: Work,
    pub(crate) left_counts: LeftCounts,
    /// The glyph with the most that could not be fixed, and how much that is.
    pub(crate) most_left: Option<(String, usize)>,
}

/// A join that was left, with its place in the font.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LeftInFont {
    /// Its glyph's name.
    pub glyph: String,
    /// The master that it is in.
    pub master: Arc<Master>,
    /// For a kink between masters, the other one.
    pub towards: Option<Arc<Master>>,
    /// The join, and why it was left.
    pub join: LeftJoin,
}

/// How to run over a font. Start from [`Default`].
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Batch<'a> {
    /// The numbers of the glyphs to change, if not all.
    pub glyphs: Option<&'a [usize]>,
    /// Whether to list every join and finding that is left. A large font has a million.
    pub lists_left: bool,
    /// Called once for each glyph that is done, from any thread.
    pub progress: Option<&'a (dyn Fn() + Sync)>,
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
    let (document, mut notes, _turn) = Document::open_for(path.as_ref(), &destination)?;
    let mut report = document.smooth_and_save(destination, options, Batch::default())?;
    report.notes.append(&mut notes);
    Ok(report)
}

/// What a batch does to each glyph.
pub(super) trait Operation: Sync {
    /// What it has to report of a glyph, besides what a [`SmoothReport`] holds.
    type Extra: Send;

    fn smoothing(&self) -> &SmoothOptions;

    fn treatment(&self) -> &impl Treatment;

    /// Prepares `glyph` for `format`, and changes it.
    fn run(&self, glyph: &mut Glyph, format: &OutputFormat, context: Context) -> Ran<Self::Extra>;

    /// Changes a glyph that a conversion has put together from others.
    fn finish(&self, glyph: &mut Glyph);
}

pub(super) struct Ran<T> {
    pub outcome: Outcome,
    pub is_raised: bool,
    pub extra: T,
}

impl Operation for SmoothOptions {
    type Extra = ();

    fn smoothing(&self) -> &SmoothOptions {
        self
    }

    fn treatment(&self) -> &impl Treatment {
        self
    }

    fn run(&self, glyph: &mut Glyph, format: &OutputFormat, context: Context) -> Ran<()> {
        let is_raised = prepare(glyph, format, |glyph| glyph.raise(self.grid));
        Ran { outcome: treat(self, glyph, context), is_raised, extra: () }
    }

    fn finish(&self, glyph: &mut Glyph) {
        smooth_glyph(glyph, self, Context::PLAIN);
    }
}

/// Has `most` name `glyph`, if its `count` is the largest so far.
pub(super) fn note_most(most: &mut Option<(String, usize)>, glyph: &str, count: usize) {
    if count > most.as_ref().map_or(0, |most| most.1) {
        *most = Some((glyph.to_owned(), count));
    }
}

/// What is kept of a glyph once it is changed.
struct Done<T> {
    extra: T,
    outcome: Outcome,
    left_counts: LeftCounts,
    masters: Vec<Arc<Master>>,
    is_raised: bool,
    is_incompatible: bool,
    frozen_by: Option<&'static str>,
    kept_quadratics: bool,
    patch: Option<Patch>,
}

impl Document {
    /// Smooths the font and writes it, as [`smooth_font`] does. Each glyph is encoded as soon as it is
    /// smoothed, so memory stays near the file's size, and there is nothing to undo.
    pub fn smooth_and_save(
        self,
        destination: Destination,
        options: &SmoothOptions,
        batch: Batch,
    ) -> Result<SmoothReport, Error> {
        self.smooth_to(destination.into(), options, batch)
    }

    pub(crate) fn smooth_to(
        self,
        target: Target,
        options: &SmoothOptions,
        batch: Batch,
    ) -> Result<SmoothReport, Error> {
        self.run_batch(target, options, batch, |_, ()| ())
    }

    /// The font at `path`, notes of any killed run that had to be finished first, and the turn to
    /// hold until it is saved in place.
    pub(super) fn open_for(
        path: &Path,
        destination: &Destination,
    ) -> Result<(Self, Vec<String>, Option<crate::font::Lock>), Error> {
        let is_in_place = *destination == Destination::InPlace;
        let turn = is_in_place.then(|| crate::font::wait_for_turn(&[path.to_owned()]));
        let notes = if is_in_place { Self::recover(path)? } else { Vec::new() };
        Ok((Self::open(path)?, notes, turn))
    }

    /// `take` is given each glyph's name and extra, in the font's order.
    pub(super) fn run_batch<O: Operation>(
        mut self,
        target: Target,
        operation: &O,
        batch: Batch,
        mut take: impl FnMut(&str, O::Extra),
    ) -> Result<SmoothReport, Error> {
        let options = operation.smoothing();
        let mut selected =
            batch.glyphs.map_or_else(|| (0..self.font.len()).collect(), <[_]>::to_vec);
        selected.sort_unstable();
        selected.dedup();
        if let Some(last) = selected.last().filter(|&&last| last >= self.font.len()) {
            return Err(Fault::refused(format!("it has no glyph {last}")).at(self.path()));
        }
        let writer = Writer::new(&self.font, target, options.keep_quadratic, &selected)?;
        let memo = Memo::default();
        let context = Context { memo: Some(&memo), ..Context::PLAIN };
        let agreement = self.agreement(
            operation.treatment(),
            Some(&writer.output_format),
            Some(&selected),
            context,
            |_, glyph| glyph,
        );
        let run = Run {
            document: &self,
            writer: &writer,
            operation,
            lists_left: batch.lists_left,
            largest_shift: AtomicU64::new(0),
            memo,
            agreement,
        };
        let change = |&index: &usize| {
            let done = run.glyph(index);
            batch.progress.inspect(|progress| progress());
            done
        };
        let done: Vec<Result<Done<O::Extra>, Error>> =
            selected.par_iter().with_max_len(16).map(change).collect();
        drop(run);

        let mut report = SmoothReport {
            glyphs: selected.len(),
            output: writer.copies.first().cloned(),
            ..SmoothReport::default()
        };
        let (mut tallies, mut patches, mut incompatible) =
            (Tallies::default(), Vec::new(), Vec::new());
        let mut frozen: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for (&index, done) in selected.iter().zip(done) {
            let Ok(done) = done.map_err(|error| report.errors.push(error)) else { continue };
            take(self.font.name(index), done.extra);
            tallies += done.outcome.tallies;
            report.raised += usize::from(done.is_raised);
            report.kept_quadratics |= done.kept_quadratics;
            note_most(
                &mut report.most_left,
                self.font.name(index),
                done.left_counts.sum(|why| why.obstacle.is_some()),
            );
            done.left_counts
                .0
                .into_iter()
                .for_each(|(why, count)| report.left_counts.add(why, count));
            report.left_joins.extend(done.outcome.left.iter().map(|&join| LeftInFont {
                glyph: self.font.name(index).to_owned(),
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
            done.frozen_by
                .inspect(|cause| frozen.entry(cause).or_default().push(self.font.name(index)));
            incompatible.extend(done.is_incompatible.then(|| self.font.name(index)));
            let is_changed = done.outcome.has_moved || done.is_raised;
            report.changed.extend(is_changed.then(|| self.font.name(index).to_owned()));
            patches.extend(done.patch);
        }
        report.curve_joins = tallies.before.joins;
        (report.continuous_before, report.continuous_after) =
            (tallies.before.continuous, tallies.after.continuous);
        report.kinks_before = tallies.kinks_before;
        report.bumps = options.fair.then_some(tallies.bumps);
        report.work = tallies.work;
        report.curve_joins_after = tallies.after.joins;
        report.midway = [tallies.halfway_before, tallies.halfway_after];
        if !incompatible.is_empty() {
            report.notes.push(format!(
                "masters that were already incompatible were smoothed one by one, in {}: {}",
                words::count(incompatible.len(), "glyph"),
                words::some_of(&incompatible)
            ));
        }
        report.notes.extend(frozen.iter().map(|(cause, names)| {
            format!("a glyph is left as it is if {cause}, as in {}", words::some_of(names))
        }));
        report.notes.extend(self.family_note());
        report.notes.extend(self.font.unread_note(&selected));
        let finish = |index: usize, glyph: &mut Glyph| {
            if selected.binary_search(&index).is_ok() {
                operation.finish(glyph);
            }
        };
        let patches = self.completed(&writer, patches, finish)?;
        report.notes.extend(writer.write(patches, &mut self.saved)?);
        Ok(report)
    }
}

/// What the glyphs of one batch share.
struct Run<'a, O> {
    document: &'a Document,
    writer: &'a Writer<'a>,
    operation: &'a O,
    lists_left: bool,
    /// The largest shift so far, as `f64` bits. Those of positive numbers sort as the numbers do.
    largest_shift: AtomicU64,
    memo: Memo,
    agreement: Agreement,
}

impl<O: Operation> Run<'_, O> {
    fn glyph(&self, index: usize) -> Result<Done<O::Extra>, Error> {
        let &Self { document, writer, operation, lists_left, ref largest_shift, ref memo, .. } =
            self;
        let mut glyph = document.outlines(index, operation.treatment())?;
        self.agreement.inform(index, &mut glyph);
        // Shifts just under the largest so far are measured too, so that the glyph reported as
        // moving farthest does not depend on the order of the threads.
        let unremarkable = 0.97 * f64::from_bits(largest_shift.load(Ordering::Relaxed));
        let Ran { mut outcome, is_raised, extra } = operation.run(
            &mut glyph,
            &writer.output_format,
            Context { unremarkable, memo: Some(memo), ..Context::PLAIN },
        );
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
        let kept_quadratics = glyph.drawings.iter().any(Drawing::has_quadratics);
        // A conversion raises each glyph that has no patch, even one that tidying has had to leave.
        let OutputFormat { converts, raises, .. } = writer.output_format;
        let needs_patch = outcome.has_moved || is_raised || (kept_quadratics && converts && raises);
        Ok(Done {
            extra,
            left_counts,
            masters,
            is_raised,
            is_incompatible: glyph.is_incompatible,
            frozen_by: glyph.frozen_by(),
            kept_quadratics,
            patch: needs_patch.then(|| writer.encode(index, glyph)).transpose()?,
            outcome,
        })
    }
}
