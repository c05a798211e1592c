"""Curves with no font around them."""

from __future__ import annotations

from dataclasses import dataclass

from . import _native
from .values import XY


@dataclass(frozen=True)
class Controls:
    #: The start, the two handles and the end.
    curve: tuple[XY, ...]
    #: Of the two handles.
    lengths: XY


def find_controls(a: XY, b: XY, c: XY, radius_a: float, radius_b: float) -> list[Controls]:
    """Every cubic from `a` to `b` whose handles point at `c`, and whose ends have these radii.

    There are one to three, sorted by the first handle's length, or NoSolutionError says why there
    is none. An infinite radius asks for a flat end.
    """
    start, end, apex = ((x, y) for x, y in (a, b, c))
    return [Controls(tuple(curve), lengths) for curve, lengths in _native.find_controls(start, end, apex, radius_a, radius_b)]
