//! The one loop of reshaping: try every site's best proposal, and refuse those that do harm.

use std::collections::BTreeMap;

use kurbo::Point;

use super::Hindrance;
use super::operation;
use super::repairs::{Repair, Scrutiny};
use super::site::Site;
use crate::check::{CheckOptions, Finding};
use crate::guard::compiled::is_built_otherwise;
use crate::guard::{Breach, Character, Damage, Harm, Latitude, Limits, bump, judge_reshaped};
use crate::outline::{Contact, Contour, Glyph, NodeList, TOUCHING};

/// In units. Two sites are as near to a harm as each other if their distances differ by less.
const AS_NEAR: f64 = 0.05;

pub(super) struct Trial<'a> {
    pub glyph: &'a Glyph,
    /// The drawings that are changed together.
    pub family: &'a [usize],
    pub repair: &'a Repair,
    pub limits: &'a Limits,
    pub latitude: Latitude<'a>,
    /// The rules that must find nothing new, and what they find now, among other findings.
    pub watched: &'a CheckOptions,
    pub findings: &'a [Finding],
    pub smooth: Smoother<'a>,
    /// Whether smoothing is to mend a bump or a finding that the proposals make.
    pub mends: bool,
}

pub(crate) type Smoother<'a> = &'a dyn Fn(&mut Glyph, Character);

/// For each site that is to be refused, why.
type Blame = BTreeMap<usize, Hindrance>;

impl Trial<'_> {
    /// The glyph with all the proposals that the guard accepts, if that is any change.
    pub fn run(&self, sites: &mut [Site]) -> Option<Glyph> {
        loop {
            let tried = self.tried(sites)?;
            let mut blame = self.judge_shape(&tried, sites);
            if blame.is_empty() {
                blame = self.judge_fairness(&tried, sites);
                if blame.is_empty() {
                    return Some(tried);
                }
                if self.mends || self.repair.joins_runs {
                    let mut smoothed = tried.clone();
                    // A bump that only the character of the curves keeps is no reason to leave a step.
                    (self.smooth)(
                        &mut smoothed,
                        if self.mends { Character::All } else { Character::None },
                    );
                    let is_harmless = !self.mends || self.judge_shape(&smoothed, sites).is_empty();
                    if is_harmless && self.judge_fairness(&smoothed, sites).is_empty() {
                        return Some(if self.mends { smoothed } else { tried });
                    }
                }
            }
            for (site, hindrance) in blame {
                match (self.repair.scrutiny, hindrance) {
                    (Scrutiny::Conversion, Hindrance::Harm(Harm::Bump)) => {
                        sites[site].look_for_fairer()
                    }
                    _ => sites[site].refuse(hindrance),
                }
            }
        }
    }

    fn tried(&self, sites: &[Site]) -> Option<Glyph> {
        let mut tried = None;
        for sites in sites.chunk_by(|a, b| a.contour.number == b.contour.number) {
            for (master, &drawing) in self.family.iter().enumerate() {
                if let Some(new) = self.changed(sites, master) {
                    let glyph = tried.get_or_insert_with(|| self.glyph.clone());
                    glyph.drawings[drawing].contours[sites[0].contour.number] = new;
                }
            }
        }
        tried
    }

    /// The contour that `sites` share with their proposals made, if they change it in `master`.
    fn changed(&self, sites: &[Site], master: usize) -> Option<Contour> {
        let proposals = sites.iter().filter_map(|site| site.proposal.as_ref());
        let mut operations = proposals.flat_map(|proposal| &proposal[master]).peekable();
        operations.peek()?;
        let drawing = sites[0].contour.drawings[master];
        let old = &drawing.contours[sites[0].contour.number];
        let mut list = NodeList::of(old, drawing.marked)?;
        operation::apply(&mut list, operations);
        Some(list.to_contour(old)).filter(|new| new.points != old.points)
    }

    fn judge_shape(&self, tried: &Glyph, sites: &[Site]) -> Blame {
        let mut blame = Blame::new();
        for (master, &drawing) in self.family.iter().enumerate() {
            self.blame_build(tried, master, sites, &mut blame);
            if matches!(self.repair.scrutiny, Scrutiny::None | Scrutiny::Removal) {
                continue;
            }
            let states = [self.glyph, tried].map(|glyph| &glyph.drawings[drawing].contours[..]);
            let contacts = Vec::from_iter(self.glyph.contacts_in(drawing));
            let mut verdict =
                judge_reshaped(states, &contacts, tried.em, self.limits, self.latitude);
            if self.repair.scrutiny == Scrutiny::Correction {
                verdict.damage.retain(|damage| !is_part_of_correcting(damage, &contacts));
            }
            blame_damage(&verdict.damage, master, sites, &mut blame);
        }
        blame
    }

    fn judge_fairness(&self, tried: &Glyph, sites: &[Site]) -> Blame {
        let mut blame = Blame::new();
        let scrutiny = self.repair.scrutiny;
        if matches!(scrutiny, Scrutiny::None | Scrutiny::Removal) {
            return blame;
        }
        self.blame_findings(tried, sites, &mut blame);
        blame.retain(|&site, _| scrutiny != Scrutiny::Conversion || sites[site].has_another());
        if blame.is_empty() && scrutiny != Scrutiny::Correction {
            self.blame_bumps(tried, sites, &mut blame);
        }
        blame.retain(|&site, why| *why != Hindrance::Harm(Harm::Bump) || !sites[site].is_fairest);
        blame
    }

    fn blame_findings(&self, tried: &Glyph, sites: &[Site], blame: &mut Blame) {
        let found = tried.check(self.watched).findings;
        let master_of = |drawing: usize| self.family.iter().position(|&one| one == drawing);
        for finding in found.iter().filter(|finding| self.family.contains(&finding.drawing)) {
            let is_alike = |other: &&Finding| {
                (other.rule, other.drawing, other.contour, other.towards())
                    == (finding.rule, finding.drawing, finding.contour, finding.towards())
            };
            let before = || self.findings.iter().filter(is_alike);
            let drawings = [finding.drawing].into_iter().chain(finding.towards());
            let masters = Vec::from_iter(drawings.filter_map(master_of));
            let nearest = || nearest(sites, finding.contour, &masters, finding.at).into_iter();
            if self.repair.scrutiny == Scrutiny::Cure && Some(finding.rule().id) == self.repair.rule
            {
                let uncured = nearest().filter(|&(_, distance)| distance < self.latitude.extent);
                blame.extend(uncured.map(|(site, _)| (site, Hindrance::NoSolution)));
            } else if !before().any(|old| old.at.distance(finding.at) <= self.latitude.extent)
                && found.iter().filter(is_alike).count() > before().count()
            {
                let harm = if masters.len() > 1 { Harm::HalfwayKink } else { Harm::Finding };
                blame.extend(nearest().map(|(site, _)| (site, Hindrance::Harm(harm))));
            }
        }
    }

    fn blame_build(&self, tried: &Glyph, master: usize, sites: &[Site], blame: &mut Blame) {
        let divides = |_: &Contour, new: &Contour| new.divides_named_segment();
        let dividing = self.guilty(tried, master, sites, divides);
        blame.extend(dividing.into_iter().map(|site| (site, Hindrance::KeptPoint)));
        let upsets = |old: &Contour, new: &Contour| match self.repair.scrutiny {
            Scrutiny::Removal => self.glyph.is_decomposed,
            _ => is_built_otherwise(self.glyph, old, new),
        };
        let upsetting = self.guilty(tried, master, sites, upsets);
        blame.extend(upsetting.into_iter().map(|site| (site, Hindrance::Harm(Harm::Build))));
    }

    fn blame_bumps(&self, tried: &Glyph, sites: &[Site], blame: &mut Blame) {
        for master in 0..self.family.len() {
            let bumpy =
                self.guilty(tried, master, sites, |old, new| bump::is_gained(old, new, tried.em));
            blame.extend(bumpy.into_iter().map(|site| (site, Hindrance::Harm(Harm::Bump))));
        }
    }

    /// For a harm that has no one place: each site of a contour that `is_harmed` is tried alone. If
    /// none does it alone, all are to blame.
    fn guilty(
        &self,
        tried: &Glyph,
        master: usize,
        sites: &[Site],
        is_harmed: impl Fn(&Contour, &Contour) -> bool,
    ) -> Vec<usize> {
        let (mut guilty, mut first) = (Vec::new(), 0);
        for sites in sites.chunk_by(|a, b| a.contour.number == b.contour.number) {
            let (drawing, number) = (self.family[master], sites[0].contour.number);
            let [old, new] = [self.glyph, tried].map(|of| &of.drawings[drawing].contours[number]);
            if old != new && is_harmed(old, new) {
                let active = (0..sites.len()).filter(|&site| sites[site].changes(master));
                let mut found = Vec::from_iter(active.clone().filter(|&site| {
                    self.changed(&sites[site..=site], master)
                        .is_some_and(|new| is_harmed(old, &new))
                }));
                if found.is_empty() {
                    found.extend(active);
                }
                guilty.extend(found.iter().map(|site| first + site));
            }
            first += sites.len();
        }
        guilty
    }
}

/// A correction changes strokes, and may close a gap. Within the glyph, corners move with the edges that
/// they lie on, and the rule `seam` says if they part.
fn is_part_of_correcting(damage: &Damage, contacts: &[Contact]) -> bool {
    match damage.breach {
        Breach::Harm(Harm::Stroke | Harm::Gap) => damage.opposite.is_some(),
        Breach::Harm(Harm::Seam) => contacts.iter().all(|it| it.at.distance(damage.at) > TOUCHING),
        _ => false,
    }
}

fn blame_damage(all: &[Damage], master: usize, sites: &[Site], blame: &mut Blame) {
    let mut lopsided = Vec::new();
    for &Damage { breach, contour, at, opposite } in all {
        let mut near = nearest(sites, contour, &[master], at);
        if let Some(at) = opposite {
            let active = sites.iter().enumerate().filter(|(_, site)| site.changes(master));
            let on_it = active.filter(|(_, site)| site.distance(master, at, AS_NEAR) < AS_NEAR);
            near.extend(on_it.map(|(site, _)| (site, 0.0)));
        }
        match breach {
            Breach::Harm(Harm::Symmetry) => lopsided.extend(near.iter().map(|near| near.0)),
            _ => blame.extend(near.iter().map(|near| (near.0, breach.into()))),
        }
    }
    // Where one side has had to give way, its image only has to follow.
    let fewest = lopsided.iter().map(|&site| sites[site].refusals).min();
    for site in lopsided.into_iter().filter(|&site| Some(sites[site].refusals) == fewest) {
        blame.entry(site).or_insert(Hindrance::Harm(Harm::Symmetry));
    }
}

/// The sites that lie nearest to `at` in the first of `masters`, each with its distance. Only those
/// count that change one of these masters, and `contour` if any does.
fn nearest(sites: &[Site], contour: usize, masters: &[usize], at: Point) -> Vec<(usize, f64)> {
    let active = || {
        sites.iter().enumerate().filter(|(_, site)| masters.iter().any(|&one| site.changes(one)))
    };
    let has_own = active().any(|(_, site)| site.contour.number == contour);
    let (mut least, mut near) = (f64::MAX, Vec::new());
    for (index, site) in active().filter(|(_, site)| !has_own || site.contour.number == contour) {
        near.push((index, site.distance(masters[0], at, least + 2.0 * AS_NEAR)));
        least = least.min(near[near.len() - 1].1);
    }
    near.retain(|&(_, distance)| distance <= least + AS_NEAR);
    near
}
