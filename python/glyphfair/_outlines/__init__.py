"""Points out of, and back into, the glyph objects of other libraries."""

from __future__ import annotations

from typing import Any, Protocol

from ..errors import MalformedError
from .base import Outline, Place
from .glyphs import GlyphsOutline
from .ufo import UfoOutline

__all__ = ["GlyphObject", "Outline", "Place", "outline_of"]


class GlyphObject(Protocol):
    """A glyph or a contour of ufoLib2, defcon or fontParts, or a layer or a path of Glyphs or glyphsLib."""

    def drawPoints(self, pen: Any, /) -> None: ...


def outline_of(glyph: GlyphObject) -> Outline:
    if not hasattr(glyph, "drawPoints"):
        raise MalformedError(f"a {type(glyph).__name__} is not a glyph of ufoLib2, defcon or fontParts, nor a Glyphs layer")
    return GlyphsOutline(glyph) if hasattr(glyph, "paths") or hasattr(glyph, "nodes") else UfoOutline(glyph)
