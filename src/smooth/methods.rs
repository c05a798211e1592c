//! Which solver gets a join, and in what order.

use super::draft::Draft;
use super::goal::Goal;
use super::guard::{Fix, Guard};
use super::options::Method;
use super::outcome::Obstacle;
use super::proposals::Proposals;
use super::task::Task;
use super::{least, nodes, retracted};
use crate::guard::Harm;
use crate::outline::{Form, JoinKind};

/// How many slides may go too far before the search for one ends: when nothing else will be tried,
/// and when the least-change solver will.
const PATIENCE: usize = 200;
const PATIENCE_BEFORE_LEAST: usize = 4;

/// One sweep over a glyph's rough joins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sweep {
    /// Align kinks, and pull out retracted handles.
    Repair,
    /// Fit so many `joins` of quadratics at once.
    Stretch {
        joins: usize,
    },
    /// Slide the nodes that can slide, and fit only those that would slide too far.
    SlideFirst,
    /// Slide them, and fit the rest.
    Slide,
    Fit,
    /// Handles of a few units are too coarse for a fit, but can be searched.
    FitOrSlide,
}

impl Sweep {
    pub fn all_of(method: Method) -> &'static [Self] {
        match method {
            Method::Auto => &[Self::SlideFirst, Self::Fit],
            Method::Nodes => &[Self::Slide],
            Method::Handles => &[Self::Fit],
            Method::Least => &[Self::FitOrSlide],
        }
    }

    /// Whether `goal` is this sweep's to meet. A join that has just lost its kink is smoothed later.
    pub fn takes(self, goal: Goal) -> bool {
        goal.is_repair() == (self == Self::Repair)
    }

    /// Up to `wanted` harmless ways to do `task`, best first; never none.
    pub fn fixes<'a>(
        self,
        draft: &mut Draft<'a>,
        guard: &mut Guard<'a>,
        task: Task,
        wanted: usize,
    ) -> Result<Vec<Fix>, Obstacle> {
        self.search(draft, guard, task, wanted).or_else(|obstacle| match task.goal.second_best() {
            Some(goal) if !goal.is_met(&draft.now.joins[task.join]) => {
                self.search(draft, guard, Task { goal, ..task }, wanted)
            }
            _ => Err(obstacle),
        })
    }

    fn search<'a>(
        self,
        draft: &mut Draft<'a>,
        guard: &mut Guard<'a>,
        task: Task,
        wanted: usize,
    ) -> Result<Vec<Fix>, Obstacle> {
        let is_cubic = draft.outline().sides(task.join).iter().all(|side| side.form == Form::Cubic);
        let can_slide = is_cubic && matches!(task.goal, Goal::Equal(_));
        let is_retracted = draft.now.joins[task.join].kind == JoinKind::Retracted;
        let is_exact = draft.lattice(task.join).step() == 0.0;
        let (accepted, obstacle, is_met) = (Vec::new(), Obstacle::Grid, Default::default());
        let mut proposals = Proposals { draft, guard, task, wanted, accepted, obstacle, is_met };
        match self {
            Self::Repair if is_retracted => retracted::propose(&mut proposals),
            Self::SlideFirst if can_slide => nodes::propose(&mut proposals, PATIENCE_BEFORE_LEAST),
            Self::SlideFirst => return Err(Obstacle::Grid),
            Self::Slide if can_slide => nodes::propose(&mut proposals, PATIENCE),
            _ => least::propose(&mut proposals),
        }
        // A large fix needs its neighbours to give way, which they cannot once they are fixed too.
        if self == Self::SlideFirst
            && proposals.accepted.is_empty()
            && proposals.obstacle == Obstacle::Shift
        {
            least::propose(&mut proposals);
        }
        if self == Self::FitOrSlide && can_slide && proposals.accepted.is_empty() {
            nodes::propose(&mut proposals, PATIENCE_BEFORE_LEAST);
        }
        match proposals.obstacle {
            _ if !proposals.accepted.is_empty() => Ok(proposals.accepted),
            // Off the grid, a solution is missing only where what must be kept leaves no room.
            Obstacle::Grid if is_exact => Err(Harm::Neighbour.into()),
            obstacle => Err(obstacle),
        }
    }
}
