"""The sample UFOs, the family, and its Glyphs sources."""

from pathlib import Path

import glyphsLib
import ufoLib2
from fontTools.designspaceLib import DesignSpaceDocument
from fontTools.pens.pointPen import SegmentToPointPen
from letters import CODEPOINTS, QUADRATIC_O, Contour, contour, letters, mapped

Polygon = list[tuple[float, float]]


def draw(glyph: ufoLib2.objects.Glyph, contours: list[Contour]) -> None:
    """Draws `contours`, and marks the nodes smooth whose neighbours are in line."""
    pen = SegmentToPointPen(glyph.getPointPen(), guessSmooth=True)
    for start, *segments in contours:
        pen.moveTo(*start)
        for segment in segments:
            (pen.lineTo if len(segment) == 1 else pen.curveTo)(*segment)
        pen.closePath()


def empty_font(style: str) -> ufoLib2.Font:
    info = ufoLib2.objects.Info(familyName="Sample", styleName=style, unitsPerEm=1000, ascender=750, descender=-250)
    return ufoLib2.Font(info=info)


def font(style: str, v: int, h: int, only: list[str] | None = None) -> ufoLib2.Font:
    made = empty_font(style)
    for name, (advance, contours) in letters(v, h).items():
        if only is None or name in only:
            made.newGlyph(name).width = advance
            draw(made[name], contours)
    made.newGlyph("oacute").width = made["o"].width
    made["oacute"].components = [ufoLib2.objects.Component(base) for base in ("o", "acute")]
    for name in made.keys() & CODEPOINTS.keys():
        made[name].unicode = CODEPOINTS[name]
    return made


def regular() -> ufoLib2.Font:
    made = font("Regular", 84, 68)
    made.newGlyph("o.quadratic").width = 560
    for points in QUADRATIC_O:
        made["o.quadratic"].appendContour(ufoLib2.objects.Contour([ufoLib2.objects.Point(*at) for at in points]))
    return made


def faults() -> ufoLib2.Font:
    """A glyph for each rule that looks at one master, named for it."""
    made = empty_font("Faults")
    shapes = {
        "curvature-jump": "400,0 / 400,60 380,200 200,200 / 140,200 0,160 0,0 / 400,0",
        "kink": "400,0 / 400,100 310,186 200,200 / 90,200 0,110 0,0 / 400,0",
        "retracted-handle": "400,0 / 400,110 310,200 200,200 / 200,200 0,200 0,0 / 400,0",
        "inflection-jump": "400,0 / 400,240 / 300,270 240,200 200,140 / 160,80 100,30 0,60 / 0,0 / 400,0",
        "slight-corner": "400,0 / 400,100 310,190 200,200 / 90,200 0,110 0,0 / 400,0",
        "unmarked-jump": "400,10 / 400,60 380,200 200,200 / 140,200 0,160 0,10 / 400,10",
        "tiny-segment": "400,0 / 400,110 310,200 200,200 / 200,204 / 90,204 0,110 0,0 / 400,0",
        "tilted-extreme": "400,0 / 400,110 310,199 200,200 / 90,201 0,110 0,0 / 400,0",
        "line-jump": "400,0 / 400,100 320,180 220,180 / 0,180 / 0,0 / 400,0",
    }
    for name, text in shapes.items():
        made.newGlyph(name).width = 400
        draw(made[name], [contour(text)])
    for name in ("kink", "retracted-handle"):
        made[name][0][3].smooth = True
    made["unmarked-jump"][0][3].smooth = False
    made["tilted-extreme"][0][3].smooth = True
    # Off-curve points in close pairs make facets, though every join is continuous.
    made.newGlyph("lump").width = 400
    facets = [(395, 55), (385, 90), (290, 185), (255, 195), (145, 195), (110, 185), (15, 90), (5, 55)]
    outline = [(0, 0, "qcurve"), (400, 0, "line"), *((x, y, None) for x, y in facets)]
    made["lump"].appendContour(ufoLib2.objects.Contour([ufoLib2.objects.Point(*p) for p in outline]))
    made.newGlyph("implied-jump").width = 400
    points = [(0, 0, "line"), (400, 0, "line"), (400, 200, None), (100, 200, None), (0, 130, "qcurve")]
    made["implied-jump"].appendContour(ufoLib2.objects.Contour([ufoLib2.objects.Point(*p) for p in points]))
    return made


def points() -> ufoLib2.Font:
    """A glyph for each rule of `points`, named for it."""
    made = empty_font("Points")
    arch = "400,0 / 400,110 310,200 200,200 / 90,200 0,110 0,0 / 400,0"
    shapes = {
        "missing-extreme": "400,0 / 400,270 0,270 0,0 / 400,0",
        "needless-point": "400,0 / 400,110 310,200 200,200 / 90,200 0,110 0,0 / 150,0 / 400,0",
        "crooked-line": "400,2 / 400,110 310,200 200,200 / 90,200 0,110 0,0 / 400,2",
        "stray-point": arch,
        "wrong-mark": arch,
    }
    for name, text in shapes.items():
        made.newGlyph(name).width = 400
        draw(made[name], [contour(text)])
    made["stray-point"].appendContour(ufoLib2.objects.Contour([ufoLib2.objects.Point(80, -70, "line")]))
    made["wrong-mark"][0][3].smooth = False
    return made


def sizes() -> ufoLib2.Font:
    """One jump at three sizes, for the manual's picture of visibility."""
    made = empty_font("Sizes")
    arch = [contour("400,0 / 400,60 380,200 200,200 / 140,200 0,160 0,0 / 400,0")]
    made.newGlyph("three-sizes").width = 900
    for scale, left in ((0.1, 0), (0.35, 110), (1.1, 360)):
        draw(made["three-sizes"], mapped(arch, scale, 0, scale, left, 0))
    return made


def designspace(folder: Path, name: str, masters: dict[int, ufoLib2.Font]) -> DesignSpaceDocument:
    document = DesignSpaceDocument()
    document.addAxisDescriptor(name="Weight", tag="wght", minimum=300, default=300, maximum=700)
    folder.mkdir(exist_ok=True)
    for weight, master in masters.items():
        path = folder / f"{master.info.styleName}.ufo"
        master.save(path, overwrite=True)
        document.addSourceDescriptor(path=str(path), font=master, location={"Weight": weight}, styleName=master.info.styleName)
    document.write(folder / f"{name}.designspace")
    return document


def family(folder: Path) -> DesignSpaceDocument:
    names = ["o", "n", "s", "o.italic", "acute"]
    masters = {300: font("Light", 50, 44, names), 700: font("Bold", 130, 96, names)}
    return designspace(folder / "family", "Sample", masters)


def faults_between_masters(folder: Path) -> None:
    """A glyph for each rule that looks between masters. Every master is continuous."""
    shapes = {
        "interpolation-kink": (
            "400,0 / 400,100 300,200 200,200 / 160,200 0,184 0,0 / 400,0",
            "400,0 / 400,25 232,176 200,200 / 120,260 0,194 0,0 / 400,0",
        ),
        "interpolation-jump": (
            "400,0 / 400,40 320,200 200,200 / 140,200 0,160 0,0 / 400,0",
            "400,0 / 400,160 240,200 200,200 / 120,200 0,40 0,0 / 400,0",
        ),
    }
    masters = {300: empty_font("First"), 700: empty_font("Second")}
    for name, texts in shapes.items():
        for master, text in zip(masters.values(), texts):
            master.newGlyph(name).width = 400
            draw(master[name], [contour(text)])
    designspace(folder / "between", "Faults", masters)


def faults_of_whole_glyphs(folder: Path) -> None:
    """A glyph for each rule for whole glyphs, among stems that show how the font is drawn."""

    def box(left: float, bottom: float, right: float, top: float) -> Polygon:
        return [(left, bottom), (right, bottom), (right, top), (left, top)]

    stem = box(60, 0, 120, 160)
    acute: Polygon = [(40, 0), (90, 0), (170, 120), (100, 120)]
    bars = [box(0, 20, 180, 60), box(0, 100, 180, 140)]
    alone: dict[str, list[Polygon]] = {
        "seam": [stem, [(10, -90), (125, -90), (125, 40), (60, 40), (60, -40), (10, -40)]],
        "spike": [[(60, 0), (120, 0), (120, 80), (170, 80), (120, 80), (120, 160), (60, 160)]],
        "wrong-direction": [stem, box(0, 70, 180, 110)[::-1]],
        "duplicate-contour": [box(0, 0, 160, 160), *[box(50, 50, 110, 110)[::-1]] * 2],
        "open-contour": [[*stem, (60, 4)]],
        "zero-handle": [],
        "off-height": [box(0, 0, 60, 160), box(70, 2, 130, 160)],
        "off-axis": [[(60, 0), (120, 0), (124, 320), (64, 320)]],
        "fractional-point": [[(0, 0), (120.5, 0), (120.5, 80.4), (60.3, 160), (0, 80.4)]],
        **{f"stem{number}": [stem] for number in range(3)},
    }
    between: dict[str, tuple[list[Polygon], list[Polygon]]] = {
        "incompatible-masters": ([box(0, 0, 160, 160)], [[(0, 0), (60, 0), *box(0, 0, 160, 160)[1:]]]),
        "contour-order": (bars, bars[::-1]),
        "start-point": ([acute], [acute[1:] + acute[:1]]),
    }
    masters = {300: empty_font("First"), 700: empty_font("Second")}
    first, second = masters.values()
    for master, shapes in ((first, alone | {name: both[0] for name, both in between.items()}), (second, {name: both[1] for name, both in between.items()})):
        for name, contours in shapes.items():
            master.newGlyph(name).width = 200
            for points in contours:
                master[name].appendContour(ufoLib2.objects.Contour([ufoLib2.objects.Point(*at, "line") for at in points]))
    first["open-contour"][0][0].type = "move"
    draw(first["zero-handle"], [contour("0,0 / 200,0 / 200,0 170,240 0,240 / 0,0")])
    designspace(folder / "whole", "Whole", masters)


def glyphs_sources(folder: Path, document: DesignSpaceDocument) -> None:
    for version in (2, 3):
        source = glyphsLib.to_glyphs(document, minimize_ufo_diffs=False)
        source.format_version, source.date = version, None
        for master, name in zip(source.masters, ("light", "bold")):
            for glyph in source.glyphs:
                layer = glyph.layers[master.id]
                layer.layerId = layer.associatedMasterId = name
            master.id = name
        source.save(folder / f"SampleFormat{version}.glyphs")
