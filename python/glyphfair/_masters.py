"""The glyph objects that are the masters of one glyph."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from . import _native
from ._outlines import GlyphObject, Outline, outline_of
from ._outlines.base import Sources
from .document import Change, Glyph
from .errors import Error, OptionError
from .values import XY, Point

Locations = Sequence[Mapping[str, float]]


class Masters:
    def __init__(
        self, glyphs: Iterable[GlyphObject], em: float, locations: Locations | None, marked: bool | None, rough: Iterable[XY]
    ) -> None:
        self.outlines = [outline_of(glyph) for glyph in glyphs]
        self._em, self._marked = em, marked
        self._locations = [{}] * len(self.outlines) if locations is None else locations
        if len(self._locations) != len(self.outlines) or any(own.keys() != self._locations[0].keys() for own in self._locations):
            raise OptionError("locations: give one for each glyph, all with the same axes")
        try:
            self.rough = [(x, y) for x, y in rough]
        except (TypeError, ValueError) as error:
            raise OptionError("rough: give a list of places, such as [(312, -205)]") from error

    @property
    def keeps_quadratics(self) -> bool:
        return any(outline.keeps_quadratics for outline in self.outlines)

    def glyph(self, contours: Sequence[list[list[Point]]] | None = None) -> Glyph:
        """As the solver takes it. `contours` has, for each master, other coordinates for the same points."""
        contours = [outline.contours for outline in self.outlines] if contours is None else contours
        drawings = [
            (
                f"master {number}", sorted(location.items()), _with_references(own, outline),
                outline.has_marks if self._marked is None else self._marked, outline.starts_last, outline.references,
                outline.composition,
            )
            for number, (outline, own, location) in enumerate(zip(self.outlines, contours, self._locations))
        ]
        grid = next((outline.grid for outline in self.outlines), None)
        try:
            return Glyph(_native.Glyph(self._em, drawings, self.rough, grid))
        except TypeError as error:
            raise OptionError(f"units_per_em, locations and rough take numbers, and marked a bool: {error}") from error
        except Error as error:
            error.glyph = next((outline.name for outline in self.outlines), None)
            raise

    def write(self, change: Change) -> Change:
        """Makes `change` in all the objects, or in none."""
        if not change.changed:
            return change
        for outline in self.outlines:
            outline.check_writable(change.adds_or_removes_points)
        old = self.glyph()._native if any(outline.references.numbered for outline in self.outlines) else None
        for master, (outline, drawing) in enumerate(zip(self.outlines, change.glyph.drawings)):
            order = [change.old_contour(number, master) for number in range(len(drawing.contours))]
            contours: list[list[Point]] = [[] for _ in outline.contours]
            sources: Sources = [[] for _ in outline.contours]
            for number, (stored, own) in enumerate(zip(order, drawing.contours)):
                contours[stored] = own
                sources[stored] = [change.point_in_old_contour(number, point, master) for point in range(len(own))]
            outline.write(contours, sources)
            listed = [stored for stored in order if contours[stored]]
            if listed != sorted(listed):
                outline.reorder(listed)
            if old:
                outline.renumber(partial(old.renumbered, master, sources, order))
        return change


def _with_references(contours: list[list[Point]], outline: Outline) -> list[list[tuple[Point, bool, bool, bool]]]:
    named, segments, locked = outline.named, outline.named_segments, outline.locked
    return [
        [(point, (number, index) in named, (number, index) in segments, (number, index) in locked) for index, point in enumerate(own)]
        for number, own in enumerate(contours)
    ]
