"""What glyphfair reports. Masters, contours and points are counted from 0, and fields may be added."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from .errors import Error

XY = tuple[float, float]
#: A contour, and how many of its segments come before the node. It is the same after every change but tidying.
NodeId = tuple[int, int]


class Point(NamedTuple):
    """A node or a handle, as a point pen is given it."""

    at: XY
    type: str | None
    smooth: bool


@dataclass(frozen=True)
class Component:
    base: str
    transformation: tuple[float, ...]


@dataclass(frozen=True)
class Anchor:
    name: str
    at: XY


@dataclass(frozen=True)
class Master:
    """A place in a family's design space. A lone font has one, with no name."""

    name: str
    location: dict[str, float]


@dataclass(frozen=True)
class Drawing:
    """A glyph in one master."""

    master: Master
    contours: list[list[Point]]
    advance: float
    components: list[Component]
    anchors: list[Anchor]


@dataclass(frozen=True)
class Node:
    id: NodeId
    point: int
    at: XY
    #: corner, retracted, kink, tangent, flat, inflection or curve.
    kind: str
    is_continuous: bool
    #: In and out: one over the radius, positive in a left turn. A retracted handle has none.
    curvatures: tuple[float | None, float | None]


@dataclass(frozen=True)
class Finding:
    rule: str
    message: str
    master: int
    #: For a finding halfway between two masters, the second.
    other_master: int | None
    node: NodeId
    contour: int
    point: int
    at: XY
    curvatures: XY
    #: In degrees.
    turn: float
    visibility: float


@dataclass(frozen=True)
class Moved:
    master: int
    contour: int
    point: int
    before: XY
    after: XY


@dataclass(frozen=True)
class LeftJoin:
    """A join that smoothing left. The reasons and harms are those of the command's JSON."""

    reason: str
    harm: str | None
    message: str
    master: int
    other_master: int | None
    node: NodeId
    contour: int
    point: int
    at: XY


@dataclass(frozen=True)
class LeftFinding:
    """A finding that tidying left. The reasons and harms are those of the command's JSON."""

    #: As it is found in the tidied glyph.
    finding: Finding
    reason: str
    harm: str | None
    message: str


@dataclass(frozen=True)
class TidyReport:
    """What tidying did to a font. Each pair is before and after, over all masters."""

    #: The names of the glyphs that changed.
    changed: list[str]
    nodes: tuple[int, int]
    curve_joins: tuple[int, int]
    continuous: tuple[int, int]
    bumps: tuple[int, int] | None
    #: By rule.
    findings: dict[str, tuple[int, int]]
    #: How many findings were left, by rule and then by reason.
    left: dict[str, dict[str, int]]
    #: The farthest that any outline moved, in thousandths of an em.
    shift: float
    notes: list[str]
    #: Glyphs that could not be read or written. They are as they were.
    errors: list[Error]


@dataclass(frozen=True)
class Report:
    """What smoothing, tidying or an edit does to a glyph."""

    moved: list[Moved]
    left: list[LeftJoin]
    #: Whether quadratics are first raised to cubics, which adds points.
    is_raised: bool
    #: The farthest that the outline moves, in thousandths of an em.
    shift: float
    warnings: list[str]
    #: For an edit that settles for the nearest result, how far off that is.
    shortfall: str | None
    #: The findings that tidying left.
    left_findings: list[LeftFinding]
    adds_or_removes_points: bool
    #: Whether anything changes, if only a smooth mark.
    changed: bool
    #: The joins that were continuous or smooth before an edit, and had to give way.
    broken_joins: list[NodeId]
