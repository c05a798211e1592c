//! Makes a join continuous at a landmark of a variable font, where its glyph has no master.
//!
//! Masters that are each continuous can blend to a join that is not. So one of them is fitted again,
//! to be continuous both in itself and in the blend.

use super::budget::Allowance;
use super::draft::{Frame, Measured};
use super::family::{Choice, Family};
use super::goal::Goal;
use super::guard::Fix;
use super::methods::Sweep;
use super::options::Method;
use super::task::Task;

use crate::outline::{DEFAULT_TOLERANCE, JoinKind, NodeId};

/// The nodes of `contour` that are rough only at a landmark.
pub(super) fn find<'m>(
    frames: &[Frame],
    measured: impl Fn(usize) -> &'m Measured,
    contour: usize,
) -> Vec<NodeId> {
    let (options, count) =
        (frames[0].options, frames.partition_point(|frame| frame.weights.is_empty()));
    let goal = Goal::Equal((options.tolerance / 100.0).max(DEFAULT_TOLERANCE));
    let can_lean = |node: NodeId, master: usize| {
        let frame = &frames[master];
        frame.outline.join_at(contour, node.ordinal).is_some_and(|join| {
            let own = &measured(master).joins[join];
            own.kind == JoinKind::Curve && goal.is_met(own) && frame.is_wanted(join)
        })
    };
    let mut found = Vec::new();
    for (number, frame) in
        frames.iter().enumerate().skip(count).filter(|_| options.method != Method::Nodes)
    {
        for join in frame.outline.joins_of(contour) {
            let (own, node) = (
                &measured(number).joins[join],
                NodeId { contour, ordinal: frame.outline.segments[join].ordinal },
            );
            if own.kind == JoinKind::Curve
                && !goal.is_met(own)
                && (0..count).all(|master| can_lean(node, master))
            {
                found.push(node);
            }
        }
    }
    found
}

/// A fix in one master that makes `node` continuous there and at the landmarks, if each of the other
/// masters takes the first of its `choices`. With none, the node is continuous in all masters already.
pub(super) fn fixes(
    family: &mut Family,
    node: NodeId,
    choices: &[Choice],
    allowance: Allowance,
) -> Option<Vec<(usize, Fix)>> {
    (0..family.partners.len()).find_map(|master| {
        let (join, draft) = (family.join_of(master, node)?, &family.drafts[master]);
        let goal = draft
            .frame
            .options
            .goal(&draft.now.joins[join], draft.lattice(join))
            .filter(|goal| matches!(goal, Goal::Equal(_)))?;
        let others = choices.iter().filter(|choice| choice.master != master);
        let mut chosen: Vec<Choice> =
            others.map(|choice| Choice { fixes: choice.fixes[..1].to_vec(), ..*choice }).collect();
        chosen
            .iter()
            .for_each(|other| other.fixes[0].moves.apply(&mut family.drafts[other.master].trial));
        let (bounds, blends) = (
            Vec::from_iter(family.bounds(master, join).into_iter().map(|bound| bound.1)),
            family.blends(master, join),
        );
        for other in &chosen {
            let draft = &mut family.drafts[other.master];
            other.fixes[0].moves.undo(&mut draft.trial, &draft.now.points);
        }
        let is_leaning = family.drafts[master].unmet_goal(join).is_none();
        if blends.is_empty() {
            return None;
        }
        let task = Task {
            bounds: &bounds,
            blends: &blends,
            is_leaning,
            ..Task::new(join, goal, allowance)
        };
        let fixes = Sweep::Fit
            .fixes(&mut family.drafts[master], &mut family.guards[master], task, 1)
            .ok()?;
        chosen.push(Choice { master, join, goal, allowance, fixes });
        family.agree_ambitiously(&chosen).filter(|fixes| {
            !is_leaning || !choices.is_empty() || fixes.iter().any(|fix| !fix.1.moves.0.is_empty())
        })
    })
}
