//! A contour that draws nothing is removed.

use super::repair::{Flagged, Repair, Scrutiny, in_all_masters};
use crate::reshape::contour::FamilyContour;
use crate::reshape::operation::Operation;
use crate::reshape::site::Site;

pub(super) const REPAIR: Repair =
    Repair { scrutiny: Scrutiny::None, ..Repair::of("stray-point", sites) };

fn sites<'a>(contour: &'a FamilyContour<'a>, _: &Flagged) -> Vec<Site<'a>> {
    let list = contour.structure();
    let is_needless = (0..list.nodes.len()).all(|node| !contour.keeps(node))
        && contour.everywhere(|master| (0..list.segments()).all(|one| !master.has_length(one)));
    let removal = is_needless.then(|| in_all_masters(contour, vec![Operation::RemoveContour]));
    vec![Site::new(contour, 0..0, removal)]
}
