//! The harms, by name.

/// What fixing a join would have done to the drawing.
// The order is the guard's, and of several harms the last is reported, since that fix came nearest.
// Those after `HalfwayKink` are out of order, since the numbers are public. `Obstacle::or` ranks them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Harm {
    /// A join nearby would lose its continuity, bend another way, or get a larger jump.
    Neighbour,
    /// A corner would move, or another point that must stay.
    Corner,
    /// A node that looks smooth would get a kink.
    Kink,
    /// A level or upright tangent would tilt, or leave its line.
    Extreme,
    /// A symmetric contour or glyph would no longer be so, or one that is nearly so would get lopsided.
    Symmetry,
    /// A segment would change its direction of bend more often.
    Inflection,
    /// The contour's top, bottom, left or right would move.
    Extent,
    /// A point would travel far for a gain that nobody can see.
    Travel,
    /// The curve would get a sharp spot that it did not have.
    Spike,
    /// A small detail, such as a rounded tip, would change its character.
    Detail,
    /// A stroke would get thicker or thinner.
    Stroke,
    /// A gap would close, or the outline would cross itself.
    Gap,
    /// A kink would appear between masters.
    HalfwayKink,
    /// A run of quadratics would get a lump or a flat spot, and look faceted.
    Ripple,
    /// The curvature would rise and fall once more than it did.
    Bump,
    /// A recommended rule of `check` would find something new, such as a lump.
    Finding,
    /// A compiler would make other points of it: masters that no longer match, or an open corner
    /// that is no longer erased.
    Build,
    /// A curve would get rounder or more squarish.
    Tension,
    /// A curve would meet its corner at another angle.
    Terminal,
    /// One handle of a curve would get long, and the other short.
    Balance,
    /// A corner and the edge that it lies on would part, in the glyph or in a composite.
    Seam,
    /// The outline would move off an anchor that lies on it.
    Anchor,
    /// A piece that is drawn elsewhere too would no longer match there.
    Shared,
}

impl Harm {
    pub(crate) const ALL: [Self; 23] = [
        Self::Neighbour,
        Self::Corner,
        Self::Kink,
        Self::Extreme,
        Self::Symmetry,
        Self::Inflection,
        Self::Extent,
        Self::Travel,
        Self::Spike,
        Self::Detail,
        Self::Stroke,
        Self::Gap,
        Self::HalfwayKink,
        Self::Ripple,
        Self::Bump,
        Self::Finding,
        Self::Build,
        Self::Tension,
        Self::Terminal,
        Self::Balance,
        Self::Seam,
        Self::Anchor,
        Self::Shared,
    ];

    /// Those to a curve's character.
    pub(crate) const OF_CHARACTER: [Self; 3] = [Self::Tension, Self::Terminal, Self::Balance];

    /// Its name for programs, such as `stroke`.
    pub fn id(self) -> &'static str {
        self.names().0
    }

    /// Its key in JSON, and its words in text.
    pub(crate) fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Neighbour => ("neighbour", "would spoil a join nearby"),
            Self::Corner => ("corner", "would move a corner"),
            Self::Kink => ("kink", "would make a kink"),
            Self::Extreme => ("extreme", "would move an extreme"),
            Self::Symmetry => ("symmetry", "would break a symmetry"),
            Self::Inflection => ("inflection", "would add an inflection"),
            Self::Extent => ("extent", "would change a height or a width"),
            Self::Travel => ("travel", "would move points far for little"),
            Self::Spike => ("spike", "would make a sharp spot"),
            Self::Detail => ("detail", "would reshape a small detail"),
            Self::Stroke => ("stroke", "would change a stroke's thickness"),
            Self::Gap => ("gap", "would close a gap"),
            Self::HalfwayKink => ("halfway_kink", "would make a kink between masters"),
            Self::Ripple => ("ripple", "would make the curve ripple"),
            Self::Bump => ("bump", "would add a bump"),
            Self::Finding => ("finding", "would give check a new finding"),
            Self::Build => ("build", "would change how compilers build the glyph"),
            Self::Tension => ("tension", "would make a curve rounder or more squarish"),
            Self::Terminal => ("terminal", "would turn a curve at its corner"),
            Self::Balance => ("balance", "would unbalance a curve's handles"),
            Self::Seam => ("seam", "would open a seam"),
            Self::Anchor => ("anchor", "would move the outline off an anchor"),
            Self::Shared => ("shared", "would part a piece that letters share"),
        }
    }
}

impl std::fmt::Display for Harm {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.names().1)
    }
}
