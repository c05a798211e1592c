//! What would work when a request does not, and what to know when it does.

use super::edited_join::EditedJoin;
use super::exact::plan;
use super::follow::follow;
use super::nearest::shortfall;
use super::no_solution::Suggestion;
use super::request::{Edit, Radius};
use super::solve::solve;
use super::spoiled::{self, LEAST_SHARE, moved_lock};
use crate::geometry::mismatch;
use crate::guard::halfway_kink;
use crate::outline::symmetry;
use crate::outline::{Chain, Contour, ContourPoint, DEFAULT_TOLERANCE, Glyph, JoinId};
use crate::words::{coordinates, decimal, radius};

/// An outline, or a handle, that moves this many times as far as was asked for is a surprise.
const SURPRISE: [f64; 2] = [3.0, 7.0];
/// A neighbour whose radius changes by this much deserves a warning.
const NOTICEABLE: f64 = 0.2;
const STEPS: i32 = 100;
/// Radii are tried from this many times smaller than the present ones to as many times larger.
const RANGE: f64 = 50.0;

/// Every figure in it has been tried, rounded as it will be printed.
pub(super) fn what_would_work(edited: EditedJoin, edit: &Edit) -> Vec<Suggestion> {
    if edit.is_arc {
        return Vec::new();
    }
    let is_short_possible =
        !edit.is_short && solve(edited, &Edit { is_short: true, ..*edit }).is_ok();
    radii(edited, edit)
        .or_else(|| share(edited, edit))
        .into_iter()
        .chain(is_short_possible.then_some(Suggestion::ShortForm))
        .chain(would_follow(edited, edit).then_some(Suggestion::Follow))
        .collect()
}

/// Whether following would do what `edit` asks. Only a radius can be out of its reach.
fn would_follow(edited: EditedJoin, edit: &Edit) -> bool {
    let edit = Edit { follows: true, is_short: false, ..*edit };
    let Ok(mut new) = follow(edited, &[edited.join], &edit) else { return false };
    edited.chain.move_duplicates(edited.points, &mut new);
    let has_radius = match edit.radius {
        Radius::Keep => true,
        _ if !edited.chain.joins().contains(&edited.join) => false,
        Radius::Auto => edited.measure(edited.join, &new).is_continuous(),
        Radius::Given(_) => shortfall(edited, &edit, &new).radius <= 100.0 * DEFAULT_TOLERANCE,
    };
    has_radius && moved_lock(edited, &new).is_none() && Contour::new(new).validate().is_ok()
}

/// The radii that both sides can take, or else those of each side.
fn radii(edited: EditedJoin, edit: &Edit) -> Option<Suggestion> {
    let Radius::Given(_) = edit.radius else { return None };
    let present = edited
        .chain
        .meeting(edited.join, edited.points)
        .curvatures()
        .map(|curvature| curvature.abs().recip());
    let middle = present.into_iter().find(|radius| radius.is_finite())?;
    let range = |radii: &dyn Fn(f64) -> [f64; 2]| {
        let with = |radius: f64| Edit { radius: Radius::Given(radii(radius)), ..*edit };
        let tried = (-STEPS..=STEPS)
            .map(|step| decimal(middle * RANGE.powf(f64::from(step) / f64::from(STEPS)), 1));
        let tried: Vec<(f64, bool)> =
            tried.map(|radius| (radius, plan(edited, &with(radius)).is_ok())).collect();
        let run =
            tried.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1).max_by_key(|run| run.len())?;
        let works = |tried: &&(f64, bool)| solve(edited, &with(tried.0)).is_ok();
        Some([run.iter().find(works)?.0, run.iter().rfind(works)?.0]).filter(|it| it[0] > 0.0)
    };
    range(&|radius| [radius; 2]).map(Suggestion::Radius).or_else(|| {
        Some(Suggestion::Radii([
            range(&|radius| [radius, present[1]])?,
            range(&|radius| [present[0], radius])?,
        ]))
    })
}

/// The nearest multiple of the move and the turn that can be done: less of it or, where the grid is
/// in the way, a little more.
fn share(edited: EditedJoin, edit: &Edit) -> Option<Suggestion> {
    let scaled = |share: f64| {
        let offset = edited.lattice.snap_point((edit.offset * share).to_point());
        Edit {
            offset: (decimal(offset.x, 1), decimal(offset.y, 1)).into(),
            turn: decimal(edit.turn * share, 1),
            ..*edit
        }
    };
    let is_something =
        |part: &Edit| (part.offset.length() > 0.0 || part.turn != 0.0) && part != edit;
    let first_of = |factor: f64, count: i32| {
        let mut parts: Vec<Edit> =
            (1..=count).map(|step| scaled(factor.powi(step))).filter(is_something).collect();
        parts.dedup();
        parts.into_iter().find(|part| solve(edited, part).is_ok())
    };
    first_of(0.95, STEPS).map(Suggestion::Less).or_else(|| first_of(1.15, 10).map(Suggestion::More))
}

/// A warning, if holding the neighbours' curvature swung things much farther than the short form does.
pub(super) fn surprise(edited: EditedJoin, edit: &Edit, new: &[ContourPoint]) -> Option<String> {
    let short = plan(edited, &Edit { is_short: true, ..*edit })
        .ok()
        .filter(|_| !edit.is_short && !edit.is_arc)?;
    let sizes = |points: &[ContourPoint]| {
        let swings = edited.points.iter().zip(points).map(|(old, new)| old.at.distance(new.at));
        [edited.shift_to(points), swings.fold(0.0, f64::max)]
    };
    let (done, asked) = (sizes(new), sizes(&short.points));
    let least = edit.offset.length().max(edited.em / 1000.0);
    (0..2).any(|which| done[which] > SURPRISE[which] * asked[which].max(least)).then(|| {
        let handle = decimal(done[1], 0);
        format!("keeping the neighbours' radii moved a handle by {handle} units")
    })
}

/// A warning for each handle that had to be crushed.
pub(super) fn crushed_handles(
    edited: EditedJoin,
    edit: &Edit,
    new: &[ContourPoint],
) -> Vec<String> {
    let mut crushed = spoiled::crushed_handles(edited, edit, 0..edited.chain.len(), new);
    crushed.dedup();
    let warning = |(handle, _): (usize, usize)| {
        let (at, percent) = (coordinates(new[handle].at), decimal(100.0 * LEAST_SHARE, 0));
        format!("the handle at {at} keeps under {percent}% of its length")
    };
    crushed.into_iter().map(warning).collect()
}

/// The warning for a `join` that gave way.
pub(super) fn broken_join(edited: EditedJoin, join: usize, new: &[ContourPoint]) -> String {
    let lost = if edited.measure(join, new).kind.is_smooth() { "continuous" } else { "smooth" };
    format!("the join at {} is no longer {lost}", coordinates(edited.chain.node(join, new)))
}

/// Warnings for the neighbours whose radius noticeably changed, but for the `broken` ones.
pub(super) fn changed_neighbours(
    edited: EditedJoin,
    new: &[ContourPoint],
    broken: &[usize],
) -> Vec<String> {
    let warning = |join: usize| {
        let [was, now] = [edited.points, new].map(|points| edited.measure(join, points).curvatures);
        let side = (0..2).find(|&side| {
            mismatch([was[side], now[side]]) > NOTICEABLE && radius(was[side]) != radius(now[side])
        })?;
        let at = coordinates(edited.chain.node(join, new));
        Some(format!(
            "the radius at {at} was {}, and is now {}",
            radius(was[side]),
            radius(now[side])
        ))
    };
    let others = edited.chain.joins_around(edited.join, 4);
    others
        .filter(|join| *join != edited.join && !broken.contains(join))
        .filter_map(warning)
        .collect()
}

pub(super) fn kinks_between_masters(
    edited: EditedJoin,
    glyph: &Glyph,
    picked: JoinId,
    new: &[ContourPoint],
) -> Vec<String> {
    let kinks_towards = |other: &&usize| {
        let theirs = &glyph.drawings[**other].contours[picked.contour];
        let their_chain = Chain::new(theirs);
        let [old, new] = [edited.points, new]
            .map(|points| [(edited.chain, points), (&their_chain, &theirs.points[..])]);
        edited.chain.joins().any(|join| halfway_kink::is_made(old, new, join, false, edited.em))
    };
    let warning = |&other: &usize| {
        format!("there is now a kink halfway to the master {}", glyph.drawings[other].master.name)
    };
    glyph.partners()[picked.drawing].iter().filter(kinks_towards).map(warning).collect()
}

/// A warning, if one of the `edited` contours or the whole glyph was symmetric and no longer is.
pub(super) fn broken_symmetry(
    old: &[Contour],
    new: &[Contour],
    edited: impl Iterator<Item = usize>,
) -> Option<String> {
    let what = edited
        .map(|contour| ("contour", contour..contour + 1))
        .chain([("glyph", 0..old.len())])
        .find(|(_, part)| symmetry::is_lost(&old[part.clone()], &new[part.clone()]))?
        .0;
    Some(format!("the {what} is no longer symmetric"))
}
