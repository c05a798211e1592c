"""Smoothing, tidying and checking the glyphs of ufoLib2, defcon and fontParts.

Every function takes these besides the flags' options:

- `marked`: whether the font marks its smooth nodes, so that an unmarked node is a corner. With
  False, geometry alone tells them apart. By default, a glyph with any mark is taken to be marked.
- `rough`: the places of nodes that are rough on purpose.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from . import _native
from ._pens import GlyphObject, Recording
from .document import Change, Glyph
from .errors import Error, OptionError
from .values import XY, Finding, Report

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .options import CheckOptions, SmoothOptions, TidyOptions

Locations = Sequence[Mapping[str, float]]


def smooth_glyph(
    glyph: GlyphObject, units_per_em: float, *, marked: bool | None = None, rough: Iterable[XY] = (), **options: Unpack[SmoothOptions]
) -> Report:
    """Smooths `glyph` in place. Only its points' coordinates change, unless quadratics are raised."""
    return smooth_glyphs([glyph], units_per_em, marked=marked, rough=rough, **options)


def smooth_glyphs(
    glyphs: Iterable[GlyphObject], units_per_em: float, *, locations: Locations | None = None, marked: bool | None = None,
    rough: Iterable[XY] = (), **options: Unpack[SmoothOptions],
) -> Report:
    """Smooths the masters of one glyph together, in place, so that no kink comes between them.

    With `locations`, kinks are reported and repaired only between masters that are neighbours.
    """
    recordings = [Recording(glyph) for glyph in glyphs]
    change = glyph_of(recordings, units_per_em, locations, marked, rough).smooth(**options)
    write_back(change, recordings)
    return change


def tidy_glyph(
    glyph: GlyphObject, units_per_em: float, *, marked: bool | None = None, rough: Iterable[XY] = (), **options: Unpack[TidyOptions]
) -> Change:
    """Tidies `glyph` in place. Points keep their names and identifiers, and none that has a name is removed."""
    return tidy_glyphs([glyph], units_per_em, marked=marked, rough=rough, **options)


def tidy_glyphs(
    glyphs: Iterable[GlyphObject], units_per_em: float, *, locations: Locations | None = None, marked: bool | None = None,
    rough: Iterable[XY] = (), **options: Unpack[TidyOptions],
) -> Change:
    """Tidies the masters of one glyph together, in place, so that they stay compatible."""
    recordings = [Recording(glyph) for glyph in glyphs]
    change = glyph_of(recordings, units_per_em, locations, marked, rough).tidy(**options)
    write_back(change, recordings)
    return change


def check_glyph(
    glyph: GlyphObject, units_per_em: float, *, marked: bool | None = None, rough: Iterable[XY] = (), **options: Unpack[CheckOptions]
) -> list[Finding]:
    """What `glyphfair check` finds in `glyph`."""
    return check_glyphs([glyph], units_per_em, marked=marked, rough=rough, **options)


def check_glyphs(
    glyphs: Iterable[GlyphObject], units_per_em: float, *, locations: Locations | None = None, marked: bool | None = None,
    rough: Iterable[XY] = (), **options: Unpack[CheckOptions],
) -> list[Finding]:
    """The same in the masters of one glyph, and between them."""
    return glyph_of([Recording(glyph) for glyph in glyphs], units_per_em, locations, marked, rough).check(**options)


def glyph_of(recordings: list[Recording], em: float, locations: Locations | None, marked: bool | None, rough: Iterable[XY]) -> Glyph:
    places = [{}] * len(recordings) if locations is None else locations
    if len(places) != len(recordings) or any(place.keys() != places[0].keys() for place in places):
        raise OptionError("locations: give one for each glyph, all with the same axes")
    drawings = [
        (f"master {number}", sorted(place.items()), own.contours, own.has_marks if marked is None else marked, own.named)
        for number, (own, place) in enumerate(zip(recordings, places))
    ]
    try:
        return Glyph(_native.Glyph(em, drawings, [(x, y) for x, y in rough]))
    except TypeError as error:
        raise OptionError(f"units_per_em, locations and rough take numbers, and marked a bool: {error}") from error
    except Error as error:
        error.glyph = next((getattr(own.glyph, "name", None) for own in recordings), None)
        raise


def write_back(change: Change, recordings: list[Recording]) -> None:
    if not change.changed:
        return
    for master, (recording, drawing) in enumerate(zip(recordings, change.glyph.drawings)):
        sources = [[change.old_point(number, point, master) for point in range(len(own))] for number, own in enumerate(drawing.contours)]
        recording.write(drawing.contours, sources)
