//! What there is to report of a tidied glyph.

use super::settle::Settled;
use super::{LeftFinding, Tidied, TidyOptions};
use crate::check::{Checked, Finding};
use crate::guard::bump;
use crate::outline::{Drawing, Glyph};
use crate::reshape::Hindrance;
use crate::smooth::{LeftJoin, Outcome};

/// Puts the `settled` glyph in place of `glyph`, from which its outline is `shift` units away.
pub(super) fn tidied(
    glyph: &mut Glyph,
    settled: Settled,
    shift: f64,
    options: &TidyOptions,
) -> Tidied {
    let Settled { glyph: new, smoothed: [first, mut outcome], hindrances } = settled;
    let before = figures(glyph, options);
    outcome.has_moved = new.drawings != glyph.drawings;
    outcome.shift = shift * 1000.0 / glyph.em;
    outcome.tallies.kinks_before = first.tallies.kinks_before;
    let after = outcome.has_moved.then(|| figures(&new, options));
    *glyph = new;
    let left = std::mem::take(&mut outcome.left);
    let why = |finding: &Finding| {
        let is_its = |join: &&LeftJoin| {
            (join.drawing, join.towards, join.node())
                == (finding.drawing, finding.towards(), finding.node())
        };
        let reshaping = hindrances.get(&(finding.rule().id, finding.drawing, finding.node()));
        let smoothing = || left.iter().find(is_its).map(Hindrance::of_join);
        reshaping.copied().or_else(smoothing).unwrap_or(Hindrance::NoSolution)
    };
    let mut tidied = report(outcome, &before, after.as_ref().unwrap_or(&before), why);
    tidied.outcome.left = left;
    tidied
}

/// For a glyph that had to be left as it was.
pub(super) fn untouched(glyph: &Glyph, hindrance: Hindrance, options: &TidyOptions) -> Tidied {
    let figures = figures(glyph, options);
    report(Outcome::default(), &figures, &figures, |_| hindrance)
}

struct Figures {
    checked: Checked,
    nodes: usize,
    bumps: usize,
}

fn figures(glyph: &Glyph, options: &TidyOptions) -> Figures {
    let contours = || glyph.drawings.iter().flat_map(|drawing| &drawing.contours);
    let chains = glyph.drawings.iter().flat_map(Drawing::chains).zip(contours());
    let ends = chains.map(|(chain, of)| chain.ordinals + usize::from(!of.is_closed()));
    Figures {
        checked: glyph.check(&options.rules),
        nodes: ends.sum(),
        bumps: contours().map(|contour| bump::in_stored(contour, glyph.em, bump::PROMINENCE)).sum(),
    }
}

fn report(
    mut outcome: Outcome,
    before: &Figures,
    after: &Figures,
    why: impl Fn(&Finding) -> Hindrance,
) -> Tidied {
    let tallies = &mut outcome.tallies;
    (tallies.before, tallies.after) = (before.checked.tally, after.checked.tally);
    (tallies.halfway_before, tallies.halfway_after) = (before.checked.midway, after.checked.midway);
    tallies.bumps = [before.bumps, after.bumps];
    let left = after.checked.findings.iter();
    let left =
        left.map(|finding| LeftFinding { hindrance: why(finding), finding: finding.clone() });
    Tidied {
        outcome,
        found: before.checked.findings.clone(),
        left: left.collect(),
        nodes: [before.nodes, after.nodes],
    }
}
