//! The library's values as dictionaries, keyed as the dataclasses of `glyphfair.values` are.

use std::collections::BTreeMap;

use glyphfair::{self as library, Harm, Hindrance, NodeId, PointKind};
use pyo3::prelude::*;

use crate::errors::raised;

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
struct LeftFinding {
    finding: Finding,
    reason: &'static str,
    harm: Option<&'static str>,
    message: String,
}

impl From<&library::LeftFinding> for LeftFinding {
    fn from(left: &library::LeftFinding) -> Self {
        Self {
            finding: (&left.finding).into(),
            reason: left.hindrance.id(),
            harm: if let Hindrance::Harm(harm) = left.hindrance { Some(harm.id()) } else { None },
            message: left.hindrance.to_string(),
        }
    }
}

#[derive(IntoPyObject)]
pub struct TidyReport {
    changed: Vec<String>,
    nodes: (usize, usize),
    curve_joins: (usize, usize),
    continuous: (usize, usize),
    bumps: Option<(usize, usize)>,
    findings: BTreeMap<&'static str, (usize, usize)>,
    left: BTreeMap<&'static str, BTreeMap<&'static str, usize>>,
    shift: f64,
    notes: Vec<String>,
    errors: Vec<PyErr>,
}

impl From<library::TidyReport> for TidyReport {
    fn from(report: library::TidyReport) -> Self {
        let findings = report.findings().map(|(rule, counts)| (rule.id, counts.into())).collect();
        let mut left: BTreeMap<_, BTreeMap<_, usize>> = BTreeMap::new();
        for (rule, hindrance, count) in report.left() {
            *left.entry(rule.id).or_default().entry(hindrance.id()).or_default() += count;
        }
        let summary = report.summary;
        Self {
            changed: summary.changed,
            nodes: report.nodes.into(),
            curve_joins: (summary.curve_joins, summary.curve_joins_after),
            continuous: (summary.continuous_before, summary.continuous_after),
            bumps: summary.bumps.map(Into::into),
            findings,
            left,
            shift: summary.largest_shift,
            notes: summary.notes,
            errors: summary.errors.into_iter().map(raised).collect(),
        }
    }
}

#[derive(IntoPyObject)]
pub struct Report {
    moved: Vec<Moved>,
    left: Vec<LeftJoin>,
    is_raised: bool,
    shift: f64,
    warnings: Vec<String>,
    shortfall: Option<String>,
    broken_joins: Vec<Id>,
    left_findings: Vec<LeftFinding>,
    adds_or_removes_points: bool,
    changed: bool,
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
            broken_joins: change.broken_joins.iter().copied().map(id).collect(),
            left_findings: change.left_findings.iter().map(Into::into).collect(),
            adds_or_removes_points: change.adds_or_removes_points(),
            changed: !change.is_empty(),
        }
    }
}
