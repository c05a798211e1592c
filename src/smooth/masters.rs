//! Rounds over the masters of a glyph, until one changes nothing.
//!
//! Each round starts afresh, just as a second run would, so a second run changes nothing either.
//! From the second round on, the guard also holds the totals since the input. If only those stop a
//! fix, a second run would make it and pass the limits. So the glyph is started again with more
//! room left in that contour, and in the end the contour is left whole.

use kurbo::CubicBez;

use super::budget::Budget;
use super::draft::{Draft, Frame, Measured};
use super::family::{Family, Pairs};
use super::goal::Goal;
use super::guard::Guard;
use super::outcome::Obstacle;
use super::round::{Obstacles, Round};
use super::survey;
use super::totals::Totals;
use super::{in_step, leaning};
use crate::outline::{Orientation, Tally, Track};

/// A glyph that has to start again more often than this is left whole, to bound the work.
const MAX_RESTARTS: usize = 24;

/// The drawings of a glyph that interpolate with each other.
pub(super) struct Masters<'a> {
    pub frames: &'a [Frame<'a>],
    pub pairs: &'a Pairs,
    /// The curves of each before they were rounded for storing, if they were. The limits count from these.
    pub drawn: &'a [Vec<CubicBez>],
}

/// Masters that a second run would not change.
pub(super) struct Settled {
    pub masters: Vec<Measured>,
    pub obstacles: Obstacles,
    /// For each contour, why it was left whole, if it was.
    pub left_whole: Vec<Option<Obstacle>>,
}

/// A contour with a fix that a second run would make, and why this run may not.
struct Conflict {
    contour: usize,
    obstacle: Obstacle,
}

impl<'a> Masters<'a> {
    pub fn smooth(&self, input: &[Measured]) -> Settled {
        let settled = self.start_until_settled(input);
        let Some(&obstacle) = settled.left_whole.iter().flatten().next() else { return settled };
        // A second run would meet that contour in new surroundings, and might get further.
        let is_same =
            |a: &[Measured], b: &[Measured]| a.iter().zip(b).all(|(a, b)| a.points == b.points);
        let is_final = is_same(&settled.masters, input)
            || is_same(
                &Self { drawn: &[], ..*self }.start_until_settled(&settled.masters).masters,
                &settled.masters,
            );
        if is_final { settled } else { self.untouched(input, obstacle) }
    }

    fn contours(&self) -> usize {
        self.frames[0].outline.chains.len()
    }

    pub fn untouched(&self, input: &[Measured], obstacle: Obstacle) -> Settled {
        let left_whole = vec![Some(obstacle); self.contours()];
        Settled { masters: input.to_vec(), obstacles: Obstacles::default(), left_whole }
    }

    fn start_until_settled(&self, input: &[Measured]) -> Settled {
        let (mut restarts, mut left_whole) =
            (vec![0; self.contours()], vec![None; self.contours()]);
        loop {
            match self.settle(input.to_vec(), &restarts) {
                Ok(settled) => return Settled { left_whole, ..settled },
                Err(Conflict { contour, obstacle }) => {
                    restarts[contour] += 1;
                    left_whole[contour] = (restarts[contour] == Budget::STARTS).then_some(obstacle);
                    if restarts.iter().sum::<usize>() > MAX_RESTARTS {
                        return self.untouched(input, obstacle);
                    }
                }
            }
        }
    }

    fn settle(&self, mut masters: Vec<Measured>, restarts: &[usize]) -> Result<Settled, Conflict> {
        let since_drawn = |((drawn, frame), master): ((&Vec<CubicBez>, &'a Frame), &Measured)| {
            let mut totals = Totals::since(drawn.clone(), frame);
            totals.record(&frame.outline.curves(&master.points), &Vec::from_iter(0..drawn.len()));
            totals
        };
        let (mut run_totals, mut is_first) =
            (self.drawn.iter().zip(self.frames).zip(&masters).map(since_drawn).collect(), true);
        loop {
            let contours = self.rough_contours(&masters, restarts);
            if contours.is_empty() {
                return Ok(Settled {
                    masters,
                    obstacles: Obstacles::default(),
                    left_whole: Vec::new(),
                });
            }
            let mut round = self.round(masters, &contours, restarts, is_first, run_totals);
            let is_held_back = is_first && restarts.iter().any(|&count| count > 0);
            let is_last = !round.run(&contours) && !is_held_back;
            let obstacles = if is_last { round.obstacles() } else { Obstacles::default() };
            let conflict =
                round.family.guards.iter().zip(self.frames).find_map(|(guard, frame)| {
                    let (join, obstacle) = guard.conflict?;
                    Some(Conflict { contour: frame.outline.contour_of(join), obstacle })
                });
            masters = round.family.drafts.into_iter().map(Draft::finish).collect();
            if is_last {
                // In a family, a second run might refuse that fix anyway, for a kink between masters.
                let is_real = |_: &Conflict| {
                    self.frames.len() == 1
                        || self
                            .round(masters.clone(), &contours, restarts, false, Vec::new())
                            .run(&contours)
                };
                return match conflict.filter(is_real) {
                    Some(conflict) => Err(conflict),
                    None => Ok(Settled { masters, obstacles, left_whole: Vec::new() }),
                };
            }
            run_totals = round.family.guards.into_iter().map(Guard::into_run_totals).collect();
            is_first = false;
        }
    }

    /// `run_totals` has those of each master, or none.
    fn round(
        &self,
        masters: Vec<Measured>,
        contours: &[usize],
        restarts: &[usize],
        is_first: bool,
        run_totals: Vec<Totals<'a>>,
    ) -> Round<'a> {
        let budget = |(contour, &restarts): (usize, &usize)| {
            let (tally, kinks) = self.tally(&masters, contour);
            Budget::new(tally, kinks, restarts, is_first)
        };
        let budgets = restarts.iter().enumerate().map(budget).collect();
        let (orientations, mut run_totals) =
            (self.orientations(&masters, contours), run_totals.into_iter());
        let draft = |(frame, now)| Draft::new(frame, now, orientations.clone());
        let drafts: Vec<Draft> = self.frames.iter().zip(masters).map(draft).collect();
        let guards = drafts.iter().map(|draft| Guard::new(draft, run_totals.next())).collect();
        Round::new(
            Family {
                drafts,
                guards,
                partners: &self.pairs.partners,
                probes: &self.pairs.probes,
                refusal: None,
                is_ambitious: false,
            },
            self.frames,
            self.pairs,
            budgets,
        )
    }

    /// The curve joins of `contour`, and how many of its kinks are to be repaired.
    fn tally(&self, masters: &[Measured], contour: usize) -> (Tally, usize) {
        let (mut tally, mut kinks) = (Tally::default(), 0);
        for (frame, master) in self.frames.iter().zip(masters) {
            tally += survey::tally(frame, master, contour);
            let is_kink =
                |join: &usize| master.unmet_goal(frame, *join).is_some_and(Goal::is_repair);
            kinks += frame.outline.joins_of(contour).filter(is_kink).count();
        }
        (tally, kinks)
    }

    /// The contours that have a rough join and are not left whole, smallest first. Counters come
    /// again in other letters more often than outer contours do, so those are the ones to adapt.
    fn rough_contours(&self, masters: &[Measured], restarts: &[usize]) -> Vec<usize> {
        let is_rough = |&contour: &usize| {
            let has_work = self
                .frames
                .iter()
                .zip(masters)
                .any(|(frame, master)| master.has_work(frame, contour));
            restarts[contour] < Budget::STARTS
                && (has_work
                    || !leaning::find(self.frames, |master| &masters[master], contour).is_empty()
                    || !in_step::find(
                        self.frames,
                        |master| &masters[master],
                        &self.pairs.blends,
                        contour,
                    )
                    .is_empty())
        };
        let (outline, points) = (&self.frames[0].outline, &masters[0].points);
        let mut contours: Vec<usize> = (0..outline.chains.len()).filter(is_rough).collect();
        contours.sort_by_cached_key(|&contour| {
            let segments = &outline.segments[outline.segments_of(contour)];
            let squares =
                segments.iter().map(|s| s.start.at(points).distance_squared(s.end.at(points)));
            squares.sum::<f64>() as u64
        });
        contours
    }

    /// Those of the `rough` contours. The rest only ever follow them, and keep the stored one.
    fn orientations(&self, masters: &[Measured], rough: &[usize]) -> Vec<Orientation> {
        let mut orientations = vec![Orientation::STORED; self.frames[0].outline.chains.len()];
        for &contour in rough {
            let tracks: Vec<Track> = (self.frames.iter().zip(masters))
                .map(|(frame, master)| frame.outline.track(contour, &master.points))
                .collect();
            orientations[contour] = Orientation::of(&tracks);
        }
        orientations
    }
}
