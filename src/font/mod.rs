//! Font files: outlines out, and moved points back in. Knows nothing of smoothing.

mod axes;
mod copy;
mod designspace;
mod family;
mod format;
mod glyphs;
mod hidden;
mod journal;
pub(crate) mod limits;
mod locks;
mod names;
mod open_options;
mod output_format;
pub(crate) mod paths;
mod rename;
#[cfg(test)]
mod reshaping_tests;
mod saved;
mod sfnt;
mod source;
mod staging;
mod store;
mod text;
mod ufo;
mod writer;
mod xml;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use copy::CopyTarget;
pub(crate) use designspace::sources_of;
pub(crate) use family::{Designspaces, FamilySearch, SETTINGS_FILE, WiderFamily};
pub(crate) use format::Format;
pub(crate) use locks::Lock;
pub use open_options::OpenOptions;
pub(crate) use output_format::OutputFormat;
pub(crate) use paths::parent_of;
pub(crate) use saved::Saved;
pub(crate) use store::{Save, take_back, wrap_saves, write_file};
pub(crate) use text::Text;
pub(crate) use ufo::append_contours;
pub(crate) use writer::{Patch, Target, Writer};

use crate::error::{At, Error, Fault};
use crate::outline::{Capabilities, Glyph, Master, Precision};
use crate::words;
use sfnt::Binary;
use source::{Bundle, Source};

enum Contents {
    Source(Source),
    Binary(Binary),
}

/// One font, or one family. Its glyphs can be read in any order, and from many threads.
pub(crate) struct Font {
    pub path: PathBuf,
    pub format: Format,
    /// Whether it came as bytes, so that `path` is only its name.
    pub is_in_memory: bool,
    pub family_search: FamilySearch,
    contents: Contents,
}

impl Font {
    pub fn open(path: &Path, options: &OpenOptions) -> Result<Self, Error> {
        // Collecting the components drops a trailing slash.
        let path = &path.components().collect::<PathBuf>();
        let named = [std::slice::from_ref(path), &options.relatives].concat();
        let homes = Vec::from_iter(named.iter().flat_map(|path| homes_at(path)));
        // A binary is one file, and is never saved together with another.
        let is_binary = Format::of_suffix(path).is_some_and(Format::is_binary);
        let _lock = (!is_binary).then(|| Lock::for_reading(&homes));
        homes.iter().try_for_each(|home| journal::refuse_unfinished(home))?;
        let format = Format::detect(path).and_then(|format| options.check(format)).at(path)?;
        let bundle = || Bundle::open(path, format);
        let contents = match format {
            Format::Ufo | Format::ZippedUfo => {
                Contents::Source(ufo::open(bundle()?, options.layer.as_deref())?)
            }
            Format::Glif => Contents::Source(ufo::open_glif(path)?),
            Format::Designspace => Contents::Source(designspace::open(&named)?),
            Format::Glyphs | Format::GlyphsPackage => Contents::Source(glyphs::open(bundle()?)?),
            _ => {
                let file = limits::read_file(path, limits::FILE_SIZE);
                Contents::Binary(file.and_then(|file| Binary::new(file, format, options)).at(path)?)
            }
        };
        let family_search = FamilySearch::default();
        Ok(Self { path: path.clone(), format, is_in_memory: false, family_search, contents })
    }

    pub fn from_bytes(name: &Path, bytes: Vec<u8>, options: &OpenOptions) -> Result<Self, Error> {
        if bytes.len() as u64 > limits::FILE_SIZE {
            return Err(limits::too_large("its size", limits::FILE_SIZE).at(name));
        }
        let start = bytes[..bytes.len().min(Format::START)].to_vec();
        let format =
            Format::of_start(start, name).and_then(|format| options.check(format)).at(name)?;
        let bundle = |bytes| Bundle::of_bytes(name, format, bytes);
        let contents = match format {
            Format::ZippedUfo => {
                Contents::Source(ufo::open(bundle(bytes)?, options.layer.as_deref())?)
            }
            Format::Glif => Contents::Source(ufo::open_lone_glif(bundle(bytes)?)?),
            Format::Glyphs => Contents::Source(glyphs::open(bundle(bytes)?)?),
            _ if format.is_binary() => {
                Contents::Binary(Binary::new(bytes, format, options).at(name)?)
            }
            _ => {
                return Err(Fault::unsupported(
                    "its glyphs are in other files, so open it by its path",
                )
                .at(name));
            }
        };
        let family_search = FamilySearch::default();
        Ok(Self { path: name.to_owned(), format, is_in_memory: true, family_search, contents })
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

    /// A glyph's contours in all its masters.
    pub fn outlines(&self, index: usize) -> Result<Glyph, Error> {
        match &self.contents {
            Contents::Source(source) => source.glyph(index),
            Contents::Binary(binary) => {
                binary.glyph(index).map_err(|fault| self.fault_in(index, fault))
            }
        }
    }

    /// The same, with advances and components, which a binary keeps elsewhere.
    pub fn glyph(&self, index: usize) -> Result<Glyph, Error> {
        let mut glyph = self.outlines(index)?;
        if let Contents::Binary(binary) = &self.contents {
            binary
                .add_composition(index, &mut glyph)
                .map_err(|fault| self.fault_in(index, fault))?;
        }
        Ok(glyph)
    }

    /// The numbers of the glyphs that have components.
    pub fn composites(&self) -> Vec<usize> {
        match &self.contents {
            Contents::Source(source) => {
                let has_any = |layer: &source::Layer| !layer.drawing.components.is_empty();
                (0..self.len()).filter(|&index| source.layers(index).iter().any(has_any)).collect()
            }
            Contents::Binary(binary) => binary.composites(),
        }
    }

    /// Every master that some glyph has, in the order of their first glyphs.
    pub fn masters(&self) -> Vec<Arc<Master>> {
        match &self.contents {
            Contents::Binary(binary) => binary.masters(),
            Contents::Source(source) => {
                let (layers, mut seen) =
                    ((0..self.len()).flat_map(|index| source.layers(index)), HashSet::new());
                layers
                    .map(|layer| &layer.drawing.master)
                    .filter(|master| seen.insert(&master.home))
                    .cloned()
                    .collect()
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

    /// Whether opening it always reads every master. A UFO is read by layer, and a binary by
    /// location.
    pub fn has_all_masters(&self) -> bool {
        matches!(self.format, Format::Glyphs | Format::GlyphsPackage)
    }

    /// What its own format can store.
    pub fn capabilities(&self) -> Capabilities {
        let (precision, has_cubics) = match &self.contents {
            Contents::Source(source) => {
                (source.precision, source.can_raise && !source.declares_quadratics)
            }
            Contents::Binary(binary) if binary.is_truetype() => (Precision::WHOLE, false),
            Contents::Binary(_) => (Precision::FIXED, false),
        };
        let source =
            if let Contents::Source(source) = &self.contents { Some(source) } else { None };
        Capabilities {
            precision,
            has_cubics,
            has_new_contours: self.format.is_ufo() || self.format == Format::Glif,
            has_new_points: source.is_some(),
            declares_quadratics: source.is_some_and(|source| source.declares_quadratics),
        }
    }

    /// The files and folders that it was read from.
    pub fn files(&self) -> Vec<PathBuf> {
        match self.format {
            _ if self.is_in_memory => Vec::new(),
            Format::Glif => vec![self.path.clone()],
            _ => self.homes(),
        }
    }

    pub fn is_of_ufos(&self) -> bool {
        self.format.is_ufo() || matches!(self.format, Format::Glif | Format::Designspace)
    }

    /// The family in which its UFOs have masters that it does not hold, if there is one.
    pub fn wider_family(&self) -> Option<WiderFamily> {
        let Contents::Source(source) = &self.contents else { return None };
        if source.ufo_layers.is_empty() || self.is_in_memory {
            return None;
        }
        let homes = self.homes();
        let layer = |(home, label): &(usize, String)| (paths::real(&homes[*home]), label.clone());
        self.family_search.wider_than(&homes, &source.ufo_layers.iter().map(layer).collect())
    }
}

/// The files and folders that opening `path` would read. A glif's is its UFO.
fn homes_at(path: &Path) -> Vec<PathBuf> {
    match Format::detect(path) {
        Ok(Format::Designspace) => [vec![path.to_owned()], sources_of(path)].concat(),
        Ok(Format::Glif) => vec![ufo::enclosing(&paths::real(path)).unwrap_or(path.to_owned())],
        _ => vec![path.to_owned()],
    }
}

/// Waits for any other run that is changing the fonts at `paths` in place, and makes the next wait.
pub(crate) fn wait_for_turn(paths: &[PathBuf]) -> Lock {
    Lock::for_turn(&Vec::from_iter(paths.iter().flat_map(|path| homes_at(path))))
}

/// Finishes what a killed run had begun to write to the font or family at `path`, and says so.
pub(crate) fn finish_interrupted(path: &Path) -> Result<Vec<String>, Error> {
    // First, because a designspace that is being replaced may come to name other masters.
    let mut notes = Vec::from_iter(store::finish(path)?);
    for home in homes_at(path) {
        notes.extend(store::finish(&home)?);
        store::clear(&home);
    }
    Ok(notes)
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

/// A configuration that is to be written back in the same encoding.
pub(crate) fn read_settings(path: &Path) -> Result<Text, Error> {
    limits::read_file(path, limits::SETTINGS_SIZE).and_then(Text::decode).at(path)
}
