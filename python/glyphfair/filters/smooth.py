"""Smooths a font while it is being built, so that its sources stay untouched.

The filter runs after ufo2ft's own, and so after cu2qu and the removal of overlaps. It solves for
what the compiler will store: the points as they then are, rounded to whole units.
"""

from __future__ import annotations

from typing import Any, ClassVar

from fontTools.misc.roundTools import otRound
from ufo2ft.filters import BaseFilter, BaseIFilter
from ufo2ft.fontInfoData import getAttrWithFallback

from .. import _native
from .._pens import Recording
from ..objects import glyph_of, write_back

#: The options that the filter takes. One that is None has the command's default.
OPTIONS = dict.fromkeys(["tolerance", "max_shift", "max_stroke_change", "grid", "method", "kinks", "inflections", "lines", "fair"])


class _Smoothing:
    _kwargs: ClassVar[dict[str, None]] = OPTIONS
    options: Any

    def start(self) -> None:
        given = {name: value for name, value in vars(self.options).items() if value is not None}
        self._given = {**given, "keep_quadratic": True}
        # A wrong option should stop the build before it has begun.
        _native.Glyph(1000, [], []).smooth(None, self._given)

    def _smooth(self, glyphs: list[Any], font: Any, locations: list[dict[str, float]] | None) -> bool:
        recordings = [Recording(glyph) for glyph in glyphs]
        if all(point.type for own in recordings for contour in own.contours for point in contour):
            return False
        rounded = recordings if self.options.grid == "none" else [_rounded(glyph) for glyph in glyphs]
        # A built font has no smooth marks, and ufo2ft's filters lose some. Only a repair needs them.
        marked = None if self.options.kinks == "fix" else False
        change = glyph_of(rounded, getAttrWithFallback(font.info, "unitsPerEm"), locations, marked, ()).smooth(**self._given)
        if change.changed:
            write_back(change, recordings)
        return change.changed


def _rounded(glyph: Any) -> Recording:
    recording = Recording(glyph)
    for contour in recording.contours:
        contour[:] = [point._replace(at=(otRound(point.at[0]), otRound(point.at[1]))) for point in contour]
    return recording


class SmoothFilter(_Smoothing, BaseFilter):  # type: ignore[misc]
    """Makes the curves of a static font curvature-continuous."""

    def filter(self, glyph: Any) -> bool:
        return self._smooth([glyph], self.context.font, None)


class SmoothIFilter(_Smoothing, BaseIFilter):  # type: ignore[misc]
    """The same for all masters together. ufo2ft uses it for variable builds by itself."""

    def filter(self, glyphName: str, glyphs: list[Any]) -> bool:
        layers = zip(self.context.glyphSets, self.getInterpolatedLayers())
        locations = [dict(layer.location) for glyph_set, layer in layers if layer is not None and glyphName in glyph_set]
        return self._smooth(glyphs, self.getDefaultFont(), locations or None)
