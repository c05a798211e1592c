//! A handle is pulled out of its corner, and the other is set so that the curve stays where it was.

use std::collections::BTreeSet;

use super::repair::{Flagged, Repair, in_one_master};
use crate::geometry::{Arm, FittedCubic, Samples};
use crate::reshape::contour::{FamilyContour, Rounding};
use crate::reshape::operation::Operation;
use crate::reshape::site::Site;

pub(super) const REPAIR: Repair =
    Repair { changes_points: false, ..Repair::of("zero-handle", sites) };

/// In thousandths of an em. How far the curve may stray for its handles to be better balanced.
const TOLERANCES: [f64; 3] = [1.0, 2.0, 0.4];

fn sites<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let retracted = flagged.iter().flat_map(|&(node, master)| {
        let list = &contour.masters[master];
        let before = list.before(node).filter(|&it| Arm::arriving(&list.curve(it)).is_retracted());
        let after = Some(node).filter(|&it| Arm::leaving(&list.curve(it)).is_retracted());
        before.into_iter().chain(after).map(move |segment| (segment, master))
    });
    let site = |(segment, master): (usize, usize)| {
        let list = &contour.masters[master];
        let curve = list.curve(segment);
        let samples = Samples::of(&[curve], 0.0..1.0);
        let ends = list.ends(segment);
        let fitted = |tolerance: f64| {
            let nearest = FittedCubic::nearest(&samples, ends);
            let fit = nearest.following(&samples, tolerance * contour.unit(), contour.em, true);
            let places = |node, at| contour.handle_places(master, node, at, Rounding::Nearest);
            let new = fit.unwrap_or(nearest).rounded(places, None)?;
            let moves = [(0, new.p1 - curve.p1), (1, new.p2 - curve.p2)];
            let operations = moves.map(|(side, by)| Operation::MoveHandle { segment, side, by });
            Some(in_one_master(contour, master, operations.into()))
        };
        let proposals =
            TOLERANCES.into_iter().filter(|_| contour.is_free(segment)).filter_map(fitted);
        Site::around(contour, segment..segment + 1, Vec::from_iter(proposals))
    };
    let curves = retracted.filter(|&(segment, _)| !contour.structure().is_line(segment));
    BTreeSet::from_iter(curves).into_iter().map(site).collect()
}
