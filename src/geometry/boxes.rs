//! Finds the segments near a place without looking at them all.

use kurbo::{CubicBez, ParamCurveExtrema, Point, Rect};
use smallvec::{SmallVec, smallvec};

/// How many boxes share one box above them. Segments that follow each other lie near each other, so
/// runs of them make tight boxes with no sorting.
const FAN: usize = 6;

/// Bounding boxes, and boxes around runs of them.
pub(crate) struct BoxTree {
    /// Level by level: the given boxes first, and the fewest last.
    nodes: Vec<Node>,
    /// Where each level begins, and where the last one ends.
    starts: SmallVec<[usize; 6]>,
}

#[derive(Clone, Copy)]
struct Node {
    extent: Rect,
    /// How far what it holds may have moved.
    play: f64,
}

impl BoxTree {
    pub fn new(boxes: impl ExactSizeIterator<Item = Rect>) -> Self {
        let mut nodes = Vec::with_capacity(boxes.len() + boxes.len() / (FAN - 1) + 4);
        nodes.extend(boxes.map(|extent| Node { extent, play: 0.0 }));
        let mut starts: SmallVec<[usize; 6]> = smallvec![0, nodes.len()];
        while let [.., start, end] = starts[..]
            && end - start > 2 * FAN
        {
            for first in (start..end).step_by(FAN) {
                let run = &nodes[first..end.min(first + FAN)];
                let extent = run.iter().fold(run[0].extent, |sum, next| union(sum, next.extent));
                nodes.push(Node { extent, play: 0.0 });
            }
            starts.push(nodes.len());
        }
        Self { nodes, starts }
    }

    pub fn get(&self, index: usize) -> Rect {
        self.nodes[index].extent
    }

    pub fn play(&self, index: usize) -> f64 {
        self.nodes[index].play
    }

    /// Notes that what a box holds may have moved by `play`.
    pub fn set_play(&mut self, mut index: usize, play: f64) {
        self.nodes[index].play = play;
        for start in &self.starts[1..self.starts.len() - 1] {
            index /= FAN;
            let above = &mut self.nodes[start + index];
            above.play = above.play.max(play);
        }
    }

    /// Visits each box that overlaps `region` once it has grown by `reach` times its play, in order. A
    /// visit may shrink the region.
    pub fn search(&self, mut region: Rect, reach: f64, mut visit: impl FnMut(usize, &mut Rect)) {
        let top = self.starts.len() - 2;
        self.descend(top, 0..2 * FAN, &mut region, reach, &mut visit);
    }

    fn descend(
        &self,
        level: usize,
        run: std::ops::Range<usize>,
        region: &mut Rect,
        reach: f64,
        visit: &mut impl FnMut(usize, &mut Rect),
    ) {
        let (start, end) = (self.starts[level], self.starts[level + 1]);
        for (index, item) in
            (run.start..).zip(&self.nodes[start + run.start..end.min(start + run.end)])
        {
            match level {
                _ if apart(item.extent, *region) > reach * item.play => {}
                0 => visit(index, region),
                _ => self.descend(level - 1, index * FAN..(index + 1) * FAN, region, reach, visit),
            }
        }
    }
}

/// How far apart two boxes are along the axis that parts them most. Negative if they overlap.
#[inline]
pub(crate) fn apart(a: Rect, b: Rect) -> f64 {
    let high = |a, b| if a > b { a } else { b };
    high(high(a.x0 - b.x1, b.x0 - a.x1), high(a.y0 - b.y1, b.y0 - a.y1))
}

/// `Rect::union`, without its care for NaN, which costs more than the rest.
#[inline]
pub(crate) fn union(a: Rect, b: Rect) -> Rect {
    let (low, high) = (|a, b| if a < b { a } else { b }, |a, b| if a > b { a } else { b });
    Rect::new(low(a.x0, b.x0), low(a.y0, b.y0), high(a.x1, b.x1), high(a.y1, b.y1))
}

/// `Rect::union_pt`, likewise.
#[inline]
pub(crate) fn including(extent: Rect, point: Point) -> Rect {
    union(extent, Rect::new(point.x, point.y, point.x, point.y))
}

/// The exact bounding box. Most segments of a font stay between their ends, and need no solving.
#[inline]
pub(crate) fn bounds(curve: &CubicBez) -> Rect {
    let CubicBez { p0, p1, p2, p3 } = *curve;
    let ends = including(Rect::new(p0.x, p0.y, p0.x, p0.y), p3);
    if including(including(ends, p1), p2) == ends { ends } else { curve.bounding_box() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_finds_what_looking_at_every_box_finds() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut any = || {
            let [x, y, width, height] = [900.0, 900.0, 99.0, 99.0].map(|most| most * random.f64());
            Rect::from_origin_size((x, y), (width, height))
        };
        let boxes: Vec<Rect> = (0..500).map(|_| any()).collect();
        let mut tree = BoxTree::new(boxes.iter().copied());
        let play = |index: usize| (index % 50) as f64;
        (0..500).for_each(|index| tree.set_play(index, play(index)));
        for region in (0..50).map(|_| any()) {
            let mut found = Vec::new();
            tree.search(region, 2.0, |index, _| found.push(index));
            let reached = |index: usize| boxes[index].inflate(2.0 * play(index), 2.0 * play(index));
            assert!(
                found.into_iter().eq((0..500).filter(|&index| reached(index).overlaps(region)))
            );
        }
    }
}
