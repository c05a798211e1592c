//! UFOs and lone glif files.

mod added;
mod append;
mod create;
mod glif;
mod index;
mod numbered;
mod reshaped;
mod stale;
mod vtt;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

pub(super) use added::{added_splices, redrawn_splices};
pub(crate) use append::append_contours;
pub(super) use create::{NewGlyph, new_ufo};
pub(super) use index::{declares_quadratics, em_of, heights_of, layer_folder};
pub(super) use reshaped::reshaped_splices;
pub(super) use stale::stale_in_ufos;

use super::limits::DOCUMENT_SIZE;
use super::paths::parent_of;
use super::source::{Bundle, DEFAULT_EM, Layer, Source, SourceFile, SourceGlyph};
use super::{Format, paths};
use crate::error::{At, Error, Fault};
use crate::outline::{Drawing, Master, Provenance};
use glif::Glif;

/// A glyph in one layer of one UFO.
pub(super) struct LayerGlyph {
    pub name: String,
    pub codepoints: Vec<u32>,
    pub layer: Result<Layer, Error>,
}

impl From<LayerGlyph> for SourceGlyph {
    fn from(LayerGlyph { name, codepoints, layer }: LayerGlyph) -> Self {
        Self {
            name,
            codepoints,
            layers: layer.map(|layer| vec![layer]),
            pairs: Vec::new(),
            possible_pairs: Vec::new(),
        }
    }
}

pub(super) fn open(bundle: Bundle, layer: Option<&str>) -> Result<Source, Error> {
    let em = em_of(&bundle)?;
    let folder = layer_folder(&bundle, layer)?;
    let glyphs = read_layer(&bundle, 0, &folder, &lone_master(&bundle, &folder))?;
    let glyphs = glyphs.into_iter().map(SourceGlyph::from).collect();
    let declares_quadratics = declares_quadratics(&bundle, &folder)?;
    let ufo_layers = vec![(0, layer_label(&folder))];
    Ok(Source { declares_quadratics, ufo_layers, ..Source::new(vec![bundle], glyphs, em) })
}

/// What tells a layer from the others of its UFO. Empty for the default one.
pub(super) fn layer_label(folder: &str) -> String {
    if folder == index::DEFAULT_FOLDER { String::new() } else { folder.to_owned() }
}

fn lone_master(ufo: &Bundle, folder: &str) -> Arc<Master> {
    Arc::new(Master {
        home: (0, layer_label(folder)),
        heights: heights_of(ufo),
        ..Master::default()
    })
}

/// Every glyph that the layer in `folder` lists. `number` is the bundle's place in its source.
pub(super) fn read_layer(
    bundle: &Bundle,
    number: usize,
    folder: &str,
    master: &Arc<Master>,
) -> Result<Vec<LayerGlyph>, Error> {
    let listing = bundle.list(folder)?;
    let contents = index::contents(bundle, &listing)?;
    let mut seen = HashSet::new();
    let listed: HashSet<&str> = contents.iter().map(|entry| entry.1.as_str()).collect();
    let find = |file: &str| match listing.as_stored(file) {
        // A disk that ignores letter case keeps only one of `A.glif` and `a.glif`.
        Ok(other) if other != file && listed.contains(other) => {
            let cause = format!("it is missing, and {other:?} is the file of another glyph");
            Err(Fault::malformed(cause).at(&bundle.path.join(folder).join(file)))
        }
        _ => bundle.find(&listing, file),
    };
    let files = contents.iter().map(|(name, file)| (name.clone(), find(file)));
    // A file listed under two names is still one outline.
    let files: Vec<_> =
        files.filter(|(_, file)| file.as_ref().map_or(true, |f| seen.insert(f.clone()))).collect();
    let read = |(name, file): (String, Result<PathBuf, Error>)| match file
        .and_then(|file| read_glif(bundle, number, file, master))
    {
        Ok(glyph) => LayerGlyph { name, ..glyph },
        Err(error) => LayerGlyph { name, codepoints: Vec::new(), layer: Err(error) },
    };
    let mut glyphs: Vec<LayerGlyph> = files.into_par_iter().map(read).collect();
    let marked = glyphs.iter().flat_map(|glyph| &glyph.layer).any(|layer| layer.drawing.marked);
    glyphs
        .iter_mut()
        .flat_map(|glyph| &mut glyph.layer)
        .for_each(|layer| layer.drawing.marked = marked);
    Ok(glyphs)
}

fn read_glif(
    bundle: &Bundle,
    number: usize,
    name: PathBuf,
    master: &Arc<Master>,
) -> Result<LayerGlyph, Error> {
    let text = bundle.read(&name, DOCUMENT_SIZE)?;
    let path = bundle.path_of(&name);
    let glif = glif::parse(&text).at(&path)?;
    let file = Arc::new(SourceFile { bundle: number, name, text });
    let Glif { advance, components, anchors, .. } = glif;
    let layer = glif.outline.at(&path).map(|(contours, spans)| {
        let mut drawing =
            Drawing { advance, components, anchors, ..Drawing::of(master.clone(), contours) };
        drawing.marked = drawing.has_marks();
        if glif.has_old_anchors {
            drawing.provenance = Provenance::GlifWithAnchorContours;
        }
        Layer { drawing, file, start: 0, spans, has_hints: glif.has_hints, has_unread_path: false }
    });
    Ok(LayerGlyph { name: glif.name, codepoints: glif.codepoints, layer })
}

/// The UFO that a glif file lies in, if any.
pub(super) fn enclosing(glif: &Path) -> Option<PathBuf> {
    let ufo = paths::tidy(&parent_of(glif).join(".."));
    (Format::of_folder(&ufo) == Some(Format::Ufo)).then_some(ufo)
}

pub(super) fn open_lone_glif(bundle: Bundle) -> Result<Source, Error> {
    let glyph = read_glif(&bundle, 0, PathBuf::new(), &Arc::default())?;
    Ok(Source::new(vec![bundle], vec![glyph.into()], DEFAULT_EM))
}

/// One glif. Inside a UFO it gets that font's em and marks, so that it is judged as in the font.
pub(super) fn open_glif(path: &Path) -> Result<Source, Error> {
    let bundle = Bundle::open(path, Format::Glif)?;
    let Some(ufo) = enclosing(path) else { return open_lone_glif(bundle) };
    let (ufo, folder) = (Bundle::open(&ufo, Format::Ufo)?, paths::absolute(parent_of(path)));
    let folder = folder.file_name().unwrap_or_default().to_string_lossy();
    let master = lone_master(&ufo, &folder);
    let mut glyph = read_glif(&bundle, 0, PathBuf::new(), &master)?;
    if let Ok(Layer { drawing, .. }) = &mut glyph.layer
        && !drawing.marked
        && drawing.has_curves()
    {
        let others = read_layer(&ufo, 0, &folder, &master).unwrap_or_default();
        drawing.marked =
            others.iter().flat_map(|other| &other.layer).any(|layer| layer.drawing.marked);
    }
    Ok(Source {
        is_partial: true,
        ufo_layers: vec![master.home.clone()],
        declares_quadratics: declares_quadratics(&ufo, &folder)?,
        ..Source::new(vec![bundle], vec![glyph.into()], em_of(&ufo)?)
    })
}
