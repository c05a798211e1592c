"""Makes the curves of a font curvature-continuous, and keeps them so."""

from .document import Change, Document, Glyph
from .errors import Error, FileError, MalformedError, NoSolutionError, OptionError, RefusedError, UnsupportedError
from .geometry import Controls, find_controls
from .objects import check_glyph, check_glyphs, smooth_glyph, smooth_glyphs
from .values import Anchor, Component, Drawing, Finding, LeftJoin, Master, Moved, Node, Point, Report

__all__ = [
    "Anchor", "Change", "Component", "Controls", "Document", "Drawing", "Error", "FileError", "Finding", "Glyph",
    "LeftJoin", "MalformedError", "Master", "Moved", "NoSolutionError", "Node", "OptionError", "Point", "RefusedError",
    "Report", "UnsupportedError", "check_glyph", "check_glyphs", "find_controls", "smooth_glyph", "smooth_glyphs",
]
