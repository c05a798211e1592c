"""Builds every font in testdata/ from the drawings here: `python testdata/build`.

Needs fontmake's libraries (`pip install fontmake brotli`). The tests read only the results.
"""

from pathlib import Path

import binaries
import oddities
import sources
import variations

folder = Path(__file__).resolve().parent.parent
regular, family = sources.regular(), sources.family(folder)
regular.save(folder / "Sample.ufo", overwrite=True)
sources.faults().save(folder / "Faults.ufo", overwrite=True)
binaries.faults(folder, sources.faults())
sources.points().save(folder / "Points.ufo", overwrite=True)
sources.sizes().save(folder / "Sizes.ufo", overwrite=True)
sources.faults_between_masters(folder)
sources.faults_of_whole_glyphs(folder)
binaries.build(folder, regular, family)
oddities.build(folder, regular)
variations.build(folder)
sources.glyphs_sources(folder, family)
