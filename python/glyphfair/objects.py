"""Smoothing, tidying, checking and editing the glyph objects of other libraries, in place.

A `glyph` is a glyph or a contour of ufoLib2, defcon or fontParts, or a layer or a path of Glyphs or
glyphsLib. The functions take these besides the flags' options:

- `nodes`: work only on these. Each is one of the glyph's own point objects, a Node or a NodeId. A
  handle stands for its node, and a node of one master for the same node in the others.
- `marked`: whether the font marks its smooth nodes, so that an unmarked node is a corner. With
  False, geometry alone tells them apart. By default, a glyph with any mark is taken to be marked.
- `rough`: the places of nodes that are rough on purpose.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Optional

from ._choice import Choice
from ._masters import Locations, Masters
from ._outlines import GlyphObject
from .document import Change
from .errors import OptionError
from .values import XY, Finding, Report

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .options import CheckOptions, EditOptions, Grid, SmoothOptions, TidyOptions

#: None for all of them.
Nodes = Optional[Iterable[Any]]


def smooth_glyph(
    glyph: GlyphObject, units_per_em: float, *, nodes: Nodes = None, marked: bool | None = None, rough: Iterable[XY] = (),
    **options: Unpack[SmoothOptions],
) -> Report:
    """Smooths `glyph` in place. Only its points' coordinates change, unless quadratics are raised."""
    return smooth_glyphs([glyph], units_per_em, nodes=nodes, marked=marked, rough=rough, **options)


def smooth_glyphs(
    glyphs: Iterable[GlyphObject], units_per_em: float, *, nodes: Nodes = None, locations: Locations | None = None,
    marked: bool | None = None, rough: Iterable[XY] = (), **options: Unpack[SmoothOptions],
) -> Report:
    """Smooths the masters of one glyph together, in place, so that no kink comes between them.

    With `locations`, kinks are reported and repaired only between masters that are neighbours.
    """
    masters, chosen = Masters(glyphs, units_per_em, locations, marked, rough), None
    if nodes is not None:
        choice = Choice(masters, nodes)
        choice.lock_other_masters()
        chosen = choice.nodes
    # Raising would change contours that nobody chose.
    if masters.keeps_quadratics or chosen is not None:
        options["keep_quadratic"] = True
    return masters.write(masters.glyph().smooth(chosen, **options))


def tidy_glyph(
    glyph: GlyphObject, units_per_em: float, *, nodes: Nodes = None, marked: bool | None = None, rough: Iterable[XY] = (),
    **options: Unpack[TidyOptions],
) -> Change:
    """Tidies `glyph` in place. Points keep their names and identifiers, and none that has a name is removed."""
    return tidy_glyphs([glyph], units_per_em, nodes=nodes, marked=marked, rough=rough, **options)


def tidy_glyphs(
    glyphs: Iterable[GlyphObject], units_per_em: float, *, nodes: Nodes = None, locations: Locations | None = None,
    marked: bool | None = None, rough: Iterable[XY] = (), **options: Unpack[TidyOptions],
) -> Change:
    """Tidies the masters of one glyph together, in place, so that they stay compatible.

    With `nodes`, every other node stays as it is, and so do its handles.
    """
    masters = Masters(glyphs, units_per_em, locations, marked, rough)
    if nodes is not None:
        Choice(masters, nodes).lock_other_nodes()
    return masters.write(masters.glyph().tidy(**options))


def check_glyph(
    glyph: GlyphObject, units_per_em: float, *, nodes: Nodes = None, marked: bool | None = None, rough: Iterable[XY] = (),
    **options: Unpack[CheckOptions],
) -> list[Finding]:
    """What `glyphfair check` finds in `glyph`."""
    return check_glyphs([glyph], units_per_em, nodes=nodes, marked=marked, rough=rough, **options)


def check_glyphs(
    glyphs: Iterable[GlyphObject], units_per_em: float, *, nodes: Nodes = None, locations: Locations | None = None,
    marked: bool | None = None, rough: Iterable[XY] = (), **options: Unpack[CheckOptions],
) -> list[Finding]:
    """The same in the masters of one glyph, and between them."""
    masters = Masters(glyphs, units_per_em, locations, marked, rough)
    findings = masters.glyph().check(**options)
    return findings if nodes is None else list(filter(Choice(masters, nodes).has, findings))


def edit_glyph(glyph: GlyphObject, units_per_em: float, node: Any, *, marked: bool | None = None, **edit: Unpack[EditOptions]) -> Change:
    """Makes an edit at one node of `glyph`, in place, as Glyph.edit does."""
    masters = Masters([glyph], units_per_em, None, marked, ())
    chosen = Choice(masters, [node], takes_handles=False).nodes
    if not chosen:
        raise OptionError('node: this is a handle; give its node, and handle="in" or "out"')
    if masters.keeps_quadratics:
        edit["keep_quadratic"] = True
    return masters.write(masters.glyph().edit(chosen[0], **edit))


def move_nodes(
    glyph: GlyphObject, units_per_em: float, nodes: Iterable[Any], move: XY, *, marked: bool | None = None, grid: Grid = "auto",
    keep_quadratic: bool = False,
) -> Change:
    """Moves `nodes` together, in place, as Glyph.move_nodes does. Handles follow their nodes, chosen or not."""
    masters = Masters([glyph], units_per_em, None, marked, ())
    chosen = Choice(masters, nodes, takes_handles=False).nodes
    return masters.write(masters.glyph().move_nodes(chosen, move, grid=grid, keep_quadratic=keep_quadratic or masters.keeps_quadratics))
