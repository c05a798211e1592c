//! New contours added to a UFO on disk, whose glyph may be new too.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use super::added::{appended, with_contours};
use super::create::{NewGlyph, new_ufo, norad_glyph};
use super::index::{self, DEFAULT_FOLDER};
use super::read_layer;
use crate::error::{At, Error, Fault};
use crate::font::limits::DOCUMENT_SIZE;
use crate::font::locks::Lock;
use crate::font::source::{Bundle, Revised, Splice, spliced};
use crate::font::store::{self, Output};
use crate::font::{Format, journal, xml};
use crate::outline::{Contour, extent_of};

/// Adds `contours` to the glyph `name`, making the glyph or the whole UFO if it is not there.
pub(crate) fn append_contours(
    path: &Path,
    name: &str,
    contours: Vec<Contour>,
) -> Result<(), Error> {
    let extent = extent_of(contours.iter()).unwrap_or_default();
    let advance = (extent.x1 + extent.x0.max(0.0)).max(0.0).round();
    let mut glyph = NewGlyph { name: name.to_owned(), advance, contours, ..NewGlyph::default() };
    let format = if path.exists() {
        Format::detect(path).at(path)?
    } else {
        Format::of_suffix(path).unwrap_or(Format::Glif)
    };
    if !format.is_ufo() {
        return Err(
            Fault::unsupported("contours can only be drawn into a .ufo or a .ufoz").at(path)
        );
    }
    if !path.exists() {
        let info = norad::FontInfo { units_per_em: Some(1000_u32.into()), ..Default::default() };
        let content = new_ufo(info, vec![glyph], format, path).at(path)?;
        return store::create(vec![Output { path: path.to_owned(), content }], false);
    }

    let homes = [path.to_owned()];
    let _turn = Lock::for_turn(&homes);
    journal::refuse_unfinished(path)?;
    let bundle = Bundle::open(path, format)?;
    // The first smooth mark in a layer would turn every other node there into a corner.
    let layer = read_layer(&bundle, 0, DEFAULT_FOLDER, &Arc::default())?;
    if layer
        .iter()
        .flat_map(|other| &other.layer)
        .any(|other| !other.drawing.marked && other.drawing.has_curves())
    {
        glyph
            .contours
            .iter_mut()
            .flat_map(|contour| &mut contour.points)
            .for_each(|point| point.smooth = false);
    }
    let listing = bundle.list(DEFAULT_FOLDER)?;
    let listed = index::contents(&bundle, &listing)?.into_iter().find(|entry| entry.0 == name);
    let file = bundle.find(&listing, listed.as_ref().map_or("contents.plist", |entry| &entry.1))?;
    let text = bundle.read(&file, DOCUMENT_SIZE)?;
    let document = xml::parse(&text).at(&bundle.path_of(&file))?;
    let revision = |splices: Vec<Splice>| Revised {
        name: &file,
        old: Some(&text),
        new: text.encode(&spliced(&text.content, splices)),
    };
    if listed.is_some() {
        let splices = with_contours(&text, document.root_element(), &glyph.contours);
        return store::revise(bundle.revise(vec![revision(splices)])?, &homes);
    }

    let taken: HashSet<String> = listing.names.keys().map(|name| name.to_lowercase()).collect();
    let file_name =
        norad::user_name_to_file_name(name, "", ".glif", |lower| !taken.contains(lower));
    let escape = |text: &str| text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let entry = [
        format!("<key>{}</key>", escape(name)),
        format!("<string>{}</string>", escape(&file_name.to_string_lossy())),
    ];
    let dict = xml::plist(&document, "dict").at(&bundle.path_of(&file))?;
    let glif = norad_glyph(glyph)
        .and_then(|glyph| {
            glyph.encode_xml().map_err(|error| Fault::unsupported(&error).because(error))
        })
        .at(path)?;
    let mut glif = String::from_utf8_lossy(&glif).into_owned();
    if index::version(&bundle)? < 3 {
        glif = glif.replacen("format=\"2\"", "format=\"1\"", 1);
    }
    let name = file.with_file_name(file_name);
    let new = Revised { name: &name, old: None, new: glif.into_bytes() };
    store::revise(bundle.revise(vec![new, revision(vec![appended(&text, dict, &entry)])])?, &homes)
}
