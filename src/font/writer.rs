//! Changed glyphs on their way back into a font.

use std::path::{Path, PathBuf};

use super::sfnt::{ChangedGlyph, Finish};
use super::source::{Layer, Splice};
use super::store::{self, Content, Output};
use super::{Contents, CopyTarget, Font, Format, paths, ufo};
use crate::error::{At, Error, Fault};
use crate::outline::{Drawing, Glyph, Grid, Precision};
use crate::words;

#[derive(Clone, Debug)]
pub(crate) enum Target {
    /// Do everything but write.
    Nowhere,
    InPlace,
    Copy(CopyTarget),
}

/// What the output's format asks of the outlines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OutputFormat {
    pub format: Format,
    pub precision: Precision,
    /// Whether quadratics become cubics.
    pub raises: bool,
    /// Whether every glyph is written anew, in another kind of file.
    pub converts: bool,
    /// Whether contours change direction, from TrueType's to PostScript's.
    pub reverses: bool,
    /// Whether drawings without smooth marks get them.
    pub gains_marks: bool,
}

impl OutputFormat {
    /// Gives `glyph` the very points that will be stored, so that the guard judges those. Says
    /// whether any quadratic was raised.
    pub fn prepare(&self, glyph: &mut Glyph, grid: Grid) -> bool {
        let mut any_raised = false;
        for drawing in &mut glyph.drawings {
            let mut is_raised = false;
            for contour in &mut drawing.contours {
                if self.raises {
                    is_raised |= contour.raise(self.precision.fractional(grid), drawing.marked);
                }
                if self.converts {
                    // Components get plain offsets, so no point anchors one any more.
                    contour.points.iter_mut().for_each(|point| point.is_anchor = false);
                    contour.merge_closing_node();
                    contour.start_at_node();
                }
                if self.reverses {
                    contour.reverse();
                }
            }
            if self.gains_marks && !drawing.marked && (is_raised || self.converts) {
                drawing.mark_smooth_nodes(glyph.em);
            }
            any_raised |= is_raised;
        }
        any_raised
    }
}

/// One changed glyph, as compact as its format allows.
pub(crate) struct Patch(usize, Patched);

enum Patched {
    Source(Vec<Vec<Splice>>),
    Binary(ChangedGlyph),
}

pub(crate) struct Writer<'a> {
    font: &'a Font,
    target: Target,
    pub output_format: OutputFormat,
    /// Where a copy's files and folders go.
    pub copies: Vec<PathBuf>,
    notes: Vec<String>,
}

impl<'a> Writer<'a> {
    /// Refuses, before any work is done, what could not be written. `selected` are the glyphs that
    /// may change, in order.
    pub fn new(
        font: &'a Font,
        target: Target,
        keep_quadratic: bool,
        selected: &[usize],
    ) -> Result<Self, Error> {
        let place = if let Target::Copy(place) = &target { Some(place) } else { None };
        let named = place.filter(|place| place.within.is_none()).map(|place| place.path.as_path());
        let format = named.and_then(Format::of_suffix).unwrap_or(font.format);
        let mut notes = Vec::new();
        let (output_format, originals, copies) = match &font.contents {
            Contents::Binary(binary) => {
                let output_format = binary
                    .output_format(format, named.is_some_and(asks_for_cff), keep_quadratic)
                    .at(&font.path)?;
                if matches!(target, Target::InPlace) {
                    binary.check_replaceable().at(&font.path)?;
                }
                (output_format, vec![&font.path], place.map(|place| vec![place.path.clone()]))
            }
            Contents::Source(source) => {
                check_source_format(font.format, format).at(&font.path)?;
                let raises = source.can_raise && !keep_quadratic && !source.declares_quadratics;
                notes.extend((source.declares_quadratics && !keep_quadratic).then(|| {
                    "its lib tells compilers that its curves are quadratic, so they are kept so"
                        .into()
                }));
                let gains_marks = raises && source.may_gain_marks(selected);
                let output_format = OutputFormat {
                    format,
                    precision: source.precision,
                    raises,
                    converts: false,
                    reverses: false,
                    gains_marks,
                };
                let originals = source.bundles.iter().map(|bundle| &bundle.path).collect();
                (output_format, originals, place.map(|place| source.copy_paths(place)).transpose()?)
            }
        };
        let copies = copies.unwrap_or_default();
        if let Some(place) = place {
            let originals: Vec<PathBuf> =
                originals.into_iter().map(|path| paths::real(path)).collect();
            copies.iter().try_for_each(|copy| {
                place.check(copy, &originals, font.format == Format::Designspace)
            })?;
        }
        Ok(Self { font, target, output_format, copies, notes })
    }

    /// `glyph` is the font's glyph `index`, prepared and then changed.
    pub fn encode(&self, index: usize, glyph: Glyph) -> Result<Patch, Error> {
        let patched = match &self.font.contents {
            Contents::Source(source) => {
                let splices = |(layer, new): (&Layer, &Drawing)| {
                    if new.contours.iter().all(|contour| contour.origins.is_empty()) {
                        return Ok(layer.moved_to(new));
                    }
                    ufo::raised_splices(layer, new).at(&source.path_of(&layer.file))
                };
                source
                    .layers(index)
                    .iter()
                    .zip(&glyph.drawings)
                    .map(splices)
                    .collect::<Result<_, _>>()
                    .map(Patched::Source)
            }
            Contents::Binary(binary) => binary
                .encode(index, glyph.into_contours(), &self.output_format)
                .map(Patched::Binary)
                .at(&self.font.path),
        };
        patched
            .map(|patched| Patch(index, patched))
            .map_err(|error| error.in_glyph(self.font.name(index)))
    }

    /// Writes the font, and returns what the user should know about it. A dry run is told the same.
    pub fn write(self, patches: Vec<Patch>, finish: Finish) -> Result<Vec<String>, Error> {
        let (is_copy, is_dry) =
            (matches!(self.target, Target::Copy(_)), matches!(self.target, Target::Nowhere));
        let (mut notes, mut spliced, mut changes) = (self.notes, Vec::new(), Vec::new());
        if patches.is_empty() && !is_copy {
            return Ok(notes);
        }
        for Patch(index, patched) in patches {
            match patched {
                Patched::Source(splices) => spliced.push((index, splices)),
                Patched::Binary(change) => changes.push((index, change)),
            }
        }
        let outputs = match &self.font.contents {
            Contents::Source(source) => {
                let is_stale = |(index, splices): &&(usize, Vec<Vec<Splice>>)| {
                    source
                        .layers(*index)
                        .iter()
                        .zip(splices)
                        .any(|(layer, splices)| layer.has_hints && !splices.is_empty())
                };
                let stale: Vec<&str> = spliced
                    .iter()
                    .filter(is_stale)
                    .map(|(index, _)| self.font.name(*index))
                    .collect();
                if !stale.is_empty() {
                    notes.push(format!(
                        "the hints kept in {} go stale, so hint again: {}",
                        words::count(stale.len(), "changed glyph"),
                        words::some_of(&stale)
                    ));
                }
                if is_dry {
                    return Ok(notes);
                }
                source.outputs(
                    spliced,
                    is_copy.then_some(&self.copies),
                    self.output_format.format,
                )?
            }
            Contents::Binary(binary) if is_dry => {
                let rehearsal =
                    binary.content(changes, &self.output_format, None, finish, &mut notes);
                notes.extend(rehearsal.err().map(|fault| {
                    format!("it could not be written: {}", fault.at(&self.font.path).cause())
                }));
                return Ok(notes);
            }
            Contents::Binary(binary) => {
                let path = self.copies.first().unwrap_or(&self.font.path).clone();
                let content = match binary
                    .content(changes, &self.output_format, Some(&path), finish, &mut notes)
                    .at(&self.font.path)?
                {
                    Content::File(new) if !is_copy => {
                        Content::Revision { old: binary.original().into(), new }
                    }
                    content => content,
                };
                vec![Output { path, content }]
            }
        };
        // A designspace itself is never changed, and its folder may be closed to us.
        let homes = self.font.homes().into_iter();
        let homes =
            homes.filter(|home| !is_copy && Format::detect(home) != Ok(Format::Designspace));
        store::commit_to(outputs, homes.collect()).map(|()| notes)
    }
}

/// Whether the name is `x.otf`, or `x.otf.woff2` and the like.
fn asks_for_cff(path: &Path) -> bool {
    let is_web = Format::of_suffix(path).is_some_and(Format::is_web);
    Format::of_suffix(&if is_web { path.with_extension("") } else { path.to_owned() })
        == Some(Format::Otf)
}

fn check_source_format(from: Format, to: Format) -> Result<(), Fault> {
    if to.is_binary() {
        Err(Fault::unsupported(
            "building a binary from a source is a compiler's job: smooth the source, then run fontmake or fontc",
        ))
    } else if from == to || (from.is_ufo() && to.is_ufo()) {
        Ok(())
    } else {
        Err(Fault::unsupported(
            "a source is written back in its own format; give the output the same suffix",
        ))
    }
}
