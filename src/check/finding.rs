//! One thing that a rule found.

use std::cmp::Ordering;
use std::path::PathBuf;
use std::sync::Arc;

use kurbo::Point;

use super::{RULES, Rule};
use crate::geometry::Meeting;
use crate::outline::{Chain, Glyph, Master};
use crate::smooth::Why;
use crate::words;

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
    /// How bad it is, whatever its size: about 1 for a fault that anyone would see in a large curve.
    pub severity: f64,
    /// The severity, weighed by the size of the two segments in ems.
    pub visibility: f64,
}

impl Finding {
    pub(super) fn new(
        rule: usize,
        severity: f64,
        meeting: Meeting,
        of: &Glyph,
        chain: &Chain,
        (glyph, drawing, contour, join): (usize, usize, usize, usize),
    ) -> Self {
        let points = &of.drawings[drawing].contours[contour].points;
        let at = chain.node(join, points);
        let ends = [chain.segments[chain.before(join)].start, chain.segments[join].end];
        let size = (at.distance_squared(ends[0].at(points))
            * at.distance_squared(ends[1].at(points)))
        .sqrt()
        .sqrt();
        // Past a point a fault gets no more visible, and a huge ratio of radii only means one is flat.
        let visibility = severity / (1.0 + severity) * size / of.em;
        let (master, point) = (of.drawings[drawing].master.clone(), chain.point_of(join));
        Self {
            rule,
            glyph,
            drawing,
            master,
            towards: None,
            contour,
            join,
            point,
            at,
            meeting,
            severity,
            visibility,
        }
    }

    pub fn rule(&self) -> &'static Rule {
        RULES[self.rule]
    }

    /// Tells its join from the others of its glyph, before smoothing and after.
    pub fn key(&self) -> (usize, Option<usize>, usize, usize) {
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
        let fault = (self.rule().describe)(self.meeting);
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
    No(Option<Why>),
    /// This file cannot be smoothed, though its sources can.
    NotHere,
}

impl std::fmt::Display for Fix {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Yes => formatter.write_str("smooth fixes it"),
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
}
