//! The harms that a trial does at the joins and points of one drawing.

use kurbo::Vec2;

use super::{Harm, Intent, JoinRule, Limits, Purpose, Refusal, corner, extreme, kink};
use crate::outline::{HALF_UNIT, JoinKind, WorkingDrawing};

/// `is_variable` says that the drawing is of a variable binary.
pub(super) fn judge(
    drawing: &WorkingDrawing,
    limits: &Limits,
    intent: &Intent,
    is_variable: bool,
) -> Result<(), Refusal> {
    let is_repair = intent.purpose == Purpose::Repair && drawing.join_at(intent.node).is_some();
    for &join in &drawing.changed.joins {
        // One repair may align the other end of a line too.
        let is_repaired = is_repair
            && (drawing.now.joins[join].kind == JoinKind::Kink || intent.is_for(drawing, join));
        let leeway = Leeway {
            is_repaired,
            is_rounded: intent.is_rounded,
            is_only_rounded: intent.purpose == Purpose::Rounding,
            may_worsen: intent.purpose == Purpose::Repair,
        };
        if let Some(harm) = harm_at(drawing, join, limits, leeway, is_variable) {
            return Err(Refusal::at(join, harm));
        }
    }
    let (old, new) = (&drawing.now.points, &drawing.trial.points);
    let refuse = |harm: Harm, is_done: &dyn Fn(usize) -> bool| {
        let point =
            drawing.changed.moves.0.iter().map(|moved| moved.0).find(|&point| is_done(point));
        point.map_or(Ok(()), |point| {
            Err(Refusal::at(drawing.outline.owner(point).unwrap_or(0), harm))
        })
    };
    refuse(Harm::Corner, &|point| drawing.must_stay(point))?;
    refuse(Harm::Symmetry, &|point| {
        drawing.symmetry().is_broken(point, [old, new], !intent.is_rounded)
    })
}

/// What a join is spared.
#[derive(Clone, Copy, Default)]
pub(super) struct Leeway {
    /// Its kink is being removed.
    pub is_repaired: bool,
    /// See [`Intent::is_rounded`].
    pub is_rounded: bool,
    /// See [`Purpose::Rounding`].
    pub is_only_rounded: bool,
    /// A kink nearby is being removed, which shows more than any jump.
    pub may_worsen: bool,
}

pub(super) fn harm_at(
    drawing: &WorkingDrawing,
    join: usize,
    limits: &Limits,
    Leeway { is_repaired, is_rounded, is_only_rounded, may_worsen }: Leeway,
    is_variable: bool,
) -> Option<Harm> {
    let (old, new) = (&drawing.now.joins[join], &drawing.trial.joins[join]);
    let was_faulty = matches!(old.kind, JoinKind::Kink | JoinKind::Retracted);
    if is_repaired && was_faulty && new.kind.is_smooth() {
        return extreme::is_handle_tilted(old, new, drawing.outline.sides(join))
            .then_some(Harm::Extreme);
    }
    let is_continuous =
        old.is_continuous() || (!is_only_rounded && old.is_unmarked_and_continuous(drawing.em));
    if let Some(harm) = (JoinRule { may_turn: false, is_continuous, slack: 0.0 }).harm(old, new) {
        return Some(harm);
    }
    if is_variable && kink::is_sharpened(old, new) {
        return Some(Harm::Kink);
    }
    // A nearly straight side may tip either way, so long as no join starts or stops being a curve.
    let may_change = |kind: JoinKind| kind.is_smooth() && (kind != JoinKind::Curve || is_repaired);
    let keeps_kind = new.kind == old.kind || (may_change(old.kind) && may_change(new.kind));
    let [was, is] = [old, new].map(|state| limits.continuity(state, drawing.lattice(join)));
    let loses_continuity = (was[0] && !is[0]) || (was[1] && !is[1]);
    // Rounding cannot choose what becomes of a join that lies on the border of two kinds.
    let is_spoilt = match is_only_rounded {
        true => loses_continuity && old.kind == JoinKind::Curve,
        false => {
            loses_continuity
                || !keeps_kind
                || (!may_worsen
                    && is == [false; 2]
                    && new.kind == JoinKind::Curve
                    && new.mismatch() > limits.worst_mismatch(drawing, join))
        }
    };
    let node = drawing.outline.segments[join].start;
    let moved = match is_rounded {
        true => beyond_rounding(node.at(&drawing.trial.points) - node.at(&drawing.start)),
        false => node.at(&drawing.trial.points) - node.at(&drawing.now.points),
    };
    if is_spoilt {
        Some(Harm::Neighbour)
    } else if corner::is_moved(old, moved) {
        Some(Harm::Corner)
    } else {
        extreme::is_moved(old, new, moved).then_some(Harm::Extreme)
    }
}

fn beyond_rounding(moved: Vec2) -> Vec2 {
    let beyond = |by: f64| if by.abs() > HALF_UNIT + 1e-6 { by } else { 0.0 };
    Vec2::new(beyond(moved.x), beyond(moved.y))
}
