//! Changed glyphs on their way back into a font.

use std::path::{Path, PathBuf};

use super::sfnt::ChangedGlyph;
use super::source::{Layer, Splice};
use super::store::{self, Content, Output};
use super::{Contents, CopyTarget, Font, Format, OutputFormat, Saved, glyphs, paths, ufo};
use crate::error::{At, Error, Fault};
use crate::outline::{Drawing, Glyph};

#[derive(Clone, Debug)]
pub(crate) enum Target {
    /// Do everything but write.
    Nowhere,
    /// The same, for a binary font that is to become a UFO.
    NowhereAsUfo,
    InPlace,
    Copy(CopyTarget),
    /// One file in memory.
    Bytes,
}

/// One changed glyph, as compact as its format allows.
pub(crate) struct Patch(pub usize, Patched);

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
        let format = match (&target, font.format) {
            (Target::InPlace, _) if font.is_in_memory => {
                return Err(Fault::refused("it came as bytes, so it has no file to be saved over")
                    .at(&font.path));
            }
            (Target::Bytes, Format::Designspace | Format::GlyphsPackage) => {
                return Err(
                    Fault::unsupported("it is several files, so save it to a path").at(&font.path)
                );
            }
            (Target::Bytes, Format::Ufo) => Format::ZippedUfo,
            (Target::NowhereAsUfo, _) => Format::Ufo,
            _ => named.and_then(Format::of_suffix).unwrap_or(font.format),
        };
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
                let mut raises = font.capabilities().has_cubics && !keep_quadratic;
                if raises
                    && matches!(target, Target::InPlace | Target::Nowhere)
                    && source.has_quadratics()
                    && font.wider_family().is_some()
                {
                    raises = false;
                    // A dry run may be one of tidying, which tells what it would raise in the family.
                    let note = "its quadratics are kept, to match the other masters";
                    notes.extend(matches!(target, Target::InPlace).then(|| note.into()));
                }
                notes.extend((source.declares_quadratics && !keep_quadratic).then(|| {
                    "its lib tells compilers that its curves are quadratic, so they are kept so"
                        .into()
                }));
                let gains_marks = raises && source.may_gain_marks(selected);
                let output_format = OutputFormat {
                    format,
                    precision: source.precision,
                    raises,
                    has_new_points: true,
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
            let originals: Vec<PathBuf> = originals
                .into_iter()
                .filter(|_| !font.is_in_memory)
                .map(|path| paths::real(path))
                .collect();
            // A run that was stopped here may have left an output half replaced.
            for copy in &copies {
                notes.extend(store::finish(copy)?);
            }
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
                    self.splices(layer, new).at(&source.path_of(&layer.file))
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
                .encode(index, glyph, &self.output_format)
                .map(Patched::Binary)
                .at(&self.font.path),
        };
        patched
            .map(|patched| Patch(index, patched))
            .map_err(|error| error.in_glyph(self.font.name(index)))
    }

    /// The splices that make `new` of a source's `layer`.
    fn splices(&self, layer: &Layer, new: &Drawing) -> Result<Vec<Splice>, Fault> {
        let (contours, order) =
            (new.in_old_order(), new.order.as_ref().map_or(&[][..], |it| &it.old));
        if !self.font.is_of_ufos() {
            return layer.changed_to(&contours, order, glyphs::reshaped_splices);
        }
        if new.is_redrawn {
            return ufo::redrawn_splices(layer, &new.contours);
        }
        let (existing, added) = contours.split_at(layer.drawing.contours.len().min(contours.len()));
        let changes = layer.changed_to(existing, order, ufo::reshaped_splices)?;
        Ok([changes, ufo::added_splices(layer, added)?].concat())
    }

    /// The glyph `index` of a conversion, if it has to be put together from others in a way that
    /// changes its joins. `patches` are those of all glyphs, in order.
    pub fn assembled(&self, index: usize, patches: &[Patch]) -> Result<Option<Glyph>, Error> {
        let Contents::Binary(binary) = &self.font.contents else { return Ok(None) };
        let contours_of = |index: usize| match patches.get(index) {
            Some(Patch(_, Patched::Binary(ChangedGlyph::Converted(contours)))) => {
                Some(&contours[..])
            }
            _ => None,
        };
        binary
            .assembled(index, &contours_of, &self.output_format)
            .map_err(|fault| self.font.fault_in(index, fault))
    }

    /// What [`Self::assembled`] gave, as it is to be written.
    pub fn encode_assembled(&self, index: usize, glyph: Glyph) -> Patch {
        Patch(index, Patched::Binary(ChangedGlyph::Assembled(glyph.into_contours())))
    }

    /// Writes the font, and returns what the user should know about it. A dry run is told the same.
    /// `saved` is what earlier saves have put in the font's own files.
    pub fn write(mut self, patches: Vec<Patch>, saved: &mut Saved) -> Result<Vec<String>, Error> {
        let is_copy = matches!(self.target, Target::Copy(_));
        if patches.is_empty() && saved.is_empty() && !is_copy {
            return Ok(self.notes);
        }
        let outputs = self.outputs(patches)?;
        match &self.target {
            Target::InPlace => {
                // A designspace itself is never changed, and its folder may not be writable.
                let mut homes = self.font.homes();
                homes.retain(|home| Format::detect(home) != Ok(Format::Designspace));
                let next = Saved::after(outputs);
                store::revise(saved.way_to(&next), &homes)?;
                *saved = next;
            }
            Target::Copy(copy) => store::create(outputs, copy.force)?,
            Target::Nowhere | Target::NowhereAsUfo | Target::Bytes => {}
        }
        Ok(self.notes)
    }

    /// The file of a font that is written to [`Target::Bytes`].
    pub fn into_bytes(mut self, patches: Vec<Patch>) -> Result<Vec<u8>, Error> {
        self.copies = vec![self.font.path.clone()];
        match self.outputs(patches)?.pop() {
            Some(Output { content: Content::File(bytes), .. }) => Ok(bytes.into_owned()),
            _ => Err(Fault::unsupported("it is not one file").at(&self.font.path)),
        }
    }

    /// What to write. A dry run has nothing, and only takes its notes.
    fn outputs(&mut self, patches: Vec<Patch>) -> Result<Vec<Output<'a>>, Error> {
        let (font, is_dry) = (self.font, matches!(self.target, Target::Nowhere));
        let (mut spliced, mut changes) = (Vec::new(), Vec::new());
        for Patch(index, patched) in patches {
            match patched {
                Patched::Source(splices) => spliced.push((index, splices)),
                Patched::Binary(change) => changes.push((index, change)),
            }
        }
        match &font.contents {
            Contents::Source(source) => {
                let changed = source.changed_layers(&spliced);
                let (programmed, processed) = ufo::stale_in_ufos(source, &changed);
                self.notes.extend(source.stale_hints_note(&changed, &programmed));
                self.notes.extend(processed);
                let copies = Some(&self.copies[..]).filter(|copies| !copies.is_empty());
                if is_dry {
                    Ok(Vec::new())
                } else {
                    source.outputs(spliced, copies, self.output_format.format)
                }
            }
            Contents::Binary(binary) if is_dry => {
                // Compressing is slow, and adds no note.
                let rehearsal = binary.sfnt(changes, &self.output_format, &mut self.notes);
                self.notes.extend(
                    rehearsal
                        .err()
                        .map(|fault| format!("it could not be written: {}", fault.alone())),
                );
                Ok(Vec::new())
            }
            Contents::Binary(_) if changes.is_empty() && self.copies.is_empty() => Ok(Vec::new()),
            Contents::Binary(binary) => {
                let path = self.copies.first().unwrap_or(&font.path).clone();
                let content = match binary
                    .content(changes, &self.output_format, &path, &mut self.notes)
                    .at(&font.path)?
                {
                    Content::File(new) if self.copies.is_empty() => {
                        Content::Revision { old: binary.original().into(), new }
                    }
                    content => content,
                };
                Ok(vec![Output { path, content }])
            }
        }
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
            "building a binary from a source is a compiler's job: change the source, then run fontmake or fontc",
        ))
    } else if from == to || (from.is_ufo() && to.is_ufo()) {
        Ok(())
    } else {
        Err(Fault::unsupported(
            "a source is written back in its own format; give the output the same suffix",
        ))
    }
}
