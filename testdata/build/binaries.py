"""The sample binaries. Each holds the things that a writer could lose."""

import copy
from pathlib import Path

import ufo2ft
import ufoLib2
from fontTools.cffLib import FDArrayIndex, FDSelect, FontDict, SubrsIndex
from fontTools.designspaceLib import DesignSpaceDocument
from fontTools.misc.psCharStrings import T2CharString
from fontTools.ttLib import TTCollection, TTFont, newTable
from fontTools.ttLib.sfnt import WOFFFlavorData
from fontTools.ttLib.tables._g_l_y_f import Glyph, GlyphComponent
from fontTools.ttLib.tables.ttProgram import Program

# A bowl with stem hints, two hint masks, a flex along its foot, and its top in a subroutine.
HINTED = [
    0, 20, 380, 20, "hstemhm", 50, 60, 280, 60, "hintmask", b"\xd0", 50, 0, "rmoveto",
    60, 70, 8, 70, 70, 70, 60, "hflex", "hintmask", b"\xe0", -107, "callsubr", "endchar",
]
TOP = [0, 260, -70, 160, -130, 0, "rrcurveto", -110, 0, -90, -140, 0, -280, "rrcurveto", "return"]


def with_extras(source: ufoLib2.Font, names: list[str]) -> ufoLib2.Font:
    source = copy.deepcopy(source)
    source.kerning["o", "s"] = -10
    for name in names:
        source.newGlyph(name).width = 560
    return source


def stamp(font: TTFont) -> TTFont:
    """Gives it a signature that will go stale, and dates that do not change between builds."""
    signature = font["DSIG"] = newTable("DSIG")
    signature.ulVersion, signature.usFlag, signature.usNumSigs, signature.signatureRecords = 1, 0, 0, []
    font["head"].created = font["head"].modified = 3_850_000_000
    font.recalcTimestamp = False
    return font


def otf(source: ufoLib2.Font) -> TTFont:
    font = ufo2ft.compileOTF(with_extras(source, ["hinted", "bar", "accented"]), optimizeCFF=1, useProductionNames=False)
    top = font["CFF "].cff[0]
    private, global_subrs = top.Private, top.GlobalSubrs
    private.Subrs = SubrsIndex()
    private.Subrs.append(T2CharString(program=TOP))
    private.Subrs.append(T2CharString(program=[80, 700, -80, "hlineto", "return"]))
    width = [560 - private.nominalWidthX]
    programs = {
        "hinted": width + HINTED,
        "bar": width + [240, "hmoveto", -106, "callsubr", "endchar"],
        "accented": width + [0, 0, ord("o"), 194, "endchar"],
    }
    for name, program in programs.items():
        top.CharStrings[name] = T2CharString(program=program, private=private, globalSubrs=global_subrs)
    for name, bearing in (("hinted", 50), ("bar", 240), ("accented", 40)):
        font["hmtx"][name] = (560, bearing)
    return stamp(font)


def cid_keyed(path: Path) -> TTFont:
    font = TTFont(path, recalcTimestamp=False, recalcBBoxes=False)
    top = font["CFF "].cff[0]
    top.decompileAllCharStrings()
    top.CharStrings["accented"].program = top.CharStrings["o"].program
    names = font.getGlyphOrder()
    top.ROS, top.CIDCount, top.FDArray, top.FDSelect = ("Adobe", "Identity", 0), len(names), FDArrayIndex(), FDSelect(format=3)
    for _ in range(2):
        font_dict = FontDict()
        font_dict.Private = top.Private
        top.FDArray.append(font_dict)
    top.FDSelect.gidArray = [index % 2 for index in range(len(names))]
    cids = [".notdef"] + [f"cid{index:05}" for index in range(1, len(names))]
    top.CharStrings.charStrings, top.charset = {cid: index for index, cid in enumerate(cids)}, cids
    for key in ("Private", "Encoding"):
        top.rawDict.pop(key, None)
        top.__dict__.pop(key, None)
    return font


def component(base: str, **fields: object) -> GlyphComponent:
    made = GlyphComponent()
    made.glyphName, made.flags = base, 0
    made.__dict__.update(fields)
    return made


def ttf(source: ufoLib2.Font) -> TTFont:
    composites = {
        "nested": [component("oacute", x=20, y=0)],
        "mirrored": [component("e", x=540, y=0, transform=[[-0.75, 0], [0, 0.75]])],
        "matched": [component("n", x=0, y=0), component("period", firstPt=0, secondPt=0)],
    }
    font = ufo2ft.compileTTF(with_extras(source, list(composites)), useProductionNames=False, dropImpliedOnCurves=True)
    glyf = font["glyf"]
    for name, parts in composites.items():
        glyf[name] = Glyph()
        glyf[name].numberOfContours, glyf[name].components = -1, parts
        glyf[name].recalcBounds(glyf)
        font["hmtx"][name] = (560, glyf[name].xMin)
    glyf["o"].program = Program()
    glyf["o"].program.fromAssembly("SVTCA[0] PUSHB[] 0 MDAP[1] IUP[0]")
    font["maxp"].maxStackElements, font["maxp"].maxSizeOfInstructions = 8, 8
    font["prep"] = newTable("prep")
    font["prep"].program = Program()
    font["prep"].program.fromAssembly("RTG[]")
    font["LTSH"] = newTable("LTSH")
    font["LTSH"].yPels = dict.fromkeys(font.getGlyphOrder(), 1)
    font["head"].flags |= 0b10100
    return stamp(font)


def web(source: Path, target: Path) -> None:
    font = TTFont(source, recalcTimestamp=False)
    font.flavor, font.flavorData = target.suffix[1:], WOFFFlavorData()
    font.flavorData.metaData = b'<?xml version="1.0"?><metadata version="1.0"><uniqueid id="sample"/></metadata>'
    font.flavorData.privData = b"private block"
    font.save(target)


def collection(source: Path, target: Path) -> None:
    fonts = TTCollection()
    fonts.fonts = [TTFont(source, recalcTimestamp=False) for _ in range(2)]
    fonts.fonts[1]["name"].setName("Sample Second", 1, 3, 1, 0x409)
    fonts.save(target)


def build(folder: Path, source: ufoLib2.Font, family: DesignSpaceDocument) -> None:
    otf(source).save(folder / "Sample.otf")
    ttf(source).save(folder / "Sample.ttf")
    cid_keyed(folder / "Sample.otf").save(folder / "SampleCID.otf")
    web(folder / "Sample.otf", folder / "SampleWithMetadata.woff")
    web(folder / "Sample.ttf", folder / "SampleWithMetadata.woff2")
    collection(folder / "Sample.ttf", folder / "SampleShared.ttc")
    stamp(ufo2ft.compileVariableTTF(family, useProductionNames=False)).save(folder / "SampleVariable.ttf")
    stamp(ufo2ft.compileVariableCFF2(family, useProductionNames=False, optimizeCFF=1)).save(folder / "SampleVariable.otf")


def faults(folder: Path, source: ufoLib2.Font) -> None:
    """The faults again, in a format that has no smooth marks."""
    stamp(ufo2ft.compileOTF(source, useProductionNames=False, optimizeCFF=0)).save(folder / "Faults.otf")
