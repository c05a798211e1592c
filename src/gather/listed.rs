//! Findings on their way into a report.

use std::cmp::Ordering;
use std::path::PathBuf;

use crate::Hindrance;
use crate::check::Finding;
use crate::outline::NodeId;
use crate::smooth::Why;

/// The drawing, the other one if it lies between two, and the node.
pub(super) type FindingKey = (usize, Option<usize>, NodeId);

/// What tells a finding from the others of its glyph: the rule, the drawing, the other one if it lies
/// between two, the contour, and the point unless it is about the whole contour.
pub(super) type Place = (usize, usize, Option<usize>, usize, Option<usize>);

pub(crate) fn place_of(finding: &Finding) -> Place {
    let point = Some(finding.point).filter(|_| !finding.rule().is_of_contours());
    (finding.rule, finding.drawing, finding.towards(), finding.contour, point)
}

impl Finding {
    /// Whether only a repair of kinks could remove it.
    pub(crate) fn needs_repair(&self) -> bool {
        matches!(self.rule().id, "kink" | "retracted-handle" | "interpolation-kink")
    }

    /// Tells its join from the others of its glyph, before smoothing and after.
    pub(super) fn key(&self) -> FindingKey {
        (self.drawing, self.towards(), self.node())
    }

    /// The most visible first, and equals in the font's order.
    pub(super) fn by_visibility(&self, other: &Self) -> Ordering {
        let order = |finding: &Self| (finding.glyph, finding.key(), finding.rule);
        other.visibility.total_cmp(&self.visibility).then_with(|| order(self).cmp(&order(other)))
    }
}

/// Whether `smooth` would fix a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fixability {
    Yes,
    /// It would, if kinks were to be repaired.
    WithRepair,
    No(Option<Why>),
    /// This file cannot be smoothed, though its sources can.
    NotHere,
    /// Nothing was tried. This is the command for its kind of fault, or what to do instead.
    Untried(Advice),
}

/// What repairs a kind of fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Advice {
    /// With these flags.
    Smooth(&'static str),
    Tidy {
        /// Whether its rule must be selected for that.
        is_on_request: bool,
    },
    /// A variable binary cannot be tidied.
    TidySources,
}

/// Whether `tidy` would repair a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repair {
    Done {
        /// Whether its rule must be selected for that.
        is_on_request: bool,
    },
    /// There is no reason for a rule that it does not repair.
    Left(Option<Hindrance>),
}

/// A finding that is to be printed, after its font is closed.
#[derive(Clone, Debug)]
pub(crate) struct Listed {
    pub finding: Finding,
    pub font: PathBuf,
    pub glyph: String,
    /// The file and line of its point, in a text source.
    pub source: Option<(PathBuf, usize)>,
    pub fix: Fixability,
    /// It is not tried where smoothing is enough, or the font cannot be tidied.
    pub repair: Option<Repair>,
    /// How many more findings it stands for, and the first other glyphs that they are in.
    pub repeats: usize,
    pub also_in: Vec<String>,
    /// How many glyphs those are in all.
    pub other_glyphs: usize,
}
