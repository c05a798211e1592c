"""Binaries that use the rarer corners of their formats, in testdata/odd/."""

import copy
import io
import struct
from pathlib import Path

import brotli
import ufo2ft
import ufoLib2
from binaries import component, stamp, with_extras
from fontTools.colorLib.builder import buildCOLR, buildCPAL
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.fontBuilder import FontBuilder
from fontTools.ttLib import TTCollection, TTFont, newTable
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable
from fontTools.ttLib.tables._g_l_y_f import USE_MY_METRICS, Glyph, flagOverlapSimple
from fontTools.ttLib.tables._k_e_r_n import KernTable_format_0
from fontTools.ttLib.tables.DefaultTable import DefaultTable
from fontTools.ttLib.woff2 import packBase128

FEATURES = """
markClass acute <anchor 0 0> @TOP;
feature mark { pos base o <anchor 280 512 contourpoint 3> mark @TOP; } mark;
table GDEF { LigatureCaretByIndex [n o] 0; } GDEF;
table BASE { HorizAxis.BaseTagList romn; HorizAxis.BaseScriptList latn romn -12; } BASE;
"""


def subtable(form: int, platform: int, encoding: int, mapping: dict[int, str]) -> CmapSubtable:
    made = CmapSubtable.newSubtable(form)
    made.platformID, made.platEncID, made.language, made.cmap = platform, encoding, 0, mapping
    return made


def raw(font: TTFont, tag: str, data: bytes) -> None:
    font[tag] = DefaultTable(tag)
    font[tag].data = data


def reloaded(font: TTFont) -> TTFont:
    file = io.BytesIO()
    stamp(font).save(file)
    return TTFont(file, recalcTimestamp=False, recalcBBoxes=False)


def truetype(source: ufoLib2.Font, extra: str) -> TTFont:
    return ufo2ft.compileTTF(with_extras(source, [extra]), useProductionNames=False)


def legacy(source: ufoLib2.Font) -> TTFont:
    """A Mac Roman cmap alone, an overlap flag, and a record that is only a header."""
    font = truetype(source, "blank")
    font["glyf"]["o"].flags[0] |= flagOverlapSimple
    font = reloaded(font)
    font["cmap"].tables = [subtable(0, 1, 0, {0x8A: "o"})]
    font["glyf"].glyphs["blank"] = Glyph(bytes(10))
    return font


def layout(source: ufoLib2.Font) -> TTFont:
    """Point numbers, vertical and borrowed metrics, colour, and old kerning."""
    font = truetype(source, "borrower")
    glyf = font["glyf"]
    glyf["borrower"].numberOfContours, glyf["borrower"].components = -1, [component("o", x=30, y=0, flags=USE_MY_METRICS)]
    font["hmtx"]["borrower"] = (900, 0)
    font = reloaded(font)
    addOpenTypeFeaturesFromString(font, FEATURES)
    baseline = font["BASE"].table.HorizAxis.BaseScriptList.BaseScriptRecord[0].BaseScript.BaseValues.BaseCoord[0]
    baseline.Format, baseline.ReferenceGlyph, baseline.BaseCoordPoint = 2, "o", 0
    sequences = subtable(14, 0, 5, {})
    sequences.uvsDict = {0xFE00: [(ord("o"), "n")]}
    font["cmap"].tables += [subtable(4, 3, 0, {0xF06F: "o"}), sequences]
    font["OS/2"].fsType, font["OS/2"].usWidthClass = 0x104, 3
    tops = {name: getattr(font["glyf"][name], "yMax", 0) for name in font.getGlyphOrder()}
    builder = FontBuilder(font=font)
    builder.setupVerticalMetrics({name: (1000, (700 if name == "n" else 880) - top) for name, top in tops.items()})
    builder.setupVerticalHeader(ascent=500, descent=-500)
    paint = {"Format": 10, "Glyph": "o", "Paint": {"Format": 2, "PaletteIndex": 0, "Alpha": 1.0}}
    font["COLR"] = buildCOLR({"o": paint}, glyphMap=font.getReverseGlyphMap(), clipBoxes={"o": (40, -12, 520, 512)})
    font["CPAL"] = buildCPAL([[(1.0, 0.0, 0.0, 1.0)]])
    pairs = KernTable_format_0()
    pairs.coverage, pairs.kernTable = 1, {("o", "s"): -10}
    font["kern"] = newTable("kern")
    font["kern"].version, font["kern"].kernTables = 0, [pairs]
    raw(font, "lcar", struct.pack(">LHHHH", 0x10000, 1, 8, 0, 0))
    return font


def with_matrix(source: ufoLib2.Font, em: int, scale: float) -> TTFont:
    source = copy.deepcopy(source)
    for name in set(source.keys()) - {"o"}:
        del source[name]
    font = reloaded(ufo2ft.compileOTF(source, useProductionNames=False, optimizeCFF=0))
    top = font["CFF "].cff[0]
    top.FontMatrix, top.UniqueID, top.XUID = [scale, 0, 0, scale, 0, 0], 4_000_000, [1, 4_000_000]
    font["head"].unitsPerEm = em
    factor = round(scale * em, 2)
    font["hmtx"].metrics = {name: (round(a * factor), round(b * factor)) for name, (a, b) in font["hmtx"].metrics.items()}
    return font


def unequal(path: Path) -> TTCollection:
    """Two fonts with one glyf and loca, of which the first has only four glyphs."""
    fonts = TTCollection()
    fonts.fonts = [TTFont(path, recalcTimestamp=False, recalcBBoxes=False) for _ in range(2)]
    maxp = fonts.fonts[0].reader["maxp"]
    raw(fonts.fonts[0], "maxp", maxp[:4] + struct.pack(">H", 4) + maxp[6:])
    return fonts


def web_collection(path: Path) -> bytes:
    """Two fonts with all tables shared and untransformed. fontTools writes no such file."""
    reader = TTFont(path).reader
    tags = sorted(reader.keys(), key=lambda tag: "glyg" if tag == "loca" else tag)
    entry = {tag: bytes([63 | (0xC0 if tag in ("glyf", "loca") else 0)]) + tag.encode() for tag in tags}
    directory = b"".join(entry[tag] + packBase128(len(reader[tag])) for tag in tags)
    member = struct.pack(">BL", len(tags), 0x10000) + bytes(range(len(tags)))
    packed = brotli.compress(b"".join(reader[tag] for tag in tags))
    body = directory + struct.pack(">LB", 0x10000, 2) + 2 * member + packed
    body += bytes(-len(body) % 4)
    sizes = struct.pack(">LHHLL", 48 + len(body), len(tags), 0, 2 * path.stat().st_size, len(packed))
    return b"wOF2ttcf" + sizes + bytes(24) + body


def build(folder: Path, source: ufoLib2.Font) -> None:
    odd = folder / "odd"
    odd.mkdir(exist_ok=True)
    legacy(source).save(odd / "Legacy.ttf")
    layout(source).save(odd / "Layout.ttf")
    with_matrix(source, 1000, 0.0005).save(odd / "Halved.otf")
    with_matrix(source, 2048, 0.000488).save(odd / "Rounded.otf")
    unequal(folder / "Sample.ttf").save(odd / "Unequal.ttc")
    (odd / "Collection.woff2").write_bytes(web_collection(folder / "Sample.ttf"))
