//! Finds the segments near a place without looking at them all.

use kurbo::{Point, Rect};

/// How many boxes share one box above them. Segments that follow each other lie near each other, so
/// runs of them make tight boxes with no sorting.
const FAN: usize = 6;

/// Bounding boxes, and boxes around runs of them.
pub(crate) struct BoxTree {
    /// The given boxes first, and the fewest last.
    levels: Vec<Vec<Rect>>,
}

impl BoxTree {
    pub fn new(boxes: Vec<Rect>) -> Self {
        let mut levels = vec![boxes];
        while let Some(last) = levels.last().filter(|last| last.len() > 2 * FAN) {
            let around = |run: &[Rect]| run.iter().fold(run[0], |sum, next| union(sum, *next));
            levels.push(last.chunks(FAN).map(around).collect());
        }
        Self { levels }
    }

    pub fn get(&self, index: usize) -> Rect {
        self.levels[0][index]
    }

    /// Visits each box that overlaps `region`, in order. A visit may shrink the region.
    pub fn search(&self, mut region: Rect, mut visit: impl FnMut(usize, &mut Rect)) {
        let top = self.levels.len() - 1;
        self.descend(top, 0..self.levels[top].len(), &mut region, &mut visit);
    }

    fn descend(
        &self,
        level: usize,
        run: std::ops::Range<usize>,
        region: &mut Rect,
        visit: &mut impl FnMut(usize, &mut Rect),
    ) {
        for (index, own) in run.clone().zip(&self.levels[level][run]) {
            let is_apart = (own.x0 > region.x1)
                | (own.x1 < region.x0)
                | (own.y0 > region.y1)
                | (own.y1 < region.y0);
            match level {
                _ if is_apart => {}
                0 => visit(index, region),
                _ => {
                    let end = self.levels[level - 1].len().min((index + 1) * FAN);
                    self.descend(level - 1, index * FAN..end, region, visit);
                }
            }
        }
    }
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
        let tree = BoxTree::new(boxes.clone());
        for region in (0..50).map(|_| any()) {
            let mut found = Vec::new();
            tree.search(region, |index, _| found.push(index));
            assert!(found.into_iter().eq((0..500).filter(|&index| boxes[index].overlaps(region))));
        }
    }
}
