"""What the outlines of all libraries have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, ClassVar, NamedTuple, Optional

from ..errors import MalformedError
from ..values import XY, Point

#: A contour, and a point's number in it.
Place = tuple[int, int]
#: For each contour and point, the old point that it is. One that was added has none.
Sources = list[list[Optional[int]]]
#: For each shape that hints count, the contour that it is.
Shapes = list[Optional[int]]
#: Gives the numbers that now mean what some numbers meant.
Renumbering = Callable[[Shapes, list[int]], list[int]]
#: The ends of a hint of Glyphs: the keys that give each as numbers, with the attributes that give it as a node.
HINT_ENDS = {"origin": "originNode", "target": "targetNode", "other1": "otherNode1", "other2": "otherNode2"}


class References(NamedTuple):
    """What may refer to a glyph's points. The code that reads files decides which points that keeps."""

    glyph: str
    #: Each end of a hint, with the hint's type.
    numbered: list[tuple[Shapes, str, list[int]]]
    #: Each with its contour, and its point unless it is the contour's own.
    identifiers: list[tuple[int, int | None, str]]
    #: The keys and values of the glyph's lib.
    texts: list[str]


class Composition(NamedTuple):
    """What a glyph holds besides contours. It is only read, so that the outline stays on it."""

    #: Each base glyph, with its transformation.
    components: list[tuple[str, list[float]]]
    anchors: list[tuple[str, XY]]


class Outline(ABC):
    """The contours of one glyph object, as they were when it was read."""

    #: Whether closed contours list their first node last.
    starts_last: ClassVar[bool] = False
    #: Whether only tidying may raise its quadratics to cubics.
    keeps_quadratics: ClassVar[bool] = False

    def __init__(self, name: str | None) -> None:
        self.name = name
        self.contours: list[list[Point]] = []
        #: The library's own objects for those points.
        self.objects: list[list[Any]] = []
        self.references = References(str(name or ""), [], [], [])
        self.composition = Composition([], [])
        #: The grid of its Glyphs font, with its subdivisions.
        self.grid: XY | None = None
        #: Other points that are never removed.
        self.named: set[Place] = set()
        #: Nodes that end a segment which something refers to as a whole.
        self.named_segments: set[Place] = set()
        #: Points that must not move.
        self.locked: set[Place] = set()

    @property
    def has_marks(self) -> bool:
        return any(point.smooth for contour in self.contours for point in contour)

    def places(self, contour: int | None = None) -> set[Place]:
        """Those of all its points, or of one contour's."""
        numbers = range(len(self.contours)) if contour is None else [contour]
        return {(number, point) for number in numbers for point in range(len(self.contours[number]))}

    def find(self, point: object) -> Place | None:
        """Where one of the library's point objects is. Equal points are not the same point."""
        wanted = unwrapped(point)
        places = ((number, index) for number, own in enumerate(self.objects) for index, one in enumerate(own) if unwrapped(one) is wanted)
        return next(places, None)

    def check_writable(self, adds_or_removes_points: bool) -> None:
        """Raises an Error if `write` would go wrong."""

    @abstractmethod
    def write(self, contours: list[list[Point]], sources: Sources) -> None:
        """Gives the glyph these contours. The points that stay remain the same objects."""

    @abstractmethod
    def reorder(self, order: list[int]) -> None:
        """After `write`, has the contours with these old numbers take each other's places, so as to come in this order."""

    @abstractmethod
    def renumber(self, renumbered: Renumbering) -> None:
        """Keeps its hints on their points, after `write`."""

    def _add_anchor(self, name: object, at: Any) -> None:
        # One with no place lies on nothing.
        with suppress(MalformedError):
            self.composition.anchors.append((str(name or ""), self._coordinates(at)))

    def _coordinates(self, at: Any) -> XY:
        try:
            return float(at[0]), float(at[1])
        except (TypeError, ValueError, OverflowError) as error:
            raise MalformedError(f"the point {at!r} is not two numbers", glyph=self.name) from error


def are_numbers(end: object) -> bool:
    """Whether this end of a hint names points. A word, such as `down` or `lsb`, does not."""
    return isinstance(end, (list, tuple)) and all(isinstance(number, int) and 0 <= number < 2**32 for number in end)


def unwrapped(value: Any) -> Any:
    """The defcon object inside a fontParts one. fontParts makes a new wrapper each time it is asked."""
    return value.naked() if hasattr(value, "naked") else value


def relist(old: Sequence[Any], new: Sequence[Any], remove: Callable[[int], object], insert: Callable[[int, Any], object]) -> None:
    """Makes a list of the `old` objects hold the `new` ones, and leaves in it those that are in order."""
    numbers = {id(item): number for number, item in enumerate(new)}
    staying: list[int] = []
    # From the end, since a contour that starts elsewhere has had its first few points moved there.
    for index in reversed(range(len(old))):
        number = numbers.get(id(old[index]))
        if number is None or (staying and number > staying[-1]):
            remove(index)
        else:
            staying.append(number)
    for number in sorted(set(range(len(new))) - set(staying)):
        insert(number, new[number])


def spelt(at: XY) -> XY:
    """Whole numbers are stored as integers, so that a saved file spells them as before."""
    x, y = (int(value) if value.is_integer() else value for value in at)
    return x, y
