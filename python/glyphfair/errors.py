"""What can go wrong. After any of these, every glyph and file is as it was."""

from __future__ import annotations

from pathlib import Path


class Error(Exception):
    """A failure, with its cause, and the file and the glyph where there are any."""

    def __init__(self, cause: str, path: Path | None = None, glyph: str | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.path = path
        self.glyph = glyph

    def __str__(self) -> str:
        places = (self.path and str(self.path), self.glyph and f"glyph {self.glyph}", self.cause)
        return ": ".join(place for place in places if place)


class FileError(Error):
    """A file could not be read or written."""


class MalformedError(Error, ValueError):
    """The input breaks its format's rules, or passes a limit on size."""


class UnsupportedError(Error):
    """The input is valid, but this cannot be done with it."""


class RefusedError(Error):
    """Going on would lose someone's work, or the request makes no sense for this font."""


class OptionError(Error, ValueError):
    """An option is unknown, or has a value that it cannot take."""


class NoSolutionError(Error):
    """No curve does what was asked."""
