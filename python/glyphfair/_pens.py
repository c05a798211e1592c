"""Points out of, and back into, the glyphs of ufoLib2, defcon and fontParts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, Optional, Protocol

from .errors import MalformedError
from .values import XY, Point

#: For each contour and point, the recorded point that it is. One that was added has none.
Sources = list[list[Optional[int]]]


class GlyphObject(Protocol):
    """A glyph of ufoLib2, defcon or fontParts."""

    def drawPoints(self, pen: Any, /) -> None: ...


class Recording:
    """A point pen that keeps a glyph's contours, with their names and identifiers."""

    def __init__(self, glyph: GlyphObject) -> None:
        self.glyph: Any = glyph
        self.contours: list[list[Point]] = []
        self._identifiers: list[str | None] = []
        self._labels: list[list[dict[str, str | None]]] = []
        if not hasattr(glyph, "drawPoints"):
            raise MalformedError(f"a {type(glyph).__name__} is not a glyph of ufoLib2, defcon or fontParts")
        glyph.drawPoints(self)

    def beginPath(self, identifier: str | None = None, **_: object) -> None:
        self.contours.append([])
        self._identifiers.append(identifier)
        self._labels.append([])

    def addPoint(
        self, pt: XY, segmentType: str | None = None, smooth: bool = False, name: str | None = None,
        identifier: str | None = None, **_: object,
    ) -> None:
        try:
            at = (float(pt[0]), float(pt[1]))
        except (TypeError, ValueError, OverflowError) as error:
            raise MalformedError(f"the point {pt!r} is not two numbers", glyph=getattr(self.glyph, "name", None)) from error
        self.contours[-1].append(Point(at, segmentType, bool(smooth)))
        self._labels[-1].append({"name": name, "identifier": identifier})

    def endPath(self) -> None:
        """A contour is whole once its last point is added."""

    def addComponent(self, *_: object, **__: object) -> None:
        """Components are measured in their own glyphs."""

    @property
    def has_marks(self) -> bool:
        return any(point.smooth for contour in self.contours for point in contour)

    @property
    def named(self) -> list[tuple[int, int]]:
        """The contour and number of each point that has a name, or whose identifier the glyph's lib refers to."""
        referred = set(_strings(getattr(self.glyph, "lib", {})))
        named = [
            (contour, point) for contour, labels in enumerate(self._labels) for point, label in enumerate(labels)
            if label["name"] or label["identifier"] in referred
        ]
        # Keeping one point keeps its contour.
        return named + [(contour, 0) for contour, own in enumerate(self._identifiers) if own in referred and self.contours[contour]]

    def write(self, contours: list[list[Point]], sources: Sources) -> None:
        """Gives the glyph these contours."""
        if _types(contours) == _types(self.contours) and all(own == list(range(len(own))) for own in sources):
            self._move_points(contours)
        else:
            self._redraw(contours, sources)

    def _move_points(self, contours: list[list[Point]]) -> None:
        # The objects stay, so an editor keeps its selection.
        for stored, old, new in zip(self.glyph, self.contours, contours):
            for point, was, now in zip(getattr(stored, "points", stored), old, new):
                if was.at != now.at:
                    point.x, point.y = _spelt(now.at)
                if was.smooth != now.smooth:
                    point.smooth = now.smooth
            # The points of defcon tell nobody when they move.
            if old != new and hasattr(type(stored), "postNotification"):
                stored.destroyAllRepresentations()
                stored.postNotification("Contour.PointsChanged")
                stored.dirty = True

    def _redraw(self, contours: list[list[Point]], sources: Sources) -> None:
        self.glyph.clearContours()
        pen = self.glyph.getPointPen()
        for number, contour in enumerate(contours):
            if self.contours[number] and not contour:
                continue
            pen.beginPath(identifier=self._identifiers[number])
            for point, source in zip(contour, sources[number]):
                pen.addPoint(_spelt(point.at), point.type, point.smooth, **({} if source is None else self._labels[number][source]))
            pen.endPath()


def _strings(value: Any) -> Iterator[str]:
    """Every key and string in a lib."""
    if isinstance(value, str):
        yield value
    elif hasattr(value, "items"):
        yield from _strings(list(value.items()))
    elif isinstance(value, (list, tuple)):
        for item in value:
            yield from _strings(item)


def _types(contours: Iterable[list[Point]]) -> list[list[str | None]]:
    return [[point.type for point in contour] for contour in contours]


def _spelt(at: XY) -> XY:
    """Whole numbers are stored as integers, so that a saved glif spells them as before."""
    x, y = (int(value) if value.is_integer() else value for value in at)
    return x, y
