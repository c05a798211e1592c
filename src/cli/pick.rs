//! Finding the node that the user means.

use kurbo::Point;

use super::choices::axis_value;
use super::flags::InputFlags;
use crate::error::Fault;
use crate::{Document, Glyph, Node, NodeId, PointKind, words};

/// A node this near to the place given, in ems, is the one meant.
const CLOSE: f64 = 0.02;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Pick {
    Near(Point),
    /// A contour and a stored point, as `check` numbers them.
    Numbered(usize, usize),
}

impl Pick {
    /// The drawing of `master`, and the node in it. With `takes_ends`, that may be the last of an
    /// open contour.
    pub fn find(
        self,
        glyph: &Glyph,
        master: Option<&str>,
        takes_ends: bool,
    ) -> Result<(usize, NodeId), Fault> {
        let drawing = drawing_of(glyph, master)?;
        let (contours, mut nodes) = (&glyph.drawings()[drawing].contours, glyph.nodes(drawing));
        nodes.extend(glyph.open_ends(drawing).filter(|_| takes_ends));
        let (wanted, missing) = match self {
            _ if nodes.is_empty() => {
                return Err(Fault::refused(
                    "it has no contours of its own; edit its components' glyphs",
                ));
            }
            Self::Near(at) => (at, format!("no node is near {}", words::coordinates(at))),
            Self::Numbered(contour, point) => {
                let stored = contours.get(contour).and_then(|contour| contour.points.get(point));
                let stored = stored
                    .ok_or_else(|| Fault::refused(format!("it has no point {contour}:{point}")))?;
                let in_contour = || nodes.iter().filter(|node| node.id.contour == contour);
                // A point that only repeats a node stands for that node.
                let is_repeated = |node: &&Node| {
                    stored.kind != PointKind::OffCurve && node.at.distance(stored.at) <= 1e-3
                };
                if let Some(found) = in_contour()
                    .find(|node| node.point == point)
                    .or_else(|| in_contour().find(is_repeated))
                {
                    return Ok((drawing, found.id));
                }
                (stored.at, format!("point {contour}:{point} starts no segment"))
            }
        };
        nodes.sort_by(|a, b| a.at.distance(wanted).total_cmp(&b.at.distance(wanted)));
        if matches!(self, Self::Near(_))
            && nodes[0].at.distance(wanted) <= CLOSE * glyph.units_per_em()
        {
            return Ok((drawing, nodes[0].id));
        }
        let describe = |node: &Node| {
            format!("{}:{} at {}", node.id.contour, node.point, words::coordinates(node.at))
        };
        let nearest: Vec<String> = nodes.iter().take(3).map(describe).collect();
        Err(Fault::refused(format!("{missing}; the nearest nodes are {}", nearest.join("; "))))
    }
}

/// The name of the glyph's master that `--location` would show at `wanted`, if that is a location in a
/// variable binary and no master's name. Several locations can lead to one master.
pub(super) fn master_at(
    font: &Document,
    index: usize,
    wanted: &str,
    input: &InputFlags,
) -> Option<String> {
    let location: Vec<_> = wanted.split(',').map(axis_value).collect::<Result<_, _>>().ok()?;
    let glyph = font.bare_outlines(index).ok()?;
    let mut masters = glyph.drawings().iter().map(|drawing| &drawing.master);
    if !font.font.is_variable() || masters.clone().any(|master| master.name == wanted) {
        return None;
    }
    let there = Document::open_with(font.path(), &input.open_options(&location, &[])).ok()?;
    let shown = there.bare_outlines(index).ok()?.drawings().first()?.master.location.clone();
    Some(masters.find(|master| master.location == shown)?.name.clone())
}

/// The master of that name or, failing that, the only one whose name holds it.
fn drawing_of(glyph: &Glyph, master: Option<&str>) -> Result<usize, Fault> {
    let names: Vec<&str> =
        glyph.drawings.iter().map(|drawing| drawing.master.name.as_str()).collect();
    let wanted = master.unwrap_or_default();
    let part = wanted.trim_end_matches(".ufo").to_lowercase();
    let mut alike: Vec<usize> =
        (0..names.len()).filter(|&index| names[index].to_lowercase().contains(&part)).collect();
    // A colour layer's name contains its master's, so prefer the master.
    if alike.iter().any(|&index| !glyph.drawings[index].is_colour) {
        alike.retain(|&index| !glyph.drawings[index].is_colour);
    }
    match (
        names.iter().position(|name| *name == wanted || name.to_lowercase() == part),
        alike.as_slice(),
    ) {
        (Some(index), _) | (None, &[index]) => Ok(index),
        _ if names.is_empty() => Err(Fault::refused("it has no layer in any master")),
        _ if names == [""] => {
            Err(Fault::refused("the font is no family, so --master does not apply"))
        }
        _ => Err(Fault::refused(format!("say which master with --master: {}", names.join(", ")))),
    }
}
