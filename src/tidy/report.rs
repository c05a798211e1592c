//! What there is to report of a tidied glyph.

use super::{LeftFinding, Tidied, TidyOptions};
use crate::check::{Checked, Finding};
use crate::guard::bump;
use crate::outline::{Drawing, Glyph};
use crate::reshape::{Hindrance, Hindrances};
use crate::settle::Share;
use crate::smooth::{LeftJoin, Outcome};

/// Of a glyph, before or after.
#[derive(Clone)]
pub(super) struct Figures {
    pub checked: Checked,
    nodes: usize,
    bumps: usize,
}

impl Figures {
    pub fn of(glyph: &Glyph, options: &TidyOptions) -> Self {
        let contours = || glyph.drawings.iter().flat_map(|drawing| &drawing.contours);
        let chains = glyph.drawings.iter().flat_map(Drawing::chains).zip(contours());
        let ends = chains.map(|(chain, of)| chain.ordinals + usize::from(!of.is_closed()));
        let bumps = contours().map(|contour| bump::in_stored(contour, glyph.em, bump::PROMINENCE));
        Self { checked: glyph.check(&options.rules), nodes: ends.sum(), bumps: bumps.sum() }
    }
}

/// Whether any quadratics of `old` are cubics in `new`.
pub(super) fn is_raised(old: &Glyph, new: &Glyph) -> bool {
    let drawings = old.drawings.iter().zip(&new.drawings);
    let mut contours = drawings.flat_map(|(was, now)| was.contours.iter().zip(&now.contours));
    contours.any(|(was, now)| was.has_quadratics() && !now.has_quadratics())
}

/// `outcome` and `hindrances` are those of the last round.
pub(super) fn tidied(
    outcome: Outcome,
    [before, after]: [Figures; 2],
    hindrances: &Hindrances,
    shares: &[Share],
) -> Tidied {
    let left = |finding: Finding| {
        let is_its = |join: &&LeftJoin| {
            (join.drawing, join.towards, join.node())
                == (finding.drawing, finding.towards(), finding.node())
        };
        let hindrance = (shares[finding.contour].fault().map(Hindrance::from))
            .or_else(|| {
                hindrances.get(&(finding.rule().id, finding.drawing, finding.node())).copied()
            })
            .filter(|&hindrance| hindrance != Hindrance::NoSolution)
            .or_else(|| outcome.left.iter().find(is_its).map(Hindrance::of_join));
        LeftFinding { hindrance: hindrance.unwrap_or(Hindrance::NoSolution), finding }
    };
    let left = after.checked.findings.iter().cloned().map(left).collect();
    let mut tidied = Tidied { left, outcome, ..Tidied::default() };
    tidied.set_figures([before, after]);
    tidied
}

impl Tidied {
    pub(super) fn set_figures(&mut self, [before, after]: [Figures; 2]) {
        let tallies = &mut self.outcome.tallies;
        (tallies.before, tallies.after) = (before.checked.tally, after.checked.tally);
        (tallies.halfway_before, tallies.halfway_after) =
            (before.checked.midway, after.checked.midway);
        tallies.bumps = [before.bumps, after.bumps];
        (self.found, self.nodes) = (before.checked.findings, [before.nodes, after.nodes]);
    }
}
