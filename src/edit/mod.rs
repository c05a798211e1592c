//! Nodes, changed on request.

mod advice;
mod edited_join;
mod exact;
mod follow;
mod nearest;
mod no_solution;
mod quadratic;
mod radius;
mod request;
mod snap;
mod solve;
mod spoiled;
mod verify;

pub use nearest::Shortfall;
pub use no_solution::{Impasse, NoSolution, Suggestion};
pub use request::{Edit, Radius, Side};

use std::collections::BTreeMap;

use crate::outline::deltas::Storage;
use crate::outline::{Chain, Contour, ContourPoint, Glyph, JoinId, NodeId};
use crate::words::{coordinates, count};
use edited_join::{EditedJoin, Rigour};

/// What there is to say of an edit that was made.
#[derive(Default)]
pub(crate) struct Outcome {
    pub warnings: Vec<String>,
    pub shortfall: Option<Shortfall>,
    pub broken_joins: Vec<NodeId>,
}

/// Makes `edit` at `nodes` of one drawing. After a failure `glyph` may be half edited.
pub(crate) fn edit_glyph(
    glyph: &mut Glyph,
    drawing: usize,
    nodes: &[NodeId],
    edit: &Edit,
) -> Result<Outcome, NoSolution> {
    edit.validate(nodes.len()).map_err(|cause| NoSolution::new(Impasse::Request, cause))?;
    let mut by_contour = BTreeMap::<usize, Vec<usize>>::new();
    for &node in nodes {
        let join = glyph.join_of(drawing, node).map(|id| id.join);
        let found = join
            .or_else(|| open_end(glyph, drawing, node).filter(|_| edit.follows))
            .ok_or_else(|| NoSolution::new(Impasse::NoJoin, "there is no such node"))?;
        by_contour.entry(node.contour).or_default().push(found);
    }
    match &glyph.storage {
        Storage::Frozen(cause) => {
            return Err(NoSolution::new(
                Impasse::Deltas,
                format!("its variation data cannot be rewritten: {cause}"),
            ));
        }
        Storage::Deltas(deltas) if !deltas.masters.contains(&drawing) => {
            return Err(NoSolution::new(
                Impasse::Deltas,
                "it is interpolated here; edit it in one of its masters",
            ));
        }
        _ => {}
    }
    let Some(old) = glyph.drawings.get(drawing).map(|drawing| drawing.contours.clone()) else {
        return Err(NoSolution::new(Impasse::NoJoin, "there is no such master"));
    };
    let mut outcome = Outcome::default();
    for (&contour, nodes) in &mut by_contour {
        nodes.sort_unstable();
        nodes.dedup();
        edit_contour(glyph, (drawing, contour), nodes, edit, &mut outcome)?;
    }
    let new = &glyph.drawings[drawing].contours;
    outcome.warnings.extend(advice::broken_symmetry(&old, new, by_contour.into_keys()));
    Ok(outcome)
}

/// If `node` is the last of an open contour, the number of segments before it.
fn open_end(glyph: &Glyph, drawing: usize, node: NodeId) -> Option<usize> {
    let chain = Chain::new(glyph.drawings.get(drawing)?.contours.get(node.contour)?);
    (!chain.closed && chain.len() > 0 && node.ordinal <= chain.ordinals).then(|| chain.len())
}

fn edit_contour(
    glyph: &mut Glyph,
    (drawing, contour): (usize, usize),
    nodes: &[usize],
    edit: &Edit,
    outcome: &mut Outcome,
) -> Result<(), NoSolution> {
    let stored = &glyph.drawings[drawing].contours[contour];
    let (chain, lattice) =
        (Chain::new(stored), glyph.capabilities.precision.lattice(edit.grid, &stored.points));
    let id = JoinId { drawing, contour, join: nodes[0] % chain.len() };
    let edited = EditedJoin {
        chain: &chain,
        points: &stored.points,
        guide: &stored.points,
        rigour: Rigour::Exact,
        spares_handles: edit.is_nearest,
        join: id.join,
        marked: glyph.drawings[drawing].marked,
        em: glyph.em,
        lattice,
    };
    let ((mut new, mut warnings), cause) = if edit.follows {
        let follow = |edit: &Edit| Ok(((follow::follow(edited, nodes, edit)?, Vec::new()), None));
        radius::nearest(edited, edit, follow)?
    } else if edit.is_nearest {
        radius::nearest(edited, edit, |edit| nearest::settle(edited, edit))?
    } else {
        let advised =
            |failure: NoSolution| failure.suggesting(advice::what_would_work(edited, edit));
        (solve::solve(edited, edit).map_err(advised)?, None)
    };
    chain.move_duplicates(edited.points, &mut new);
    if let Some(at) = spoiled::moved_lock(edited, &new) {
        let cause = format!("the point at {} is locked", coordinates(at));
        return Err(NoSolution::new(Impasse::Locked, cause));
    }
    let mut result = Contour::new(new);
    result.validate().map_err(|cause| NoSolution::new(Impasse::OutOfRange, cause))?;
    let (masters, rounding) = as_stored(glyph, id, &mut result.points);
    let new = result.points;
    let broken = spoiled::broken_joins(edited, &new);
    warnings.extend(broken.iter().map(|&join| advice::broken_join(edited, join, &new)));
    if !edit.follows {
        warnings.extend(advice::crushed_handles(edited, edit, &new));
        warnings.extend(advice::surprise(edited, edit, &new));
        warnings.extend(advice::changed_neighbours(edited, &new, &broken));
    }
    let may_fall_short = match edit.follows {
        true => matches!(edit.radius, Radius::Given(_)) && chain.joins().contains(&nodes[0]),
        false => edit.is_nearest,
    };
    if may_fall_short {
        outcome.shortfall = Some(Shortfall { cause, ..nearest::shortfall(edited, edit, &new) });
    }
    warnings.extend(advice::kinks_between_masters(edited, glyph, id, &new));
    warnings.extend(rounding);
    warnings.retain(|warning| !outcome.warnings.contains(warning));
    outcome.warnings.extend(warnings);
    let node = |&join: &usize| NodeId { contour, ordinal: chain.segments[join].ordinal };
    outcome.broken_joins.extend(broken.iter().map(node));
    match glyph.storage.clone() {
        Storage::Deltas(deltas) => deltas.set_contour(glyph, contour, &masters),
        _ => glyph.drawings[drawing].contours[contour].points = new,
    }
    Ok(())
}

/// Moves a contour's `new` points to where a variable font's deltas can store them. Returns the contour
/// in all its masters, and a warning if any point had to move.
fn as_stored(
    glyph: &Glyph,
    JoinId { drawing, contour, .. }: JoinId,
    new: &mut Vec<ContourPoint>,
) -> (Vec<Contour>, Option<String>) {
    let Storage::Deltas(deltas) = &glyph.storage else { return (Vec::new(), None) };
    let old = deltas.contour(glyph, contour);
    let (mut masters, master) =
        (old.clone(), deltas.masters.iter().position(|&master| master == drawing).unwrap_or(0));
    masters[master].points.clone_from(new);
    let rounded = deltas.round(contour, &old, &mut masters);
    new.clone_from(&masters[master].points);
    let warning = format!(
        "rounding {} moved points in the masters by up to half a unit",
        count(rounded, "delta")
    );
    (masters, (rounded > 0).then_some(warning))
}
