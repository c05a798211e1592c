//! What smoothing aims at, a file an objective, and the order in which it does.

mod alignment;
mod continuity;
mod fairness;
mod in_step;
mod landmarks;
mod stretches;
mod whole_deltas;

pub(super) use in_step::kinks_between;
pub(super) use whole_deltas::WholeDeltas;

use super::goal::Goal;
use super::options::{Method, SmoothOptions};
use super::solver::Solver;
use crate::geometry::whole_key;
use crate::outline::{DEFAULT_TOLERANCE, NodeId, WorkingDrawing};
use continuity::{Continuity, Way};

/// A run of joins, in all masters.
#[derive(Clone, Copy)]
pub(super) struct Span {
    /// The first, in the contour's own orientation.
    pub node: NodeId,
    pub joins: usize,
}

impl Span {
    pub fn at(node: NodeId) -> Self {
        Self { node, joins: 1 }
    }

    pub fn joins_in(self, drawing: &WorkingDrawing) -> impl Iterator<Item = usize> {
        let (outline, is_reversed) =
            (drawing.outline, drawing.orientations[self.node.contour].is_reversed);
        let next = move |&join: &usize| {
            if is_reversed { outline.before(join) } else { outline.after(join) }
        };
        std::iter::successors(drawing.join_at(self.node), next).take(self.joins)
    }
}

pub(super) trait Objective {
    /// The spans of `contour` that fall short, in the order in which to try them.
    fn spans(&self, solver: &Solver, contour: usize) -> Vec<Span>;

    /// Whether a pass is worth making for `contour`.
    fn has_work(&self, solver: &Solver, contour: usize) -> bool {
        !self.spans(solver, contour).is_empty()
    }

    /// How far `span` falls short with what is on trial, in whole steps. The guard lets no change
    /// raise the score of another span, so every pass ends.
    fn score(&self, solver: &Solver, span: Span) -> usize;

    /// Leaves on trial a change that the guard has accepted. If it finds none, it may return smaller
    /// spans to try instead.
    fn propose(&self, solver: &mut Solver, span: Span) -> Vec<Span>;

    /// Whether a lower score is worth having for itself, and not only a means to one.
    fn is_gain(&self) -> bool {
        true
    }

    /// Whether a span that failed is tried again when a change has touched it.
    fn retries_neighbours(&self) -> bool {
        true
    }
}

/// The objectives that `options` ask for. Each stage is done for every contour before the next.
pub(super) fn stages(options: &SmoothOptions) -> Vec<Vec<Box<dyn Objective>>> {
    let ways: &[Way] = match options.method {
        Method::Auto => &[Way::SlideFirst, Way::Fit],
        Method::Nodes => &[Way::Slide],
        Method::Handles => &[Way::Fit],
        Method::Least => &[Way::FitOrSlide],
    };
    let jumps = |is_lenient: bool| {
        let mut stage: Vec<Box<dyn Objective>> =
            vec![Box::new(stretches::Stretches { is_lenient })];
        ways.iter().for_each(|&way| stage.push(Box::new(Continuity { way, is_lenient })));
        stage
    };
    let mut stages: Vec<Vec<Box<dyn Objective>>> = Vec::new();
    if options.repairs_kinks() {
        // Short handles on a grid can be in line only to within rounding.
        let [level, exactly, nearly] =
            [Goal::Level, Goal::Aligned, Goal::Smooth].map(alignment::Alignment);
        stages.push(vec![
            Box::new(level),
            Box::new(exactly),
            Box::new(nearly),
            Box::new(in_step::InStep),
        ]);
    }
    // A fit that fairs a run also fixes its jumps, and has the most room before they are fixed.
    if options.fair {
        stages.push(vec![Box::new(fairness::Fairness)]);
    }
    // A join that is held to a tight tolerance cannot give way to a neighbour that is still rough.
    // Without a lenient stage first, a tighter tolerance would leave a rougher font.
    if options.tolerance / 100.0 < DEFAULT_TOLERANCE {
        stages.push(jumps(true));
    }
    stages.push(jumps(false));
    if options.method != Method::Nodes {
        stages.push(vec![Box::new(landmarks::Landmarks)]);
    }
    stages
}

/// A span for each node of `contour` whose join `is_short` in some master. Those with short handles
/// come first: they have the fewest solutions, and a neighbour that is fixed before them takes some away.
fn nodes_where(
    solver: &Solver,
    contour: usize,
    is_short: impl Fn(&WorkingDrawing, usize) -> bool,
) -> Vec<Span> {
    let mut nodes = Vec::new();
    for master in solver.glyph.masters() {
        for join in master.outline.joins_of(contour).filter(|&join| is_short(master, join)) {
            let [before, after] =
                master.now.joins[join].meeting.arms().map(|arm| arm.tangent.hypot2());
            let node = master.node_at(join);
            nodes.push((whole_key(before.min(after)), master.rank(node), node));
        }
    }
    if solver.glyph.masters().len() > 1 {
        nodes.sort_unstable_by_key(|&(handle, rank, _)| (rank, handle));
        nodes.dedup_by_key(|&mut (_, rank, _)| rank);
    }
    nodes.sort_unstable_by_key(|&(handle, rank, _)| (handle, rank));
    nodes.into_iter().map(|(.., node)| Span::at(node)).collect()
}
