//! One join, changed on request.

mod advice;
mod edited_join;
mod exact;
mod nearest;
mod no_solution;
mod quadratic;
mod request;
mod snap;
mod solve;
mod verify;

pub use nearest::Shortfall;
pub use no_solution::{Impasse, NoSolution, Suggestion};
pub use request::{Edit, Radius, Side};

use crate::outline::deltas::Storage;
use crate::outline::{Chain, Contour, ContourPoint, Glyph, JoinId, NodeId};
use crate::words::{coordinates, count};
use edited_join::{EditedJoin, Rigour};

/// Makes `edit` at `node` of one drawing, or leaves `glyph` as it is. Returns any warnings, and
/// the shortfall of an edit that settles for the nearest.
pub(crate) fn edit_glyph(
    glyph: &mut Glyph,
    drawing: usize,
    node: NodeId,
    edit: &Edit,
) -> Result<(Vec<String>, Option<Shortfall>), NoSolution> {
    if !edit.makes_sense() {
        return Err(NoSolution::new(
            Impasse::Request,
            "a number is out of range, or the changes do not go together",
        ));
    }
    let id @ JoinId { contour, join, .. } = glyph
        .join_of(drawing, node)
        .ok_or_else(|| NoSolution::new(Impasse::NoJoin, "there is no such node"))?;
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
                "it has no master of its own there, and only follows its others",
            ));
        }
        _ => {}
    }
    let stored = &glyph.drawings[drawing].contours[contour];
    let (chain, lattice) =
        (Chain::new(stored), glyph.capabilities.precision.lattice(edit.grid, &stored.points));
    let edited = EditedJoin {
        chain: &chain,
        points: &stored.points,
        guide: &stored.points,
        rigour: Rigour::Exact,
        join,
        marked: glyph.drawings[drawing].marked,
        em: glyph.em,
        lattice,
    };
    let ((mut new, mut warnings), shortfall) = match edit.is_nearest {
        true => {
            nearest::settle(edited, edit).map(|(solved, shortfall)| (solved, Some(shortfall)))?
        }
        false => (
            solve::solve(edited, edit)
                .map_err(|failure| failure.suggesting(advice::what_would_work(edited, edit)))?,
            None,
        ),
    };
    chain.move_duplicates(edited.points, &mut new);
    if let Some((locked, _)) =
        edited.points.iter().zip(&new).find(|(old, new)| old.is_locked && old.at != new.at)
    {
        return Err(NoSolution::new(
            Impasse::Locked,
            format!("it would move the locked point at {}", coordinates(locked.at)),
        ));
    }
    let (masters, rounding) = as_stored(glyph, id, &mut new);
    warnings.extend(advice::surprise(edited, edit, &new));
    warnings.extend(advice::changed_neighbours(edited, &new));
    warnings.extend(advice::kinks_between_masters(edited, glyph, id, &new));
    warnings.extend(advice::broken_symmetry(&glyph.drawings[drawing].contours, contour, &new));
    if chain.has_quadratics() {
        warnings
            .push("quadratics have no handles to spare, so the neighbouring joins gave way".into());
    }
    warnings.extend(rounding);
    match glyph.storage.clone() {
        Storage::Deltas(deltas) => deltas.set_contour(glyph, contour, &masters),
        _ => glyph.drawings[drawing].contours[contour].points = new,
    }
    Ok((warnings, shortfall))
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
        "{} had to be rounded, which moves points in the masters by up to half a unit",
        count(rounded, "delta")
    );
    (masters, (rounded > 0).then_some(warning))
}
