//! Tidying a document, glyph by glyph or straight into its output.

use std::collections::BTreeMap;
use std::path::Path;

use super::Document;
use super::batch::note_most;
use super::batch::{Batch, Operation, Ran, SmoothReport};
use super::save::{Destination, capabilities_in, mark, prepare};
use crate::change::Change;
use crate::check::{RULES, Rule};
use crate::error::{Error, Fault};
use crate::font::{Format, OutputFormat, Target, Writer};
use crate::outline::{Contour, Drawing, Glyph};
use crate::reshape::Hindrance;
use crate::shared::{Treatment, treat};
use crate::smooth::{Context, SmoothOptions};
use crate::tidy::{LeftFinding, Tidied, TidyOptions, tidy_glyph};

/// What tidying did to a font, and what it left.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TidyReport {
    /// Continuity, bumps, the glyphs that changed, notes and errors, over the whole run.
    pub summary: SmoothReport,
    /// How many nodes there were and are, over all masters. Implied ones count.
    pub nodes: [usize; 2],
    /// Every finding that was left, if [`Batch::lists_left`] asked for them.
    pub left_findings: Vec<LeftFindingInFont>,
    /// The glyph with the most findings left, and how many.
    pub(crate) most_left: Option<(String, usize)>,
    /// By a rule's place in [`RULES`].
    found: BTreeMap<usize, usize>,
    left: BTreeMap<(usize, Hindrance), usize>,
}

/// A finding that was left, with its place in the font.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LeftFindingInFont {
    /// Its glyph's name.
    pub glyph: String,
    /// The name of the master that it is in. It is empty in a lone font.
    pub master: String,
    /// The finding, and why it was left.
    pub left: LeftFinding,
}

impl TidyReport {
    /// Each rule that found anything, with how many findings it had before and has after.
    pub fn findings(&self) -> impl Iterator<Item = (&'static Rule, [usize; 2])> {
        let counts = |rule: usize| {
            let left = self.left.iter().filter(|(key, _)| key.0 == rule).map(|(_, count)| count);
            (RULES[rule], [self.found.get(&rule).copied().unwrap_or(0), left.sum()])
        };
        (0..RULES.len()).map(counts).filter(|(_, counts)| *counts != [0, 0])
    }

    /// How many findings of each rule were left, for each reason.
    pub fn left(&self) -> impl Iterator<Item = (&'static Rule, Hindrance, usize)> {
        self.left.iter().map(|(&(rule, hindrance), &count)| (RULES[rule], hindrance, count))
    }

    fn add(&mut self, glyph: &str, Counted { nodes, found, left, listed }: Counted) {
        note_most(&mut self.most_left, glyph, left.iter().map(|it| it.1).sum());
        self.nodes = [0, 1].map(|state| self.nodes[state] + nodes[state]);
        found.into_iter().for_each(|(rule, count)| *self.found.entry(rule).or_default() += count);
        left.into_iter().for_each(|(why, count)| *self.left.entry(why).or_default() += count);
        self.left_findings.extend(listed.into_iter().map(|left| LeftFindingInFont {
            glyph: glyph.to_owned(),
            master: left.finding.master.name.clone(),
            left,
        }));
    }
}

/// Tidies every glyph of the font or family at `path`, as safely as [`smooth_font`](crate::smooth_font)
/// smooths it.
///
/// A source is written in its own format, and a static binary as a UFO, which a dry run assumes.
/// Any other output is an error.
pub fn tidy_font(
    path: impl AsRef<Path>,
    destination: Destination,
    options: &TidyOptions,
) -> Result<TidyReport, Error> {
    let (document, mut notes, _turn) = Document::open_for(path.as_ref(), &destination)?;
    let mut report = document.tidy_and_save(destination, options, Batch::default())?;
    report.summary.notes.append(&mut notes);
    Ok(report)
}

impl Document {
    /// [`Glyph::tidy`] for every glyph, in parallel. It holds every result in memory, which
    /// [`Self::tidy_and_save`] does not.
    pub fn tidy(&self, options: &TidyOptions) -> Vec<Result<Change, Error>> {
        self.changes(options, |glyph, context| {
            glyph.tidy_in(options, Context { unremarkable: 0.0, ..context }, |_| ())
        })
    }

    /// Tidies the font and writes it, as [`tidy_font`] does, with one glyph at a time in memory.
    pub fn tidy_and_save(
        self,
        destination: Destination,
        options: &TidyOptions,
        batch: Batch,
    ) -> Result<TidyReport, Error> {
        self.tidy_to(destination.into(), options, batch)
    }

    pub(crate) fn tidy_to(
        self,
        target: Target,
        options: &TidyOptions,
        batch: Batch,
    ) -> Result<TidyReport, Error> {
        let target = self.tidy_target(target)?;
        let (tidying, mut report) =
            (Tidying { options, lists_left: batch.lists_left }, TidyReport::default());
        let summary =
            self.run_batch(target, &tidying, batch, |glyph, counted| report.add(glyph, counted))?;
        Ok(TidyReport { summary, ..report })
    }

    /// Refuses the outputs that cannot gain and lose points.
    pub(crate) fn tidy_target(&self, target: Target) -> Result<Target, Error> {
        if matches!(target, Target::InPlace) {
            self.refuse_part_of_family()?;
        }
        let is_ufo = |path: &Path| Format::of_suffix(path).is_some_and(Format::is_ufo);
        let cause = match &target {
            _ if !self.font.format.is_binary() => return Ok(target),
            _ if self.font.is_variable() => {
                "a variable binary cannot gain or lose points; tidy its sources, or smooth it"
            }
            Target::Nowhere => return Ok(Target::NowhereAsUfo),
            Target::Copy(copy) if copy.within.is_none() && is_ufo(&copy.path) => return Ok(target),
            _ => {
                "a binary can only be tidied into a UFO; give it an output that ends in .ufo, or tidy its sources"
            }
        };
        Err(Fault::unsupported(cause).at(self.path()))
    }

    /// The format that tidying the `selected` glyphs would write, or why it cannot be done.
    pub(crate) fn tidy_format(
        &self,
        options: &TidyOptions,
        selected: &[usize],
    ) -> Result<OutputFormat, Error> {
        let target = self.tidy_target(Target::Nowhere)?;
        Ok(Writer::new(&self.font, target, options.smooth.keep_quadratic, selected)?.output_format)
    }
}

impl Glyph {
    /// What a batch that writes `format` would make of it, but with its contours' own starts and
    /// directions, so that its points can be followed.
    pub(crate) fn tidy_for(
        &self,
        format: &OutputFormat,
        options: &TidyOptions,
        context: Context,
    ) -> Change {
        let capabilities = capabilities_in(format, self.capabilities);
        Self { capabilities, ..self.clone() }.tidy_in(options, context, |glyph| mark(glyph, format))
    }
}

struct Tidying<'a> {
    options: &'a TidyOptions,
    lists_left: bool,
}

/// One glyph's share of a [`TidyReport`].
struct Counted {
    nodes: [usize; 2],
    found: Vec<(usize, usize)>,
    left: Vec<((usize, Hindrance), usize)>,
    listed: Vec<LeftFinding>,
}

impl Operation for Tidying<'_> {
    type Extra = Counted;

    fn smoothing(&self) -> &SmoothOptions {
        &self.options.smooth
    }

    fn treatment(&self) -> &impl Treatment {
        self.options
    }

    fn run(&self, glyph: &mut Glyph, format: &OutputFormat, context: Context) -> Ran<Counted> {
        // Raising and marking change what the rules see, and the counts must be those of `check`.
        let is_recast = format.converts || glyph.drawings.iter().any(Drawing::has_quadratics);
        let in_input = is_recast.then(|| glyph.check(&self.options.rules).findings);
        let unmarked = glyph.drawings.iter().filter(|drawing| !drawing.marked).count();
        prepare(glyph, format, |_| false);
        let Tidied { mut outcome, found, mut left, nodes, is_raised } =
            treat(self.options, glyph, context);
        // Marks that its whole layer gains must be written, even if all else is left.
        outcome.has_moved |= !format.converts
            && glyph.drawings.iter().filter(|drawing| !drawing.marked).count() < unmarked;
        if self.lists_left {
            let written = written_numbers(glyph);
            for LeftFinding { finding, .. } in &mut left {
                let own = written[finding.drawing].get(finding.contour);
                finding.contour = own.copied().unwrap_or(finding.contour);
            }
            outcome
                .left
                .iter_mut()
                .for_each(|join| join.contour = written[join.drawing][join.contour]);
        }
        let extra = Counted {
            nodes,
            found: counted(in_input.unwrap_or(found).iter().map(|finding| finding.rule)),
            left: counted(left.iter().map(|left| (left.finding.rule, left.hindrance))),
            listed: if self.lists_left { left } else { Vec::new() },
        };
        Ran { outcome, is_raised, extra }
    }

    fn finish(&self, glyph: &mut Glyph) {
        tidy_glyph(glyph, self.options, Context::PLAIN);
    }
}

/// The number that each contour of each drawing has in the written font, which lacks removed ones.
fn written_numbers(glyph: &Glyph) -> Vec<Vec<usize>> {
    let number = |next: &mut usize, contour: &Contour| {
        let is_removed = contour.points.is_empty() && contour.point_map.is_some();
        Some(std::mem::replace(next, *next + usize::from(!is_removed)))
    };
    glyph.drawings.iter().map(|drawing| drawing.contours.iter().scan(0, number).collect()).collect()
}

/// How often each of `keys` comes.
fn counted<K: Ord>(keys: impl Iterator<Item = K>) -> Vec<(K, usize)> {
    let mut counts = BTreeMap::new();
    keys.for_each(|key| *counts.entry(key).or_default() += 1);
    counts.into_iter().collect()
}
