//! What smoothing aims at, a file an objective, and the order in which it does.

mod alignment;
mod continuity;
mod definition;
mod fairness;
mod in_step;
mod landmarks;
mod stretches;
mod whole_deltas;

pub(super) use definition::{Objective, Span};
pub(super) use in_step::kinks_between;
pub(super) use whole_deltas::WholeDeltas;

use super::goal::Goal;
use super::options::{Method, SmoothOptions};
use crate::outline::DEFAULT_TOLERANCE;
use continuity::{Continuity, Way};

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
        ways.iter().for_each(|&way| {
            stage.push(Box::new(Continuity { way, is_lenient, is_last_resort: false }))
        });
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
    // A fit changes the shape least, so it goes before a slide here.
    let way = if options.method == Method::Auto { Way::FitOrSlide } else { ways[0] };
    stages.push(vec![Box::new(Continuity { way, is_lenient: false, is_last_resort: true })]);
    if options.method != Method::Nodes {
        stages.push(vec![Box::new(landmarks::Landmarks)]);
    }
    stages
}
