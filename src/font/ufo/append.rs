//! New contours added to a UFO.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use roxmltree::Node;

use super::create::{NewGlyph, new_ufo, norad_glyph};
use super::glif::{indentation, point_element};
use super::index::{self, DEFAULT_FOLDER};
use super::read_layer;
use crate::error::{At, Error, Fault};
use crate::font::limits::DOCUMENT_SIZE;
use crate::font::source::{Bundle, Revised, Splice, spliced};
use crate::font::store::{Output, commit};
use crate::font::text::Text;
use crate::font::{Format, xml};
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
        return commit(vec![Output { path: path.to_owned(), content }]);
    }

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
    let revision = |splice: Splice| Revised {
        name: &file,
        old: Some(&text),
        new: text.encode(&spliced(&text.content, vec![splice])),
    };
    if listed.is_some() {
        let splice = with_contours(&text, document.root_element(), &glyph.contours);
        return commit(bundle.revise(vec![revision(splice)])?);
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
        .and_then(|glyph| glyph.encode_xml().map_err(Fault::unsupported))
        .at(path)?;
    let mut glif = String::from_utf8_lossy(&glif).into_owned();
    if index::version(&bundle)? < 3 {
        glif = glif.replacen("format=\"2\"", "format=\"1\"", 1);
    }
    let name = file.with_file_name(file_name);
    let new = Revised { name: &name, old: None, new: glif.into_bytes() };
    commit(bundle.revise(vec![new, revision(appended(&text, dict, &entry))])?)
}

fn with_contours(text: &Text, glyph: Node, contours: &[Contour]) -> Splice {
    let step = indent_step(text, glyph);
    let wrapped = |name: &str, lines: Vec<String>| {
        let inner = lines.into_iter().map(|line| format!("{step}{line}"));
        std::iter::once(format!("<{name}>"))
            .chain(inner)
            .chain([format!("</{name}>")])
            .collect::<Vec<_>>()
    };
    let points = |contour: &Contour| {
        contour.points.iter().map(|point| point_element(point, '"', "/>")).collect()
    };
    let lines =
        contours.iter().flat_map(|contour| wrapped("contour", points(contour))).collect::<Vec<_>>();
    match xml::children(glyph, "outline").next() {
        Some(outline) => appended(text, outline, &lines),
        None => appended(text, glyph, &wrapped("outline", lines)),
    }
}

/// One level of the file's indentation.
fn indent_step<'a>(text: &'a Text, element: Node) -> &'a str {
    let steps = element.document().descendants().filter(Node::is_element);
    let mut steps = steps.map(|node| {
        indentation(&text.content, node.range().start).trim_start_matches(['\r', '\n'])
    });
    steps.find(|step| !step.is_empty()).unwrap_or("  ")
}

/// The splice that makes `lines` the last children of `parent`.
fn appended(text: &Text, parent: Node, lines: &[String]) -> Splice {
    let (content, range) = (&text.content, parent.range());
    let line_end = if content.contains("\r\n") { "\r\n" } else { "\n" };
    let outer =
        format!("{line_end}{}", indentation(content, range.start).trim_start_matches(['\r', '\n']));
    let inner: String =
        lines.iter().map(|line| format!("{outer}{}{line}", indent_step(text, parent))).collect();
    let element = &content[range.clone()];
    match element.rfind("</").filter(|_| !element.ends_with("/>")) {
        Some(closing) => {
            let end = range.start + element[..closing].trim_end().len();
            (end..end, inner)
        }
        None => {
            (range.end - 2..range.end, format!(">{inner}{outer}</{}>", parent.tag_name().name()))
        }
    }
}
