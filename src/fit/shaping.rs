//! How the unknowns of a fit move the control points of a segment.

use std::ops::Range;

use kurbo::Vec2;

use super::freedom::Freedom;
use crate::outline::Segment;

/// An unknown, and how one unit of it moves each control point of a segment's cubic.
pub(super) type Influence = (usize, [Vec2; 4]);

/// Works that out once for each segment, since costs and demands all ask for it.
pub(super) struct Shaping<'a> {
    freedom: &'a Freedom,
    /// Each segment by its points, with its part of `influences`.
    known: Vec<([usize; 4], Range<usize>)>,
    influences: Vec<Influence>,
}

impl<'a> Shaping<'a> {
    pub fn new(freedom: &'a Freedom) -> Self {
        Self {
            freedom,
            known: Vec::with_capacity(16),
            influences: Vec::with_capacity(4 * freedom.count),
        }
    }

    /// By unknown, ascending.
    pub fn of(&mut self, segment: &Segment) -> &[Influence] {
        let own = self.find(segment);
        &self.influences[own]
    }

    pub fn of_both(&mut self, [first, second]: [&Segment; 2]) -> [&[Influence]; 2] {
        let (first, second) = (self.find(first), self.find(second));
        [&self.influences[first], &self.influences[second]]
    }

    fn find(&mut self, segment: &Segment) -> Range<usize> {
        let key = [segment.handles[0], segment.handles[1], segment.start.0, segment.start.1];
        if let Some((_, known)) = self.known.iter().find(|known| known.0 == key) {
            return known.clone();
        }
        let first = self.influences.len();
        for coordinate in self.freedom.coordinates.iter().filter(|own| segment.uses(own.point)) {
            let ([a, b, c, d], along) = (segment.weights(coordinate.point), coordinate.along);
            let controls = [along * a, along * b, along * c, along * d];
            match self.influences[first..].last_mut() {
                Some((last, sum)) if *last == coordinate.unknown => {
                    (0..4).for_each(|i| sum[i] += controls[i])
                }
                _ => self.influences.push((coordinate.unknown, controls)),
            }
        }
        self.known.push((key, first..self.influences.len()));
        first..self.influences.len()
    }
}
