//! A glyph anywhere in its design space.

use kurbo::{Affine, Point, Vec2};

use crate::guard::halfway_kink;
use crate::outline::{Chain, Component, Contour, Drawing, Glyph, Join, NodeId, weights};

/// A glyph between its masters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instance {
    /// Each starts at its first node.
    pub contours: Vec<Contour>,
    /// The advance width.
    pub advance: f64,
    /// The nodes that have a kink here, though they are smooth in the masters that make it.
    pub kinks: Vec<Point>,
    /// The node of each kink.
    pub(crate) kinked_nodes: Vec<NodeId>,
    pub(crate) components: Vec<Component>,
}

impl Glyph {
    /// What a variable font would draw at `location`, from `drawing` and those that interpolate with
    /// it. `location` has a value for each axis of [`Master::location`](crate::Master::location).
    /// `None` if there is no such drawing, or the values do not fit its axes.
    pub fn instance(&self, drawing: usize, location: &[f64]) -> Option<Instance> {
        let listed = |drawing: &Drawing| {
            let mut contours = drawing.contours.clone();
            contours.iter_mut().for_each(Contour::start_at_node);
            contours
        };
        let chosen = self.drawings.get(drawing)?;
        let is_alike = |other: &&Drawing| {
            other.master.location.len() == location.len()
                && other
                    .contours
                    .iter()
                    .map(|c| c.points.len())
                    .eq(chosen.contours.iter().map(|c| c.points.len()))
        };
        let mut members = self.partners().swap_remove(drawing);
        members.push(drawing);
        members.sort_unstable();
        let masters: Vec<&Drawing> =
            members.iter().map(|&member| &self.drawings[member]).filter(is_alike).collect();
        let default = &masters
            .iter()
            .find(|drawing| drawing.master.is_default)
            .or(masters.first())
            .filter(|_| location.iter().all(|value| value.is_finite()))?
            .master;
        let normalized = |axis: usize, value: f64| {
            let from_default =
                |drawing: &&Drawing| drawing.master.location[axis].1 - default.location[axis].1;
            let offset = value - default.location[axis].1;
            let reach = masters
                .iter()
                .map(from_default)
                .map(|far| far * offset.signum())
                .fold(0.0, f64::max);
            if reach > 0.0 { (offset / reach).clamp(-1.0, 1.0) } else { 0.0 }
        };
        let place = |values: &mut dyn Iterator<Item = f64>| {
            Vec::from_iter(values.enumerate().map(|(axis, value)| normalized(axis, value)))
        };
        let peaks: Vec<_> = masters
            .iter()
            .map(|drawing| place(&mut drawing.master.location.iter().map(|axis| axis.1)))
            .collect();
        let weighed = masters.iter().zip(weights(&peaks, &place(&mut location.iter().copied())));
        let parts: Vec<(&Drawing, Vec<Contour>, f64)> = weighed
            .filter(|part| part.1.abs() > 1e-9)
            .map(|(&drawing, weight)| (drawing, listed(drawing), weight))
            .collect();
        let (mut contours, mut kinks, mut kinked_nodes) = (listed(chosen), Vec::new(), Vec::new());
        for (number, contour) in contours.iter_mut().enumerate() {
            for (index, point) in contour.points.iter_mut().enumerate() {
                point.at = parts
                    .iter()
                    .map(|(_, contours, weight)| {
                        contours[number].points[index].at.to_vec2() * *weight
                    })
                    .sum::<Vec2>()
                    .to_point();
            }
            let chain = Chain::new(contour);
            // A chain holds its own master's smooth marks.
            let chains = Vec::from_iter(parts.iter().map(|part| Chain::new(&part.1[number])));
            for join in chain.joins() {
                let measure =
                    |((drawing, contours, _), own): (&(&Drawing, Vec<Contour>, f64), &Chain)| {
                        let join = own.join_at(chain.segments[join].ordinal)?;
                        Some(Join::measure(
                            own,
                            join,
                            &contours[number].points,
                            drawing.marked,
                            self.em,
                        ))
                    };
                let ends: Vec<Join> = parts.iter().zip(&chains).filter_map(measure).collect();
                let at_masters = ends.iter().map(|end| end.meeting.offset()).fold(0.0, f64::max);
                if ends.iter().all(|end| end.looks_smooth)
                    && ends.iter().any(|end| end.kind.is_smooth())
                    && halfway_kink::exceeds(
                        at_masters,
                        chain.meeting(join, &contour.points),
                        self.em,
                    )
                {
                    kinks.push(chain.node(join, &contour.points));
                    kinked_nodes
                        .push(NodeId { contour: number, ordinal: chain.segments[join].ordinal });
                }
            }
        }
        let component = |(number, own): (usize, &Component)| {
            let mut sum = [0.0; 6];
            for (drawing, _, weight) in &parts {
                let alike = drawing.components.get(number).filter(|other| other.base == own.base);
                let terms = alike.unwrap_or(own).transform.as_coeffs();
                sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * term);
            }
            Component::new(&own.base, Affine::new(sum))
        };
        Some(Instance {
            contours,
            kinks,
            kinked_nodes,
            components: chosen.components.iter().enumerate().map(component).collect(),
            advance: parts.iter().map(|(drawing, _, weight)| drawing.advance * weight).sum(),
        })
    }
}
