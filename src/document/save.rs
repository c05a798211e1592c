//! A document on its way to a file.

use std::path::PathBuf;

use foldhash::HashSet;
use rayon::prelude::*;

use super::Document;
use crate::error::{Error, Fault};
use crate::font::{CopyTarget, OutputFormat, Patch, Target, Writer};
use crate::outline::{Capabilities, Glyph, Grid};
use crate::smooth::SmoothOptions;

/// Where a font goes. A new path's suffix picks the format.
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

impl From<Destination> for Target {
    fn from(destination: Destination) -> Self {
        match destination {
            Destination::DryRun => Self::Nowhere,
            Destination::InPlace => Self::InPlace,
            Destination::New(path) => Self::Copy(CopyTarget::named(path, false)),
            Destination::Replace(path) => Self::Copy(CopyTarget::named(path, true)),
        }
    }
}

impl Document {
    /// Writes the font as it now is, changing no byte that need not change. Returns what the user
    /// should know, in words. An error leaves every file whole.
    ///
    /// A file that another program has changed since it was read is never saved over. Nor are some
    /// masters of a family without the rest, once they have gained or lost points.
    pub fn save(&mut self, destination: Destination) -> Result<Vec<String>, Error> {
        if destination == Destination::InPlace && self.has_other_points() {
            self.refuse_part_of_family()?;
        }
        self.save_to(destination.into())
    }

    pub(crate) fn save_to(&mut self, target: Target) -> Result<Vec<String>, Error> {
        self.save_finishing(target, |_, _| ())
    }

    /// `finish` may change the glyphs that a conversion puts together from others.
    pub(crate) fn save_finishing(
        &mut self,
        target: Target,
        finish: impl Fn(usize, &mut Glyph) + Sync,
    ) -> Result<Vec<String>, Error> {
        let is_dry = matches!(target, Target::Nowhere);
        let writer = Writer::new(&self.font, target, self.keeps_quadratics, &[])?;
        let patches = self.completed(&writer, Vec::new(), finish)?;
        let notes =
            [Vec::from_iter(self.family_note()), writer.write(patches, &mut self.saved)?].concat();
        if !is_dry {
            self.history.mark_saved();
        }
        Ok(notes)
    }

    /// The font as it now is, in its own format. A UFO is zipped. A designspace or a Glyphs package
    /// is several files, and so an error.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let writer = Writer::new(&self.font, Target::Bytes, self.keeps_quadratics, &[])?;
        let patches = self.completed(&writer, Vec::new(), |_, _| ())?;
        writer.into_bytes(patches)
    }

    /// Has later changes solved for the format of `destination`, and fails if that could not be
    /// written. A TrueType font that is bound for an `.otf` or a `.ufo` can then be edited as cubics,
    /// unless `options` keep its quadratics.
    pub fn solve_for(
        &mut self,
        destination: Destination,
        options: &SmoothOptions,
    ) -> Result<(), Error> {
        self.solve_for_target(destination.into(), options)
    }

    pub(crate) fn solve_for_target(
        &mut self,
        target: Target,
        options: &SmoothOptions,
    ) -> Result<(), Error> {
        let format = Writer::new(&self.font, target, options.keep_quadratic, &[])?.output_format;
        self.capabilities = capabilities_in(&format, self.capabilities);
        self.keeps_quadratics = options.keep_quadratic;
        Ok(())
    }

    /// Whether it will be saved as CFF charstrings that keep their hints.
    pub(crate) fn keeps_stem_hints(&self) -> bool {
        self.capabilities == self.font.capabilities()
            && self.capabilities.precision == crate::outline::Precision::FIXED
    }

    /// Whether its outlines can be written back at all.
    pub(crate) fn can_change(&self) -> bool {
        Writer::new(&self.font, Target::Nowhere, true, &[]).is_ok()
    }

    /// `patches`, with one for every other glyph that has changed or is being converted. `finish` may
    /// change those that are put together from others.
    pub(super) fn completed(
        &self,
        writer: &Writer,
        mut patches: Vec<Patch>,
        finish: impl Fn(usize, &mut Glyph) + Sync,
    ) -> Result<Vec<Patch>, Error> {
        let (format, done) = (
            &writer.output_format,
            HashSet::<usize>::from_iter(patches.iter().map(|patch| patch.0)),
        );
        let mut rest: Vec<usize> = if format.converts {
            (0..self.font.len()).collect()
        } else {
            self.history.glyphs.keys().copied().collect()
        };
        rest.retain(|index| !done.contains(index));
        let encode = |&index: &usize| {
            let mut glyph = self.bare_outlines(index)?;
            if format.converts && self.conversion.is_none() {
                prepare(&mut glyph, format, |glyph| glyph.raise(Grid::Auto));
            }
            writer.encode(index, glyph)
        };
        // Collected in order first, so that the error is that of the first bad glyph.
        for patch in rest.par_iter().map(encode).collect::<Vec<_>>() {
            patches.push(patch?);
        }
        if !format.converts {
            return Ok(patches);
        }
        patches.sort_unstable_by_key(|patch| patch.0);
        let assemble = |index: usize| {
            let Some(mut glyph) = writer.assembled(index, &patches)? else { return Ok(None) };
            glyph.capabilities.precision = format.precision;
            glyph.exempt = self.exempt.get(&index).cloned().unwrap_or_default();
            mark(&mut glyph, format);
            finish(index, &mut glyph);
            Ok(Some(writer.encode_assembled(index, glyph)))
        };
        let assembled: Vec<Result<_, Error>> =
            (0..self.font.len()).into_par_iter().map(assemble).collect();
        for patch in assembled {
            patches.extend(patch?);
        }
        Ok(patches)
    }

    /// Whether any contour has another place, or other points, since it was read.
    fn has_other_points(&self) -> bool {
        let changed = self.history.glyphs.keys().flat_map(|&index| self.bare_outlines(index));
        changed.flat_map(|glyph| glyph.drawings).any(|drawing| {
            drawing.order.is_some() || drawing.contours.iter().any(|it| it.point_map.is_some())
        })
    }

    /// For a change of points, which must be made in all masters of a family.
    pub(super) fn refuse_part_of_family(&self) -> Result<(), Error> {
        let Some(family) = self.font.wider_family() else { return Ok(()) };
        let cause = "names this as a master, and other points would make it incompatible";
        let cause = format!("{} {cause}; tidy {}", family.designspace.display(), family.whole());
        Err(Fault::refused(cause).at(self.path()))
    }

    /// A warning for changing only some masters of a family.
    pub(super) fn family_note(&self) -> Option<String> {
        let family = self.font.wider_family()?;
        Some(format!(
            "{} names this as a master; give {} to one run, or kinks may appear between masters",
            family.designspace.display(),
            family.whole()
        ))
    }
}

/// Gives `glyph` the very points that will be stored, so that the guard judges those. Says whether
/// `raise` raised any quadratic.
pub(super) fn prepare(
    glyph: &mut Glyph,
    format: &OutputFormat,
    raise: impl FnOnce(&mut Glyph) -> bool,
) -> bool {
    glyph.capabilities = capabilities_in(format, glyph.capabilities);
    let is_raised = raise(glyph);
    format.arrange(glyph);
    mark(glyph, format);
    is_raised
}

/// What a font with the capabilities `own` can store once it is written as `format`.
pub(super) fn capabilities_in(format: &OutputFormat, own: Capabilities) -> Capabilities {
    Capabilities {
        precision: format.precision,
        has_cubics: format.raises,
        has_new_points: format.has_new_points,
        ..own
    }
}

pub(super) fn mark(glyph: &mut Glyph, format: &OutputFormat) {
    for drawing in &mut glyph.drawings {
        let is_recast = || format.converts || drawing.is_raised() || drawing.has_quadratics();
        if format.gains_marks && !drawing.marked && is_recast() {
            drawing.mark_smooth_nodes(glyph.em);
        }
    }
}
