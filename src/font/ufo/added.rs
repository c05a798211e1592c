//! New contours spliced into a glif, in its own style.

use roxmltree::Node;

use super::glif::{contour_elements, point_element};
use super::numbered::Numbered;
use crate::error::Fault;
use crate::font::source::{Layer, Splice, indentation};
use crate::font::text::Text;
use crate::font::xml;
use crate::outline::Contour;

/// The splices that add `contours` to a layer's glif.
pub(in crate::font) fn added_splices(
    layer: &Layer,
    contours: &[Contour],
) -> Result<Vec<Splice>, Fault> {
    if contours.iter().all(Contour::is_removed) {
        return Ok(Vec::new());
    }
    let text = &layer.file.text;
    Ok(with_contours(text, xml::parse(text)?.root_element(), contours))
}

/// The splices that put `contours` in the place of those that a layer's glif has.
pub(in crate::font) fn redrawn_splices(
    layer: &Layer,
    contours: &[Contour],
) -> Result<Vec<Splice>, Fault> {
    let (text, document) = (&layer.file.text, xml::parse(&layer.file.text)?);
    let drawn = contour_elements(document.root_element()).map(|contour| contour.range());
    let removals =
        drawn.map(|range| (text.content[..range.start].trim_end().len()..range.end, String::new()));
    let (glyph, new) = (document.root_element(), contours.iter().filter(|it| !it.is_removed()));
    let new = Vec::from_iter(new);
    let added = (!new.is_empty()).then(|| elements(text, glyph, contours));
    let renumbered = Numbered::read(glyph).redrawn(&layer.drawing.contours, &new);
    Ok(removals.chain(added).chain(renumbered).collect())
}

pub(super) fn with_contours(text: &Text, glyph: Node, contours: &[Contour]) -> Vec<Splice> {
    let count = contours.iter().filter(|contour| !contour.is_removed()).count();
    [elements(text, glyph, contours)]
        .into_iter()
        .chain(Numbered::read(glyph).with_added(count))
        .collect()
}

fn elements(text: &Text, glyph: Node, contours: &[Contour]) -> Splice {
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
    let contours = contours.iter().filter(|contour| !contour.is_removed());
    let lines =
        contours.flat_map(|contour| wrapped("contour", points(contour))).collect::<Vec<_>>();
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
pub(super) fn appended(text: &Text, parent: Node, lines: &[String]) -> Splice {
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
