"""Filters for ufo2ft and fontmake, which this package needs to be installed."""

from .smooth import SmoothFilter, SmoothIFilter

__all__ = ["SmoothFilter", "SmoothIFilter"]
