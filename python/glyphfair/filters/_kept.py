"""What the filter leaves: what the project keeps as drawn, and what is hinted."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from .. import _native
from .._masters import Masters
from ..errors import OptionError
from ..values import XY, Node

#: In units. Rounding moves a node no farther.
ROUNDING = 0.75
#: What glyphsLib adds to a glyph's name for its alternate and colour layers.
LAYER_SUFFIX = re.compile(r"\.BRACKET\..*|\.color\d+$")


class Kept(NamedTuple):
    """What `glyphfair.toml` keeps of one glyph."""

    is_whole: bool
    #: For each join that is rough on purpose, its place in every master.
    joins: list[list[XY]]
    #: For each component that must stay whole, the places of its nodes in every master.
    outlines: list[list[XY]]

    def hold(self, masters: Masters, nodes: Sequence[Sequence[Node]]) -> bool:
        """Has `masters` hold these among their `nodes`. Says whether each was found."""

        def found(places: list[XY]) -> list[Node]:
            return [node for own in nodes for node in own if any(math.dist(node.at, place) <= ROUNDING for place in places)]

        joins, outlines = [found(places) for places in self.joins], [found(places) for places in self.outlines]
        masters.rough += [node.at for own in joins for node in own]
        for contour in {node.id[0] for own in outlines for node in own}:
            for outline in masters.outlines:
                if contour < len(outline.contours):
                    outline.locked |= outline.places(contour)
        return all(joins) and all(outlines)


class Project:
    """What the `glyphfair.toml` of the fonts in a build keeps."""

    def __init__(self, fonts: Sequence[Any], source: str | None, config: str | None) -> None:
        paths = [os.fspath(font.path) for font in fonts if font.path]
        # An instance may have been saved, and is still no source.
        sources = [] if any("designspace.location" in font.lib for font in fonts) else paths
        if source is not None:
            if not os.path.exists(source):
                raise OptionError(f"source: there is no {source} in {os.getcwd()}")
            paths = sources = [os.fspath(source)]
        near = paths[0] if paths else os.getcwd()
        self._kept = {} if config == "none" else _native.kept_in_build(near, sources, config)

    def kept(self, name: str) -> Kept | None:
        plain = self._kept.get(name) or self._kept.get(LAYER_SUFFIX.sub("", name))
        return None if plain is None else Kept(*plain)


def instructed(glyph_sets: Iterable[Mapping[str, Any]]) -> set[str]:
    """The glyphs that have TrueType instructions, and their components: ufo2ft drops the instructions if any changes."""
    names: set[str] = set()
    for glyphs in glyph_sets:
        due = [name for name, glyph in glyphs.items() if glyph.lib.get("public.truetype.instructions", {}).get("assembly")]
        seen = set(due)
        while due:
            bases = {component.baseGlyph for component in glyphs[due.pop()].components if component.baseGlyph in glyphs} - seen
            seen |= bases
            due += bases
        names |= seen
    return names
