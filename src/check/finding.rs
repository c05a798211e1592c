//! One thing that a rule found.

use std::sync::Arc;

use kurbo::Point;

use super::rules::{ContourContext, Flaw, Found, GlyphContext, RULES, Rule};
use crate::geometry::{Arm, Meeting};
use crate::outline::{Glyph, JoinId, Master, NodeId};

use crate::words;

/// One thing that a rule found at one node.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// Its place in [`RULES`].
    pub(crate) rule: usize,
    pub(crate) glyph: usize,
    /// Its place in [`Glyph::drawings`](crate::Glyph::drawings).
    pub drawing: usize,
    pub(crate) master: Arc<Master>,
    /// For a finding halfway between masters, the other one.
    pub(crate) towards: Option<(usize, Arc<Master>)>,
    /// Counted from 0. A seam or a copy among components has a number past the drawing's own contours.
    pub contour: usize,
    /// Past the last join for a lone point, and for an end of an open contour.
    pub(crate) join: usize,
    pub(super) ordinal: usize,
    /// Its number among the contour's points.
    pub point: usize,
    /// Where the node is.
    pub at: Point,
    pub(crate) meeting: Meeting,
    pub(crate) flaw: Flaw,
    /// The severity, weighed by the size in ems of what it spoils.
    pub visibility: f64,
    /// For a finding halfway between masters, whether only one of them has the node smooth.
    pub(crate) is_half_marked: bool,
    /// What a rule for whole glyphs adds to its own words.
    pub(crate) detail: Box<str>,
}

/// How many times as much a kink shows as a jump of the same severity. From 2.5° on, it shows more
/// than any jump.
const KINK_WEIGHT: f64 = 3.0;

impl Finding {
    /// A finding at the node with this ordinal, which need not be a join.
    pub(super) fn new(rule: usize, flaw: Flaw, context: &ContourContext, ordinal: usize) -> Self {
        let ContourContext { drawing, contour, chain, points, .. } = *context;
        let (of, point) = (context.glyph.glyph, context.point_of(ordinal));
        let join = chain.join_at(ordinal);
        let (at, meeting, squares) = match join {
            Some(join) => {
                let at = chain.node(join, points);
                let ends = [chain.segments[chain.before(join)].start, chain.segments[join].end];
                let squares = ends.map(|end| at.distance_squared(end.at(points)));
                (at, chain.meeting(join, points), squares)
            }
            None => {
                let after =
                    context.segment_at(ordinal).map(|first| chain.segments[first].leaving(points));
                let meeting = Meeting { before: Arm::default(), after: after.unwrap_or_default() };
                (points[point].at, meeting, [meeting.after.tangent.hypot2(); 2])
            }
        };
        let size = flaw.size.unwrap_or_else(|| (squares[0] * squares[1]).sqrt().sqrt());
        let join = join.unwrap_or(chain.len());
        Self {
            contour,
            join,
            ordinal,
            point,
            at,
            meeting,
            ..Self::in_drawing(rule, flaw, size, of, drawing)
        }
    }

    pub(super) fn of_whole(rule: usize, found: Found, context: &GlyphContext) -> Self {
        let (&Found { drawing, contour, ordinal, flaw, .. }, glyph) = (&found, context.glyph);
        let finding = match glyph.drawings[drawing].contours.get(contour) {
            Some(own) if !own.points.is_empty() => {
                Self::new(rule, flaw, &context.contour(drawing, contour), ordinal)
            }
            _ => {
                let placed = context.ink(drawing).contours.get(contour);
                let node = placed.and_then(|it| {
                    let join = it.chain.segments.iter().position(|it| it.ordinal == ordinal)?;
                    Some((it.chain.point_of(join), it.curves[join].p0))
                });
                let ((point, at), size) = (node.unwrap_or_default(), flaw.size.unwrap_or(0.0));
                Self {
                    contour,
                    ordinal,
                    point,
                    at,
                    ..Self::in_drawing(rule, flaw, size, glyph, drawing)
                }
            }
        };
        let towards = found.towards.map(|other| (other, glyph.drawings[other].master.clone()));
        Self { towards, detail: found.detail.into(), ..finding }
    }

    /// One that has no node yet, and spoils a length of `size`.
    fn in_drawing(rule: usize, flaw: Flaw, size: f64, of: &Glyph, drawing: usize) -> Self {
        // The weight levels off, since a huge ratio of radii only means that one side is flat.
        let weight = flaw.severity / (1.0 + flaw.severity)
            * if RULES[rule].finds_kinks { KINK_WEIGHT } else { 1.0 };
        // Rounded, so that copies rank alike wherever they lie.
        let visibility = (weight * size / of.em * 1e9 + 0.5) as u64 as f64 / 1e9;
        Self {
            rule,
            glyph: of.index.unwrap_or(0),
            drawing,
            master: of.drawings[drawing].master.clone(),
            towards: None,
            contour: 0,
            join: usize::MAX,
            ordinal: 0,
            point: 0,
            at: Point::ZERO,
            meeting: Meeting { before: Arm::default(), after: Arm::default() },
            flaw,
            visibility,
            is_half_marked: false,
            detail: Box::default(),
        }
    }

    pub(crate) fn id(&self) -> JoinId {
        JoinId { drawing: self.drawing, contour: self.contour, join: self.join }
    }

    /// The rule that found it.
    pub fn rule(&self) -> &'static Rule {
        RULES[self.rule]
    }

    /// Its node.
    pub fn node(&self) -> NodeId {
        NodeId { contour: self.contour, ordinal: self.ordinal }
    }

    /// For a finding halfway between two drawings, the other one.
    pub fn towards(&self) -> Option<usize> {
        self.towards.as_ref().map(|other| other.0)
    }

    /// In and out: one over the radius, positive in a left turn.
    pub fn curvatures(&self) -> [f64; 2] {
        self.meeting.curvatures()
    }

    /// By how many degrees the outline turns at the node.
    pub fn turn(&self) -> f64 {
        self.meeting.turn().abs().to_degrees()
    }

    /// Where in the design space it is.
    pub fn location(&self) -> Vec<(&str, f64)> {
        let other = self.towards.as_ref().map_or(&self.master, |other| &other.1);
        let axes = self.master.shown_location().iter().zip(other.shown_location());
        axes.map(|((name, a), (_, b))| (name.as_str(), words::decimal(a.midpoint(*b), 3))).collect()
    }

    /// What is wrong, in a few words with the figures.
    pub fn message(&self) -> String {
        let fault = (self.rule().describe)(self.meeting, self.flaw);
        if !self.detail.is_empty() {
            return format!("{fault}: {}", self.detail);
        }
        let Some((_, other)) = &self.towards else { return fault };
        let location: Vec<String> =
            self.location().iter().map(|(axis, value)| format!("{axis}={value}")).collect();
        let place =
            if location.is_empty() { String::new() } else { format!(" ({})", location.join(", ")) };
        format!("{fault}, halfway between {} and {}{place}", self.master.name, other.name)
    }
}
