//! The library's values as dictionaries, keyed as the dataclasses of `glyphfair.values` are.

use glyphfair::{self as library, Harm, NodeId, PointKind};
use pyo3::prelude::*;

pub type Xy = (f64, f64);
/// A point's place, its type as a point pen spells it, and whether it is marked smooth.
pub type PenPoint = (Xy, Option<String>, bool);
pub type Id = (usize, usize);

pub const POINT_TYPES: [(PointKind, &str); 4] = [
    (PointKind::Move, "move"),
    (PointKind::Line, "line"),
    (PointKind::Cubic, "curve"),
    (PointKind::Quadratic, "qcurve"),
];

fn id(node: NodeId) -> Id {
    (node.contour, node.ordinal)
}

pub fn node_id((contour, ordinal): Id) -> NodeId {
    NodeId { contour, ordinal }
}

#[derive(IntoPyObject)]
pub struct Master {
    name: String,
    location: Vec<(String, f64)>,
}

impl From<&library::Master> for Master {
    fn from(master: &library::Master) -> Self {
        Self { name: master.name.clone(), location: master.location.clone() }
    }
}

#[derive(IntoPyObject)]
pub struct Drawing {
    master: Master,
    contours: Vec<Vec<PenPoint>>,
    advance: f64,
    components: Vec<(String, [f64; 6])>,
    anchors: Vec<(String, Xy)>,
}

impl From<&library::Drawing> for Drawing {
    fn from(drawing: &library::Drawing) -> Self {
        let point = |point: &library::ContourPoint| {
            let name = POINT_TYPES.iter().find(|known| known.0 == point.kind);
            (point.at.into(), name.map(|known| known.1.into()), point.smooth)
        };
        Self {
            master: (&*drawing.master).into(),
            contours: drawing
                .contours
                .iter()
                .map(|contour| contour.points.iter().map(point).collect())
                .collect(),
            advance: drawing.advance,
            components: drawing
                .components
                .iter()
                .map(|part| (part.base.clone(), part.transform.as_coeffs()))
                .collect(),
            anchors: drawing
                .anchors
                .iter()
                .map(|anchor| (anchor.name.clone(), anchor.at.into()))
                .collect(),
        }
    }
}

#[derive(IntoPyObject)]
pub struct Node {
    id: Id,
    point: usize,
    at: Xy,
    kind: &'static str,
    is_continuous: bool,
    curvatures: (Option<f64>, Option<f64>),
}

impl From<library::Node> for Node {
    fn from(node: library::Node) -> Self {
        Self {
            id: id(node.id),
            point: node.point,
            at: node.at.into(),
            kind: node.kind.id(),
            is_continuous: node.is_continuous,
            curvatures: node.sides.map(|side| side.map(|side| side.curvature)).into(),
        }
    }
}

#[derive(IntoPyObject)]
pub struct Finding {
    rule: &'static str,
    message: String,
    master: usize,
    other_master: Option<usize>,
    node: Id,
    contour: usize,
    point: usize,
    at: Xy,
    curvatures: Xy,
    turn: f64,
    visibility: f64,
}

impl From<&library::Finding> for Finding {
    fn from(found: &library::Finding) -> Self {
        Self {
            rule: found.rule().id,
            message: found.message(),
            master: found.drawing,
            other_master: found.towards(),
            node: id(found.node()),
            contour: found.contour,
            point: found.point,
            at: found.at.into(),
            curvatures: found.curvatures().into(),
            turn: found.turn(),
            visibility: found.visibility,
        }
    }
}

#[derive(IntoPyObject)]
struct Moved {
    master: usize,
    contour: usize,
    point: usize,
    before: Xy,
    after: Xy,
}

#[derive(IntoPyObject)]
struct LeftJoin {
    reason: &'static str,
    harm: Option<&'static str>,
    message: String,
    master: usize,
    other_master: Option<usize>,
    node: Id,
    contour: usize,
    point: usize,
    at: Xy,
}

#[derive(IntoPyObject)]
pub struct Report {
    moved: Vec<Moved>,
    left: Vec<LeftJoin>,
    is_raised: bool,
    shift: f64,
    warnings: Vec<String>,
    shortfall: Option<String>,
}

impl From<&library::Change> for Report {
    fn from(change: &library::Change) -> Self {
        let moved = |moved: &library::Moved| Moved {
            master: moved.drawing,
            contour: moved.contour,
            point: moved.point,
            before: moved.from.into(),
            after: moved.to.into(),
        };
        let left = |left: &library::LeftJoin| LeftJoin {
            reason: left.reason().id(),
            harm: left.harm().map(Harm::id),
            message: left.to_string(),
            master: left.drawing,
            other_master: left.towards,
            node: id(left.node()),
            contour: left.contour,
            point: left.point,
            at: left.at.into(),
        };
        Self {
            moved: change.moved.iter().map(moved).collect(),
            left: change.left.iter().map(left).collect(),
            is_raised: change.is_raised,
            shift: change.shift,
            warnings: change.warnings.clone(),
            shortfall: change.shortfall.as_ref().map(ToString::to_string),
        }
    }
}
