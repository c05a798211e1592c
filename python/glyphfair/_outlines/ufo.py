"""The glyphs and contours of ufoLib2, defcon and fontParts."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..errors import UnsupportedError
from ..values import XY, Point
from .base import Outline, Sources, relist, spelt, unwrapped


class UfoOutline(Outline):
    """It is its own point pen, so anything with `drawPoints` can be read."""

    def __init__(self, glyph: Any) -> None:
        self._glyph = unwrapped(glyph) if _is_defcon(unwrapped(glyph)) else glyph
        is_contour = hasattr(glyph, "points") or hasattr(glyph, "insertPoint")
        owner = getattr(glyph, "glyph", None) if is_contour else glyph
        super().__init__(getattr(owner, "name", None))
        self._referred = set(_strings(getattr(owner, "lib", {})))
        self._keeps_contour = is_contour
        glyph.drawPoints(self)
        try:
            self._stored = [self._glyph] if is_contour else list(self._glyph)
            self.objects = [list(_points(own)) for own in self._stored]
        except TypeError:
            self._stored = []

    def beginPath(self, identifier: str | None = None, **_: object) -> None:
        # Keeping one point keeps its contour.
        if self._keeps_contour or identifier in self._referred:
            self.named.add((len(self.contours), 0))
        self.contours.append([])

    def addPoint(
        self, pt: XY, segmentType: str | None = None, smooth: bool = False, name: str | None = None,
        identifier: str | None = None, **_: object,
    ) -> None:
        if name or identifier in self._referred:
            self.named.add((len(self.contours) - 1, len(self.contours[-1])))
        self.contours[-1].append(Point(self._coordinates(pt), segmentType, bool(smooth)))

    def endPath(self) -> None:
        """A contour is whole once its last point is added."""

    def addComponent(self, *_: object, **__: object) -> None:
        """Components are measured in their own glyphs."""

    def check_writable(self, adds_or_removes_points: bool) -> None:
        held = [[(getattr(point, "x", None), getattr(point, "y", None)) for point in own] for own in self.objects]
        kind = type(self._glyph).__name__
        if held != [[point.at for point in contour] for contour in self.contours]:
            raise UnsupportedError(f"a {kind} cannot be changed: the points that it holds are not those that it draws", glyph=self.name)
        if adds_or_removes_points and not all(_is_defcon(own) or isinstance(_points(own), list) for own in self._stored):
            raise UnsupportedError(f"points cannot be added to a {kind}, or removed from it", glyph=self.name)

    def write(self, contours: list[list[Point]], sources: Sources) -> None:
        for number, stored in enumerate(self._stored):
            old, new = self.contours[number], contours[number]
            if new and (new != old or sources[number] != list(range(len(old)))):
                self._write_contour(number, stored, new, sources[number])
        for number in reversed(range(len(self._stored))):
            if self.contours[number] and not contours[number]:
                self._remove_contour(number)

    def _write_contour(self, number: int, stored: Any, new: list[Point], sources: list[int | None]) -> None:
        old, objects, points = self.contours[number], self.objects[number], []
        for now, source in zip(new, sources):
            if source is None:
                x, y = spelt(now.at)
                points.append(stored.pointClass((x, y), now.type, now.smooth) if _is_defcon(stored) else type(objects[0])(x, y, *now[1:]))
                continue
            point, was = objects[source], old[source]
            if was.at != now.at:
                point.x, point.y = spelt(now.at)
            if was.smooth != now.smooth:
                point.smooth = now.smooth
            if was.type != now.type:
                setattr(point, "segmentType" if _is_defcon(stored) else "type", now.type)
            points.append(point)
        if _is_defcon(stored):
            relist(objects, points, lambda index: stored.removePoint(objects[index]), stored.insertPoint)
            # The points of defcon tell nobody when they move.
            stored.destroyAllRepresentations()
            stored.postNotification("Contour.PointsChanged")
            stored.dirty = True
        elif sources != list(range(len(old))):
            _points(stored)[:] = points

    def _remove_contour(self, number: int) -> None:
        if _is_defcon(self._glyph):
            self._glyph.removeContour(self._stored[number])
        else:
            del self._glyph.contours[number]


def _is_defcon(value: object) -> bool:
    return hasattr(type(value), "postNotification")


def _points(contour: Any) -> Any:
    return getattr(contour, "points", contour)


def _strings(value: Any) -> Iterator[str]:
    """Every key and string in a lib."""
    if isinstance(value, str):
        yield value
    elif hasattr(value, "items"):
        yield from _strings(list(value.items()))
    elif isinstance(value, (list, tuple)):
        for item in value:
            yield from _strings(item)
