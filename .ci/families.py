"""Tidies each family of the corpus, and requires that whatever built it before still builds it.

    families.py BINARY [--whole] [--corpus FOLDER] [NAME...]

Run it with a Python that has fontmake. It tidies some of each family's glyphs, and builds a subset that has them.
With --whole it tidies all glyphs, and builds the whole family with fontmake and with fontc.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

import openstep_plist
import ufoLib2
from fontTools.designspaceLib import DesignSpaceDocument

CORPUS = Path(__file__).resolve().parents[2] / "shared" / "corpus"
SOURCES = ["designspace/**/*.designspace", "glyphs/*/*.glyphs", "glyphs/*/*.glyphspackage", "ufo/**/*.ufo"]
#: How many glyphs of a family are tidied, and how many of their composites are built with them.
TIDIED, COMPOSITES = 16, 16
#: What a subset of a Glyphs source leaves out, since it names glyphs.
LEFT_OUT = {"classes", "featurePrefixes", "features", "kerning", "kerningLTR", "kerningRTL", "kerningVertical"}
#: The families that fontmake refuses as they are.
NOT_BUILT = {"Barlow.glyphs"}

#: For each glyph, those that it is made of in any master.
Bases = dict[str, set[str]]


def glyphfair(binary: Path, *arguments: str | Path) -> Any:
    ran = subprocess.run([binary, *arguments, "--format", "json"], capture_output=True, text=True, check=False)
    assert ran.returncode in (0, 1), ran.stdout + ran.stderr
    return json.loads(ran.stdout)


def worth_tidying(binary: Path, source: Path) -> list[str]:
    """Glyphs with faults in their points, as many for each rule."""
    by_rule: dict[str, list[str]] = {}
    for finding in glyphfair(binary, "check", source, "--select", "points,tiny-segment")["findings"]:
        by_rule.setdefault(finding["rule"], []).append(finding["glyph"])
    in_turn = (name for names in zip_longest(*(dict.fromkeys(names) for _, names in sorted(by_rule.items()))) for name in names if name)
    return list(dict.fromkeys(in_turn))[:TIDIED]


def with_relatives(chosen: Iterable[str], bases: Bases) -> set[str]:
    """`chosen`, some composites of theirs, and all that those are made of."""
    composites = sorted(name for name, own in bases.items() if not own.isdisjoint(chosen))
    due, kept = [".notdef", *chosen, *composites[:COMPOSITES]], set()
    while due:
        if (name := due.pop()) in bases and name not in kept:
            kept.add(name)
            due += bases[name]
    return kept


def masters_of(source: Path) -> list[Path]:
    if source.suffix == ".ufo":
        return [source]
    return sorted({Path(master.path) for master in DesignSpaceDocument.fromfile(source).sources})


def subset_ufos(source: Path, chosen: list[str]) -> None:
    fonts, bases = [ufoLib2.Font.open(path, validate=False) for path in masters_of(source)], Bases()
    for glyph in (glyph for font in fonts for layer in font.layers for glyph in layer):
        bases.setdefault(str(glyph.name), set()).update(component.baseGlyph for component in glyph.components)
    kept = with_relatives(chosen, bases)
    for font, path in zip(fonts, masters_of(source)):
        for layer in font.layers:
            for name in layer.keys() - kept:
                del layer[name]
        font.features.text, font.kerning, font.groups = "", {}, {}
        font.lib.pop("public.unicodeVariationSequences", None)
        font.save(path, overwrite=True, validate=False)
    if source.suffix == ".designspace":
        family = DesignSpaceDocument.fromfile(source)
        family.rules = []
        family.write(source)


def read_plist(path: Path) -> Any:
    return openstep_plist.loads(path.read_text(), use_numbers=True)


def header_of(source: Path) -> Path:
    return source / "fontinfo.plist" if source.is_dir() else source


def subset_glyphs(source: Path, chosen: list[str]) -> None:
    font = {key: value for key, value in read_plist(header_of(source)).items() if key not in LEFT_OUT}
    files = {path: read_plist(path) for path in source.glob("glyphs/*.glyph")}
    bases = Bases()
    for glyph in [*font.get("glyphs", []), *files.values()]:
        parts = (part for layer in glyph["layers"] for key in ["shapes", "components", "hints"] for part in layer.get(key, []))
        bases[glyph["glyphname"]] = {part.get("ref") or part.get("name") for part in parts}
    kept = with_relatives(chosen, bases)
    for path, glyph in files.items():
        if glyph["glyphname"] not in kept:
            path.unlink()
    if "glyphs" in font:
        font["glyphs"] = [glyph for glyph in font["glyphs"] if glyph["glyphname"] in kept]
    header_of(source).write_text(openstep_plist.dumps(font, indent=0))


def is_variable(source: Path) -> bool:
    return source.suffix == ".designspace" or (source.suffix != ".ufo" and len(read_plist(header_of(source))["fontMaster"]) > 1)


def failure_of(compiler: str, source: Path) -> str | None:
    """The end of what `compiler` says if it cannot build `source`."""
    with tempfile.TemporaryDirectory() as folder:
        fontmake = ["-o", "variable" if is_variable(source) else "ttf", "--output-dir", ".", "--keep-overlaps", "--no-autohint", "--verbose", "ERROR"]
        line = [str(Path(sys.executable).parent / compiler), str(source), *(fontmake if compiler == "fontmake" else ["-o", "Font.ttf"])]
        ran = subprocess.run(line, cwd=folder, capture_output=True, text=True, check=False)
        return None if ran.returncode == 0 and any(Path(folder).glob("*.ttf")) else (ran.stderr + ran.stdout).strip()[-600:] or "it wrote no font"


def verdicts(binary: Path, corpus: Path, is_whole: bool, original: Path) -> list[tuple[bool | None, str]]:
    """For each compiler, whether the tidied family builds. None if the family did not build before."""
    kind, name, *inside = original.relative_to(corpus).parts
    chosen = [] if is_whole else worth_tidying(binary, original)

    def copy(to: Path) -> Path:
        # The corpus may be read-only, and its copy must not be.
        shutil.copytree(corpus / kind / name, to, copy_function=shutil.copyfile)
        for folder, _, _ in os.walk(to):
            os.chmod(folder, 0o755)
        return to.joinpath(*inside)

    def subset(source: Path) -> Path:
        if not is_whole:
            (subset_glyphs if kind == "glyphs" else subset_ufos)(source, chosen)
        return source

    def verdict(compiler: str) -> tuple[bool | None, str]:
        if (failure := failure_of(compiler, tidied)) is None:
            return True, f"{name}: {compiler} builds it, with {changes}"
        if before := failure_of(compiler, subset(copy(Path(scratch) / compiler))):
            return None, f"{name}: {compiler} does not build it as it is: {before.splitlines()[-1][:200]}"
        return False, f"{name}: {compiler} NO LONGER BUILDS IT, with {changes}: {failure}"

    with tempfile.TemporaryDirectory() as scratch:
        tidied = copy(Path(scratch) / "tidied")
        report = glyphfair(binary, "tidy", tidied, "--in-place", *(["--glyphs", ",".join(chosen)] if chosen else []))["fonts"][0]
        assert report["glyphs_changed"] or not chosen, f"{name}: tidying changed none of {chosen}"
        changes = f"{report['glyphs_changed']} glyphs tidied, from {report['nodes_before']} nodes to {report['nodes_after']}"
        subset(tidied)
        return [verdict(compiler) for compiler in (["fontmake", "fontc"] if is_whole else ["fontmake"])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("names", nargs="*", help="the folders of some families, such as barlow")
    parser.add_argument("--whole", action="store_true")
    parser.add_argument("--corpus", type=Path, default=CORPUS)
    args = parser.parse_intermixed_args()
    corpus = args.corpus.resolve()
    sources = [path for pattern in SOURCES for path in sorted(corpus.glob(pattern)) if not args.names or set(args.names) & set(path.parts)]
    sources = [path for path in sources if args.whole or path.name not in NOT_BUILT]
    built = []
    with ProcessPoolExecutor() as pool:
        for results in pool.map(partial(verdicts, args.binary.resolve(), corpus, args.whole), sources):
            for builds, line in results:
                built.append(builds)
                print(line, flush=True)
    # Every other subset builds as it is, so one that does not was made wrongly.
    sys.exit(not any(built) or False in built or (None in built and not args.whole))


if __name__ == "__main__":
    main()
