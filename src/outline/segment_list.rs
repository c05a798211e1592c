//! All the contours of a drawing as one list of segments, for work that spans contours.

use std::ops::Range;

use kurbo::CubicBez;

use super::{Chain, Contour, ContourPoint, Form, Moves, NodePoints, PointId, Segment, Track};

/// How a drawing's points make segments. Points are numbered through all its contours, in order,
/// and so are segments. Join `k` is the node at the start of segment `k`.
#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub segments: Vec<Segment>,
    /// Each contour by itself, with its own numbering.
    pub chains: Vec<Chain>,
    /// The contour of each segment.
    contours: Vec<u32>,
    /// Where each contour's points and segments begin, and where the last one's end.
    first_points: Vec<usize>,
    first_segments: Vec<usize>,
    /// For each point, the segment that has it as a handle or starts at it.
    owners: Vec<Option<u32>>,
    /// Stored points that lie on a node, each with the point that stands for that node.
    duplicates: Vec<(usize, usize)>,
}

impl Outline {
    /// Also returns the points, in the outline's numbering.
    pub fn of<'a>(
        contours: impl Iterator<Item = &'a Contour> + Clone,
    ) -> (Self, Vec<ContourPoint>) {
        let count = contours.clone().map(|contour| contour.points.len()).sum();
        let chains: Vec<Chain> = contours.clone().map(Chain::new).collect();
        let length = chains.iter().map(Chain::len).sum();
        let (mut points, mut owners) = (Vec::with_capacity(count), vec![None; count]);
        let (mut segments, mut homes) = (Vec::with_capacity(length), Vec::with_capacity(length));
        let [mut first_points, mut first_segments] = [(); 2].map(|()| {
            let mut firsts = Vec::with_capacity(chains.len() + 1);
            firsts.push(0);
            firsts
        });
        let mut duplicates = Vec::new();
        for (contour, (stored, chain)) in contours.zip(&chains).enumerate() {
            let first = points.len();
            let node = |node: NodePoints| NodePoints(node.0 + first, node.1 + first);
            for segment in &chain.segments {
                let (start, end) = (node(segment.start), node(segment.end));
                let handles = segment.handles.map(|handle| handle + first);
                let segment = Segment { start, handles, end, ..*segment };
                for &point in segment.start.stored().iter().chain(segment.off_curves()) {
                    owners[point] = Some(segments.len() as u32);
                }
                segments.push(segment);
                homes.push(contour as u32);
            }
            duplicates
                .extend(chain.duplicates.iter().map(|&(copy, node)| (copy + first, node + first)));
            points.extend_from_slice(&stored.points);
            first_points.push(points.len());
            first_segments.push(segments.len());
        }
        let contours = homes;
        (
            Self { segments, chains, contours, first_points, first_segments, owners, duplicates },
            points,
        )
    }

    pub fn contour_of(&self, segment: usize) -> usize {
        self.contours[segment] as usize
    }

    /// Ascending `segments`, a contour at a time.
    pub fn by_contour<'s>(&self, segments: &'s [usize]) -> impl Iterator<Item = &'s [usize]> {
        segments.chunk_by(|&a, &b| self.contour_of(a) == self.contour_of(b))
    }

    /// Names `point`, if this is the outline of a glyph's `drawing`.
    pub fn point_id(&self, drawing: usize, point: usize) -> PointId {
        let contour = self.first_points.partition_point(|&first| first <= point) - 1;
        let [drawing, contour, point] =
            [drawing, contour, point - self.first_points[contour]].map(|it| it as u32);
        PointId { drawing, contour, point }
    }

    pub fn points_of(&self, contour: usize) -> Range<usize> {
        self.first_points[contour]..self.first_points[contour + 1]
    }

    pub fn segments_of(&self, contour: usize) -> Range<usize> {
        self.first_segments[contour]..self.first_segments[contour + 1]
    }

    /// An open contour has no join at its start.
    pub fn joins_of(&self, contour: usize) -> Range<usize> {
        let Range { start, end } = self.segments_of(contour);
        end.min(start + usize::from(!self.chains[contour].closed))..end
    }

    /// The segment that leads to `segment`, unless an open contour starts there.
    #[inline]
    pub fn before(&self, segment: usize) -> Option<usize> {
        let contour = self.contour_of(segment);
        match segment > self.first_segments[contour] {
            true => Some(segment - 1),
            false => self.chains[contour].closed.then(|| self.first_segments[contour + 1] - 1),
        }
    }

    /// The segment that follows `segment`, unless an open contour ends there.
    #[inline]
    pub fn after(&self, segment: usize) -> Option<usize> {
        let contour = self.contour_of(segment);
        match segment + 1 < self.first_segments[contour + 1] {
            true => Some(segment + 1),
            false => self.chains[contour].closed.then(|| self.first_segments[contour]),
        }
    }

    /// The segments before and after `segment`. At an open end, it stands for the missing one.
    pub fn neighbours(&self, segment: usize) -> [usize; 2] {
        [self.before(segment).unwrap_or(segment), self.after(segment).unwrap_or(segment)]
    }

    /// `segment`, with all that implied nodes join it to.
    pub fn between_stored_nodes(&self, segment: usize) -> Range<usize> {
        let Range { start, end } = self.segments_of(self.contour_of(segment));
        let is_stored = |&other: &usize| self.segments[other].start.stored().is_some();
        (start..=segment).rfind(is_stored).unwrap_or(start)
            ..(segment + 1..end).find(is_stored).unwrap_or(end)
    }

    /// The joins at the start and the end of `segment`, where there are any.
    pub fn ends(&self, segment: usize) -> [Option<usize>; 2] {
        [self.before(segment).map(|_| segment), self.after(segment)]
    }

    /// The segments that meet at `join`. The start of an open contour has its one segment twice.
    pub fn sides(&self, join: usize) -> [&Segment; 2] {
        [&self.segments[self.before(join).unwrap_or(join)], &self.segments[join]]
    }

    /// The joins at both ends of the `reach` segments on each side of `join`, each once.
    pub fn joins_around(&self, join: usize, reach: usize) -> impl Iterator<Item = usize> + use<> {
        let (contour, first) = (self.contour_of(join), join - self.local(join));
        self.chains[contour].joins_around(join - first, reach).map(move |near| first + near)
    }

    /// Whether a quadratic lies on either side of `join`.
    pub fn is_quadratic_at(&self, join: usize) -> bool {
        self.sides(join).iter().any(|side| side.form == Form::Quadratic)
    }

    /// The segment that has `point` as a handle, or starts at it.
    pub fn owner(&self, point: usize) -> Option<usize> {
        self.owners[point].map(|segment| segment as usize)
    }

    pub fn is_duplicate(&self, point: usize) -> bool {
        self.duplicates.iter().any(|&(duplicate, _)| duplicate == point)
    }

    pub fn duplicates_of(&self, node: Option<usize>) -> impl Iterator<Item = usize> {
        self.duplicates.iter().filter(move |pair| Some(pair.1) == node).map(|pair| pair.0)
    }

    /// Has the duplicates of each moved node follow it from their `old` places.
    pub fn add_duplicates(&self, moves: &mut Moves, old: &[ContourPoint]) {
        for &(duplicate, node) in &self.duplicates {
            if let Some(&(_, at)) = moves.0.iter().find(|moved| moved.0 == node)
                && !moves.contains(duplicate)
            {
                moves.0.push((duplicate, at + (old[duplicate].at - old[node].at)));
            }
        }
    }

    /// Visits the segments that change when `point` moves.
    #[inline]
    pub fn each_shaped_by(&self, point: usize, mut visit: impl FnMut(usize)) {
        let Some(owner) = self.owner(point) else { return };
        let Segment { start, end, .. } = self.segments[owner];
        let is_in = |node: NodePoints| node.0 == point || node.1 == point;
        let uses = |near: &usize| self.segments[*near].uses(point);
        if is_in(start)
            && let Some(before) = self.before(owner).filter(uses)
        {
            visit(before);
        }
        visit(owner);
        if is_in(end)
            && let Some(after) = self.after(owner).filter(uses)
        {
            visit(after);
        }
    }

    pub fn curves(&self, points: &[ContourPoint]) -> Vec<CubicBez> {
        self.segments.iter().map(|segment| segment.curve(points)).collect()
    }

    /// One contour, with its own numbering.
    pub fn track<'a>(&'a self, contour: usize, points: &'a [ContourPoint]) -> Track<'a> {
        (&self.chains[contour], &points[self.points_of(contour)])
    }

    /// The number that a segment or a join has within its contour.
    pub fn local(&self, segment: usize) -> usize {
        segment - self.first_segments[self.contour_of(segment)]
    }

    /// The join at the start of the segment `ordinal` of `contour`. Masters are matched by this.
    pub fn join_at(&self, contour: usize, ordinal: usize) -> Option<usize> {
        Some(self.first_segments[contour] + self.chains[contour].join_at(ordinal)?)
    }
}
