"""A font or a family in memory: opened, changed glyph by glyph, and saved."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import InitVar, dataclass, replace
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native
from .errors import Error, OptionError, RefusedError
from .values import Anchor, Component, Drawing, Finding, LeftFinding, LeftJoin, Master, Moved, Node, NodeId, Point, Report, TidyReport

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .options import CheckOptions, EditOptions, Grid, SmoothOptions, TidyOptions

T = TypeVar("T")


def _master(plain: dict[str, Any]) -> Master:
    return Master(plain["name"], dict(plain["location"]))


def _drawing(plain: dict[str, Any]) -> Drawing:
    return Drawing(
        master=_master(plain["master"]),
        contours=[[Point(*point) for point in contour] for contour in plain["contours"]],
        advance=plain["advance"],
        components=[Component(base, tuple(matrix)) for base, matrix in plain["components"]],
        anchors=[Anchor(*anchor) for anchor in plain["anchors"]],
    )


def _change(native: _native.Change) -> Change:
    plain = native.report()
    plain.update(moved=[Moved(**moved) for moved in plain["moved"]], left=[LeftJoin(**left) for left in plain["left"]])
    plain["left_findings"] = [LeftFinding(**{**left, "finding": Finding(**left["finding"])}) for left in plain["left_findings"]]
    return Change(**plain, _held=native)


def tidy_font(
    path: str | PathLike[str], output: str | PathLike[str] | None = None, *, in_place: bool = False, force: bool = False,
    **options: Unpack[TidyOptions],
) -> TidyReport:
    """Tidies a font into `output`, or in place. With neither, it only reports what would change.

    A source is written in its own format, and a static binary as a UFO.
    """
    if in_place and output is not None:
        raise OptionError("in_place: give either this or an output")
    return TidyReport(**_native.tidy_font(path, output, in_place, force, options))


class Glyph:
    """One glyph in all its masters. It never changes: smoothing, tidying or editing it gives a Change."""

    def __init__(self, native: _native.Glyph) -> None:
        self._native = native

    @property
    def units_per_em(self) -> float:
        return self._native.units_per_em()

    @property
    def drawings(self) -> list[Drawing]:
        """One for each master that has the glyph. Results name a master by its place in this list."""
        return [_drawing(plain) for plain in self._native.drawings()]

    def nodes(self, master: int = 0) -> list[Node]:
        return [Node(**plain) for plain in self._native.nodes(master)]

    def check(self, **options: Unpack[CheckOptions]) -> list[Finding]:
        return [Finding(**plain) for plain in self._native.check(options)]

    def smooth(self, nodes: Sequence[NodeId] | None = None, **options: Unpack[SmoothOptions]) -> Change:
        """Smooths every join, or only those at `nodes` and any that symmetry ties to them."""
        return _change(self._native.smooth(nodes, options))

    def tidy(self, **options: Unpack[TidyOptions]) -> Change:
        """Repairs what `check` finds, and then smooths. It may add and remove points, so nodes get other ids."""
        return _change(self._native.tidy(options))

    def edit(self, node: NodeId, master: int = 0, **edit: Unpack[EditOptions]) -> Change:
        """Changes one join, while its neighbours keep their place, direction and, unless `follow` is set, curvature."""
        return _change(self._native.edit(master, node, edit))

    def move_nodes(
        self, nodes: Iterable[NodeId], move: tuple[float, float], master: int = 0, *, grid: Grid = "auto", keep_quadratic: bool = False,
    ) -> Change:
        """Moves nodes of any contours together, as an edit with `follow` does. Segments between them keep their shape."""
        return _change(self._native.move_nodes(master, list(nodes), {"move": move, "grid": grid, "keep_quadratic": keep_quadratic}))


@dataclass(frozen=True)
class Change(Report):
    """A glyph as it would be. Nothing has happened until Document.apply takes it.

    Its fields are plain data, and only they are pickled.
    """

    _held: InitVar[_native.Change | None] = None

    def __post_init__(self, native: _native.Change | None) -> None:
        vars(self)["_held"] = native

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_held": None}

    def __copy__(self) -> Change:
        return replace(self)

    def _result(self) -> _native.Change:
        native: _native.Change | None = vars(self)["_held"]
        if native is None:
            raise RefusedError("a change that was pickled or deep-copied is only a report, with no glyph; use it where it was made")
        return native

    @property
    def glyph(self) -> Glyph:
        return Glyph(self._result().glyph())

    def old_point(self, contour: int, point: int, master: int = 0) -> int | None:
        """The number that a point of the changed glyph had before. A point that is added has none.

        Contours keep their numbers: one that is removed stays in `glyph`, with no points. Where a master's
        contours are put in order, those that change places count as drawn anew, and `old_contour` tells which they were.
        """
        return self._result().old_point(master, contour, point)

    def new_point(self, contour: int, point: int, master: int = 0) -> int | None:
        """The reverse of `old_point`. A point that is removed has no new number."""
        return self._result().new_point(master, contour, point)

    def old_contour(self, contour: int, master: int = 0) -> int:
        """The number that a contour of the changed glyph had. It is another only where masters are made to match."""
        return self._result().old_contour(master, contour)

    def point_in_old_contour(self, contour: int, point: int, master: int = 0) -> int | None:
        """The number that a point of the changed glyph had in its `old_contour`."""
        return self._result().point_in_old_contour(master, contour, point)


class Document:
    """A UFO, glif, designspace, Glyphs source or binary font. Nothing is written until it is saved."""

    def __init__(self, native: _native.Document) -> None:
        self._native = native
        self.glyph_names: tuple[str, ...] = tuple(native.names())

    @classmethod
    def open(
        cls, path: str | PathLike[str], *, layer: str | None = None, font_number: int | None = None,
        location: Mapping[str, float] | None = None,
    ) -> Document:
        """`glyphfair.toml` is not read."""
        return cls(_native.Document(path, None, layer, font_number, list((location or {}).items())))

    @classmethod
    def from_bytes(cls, data: bytes, name: str = "font", *, layer: str | None = None, font_number: int | None = None) -> Document:
        """Opens a font that is one file. Errors call it `name`."""
        return cls(_native.Document(name, data, layer, font_number, []))

    @staticmethod
    def recover(path: str | PathLike[str]) -> list[str]:
        """Finishes what a killed run had begun to write over a font, and says what was done."""
        return _native.Document.recover(path)

    @property
    def masters(self) -> list[Master]:
        return [_master(plain) for plain in self._native.masters()]

    @property
    def unsaved(self) -> list[str]:
        """The glyphs that differ from what was last saved or opened."""
        return self._named(self._native.unsaved())

    def __iter__(self) -> Iterator[str]:
        return iter(self.glyph_names)

    def __len__(self) -> int:
        return len(self.glyph_names)

    def __getitem__(self, name: str) -> Glyph:
        """The glyph as it now is."""
        native = self._native.glyph(name)
        if native is None:
            raise KeyError(name)
        return Glyph(native)

    def check(self, on_error: Callable[[Error], object] | None = None, **options: Unpack[CheckOptions]) -> dict[str, list[Finding]]:
        """The findings of each glyph that has any. A malformed glyph raises, or goes to `on_error`."""
        found = self._by_name(self._native.check(options), on_error)
        return {name: [Finding(**plain) for plain in findings] for name, findings in found if findings}

    def smooth(self, on_error: Callable[[Error], object] | None = None, **options: Unpack[SmoothOptions]) -> dict[str, Change]:
        """What smoothing would make of each glyph. A malformed glyph raises, or goes to `on_error`."""
        return {name: _change(native) for name, native in self._by_name(self._native.smooth(options), on_error)}

    def tidy(self, on_error: Callable[[Error], object] | None = None, **options: Unpack[TidyOptions]) -> dict[str, Change]:
        """The same for tidying. A binary gains and loses no points here; `tidy_font` tidies it into a UFO."""
        return {name: _change(native) for name, native in self._by_name(self._native.tidy(options), on_error)}

    def apply(self, changes: Change | Iterable[Change] | Mapping[str, Change]) -> None:
        """Makes the changes, all or none, as one step to undo."""
        listed = [changes] if isinstance(changes, Change) else changes.values() if isinstance(changes, Mapping) else changes
        self._native.apply([change._result() for change in listed])

    def undo(self) -> list[str]:
        """Takes back the last step, and returns the glyphs that this changed."""
        return self._named(self._native.undo())

    def redo(self) -> list[str]:
        return self._named(self._native.redo())

    def save(self, path: str | PathLike[str] | None = None, *, force: bool = False) -> list[str]:
        """Writes the font over itself, or to `path`. Returns what the user should know."""
        return self._native.save(path, force)

    def to_bytes(self) -> bytes:
        """The font as one file. A UFO is zipped."""
        return self._native.to_bytes()

    def _named(self, indexes: list[int]) -> list[str]:
        return [self.glyph_names[index] for index in indexes]

    def _by_name(
        self, results: list[tuple[T | None, Error | None]], on_error: Callable[[Error], object] | None
    ) -> Iterator[tuple[str, T]]:
        for name, (value, error) in zip(self.glyph_names, results):
            if value is not None:
                yield name, value
            elif error and on_error:
                on_error(error)
            elif error:
                raise error
