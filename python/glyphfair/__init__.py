"""Makes the curves of a font curvature-continuous, and keeps them so."""

from .document import Change, Document, Glyph, tidy_font
from .errors import Error, FileError, MalformedError, NoSolutionError, OptionError, RefusedError, UnsupportedError
from .geometry import Controls, find_controls
from .objects import check_glyph, check_glyphs, edit_glyph, move_nodes, smooth_glyph, smooth_glyphs, tidy_glyph, tidy_glyphs
from .values import Anchor, Component, Drawing, Finding, LeftFinding, LeftJoin, Master, Moved, Node, Point, Report, TidyReport

__all__ = [
    "Anchor", "Change", "Component", "Controls", "Document", "Drawing", "Error", "FileError", "Finding", "Glyph",
    "LeftFinding", "LeftJoin", "MalformedError", "Master", "Moved", "NoSolutionError", "Node", "OptionError", "Point", "RefusedError",
    "Report", "TidyReport", "UnsupportedError", "check_glyph", "check_glyphs", "edit_glyph", "find_controls", "move_nodes",
    "smooth_glyph", "smooth_glyphs", "tidy_font", "tidy_glyph", "tidy_glyphs",
]
