"""The keyword options, for type checkers. They have the names and meanings of the command's flags."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, TypedDict

Grid = Literal["auto", "whole", "none"]


class _Limits(TypedDict, total=False):
    tolerance: float
    max_shift: float | None
    max_stroke_change: float | None
    grid: Grid
    keep_quadratic: bool


class SmoothOptions(_Limits, total=False):
    method: Literal["auto", "nodes", "handles", "least"]
    kinks: Literal["leave", "fix"]
    inflections: Literal["leave", "balance", "flatten"]
    lines: Literal["leave", "ease"]
    fair: bool


class TidyOptions(_Limits, total=False):
    select: str | Sequence[str]
    ignore: str | Sequence[str]


class CheckOptions(TypedDict, total=False):
    """`select` and `ignore` name rules, or groups of them such as `recommended` and `production`."""

    tolerance: float
    select: str | Sequence[str]
    ignore: str | Sequence[str]
    min_visibility: float
    grid: Grid


class EditOptions(TypedDict, total=False):
    move: tuple[float, float]
    turn: float
    radius: float | tuple[float, float] | Literal["auto"]
    handle: Literal["in", "out"]
    slide: bool
    short: bool
    arc: bool
    nearest: bool
    follow: bool
    grid: Grid
    keep_quadratic: bool
