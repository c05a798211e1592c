//! Font files: outlines out, and moved points back in. Knows nothing of smoothing.

mod axes;
mod copy;
mod designspace;
mod format;
mod glyphs;
#[cfg(feature = "cli")]
pub(crate) mod interrupts;
mod journal;
pub(crate) mod limits;
pub(crate) mod paths;
mod sfnt;
mod source;
mod store;
mod text;
mod ufo;
mod writer;
mod xml;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub(crate) use copy::CopyTarget;
pub(crate) use designspace::sources_of;
pub(crate) use format::Format;
pub(crate) use store::{parent_of, take_back, write_file};
pub(crate) use ufo::append_contours;
pub(crate) use writer::{OutputFormat, Patch, Target, Writer};

use crate::error::{At, Error, Fault};
use crate::outline::{Glyph, Precision};
use crate::words;
use sfnt::Binary;
use source::Source;

/// Which part of a file to read.
#[derive(Clone, Debug, Default)]
pub(crate) struct OpenOptions {
    /// A UFO's layer, if not the default one.
    pub layer: Option<String>,
    /// One font of a collection, if not all.
    pub font_number: Option<u32>,
    /// Where in a variable font, by axis tag and in the user's units.
    pub location: Vec<(String, f64)>,
}

enum Contents {
    Source(Source),
    Binary(Binary),
}

/// One font, or one family. Its glyphs can be read in any order, and from many threads.
pub(crate) struct Font {
    pub path: PathBuf,
    pub format: Format,
    contents: Contents,
}

impl Font {
    pub fn open(path: &Path, options: &OpenOptions) -> Result<Self, Error> {
        Self::open_together(&[path.to_owned()], options)
    }

    /// The font at the first of `paths`. Any others are designspaces that share UFOs with it.
    pub fn open_together(paths: &[PathBuf], options: &OpenOptions) -> Result<Self, Error> {
        // Collecting the components drops a trailing slash.
        let path = &paths[0].components().collect::<PathBuf>();
        let format = Format::detect(path).at(path)?;
        if options.layer.is_some() && !format.is_ufo() {
            return Err(Fault::refused("--layer applies only to a UFO on its own").at(path));
        }
        let contents = match format {
            Format::Ufo | Format::ZippedUfo => {
                Contents::Source(ufo::open(path, format, options.layer.as_deref())?)
            }
            Format::Glif => Contents::Source(ufo::open_glif(path)?),
            Format::Designspace => Contents::Source(designspace::open(paths)?),
            Format::Glyphs | Format::GlyphsPackage => Contents::Source(glyphs::open(path, format)?),
            _ => Contents::Binary(Binary::open(path, format, options).at(path)?),
        };
        Ok(Self { path: path.clone(), format, contents })
    }

    pub fn len(&self) -> usize {
        match &self.contents {
            Contents::Source(source) => source.glyphs.len(),
            Contents::Binary(binary) => binary.len(),
        }
    }

    pub fn name(&self, index: usize) -> &str {
        match &self.contents {
            Contents::Source(source) => &source.glyphs[index].name,
            Contents::Binary(binary) => binary.name(index),
        }
    }

    pub fn codepoints(&self, index: usize) -> &[u32] {
        match &self.contents {
            Contents::Source(source) => &source.glyphs[index].codepoints,
            Contents::Binary(binary) => binary.codepoints(index),
        }
    }

    /// A glyph in all its masters. A variable binary gives one location and, if `with_references`,
    /// its other masters as references.
    pub fn glyph(&self, index: usize, with_references: bool) -> Result<Glyph, Error> {
        match &self.contents {
            Contents::Source(source) => source.glyph(index),
            Contents::Binary(binary) => {
                binary.glyph(index, with_references).map_err(|fault| self.fault_in(index, fault))
            }
        }
    }

    pub fn fault_in(&self, index: usize, fault: Fault) -> Error {
        fault.at(&self.path).in_glyph(self.name(index))
    }

    /// The file and line of a stored point of a text source.
    pub fn locate(
        &self,
        index: usize,
        drawing: usize,
        contour: usize,
        point: usize,
    ) -> Option<(PathBuf, usize)> {
        let Contents::Source(source) = &self.contents else { return None };
        source.locate(index, drawing, contour, point)
    }

    /// A warning of those among the `selected` glyphs that have paths which cannot be read.
    pub fn unread_note(&self, selected: &[usize]) -> Option<String> {
        let Contents::Source(source) = &self.contents else { return None };
        let is_partly_read =
            |&&index: &&usize| source.layers(index).iter().any(|layer| layer.has_unread_path);
        let names: Vec<&str> =
            selected.iter().filter(is_partly_read).map(|&index| self.name(index)).collect();
        (!names.is_empty()).then(|| {
            format!(
                "paths with quartic, Hobby or spiral nodes are left as they are, in {}: {}",
                words::count(names.len(), "glyph"),
                words::some_of(&names)
            )
        })
    }

    pub fn is_variable(&self) -> bool {
        matches!(&self.contents, Contents::Binary(binary) if binary.is_variable())
    }

    /// Whether it is of a kind that has masters.
    pub fn is_family(&self) -> bool {
        self.is_variable()
            || matches!(self.format, Format::Designspace | Format::Glyphs | Format::GlyphsPackage)
    }

    /// The files and folders that hold its masters, as `Master::home` numbers them. A glif's is its UFO.
    pub fn homes(&self) -> Vec<PathBuf> {
        match &self.contents {
            _ if self.format == Format::Glif => {
                vec![ufo::enclosing(&self.path).unwrap_or(self.path.clone())]
            }
            Contents::Source(source) => {
                source.bundles.iter().map(|bundle| bundle.path.clone()).collect()
            }
            Contents::Binary(_) => vec![self.path.clone()],
        }
    }

    /// The `Master::home` of each layer of a text source that was read.
    pub fn layers(&self) -> HashSet<&(usize, String)> {
        let Contents::Source(source) = &self.contents else { return HashSet::new() };
        (0..self.len())
            .flat_map(|index| source.layers(index))
            .map(|layer| &layer.drawing.master.home)
            .collect()
    }

    /// Whether it always comes with all its masters, as no layer of a UFO or location of a binary does.
    pub fn is_read_whole(&self) -> bool {
        matches!(self.format, Format::Glyphs | Format::GlyphsPackage)
    }

    /// What its own format can store.
    pub fn precision(&self) -> Precision {
        match &self.contents {
            Contents::Source(source) => source.precision,
            Contents::Binary(binary) if binary.is_truetype() => Precision::WHOLE,
            Contents::Binary(_) => Precision::FIXED,
        }
    }

    pub fn is_of_ufos(&self) -> bool {
        self.format.is_ufo() || matches!(self.format, Format::Glif | Format::Designspace)
    }

    /// A designspace nearby in which its UFOs have masters that it does not hold.
    pub fn wider_family(&self) -> Option<PathBuf> {
        self.is_of_ufos().then(|| designspace::wider_than(&self.homes())).flatten()
    }
}

/// Finishes what a killed run had begun to write to the font or family at `paths`, and says so.
pub(crate) fn finish_interrupted(paths: &[PathBuf]) -> Result<Vec<String>, Error> {
    let homes = paths.iter().flat_map(|path| match Format::detect(path) {
        Ok(Format::Designspace) => sources_of(path),
        Ok(Format::Glif) => ufo::enclosing(path).into_iter().collect(),
        _ => vec![path.clone()],
    });
    homes.filter_map(|home| journal::finish(&home).transpose()).collect()
}

/// A text file that is no font, such as a configuration, in whatever encoding it has.
pub(crate) fn read_text<T, E: std::fmt::Display>(
    path: &Path,
    limit: u64,
    parse: impl FnOnce(&str) -> Result<T, E>,
) -> Result<T, Error> {
    let text = limits::read_file(path, limit).and_then(text::Text::decode).at(path)?;
    parse(&text.content).map_err(|cause| text.syntax_fault(cause).at(path))
}
