//! The property lists that say what a UFO holds.

use std::path::Path;

use roxmltree::Node;

use crate::error::{At, Error, Fault};
use crate::font::limits::DOCUMENT_SIZE;
use crate::font::source::{Bundle, DEFAULT_EM, Listing, units_per_em};
use crate::font::text::{Text, number};
use crate::font::{paths, xml};
use crate::outline::Heights;

/// The default layer's folder, whatever the layer is called.
pub(super) const DEFAULT_FOLDER: &str = "glyphs";

const CURVE_TYPE: &str = "com.github.googlei18n.cu2qu.curve_type";

fn read_plist<T>(
    bundle: &Bundle,
    name: &Path,
    kind: &str,
    read: impl FnOnce(Node) -> Result<T, Fault>,
) -> Result<T, Error> {
    let text = bundle.read(name, DOCUMENT_SIZE)?;
    xml::parse(&text)
        .and_then(|document| read(xml::plist(&document, kind)?))
        .at(&bundle.path_of(name))
}

fn value_of(bundle: &Bundle, file: &str, key: &str) -> Result<Option<String>, Error> {
    read_plist(bundle, Path::new(file), "dict", |dict| {
        Ok(xml::entries(dict).find(|entry| entry.0 == key).map(|(_, value)| xml::text_of(value)))
    })
}

pub(super) fn version(bundle: &Bundle) -> Result<u8, Error> {
    let version = value_of(bundle, "metainfo.plist", "formatVersion")?;
    match version.as_deref().map(str::trim).map(|version| (version, version.parse())) {
        None => Ok(3),
        Some((_, Ok(version @ 1..=3))) => Ok(version),
        Some((other, _)) => {
            Err(Fault::unsupported(format!("UFO version {other} is not supported"))
                .at(&bundle.path))
        }
    }
}

pub(in crate::font) fn em_of(bundle: &Bundle) -> Result<f64, Error> {
    version(bundle)?;
    let file = "fontinfo.plist";
    let stated = if bundle.has(file) { value_of(bundle, file, "unitsPerEm")? } else { None };
    stated.map_or(Ok(DEFAULT_EM), |em| units_per_em(&em).at(&bundle.path_of(Path::new(file))))
}

/// They only guide levelling and snapping, so one that cannot be read is passed over.
pub(in crate::font) fn heights_of(bundle: &Bundle) -> Heights {
    let heights = read_plist(bundle, Path::new("fontinfo.plist"), "dict", |dict| {
        Ok(["xHeight", "capHeight", "ascender", "descender"].map(|key| {
            let (_, value) = xml::entries(dict).find(|entry| entry.0 == key)?;
            number(&xml::text_of(value)).ok()
        }))
    });
    heights.unwrap_or_default()
}

/// The name and folder of each layer that is listed.
pub(super) fn layers(bundle: &Bundle) -> Result<Vec<(String, String)>, Error> {
    let file = "layercontents.plist";
    if !bundle.has(file) {
        return Ok(Vec::new());
    }
    read_plist(bundle, Path::new(file), "array", |list| {
        let layer = |pair| {
            let mut strings = xml::children(pair, "string").map(xml::text_of);
            strings.next().zip(strings.next())
        };
        Ok(xml::children(list, "array").filter_map(layer).collect())
    })
}

/// The folder of the layer called `name`, or of the default layer.
pub(in crate::font) fn layer_folder(bundle: &Bundle, name: Option<&str>) -> Result<String, Error> {
    let Some(name) = name else { return Ok(DEFAULT_FOLDER.into()) };
    let layers = layers(bundle)?;
    match layers.iter().find(|layer| layer.0 == name) {
        Some((_, folder)) => Ok(paths::tidy(Path::new(folder)).to_string_lossy().into()),
        None if name == "public.default" => Ok(DEFAULT_FOLDER.into()),
        None => {
            let names: Vec<&str> = layers.iter().map(|layer| layer.0.as_str()).collect();
            let known =
                if names.is_empty() { "only the default layer".into() } else { names.join(", ") };
            Err(Fault::refused(format!("it has no layer {name:?}; it has {known}"))
                .at(&bundle.path))
        }
    }
}

/// The name and file of each glyph of a layer.
pub(super) fn contents(bundle: &Bundle, listing: &Listing) -> Result<Vec<(String, String)>, Error> {
    read_plist(bundle, &bundle.find(listing, "contents.plist")?, "dict", |dict| {
        Ok(xml::entries(dict).map(|(name, file)| (name, xml::text_of(file))).collect())
    })
}

/// Whether the lib of the font, or of the layer in `folder`, tells compilers not to convert curves.
pub(in crate::font) fn declares_quadratics(bundle: &Bundle, folder: &str) -> Result<bool, Error> {
    let declares = |text: Text| {
        let document = xml::parse(text.content.contains(CURVE_TYPE).then_some(&text)?).ok()?;
        let mut entries = document.descendants().flat_map(xml::entries);
        let (_, value) = entries.find(|entry| entry.0 == CURVE_TYPE)?;
        Some(xml::text_of(value).trim() == "quadratic")
    };
    let layer_info = bundle.find_in(&bundle.folder_as_stored(folder)?, "layerinfo.plist");
    for name in ["lib.plist".into()].into_iter().chain(layer_info) {
        let Ok(bytes) = bundle.bytes(&name, DOCUMENT_SIZE) else { continue };
        // A lib that is no text, as a binary property list is not, matters only if it has the key.
        let has_key = String::from_utf8_lossy(&bytes).contains(CURVE_TYPE);
        match Text::decode(bytes).map(declares) {
            Ok(Some(true)) => return Ok(true),
            Err(fault) if has_key => return Err(fault.at(&bundle.path_of(&name))),
            _ => {}
        }
    }
    Ok(false)
}
