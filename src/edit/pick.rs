//! Finding the node that the user means.

use kurbo::Point;

use crate::error::Fault;
use crate::outline::Glyph;
use crate::words;

/// A node this near to the place given, in ems, is the one meant.
const CLOSE: f64 = 0.02;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Pick {
    Near(Point),
    /// A contour and a stored point, as `check` numbers them.
    Numbered(usize, usize),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Picked {
    pub drawing: usize,
    pub contour: usize,
    /// The segment that starts at the node.
    pub join: usize,
}

impl Pick {
    pub fn find(self, glyph: &Glyph, master: Option<&str>) -> Result<Picked, Fault> {
        let drawing = drawing_of(glyph, master)?;
        let contours = &glyph.drawings[drawing].contours;
        let chains = glyph.drawings[drawing].chains();
        let mut nodes: Vec<(Picked, usize, Point)> = Vec::new();
        for (contour, chain) in chains.iter().enumerate() {
            let node = |join| {
                (
                    Picked { drawing, contour, join },
                    chain.point_of(join),
                    chain.node(join, &contours[contour].points),
                )
            };
            nodes.extend((0..chain.len()).map(node));
        }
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
                let point = chains[contour]
                    .duplicates
                    .iter()
                    .find(|duplicate| duplicate.0 == point)
                    .map_or(point, |duplicate| duplicate.1);
                if let Some(found) =
                    nodes.iter().find(|node| (node.0.contour, node.1) == (contour, point))
                {
                    return Ok(found.0);
                }
                (stored.at, format!("point {contour}:{point} starts no segment"))
            }
        };
        nodes.sort_by(|a, b| a.2.distance(wanted).total_cmp(&b.2.distance(wanted)));
        if matches!(self, Self::Near(_)) && nodes[0].2.distance(wanted) <= CLOSE * glyph.em {
            return Ok(nodes[0].0);
        }
        let nearest: Vec<String> = nodes
            .iter()
            .take(3)
            .map(|(picked, point, at)| {
                format!("{}:{point} at {}", picked.contour, words::coordinates(*at))
            })
            .collect();
        Err(Fault::refused(format!("{missing}; the nearest nodes are {}", nearest.join("; "))))
    }
}

/// The master of that name or, failing that, the only one whose name holds it.
fn drawing_of(glyph: &Glyph, master: Option<&str>) -> Result<usize, Fault> {
    let names: Vec<&str> =
        glyph.drawings.iter().map(|drawing| drawing.master.name.as_str()).collect();
    let wanted = master.unwrap_or_default();
    let part = wanted.trim_end_matches(".ufo").to_lowercase();
    let mut alike: Vec<usize> =
        (0..names.len()).filter(|&index| names[index].to_lowercase().contains(&part)).collect();
    // A colour layer's name holds its master's, which must still mean the master.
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
