"""Smooths a font while it is being built, so that its sources stay untouched.

The filter runs after ufo2ft's own, and so after cu2qu and the removal of overlaps. It solves for
what the compiler will store: the points as they then are, rounded to whole units.
"""

from __future__ import annotations

import logging
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, ClassVar

from fontTools.misc.roundTools import otRound
from ufo2ft.filters import BaseFilter, BaseIFilter
from ufo2ft.fontInfoData import getAttrWithFallback

from .. import _native
from .._masters import Locations, Masters
from ..document import Glyph
from ..errors import MalformedError
from ..values import Point
from ._family import refuse_masters_apart
from ._kept import Project, instructed

logger = logging.getLogger("glyphfair.filters")

#: The options that the filter takes, each with the value that asks for its default. For a limit, None is no limit.
OPTIONS: dict[str, str | None] = {
    **dict.fromkeys(["tolerance", "grid", "method", "kinks", "inflections", "lines", "fair", "source", "config"]),
    **dict.fromkeys(["max_shift", "max_stroke_change"], "default"),
}
#: Why a glyph is left, and how loudly that is said.
KEPT = ("that glyphfair.toml keeps", logging.INFO)
HINTED = ("whose TrueType instructions would be lost", logging.WARNING)
NOT_FOUND = ("whole, because what glyphfair.toml keeps of them is not at its place in this font", logging.WARNING)


class _Smoothing:
    _kwargs: ClassVar[dict[str, str | None]] = OPTIONS
    options: Any
    context: Any
    pre: bool

    def start(self) -> None:
        given = {name: value for name, value in self._chosen().items() if name not in ("source", "config")}
        self._given = {**given, "keep_quadratic": True}
        # A wrong option should stop the build before it has begun.
        _native.Glyph(1000, [], []).smooth(None, self._given)

    def _chosen(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self.options).items() if value != OPTIONS[name]}

    def spelt_options(self) -> str:
        return "".join(f", with {name}={value!r}" for name, value in self._chosen().items())

    def _begin(self, fonts: Sequence[Any], glyph_sets: Sequence[Mapping[str, Any]]) -> None:
        refuse_masters_apart(_Smoothing)
        self.context.project = Project(fonts, self.options.source, self.options.config)
        self.context.instructed = instructed(glyph_sets)
        self.context.left = {KEPT: [], HINTED: [], NOT_FOUND: []}
        self.context.masters, glyphs = {}, {}
        for name in {name for glyph_set in glyph_sets for name in glyph_set}:
            # A malformed glyph stops the build only if it is to be smoothed.
            with suppress(MalformedError):
                masters, why = self._masters(name)
                glyphs[name] = self._as_stored(masters)._native
                self.context.masters[name] = masters, why
        self.context.informed = _native.informed(glyphs, self._given)

    def _drawings(self, name: str) -> tuple[list[Any], Any, Locations | None]:
        """The masters of a glyph, the font that gives their em, and their locations."""
        raise NotImplementedError

    def _masters(self, name: str) -> tuple[Masters, tuple[str, int] | None]:
        """With what is kept of them held, and why all of the glyph is left if it is."""
        glyphs, font, locations = self._drawings(name)
        # A built font has no smooth marks, and ufo2ft's filters lose some. Only a repair needs them.
        marked = None if self.options.kinks == "fix" else False
        masters = Masters(glyphs, getAttrWithFallback(font.info, "unitsPerEm"), locations, marked, ())
        kept = self.context.project.kept(name)
        # Cubics that are left after ufo2ft's own filters go into a CFF font, which takes no instructions.
        if name in self.context.instructed and (self.pre or "curve" not in _types(masters)):
            return masters, HINTED
        if not kept or kept.is_whole:
            return masters, KEPT if kept else None
        glyph = self._as_stored(masters)
        return masters, None if kept.hold(masters, [glyph.nodes(master) for master in range(len(glyphs))]) else NOT_FOUND

    def _as_stored(self, masters: Masters) -> Glyph:
        return masters.glyph(None if self.options.grid == "none" else [_rounded(outline.contours) for outline in masters.outlines])

    def _report(self) -> None:
        for (why, level), names in self.context.left.items():
            if names:
                listed = ", ".join(sorted(names)[:10]) + (", ..." if len(names) > 10 else "")
                logger.log(level, "Smoothing left %d %s %s: %s", len(names), "glyph" if len(names) == 1 else "glyphs", why, listed)

    def _smooth(self, name: str) -> bool:
        masters, why = self.context.masters.get(name) or self._masters(name)
        if None not in _types(masters):
            return False
        if why:
            self.context.left[why].append(name)
            return False
        glyph = Glyph(self.context.informed[name]) if name in self.context.informed else self._as_stored(masters)
        return masters.write(glyph.smooth(**self._given)).changed


def _types(masters: Masters) -> set[str | None]:
    return {point.type for outline in masters.outlines for contour in outline.contours for point in contour}


def _rounded(contours: list[list[Point]]) -> list[list[Point]]:
    return [[point._replace(at=(otRound(point.at[0]), otRound(point.at[1]))) for point in contour] for contour in contours]


class SmoothFilter(_Smoothing, BaseFilter):  # type: ignore[misc]
    """Makes the curves of a static font curvature-continuous."""

    def set_context(self, font: Any, glyphSet: Any) -> Any:
        super().set_context(font, glyphSet)
        self._begin([font], [glyphSet])
        return self.context

    def __call__(self, font: Any, glyphSet: Any = None) -> set[str]:
        modified: set[str] = super().__call__(font, glyphSet)
        self._report()
        return modified

    def filter(self, glyph: Any) -> bool:
        return self._smooth(glyph.name)

    def _drawings(self, name: str) -> tuple[list[Any], Any, Locations | None]:
        return [self.context.glyphSet[name]], self.context.font, None


class SmoothIFilter(_Smoothing, BaseIFilter):  # type: ignore[misc]
    """The same for all masters together. ufo2ft uses it for variable builds by itself."""

    def set_context(self, fonts: Any, glyphSets: Any, instantiator: Any = None, **kwargs: Any) -> Any:
        super().set_context(fonts, glyphSets, instantiator, **kwargs)
        self._begin(fonts, glyphSets)
        return self.context

    def __call__(self, fonts: Any, glyphSets: Any = None, instantiator: Any = None, **kwargs: Any) -> set[str]:
        modified: set[str] = super().__call__(fonts, glyphSets, instantiator, **kwargs)
        self._report()
        return modified

    def filter(self, glyphName: str, glyphs: list[Any]) -> bool:
        return self._smooth(glyphName)

    def _drawings(self, name: str) -> tuple[list[Any], Any, Locations | None]:
        layers = [(own[name], layer) for own, layer in zip(self.context.glyphSets, self.getInterpolatedLayers()) if name in own]
        locations = [dict(layer.location) for _, layer in layers if layer is not None]
        return [glyph for glyph, _ in layers], self.getDefaultFont(), locations or None
