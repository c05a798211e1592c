//! Glyphs sources, formats 2 to 4, as one file or as a package.

mod composition;
mod header;
mod hints;
mod layers;
mod paths;
mod reshaped;
mod role;
mod scan;
mod shapes;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

pub(super) use reshaped::reshaped_splices;

use super::Format;
use super::limits::FAMILY_SIZE;
use super::source::{Bundle, Source, SourceFile, SourceGlyph};
use crate::error::{At, Error};
use header::Header;
use scan::{Value, scan};

/// A glyph, with the master that each of its layers belongs to.
type Read = (SourceGlyph, Vec<usize>);

pub(super) fn open(bundle: Bundle) -> Result<Source, Error> {
    let path = &bundle.path;
    let is_package = bundle.format == Format::GlyphsPackage;
    let main =
        source_file(&bundle, if is_package { "fontinfo.plist".into() } else { PathBuf::new() })?;
    let main_path = bundle.path_of(&main.name);
    // The masters may be listed after the glyphs, so the glyphs take a second pass.
    let header =
        scan(&main.text, "glyphs", &mut drop).and_then(|top| Header::read(&top)).at(&main_path)?;
    let mut read: Vec<Read> = Vec::new();
    if is_package {
        read = package_glyphs(&bundle, &header)?;
    } else {
        scan(&main.text, "glyphs", &mut |value| read.push(glyph(&value, &header, &main, path)))
            .at(path)?;
    }

    let mut marked = vec![false; header.masters.len()];
    for (glyph, masters) in &read {
        let layers = glyph.layers.iter().flatten().zip(masters);
        layers.for_each(|(layer, &master)| marked[master] |= layer.drawing.has_marks());
    }
    for (glyph, masters) in &mut read {
        let layers = glyph.layers.iter_mut().flatten().zip(masters);
        layers.for_each(|(layer, master)| layer.drawing.marked = marked[*master]);
    }
    let source =
        Source::new(vec![bundle], read.into_iter().map(|(glyph, _)| glyph).collect(), header.em);
    Ok(Source { precision: header.precision, can_raise: false, ..source })
}

fn source_file(bundle: &Bundle, name: PathBuf) -> Result<Arc<SourceFile>, Error> {
    Ok(Arc::new(SourceFile { bundle: 0, text: bundle.read(&name, FAMILY_SIZE)?, name }))
}

fn package_glyphs(bundle: &Bundle, header: &Header) -> Result<Vec<Read>, Error> {
    if !bundle.has("glyphs") {
        return Ok(Vec::new());
    }
    let listing = bundle.list("glyphs")?;
    // macOS leaves a `._` file beside each one that it copies to another file system.
    let files: Vec<_> = listing
        .names
        .keys()
        .filter(|name| name.ends_with(".glyph") && !name.starts_with("._"))
        .collect();
    let read = |file: &str| {
        let source_file = source_file(bundle, bundle.find(&listing, file)?)?;
        let path = bundle.path_of(&source_file.name);
        Ok(glyph(&scan(&source_file.text, "", &mut drop).at(&path)?, header, &source_file, &path))
    };
    let unreadable = |file: &str, error: Error| {
        let name = file.trim_end_matches(".glyph").to_owned();
        (
            SourceGlyph {
                name,
                codepoints: Vec::new(),
                layers: Err(error),
                pairs: Vec::new(),
                possible_pairs: Vec::new(),
            },
            Vec::new(),
        )
    };
    Ok(files
        .into_par_iter()
        .map(|file| read(file).unwrap_or_else(|error| unreadable(file, error)))
        .collect())
}

fn glyph(value: &Value, header: &Header, source_file: &Arc<SourceFile>, path: &Path) -> Read {
    let radix = if header.is_format_2 { 16 } else { 10 };
    let codes =
        value.list("unicode").iter().filter_map(Value::atom).flat_map(|atom| atom.raw.split(','));
    let mut glyph = SourceGlyph {
        name: value.text("glyphname").unwrap_or_default().into(),
        codepoints: codes.filter_map(|code| u32::from_str_radix(code.trim(), radix).ok()).collect(),
        layers: Ok(Vec::new()),
        pairs: Vec::new(),
        possible_pairs: Vec::new(),
    };
    let mut masters = Vec::new();
    glyph.layers = layers::read(value, header, source_file).at(path).map(|(layers, pairs)| {
        [glyph.pairs, glyph.possible_pairs] = pairs;
        masters.extend(layers.iter().map(|layer| layer.0));
        layers.into_iter().map(|layer| layer.1).collect()
    });
    (glyph, masters)
}
