"""The glyphs and contours of ufoLib2, defcon and fontParts."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

from .. import _native
from ..errors import UnsupportedError
from ..values import XY, Point
from .base import HINT_ENDS, Outline, Renumbering, Shapes, Sources, are_numbers, relist, spelt, unwrapped

#: What glyphsLib keeps in a glyph's lib by the numbers of shapes and points.
HINTS = "com.schriftgestaltung.hints"
SHAPE_ORDER = "com.schriftgestaltung.Glyphs.shapeOrder"
NODE_USER_DATA = re.compile(r"(com\.schriftgestaltung\.Glyphs\.nodeUserData)\.([0-9]{1,9})\.([0-9]{1,9})")


class UfoOutline(Outline):
    """It is its own point pen, so anything with `drawPoints` can be read."""

    def __init__(self, glyph: Any) -> None:
        self._glyph = unwrapped(glyph) if _is_defcon(unwrapped(glyph)) else glyph
        is_contour = hasattr(glyph, "points") or hasattr(glyph, "insertPoint")
        owner = getattr(glyph, "glyph", None) if is_contour else glyph
        super().__init__(getattr(owner, "name", None))
        self._lib = getattr(owner, "lib", {})
        self._keeps_contour = is_contour
        glyph.drawPoints(self)
        for anchor in getattr(owner, "anchors", ()):
            self._add_anchor(anchor.name, (anchor.x, anchor.y))
        try:
            self._stored = [self._glyph] if is_contour else list(self._glyph)
            self.objects = [list(_points(own)) for own in self._stored]
        except TypeError:
            self._stored = []
        if self.references.identifiers:
            self.references.texts.extend(_strings(self._lib))
        self._read_numbered([unwrapped(own) for own in owner] if is_contour and owner is not None else None)

    def _read_numbered(self, siblings: list[Any] | None) -> None:
        """`siblings` are all the contours of the glyph, if only one of them is worked on."""
        own: Shapes = list(range(len(self.contours)))
        if siblings is not None:
            own = [0 if other is unwrapped(self._glyph) else None for other in siblings]
        order = self._lib.get(SHAPE_ORDER)
        self._order = order if isinstance(order, str) else None
        self._paths = own
        self._shapes = [None if number is None else own[number] for number in _native.shapes_of_ufo(self._order, len(own))]
        hints = self._lib.get(HINTS)
        self._hints = [hint for hint in hints if hasattr(hint, "get")] if isinstance(hints, (list, tuple)) else []
        for hint in self._hints:
            ends = filter(are_numbers, map(hint.get, HINT_ENDS))
            self.references.numbered.extend((self._shapes, str(hint.get("type", "")), list(end)) for end in ends)
        self._user_data = [found for key in list(self._lib.keys()) if (found := NODE_USER_DATA.fullmatch(str(key)))]
        self.references.numbered.extend((own, "", [int(found[2]), int(found[3])]) for found in self._user_data)

    def beginPath(self, identifier: str | None = None, **_: object) -> None:
        # Keeping one point keeps its contour.
        if self._keeps_contour:
            self.named.add((len(self.contours), 0))
        if identifier is not None:
            self.references.identifiers.append((len(self.contours), None, str(identifier)))
        self.contours.append([])

    def addPoint(
        self, pt: XY, segmentType: str | None = None, smooth: bool = False, name: str | None = None,
        identifier: str | None = None, **_: object,
    ) -> None:
        place = len(self.contours) - 1, len(self.contours[-1])
        if name:
            self.named.add(place)
        if identifier is not None:
            self.references.identifiers.append((*place, str(identifier)))
        self.contours[-1].append(Point(self._coordinates(pt), segmentType, bool(smooth)))

    def endPath(self) -> None:
        """A contour is whole once its last point is added."""

    def addComponent(self, baseGlyphName: str, transformation: Iterable[float], *_: object, **__: object) -> None:
        self.composition.components.append((str(baseGlyphName), list(transformation)))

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
        removed = {number for number, new in enumerate(contours) if self.contours[number] and not new}
        if removed and self._order:
            self._lib[SHAPE_ORDER] = "".join(sign for sign, number in zip(self._order, self._shapes) if number not in removed)

    def reorder(self, order: list[int]) -> None:
        wanted = iter([self._stored[number] for number in order])
        moving = {id(self._stored[number]) for number in order}
        contours = [next(wanted) if id(own) in moving else own for own in self._glyph]
        if _is_defcon(self._glyph):
            old = list(self._glyph)
            relist(old, contours, lambda index: self._glyph.removeContour(old[index]), self._glyph.insertContour)
        else:
            self._glyph.contours[:] = contours

    def renumber(self, renumbered: Renumbering) -> None:
        # Whole values are replaced, since defcon notices no other change, and copies of a glyph may share them.
        ends = [{key: renumbered(self._shapes, hint[key]) for key in HINT_ENDS if are_numbers(hint.get(key))} for hint in self._hints]
        if any(list(hint[key]) != end for hint, own in zip(self._hints, ends) for key, end in own.items()):
            self._lib[HINTS] = [{**hint, **own} for hint, own in zip(self._hints, ends)]
        keys = {found[0]: ".".join(map(str, [found[1], *renumbered(self._paths, [int(found[2]), int(found[3])])])) for found in self._user_data}
        for key, value in {new: self._lib.pop(old) for old, new in keys.items() if old != new}.items():
            self._lib[key] = value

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
    """Every key, string and number in a lib."""
    if isinstance(value, (str, int, float)):
        yield str(value)
    elif hasattr(value, "items"):
        yield from _strings(list(value.items()))
    elif isinstance(value, (list, tuple)):
        for item in value:
            yield from _strings(item)
