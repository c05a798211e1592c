//! What would work when a request does not, and what to know when it does.

use super::exact::plan;
use super::{Change, Picked, Radius, Site};
use crate::outline::{
    Chain, DEFAULT_TOLERANCE, Glyph, JoinKind, MIDWAY_KINK, StoredPoint, midway_meetings, within,
};
use crate::words::{decimal, place};

/// An outline, or a handle, that moves this many times as far as was asked for is a surprise.
const SURPRISE: [f64; 2] = [3.0, 7.0];
const STEPS: i32 = 200;
/// Radii are tried from this many times smaller than the present ones to as many times larger.
const RANGE: f64 = 50.0;

/// A clause to add to the reason, or nothing.
pub(super) fn what_would_work(site: Site, change: &Change) -> String {
    if change.is_arc {
        return String::new();
    }
    let works = |change: &Change| plan(site, change).is_ok();
    let mut advice = radii(site, change).or_else(|| share(site, change)).unwrap_or_default();
    if !change.is_short && works(&Change { is_short: true, ..*change }) {
        advice += "; with --short it can be done as asked";
    }
    advice
}

/// The radii that both sides can take, or else those of each side.
fn radii(site: Site, change: &Change) -> Option<String> {
    let Radius::Given(_) = change.radius else { return None };
    let present = site
        .chain
        .meeting(site.join, site.points)
        .curvatures()
        .map(|curvature| curvature.abs().recip());
    let middle = present.into_iter().find(|radius| radius.is_finite())?;
    let range = |radii: &dyn Fn(f64) -> [f64; 2]| {
        let tried =
            (-STEPS..=STEPS).map(|step| middle * RANGE.powf(f64::from(step) / f64::from(STEPS)));
        let tried: Vec<(f64, bool)> = tried
            .map(|r| {
                (r, plan(site, &Change { radius: Radius::Given(radii(r)), ..*change }).is_ok())
            })
            .collect();
        let run =
            tried.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1).max_by_key(|run| run.len())?;
        Some(format!("from about {} to {}", decimal(run[0].0, 1), decimal(run[run.len() - 1].0, 1)))
    };
    range(&|radius| [radius; 2]).map(|both| format!("; a radius {both} would work")).or_else(|| {
        let (before, after) =
            (range(&|radius| [radius, present[1]])?, range(&|radius| [present[0], radius])?);
        Some(format!(
            "; no one radius suits both sides, but one {before} would work in, and {after} out"
        ))
    })
}

/// The largest part of the move and the turn that can be done.
fn share(site: Site, change: &Change) -> Option<String> {
    let scaled =
        |share: f64| Change { offset: change.offset * share, turn: change.turn * share, ..*change };
    let shares = (0..STEPS).map(|step| 0.95_f64.powi(step + 1));
    let part = shares.map(scaled).find(|part| plan(site, part).is_ok())?;
    let offset = site.lattice.snap_point(part.offset.to_point());
    let offset = Some(offset).filter(|offset| offset.to_vec2().length() >= 0.05).map(|offset| {
        format!(" --move {}", place((decimal(offset.x, 1), decimal(offset.y, 1)).into()))
    });
    let turn = (part.turn.abs() >= 0.05).then(|| format!(" --turn {}", decimal(part.turn, 1)));
    let flags: String = offset.into_iter().chain(turn).collect();
    Some(match flags.as_str() {
        "" => "; hardly any of it would work in this direction".into(),
        flags => format!("; up to about{flags} would work"),
    })
}

/// A warning, if holding the neighbours' curvature swung things much farther than the short form does.
pub(super) fn surprise(site: Site, change: &Change, new: &[StoredPoint]) -> Option<String> {
    let short = plan(site, &Change { is_short: true, ..*change })
        .ok()
        .filter(|_| !change.is_short && !change.is_arc)?;
    let sizes = |points: &[StoredPoint]| {
        let swings = site.points.iter().zip(points).map(|(old, new)| old.at.distance(new.at));
        [site.shift_to(points), swings.fold(0.0, f64::max)]
    };
    let (done, asked) = (sizes(new), sizes(&short.points));
    let least = change.offset.length().max(site.em / 1000.0);
    (0..2).any(|which| done[which] > SURPRISE[which] * asked[which].max(least)).then(|| {
        let [outline, handle] = done.map(|distance| decimal(distance, 1));
        format!("holding the neighbours' curvature moved the outline {outline} units and a handle {handle}, far more than was asked for; --short pins the outer handles instead")
    })
}

pub(super) fn broken_neighbours(site: Site, new: &[StoredPoint]) -> Vec<String> {
    let is_continuous = |join: usize, points| {
        let measured = site.measure(join, points);
        measured.kind == JoinKind::Curve && within(measured.mismatch(), DEFAULT_TOLERANCE)
    };
    let broken = site
        .chain
        .joins_around(site.join, 1)
        .filter(|&join| is_continuous(join, site.points) && !is_continuous(join, new));
    broken
        .map(|join| {
            format!("the join at {} is no longer continuous", place(site.chain.node(join, new)))
        })
        .collect()
}

pub(super) fn kinks_between_masters(
    site: Site,
    glyph: &Glyph,
    picked: Picked,
    new: &[StoredPoint],
) -> Vec<String> {
    let kinks_towards = |other: &&usize| {
        let theirs = &glyph.drawings[**other].contours[picked.contour];
        let their_chain = Chain::new(theirs);
        let mut smooth = site
            .chain
            .joins_around(site.join, 4)
            .filter(|&join| site.measure(join, site.points).kind.is_smooth());
        smooth.any(|join| {
            let midway = |points| {
                midway_meetings((site.chain, points), join, (&their_chain, &theirs.points))
            };
            midway(new).zip(midway(site.points)).any(|(new, old)| {
                !within(new.1.offset(), old.1.offset().max(MIDWAY_KINK * site.em))
            })
        })
    };
    let warning = |&other: &usize| {
        format!("this makes a kink halfway to the master {}", glyph.drawings[other].master.name)
    };
    glyph.partners()[picked.drawing].iter().filter(kinks_towards).map(warning).collect()
}
