//! What there is to report of a tidied glyph.

use super::{LeftFinding, Tidied, TidyOptions};
use crate::check::{Checked, Finding};
use crate::geometry::distance_between;
use crate::guard::{Harm, bump};
use crate::outline::{Drawing, Glyph, HeldNodes};
use crate::reshape::{Hindrance, Hindrances};
use crate::settle::Share;
use crate::smooth::{LeftJoin, Outcome, tallies_of};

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

/// The farthest that a contour which is still there has moved, in thousandths of an em.
pub(super) fn shift(old: &Glyph, new: &Glyph) -> f64 {
    let drawings = old.drawings.iter().zip(&new.drawings);
    let contours =
        drawings.flat_map(|(was, now)| was.in_old_order().into_iter().zip(now.in_old_order()));
    let changed = contours.filter(|(was, now)| was != now);
    let distances =
        changed.filter_map(|(was, now)| distance_between(&[was.curves()], &[now.curves()]));
    distances.fold(0.0, f64::max) * 1000.0 / old.em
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
        self.set_before(before);
        let tallies = &mut self.outcome.tallies;
        (tallies.after, tallies.halfway_after) = (after.checked.tally, after.checked.midway);
        (tallies.bumps[1], self.nodes[1]) = (after.bumps, after.nodes);
    }

    fn set_before(&mut self, Figures { checked, nodes, bumps }: Figures) {
        let tallies = &mut self.outcome.tallies;
        (tallies.before, tallies.halfway_before) = (checked.tally, checked.midway);
        (tallies.bumps[0], self.nodes[0], self.found) = (bumps, nodes, checked.findings);
    }

    /// Makes this report of tidying `new` that of the whole change from `old`.
    pub fn count_from(&mut self, [old, new]: [&Glyph; 2], options: &TidyOptions) {
        self.set_before(Figures::of(old, options));
        self.is_raised = is_raised(old, new);
        let outcome = &mut self.outcome;
        (outcome.has_moved, outcome.shift) = (old.drawings != new.drawings, shift(old, new));
        outcome.tallies.kinks_before = tallies_of(old, &options.smoothing()).kinks_before;
    }

    /// Gives the pieces that letters share as the reason for what is left at the `held` nodes of `glyph`.
    pub fn put_down_to_pieces(&mut self, held: &HeldNodes, glyph: &Glyph, options: &TidyOptions) {
        if held.is_empty() {
            return;
        }
        self.outcome.put_down_to_pieces(held);
        let is_held = |finding: &Finding| {
            !finding.rule().is_of_whole_glyphs()
                && held.contains(&(finding.drawing, finding.node()))
        };
        // While a node was held, no rule could find it needless.
        let left = |finding: Finding| {
            let key = |it: &Finding| (it.rule, it.drawing, it.towards(), it.node());
            let known = self.left.iter().find(|left| key(&left.finding) == key(&finding));
            let hindrance = known.filter(|_| !is_held(&finding)).map(|left| left.hindrance);
            LeftFinding { finding, hindrance: hindrance.unwrap_or(Hindrance::Harm(Harm::Shared)) }
        };
        self.left = glyph.check(&options.rules).findings.into_iter().map(left).collect();
    }
}
