//! What a repair is, and what the repairs share.

use std::collections::BTreeSet;

use crate::guard::LEVELLING;
use crate::outline::unit;
use crate::reshape::contour::FamilyContour;
use crate::reshape::operation::{Operation, Proposal};
use crate::reshape::site::Site;

/// In thousandths of an em. How far new cubics may stray, from the first proposal to the last.
pub(super) const TOLERANCES: [f64; 4] = [2.0, 1.2, 0.7, 0.4];

/// The part of the limits that a repair may bend curves by, in a contour that has been smoothed.
/// With all of them, twice as many contours need a second retry.
const AFTER_SMOOTHING: f64 = 0.7;

/// In thousandths of an em. No rule takes a larger miss for a slip.
const CORRECTION: f64 = 7.0;

/// The ordinal and the master of each finding in one contour.
pub(in crate::reshape) type Flagged = BTreeSet<(usize, usize)>;

pub(in crate::reshape) struct Repair {
    /// The rule whose findings it repairs. With none, it is made wherever it applies.
    pub rule: Option<&'static str>,
    pub sites: for<'a> fn(&'a FamilyContour<'a>, &Flagged) -> Vec<Site<'a>>,
    pub scrutiny: Scrutiny,
    /// Whether it bends curves as far as smoothing does, so that the two must share the limits.
    pub bends_curves: bool,
    /// Whether it removes what ended a run. The bumps on both sides of that then begin to count, so
    /// it is judged as it will be once smoothed.
    pub joins_runs: bool,
    /// Whether it adds or removes any.
    pub changes_points: bool,
    pub moves_corners: bool,
}

/// What the guard asks of a repair.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::reshape) enum Scrutiny {
    /// Nothing, since it changes nothing that is drawn.
    None,
    /// That it harms no shape, and adds no finding or bump that another proposal would avoid.
    Conversion,
    /// That it harms no shape, and adds no finding and no bump.
    Full,
    /// Also that its own findings go, since nothing else is worth so large a change.
    Cure,
    /// That it adds no finding, and harms no shape but for the strokes and extents that it corrects.
    Correction,
    /// Only that masters still match, since what it takes from the shape is the fault.
    Removal,
}

impl Repair {
    pub(super) const fn of(
        rule: &'static str,
        sites: for<'a> fn(&'a FamilyContour<'a>, &Flagged) -> Vec<Site<'a>>,
    ) -> Self {
        Self {
            rule: Some(rule),
            sites,
            scrutiny: Scrutiny::Full,
            bends_curves: false,
            joins_runs: false,
            changes_points: true,
            moves_corners: false,
        }
    }

    /// One that puts points where the rule says they belong.
    pub(super) const fn correcting(
        rule: &'static str,
        sites: for<'a> fn(&'a FamilyContour<'a>, &Flagged) -> Vec<Site<'a>>,
    ) -> Self {
        Self { scrutiny: Scrutiny::Correction, changes_points: false, ..Self::of(rule, sites) }
    }

    /// The part of the limits that it may use in `contour`.
    pub fn part(&self, contour: &FamilyContour) -> f64 {
        contour.share
            * if self.bends_curves && contour.looks_smoothed() { AFTER_SMOOTHING } else { 1.0 }
    }

    /// A refit must. A kink or a step is a worse fault than a curve that is a little rounder.
    pub fn keeps_character(&self) -> bool {
        self.changes_points && !self.joins_runs
    }

    /// How far it may move a side of a contour's box, in units.
    pub fn extent(&self, em: f64) -> f64 {
        match self.scrutiny {
            Scrutiny::Correction => CORRECTION * unit(em),
            _ if self.moves_corners => LEVELLING * unit(em),
            _ => 0.6,
        }
    }
}

pub(super) fn is_flagged(flagged: &Flagged, ordinal: usize) -> bool {
    flagged.range((ordinal, 0)..(ordinal + 1, 0)).next().is_some()
}

/// Each ordinal that has a finding in any master.
pub(super) fn ordinals(flagged: &Flagged) -> BTreeSet<usize> {
    flagged.iter().map(|&(ordinal, _)| ordinal).collect()
}

pub(super) fn in_all_masters(contour: &FamilyContour, operations: Vec<Operation>) -> Proposal {
    vec![operations; contour.masters.len()]
}

pub(super) fn in_one_master(
    contour: &FamilyContour,
    master: usize,
    operations: Vec<Operation>,
) -> Proposal {
    let mut proposal = in_all_masters(contour, Vec::new());
    proposal[master] = operations;
    proposal
}
