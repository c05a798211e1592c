//! One thing that a rule found.

use std::cmp::Ordering;
use std::path::PathBuf;
use std::sync::Arc;

use kurbo::Point;

use super::rules::{Flaw, RULES, Rule};
use crate::geometry::Meeting;
use crate::outline::{Chain, Glyph, JoinId, Master, Unseen};
use crate::smooth::Why;
use crate::words;

/// The drawing, the other one if it lies between two, the contour and the join.
pub(crate) type FindingKey = (usize, Option<usize>, usize, usize);

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    /// Its place in [`RULES`].
    pub rule: usize,
    pub glyph: usize,
    pub drawing: usize,
    pub master: Arc<Master>,
    /// For a finding halfway between masters, the other one.
    pub towards: Option<(usize, Arc<Master>)>,
    pub contour: usize,
    pub join: usize,
    pub point: usize,
    pub at: Point,
    pub meeting: Meeting,
    pub flaw: Flaw,
    /// The severity, weighed by the size in ems of what it spoils.
    pub visibility: f64,
    /// Whether the first release could not have found it.
    pub was_unseen: bool,
}

impl Finding {
    /// In the font's glyph of that number.
    pub(super) fn new(
        rule: usize,
        flaw: Flaw,
        meeting: Meeting,
        (glyph, of): (usize, &Glyph),
        chain: &Chain,
        id: JoinId,
    ) -> Self {
        let JoinId { drawing, contour, join } = id;
        let points = &of.drawings[drawing].contours[contour].points;
        let at = chain.node(join, points);
        let ends = [chain.segments[chain.before(join)].start, chain.segments[join].end];
        let squares = ends.map(|end| at.distance_squared(end.at(points)));
        let size = flaw.size.unwrap_or_else(|| (squares[0] * squares[1]).sqrt().sqrt());
        // Past a point a fault gets no more visible, and a huge ratio of radii only means one is flat.
        let weight =
            flaw.severity / (1.0 + flaw.severity) + f64::from(u8::from(RULES[rule].finds_kinks));
        // Rounded, so that copies rank alike wherever they lie.
        let visibility = (weight * size / of.em * 1e9 + 0.5) as u64 as f64 / 1e9;
        let (master, point) = (of.drawings[drawing].master.clone(), chain.point_of(join));
        let (towards, was_unseen) = (None, of.drawings[drawing].unseen == Unseen::Everything);
        Self {
            rule,
            glyph,
            drawing,
            master,
            towards,
            contour,
            join,
            point,
            at,
            meeting,
            flaw,
            visibility,
            was_unseen,
        }
    }

    pub fn id(&self) -> JoinId {
        JoinId { drawing: self.drawing, contour: self.contour, join: self.join }
    }

    /// Whether only `--kinks fix` could remove it.
    pub fn needs_repair(&self) -> bool {
        matches!(self.rule().id, "kink" | "retracted-handle" | "interpolation-kink")
    }

    pub fn rule(&self) -> &'static Rule {
        RULES[self.rule]
    }

    /// Tells its join from the others of its glyph, before smoothing and after.
    pub fn key(&self) -> FindingKey {
        (self.drawing, self.towards.as_ref().map(|other| other.0), self.contour, self.join)
    }

    /// The most visible first, and equals in the font's order.
    pub fn by_visibility(&self, other: &Self) -> Ordering {
        let order = |finding: &Self| (finding.glyph, finding.key(), finding.rule);
        other.visibility.total_cmp(&self.visibility).then_with(|| order(self).cmp(&order(other)))
    }

    /// Where in the design space it is.
    pub fn location(&self) -> Vec<(&str, f64)> {
        let other = self.towards.as_ref().map_or(&self.master, |other| &other.1);
        let axes = self.master.location.iter().zip(&other.location);
        axes.map(|((name, a), (_, b))| (name.as_str(), words::decimal(a.midpoint(*b), 3))).collect()
    }

    /// What is wrong, in a few words with the figures.
    pub fn message(&self) -> String {
        let fault = (self.rule().describe)(self.meeting, self.flaw);
        let Some((_, other)) = &self.towards else { return fault };
        let location: Vec<String> =
            self.location().iter().map(|(axis, value)| format!("{axis}={value}")).collect();
        format!(
            "{fault}, halfway between {} and {} ({})",
            self.master.name,
            other.name,
            location.join(", ")
        )
    }
}

/// Whether `smooth` would fix a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fix {
    Yes,
    /// It would, if kinks were to be repaired.
    WithRepair,
    No(Option<Why>),
    /// This file cannot be smoothed, though its sources can.
    NotHere,
}

impl std::fmt::Display for Fix {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Yes => formatter.write_str("smooth fixes it"),
            Self::WithRepair => formatter.write_str("smooth --kinks fix repairs it"),
            Self::No(Some(Why { reason, obstacle: Some(obstacle) })) if reason.is_kink() => {
                write!(formatter, "smooth --kinks fix leaves it: {}", obstacle.names().1)
            }
            Self::No(Some(why)) => write!(formatter, "smooth leaves it: {why}"),
            Self::No(None) => formatter.write_str("smooth leaves it"),
            Self::NotHere => formatter.write_str("smooth the font's sources"),
        }
    }
}

/// A finding that is to be printed, after its font is closed.
#[derive(Clone, Debug)]
pub(crate) struct Listed {
    pub finding: Finding,
    pub font: PathBuf,
    pub glyph: String,
    /// The file and line of its point, in a text source.
    pub source: Option<(PathBuf, usize)>,
    pub fix: Fix,
    /// How many more findings it stands for, and the first other glyphs that they are in.
    pub repeats: usize,
    pub also_in: Vec<String>,
    /// How many glyphs those are in all.
    pub other_glyphs: usize,
}
